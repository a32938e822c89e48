"""The roster, the lines and the need-by times, on which the solvers and the check all rest."""

from dataclasses import replace
from datetime import datetime, timedelta
from itertools import product, takewhile
from random import Random

import pytest

from mssm import Shift
from mssm.solvers.checks.duty import Duty
from tests.solvers.oracle import by_the_clock
from tests.solvers.oracle.days import small_day, turning_day

DAYS = 3


def with_any_roster(day, seed):
    """Shifts at any minute and of any length, a name used twice, and dates that replace or add one."""
    random = Random(seed)

    def shift(days, least):
        begins = day.start + timedelta(minutes=random.randrange(1440))
        ends = begins + timedelta(minutes=random.choice([12, 1440, random.randint(12, 1440)]))
        return Shift("Shop", random.choice("XYZ"), days, begins.time(), ends.time(), random.randint(least, 2))

    weekly = [shift(random.sample(range(7), random.randint(3, 7)), least) for least in (1, 0, 0, 1)]
    dated = [shift(day.start.date() + timedelta(days=n), 0) for n in random.choices([-1, 0, 1], k=2)]
    dated = [row for row in dated if row.crews or row.name in {other.name for other in weekly}]
    return replace(day, shops=(), write_ups=[], shifts=weekly + dated)


@pytest.mark.parametrize("seed", range(40))
def test_who_is_on_duty_agrees_with_the_wall_clock(seed):
    day = with_any_roster(small_day(seed), seed)
    present = by_the_clock.shifts_by_tick(day, "Shop", DAYS, minutes=6)
    crews = [by_the_clock.crews_of(shifts) for shifts in present]
    changes = {at for at in range(1, len(present)) if present[at] != present[at - 1]}

    stretches = list(takewhile(lambda stretch: stretch.start < len(present), day.stretches("Shop")))
    walked = {at: dict(stretch.shifts) for stretch in stretches for at in range(stretch.start, stretch.end)}
    assert [walked.get(at, {}) for at in range(len(present))] == crews
    assert {edge for stretch in stretches for edge in stretch[:2] if 0 < edge < len(present)} == changes

    duty = Duty(day, "Shop")
    assert [duty.at(at).crews for at in range(len(present))] == crews
    assert {at for at in range(1, len(present)) if duty.at(at).is_shift_change} == changes


@pytest.mark.parametrize(
    ("zone", "start"),
    [
        ("America/New_York", datetime(2026, 10, 24, 6, 4)),
        ("America/New_York", datetime(2027, 3, 6, 23)),
        ("America/Santiago", datetime(2027, 3, 27, 12, 1)),  # changes at midnight
        ("Australia/Lord_Howe", datetime(2026, 9, 26, 5)),  # by half an hour
    ],
)
def test_the_roster_keeps_to_the_wall_clock_for_weeks_around_its_change(zone, start):
    for seed in range(5):
        day = replace(
            small_day(seed),
            start=start,
            time_zone=zone,
            flying=(),
            unavailable=(),
            shifts=(),
            shops=(),
            write_ups=[],
        )
        day = with_any_roster(day, seed)
        duty = Duty(day, "Shop")
        stretches = takewhile(lambda stretch: stretch.start < 20 * 240, day.stretches("Shop"))
        walked = {at: dict(each.shifts) for each in stretches for at in range(each.start, each.end)}
        assert all(walked.get(at, {}) == duty.at(at).crews for at in range(20 * 240)), seed


def test_a_line_is_added_to_a_tails_sorties_just_where_they_have_no_obstacle_together():
    answers = set()
    for seed in range(60):
        day = turning_day(seed, days=2)
        for tail, given in product(day.availability.values(), day.lines):
            alone = [not tail.obstacle(line.legs) for line in day.lines]
            together = [not tail.obstacle([*given.legs, *line.legs]) for line in day.lines]
            assert tail.can_add(given.legs, day.lines, alone) == together, seed
            answers.update(together)
    assert answers == {True, False}


def test_turns_landings_and_need_by_times_agree_with_the_wall_clock():
    for seed in range(150):
        day = small_day(seed) if seed % 2 else turning_day(seed)
        if len({leg.day for leg in day.legs}) == 1:
            schedule = by_the_clock.Schedule(day)
            for sortie, leg in zip(day.flying, day.legs, strict=False):
                first = None if leg.turns_from is None else day.flying[leg.turns_from]
                assert (first, leg.printed) == (schedule.first_of.get(sortie), schedule.printed[sortie]), seed
                assert (leg.need_by, round(60 * leg.lands)) == (
                    by_the_clock.need_by(day, sortie),
                    schedule.lands[sortie],
                ), seed
                assert (leg.state == "to fly") == (sortie in schedule.to_fly), seed
