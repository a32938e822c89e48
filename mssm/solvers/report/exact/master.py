"""The restricted linear programme, which grows by columns and by rows on a warm GLOP.

GLOP keeps its basis only if it gains nothing but columns (for the primal simplex), or nothing but rows (for
the dual). Given both at once it starts again, so a large programme should be solved in between.
"""

from __future__ import annotations

import math
from collections.abc import Sequence
from itertools import accumulate
from typing import Any, NamedTuple

import numpy as np
from ortools.linear_solver import pywraplp
from ortools.linear_solver.linear_solver_pb2 import MPSolutionResponse

from mssm.scenario import Floats, Ints
from mssm.solvers.base import Budget
from mssm.solvers.report.exact.backend import run
from mssm.solvers.report.exact.prices import Prices
from mssm.solvers.report.exact.problem import Problem, Quota, profile

MOST_NEW_WINDOWS = 16

# Presolve and scaling would throw away the last basis. Slightly imprecise prices still prove a bound.
_WARM = "use_preprocessing: false, use_scaling: false, change_status_to_imprecise: false"
_PRIMAL = f"{_WARM}, optimization_rule: DEVEX, feasibility_rule: DEVEX"
_DUAL = f"{_WARM}, use_dual_simplex: true"
_CAREFUL = "use_preprocessing: true, use_scaling: true, change_status_to_imprecise: false"
_PIVOTS_TO_LOAD = 100
"""Handing the programme to GLOP takes as long as this many pivots."""
_NOTHING = np.zeros(0, dtype=np.int64)


class Fractional(NamedTuple):
    """The columns in use: this many aircraft do this job from this start."""

    jobs: Ints
    starts: Ints
    amounts: Floats

    def fills(self, missions: int) -> bool:
        """Whether whole aircraft fly all the missions."""
        whole = self.amounts.round()
        return bool(whole.sum() == missions and np.abs(self.amounts - whole).max() < 1e-6)


class Optimum(NamedTuple):
    used: Fractional
    prices: Prices
    group_duals: Floats
    value: float


class Master:
    """A column starts a job at a tick. In a window, the mean numbers of busy and idle crews add up to all.

    A window's row states only how it differs from the nearest earlier window, its base. A job that covers
    both has no entry there, so a long job has a dozen entries instead of hundreds.
    """

    def __init__(self, problem: Problem, quotas: Sequence[Quota] = (), fine: float = 0) -> None:
        """A quota may be broken at a `fine`, so with the columns of one schedule a solution always exists."""
        self.quotas = quotas
        self._problem = problem
        self._lp = pywraplp.Solver.CreateSolver("GLOP")
        self._groups = [self._lp.Constraint(-math.inf, supply) for supply in problem.supply.tolist()]
        self._roles = [self._lp.Constraint(demand, demand) for demand in problem.demand.tolist()]
        self._windows: dict[tuple[int, int], Any] = {}
        self._columns: dict[tuple[int, int], Any] = {}
        self._idle: list[Any] = []
        self._opens = self._closes = self._bases = self._jobs = self._starts = self._column_numbers = _NOTHING
        self._has_new_columns = True
        self.entries = 0
        """In the windows' rows."""
        self.work = 0
        """Pivots times entries, over all solves."""
        self._quotas = [self._lp.Constraint(-math.inf, quota.limit) for quota in quotas]
        for row in self._quotas:
            breach = self._lp.NumVar(0, math.inf, "")
            row.SetCoefficient(breach, -1)
            self._lp.Objective().SetCoefficient(breach, fine)

    @property
    def columns(self) -> tuple[Ints, Ints]:
        return self._jobs, self._starts

    def add_windows(self, opens: Ints, closes: Ints) -> int:
        """Returns how many were new."""
        known, new = len(self._windows), _unseen(opens, closes, self._windows)
        if not len(new):
            return 0
        self._make_idle(known + len(new))
        self._opens, self._closes = np.append(self._opens, new[:, 0]), np.append(self._closes, new[:, 1])
        apart = np.abs(self._opens - new[:, :1]) + np.abs(self._closes - new[:, 1:])
        earlier = np.tri(len(new), known + len(new), known - 1, dtype=np.bool_)
        self._bases = np.append(self._bases, np.where(earlier, apart, np.inf).argmin(axis=1))
        for at, window in enumerate(new.tolist(), known):
            crews = 0 if at else self._problem.crews  # The first window has no base.
            row = self._windows[tuple(window)] = self._lp.Constraint(crews, crews)
            if at:
                row.SetCoefficient(self._idle[self._bases[at]], -1)
            row.SetCoefficient(self._idle[at], 1)
        self._link(first_column=0, first_window=known)
        return len(new)

    def add_columns(self, jobs: Ints, starts: Ints) -> int:
        """Returns how many were new."""
        problem, objective = self._problem, self._lp.Objective()
        jobs, starts = _unseen(jobs, starts, self._columns).T
        self._column_numbers = np.append(self._column_numbers, self._lp.NumVariables() + np.arange(len(jobs)))
        facts = np.array([jobs, starts, problem.cost(jobs, starts), problem.group[jobs], problem.role[jobs]])
        for job, start, cost, group, role in facts.T.tolist():
            column = self._columns[job, start] = self._lp.NumVar(0, math.inf, "")
            objective.SetCoefficient(column, cost)
            self._groups[group].SetCoefficient(column, 1)
            self._roles[role].SetCoefficient(column, 1)
        for quota, row in zip(self.quotas, self._quotas, strict=True):
            counted = quota.use(jobs, starts) != 0
            for key in zip(jobs[counted].tolist(), starts[counted].tolist(), strict=True):
                row.SetCoefficient(self._columns[key], quota.sign)
        self._jobs, self._starts = np.append(self._jobs, jobs), np.append(self._starts, starts)
        self._link(first_column=len(self._columns) - len(jobs), first_window=0)
        self._make_idle(len(self._windows) + MOST_NEW_WINDOWS)  # Now, so that those windows bring no columns.
        self._has_new_columns = True
        return len(jobs)

    def _make_idle(self, count: int) -> None:
        self._idle += [self._lp.NumVar(0, math.inf, "") for _ in range(count - len(self._idle))]

    def _link(self, first_column: int, first_window: int) -> None:
        """Enter how much more of each new window than of its base each new column covers."""
        if first_column == len(self._columns) or first_window == len(self._windows):
            return
        starts = self._starts[first_column:, None]
        ends = starts + self._problem.hours[self._jobs[first_column:], None]

        def share(windows: Ints) -> Floats:
            opens, closes = self._opens[windows], self._closes[windows]
            overlap = np.minimum(ends, closes) - np.maximum(starts, opens)
            return np.asarray(np.maximum(overlap, 0) / (closes - opens))

        new = np.arange(first_window, len(self._windows))
        more = share(new) - share(self._bases[new]) * (new > 0)
        differs = np.nonzero(more)
        self.entries += len(differs[0])
        columns, windows = (
            list(self._columns.values())[first_column:],
            list(self._windows.values())[first_window:],
        )
        for column, window, entry in zip(*(a.tolist() for a in (*differs, more[differs])), strict=True):
            windows[window].SetCoefficient(columns[column], entry)

    def solve(self, budget: Budget) -> Optimum | None:
        """None if time ran out, or if GLOP failed even with its own safeguards on."""
        for settings in (_PRIMAL if self._has_new_columns else _DUAL, _CAREFUL):
            self._lp.SetSolverSpecificParametersAsString(settings)
            if run(self._lp, budget) == self._lp.OPTIMAL:
                self._has_new_columns = False
                self.work += (_PIVOTS_TO_LOAD + self._lp.iterations()) * (self.entries + len(self._columns))
                return self._optimum()
        return None

    def _optimum(self) -> Optimum:
        answer = MPSolutionResponse()  # All at once: asking for each value takes longer than the solve.
        self._lp.FillSolutionResponseProto(answer)
        amounts = np.array(answer.variable_value[:])[self._column_numbers]
        groups, roles, quotas = accumulate(map(len, (self._groups, self._roles, self._quotas)))
        duals = np.array(answer.dual_value[:quotas])
        window_prices = np.array([idle.reduced_cost() for idle in self._idle[: len(self._windows)]])
        used, priced = amounts > 1e-7, window_prices > 1e-7
        opens, closes = self._opens[priced], self._closes[priced]
        edges, rates = profile(opens, closes, window_prices[priced] / (closes - opens))
        tolls = list(zip(self.quotas, np.maximum(-duals[roles:], 0).tolist(), strict=True))
        return Optimum(
            Fractional(self._jobs[used], self._starts[used], amounts[used]),
            Prices(self._problem, edges, np.maximum(rates, 0), duals[groups:roles], tolls),
            duals[:groups],
            answer.objective_value,
        )


def _unseen(firsts: Ints, seconds: Ints, seen: dict[tuple[int, int], Any]) -> Ints:
    pairs = dict.fromkeys(zip(firsts.tolist(), seconds.tolist(), strict=True))
    return np.array([pair for pair in pairs if pair not in seen], dtype=np.int64).reshape(-1, 2)
