from threading import Event

import pytest
import streamlit as st

from mssm.ui.state import background, results
from mssm.ui.state.tasks import Tasks
from mssm.what_if.moves import rank_moves
from tests.ui import dashboard


@pytest.fixture(autouse=True)
def _own_store_and_tasks(monkeypatch, tmp_path_factory):
    monkeypatch.setenv("MSSM_DATA_DIR", str(tmp_path_factory.mktemp("data")))
    monkeypatch.setattr(background, "_tasks", Tasks())


@pytest.fixture(autouse=True)
def _note_downloads(monkeypatch):
    """A download is made only when a browser asks for it, which AppTest cannot."""

    def noted(label, data, file_name, *args, **options):
        dashboard.offered[label] = file_name, data
        return offer(label, data, file_name, *args, **options)

    offer = st.download_button
    monkeypatch.setattr(st, "download_button", noted)


@pytest.fixture
def no_moves(monkeypatch):
    """Stop each ranking of moves at once, for a test that passes one by. A flying day's takes seconds."""

    def stopped(scenario, **options):
        (stop := Event()).set()
        return rank_moves(scenario, **options | {"stop": stop})

    monkeypatch.setattr(results, "rank_moves", stopped)
    monkeypatch.setattr("mssm.output.briefing.facts.rank_moves", stopped)
