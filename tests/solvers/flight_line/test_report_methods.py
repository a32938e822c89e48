"""The dispatching rule and the heuristic, carried over."""

from dataclasses import replace

import pytest

from mssm import solve
from mssm.files.samples import load_sample
from mssm.solvers import worksheets
from mssm.what_if.comparison import compare
from tests.scenarios import restricted, small
from tests.solvers.flight_line.days import day, job, sortie, times


@pytest.mark.parametrize("worksheet", [worksheets.of_dispatching_rule, worksheets.of_heuristic])
def test_without_a_flying_schedule_they_pair_as_in_the_report(worksheet):
    for scenario in (load_sample("report-example"), *map(small, range(40)), *map(restricted, range(40))):
        picks = [
            [(row.aircraft, row.mission) for row in worksheet(replace(scenario, rules=rules))]
            for rules in ("report", "flight-line")
        ]
        assert picks[0] == picks[1] or (scenario.locks and sorted(picks[0]) == sorted(picks[1]))


SHORT = day(
    [job("A", 1), job("B", 2)], [sortie("1", 1, 9), sortie("2", 5, 9), sortie("3", 4, 2)], change_turns=False
)


def test_the_rule_works_in_its_order_and_the_heuristic_in_the_best():
    assert times(solve(SHORT, "dispatch").work) == [("A", 0, 1), ("B", 1, 3)]
    heuristic = solve(SHORT, "heuristic", 600)
    assert times(heuristic.work) == [("B", 0, 2), ("A", 2, 3)]
    assert (heuristic.lower_bound, heuristic.missed_proven, heuristic.cut_short) == (None, False, False)


def test_with_more_lines_than_aircraft_the_worksheets_list_those_covered():
    for worksheet in (worksheets.of_dispatching_rule, worksheets.of_heuristic):
        assert [(row.aircraft, row.weight) for row in worksheet(SHORT)] == [("A", 5), ("B", 4)]


def test_a_method_that_misses_more_has_no_gap_however_low_its_twct():
    comparison = compare(SHORT, time_limit=600)
    gaps = {plan.method: (plan.aims, comparison.gap(plan)) for plan in comparison.plans}
    assert gaps["optimal"] == ((1, 0, 19), 0)
    assert gaps["heuristic"] == ((1, 0, 23), pytest.approx(4 / 19))
    assert gaps["dispatch"] == ((5, 0, 17), None)
