"""What a plan says beyond its aims: crews, the backlog, notices and reasons."""

from dataclasses import replace

import pytest

from mssm import InputError, solve
from tests.solvers.flight_line.days import day, job, shift, sortie, times

DAYS = shift("Days", 8, 16)


def best(*arguments, **more):
    return solve(day(*arguments, **more), time_limit=600)


def test_a_job_is_cut_only_where_its_crew_goes_home():
    plan = best([job("A", 10)], [sortie("1", 1, 20)], shifts=[DAYS, shift("Swings", 14, 22)])
    assert [(p.shift, p.crew, p.start, p.finish) for p in plan.work] == [
        ("Days", 1, 0, 8),
        ("Swings", 1, 8, 10),
    ]


def test_a_long_job_goes_to_the_shift_that_stays():
    plan = best([job("A", 5, 7)], [sortie("1", 1, 20)], shifts=[DAYS, shift("Swings", 14, 22)])
    assert [(p.shift, p.start, p.finish) for p in plan.work] == [("Swings", 7, 12)]


def test_the_backlog_fills_idle_time_soonest_first_and_moves_nothing():
    lined, flying = [job("A", 2, 3)], [sortie("1", 1, 9, "A")]
    plan = best([*lined, job("B", 4), job("C", 2), job("D", 1, cure=9)], flying, taken_out=["C"])
    assert plan.work == best(lined, flying).work
    assert times(plan.backlog) == [("C", 0, 2), ("D", 2, 3), ("B", 5, 9)]


def test_the_backlog_first_makes_tails_capable_of_some_mission():
    jobs = [job("B", 1, subsystem="Radar"), job("C", 3), job("C", 2, subsystem="Radar")]
    plan = best(jobs, [sortie("1", 1, 9)], "A", mesl=[[True] * 9, [True] * 8 + [False]])
    assert times(plan.backlog) == [("C", 0, 3), ("B", 3, 4), ("C", 4, 6)]


def test_work_under_way_on_a_tail_with_no_line_yields_at_the_shift_change_and_is_finished():
    shifts = [shift("Days", 2, 10), shift("Swings", 10, 18)]
    plan = best([job("A", 1), job("B", 5, in_work=True)], [sortie("1", 1, 9)], shifts=shifts)
    assert (times(plan.work), plan.backlog) == ([("B", 0, 2), ("A", 2, 3), ("B", 3, 6)], ())


@pytest.mark.parametrize(("take_off", "rest"), [(5, ("A", 2, 5)), (3, ("A", 4.5, 7.5))])
def test_work_under_way_that_its_line_does_not_need_is_not_done_in_the_air(take_off, rest):
    shifts, mesl = [shift("Days", 2, 10), shift("Swings", 10, 18)], [[False] * 9, [True] * 9]
    plan = best([job("A", 5, in_work=True)], [sortie("1", 1, take_off)], shifts=shifts, mesl=mesl)
    assert times(plan.work) == [("A", 0, 2), rest]


@pytest.mark.parametrize(
    ("second", "shifts", "why"),
    [
        (job("B", 1), [], "Engines has more jobs in work than its 1 crew on duty, so it waits"),
        (job("B", 1), [shift("Swings", 16, 23)], "Engines has nobody on duty at the start, so it waits"),
        (job("B", 1, 3), [], "its part is not in until Mon 11:00, so it waits"),
        (job("B", None), [], "its hours are unknown, so no crew is planned"),
        (job("B", 1, None), [], "its part's date is unknown, so no crew is planned"),
    ],
)
def test_a_job_in_work_that_can_hold_no_crew_has_a_notice(second, shifts, why):
    plan = best(
        [job("A", 2, in_work=True), replace(second, in_work=True)], [sortie("1", 1, 30)], shifts=shifts
    )
    assert plan.notices[-1].startswith(f"Tail B's Engine is marked in work, but {why}")


NO_PLAN = "; no tail can be ready for it by Mon 12:00, so no plan makes it."


@pytest.mark.parametrize(
    ("scenario", "reason"),
    [
        (
            day([job("A", 2, 3, cure=1)], [sortie("1", 1, 4)]),
            "Tail A is ready Mon 14:00, 2 h late, because its Engine part comes too late, Mon 11:00, "
            "with 2 h of work and 1 h of cure to follow" + NO_PLAN,
        ),
        (
            day([job("A", 4.5)], [sortie("1", 1, 4)]),
            "Tail A is ready Mon 12:30, 0.5 h late, because its Engine has more work than the time allows: "
            "4.5 h of work in 4 h" + NO_PLAN,
        ),
        (
            day([job("A", 2, 1), job("A", 2, 1, "Radar")], [sortie("1", 1, 4)]),
            "Tail A is ready Mon 13:00, 1 h late, because it has more work than the time allows: "
            "4 h for Engines, whose shifts give 3 h from Mon 09:00 to Mon 12:00" + NO_PLAN,
        ),
        (
            day([job("A", 3)], [sortie("1", 1, 4)], shifts=[shift("Mids", 2, 10)]),
            "Tail A is ready Tue 03:00, 15 h late, because Engines has nobody on duty from Mon 10:00 to "
            "Tue 02:00, which holds up its Engine" + NO_PLAN,
        ),
        (
            day([job("A", 3), job("B", 3)], [sortie("1", 2, 4, "A"), sortie("2", 5, 4, "B")]),
            "Tail A is ready Mon 14:00, 2 h late, "
            "because the Engines crews are given to a weightier line (2).",
        ),
        (
            day([job("A", 1), job("B", 5, in_work=True)], [sortie("1", 1, 4)], taken_out=["B"]),
            "Tail A is ready Mon 14:00, 2 h late, because the Engines crews are given to work under way on B"
            + NO_PLAN,
        ),
        (
            day([job("A", 0, 6)], [sortie("1", 2, 4), sortie("2", 5, 4)], "B"),
            "Tail A is ready Mon 14:00, 2 h late, because its Engine part comes too late, Mon 14:00; "
            "every aircraft that might be in time is given to a weightier line (2).",
        ),
        (
            day([], [sortie("1", 2, 4), sortie("2", 5, 4)], "A"),
            "There are too few aircraft, 1 short for 2 lines: the one that can fly it is given to "
            "a weightier line (2).",
        ),
        (
            day([job("A", None)], [sortie("1", 1, 4)]),
            "There are too few aircraft: every tail has no ETIC for it, so no plan makes it.",
        ),
        (day([], [sortie("1", 1, -2)], "A"), "Its take-off is 2 h before the start, so no plan makes it."),
    ],
)
def test_a_missed_sortie_has_its_reason(scenario, reason):
    assert solve(scenario, time_limit=600).lines[0].reason == reason


@pytest.mark.parametrize("method", ["optimal", "heuristic", "dispatch"])
@pytest.mark.parametrize(("sound", "flying"), [("", []), ("A", []), ("", [sortie("1", 3, 4)])])
def test_a_day_with_no_aircraft_or_no_lines_has_a_plan(method, sound, flying):
    plan = solve(day([], flying, sound), method, 600)
    assert (plan.aims, plan.spares) == ((3 * len(flying), 0, 0), tuple(sound))


def test_a_roster_too_busy_to_follow_until_a_far_part_is_refused():
    shops = [f"Shop {n}" for n in range(11)]
    hourly = [replace(shift(str(h), h, (h + 1) % 24), shop=shop) for shop in shops for h in range(24)]
    jobs = [job("A", 1, 10_000, shop=shop) for shop in shops]
    with pytest.raises(InputError, match="Shop 0: the shops have over 100,000 shift changes before"):
        day(jobs, [], shifts=hourly)
    assert day(jobs[:9], [], shifts=hourly).shifts
