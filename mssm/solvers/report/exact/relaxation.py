"""Solve the time-indexed linear programme, generating both its columns and its rows, and round it.

The crews' limit gets a row only for a window of time in which a solution broke it. Few windows ever
matter, and their number does not grow with the horizon or with the fineness of the ticks.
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
from mssm.solvers.report.exact.prices import Bound, Prices
from mssm.solvers.report.exact.problem import (
    NEVER,
    BestSoFar,
    Problem,
    Quota,
    by_start,
    by_urgency,
    cheapest_jobs,
    profile,
)

_MOST_NEW_WINDOWS = 16

# Presolve and scaling would throw away the last basis. Slightly imprecise prices still prove a bound.
_WARM = "use_preprocessing: false, use_scaling: false, change_status_to_imprecise: false"
_PRIMAL = f"{_WARM}, optimization_rule: DEVEX, feasibility_rule: DEVEX"
_DUAL = f"{_WARM}, use_dual_simplex: true"
_CAREFUL = "use_preprocessing: true, use_scaling: true, change_status_to_imprecise: false"
_PIVOTS_TO_LOAD = 100
"""Handing the programme to GLOP takes as long as this many pivots."""
_NOTHING = np.zeros(0, dtype=np.int64)


_SHARES_BEGUN = (0.5, 0.25, 0.75)


_STARTS_A_JOB = 8
_COLUMNS_A_GROUP = 4
"""So many may enter in a round. Most jobs never pay, and their columns would only slow the programme."""
_COLUMNS_A_ROW = 8
"""A branch inherits this many."""
_TOLERANCE = 1e-6
_SMALL = 1_000  # entries
_LARGE = 5_000
# These keep one round under a second, and the programme in memory, on the largest inputs.
_MOST_NEW_COLUMNS = 10_000
_MOST_ENTRIES = 1_000_000


class Fractional(NamedTuple):
    """These are the columns in use: this many aircraft do this job from this start."""

    jobs: Ints
    starts: Ints
    amounts: Floats

    def fills(self, missions: int) -> bool:
        """Return whether whole aircraft fly all the missions."""
        whole = self.amounts.round()
        return bool(whole.sum() == missions and np.abs(self.amounts - whole).max() < 1e-6)


class Relaxation:
    """This is the programme for the whole problem, or for one branch of it."""

    def __init__(self, so_far: BestSoFar, master: _Master, bound: Bound | None = None) -> None:
        self._so_far = so_far
        self._master = master
        self.bound = bound
        """The best of all rounds."""
        self.used: Fractional | None = None
        """The last round's solution."""
        self.finished = False
        self._to_gain = math.inf
        """An estimate of what more rounds would add to the bound."""

    @classmethod
    def whole(cls, so_far: BestSoFar, likely_starts: Ints | None) -> Relaxation:
        """Start from the best schedule, with a window wherever it keeps every crew busy."""
        problem, (jobs, starts, _) = so_far.problem, so_far.best
        master = _Master(problem)
        in_full = Fractional(jobs, starts, np.ones(len(jobs)))
        master.add_windows(*_crowded(problem, in_full, problem.crews - 0.5))
        master.add_columns(jobs, starts)
        if likely_starts is not None and len(likely_starts) <= _MOST_NEW_COLUMNS:
            master.add_columns(problem.every_job, likely_starts)
        return cls(so_far, master)

    def branch(self, quota: Quota) -> Relaxation:
        """Return the programme with one more quota, begun from the priced windows and the best columns."""
        so_far, bound = self._so_far, self.bound
        master = _Master(so_far.problem, [*self._master.quotas, quota], fine=so_far.best.cost)
        master.add_columns(so_far.best.jobs, so_far.best.starts)
        if bound is not None:
            edges, priced = bound.prices.edges, bound.prices.rates > 0
            master.add_windows(edges[:-1][priced], edges[1:][priced])
            jobs, starts = self._master.columns
            ranked = np.argsort(bound.excess(jobs, bound.prices.net(jobs, starts)), kind="stable")
            rows = len(edges) + len(so_far.problem.supply)
            best = ranked[: min(_COLUMNS_A_ROW * rows, _MOST_NEW_COLUMNS)]
            master.add_columns(jobs[best], starts[best])
        return Relaxation(so_far, master, bound)

    def improve(self, work: float = math.inf, share: float = 0) -> None:
        """Go on until the best schedule is proven, `work` is done, or it has `settled` to this share."""
        limit, enough = self._master.work + work, self.finished
        while not enough:
            self.finished = not self._round()
            enough = self._master.work >= limit or self.settled(share)
            # In a large programme rounding is cheap, and time may run out before the last round.
            if (enough or self._master.entries > _LARGE) and self.used is not None and not self._beaten:
                _round_off(self._so_far, self.used)

    def settled(self, share: float) -> bool:
        """Return whether more rounds seem to promise less than this share of the gap."""
        gap = self._so_far.best.cost - self.bound.value if self.bound else 0
        return self.finished or self._to_gain < share * gap

    @property
    def _beaten(self) -> bool:
        """Return whether nothing here can be better than the best schedule."""
        return max(self._so_far.bound, self.bound.whole if self.bound else 0) >= self._so_far.best.cost

    def _round(self) -> bool:
        """Solve, add windows, price and add columns. Return whether another round has any point."""
        master, problem, budget = self._master, self._so_far.problem, self._so_far.budget
        if (first := master.solve(budget)) is None:
            return False
        new_windows = master.add_windows(*_crowded(problem, first.used, problem.crews + _TOLERANCE))
        small = master.entries < _SMALL  # Then one cold solve a round is quicker than two warm ones.
        if (optimum := first if small or not new_windows else master.solve(budget)) is None:
            return False
        used = self.used = optimum.used
        if used.fills(problem.missions):
            copies = used.amounts.round().astype(np.int64)
            self._so_far.offer(by_start(problem, used.jobs.repeat(copies), used.starts.repeat(copies)))
        if (priced := optimum.prices.best_starts(_STARTS_A_JOB, budget)) is None:
            return False
        starts, net = priced
        bound = Bound(optimum.prices, net[:, 0])
        if self.bound is None or bound.value > self.bound.value:
            self.bound = bound
        if not small:  # What columns could still take off, and what the last windows added.
            self._to_gain = max(optimum.value - self.bound.value, 0) + optimum.value - first.value
        if self._beaten or master.entries > _MOST_ENTRIES:
            return False

        reduced = (net - optimum.group_duals[problem.group, None]).ravel()
        entering = np.flatnonzero(reduced < -_TOLERANCE)
        most = min(_COLUMNS_A_GROUP * len(problem.supply), _MOST_NEW_COLUMNS)
        if len(entering) > most:
            groups = problem.group[entering // net.shape[1]]
            entering = entering[_best_of_each_group(groups, reduced[entering])[:most]]
        return new_windows + master.add_columns(entering // net.shape[1], starts.ravel()[entering]) > 0


def _crowded(problem: Problem, used: Fractional, limit: float) -> tuple[Ints, Ints]:
    """Find where over `limit` crews are busy. Of too many windows, neighbours join and the worst stay."""
    edges, busy = profile(used.starts, used.starts + problem.hours[used.jobs], used.amounts)
    first = last = np.flatnonzero(busy > limit)
    if len(first) > _MOST_NEW_WINDOWS:
        begins = np.diff(first, prepend=-2) > 1
        first, last = first[begins], first[np.roll(begins, -1)]
        # The deepest cuts first: a row's distance from the solution is its overload over its length's root.
        overload = np.append(0, np.cumsum((busy - limit) * np.diff(edges)))
        depth = (overload[last + 1] - overload[first]) / np.sqrt(edges[last + 1] - edges[first])
        deepest = np.sort(np.argsort(-depth, kind="stable")[:_MOST_NEW_WINDOWS])
        first, last = first[deepest], last[deepest]
    return edges[first], edges[last + 1]


def _best_of_each_group(groups: Ints, reduced: Floats) -> Ints:
    """Order the columns: every group's best, then every group's second best, and so on."""
    order = np.lexsort((reduced, groups))
    rank = np.arange(len(order)) - np.searchsorted(groups[order], groups[order])
    return order[np.argsort(rank, kind="stable")]


def _round_off(so_far: BestSoFar, used: Fractional) -> None:
    """Offer the jobs that are used most, in the order in which a share of each has begun (its α-point).

    A mean start would put a job that runs either before a wave of parts or after it into the wave.
    """
    problem = so_far.problem
    amount = np.bincount(used.jobs, used.amounts, minlength=len(problem.group))
    dislike = (-1000 * amount / problem.supply[problem.group]).astype(np.int64)
    if (jobs := cheapest_jobs(problem, dislike, so_far.budget)) is None:
        return
    order = np.lexsort((used.starts, used.jobs))
    starts, begun = np.append(used.starts[order], NEVER), used.amounts[order].cumsum()
    # Identical aircraft on one job take equal parts of it in turn.
    turn, copies = np.arange(len(jobs)) - jobs.searchsorted(jobs), np.bincount(jobs)[jobs]
    so_far.offer(by_urgency(problem, jobs))
    for share in _SHARES_BEGUN:
        point = amount.cumsum()[jobs] - amount[jobs] * (1 - (turn + share) / copies)
        point_starts = np.where(amount[jobs], starts[begun.searchsorted(point)], NEVER)
        so_far.offer(by_start(problem, jobs, point_starts))


class _Optimum(NamedTuple):
    used: Fractional
    prices: Prices
    group_duals: Floats
    value: float


class _Master:
    """A column starts a job at a tick. In a window, the mean numbers of busy and idle crews add up to all.

    A window's row states only how it differs from the nearest earlier window, its base. A job that covers
    both has no entry there, so a long job has a dozen entries instead of hundreds.

    GLOP keeps its basis only if it gains nothing but columns (for the primal simplex), or nothing but rows
    (for the dual). Given both at once it starts again, so a large programme should be solved in between.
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
        """Add a row for each window that has none, and return how many that makes."""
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
        """Add a column for each job and start that has none, and return how many that makes."""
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
        self._make_idle(
            len(self._windows) + _MOST_NEW_WINDOWS
        )  # Now, so that those windows bring no columns.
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
        columns = list(self._columns.values())[first_column:]
        windows = list(self._windows.values())[first_window:]
        for column, window, entry in zip(*(a.tolist() for a in (*differs, more[differs])), strict=True):
            windows[window].SetCoefficient(columns[column], entry)

    def solve(self, budget: Budget) -> _Optimum | None:
        """Return the optimum, or None if time ran out or GLOP failed even with its own safeguards on."""
        for settings in (_PRIMAL if self._has_new_columns else _DUAL, _CAREFUL):
            self._lp.SetSolverSpecificParametersAsString(settings)
            if run(self._lp, budget) == self._lp.OPTIMAL:
                self._has_new_columns = False
                self.work += (_PIVOTS_TO_LOAD + self._lp.iterations()) * (self.entries + len(self._columns))
                return self._optimum()
        return None

    def _optimum(self) -> _Optimum:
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
        return _Optimum(
            Fractional(self._jobs[used], self._starts[used], amounts[used]),
            Prices(self._problem, edges, np.maximum(rates, 0), duals[groups:roles], tolls),
            duals[:groups],
            answer.objective_value,
        )


def _unseen(firsts: Ints, seconds: Ints, seen: dict[tuple[int, int], Any]) -> Ints:
    pairs = dict.fromkeys(zip(firsts.tolist(), seconds.tolist(), strict=True))
    return np.array([pair for pair in pairs if pair not in seen], dtype=np.int64).reshape(-1, 2)
