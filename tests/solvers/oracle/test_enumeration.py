"""The oracle itself, against answers worked by hand and a search that is dumber still."""

from dataclasses import replace
from datetime import date, datetime, time
from threading import Event

import pytest

from mssm import InputError, Scenario, Shift, Sortie, WriteUp, solve
from mssm.files.samples import load_sample
from mssm.model.roster import EVERY_DAY
from mssm.solvers import can_enumerate
from mssm.solvers.flight_line.enumeration.pairings import pairings, pairings_by_go
from mssm.what_if.comparison import compare
from tests.solvers.oracle import by_the_clock
from tests.solvers.oracle.days import small_day, turning_day

MONDAY_8, FRIDAY_15 = datetime(2026, 12, 7, 8), datetime(2026, 12, 11, 15)


def shift(begins, ends, days=EVERY_DAY, name="Days", crews=1):
    return Shift("", name, days, time(begins), time(ends), crews)


def job(hours, tail="A", **more):
    return WriteUp(tail, "Engine", hours, **more)


def day(*write_ups, start=MONDAY_8, weights=None, **more):
    """Each tail is locked to a mission type of its own, which needs everything."""
    tails = sorted({w.aircraft for w in write_ups})
    missions = [(tail, 1, weight) for tail, weight in zip(tails, weights or [1] * len(tails), strict=False)]
    return Scenario(
        rules="flight-line",
        start=start,
        time_zone="America/New_York",
        aircraft=tails,
        subsystems=["Engine"],
        missions=missions,
        mesl=[[1] * len(missions)],
        locks=[(name, name) for name, *_ in missions],
        write_ups=write_ups,
        **{"crews": 1} | more,
    )


WEEKDAYS, HOLIDAY = shift(7, 23, EVERY_DAY[:5]), shift(7, 23, date(2026, 12, 14), crews=0)
URGENT = job(1), job(5, "B", in_work=True)
SITUATIONS = [
    (day(job(14), shifts=[shift(8, 17)]), "Tue 13:00"),
    (day(job(14), shifts=[shift(8, 17), shift(17, 1, name="Swings")]), "Mon 22:00"),
    (day(job(5), shifts=[shift(8, 12), shift(13, 17, name="Afternoon")]), "Mon 14:00"),
    (day(job(10), start=FRIDAY_15, shifts=[WEEKDAYS]), "Mon 09:00"),
    (day(job(10), start=FRIDAY_15, shifts=[WEEKDAYS, HOLIDAY]), "Tue 09:00"),
    (day(job(2, part=datetime(2027, 3, 13, 12)), start=FRIDAY_15, shifts=[WEEKDAYS]), "Mon 15 Mar 09:00"),
    (day(job(8), shifts=[shift(22, 6, (0,))]), "Tue 06:00"),
    (day(job(7), start=datetime(2027, 3, 13, 22), shifts=[shift(22, 6)]), "Sun 06:00"),
    (day(job(9), start=datetime(2027, 11, 6, 22), shifts=[shift(22, 6)]), "Sun 06:00"),
    (day(*URGENT, weights=[9]), "Mon 14:00"),
    (day(*URGENT, weights=[9], shifts=[shift(2, 10), shift(10, 18, name="Swings")]), "Mon 11:00"),
    (day(job(4), job(2, part=6)), "Mon 16:00"),
]


@pytest.mark.parametrize("method", ["enumeration", "optimal"])
@pytest.mark.parametrize(("scenario", "ready"), SITUATIONS)
def test_when_the_first_tail_is_ready(scenario, ready, method):
    plan = solve(scenario, method, 600)
    assert (plan.status, scenario.clock.time(plan.lines[0].ready)) == ("optimal", ready)


@pytest.mark.parametrize("method", ["enumeration", "optimal"])
def test_two_jobs_that_one_crew_cannot_both_have_done_in_time(method):
    flying = [Sortie(name, name, datetime(2026, 12, 7, 14)) for name in "AB"]
    plan = solve(day(job(3), job(3, "B"), weights=[5, 2], flying=flying), method, 600)
    assert plan.aims == (2, 0, 27)
    assert "crews are given to a weightier line" in plan.lines[1].reason


@pytest.mark.parametrize("method", ["enumeration", "optimal"])
def test_cure_needs_no_crew(method):
    plan = solve(day(job(2, cure=4), job(1, "B"), weights=[9, 1]), method, 600)
    assert [flight.ready for flight in plan.lines] == [6, 3]


def test_the_reports_rules_touch_nothing_until_the_last_part_is_in():
    assert solve(replace(day(job(4), job(2, part=6)), rules="report")).twct == 12


def test_a_crew_waits_for_a_weightier_part_unless_a_shift_change_will_free_it():
    jobs = job(1, part=2), job(5, "B")
    assert solve(day(*jobs, weights=[9, 1]), "enumeration", 600).twct == 9 * 3 + 8
    shifts = [shift(8, 10), shift(10, 20, name="Swings")]
    assert solve(day(*jobs, weights=[9, 1], shifts=shifts), "enumeration", 600).twct == 9 * 3 + 6


def test_trying_everything_at_every_hour_finds_nothing_better():
    days = [
        replace(small_day(seed, most_jobs=4, whole_hours=True), sortie_hours=1, change_turns=False)
        for seed in range(40)
    ]
    days += [turning_day(seed, whole_hours=True) for seed in range(70)]
    for at, scenario in enumerate(
        each
        for each in days
        if len({leg.day for leg in each.legs}) == 1
        and (len(each.aircraft) + 1) ** sum(leg.state == "to fly" for leg in each.legs) < 2_000
    ):
        plan = solve(scenario, "enumeration", 600)
        assert (plan.missed_weight, *plan.rank[1:]) == by_the_clock.best_aims(scenario), at


def test_the_pairings_that_cover_the_most_are_counted_before_they_are_tried():
    for seed in range(30):
        scenario = replace(small_day(seed), flying=(), locks=(), write_ups=())
        covered = [len(pairing.lines) for pairing in pairings(scenario)]
        assert pairings_by_go(scenario) == [covered.count(max(covered))], seed


TINY = replace(load_sample("tiny"), rules="flight-line")


def test_the_tiny_sample_can_be_enumerated_and_is_compared():
    plans = {plan.method: plan for plan in compare(TINY, time_limit=600).plans}
    assert plans["enumeration"].status == "optimal"
    assert plans["enumeration"].aims == min(plan.aims for plan in plans.values())


def test_stopped_or_out_of_time_it_returns_a_plan_and_claims_nothing():
    stop = Event()
    stop.set()
    for plan in (solve(TINY, "enumeration", 0), solve(TINY, "enumeration", 600, stop=stop)):
        assert (plan.cut_short, plan.status, plan.lower_bound) == (True, "feasible", None)


@pytest.mark.parametrize(
    ("scenario", "fault"),
    [
        (replace(TINY, missions=[(name, 9, 1) for name in "XYZ"]), "27 lines"),
        (day(*[job(1)] * 25), "25 write-ups"),
        (replace(TINY, aircraft=[*TINY.aircraft, *"ABCDEFGHIJ"], write_ups=[]), "over 50,000 ways"),
        (day(job(9_000), shifts=[shift(8, 17)]), "over 200 shift changes"),
        (day(*[job(5)] * 12, shifts=[shift(8, 17)]), "over 1,000,000 schedules"),
    ],
)
def test_a_day_that_is_too_large_is_refused(scenario, fault):
    assert not can_enumerate(scenario)
    with pytest.raises(InputError, match=f"Total enumeration: this scenario has {fault}.*optimal method"):
        solve(scenario, "enumeration")
