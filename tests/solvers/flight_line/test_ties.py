"""Among equally good plans: the earlier tails, then its times and crews, then fewer pauses."""

from dataclasses import replace
from math import inf

from mssm import solve
from mssm.edits import add_write_up
from mssm.files.samples import load_sample
from mssm.solvers.base import Budget
from mssm.solvers.flight_line.bounds import Bounds
from mssm.solvers.flight_line.choices import Choices
from mssm.solvers.flight_line.day import Day
from mssm.solvers.flight_line.enumeration.pairings import pairings
from mssm.solvers.flight_line.report_methods import played_out
from mssm.solvers.flight_line.search import minimise
from mssm.solvers.flight_line.standing import Standing
from tests.solvers.flight_line.days import StopAfter, day, job, shift, sortie, times
from tests.solvers.oracle.days import small_day


def tails(plan):
    return {flight.first: flight.aircraft for flight in plan.lines}


def changes(before, now):
    return sum(tail is not None and now.get(line) != tail for line, tail in before.items())


def test_no_best_plan_keeps_more_tails_on_their_lines():
    """Every pairing is scheduled by itself. Days with twin lines are left out, as `pairings` merges them."""
    kept_by_choice = 0
    for seed in range(60):
        scenario = small_day(seed, most_jobs=3)
        today = Day.of(scenario)
        if len({(line.printed, *(leg[1::3] for leg in line.legs)) for line in today.lines}) < len(
            today.lines
        ):
            continue
        earlier = solve(replace(scenario, aircraft=scenario.aircraft[::-1], write_ups=()), "dispatch")
        outcomes = []
        for pairing in pairings(scenario):
            picks = {line: scenario.aircraft_index[tail] for tail, line in pairing.items()}
            standing = Standing(today, Budget(inf), played_out(today, picks))
            minimise(standing, Bounds(Choices.every(today).paired_as(standing.best.tails), standing.budget))
            flown = {today.lines[line].number: tail for tail, line in pairing.items()}
            outcomes.append((standing.cost, changes(tails(earlier), flown)))
        fewest = min(outcomes)[1]
        assert changes(tails(earlier), tails(solve(scenario, time_limit=600, keep=earlier))) == fewest, seed
        kept_by_choice += changes(tails(earlier), tails(solve(scenario, time_limit=600))) > fewest
    assert kept_by_choice > 3


def test_any_best_plan_is_kept_whole():
    for seed in range(40):
        scenario = small_day(seed, most_jobs=5)
        earlier = solve(scenario, "enumeration", 600)
        plan = solve(scenario, time_limit=600, keep=earlier)
        assert (tails(plan), plan.work, plan.backlog) == (tails(earlier), earlier.work, earlier.backlog), seed


def test_times_and_crews_survive_a_new_write_up_that_shifts_their_positions():
    scenario = day([job("B", 2), job("C", 2), job("D", 2)], [sortie(n, 1, 9) for n in "123"], "A", crews=2)
    scenario = replace(scenario, taken_out=["A"])
    usual = solve(scenario, time_limit=600)
    other = {"B": (2, 2, 4), "C": (2, 0, 2), "D": (1, 0, 2)}
    work = [
        replace(p, **dict(zip(("crew", "start", "finish"), other[p.aircraft], strict=True)))
        for p in usual.work
    ]
    plan = solve(add_write_up(scenario, job("A", 3)), time_limit=600, keep=replace(usual, work=tuple(work)))
    assert {p.aircraft: (p.crew, p.start, p.finish) for p in plan.work} == other
    assert [(p.aircraft, p.crew, p.start) for p in plan.backlog] == [("A", 1, 2)]


def test_an_earlier_plan_is_never_kept_at_a_price():
    scenario = day([job("A", 1), job("B", 2)], [sortie("1", 1, 9)])
    earlier = solve(replace(scenario, taken_out=["A"]), time_limit=600)
    assert (tails(earlier), tails(solve(scenario, time_limit=600, keep=earlier))) == ({"1": "B"}, {"1": "A"})


def test_a_search_that_is_cut_short_falls_back_on_the_earlier_plan():
    example = replace(load_sample("report-example"), rules="flight-line")
    earlier = solve(example, time_limit=600, stop=StopAfter(200))
    assert solve(example, time_limit=0, keep=earlier).work == earlier.work


def test_a_plan_under_the_reports_rules_lends_its_missions():
    scenario = day([], [], "ABC", missions=[("X", 1, 1), ("Y", 1, 1)], mesl=[[1, 1]] * 2)
    earlier = solve(replace(scenario, rules="report", locks=[("C", "X"), ("A", "Y")]))
    assert tails(solve(scenario, time_limit=600, keep=earlier)) == {"X 1": "C", "Y 1": "A"}


def test_a_job_with_time_to_spare_is_not_laid_down_overnight():
    jobs = [job("A", 4, 6), job("A", 0, 40, "Radar")]
    plan = solve(day(jobs, [sortie("1", 1, 48)], shifts=[shift("Days", 8, 16)]), time_limit=600)
    assert times(plan.work) == [("A", 24, 28)]


def test_a_job_in_work_keeps_going_unless_laying_it_down_gains_something():
    shifts = [shift("Days", 2, 10), shift("Swings", 10, 18)]
    jobs = [job("A", 5, in_work=True), job("A", 1, subsystem="Radar")]
    plan = solve(day(jobs, [sortie("1", 1, 9)], shifts=shifts), time_limit=600)
    assert [(p.subsystem, p.start, p.finish) for p in plan.work] == [
        ("Engine", 0, 2),
        ("Engine", 2, 5),
        ("Radar", 5, 6),
    ]
