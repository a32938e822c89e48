from dataclasses import replace
from datetime import date, datetime, time
from itertools import islice

import pytest

from mssm import InputError, Scenario, Shift, Sortie, WriteUp, edits
from mssm.model.roster import EVERY_DAY
from mssm.store import document

MONDAY = date(2026, 12, 7)


def at(hour, minute=0):
    return datetime.combine(MONDAY, time(hour, minute))


def shift(name, begins, ends, crews=1, days=EVERY_DAY, shop="Engines"):
    return Shift(shop, name, days, time(begins), time(ends), crews)


DAY = Scenario(
    aircraft=["A", "B"],
    subsystems=["Engine", "Radar"],
    missions=[("CAP", 0, 5), ("TNG", 0, 1)],
    mesl=[[1, 1], [1, 0]],
    crews=1,
    start=at(5),
    time_zone="America/New_York",
    write_ups=[WriteUp("A", "Engine", 3)],
    rules="flight-line",
    shops={"Engine": "Engines"},
    shifts=[shift("Days", 7, 16, 2), shift("Swings", 14, 0), shift("Mids", 23, 7, days=(6,))],
    flying=[
        Sortie("201", "CAP", at(14, 5), turns_from="101"),
        Sortie("101", "TNG", at(8)),
        Sortie("102", "TNG", at(6), "B"),
        Sortie("202", "TNG", at(15), "B"),
    ],
)


def on_duty(scenario, count):
    return [(s.start / 10, s.end / 10, s.crews) for s in islice(scenario.stretches("Engines"), count)]


def test_crews_on_duty_are_the_sum_of_the_shifts():
    assert on_duty(DAY, 5) == [(0, 2, 1), (2, 9, 2), (9, 11, 3), (11, 19, 1), (26, 33, 2)]


def test_a_date_replaces_the_shift_of_that_name():
    holiday = replace(DAY, shifts=[*DAY.shifts, shift("Days", 7, 16, 0, MONDAY)])
    assert on_duty(holiday, 3) == [(0, 2, 1), (9, 19, 1), (26, 33, 2)]


@pytest.mark.parametrize(("start", "hours"), [(datetime(2027, 3, 13, 22), 7), (datetime(2027, 11, 6, 22), 9)])
def test_a_night_shift_across_daylight_saving(start, hours):
    assert on_duty(replace(DAY, start=start, shifts=[shift("Mids", 22, 6)]), 1) == [(0, hours, 1)]


def test_shifts_round_shorter():
    assert on_duty(replace(DAY, start=at(5, 3), shifts=[shift("Days", 7, 15)]), 1) == [(2, 9.9, 1)]


def test_turns_and_printed_tails_make_lines():
    lines = [
        ([(leg.number, leg.need_by) for leg in line.legs], line.legs[0].printed, line.weight)
        for line in DAY.lines
    ]
    assert lines == [([("101", 10), ("201", 70)], "", 6), ([("102", -10), ("202", 80)], "B", 2)]
    assert DAY.needs(DAY.lines[0]).tolist() == [True, True]


def test_without_a_schedule_the_counts_are_lines():
    counted = replace(DAY, flying=(), missions=[("CAP", 3, 5), ("TNG", 0, 1)])
    assert [(line.number, line.legs[0].need_by) for line in counted.lines] == [
        (f"CAP {n}", None) for n in "123"
    ]


def test_the_schedule_follows_renames_and_keeps_its_lines():
    assert edits.rename_aircraft(DAY, "B", "Z").lines[1].legs[0].printed == "Z"
    assert edits.rename_mission_type(DAY, "TNG", "BFM").lines[0].mission == "BFM"
    assert [len(line.legs) for line in edits.remove_aircraft(DAY, "B").lines] == [2, 2]


def test_the_store_keeps_the_tables():
    dated = replace(DAY, shifts=[*DAY.shifts, shift("Days", 7, 16, 0, MONDAY)], ready_before=1.5)
    assert document.decode(document.encode(dated)) == dated != DAY


LONG_JOBS = [WriteUp(tail, "Engine", 6_000) for tail in "AB"]
MISFITS = [
    ({"start": None}, "Shifts: clock times need a start time"),
    (
        {"shifts": [shift("Days", 7, 15, 0)]},
        "Shop Engines: it has work (tail A, Engine), but no weekly shift",
    ),
    ({"shifts": [shift("Days", 7, 15, days=MONDAY)]}, "no weekly shift"),
    ({"write_ups": [WriteUp("A", "Radar", 1)]}, "Give Radar a shop"),
    (
        {"shops": {"Engine": "Radar"}, "shifts": (), "write_ups": [*DAY.write_ups, WriteUp("B", "Radar", 1)]},
        "Give Radar a shop",
    ),
    ({"shifts": [*DAY.shifts, shift("DAYS", 7, 16, 1, MONDAY)]}, "the weekly shift is spelled 'Days'"),
    ({"shifts": [*DAY.shifts, shift("Dyas", 7, 16, 0, MONDAY)]}, "no weekly shift 'Dyas' for it to cancel"),
    (
        {"shifts": [Shift("Engines", "Days", (0,), time(7), time(7, 12), 1)], "write_ups": LONG_JOBS},
        "Shop Engines: with its 12,000 h of repairs, the work would fill over 50,000 shifts",
    ),
    ({"shops": {"Engine": "engines"}}, "'engines' appears twice"),
    ({"flying": [Sortie("1", "CAP", at(8), turns_from="9")]}, "turns from 9, which is not on the schedule"),
    ({"flying": [Sortie("1", "CAP", at(8), "", "2"), Sortie("2", "CAP", at(9))]}, "does not take off before"),
    ({"flying": [Sortie("1", "CAP", at(8), "A"), Sortie("2", "CAP", at(9), "B", "1")]}, "they print A and B"),
    ({"flying": [Sortie("1", "CAP", at(8), "A"), Sortie("2", "CAP", at(8), "A")]}, "at the same time"),
    ({"flying": [Sortie("1", "XYZ", at(8), "Q")]}, "there is no tail 'Q'"),
]


@pytest.mark.parametrize(("change", "message"), MISFITS)
def test_tables_that_do_not_fit_are_named_but_never_block_the_reports_rules(change, message):
    kept = replace(DAY, rules="report", **change)
    with pytest.raises(InputError) as error:
        replace(kept, rules="flight-line")
    assert message in str(error.value)


@pytest.mark.parametrize(
    ("change", "message"),
    [
        ({"locks": [("A", "CAP")]}, "tail A is locked to CAP, which has 0 lines"),
        (
            {"locks": [("A", "TNG"), ("B", "TNG")], "write_ups": [WriteUp(t, "Radar", None) for t in "AB"]},
            "tail B has no ETIC for TNG",
        ),
        ({"flying": [Sortie("1", "CAP", at(8))] * 501}, "Sorties: there are 501. Keep at most 500."),
        ({"shifts": [shift("Days", 7, 15, days=(7,))]}, "weekdays from 0 for Monday"),
    ],
)
def test_bad_input_is_named(change, message):
    with pytest.raises(InputError) as error:
        replace(DAY, **change)
    assert message in str(error.value)
