"""While another program holds the file, and once it lets go."""

import time
from dataclasses import replace
from datetime import UTC, datetime

import pytest
from hypothesis import given, settings
from hypothesis import strategies as some

import mssm
from mssm.files.answers import Answers, NameAnswer
from mssm.store import ConflictError, Saved, Store, briefings, keeper, memory
from mssm.store.database import UNDO_STEPS, Database
from tests.store.scenarios import FIRST, FULL, PLAIN
from tests.store.using import held, run_sql, with_crews, write

pytestmark = pytest.mark.usefixtures("impatient")
HOLDS = ["EXCLUSIVE", "IMMEDIATE", "DEFERRED"]


def history(store):
    """Every step, from the last to the first."""
    now, steps = store.read(), []
    while now.redo:
        now = store.redo(now.revision)
    while True:
        steps.append(
            (now.undo, now.workspace.working.crews, {s.name: s.day.crews for s in now.workspace.saved})
        )
        if not now.undo:
            return steps
        now = store.undo(now.revision)


def saving(name, crews):
    return lambda workspace: with_crews(crews)(workspace).save_copy(name)


@pytest.mark.parametrize("how", HOLDS)
def test_all_that_was_held_in_memory_is_written_though_the_user_does_nothing(reopen, path, monkeypatch, how):
    monkeypatch.setattr(keeper, "RETRY_EVERY", 0.01)
    store, plan = reopen(), mssm.solve(FULL)
    with held(path, how):
        write(store, lambda workspace: workspace.open(FULL).rename("A"), "Save")
        store.hold_plan(FULL, plan)
        store.set_preference("marking", "EXERCISE")
        seen = store.undo(write(store, with_crews(7), "Crews").revision)
        assert "another program" in store.trouble.fault
        assert "room" not in str(store.trouble)
    deadline = time.monotonic() + 60
    while store.trouble and time.monotonic() < deadline:
        time.sleep(0.01)

    other = reopen()
    assert (other.read().revision, other.read().redo, store.notices) == (seen.revision, "Crews", ())
    assert (other.preference("marking"), other.held_plan(FULL)) == ("EXERCISE", plan)
    assert history(other) == [("Crews", 7, {"Monday": 2}), ("Save", 2, {"Monday": 2}), (None, 2, {})]


@settings(max_examples=25, deadline=None, derandomize=True, database=None)
@given(actions=some.lists(some.sampled_from(["edit", "edit", "undo", "undo", "redo"]), max_size=8))
def test_the_file_ends_as_if_it_had_never_been_busy(tmp_path_factory, actions):
    def act(store):
        for crews, action in enumerate(actions, start=10):
            if action == "edit":
                write(store, saving(f"{crews % 2}", crews) if crews < 12 else with_crews(crews), f"{crews}")
            else:
                getattr(store, action)(store.read().revision)

    folder = tmp_path_factory.mktemp("stores")
    busy, free = stores = [Store(folder / name, FIRST) for name in ("busy", "free")]
    for store in stores:
        write(store, with_crews(3))
        store.undo(write(store, with_crews(4)).revision)
    with held(busy.path, "DEFERRED"):
        act(busy)
    act(free)
    assert (busy.read().step, busy.trouble, history(busy)) == (free.read().step, None, history(free))
    for store in stores:
        store.close()


def test_only_the_first_click_waits(reopen, path, monkeypatch):
    store, waits, opened = reopen(), [], Database.__init__
    monkeypatch.setattr(keeper, "PATIENCE", 30)
    monkeypatch.setattr(
        Database, "__init__", lambda self, path, patience=0: waits.append(patience) or opened(self, path)
    )
    with held(path):
        for crews in range(3, 6):
            write(store, with_crews(crews))
    assert set(waits) == {0}


def test_more_steps_than_undo_keeps_are_written_without_a_gap(reopen, path):
    store = reopen()
    write(store, saving("A", 3))
    with held(path):
        for crews in range(UNDO_STEPS + 5):
            write(store, with_crews(crews % 50 + 1))
    assert (store.read().workspace.working.crews, store.trouble) == (5, None)
    assert run_sql(path, "SELECT count(*), max(id) - min(id) FROM step") == [(UNDO_STEPS + 1, UNDO_STEPS)]
    assert run_sql(path, "SELECT count(DISTINCT scenario) FROM desk WHERE position = 2") == [(1,)]


def test_the_marking_and_held_plans_stay_while_the_file_is_away(reopen, path):
    earlier, plan = reopen(), mssm.solve(PLAIN)
    earlier.set_preference("marking", "EXERCISE")
    earlier.hold_plan(PLAIN, plan)
    store = reopen()
    store.held_plan(PLAIN)
    with held(path):
        assert (store.preference("marking"), store.held_plan(PLAIN)) == ("EXERCISE", plan)
        assert store.trouble.busy
        assert store.knows_preferences


@pytest.mark.parametrize("spoil", ["UPDATE scenario SET document = x'00'", "PRAGMA user_version = 4"])
def test_the_marking_is_salvaged_from_a_file_that_cannot_be_used(reopen, path, spoil):
    reopen().set_preference("marking", "EXERCISE")
    run_sql(path, spoil)
    store = reopen()
    assert (store.preference("marking"), store.trouble.passing) == ("EXERCISE", False)


def test_a_file_that_is_busy_at_the_start_is_found_later_with_nothing_overwritten(reopen, path):
    earlier = reopen()
    write(earlier, saving("A", 3), "Theirs")
    earlier.set_preference("marking", "EXERCISE")
    with held(path):
        idle, store = reopen(), reopen()
        assert not store.knows_preferences
        seen = write(store, saving("A", 7), "Ours")
    assert (idle.read().workspace.working.crews, idle.preference("marking"), idle.notices) == (
        3,
        "EXERCISE",
        (),
    )

    with pytest.raises(ConflictError):
        store.write(seen.workspace, "Unseen", seen.revision)
    assert store.read().workspace.working.crews == 3
    assert {s.name: s.day.crews for s in store.read().workspace.saved} == {
        "A": 3,
        "A (recovered)": 7,
        "Monday (recovered)": 7,
    }
    assert all(name in " ".join(store.notices) for name in ("'A (recovered)'", "'Monday (recovered)'"))
    assert store.knows_preferences


def test_records_that_grew_while_the_file_was_busy_are_joined_to_its_own(reopen, path):
    def add(store, crews):
        day = replace(PLAIN, crews=crews)
        briefings.keep(store, briefings.Briefing(day, mssm.solve(day), datetime(2026, 1, crews, tzinfo=UTC)))
        store.set_preference("answers", Answers(names=(NameAnswer("tail", str(crews), "101"),)).to_json())

    add(reopen(), 3)
    with held(path):
        add(store := reopen(), 4)
    store.read()
    assert [each.scenario.crews for each in briefings.briefings(store)] == [4, 3]
    assert [name.text for name in Answers.from_json(store.preference("answers")).names] == ["3", "4"]
    assert (store.trouble, store.notices) == (None, ())


@pytest.mark.parametrize(
    ("theirs", "ours", "base", "expected"),
    [
        ('[{"a": 1}, {"b": 1}]', '[{"c": 1}]', '[{"a": 1}]', '[{"b": 1}, {"c": 1}]'),
        ("[]", '[{"a": 1}, {"c": 1}]', '[{"a": 1}]', '[{"c": 1}]'),
        ("2.5", "3", None, None),
        ("[1]", "[2]", None, None),
        ("EXERCISE", "[]", None, None),
    ],
)
def test_a_dropped_entry_stays_dropped_and_a_setting_is_no_record(theirs, ours, base, expected):
    assert memory._joined_preference(theirs, ours, base) == expected


def test_another_processs_work_is_kept_beside_ours(reopen, path):
    store, other = reopen(), reopen()
    for name in ("Deleted", "Theirs", "Both"):
        write(store, lambda workspace, name=name: workspace.save_copy(name))
    with held(path):
        write(store, lambda workspace: workspace.delete("Deleted").delete("Theirs").delete("Both"), "Delete")
        write(store, lambda workspace: workspace.add(Saved(replace(PLAIN, name="Both", crews=8))), "Save")
        write(store, with_crews(9), "Crews")
        store.set_preference("marking", "OURS")
    for name, crews in (("Theirs", 4), ("Both", 5)):
        write(
            other,
            lambda workspace, n=name, c=crews: workspace.delete(n).add(
                Saved(replace(PLAIN, name=n, crews=c))
            ),
        )
    write(other, with_crews(6), "Their crews")
    other.set_preference("marking", "THEIRS")

    saved = {"Theirs": 4, "Both": 5, "Both (recovered)": 8}
    assert history(store)[:5] == [
        ("Open Monday", 6, {**saved, "Monday (recovered)": 9}),
        ("Crews", 9, {**saved, "Monday": 6}),
        ("Save", 6, saved),
        ("Delete", 6, {"Theirs": 4, "Both": 5}),
        ("Their crews", 6, {"Deleted": 2, "Theirs": 4, "Both": 5}),
    ]
    told = " ".join(store.notices)
    assert all(name in told for name in ("'Both (recovered)'", "'Monday (recovered)'", "'THEIRS'"))


def test_work_on_different_things_is_joined_without_a_word(reopen, path):
    store, other = reopen(), reopen()
    with held(path):
        write(store, with_crews(9))
    write(other, lambda workspace: workspace.add(Saved(FULL)))
    workspace = store.read().workspace
    assert (workspace.working.crews, workspace.saved, store.notices) == (9, (Saved(FULL),), ())


def test_two_processes_that_worked_on_different_days_keep_both_under_their_names(reopen, path):
    store, other = reopen(), reopen()
    with held(path):
        write(store, with_crews(9))
    write(other, lambda workspace: with_crews(6)(workspace.open(FULL)))
    workspace = store.read().workspace
    assert [(each.name, each.day.crews) for each in workspace.everything] == [("Tuesday", 6), ("Monday", 9)]


def test_a_day_that_was_renamed_in_memory_is_not_there_twice(reopen, path):
    store, other = reopen(), reopen()
    with held(path):
        write(store, lambda workspace: workspace.rename("Friday"))
    write(other, lambda workspace: workspace.add(Saved(FULL)))
    assert store.read().workspace.names == ["Friday", "Tuesday"]


def test_closing_makes_a_last_try(reopen, path):
    store = reopen()
    with held(path):
        write(store, with_crews(9))
    store.close()
    assert reopen().read().workspace.working.crews == 9
