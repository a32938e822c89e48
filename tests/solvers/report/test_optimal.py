import math
from dataclasses import replace
from itertools import permutations

import pytest

import mssm
from benchmarks.models import time_indexed
from mssm import edits
from mssm.study.generator import Design, generate
from mssm.view.plan_view import PlanView
from mssm.what_if.baseline import Difference
from tests.scenarios import CASES, EXPECTED, jobs, optimum, restricted, small


def proven(scenario, **options):
    plan = mssm.solve(scenario, time_limit=math.inf, **options)
    assert (plan.status, plan.cut_short) == ("optimal", False)
    return plan


@pytest.mark.parametrize(
    ("crews", "twct"), list(enumerate([9776, 8037, 7558, 7328, 7211, 7134, 7082, 7042], start=1))
)
def test_the_reports_example(example, crews, twct):
    assert proven(replace(example, crews=crews)).twct == twct


@pytest.mark.parametrize("case", EXPECTED, ids=lambda case: case["case"])
def test_the_reference_cases(case):
    assert proven(mssm.load(CASES / case["case"])).twct == float(case["optimum"])


def test_the_hard_case_with_one_crew():
    assert proven(mssm.load(CASES / "one-crew-hard")).twct == 2_231


@pytest.mark.parametrize("draw", [small, restricted])
def test_it_equals_enumeration(draw):
    for seed in range(400):
        assert proven(draw(seed)).twct == optimum(draw(seed)), seed


@pytest.mark.parametrize(("aircraft", "crews", "spares"), [(24, 6, 0), (14, 2, 3), (10, 1, 0)])
def test_it_equals_the_full_model_on_highs(aircraft, crews, spares):
    design = Design(aircraft=aircraft, crews=crews, spares=spares, repair_sigma=1, wait_hours=(0, 2, 4, 16))
    for replication in range(5):
        scenario = generate(design, 1, replication)
        twct = proven(scenario).twct
        assert time_indexed(scenario, time_limit=600) == (twct, twct), replication


def test_the_same_input_gives_the_same_plan():
    for name in ("squadron-1", "two-crews-1", "wing-1"):
        assert proven(mssm.load(CASES / name)) == proven(mssm.load(CASES / name))


def test_the_largest_hours_and_weights_stay_exact():
    missions = [("FSL", 2, 1000), ("ADC", 3, 999)]
    scenario = jobs(
        (10_000, 0), (9_999.9, 0.1), (0.1, 10_000), (5_000.3, 7_000), (9_999.8, 0.2), missions=missions
    )
    for crews in (1, 2):
        assert proven(replace(scenario, crews=crews)).twct == optimum(replace(scenario, crews=crews))


def test_an_optimal_plan_is_kept_whole():
    for seed in range(150):
        scenario = small(seed)
        other = mssm.solve(scenario, "enumeration")
        kept = proven(scenario, keep=other)
        assert Difference(PlanView(scenario, other), PlanView(scenario, kept)).tails == (), seed


def test_after_a_change_the_most_tails_keep_their_missions():
    for seed in range(60):
        before = small(seed, most_aircraft=5)
        earlier = mssm.solve(before, "dispatch")
        flew = {(job.aircraft, job.mission) for job in earlier.assignments}
        scenario = edits.set_crews(before, before.crews + 1)
        slots = [mission.name for mission in scenario.missions for _ in range(mission.count)]
        lineups = {
            frozenset(zip(tails, slots, strict=True)) for tails in permutations(scenario.aircraft, len(slots))
        }
        best = min((optimum(replace(scenario, locks=lineup)), len(lineup - flew)) for lineup in lineups)

        plan = proven(scenario, keep=earlier)
        assert (plan.twct, len({(job.aircraft, job.mission) for job in plan.assignments} - flew)) == best, (
            seed
        )


def test_a_plan_for_another_fleet_can_be_kept_without_harm(example):
    assert proven(example, keep=mssm.solve(small(1))).twct == 7_134


def test_a_kept_plan_comes_back_with_its_crews(example):
    first = proven(example)
    for tail in example.aircraft:
        scenario = edits.deliver_all_parts(example, tail)
        shown = proven(scenario, keep=first)
        assert proven(scenario, keep=shown) == shown, tail
