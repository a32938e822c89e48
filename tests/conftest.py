import pytest

from mssm.files.samples import load_sample


@pytest.fixture(scope="session")
def example():
    """The report's example."""
    return load_sample("report-example")
