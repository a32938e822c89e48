from dataclasses import astuple, replace
from itertools import permutations

import pytest

import mssm
from mssm.solvers.report import dispatch, enumeration, heuristic
from tests.scenarios import CASES, EXPECTED, jobs, optimum, restricted, small

TABLE_8 = """
    ASC 10 2.41 19 1 | ASC 10 4 9 2 | ASC 10 6.74 10 3 | ASC 10 9.90 21 4 | ASN 9 11 1 5 | FSL 8 11 16 6 |
    FSL 8 12.10 8 1 | FSL 8 12.80 5 2 | FSL 8 13 3 3 | FSL 8 13.93 13 4 | FSL 8 14.86 4 5 | FSL 8 18 11 6 |
    ADC 6 18 12 1 | ADC 6 19.30 23 2 | ADC 6 19.97 24 3 | ASY 5 20 14 4 | ASY 5 20.97 6 5 | ASY 5 28.41 17 6 |
    ASY 5 28.86 18 1 | ASY 5 56.16 15 2 | DSP 3 58 2 3 | DSP 3 95.86 7 4 |
    TNG 1 97.41 20 5 | TNG 1 102.20 22 6
"""


def test_the_dispatching_rule_gives_table_8_row_for_row(example):
    printed = [
        (mission, int(weight), pytest.approx(float(index), abs=0.005), tail, int(crew))
        for mission, weight, index, tail, crew in map(str.split, TABLE_8.split("|"))
    ]
    assert list(map(astuple, dispatch.worksheet(example))) == printed
    assert mssm.solve(example, "dispatch").twct == 11_309


@pytest.mark.parametrize(
    "case", [case for case in EXPECTED if case["dispatch"]], ids=lambda case: case["case"]
)
def test_the_dispatching_rule_on_the_reference_cases(case):
    assert mssm.solve(mssm.load(CASES / case["case"]), "dispatch").twct == float(case["dispatch"])


def test_the_heuristic_on_the_example(example):
    plan, rows = mssm.solve(example, "heuristic"), heuristic.worksheet(example)
    assert (plan.twct, plan.status, plan.cut_short) == (7_923, "feasible", False)
    assert astuple(rows[0]) == ("19", "ASC", 10, 0, 1)
    assert {(row.aircraft, row.mission) for row in rows} == {
        (j.aircraft, j.mission) for j in plan.assignments
    }


def test_the_heuristics_ties_go_to_the_weight_then_the_aircraft_then_the_type():
    scenario = jobs((0, 0), (0, 0), (0, 0), missions=[("Light", 1, 1), ("First", 1, 5), ("Second", 1, 5)])
    picks = [(row.aircraft, row.mission) for row in heuristic.worksheet(scenario)]
    assert picks == [("A", "First"), ("B", "Second"), ("C", "Light")]


@pytest.mark.parametrize("draw", [small, restricted])
def test_the_heuristic_schedules_its_jobs_optimally(draw):
    for seed in range(100):
        scenario = draw(seed)
        its_jobs = replace(
            scenario, locks=[(row.aircraft, row.mission) for row in heuristic.worksheet(scenario)]
        )
        assert mssm.solve(scenario, "heuristic").twct == optimum(its_jobs), seed


def test_enumeration_equals_trying_every_crew_for_every_job():
    """The oracle's own check: this does not assume that the first free crew will do."""
    for seed in range(40):
        scenario = small(seed, most_aircraft=4)
        slots = [k for k, mission in enumerate(scenario.missions) for _ in range(mission.count)]
        best = min(
            _every_crew(scenario, list(order), [0] * scenario.crews)
            for fleet in permutations(range(len(scenario.aircraft)), len(slots))
            for order in permutations(zip(fleet, slots, strict=True))
        )
        assert optimum(scenario) == best / 10, seed


def _every_crew(scenario, order, free):
    if not order:
        return 0
    job, weight = order[0], scenario.missions[order[0][1]].weight
    hours, ready = int(scenario.work_tenths[job]), int(scenario.ready_tenths[job])
    if not hours:
        return weight * ready + _every_crew(scenario, order[1:], free)
    finishes = {free.index(at): max(at, ready) + hours for at in free}
    return min(
        weight * finish + _every_crew(scenario, order[1:], [*free[:crew], finish, *free[crew + 1 :]])
        for crew, finish in finishes.items()
    )


def test_enumeration_handles_six_aircraft_six_types_and_two_crews():
    missions = [(f"M{k}", 1, k + 1) for k in range(6)]
    scenario = jobs((3, 0), (5, 2), (1, 4), (8, 0), (2, 9), (4, 1), missions=missions, crews=2)
    assert enumeration.plan_count(scenario) == 720 * 720
    assert optimum(scenario) == mssm.solve(scenario).twct
    assert mssm.solve(scenario, "enumeration", time_limit=0).status == "feasible"


def test_enumeration_refuses_with_the_count(example):
    with pytest.raises(mssm.InputError, match=r"1\.1e\+39 plans"):
        mssm.solve(example, "enumeration")
    with pytest.raises(mssm.InputError, match="479,001,600 plans"):
        mssm.solve(jobs(*[(1, 0)] * 12), "enumeration")
