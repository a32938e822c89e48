"""The days whose answers come from other models."""

import csv
from dataclasses import replace
from math import inf
from pathlib import Path

import pytest

from mssm import load, solve
from mssm.files.samples import load_sample
from mssm.solvers.base import Budget
from mssm.solvers.checks import check
from mssm.solvers.flight_line.day import Day
from mssm.solvers.flight_line.earlier import Earlier
from mssm.solvers.flight_line.plans import plan_of
from mssm.solvers.flight_line.repairs import repairs_of
from mssm.solvers.flight_line.report_methods import by_dispatching_rule, played_out
from mssm.solvers.flight_line.schedule import Progress
from mssm.solvers.flight_line.search import DaySearch
from mssm.solvers.flight_line.week import WeekSearch
from tests.solvers.flight_line.days import StopAfter

DATA = Path(__file__).parents[2] / "data" / "flight-line"
TURNS = DATA.parent / "turns"


def answers(table, folder=DATA):
    with (folder / table).open(newline="") as file:
        return [pytest.param(row, id=row["case"]) for row in csv.DictReader(file)]


def aims(row):
    return int(row["missed_weight"]), int(row["swaps"]), float(row["twct"])


@pytest.mark.parametrize("row", answers("cases/expected.csv"))
def test_the_optimum_is_found_and_proven(row):
    scenario = replace(load(DATA / "cases" / row["case"]), change_turns=False)
    plan = solve(scenario, time_limit=600)
    assert (plan.aims, plan.status, plan.cut_short) == (aims(row), "optimal", False)
    assert all(plan.aims <= solve(scenario, method, 600).aims for method in ("heuristic", "dispatch"))
    assert solve(scenario, time_limit=600) == plan
    assert solve(scenario, time_limit=600, keep=plan) == plan


@pytest.mark.parametrize("row", answers("bench/baseline.csv"))
def test_larger_days_are_proven_and_no_worse_than_the_plain_model(row):
    plan = solve(replace(load(DATA / "bench" / row["case"]), change_turns=False), time_limit=600)
    proven = int(row["aims_proven"])
    assert plan.status == "optimal"
    assert plan.aims[:proven] == aims(row)[:proven]
    assert plan.aims <= aims(row)


@pytest.mark.parametrize("row", answers("days/expected.csv", TURNS))
def test_the_best_lines_are_formed_and_proven(row):
    plan = solve(load(TURNS / "days" / row["case"]), time_limit=600)
    assert (plan.aims, plan.changed_turns, plan.status) == (aims(row), int(row["changed_turns"]), "optimal")


@pytest.mark.parametrize("row", answers("weeks/expected.csv", TURNS))
def test_each_days_least_missed_weight_is_found_and_proven(row):
    """The rest of the search is left out. It takes seconds, and tiny weeks try it against enumeration."""
    repairs, budget = repairs_of(load(TURNS / "weeks" / row["case"])), Budget(inf)
    day = Day.first(repairs)
    first = DaySearch(Progress(day, budget, played_out(day, by_dispatching_rule(day))), Earlier())
    first.lower_loss()
    week = WeekSearch(repairs, first, Earlier(), budget)
    week.lower_misses(inf, budget)
    plan = plan_of(repairs, "optimal", week.result(), Earlier())
    check(repairs.scenario, plan)
    assert (" ".join(str(day.missed_weight) for day in plan.days), plan.missed_proven) == (
        row["missed_weight_by_day"],
        True,
    )


def test_the_example_gains_from_working_side_by_side():
    example = replace(load_sample("report-example"), rules="flight-line")
    plan = solve(example, time_limit=600, stop=StopAfter(300))
    assert plan.lower_bound <= 6_482 <= plan.twct < 7_134
