"""The picks of the report's two methods, in order, for following them by hand under either rules."""

from __future__ import annotations

from mssm.scenario import Scenario
from mssm.solvers.flight_line import report_methods
from mssm.solvers.flight_line.day import Day
from mssm.solvers.flight_line.repairs import repairs_of
from mssm.solvers.report import dispatch, heuristic


def of_dispatching_rule(scenario: Scenario) -> tuple[dispatch.WorksheetRow, ...]:
    if scenario.rules == "report":
        return dispatch.worksheet(scenario)
    day, index = Day.first(repairs_of(scenario)), dispatch.indices(scenario)
    return tuple(
        dispatch.WorksheetRow(
            day.lines[line].mission, day.weights[line], index[i], scenario.aircraft[i], None
        )
        for line, i in report_methods.by_dispatching_rule(day).items()
    )


def of_heuristic(scenario: Scenario) -> tuple[heuristic.WorksheetRow, ...]:
    if scenario.rules == "report":
        return heuristic.worksheet(scenario)
    day = Day.first(repairs_of(scenario))
    hours, waits = report_methods.hours_and_waits(day)
    return tuple(
        heuristic.WorksheetRow(
            aircraft=scenario.aircraft[i],
            mission=day.lines[line].mission,
            weight=day.weights[line],
            ready=float(waits[i, line]),
            hours=float(hours[i, line]),
        )
        for line, i in report_methods.by_heuristic(day).items()
    )
