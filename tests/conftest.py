import pytest

from benchmarks.datasets import DataMissing


@pytest.hookimpl(wrapper=True)
def pytest_runtest_call():
    """A test that needs a data set which is not there is skipped, with the reason."""
    try:
        return (yield)
    except DataMissing as missing:
        pytest.skip(str(missing))
