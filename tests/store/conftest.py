import pytest

from mssm.store import Store, keeper
from tests.store.scenarios import FIRST


@pytest.fixture
def path(tmp_path):
    return tmp_path / "scenarios.sqlite3"


@pytest.fixture
def reopen(path):
    stores = []

    def reopen(at=path):
        stores.append(Store(at, FIRST))
        return stores[-1]

    yield reopen
    for store in stores:
        store.close()


@pytest.fixture
def impatient(monkeypatch):
    """The file counts as busy at once, and is tried again only when the store is used."""
    monkeypatch.setattr(keeper, "PATIENCE", 0)
    monkeypatch.setattr(keeper, "RETRY_EVERY", 600)
