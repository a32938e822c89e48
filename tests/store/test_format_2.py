"""Release 2 wrote the frozen files. Never make them again: they stand for what users have on their disks."""

import json
import shutil
from datetime import UTC, datetime

import pytest

import mssm
from mssm.store.briefings import briefings
from tests.stored import COUNTS, DAY, SAVED, TRIAL

PLANS = json.loads((SAVED / "plans.json").read_text(encoding="utf-8"))
"""What release 2 printed of the plans that it held."""


@pytest.fixture
def store(path, reopen):
    shutil.copy(SAVED / "scenarios.sqlite3", path)
    return reopen()


def has_all_of(found, frozen):
    """A later release may add keys."""
    if isinstance(frozen, dict):
        return all(has_all_of(found[key], value) for key, value in frozen.items())
    if isinstance(frozen, list):
        return len(found) == len(frozen) and all(map(has_all_of, found, frozen))
    return found == frozen


@pytest.mark.parametrize(
    ("name", "saved"), [("format-2", DAY), ("format-2.xlsx", DAY), ("counts.xlsx", COUNTS)]
)
def test_a_folder_or_a_workbook_opens_whole(name, saved):
    reading = mssm.files.read(SAVED / name)
    assert (reading.scenario, reading.scenario.name, reading.warnings) == (saved, saved.name, ())


def test_the_store_opens_in_its_trial(store):
    now = store.read().workspace
    assert (store.trouble, now.working, now.day, now.baseline) == (None, TRIAL, DAY, DAY)
    assert {saved.name: saved for saved in now.saved} == {"Counts": COUNTS, "Saturday": DAY}
    assert store.preference("briefing-marking") == "EXERCISE – Ünï"


def test_its_history_can_be_redone_and_undone(store):
    now, undone = store.redo(store.read().revision), []
    assert now.workspace.find("Counts") is None
    while now.undo:
        undone.append(now.undo)
        now = store.undo(now.revision)
    assert undone == ["Delete Counts", "Take 0415 out", "Save Saturday", "Open Saturday", "Save Counts"]
    assert (now.workspace.working, now.workspace.saved) == (COUNTS, ())


@pytest.mark.parametrize(("name", "scenario"), [("COUNTS", COUNTS), ("DAY", DAY), ("TRIAL", TRIAL)])
def test_its_held_plans_are_found(store, name, scenario):
    assert has_all_of(store.held_plan(scenario).to_dict(), PLANS[name])


def test_its_briefing_is_kept(store):
    [briefing] = briefings(store)
    assert (briefing.scenario, briefing.given) == (DAY, datetime(2026, 10, 31, 13, 45, tzinfo=UTC))
    assert has_all_of(briefing.plan.to_dict(), PLANS["DAY"])
