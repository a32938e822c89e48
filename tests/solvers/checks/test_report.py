from dataclasses import replace

import pytest

import mssm
from mssm.solvers.checks import InfeasiblePlanError, check
from tests.scenarios import jobs

SCENARIO = jobs((2, 1), (3, 0), (0, 4), (50, 0), missions=[("FSL", 3, 2)])


@pytest.fixture(scope="module")
def plan():
    return mssm.solve(SCENARIO)


def test_the_plan_worked_by_hand(plan):
    assert [(j.aircraft, j.crew, j.start, j.finish) for j in plan.assignments] == [
        ("B", 1, 0, 3),
        ("C", None, 4, 4),
        ("A", 1, 3, 5),
    ]
    assert (plan.twct, plan.lower_bound, plan.status, plan.gap, plan.spares) == (24, 24, "optimal", 0, ("D",))


@pytest.mark.parametrize(
    ("tail", "change", "message"),
    [
        ("A", {"aircraft": "B"}, "two missions"),
        ("A", {"aircraft": "Z"}, "unknown"),
        ("A", {"mission": "ADC"}, "counts"),
        ("A", {"aircraft": "D"}, "spares"),
        ("A", {"hours": 1}, "hours"),
        ("A", {"ready": 0}, "ready time"),
        ("A", {"start": 0.5}, "before its parts"),
        ("A", {"finish": 4}, "finish"),
        ("A", {"start": 2.9, "finish": 4.9}, "two aircraft at once"),
        ("A", {"crew": 2}, "no crew"),
        ("A", {"crew": None}, "no crew"),
        ("C", {"crew": 1}, "zero-hour"),
        ("A", {"weight": 1}, "weight"),
        ("A", {"start": 4, "finish": 6}, "TWCT"),
    ],
)
def test_the_check_catches_a_broken_job(plan, tail, change, message):
    broken = tuple(replace(job, **change) if job.aircraft == tail else job for job in plan.assignments)
    with pytest.raises(InfeasiblePlanError, match=message):
        check(SCENARIO, replace(plan, assignments=broken))


def test_the_check_catches_broken_locks_and_bounds(plan):
    with pytest.raises(InfeasiblePlanError, match="lock"):
        check(replace(SCENARIO, locks=[("D", "FSL")]), plan)
    with pytest.raises(InfeasiblePlanError, match="taken out"):
        check(replace(SCENARIO, taken_out=["A"]), plan)
    with pytest.raises(InfeasiblePlanError, match="bound"):
        check(SCENARIO, replace(plan, lower_bound=25))


def test_optimal_takes_a_bound_that_meets_the_twct(plan):
    assert replace(plan, lower_bound=None).status == replace(plan, lower_bound=23.9).status == "feasible"
