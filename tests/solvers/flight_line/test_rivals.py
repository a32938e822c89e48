"""The benchmark's two models, which share no code with the search, must solve the same problem."""

import pytest

from benchmarks.day_models import A_CHANGED_TURN, intervals, time_indexed
from mssm import load, solve
from tests.solvers.flight_line.days import day, job, shift, sortie
from tests.solvers.flight_line.test_reference_days import TURNS


@pytest.mark.parametrize("rival", [intervals, time_indexed])
def test_a_rival_proves_the_same_aims(rival):
    scenario = day(
        [job("A", 1.3), job("B", 0.4, 0.3, cure=0.5), job("B", 0.5), job("C", 0.7), job("D", 0.9, 0.2)],
        [sortie("1", 5, 1, "A"), sortie("2", 2, 3, "B"), sortie("3", 3, 1)],
        change_turns=False,
        shifts=[shift("Days", 8, 9), shift("Swings", 10, 18, 2)],
    )
    missed, swaps, twct = solve(scenario, "enumeration", 600).aims
    assert min(missed, swaps) > 0
    assert tuple(rival(scenario, 600)) == 2 * ((missed, swaps, round(10 * twct)),)


def test_the_plain_model_proves_the_same_of_a_morning():
    morning = load(TURNS / "days" / "morning-1")
    plan = solve(morning, time_limit=600)
    aims = plan.missed_weight, A_CHANGED_TURN * plan.changed_turns + plan.swaps, round(10 * plan.twct)
    assert tuple(intervals(morning, 600)) == (aims, aims)
