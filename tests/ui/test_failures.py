"""Pages when the store, a task or MSSM itself fails."""

from dataclasses import replace
from datetime import datetime

import pytest
from streamlit.runtime import backend_operation_handler

from mssm import edits, solve
from mssm.files.samples import load_sample
from mssm.store import Store, Workspace, default_path, keeper
from mssm.ui import shell
from mssm.ui.plan import page as plan_page
from mssm.ui.state import session, tasks
from mssm.ui.state.tab import Tab
from tests.store.using import held, with_crews, write
from tests.ui.dashboard import new_app, wait_for_work

TINY = load_sample("tiny")


@pytest.fixture(autouse=True)
def store(monkeypatch, tmp_path):
    """As another process sees it."""
    monkeypatch.setenv("MSSM_DATA_DIR", str(tmp_path))
    monkeypatch.setattr(keeper, "PATIENCE", 0)
    store = Store(default_path(), Workspace(TINY, TINY))
    yield store
    store.close()


def opened(title):
    return new_app().switch_page(shell.PAGES[title])


def settled(app):
    while True:
        assert not app.run().exception
        if 'class="mssm-progress"' not in (page := " ".join(e.proto.body for e in app.get("html"))):
            return page
        wait_for_work(app)


def fail(*_, **__):
    raise KeyError("the cause")


@pytest.mark.unforeseen
@pytest.mark.parametrize(
    ("owner", "name"),
    [(plan_page, "draw"), (Tab, "change"), (edits, "set_crews"), (tasks, "solve_watched")],
    ids=["page", "callback", "edit", "task"],
)
def test_a_failure_is_told_plainly_logged_and_not_served_twice(monkeypatch, tmp_path, owner, name):
    app = opened("Plan")
    settled(app)
    with monkeypatch.context() as patch:
        patch.setattr(owner, name, fail)
        app.text_input("crews").set_value("1")
        page = settled(app)
    assert str(tmp_path / "mssm.log") in page
    assert "the cause" not in page
    assert "KeyError: 'the cause'" in (tmp_path / "mssm.log").read_text()
    assert 'class="mssm-twct"' in settled(app)


def test_another_pages_refusal_waits_until_the_briefing_is_over():
    app = opened("Plan")
    settled(app)
    app.session_state["tab"].change("No crews", lambda scenario: replace(scenario, crews=0))
    assert "Not done: No crews" not in settled(app.switch_page(shell.PAGES["Briefing"]))
    assert "Not done: No crews" in settled(app.switch_page(shell.PAGES["Plan"]))


def test_the_briefing_says_so_while_its_marking_cannot_be_read(store):
    store.set_preference(session.MARKING, "EXERCISE")
    with held(store.path):
        app = opened("Briefing")
        assert "The marking is not known" in settled(app)
    assert "The marking is not known" not in settled(app)
    with held(store.path):
        assert "The marking is not known" not in settled(app)
        assert app.text_input(session.MARKING).value == "EXERCISE"


@pytest.mark.parametrize("move", ["undo", "redo"])
def test_a_step_that_a_busy_file_holds_is_not_said_to_be_taken(store, move):
    for crews in (3, 4):
        write(store, with_crews(crews))
    (tab := Tab(store)).undo()
    tab.take_news()
    with held(store.path):
        getattr(tab, move)()
        assert (tab.news, tab.refusal.title) == (None, f"Not done: {move.title()}")
        assert tab.snapshot.workspace.working.crews == 3


def test_a_moved_start_gets_its_own_plan_which_keeps_to_the_baselines_clock(monkeypatch, store):
    early, kept = replace(TINY, start=datetime(2026, 12, 22, 5, 30)), []
    write(store, lambda workspace: workspace.open(early))
    app = opened("Plan")
    settled(app)
    monkeypatch.setattr(
        tasks, "solve_watched", lambda scenario, *_, keep, **__: kept.append(keep) or solve(scenario)
    )
    for hour in (7, 8):
        later = replace(early, start=datetime(2026, 12, 22, hour, 30))
        assert later.fingerprint == early.fingerprint
        write(store, lambda workspace, later=later: replace(workspace, working=later))
        settled(app)
    starts = [job.start for job in solve(early).assignments]
    assert [[job.start for job in plan.assignments] for plan in kept] == [
        [start - elapsed for start in starts] for elapsed in (2, 3)
    ]


@pytest.mark.unforeseen
def test_a_download_that_streamlit_could_not_make_is_logged(tmp_path):
    settled(opened("Plan"))
    backend_operation_handler._LOGGER.error("A deferred callable failed", exc_info=KeyError("the cause"))
    assert "the cause" in (tmp_path / "mssm.log").read_text()
