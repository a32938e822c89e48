"""Solve the time-indexed linear programme, generating both its columns and its rows.

The crews' limit gets a row only for a window of time in which a solution broke it. Few windows ever
matter, and their number does not grow with the horizon or with the fineness of the ticks.
"""

from __future__ import annotations

import math

import numpy as np

from mssm.scenario import Floats, Ints
from mssm.solvers.report.exact.master import MOST_NEW_WINDOWS, Fractional, Master
from mssm.solvers.report.exact.prices import Bound
from mssm.solvers.report.exact.problem import Problem, Quota, by_start, profile
from mssm.solvers.report.exact.rounding import round_off
from mssm.solvers.report.exact.standing import Standing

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


class Relaxation:
    """The programme for the whole problem, or for one branch of it."""

    def __init__(self, standing: Standing, master: Master, bound: Bound | None = None) -> None:
        self._standing = standing
        self._master = master
        self.quotas = master.quotas
        self.bound = bound
        """The best of all rounds."""
        self.used: Fractional | None = None
        """The last round's solution."""
        self.finished = False
        self._to_gain = math.inf
        """An estimate of what more rounds would add to the bound."""

    @classmethod
    def whole(cls, standing: Standing, likely_starts: Ints | None) -> Relaxation:
        """Start from the best schedule, with a window wherever it keeps every crew busy."""
        problem, (jobs, starts, _) = standing.problem, standing.best
        master = Master(problem)
        master.add_windows(
            *_crowded(problem, Fractional(jobs, starts, np.ones(len(jobs))), problem.crews - 0.5)
        )
        master.add_columns(jobs, starts)
        if likely_starts is not None and len(likely_starts) <= _MOST_NEW_COLUMNS:
            master.add_columns(problem.every_job, likely_starts)
        return cls(standing, master)

    def branch(self, quota: Quota) -> Relaxation:
        """With one more quota. It starts from the windows that have a price, and the best columns."""
        standing, bound = self._standing, self.bound
        master = Master(standing.problem, [*self.quotas, quota], fine=standing.best.cost)
        master.add_columns(standing.best.jobs, standing.best.starts)
        if bound is not None:
            edges, priced = bound.prices.edges, bound.prices.rates > 0
            master.add_windows(edges[:-1][priced], edges[1:][priced])
            jobs, starts = self._master.columns
            ranked = np.argsort(bound.excess(jobs, bound.prices.net(jobs, starts)), kind="stable")
            best = ranked[
                : min(_COLUMNS_A_ROW * (len(edges) + len(standing.problem.supply)), _MOST_NEW_COLUMNS)
            ]
            master.add_columns(jobs[best], starts[best])
        return Relaxation(standing, master, bound)

    def improve(self, work: float = math.inf, share: float = 0) -> None:
        """Go on until the best schedule is proven, `work` is done, or it has `settled` to this share."""
        limit, enough = self._master.work + work, self.finished
        while not enough:
            self.finished = not self._round()
            enough = self._master.work >= limit or self.settled(share)
            # In a large programme rounding is cheap, and time may run out before the last round.
            if enough or self._master.entries > _LARGE:
                self._round_off()

    def settled(self, share: float) -> bool:
        """Whether more rounds seem to promise less than this share of the gap."""
        gap = self._standing.best.cost - self.bound.value if self.bound else 0
        return self.finished or self._to_gain < share * gap

    @property
    def _beaten(self) -> bool:
        """Nothing here is better than the best schedule."""
        return max(self._standing.bound, self.bound.whole if self.bound else 0) >= self._standing.best.cost

    def _round(self) -> bool:
        """Solve, add windows, price and add columns. False if there is no point in another round."""
        master, problem, budget = self._master, self._standing.problem, self._standing.budget
        if (first := master.solve(budget)) is None:
            return False
        new_windows = master.add_windows(*_crowded(problem, first.used, problem.crews + _TOLERANCE))
        small = master.entries < _SMALL  # Then one cold solve a round is quicker than two warm ones.
        if (optimum := first if small or not new_windows else master.solve(budget)) is None:
            return False
        used = self.used = optimum.used
        if used.fills(problem.missions):
            copies = used.amounts.round().astype(np.int64)
            self._standing.offer(by_start(problem, used.jobs.repeat(copies), used.starts.repeat(copies)))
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

    def _round_off(self) -> None:
        if self.used is not None and not self._beaten:
            round_off(self._standing, self.used)


def _crowded(problem: Problem, used: Fractional, limit: float) -> tuple[Ints, Ints]:
    """Windows in which more than `limit` crews are busy. Of too many, neighbours join and the worst stay."""
    edges, busy = profile(used.starts, used.starts + problem.hours[used.jobs], used.amounts)
    first = last = np.flatnonzero(busy > limit)
    if len(first) > MOST_NEW_WINDOWS:
        begins = np.diff(first, prepend=-2) > 1
        first, last = first[begins], first[np.roll(begins, -1)]
        # The deepest cuts first: a row's distance from the solution is its overload over its length's root.
        overload = np.append(0, np.cumsum((busy - limit) * np.diff(edges)))
        depth = (overload[last + 1] - overload[first]) / np.sqrt(edges[last + 1] - edges[first])
        deepest = np.sort(np.argsort(-depth, kind="stable")[:MOST_NEW_WINDOWS])
        first, last = first[deepest], last[deepest]
    return edges[first], edges[last + 1]


def _best_of_each_group(groups: Ints, reduced: Floats) -> Ints:
    """An order of columns: every group's best, then every group's second best, and so on."""
    order = np.lexsort((reduced, groups))
    rank = np.arange(len(order)) - np.searchsorted(groups[order], groups[order])
    return order[np.argsort(rank, kind="stable")]
