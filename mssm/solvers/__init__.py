"""One module a method, all behind `solve`."""

from __future__ import annotations

import time
from collections.abc import Callable
from dataclasses import replace
from threading import Event

from mssm.errors import InputError, Problem
from mssm.plan import Assignment, Method, Plan
from mssm.scenario import Scenario
from mssm.solvers.base import Budget, Request, Solution, Solver, Watch, unwatched
from mssm.solvers.checks import check
from mssm.solvers.flight_line import enumeration as line_enumeration
from mssm.solvers.flight_line import methods as line_methods
from mssm.solvers.report import dispatch, enumeration, heuristic, optimal
from mssm.text import listed

DEFAULT_TIME_LIMIT = 10.0

_SOLVERS: dict[Method, Solver] = {
    "optimal": optimal.solve,
    "heuristic": heuristic.solve,
    "dispatch": dispatch.solve,
    "enumeration": enumeration.solve,
}


def solve(
    scenario: Scenario,
    method: Method = "optimal",
    time_limit: float = DEFAULT_TIME_LIMIT,
    *,
    keep: Plan | None = None,
    stop: Event | None = None,
) -> Plan:
    """Plan a scenario. At `time_limit` seconds, or once `stop` is set, return the best plan so far.

    Among equally good plans, the optimal method stays close to `keep`: missions, then starts, then crews.
    """
    return solve_watched(scenario, method, time_limit, keep, stop, unwatched)


def solve_watched(
    scenario: Scenario,
    method: Method,
    time_limit: float,
    keep: Plan | None,
    stop: Event | None,
    watch: Watch[Plan],
) -> Plan:
    """`solve`, for the dashboard, which shows the optimal method's best plan while the search goes on."""
    if method not in _SOLVERS:
        raise InputError(
            Problem("Method", f"'{method}' is unknown.", f"Use one of {listed(list(_SOLVERS))}.")
        )
    if not time_limit >= 0:
        raise InputError(Problem("Time limit", f"{time_limit} is not allowed.", "Use zero or more seconds."))
    began = time.perf_counter()

    def checked(found: Solution | Plan) -> Plan:
        took = time.perf_counter() - began
        plan = (
            replace(found, seconds=took) if isinstance(found, Plan) else _plan(scenario, method, found, took)
        )
        check(scenario, plan)
        return plan

    def begun(best: Callable[[], Solution | Plan]) -> None:
        watch(lambda: replace(checked(best()), cut_short=False))

    request = Request(scenario, Budget(began + time_limit, stop), keep, begun)
    if scenario.rules == "flight-line":
        return checked(line_methods.solve(request, method))
    return checked(_SOLVERS[method](request))


def can_enumerate(scenario: Scenario) -> bool:
    """Whether it is small enough for total enumeration."""
    if scenario.rules == "flight-line":
        return line_enumeration.can_finish(scenario)
    return enumeration.can_finish(scenario)


def _plan(scenario: Scenario, method: Method, solution: Solution, seconds: float) -> Plan:
    jobs = []
    total = 0
    for i, k, start, crew in sorted(solution.bookings):
        mission, hours = scenario.missions[k], int(scenario.work_tenths[i, k])
        total += mission.weight * (start + hours)
        jobs.append(
            Assignment(
                aircraft=scenario.aircraft[i],
                mission=mission.name,
                weight=mission.weight,
                ready=int(scenario.ready_tenths[i, k]) / 10,
                hours=hours / 10,
                crew=crew,
                start=start / 10,
                finish=(start + hours) / 10,
            )
        )
    busy = {job.aircraft for job in jobs}.union(scenario.taken_out)
    return Plan(
        method=method,
        twct=total / 10,
        lower_bound=None if solution.lower_bound is None else solution.lower_bound / 10,
        assignments=tuple(sorted(jobs, key=lambda job: (job.finish, -job.weight))),
        spares=tuple(tail for tail in scenario.aircraft if tail not in busy),
        cut_short=solution.cut_short,
        seconds=seconds,
        notices=tuple(tail.notice for tail in scenario.under_way if tail.notice),
    )
