import gc
import os
import signal

import pytest

from mssm import log
from mssm.files.samples import load_sample


@pytest.fixture(scope="session")
def example():
    """The report's example."""
    return load_sample("report-example")


def pytest_configure(config):
    config.addinivalue_line("markers", "unforeseen: provokes a failure that MSSM turns into a plain message")
    # A shell starts a background job with Ctrl-C ignored, and the servers would inherit that.
    signal.signal(signal.SIGINT, signal.default_int_handler)
    # The workers and the servers inherit this. NumPy's spare threads would spin on cores that are in use.
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")


def pytest_collection_finish():
    """Spare the garbage collector its many walks through all that the tests import."""
    gc.freeze()
    gc.set_threshold(20_000)


@pytest.fixture(scope="session", autouse=True)
def _away_from_the_users_data(tmp_path_factory):
    with pytest.MonkeyPatch.context() as patch:
        patch.setenv("MSSM_DATA_DIR", str(tmp_path_factory.mktemp("data")))
        yield


@pytest.fixture(autouse=True)
def _nothing_unforeseen(request, monkeypatch):
    """A plain message hides a failure from the user. It must not hide it from a test."""
    failures, record = [], log.record
    monkeypatch.setattr(log, "record", lambda error: failures.append(error) or record(error))
    yield
    if failures and not request.node.get_closest_marker("unforeseen"):
        raise failures[0]
