"""Every field of a scenario, and of its records, reaches everything that must know of it.

A new field fails the first two tests until it is in the list and has a change here. The rest then show what
does not carry it yet.
"""

from dataclasses import fields, is_dataclass, replace
from datetime import date, time

import pytest

import mssm
from mssm import Entry
from mssm.edits.overlay import carry
from mssm.model.draft import Draft
from mssm.model.fields import OTHERS, SETTINGS, TABLES
from mssm.store import document
from mssm.what_if.input_changes import input_changes
from tests.stored import DAY, saturday

BASE = replace(
    DAY,
    write_ups=[*DAY.write_ups, ("0415", "Engine", 1, 2)],
    airframes=[("0412", "Clean"), ("0415", "Clean")],
    unavailable=[("0420",), ("0415", saturday(20), saturday(22))],
    printed_spares=[("0420", saturday(15)), ("0415", saturday(15))],
    record=[
        Entry(saturday(8).date(), saturday(8), "Note", detail="=1+1, said 0412"),
        Entry(saturday(8).date(), saturday(7), "Retimed", "0101", "0412", until=saturday(8)),
    ],
)
SCENARIO_CHANGES = {
    "aircraft": (*BASE.aircraft, "0433"),
    "subsystems": (*BASE.subsystems, "Pod"),
    "missions": [("CAP", 2, 9), ("TNG", 1, 1)],
    "repair_hours": BASE.repair_hours * 2,
    "parts_wait": BASE.parts_wait * 2,
    "mesl": [[1, 1], [1, 1], [1, 0]],
    "crews": 3,
    "locks": [("0412", "CAP")],
    "taken_out": ["0420"],
    "start": saturday(9),
    "time_zone": "America/Chicago",
    "write_ups": BASE.write_ups[:-1],
    "rules": "report",
    "ready_before": 1,
    "shops": {**dict(BASE.shops), "Gun's feed": "Engines"},
    "shifts": BASE.shifts[:-1],
    "flying": BASE.flying[:-1],
    "change_turns": False,
    "sortie_hours": 1.25,
    "airframes": (),
    "unavailable": (),
    "printed_spares": (),
    "break_rate": 0.125,
    "abort_rate": 0,
    "record": (),
}
ROW_CHANGES = {
    "shifts": {
        "shop": "Engines",
        "name": "Swings",
        "days": (5, 6),
        "begins": time(8),
        "ends": time(16),
        "crews": 3,
    },
    "flying": {
        "line": "112",
        "mission": "TNG",
        "take_off": saturday(17),
        "tail": "0420",
        "turns_from": "103",
        "flown_by": "0412",
        "lands": saturday(16, 10),
        "cancelled": "Weather",
        "config": "Two tanks",
        "pinned": "0415",
    },
    "airframes": {"tail": "0420", "config": "Two tanks", "hours_to_phase": 0, "cann_bird": True},
    "unavailable": {"tail": "0412", "begins": None, "until": None, "reason": "Wash"},
    "printed_spares": {"tail": "0412", "take_off": saturday(16)},
    "record": {
        "day": date(2026, 1, 2),
        "at": saturday(6, 7),
        "event": "Lost",
        "line": "1E2",
        "tail": "01-7050",
        "detail": "TRUE",
        "mission": "-",
        "printed": "0007",
        "until": None,
    },
}
"""For the second row of each table."""


def changed(name):
    table, _, field = name.partition(".")
    if field:
        rows = list(getattr(BASE, table))
        rows[1] = replace(rows[1], **{field: ROW_CHANGES[table][field]})
        if field == "turns_from":
            rows[1] = replace(rows[1], take_off=saturday(20), tail="")
        return replace(BASE, **{table: rows})
    change = {name: SCENARIO_CHANGES[name]}
    if name in ("aircraft", "subsystems"):  # The grids take their shape from these.
        change |= {"repair_hours": None, "parts_wait": None, "write_ups": list(BASE.write_ups)}
    if name == "subsystems":
        change["mesl"] = [*BASE.mesl, [1, 0]]
    return replace(BASE, **change)


each_change = pytest.mark.parametrize(
    "name",
    [*SCENARIO_CHANGES, *(f"{table}.{field}" for table in ROW_CHANGES for field in ROW_CHANGES[table])],
)


def test_the_list_has_each_field_once():
    public = [field.name for field in fields(Draft) if not field.name.startswith("_")]
    assert sorted([*SETTINGS, *TABLES, *OTHERS]) == sorted(public)


def test_each_field_has_a_change_here():
    assert {*SCENARIO_CHANGES, "name"} == {*SETTINGS, *TABLES, *OTHERS}
    records = {name: table.record for name, table in TABLES.items() if is_dataclass(table.record)}
    assert {name: list(each) for name, each in ROW_CHANGES.items()} == {
        name: [field.name for field in fields(record)] for name, record in records.items()
    }


@each_change
def test_a_change_is_noticed_and_told(name):
    assert changed(name).fingerprint != BASE.fingerprint
    assert input_changes(BASE, changed(name))


@each_change
def test_a_change_is_stored_and_saved(name, tmp_path):
    assert document.decode(document.encode(changed(name))) == changed(name)
    mssm.save(changed(name), tmp_path)
    assert mssm.load(tmp_path) == changed(name)


@each_change
def test_a_change_is_carried_into_a_trial(name):
    assert carry(BASE, changed(name), BASE) == changed(name)
