"""A comparison with the baseline goes by the clock."""

from dataclasses import replace
from datetime import UTC, date, datetime, time

import pytest

from mssm import WriteUp, edits, solve
from mssm.model.matching import hours_between
from mssm.what_if.baseline import Difference
from mssm.what_if.input_changes import input_changes
from tests.days import FLYING_DAY, day, one_part, tuesday, view_of


def difference(before, after):
    return Difference.between(view_of(before), view_of(after))


@pytest.mark.parametrize("start", [tuesday(3), tuesday(5, 30), tuesday(10), tuesday(12, 54)])
def test_a_slip_from_1330_to_1500_is_an_hour_and_a_half_whatever_the_starts(start):
    moved = difference(one_part(), one_part(tuesday(13), start=start))
    assert [(tail.aircraft, tail.hours_sooner) for tail in moved.tails] == [("0412", -1.5)]
    assert (moved.last_sooner, moved.saving) == (-1.5, -7.5)


def test_an_etic_that_has_passed_still_slips_in_full():
    overdue = day(WriteUp("0412", "Radar", 1), tails=["0412"], start=tuesday(14))
    moved = difference(one_part(), overdue)
    assert (moved.tails[0].hours_sooner, moved.twcts) == (-1.5, (0, 5))


@pytest.mark.parametrize(
    "start", [tuesday(10), tuesday(1), datetime(2026, 12, 22, 15, tzinfo=UTC), datetime(2026, 10, 31, 18)]
)
def test_time_that_passes_changes_nothing_but_the_start(start):
    before = day(WriteUp("0412", "Radar", 2, 6), tails=["0412", "0415"], strike=2)
    after = edits.set_start(before, start)
    moved = difference(before, after)
    assert (moved.tails, moved.saving, moved.last_sooner) == ((), 0, 0)
    assert [moved.more_ready_by(hour) for hour in (0, 4, 12, 24)] == [0] * 4
    assert [line.split(":")[0] for line in input_changes(before, after)] == ["Start time"]


def test_a_repair_that_was_done_on_time_is_no_gain_and_one_done_early_is():
    def done_by(hour):
        return difference(one_part(), day(tails=["0412"], start=tuesday(hour)))

    assert (done_by(16).tails, done_by(16).saving) == ((), 0)
    assert (done_by(12).tails[0].hours_sooner, done_by(12).saving) == (1.5, 7.5)


def test_starts_are_apart_by_the_hours_that_really_pass():
    saturday, sunday = (day(start=datetime(2027, 3, d, 18)) for d in (13, 14))
    assert hours_between(saturday, sunday) == 23
    assert hours_between(saturday, day(start=datetime(2027, 3, 14), time_zone="Europe/Berlin")) == 0
    assert hours_between(saturday, day(start=None)) == 0


def test_a_part_that_came_when_it_was_due_is_no_change():
    later = edits.set_start(one_part(), tuesday(12, 7))
    assert input_changes(one_part(), later) == (
        "Start time: Tue 22 Dec 2026 05:30 EST → Tue 22 Dec 2026 12:07 EST",
    )


def test_write_ups_that_share_a_cell_are_told_apart():
    leak, blade = WriteUp("0412", "Engine", 3, 6, "Leak", "1"), WriteUp("0412", "Engine", 2, 0, "Blade", "2")
    before = day(leak, blade, WriteUp("0415", "Pod", 1))
    after = day(
        replace(blade, hours=None, in_work=True),
        replace(leak, part=tuesday(16, 2), cure=4),
        WriteUp("0412", "Engine", 1, None, job_number="3"),
        start=tuesday(10),
    )
    assert input_changes(before, after)[1:] == (
        "Tail 0412, Engine (Leak, job 1): part Tue 11:30 → Tue 16:02; cure 0 h → 4 h",
        "Tail 0412, Engine (Blade, job 2): repair 2 h → TBD; now in work",
        "Tail 0412, Engine (job 3): new write-up, repair 1 h, part TBD",
        "Tail 0415, Pod: closed",
    )


def test_rules_shops_shifts_and_sorties_are_listed():
    engines, days, _ = FLYING_DAY.shifts
    first, second, _, turn = FLYING_DAY.flying
    after = replace(
        FLYING_DAY,
        rules="report",
        ready_before=1.5,
        shops=dict(FLYING_DAY.shops) | {"Pod": "Engines"},
        shifts=(
            replace(engines, crews=2, ends=time(17)),
            days,
            replace(days, days=tuesday(0).date(), crews=0),
        ),
        flying=(first, replace(second, take_off=tuesday(12, 30)), turn),
    )
    assert input_changes(FLYING_DAY, after) == (
        "Rules: Flight line → Report",
        "Ready before take-off: 2 h → 1.5 h",
        "Shop for Pod: Avionics → Engines",
        "Engines, Days, Mon Tue Wed Thu Fri: 1 crew 05:00–15:00 → 2 crews 05:00–17:00",
        "Avionics, Days, 22 Dec 2026: 1 crew 07:00–15:00 → 0 crews 07:00–15:00",
        "Avionics, Swings, Mon Tue Wed Thu Fri: removed",
        "Sortie 102: Strike at Tue 22 Dec 2026 12:00, tail 0412 → Strike at Tue 22 Dec 2026 12:30, tail 0412",
        "Sortie 103: removed",
    )


def test_a_days_exception_to_a_shift_is_told_against_the_usual_shift():
    usual = FLYING_DAY.shifts[0]
    tuesdays, saturdays = (replace(usual, days=date(2026, 12, at), crews=2) for at in (22, 26))
    assert input_changes(
        replace(FLYING_DAY, shifts=(*FLYING_DAY.shifts, tuesdays, saturdays)), FLYING_DAY
    ) == (
        "Engines, Days, 22 Dec 2026: 2 crews 05:00–15:00 → 1 crew 05:00–15:00",
        "Engines, Days, 26 Dec 2026: removed",
    )


def test_a_sortie_that_has_flown_is_neither_lost_nor_saved():
    first, second, third, turn = FLYING_DAY.flying
    flying = replace(first, flown_by="0415"), second, third, replace(turn, flown_by="0415")
    later = replace(FLYING_DAY, flying=flying)
    for since in (difference(FLYING_DAY, later), difference(later, FLYING_DAY)):
        assert (since.sorties, since.tails) == ((), ())
        assert since.before.aims == since.after.aims == solve(later).aims != solve(FLYING_DAY).aims
    assert input_changes(FLYING_DAY, later) == ("Flown since, and so not compared: sorties 101 and 201",)
