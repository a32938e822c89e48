from functools import partial

import pytest

from mssm import edits
from mssm.store import Store
from mssm.ui.state.tab import Tab
from tests.store.scenarios import FIRST, PLAIN


@pytest.fixture
def store(tmp_path):
    store = Store(tmp_path / "store.sqlite3", FIRST)
    yield store
    store.close()


def crews(count):
    return partial(edits.set_crews, crews=count)


def test_a_refused_change_is_named_until_the_next_and_changes_nothing(store):
    tab = Tab(store)
    assert not tab.change("No crews", crews(0))
    tab.refresh()
    assert (tab.refusal.kind, tab.refusal.title) == ("refused", "Not done: No crews")
    assert "0 is not allowed" in tab.refusal.lines[0]
    assert store.read().workspace.working == PLAIN
    tab.change("One crew", crews(1), confirm=True)
    assert (tab.refusal, tab.take_news(), tab.take_news()) == (None, "Done: One crew", None)


def test_a_change_that_changes_nothing_is_no_step_of_undo(store):
    tab = Tab(store)
    assert tab.change("Same crews", crews(PLAIN.crews))
    assert tab.snapshot.undo is None


def test_a_late_tab_is_held_back_and_can_make_its_change_on_top(store):
    early, late = Tab(store), Tab(store)
    early.change("Seven crews", crews(7))
    assert not late.change("Add 9", partial(edits.add_aircraft, tail="9"))
    assert store.read().workspace.working == crews(7)(PLAIN)

    late.refresh()
    assert late.refusal.kind == "conflict"
    late.refusal.retry()
    assert store.read().workspace.working == edits.add_aircraft(crews(7)(PLAIN), "9")


def test_a_late_tab_cannot_undo_a_step_that_it_has_not_seen(store):
    late = Tab(store)
    late.change("Three crews", crews(3))
    Tab(store).change("Seven crews", crews(7))
    late.undo()
    assert (late.refusal.kind, store.read().workspace.working.crews) == ("conflict", 7)


def test_catching_up_is_announced(store):
    tab = Tab(store)
    tab.refresh()
    assert tab.take_news() is None
    Tab(store).change("Seven crews", crews(7))
    tab.refresh()
    assert "another tab" in tab.take_news()
    assert tab.snapshot.workspace.working.crews == 7


def test_a_scenario_that_began_empty_gets_its_baseline_at_the_first_what_if(store):
    tab = Tab(store)
    tab.update("Start empty", lambda workspace: workspace.open(edits.without_fleet(PLAIN, "New")))
    tab.entering_data = True
    tab.change("Type it in", lambda _: PLAIN)
    tab.entering_data = False
    tab.change("One crew", crews(11))
    tab.change("Another", crews(12))
    assert store.read().workspace.baseline == PLAIN


def test_a_tab_is_not_held_back_by_changes_that_came_to_nothing(store):
    tab, other = Tab(store), Tab(store)
    other.change("Seven crews", crews(7))
    other.undo()
    assert tab.change("Three crews", crews(3))
    assert (tab.refusal, store.read().workspace.working.crews) == (None, 3)
