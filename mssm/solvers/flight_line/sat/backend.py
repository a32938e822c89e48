"""Run CP-SAT within a budget, and the same way every time."""

from __future__ import annotations

import math
from typing import Any, NamedTuple

from ortools.sat.python import cp_model

from mssm.solvers.base import Budget
from mssm.solvers.listening import interruptibly


class Answer(NamedTuple):
    solver: Any
    """To ask for values. None if no solution was found."""
    bound: float
    """On the objective. Infinite if there is no solution."""
    is_complete: bool


def minimise(
    model: Any, objective: Any, budget: Budget, effort: float, *, forms_lines: bool = False
) -> Answer:
    """`effort` is in CP-SAT's own count of work, which a busy machine does not change."""
    if budget.spent:
        return Answer(None, 0, is_complete=False)
    model.minimize(objective)
    solver = cp_model.CpSolver()
    solver.parameters.num_workers = 1
    solver.parameters.catch_sigint_signal = False
    solver.parameters.linearization_level = 2
    if forms_lines:  # Such a model is large, and mostly settled by its whole linear programme.
        solver.parameters.add_lp_constraints_lazily = False
        solver.parameters.cp_model_probing_level = solver.parameters.symmetry_level = 0
        solver.parameters.max_presolve_iterations = 1
    solver.parameters.max_deterministic_time = effort
    solver.parameters.max_time_in_seconds = budget.seconds_left

    status = interruptibly(lambda: solver.solve(model), solver.stop_search, budget)
    if status == cp_model.MODEL_INVALID:
        raise AssertionError(model.validate())
    if status == cp_model.INFEASIBLE:
        return Answer(None, math.inf, is_complete=True)
    found = None if status == cp_model.UNKNOWN else solver
    return Answer(found, solver.best_objective_bound, is_complete=status == cp_model.OPTIMAL)
