import math

import pytest

from benchmarks.datasets import DataMissing
from medoids._base import openmp


@pytest.fixture(autouse=True)
def _all_threads():
    """A test of several threads gets them, however busy the machine is."""
    openmp.set_patience(math.inf)


@pytest.hookimpl(wrapper=True)
def pytest_runtest_call():
    """A test that needs a data set which is not there is skipped, with the reason."""
    try:
        return (yield)
    except DataMissing as missing:
        pytest.skip(str(missing))
