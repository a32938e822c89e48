"""Run an OR-Tools solver within a budget."""

from __future__ import annotations

from threading import Event, Thread
from typing import Any

from ortools.linear_solver import pywraplp

from mssm.solvers.base import Budget

_LONGEST_SECONDS = 1e6  # The limit is a whole number of milliseconds, so it cannot be infinite.


def run(solver: Any, budget: Budget) -> int:
    """Solve with no optimality gap allowed, and return the status."""
    if budget.spent:
        return int(solver.NOT_SOLVED)
    solver.SetTimeLimit(int(1000 * min(budget.seconds_left, _LONGEST_SECONDS)) + 1)
    parameters = pywraplp.MPSolverParameters()
    parameters.SetDoubleParam(parameters.RELATIVE_MIP_GAP, 0)
    if budget.stop is None:
        return int(solver.Solve(parameters))

    finished = Event()

    def interrupt_when_stopped() -> None:
        while not finished.wait(0.05):
            if budget.spent:
                solver.InterruptSolve()

    watcher = Thread(target=interrupt_when_stopped, daemon=True)
    watcher.start()
    try:
        return int(solver.Solve(parameters))
    finally:
        finished.set()
        watcher.join()
