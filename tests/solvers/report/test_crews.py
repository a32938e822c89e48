from dataclasses import replace

import numpy as np

import mssm
from mssm import edits
from mssm.limits import MAX_CREWS
from tests.scenarios import jobs, optimum, small


def crews(plan):
    return {job.aircraft: job.crew for job in plan.assignments}


def with_crews(plan, crew_of):
    work = tuple(replace(job, crew=job.crew and crew_of[job.aircraft]) for job in plan.assignments)
    return replace(plan, assignments=work)


def test_a_repair_that_runs_long_moves_no_one_whose_crew_is_still_free():
    scenario = jobs((1, 0), (2, 0), (3, 10), (4, 10), crews=2)
    before = mssm.solve(scenario)
    longer = edits.set_write_up(scenario, "A", "Engine", hours=5)
    assert crews(mssm.solve(longer)) != crews(before)
    assert crews(mssm.solve(longer, keep=before)) == crews(before)


def test_a_tail_whose_crew_is_busy_takes_one_that_no_other_is_about_to_need():
    scenario = jobs((5, 0), (5, 1), (5, 2), crews=3)
    before = with_crews(mssm.solve(scenario), {"A": 1, "B": 1, "C": 2})
    assert crews(mssm.solve(scenario, keep=before)) == {"A": 1, "B": 3, "C": 2}


def test_the_tails_of_a_lost_crew_go_to_the_others():
    scenario = jobs((1, 0), (2, 0), (3, 10), crews=3)
    before = with_crews(mssm.solve(scenario), {"A": 3, "B": 1, "C": 1})
    assert crews(mssm.solve(replace(scenario, crews=2), keep=before)) == {"A": 2, "B": 1, "C": 1}


def test_any_numbering_of_an_optimal_plan_is_kept():
    for seed in range(100):
        scenario = small(seed)
        plan = mssm.solve(scenario)
        numbers = np.random.default_rng(seed).permutation(scenario.crews) + 1
        other = with_crews(plan, {tail: int(numbers[crew - 1]) for tail, crew in crews(plan).items() if crew})
        assert mssm.solve(scenario, keep=other) == other, seed


def test_any_earlier_crews_give_a_valid_plan_that_is_still_the_best():
    for seed in range(100):
        scenario, random = small(seed), np.random.default_rng(seed)
        wishes = {tail: int(random.integers(1, 5)) for tail in scenario.aircraft}
        before = with_crews(mssm.solve(scenario, "dispatch"), wishes)
        assert mssm.solve(scenario, keep=before).twct == optimum(scenario), seed  # `solve` checks the crews.


def test_crews_are_kept_where_there_are_more_than_jobs_or_time_runs_out():
    scenario = jobs((1, 0), (2, 0), crews=MAX_CREWS)
    before = with_crews(mssm.solve(scenario), {"A": 7, "B": 4})
    for time_limit in (0, 10):
        assert crews(mssm.solve(scenario, time_limit=time_limit, keep=before)) == {"A": 7, "B": 4}
