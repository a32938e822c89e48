"""Run an OR-Tools solver within a budget."""

from __future__ import annotations

from typing import Any

from ortools.linear_solver import pywraplp

from mssm.solvers.base import Budget
from mssm.solvers.listening import interruptibly

_LONGEST_SECONDS = 1e6  # The limit is a whole number of milliseconds, so it cannot be infinite.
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
    return int(interruptibly(lambda: solver.Solve(parameters), solver.InterruptSolve, budget))
