"""Each method, from a request to a plan."""

from __future__ import annotations

from dataclasses import replace

from mssm.plan import Method, Plan
from mssm.solvers.base import Budget, Request, Watch
from mssm.solvers.flight_line import enumeration
from mssm.solvers.flight_line.bounds import Bounds
from mssm.solvers.flight_line.choices import Choices
from mssm.solvers.flight_line.day import Day
from mssm.solvers.flight_line.earlier import Earlier
from mssm.solvers.flight_line.plans import Result, plan_of
from mssm.solvers.flight_line.report_methods import by_dispatching_rule, by_heuristic, played_out
from mssm.solvers.flight_line.schedule import cost, hasten
from mssm.solvers.flight_line.search import minimise
from mssm.solvers.flight_line.standing import Standing
from mssm.solvers.flight_line.steadiness import resumed, steadiest

_SECONDS_A_JOB = 2e-4
"""Kept back from the search, for the backlog, the crews and the check."""


def solve(request: Request, method: Method) -> Plan:
    if method == "enumeration":
        return enumeration.solve(request)
    day = Day.of(request.scenario)
    earlier = Earlier.of(day, request.keep if method == "optimal" else None)
    budget = replace(request.budget, deadline=request.budget.deadline - _SECONDS_A_JOB * len(day.jobs))
    if method == "dispatch":
        result = Result(played_out(day, by_dispatching_rule(day)))
    elif method == "heuristic":
        result = _heuristic(day, budget)
    else:
        result = _optimal(day, budget, earlier, request.watch)
    return plan_of(day, method, result, earlier)


def _optimal(day: Day, budget: Budget, earlier: Earlier, watch: Watch[Plan]) -> Result:
    # Starting from the dispatching rule's plan, the search can never return a worse one.
    standing = Standing(day, budget, played_out(day, by_dispatching_rule(day)))
    if earlier.tails:
        standing.offer(hasten(day, resumed(day, earlier)))
    watch(lambda: _so_far(standing, earlier))
    return _search(standing, Choices.every(day), earlier)


def _so_far(standing: Standing, earlier: Earlier) -> Plan:
    bound, best = standing.bound, standing.best  # In this order, since a bound holds for later plans too.
    day = Day.of(standing.day.scenario)  # The search's own unrolls its rosters as it goes, on its thread.
    return plan_of(day, "optimal", Result(best, bound), earlier)


def _heuristic(day: Day, budget: Budget) -> Result:
    standing = Standing(day, budget, played_out(day, by_heuristic(day)))
    result = _search(standing, Choices.every(day).paired_as(standing.best.tails), Earlier())
    return result._replace(bound=None)  # It holds for this pairing only.


def _search(standing: Standing, choices: Choices, earlier: Earlier) -> Result:
    bounds = Bounds(choices, standing.budget)
    minimise(standing, bounds)
    best = steadiest(standing, bounds, earlier)
    return Result(best, standing.bound, cut_short=standing.bound != cost(standing.day, best))
