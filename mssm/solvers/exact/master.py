"""The restricted linear programme, which grows by columns and by rows on a warm GLOP."""

from __future__ import annotations

import math
from typing import Any, NamedTuple

import numpy as np
from ortools.linear_solver import pywraplp

from mssm.scenario import Floats, Ints
from mssm.solvers.base import Budget
from mssm.solvers.exact.backend import run
from mssm.solvers.exact.prices import Prices
from mssm.solvers.exact.problem import Problem, profile

# Presolve and scaling would throw away the last basis. Slightly imprecise prices still prove a bound.
_GLOP_SETTINGS = "use_preprocessing: false, use_scaling: false, change_status_to_imprecise: false"
_CAREFUL_SETTINGS = "use_preprocessing: true, use_scaling: true, change_status_to_imprecise: false"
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


class Master:
    """A column starts a job at a tick. A window's row limits the mean number of crews busy in it."""

    def __init__(self, problem: Problem, fine: float | None = None) -> None:
        """With a `fine`, missions may go unflown and windows be overfull, so a solution always exists."""
        self._fine = fine
        self._problem = problem
        self._lp = pywraplp.Solver.CreateSolver("GLOP")
        self._groups = [self._lp.Constraint(-math.inf, supply) for supply in problem.supply.tolist()]
        self._roles = [self._lp.Constraint(demand, demand) for demand in problem.demand.tolist()]
        self._windows: dict[tuple[int, int], Any] = {}
        self._columns: dict[tuple[int, int], Any] = {}
        self._opens = self._closes = self._jobs = self._starts = _NOTHING
        self.entries = 0
        """In the windows' rows: the programme's size, and roughly the work of one solve."""
        for role in self._roles:
            self._allow_breach(role, 1)

    def _allow_breach(self, row: Any, direction: int) -> None:
        if self._fine is not None:
            breach = self._lp.NumVar(0, math.inf, "")
            row.SetCoefficient(breach, direction)
            self._lp.Objective().SetCoefficient(breach, self._fine)

    def add_windows(self, opens: Ints, closes: Ints) -> int:
        """Returns how many were new."""
        new = _unseen(opens, closes, self._windows)
        for window in map(tuple, new.tolist()):
            self._windows[window] = self._lp.Constraint(-math.inf, self._problem.crews)
            self._allow_breach(self._windows[window], -1)
        self._opens, self._closes = np.append(self._opens, new[:, 0]), np.append(self._closes, new[:, 1])
        self._link(first_column=0, first_window=len(self._windows) - len(new))
        return len(new)

    def add_columns(self, jobs: Ints, starts: Ints) -> int:
        """Returns how many were new."""
        problem, objective = self._problem, self._lp.Objective()
        jobs, starts = _unseen(jobs, starts, self._columns).T
        facts = np.array([jobs, starts, problem.cost(jobs, starts), problem.group[jobs], problem.role[jobs]])
        for job, start, cost, group, role in facts.T.tolist():
            column = self._columns[job, start] = self._lp.NumVar(0, math.inf, "")
            objective.SetCoefficient(column, cost)
            self._groups[group].SetCoefficient(column, 1)
            self._roles[role].SetCoefficient(column, 1)
        self._jobs, self._starts = np.append(self._jobs, jobs), np.append(self._starts, starts)
        self._link(first_column=len(self._columns) - len(jobs), first_window=0)
        return len(jobs)

    def _link(self, first_column: int, first_window: int) -> None:
        """Enter the share of each new window that each new column covers."""
        starts = self._starts[first_column:, None]
        ends = starts + self._problem.hours[self._jobs[first_column:], None]
        opens, closes = self._opens[first_window:], self._closes[first_window:]
        shares = (np.minimum(ends, closes) - np.maximum(starts, opens)) / (closes - opens)
        covered = np.nonzero(shares > 0)
        self.entries += len(covered[0])
        columns, windows = (
            list(self._columns.values())[first_column:],
            list(self._windows.values())[first_window:],
        )
        for column, window, share in zip(*(a.tolist() for a in (*covered, shares[covered])), strict=True):
            windows[window].SetCoefficient(columns[column], share)

    def solve(self, budget: Budget) -> Optimum | None:
        """None if time ran out, or if GLOP failed even with its own safeguards on."""
        for settings in (_GLOP_SETTINGS, _CAREFUL_SETTINGS):
            self._lp.SetSolverSpecificParametersAsString(settings)
            if run(self._lp, budget) == self._lp.OPTIMAL:
                return self._optimum()
        return None

    def _optimum(self) -> Optimum:
        amounts = np.array([column.solution_value() for column in self._columns.values()])
        group_duals, rewards, window_duals = (
            np.array([row.dual_value() for row in rows])
            for rows in (self._groups, self._roles, self._windows.values())
        )
        used, priced = amounts > 1e-7, window_duals < -1e-9
        opens, closes = self._opens[priced], self._closes[priced]
        edges, rates = profile(opens, closes, -window_duals[priced] / (closes - opens))
        return Optimum(
            Fractional(self._jobs[used], self._starts[used], amounts[used]),
            Prices(self._problem, edges, np.maximum(rates, 0), rewards),
            group_duals,
        )


def _unseen(firsts: Ints, seconds: Ints, seen: dict[tuple[int, int], Any]) -> Ints:
    pairs = dict.fromkeys(zip(firsts.tolist(), seconds.tolist(), strict=True))
    return np.array([pair for pair in pairs if pair not in seen], dtype=np.int64).reshape(-1, 2)
