import os
from concurrent.futures import ThreadPoolExecutor

import pytest


@pytest.fixture(scope="session")
def pool():
    """Each job waits for a process of its own, so threads keep all the cores busy."""
    with ThreadPoolExecutor(min(os.cpu_count() or 1, 8)) as executor:
        yield executor
        executor.shutdown(cancel_futures=True)
