"""Release 2 wrote the frozen files. Never make them again: they stand for what users have on their disks."""

import json
import shutil
import zlib
from dataclasses import replace
from datetime import UTC, date, datetime

import pytest

import mssm
from mssm.store import document
from mssm.store.briefings import briefings
from tests.store.using import run_sql, saved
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
    ("name", "whole"), [("format-2", DAY), ("format-2.xlsx", DAY), ("counts.xlsx", COUNTS)]
)
def test_a_folder_or_a_workbook_opens_whole(name, whole):
    reading = mssm.files.read(SAVED / name)
    assert (reading.scenario, reading.scenario.name, reading.warnings) == (whole, whole.name, ())


def test_the_store_opens_in_its_trial(store):
    now = store.read().workspace
    assert (store.trouble, now.working, now.day, now.baseline) == (None, TRIAL, DAY, DAY)
    assert (now.day.name, saved(now)) == ("Saturday", {"Counts": COUNTS})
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


def test_it_is_copied_aside_before_it_becomes_format_3(store, path):
    assert run_sql(path, "PRAGMA user_version") == [(3,)]
    assert run_sql(path.with_name("scenarios.format-2.sqlite3"), "PRAGMA user_version") == [(2,)]


def test_the_sorties_of_its_plans_get_their_day(store):
    for plan in (store.held_plan(DAY), briefings(store)[0].plan):
        assert {flight.date for flight in plan.lines} == {date(2026, 10, 31)}


def test_a_plan_keeps_its_days_and_turns():
    old = document.decode_plan(document.encode_plan(mssm.solve(DAY, method="dispatch")))
    day = mssm.FlyingDay(date=date(2026, 10, 31), missed_weight=1, changed_turns=2, swaps=3, twct=4.5)
    lines = [replace(flight, date=day.date, turns_from="101", lands=6.5) for flight in old.lines]
    plan = replace(old, days=[day], lines=lines, changed_turns=2, turns_proven=False)
    assert document.decode_plan(document.encode_plan(plan)) == plan


MONTH = [mssm.Sortie(str(n), "CAP", datetime(2026, 11, n, 12)) for n in range(1, 21)]
LOST = [mssm.Sortie("1", "TNG", datetime(2026, 10, 31, 9)), MONTH[1]]


@pytest.mark.parametrize(
    "opens_as",
    [replace(DAY, flying=MONTH, change_turns=False), replace(DAY, flying=LOST)],
    ids=["month", "lost"],
)
def test_what_format_2_allowed_and_format_3_does_not_still_opens(opens_as, tmp_path):
    """It could have any number of days, and a lock for a sortie whose take-off had passed."""
    lock = [("0412", "TNG")] if opens_as.change_turns else []
    stored = json.loads(zlib.decompress(document.encode(opens_as))) | {"locks": lock}
    del stored["change_turns"]
    assert document.decode(zlib.compress(json.dumps(stored).encode())) == opens_as

    mssm.save(opens_as, tmp_path)
    settings = (SAVED / "format-2" / "settings.csv").read_text(encoding="utf-8")
    (tmp_path / "settings.csv").write_text(
        settings + "".join(f"Lock,{a},{b}" for a, b in lock), encoding="utf-8"
    )
    reading = mssm.files.read(tmp_path)
    assert (reading.scenario, len(reading.warnings)) == (opens_as, 1)
