"""Each method, from a request to a plan."""

from __future__ import annotations

from mssm.plan import Method, Plan
from mssm.solvers.base import Request
from mssm.solvers.flight_line.day import Day
from mssm.solvers.flight_line.earlier import Earlier
from mssm.solvers.flight_line.plans import Result, plan_of
from mssm.solvers.flight_line.report_methods import by_dispatching_rule, by_heuristic, played_out


def solve(request: Request, method: Method) -> Plan:
    day = Day.of(request.scenario)
    picks = by_heuristic(day) if method == "heuristic" else by_dispatching_rule(day)
    return plan_of(day, method, Result(played_out(day, picks), cut_short=method != "dispatch"), Earlier())
