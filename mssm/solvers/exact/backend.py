"""Run an OR-Tools solver within a budget."""

from __future__ import annotations

from concurrent.futures import Future, wait
from threading import Thread
from typing import Any

from ortools.linear_solver import pywraplp

from mssm.solvers.base import Budget

_LONGEST_SECONDS = 1e6  # The limit is a whole number of milliseconds, so it cannot be infinite.
_LISTEN_EVERY = 0.05
_OVER_AT_ONCE = 250_000
"""Rows times columns of a linear programme that is not worth a thread."""


def run(solver: Any, budget: Budget) -> int:
    """Solve with no optimality gap allowed, and return the status."""
    if budget.spent:
        return int(solver.NOT_SOLVED)
    solver.SetTimeLimit(int(1000 * min(budget.seconds_left, _LONGEST_SECONDS)) + 1)
    parameters = pywraplp.MPSolverParameters()
    parameters.SetDoubleParam(parameters.RELATIVE_MIP_GAP, 0)
    if not solver.IsMip() and solver.NumVariables() * solver.NumConstraints() <= _OVER_AT_ONCE:
        return int(solver.Solve(parameters))
    return _listening(solver, parameters, budget)


def _listening(solver: Any, parameters: Any, budget: Budget) -> int:
    """Solve on another thread, since Python hears neither Ctrl-C nor a stop while a solver has this one."""
    status: Future[int] = Future()

    def solve() -> None:
        try:
            status.set_result(solver.Solve(parameters))
        except Exception as error:
            status.set_exception(error)

    Thread(target=solve, daemon=True).start()  # Not an executor's thread: the exit would wait for it.
    try:
        while not (wait([status], _LISTEN_EVERY).done or budget.spent):
            pass
    finally:
        while not status.done():  # Again and again, since a solver that has not yet begun forgets it.
            solver.InterruptSolve()
            wait([status], _LISTEN_EVERY)
    return int(status.result())
