"""Solve the time-indexed linear programme, generating both its columns and its rows.

The crews' limit gets a row only for a window of time in which a solution broke it. Few windows ever
matter, and their number does not grow with the horizon or with the fineness of the ticks.
"""

from __future__ import annotations

import math

import numpy as np

from mssm.scenario import Floats, Ints
from mssm.solvers.exact.assignment import cheapest_jobs
from mssm.solvers.exact.master import Fractional, Master
from mssm.solvers.exact.prices import Bound
from mssm.solvers.exact.problem import Problem, by_start, by_urgency, profile
from mssm.solvers.exact.standing import Standing

_STARTS_A_JOB = 3
_TOLERANCE = 1e-6
_LARGE = 10_000  # entries
# These keep one round under a second, and the programme in memory, on the largest inputs.
_MOST_NEW_WINDOWS = 32
_MOST_NEW_COLUMNS = 10_000
_MOST_ENTRIES = 1_000_000


class Relaxation:
    """The programme for the whole problem, or for one branch of it."""

    def __init__(self, standing: Standing, problem: Problem, master: Master) -> None:
        self._standing = standing
        self._master = master
        self.problem = problem
        self.bound: Bound | None = None
        """The best of all rounds."""
        self.used: Fractional | None = None
        """The last round's solution."""
        self._finished = False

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
        return cls(standing, problem, master)

    @classmethod
    def branch(cls, standing: Standing, problem: Problem, parent: Bound, used: Fractional) -> Relaxation:
        """Start from the parent's prices, and from its solution and near misses moved into the branch."""
        master = Master(problem, fine=standing.best.cost)
        edges, priced = parent.prices.edges, parent.prices.rates > 0
        master.add_windows(edges[:-1][priced], edges[1:][priced])
        near = parent.jobs_within(parent.whole + 1)
        starts = parent.prices.promising_starts(near)
        row, place = np.nonzero(parent.excess(near[:, None], parent.prices.net(near[:, None], starts)) <= 1)
        jobs = np.concatenate([used.jobs, near[row][:_MOST_NEW_COLUMNS]])
        starts = np.concatenate([used.starts, starts[row, place][:_MOST_NEW_COLUMNS]])
        starts = np.maximum(np.minimum(starts, problem.latest[jobs]), problem.ready[jobs])
        allowed = starts <= problem.latest[jobs]
        master.add_columns(jobs[allowed], starts[allowed])
        return cls(standing, problem, master)

    def improve(self, work: float = math.inf) -> None:
        """Go on until the programme is solved, the best schedule is proven, or `work` entries are done."""
        while work > 0 and not self._finished:
            work -= self._master.entries
            self._finished = not self._round()
            # In a large programme rounding is cheap, and time may run out before the last round.
            if self._finished or work <= 0 or self._master.entries > _LARGE:
                self._round_off()

    @property
    def _beaten(self) -> bool:
        """Nothing here is better than the best schedule."""
        return max(self._standing.bound, self.bound.whole if self.bound else 0) >= self._standing.best.cost

    def _round(self) -> bool:
        """Solve, price and grow. False if there is no point in another round."""
        problem, budget = self.problem, self._standing.budget
        if (optimum := self._master.solve(budget)) is None:
            return False
        used = self.used = optimum.used
        if used.fills(problem.missions):
            copies = used.amounts.round().astype(np.int64)
            self._standing.offer(
                by_start(self._standing.problem, used.jobs.repeat(copies), used.starts.repeat(copies))
            )
        if (priced := optimum.prices.best_starts(_STARTS_A_JOB, budget)) is None:
            return False
        starts, net = priced
        bound = Bound(optimum.prices, net[:, 0])
        if self.bound is None or bound.value > self.bound.value:
            self.bound = bound
        if self._beaten or self._master.entries > _MOST_ENTRIES:
            return False

        reduced = (net - optimum.group_duals[problem.group, None]).ravel()
        entering = np.flatnonzero(reduced < -_TOLERANCE)
        if len(entering) > _MOST_NEW_COLUMNS:
            entering = _best_of_each_group(
                problem.group[entering // net.shape[1]], reduced[entering], entering
            )
        new_windows = self._master.add_windows(*_crowded(problem, used, problem.crews + _TOLERANCE))
        new_columns = self._master.add_columns(entering // net.shape[1], starts.ravel()[entering])
        return new_windows + new_columns > 0

    def _round_off(self) -> None:
        """Offer schedules of the jobs that the solution uses most."""
        standing, problem, used = self._standing, self._standing.problem, self.used
        if used is None or self._beaten:
            return
        amount = np.bincount(used.jobs, used.amounts, minlength=len(problem.group))
        dislike = (-1000 * amount / problem.supply[problem.group]).astype(np.int64)
        if (jobs := cheapest_jobs(problem, dislike, standing.budget)) is None:
            return
        total_start = np.bincount(used.jobs, used.amounts * used.starts, minlength=len(amount))[jobs]
        mean_start = np.where(amount[jobs] > 0, total_start / np.maximum(amount[jobs], _TOLERANCE), np.inf)
        standing.offer(by_start(problem, jobs, mean_start))
        standing.offer(by_urgency(problem, jobs))


def _crowded(problem: Problem, used: Fractional, limit: float) -> tuple[Ints, Ints]:
    """Windows in which more than `limit` crews are busy. If there are too many, neighbours join."""
    edges, busy = profile(used.starts, used.starts + problem.hours[used.jobs], used.amounts)
    first = last = np.flatnonzero(busy > limit)
    if len(first) > _MOST_NEW_WINDOWS:
        begins = np.diff(first, prepend=-2) > 1
        begins[:: len(first) // _MOST_NEW_WINDOWS + 1] = True
        first, last = first[begins], first[np.roll(begins, -1)]
        widest = np.sort(np.argsort(edges[first] - edges[last + 1], kind="stable")[:_MOST_NEW_WINDOWS])
        first, last = first[widest], last[widest]
    return edges[first], edges[last + 1]


def _best_of_each_group(groups: Ints, reduced: Floats, columns: Ints) -> Ints:
    """As many columns as may enter: every group's best, then every group's second best, and so on."""
    order = np.lexsort((reduced, groups))
    rank = np.arange(len(order)) - np.searchsorted(groups[order], groups[order])
    return columns[order[np.argsort(rank, kind="stable")[:_MOST_NEW_COLUMNS]]]
