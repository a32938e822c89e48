"""A dynamic programme over the order of jobs, for few aircraft or few crews.

With one or two crews the linear programme can be several percent short, and branching closes that slowly.
But its prices bound every partial schedule so well that only thousands survive. A layer holds those with
one more job than the last, and is handled whole in NumPy. Kept to `width` states it is a beam search;
if no layer had to be cut, it is a proof.
"""

from __future__ import annotations

import math
from functools import cache
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from mssm.scenario import Bools, Floats, Ints
from mssm.solvers.exact.prices import Bound
from mssm.solvers.exact.problem import NEVER, in_order
from mssm.solvers.exact.standing import Standing

_MOST_CELLS = 20_000_000  # in one layer, which then takes under a second and half a gigabyte


class _States(NamedTuple):
    """Partial schedules, one a row."""

    left: NDArray[np.int16]
    """Aircraft left in each group, missions left in each role, and last, 1 until a crew has started.

    Zero-hour jobs may only come before that. They take no crew, so their place in the order is immaterial.
    """
    free: Ints
    """When each crew can start its next job, in rising order."""
    cost: Ints
    parent: Ints
    job: Ints

    def take(self, rows: Ints | Bools) -> _States:
        return _States(self.left[rows], self.free[rows], self.cost[rows], self.parent[rows], self.job[rows])


def search_orders(standing: Standing, bound: Bound, width: int) -> None:
    """Look for a better schedule than the best, and prove what the search shows."""
    problem, target = standing.problem, standing.best.cost - 1
    outlook = _Outlook(bound, target)
    nothing = np.zeros(1, dtype=np.int64)
    left = np.concatenate([problem.supply, problem.demand, [1]]).astype(np.int16)
    states = _States(left[None], np.zeros((1, problem.crews), dtype=np.int64), nothing, nothing, nothing)
    least_dropped = float(target + 1)
    trail = []
    for _ in range(problem.missions):
        if standing.budget.spent or (extended := outlook.extend(states)) is None:
            return
        states = _undominated(extended, outlook.role_weights)
        least = outlook.least_cost(states)
        ranked = np.argsort(least, kind="stable")[: np.count_nonzero(least <= target)]
        if len(ranked) > width:
            least_dropped = min(least_dropped, least[ranked[width]])
        states = states.take(ranked[:width])
        if not len(states.cost):
            break
        trail.append((states.parent, states.job))
    else:
        row, backwards = int(states.cost.argmin()), []
        for parents, jobs in reversed(trail):
            backwards.append(jobs[row])
            row = parents[row]
        standing.offer(in_order(problem, np.array(backwards[::-1])))
    standing.prove(math.ceil(least_dropped))


class _Outlook:
    """What the prices say of partial schedules that are to cost `target` or less in the end."""

    def __init__(self, bound: Bound, target: int) -> None:
        self._bound, self._target = bound, target
        self._prices = prices = bound.prices
        self._problem = problem = prices.problem
        self._jobs = jobs = bound.jobs_within(target)
        self._groups = len(problem.supply)
        self._takes_crew = problem.hours[jobs] > 0
        self._has_spares = problem.supply.sum() > problem.missions
        self._live_groups, self._group_begins = np.unique(problem.group[jobs], return_index=True)

        self.role_weights = np.zeros(self._groups + len(problem.demand) + 1, dtype=np.int64)
        """Lines up with `_States.left`."""
        self.role_weights[self._groups + problem.role] = problem.weight

        # Each job's least net cost from each of its promising starts on, in one sorted list for look-ups.
        starts = np.sort(prices.promising_starts(jobs), axis=1)
        net = np.pad(prices.net(jobs[:, None], starts), ((0, 0), (0, 1)), constant_values=np.inf)
        self._least_from = np.minimum.accumulate(net[:, ::-1], axis=1)[:, ::-1].ravel()
        self._offsets = np.arange(len(jobs)) * 2 * NEVER
        self._keys = (
            np.pad(starts, ((0, 0), (0, 1)), constant_values=NEVER) + self._offsets[:, None]
        ).ravel()

    def least_cost(self, states: _States) -> Floats:
        """The Lagrangian bound on what is left to do, added to the cost so far."""
        moment, _, _, group_net = self._view(states)
        return self._least_cost(states, group_net[moment])

    def extend(self, states: _States) -> _States | None:
        """Every state with every next job that could still meet the target. None if they are too many."""
        problem = self._problem
        moment, starts, net, group_net = self._view(states)
        groups, roles = problem.group[self._jobs], self._groups + problem.role[self._jobs]
        room = self._target - self._least_cost(states, group_net[moment])
        with np.errstate(invalid="ignore"):  # A group with no job left gives NaN, which fails the test.
            excess = net - group_net[:, groups]
        available = states.left > 0
        parent, choice = np.nonzero(
            available[:, groups] & available[:, roles] & (excess[moment] <= room[:, None])
        )
        if len(parent) * (states.left.shape[1] + problem.crews) > _MOST_CELLS:
            return None

        job, start, crewed = self._jobs[choice], starts[moment[parent], choice], self._takes_crew[choice]
        left, child = states.left[parent], np.arange(len(parent))
        left[child, groups[choice]] -= 1
        left[child, roles[choice]] -= 1
        left[crewed, -1] = 0
        # Jobs come in order of start, so no crew begins its next one before this one begins.
        free = np.maximum(states.free[parent], (start * crewed)[:, None])
        free[:, 0] += problem.hours[job]
        free.sort(axis=1)
        return _States(left, free, states.cost[parent] + problem.cost(job, start), parent, job)

    def _view(self, states: _States) -> tuple[Ints, Ints, Floats, Floats]:
        """Each state's moment. By moment, each job's start and net cost, and each group's best."""
        # A moment is the first crew's free tick, or -1 while zero-hour jobs are still allowed.
        now, moment = np.unique(states.free[:, 0] - states.left[:, -1], return_inverse=True)
        starts = np.maximum(now[:, None] * self._takes_crew, self._problem.ready[self._jobs])
        net = self._prices.net(self._jobs, starts)
        least = np.minimum(net, self._least_from[self._keys.searchsorted(starts + self._offsets)])
        too_late = (now[:, None] >= 0) & ~self._takes_crew
        net[too_late] = least[too_late] = np.inf
        group_net = np.full((len(now), self._groups), np.inf)
        group_net[:, self._live_groups] = np.minimum.reduceat(least, self._group_begins, axis=1)
        return moment, starts, net, np.minimum(group_net, 0) if self._has_spares else group_net

    def _least_cost(self, states: _States, group_net: Floats) -> Floats:
        prices = self._prices
        aircraft, missions = states.left[:, : self._groups], states.left[:, self._groups : -1]
        choices = (np.where(aircraft > 0, group_net, 0) * aircraft).sum(axis=1) + missions @ prices.rewards
        crew_time = (prices.all_time - prices.paid_until(states.free)).sum(axis=1)
        return np.asarray(states.cost + choices - crew_time - self._bound.noise)


def _undominated(states: _States, role_weights: Ints) -> _States:
    """Drop states that another with the same aircraft and missions left is as good as.

    If its crews are free at most d ticks later, the other can copy any completion d ticks later, which
    costs d times the weight still to fly. Each meets two rivals: its kind's cheapest, and its neighbour.
    """
    # The hash only brings equals together. Dropping a state takes a comparison in full.
    kind = states.left @ _hash_factors(len(role_weights))
    order = np.lexsort((states.free.sum(axis=1), states.cost, kind))
    states, kind = states.take(order), kind[order]
    states = states.take(~_beaten_by(states, kind.searchsorted(kind), role_weights))
    return states.take(~_beaten_by(states, np.maximum(np.arange(len(states.cost)) - 1, 0), role_weights))


def _beaten_by(states: _States, rival: Ints, role_weights: Ints) -> Bools:
    delay = (states.free[rival] - states.free).max(axis=1, initial=0)
    as_good = states.cost[rival] + delay * (states.left @ role_weights) <= states.cost
    return np.asarray(
        (rival < np.arange(len(rival))) & as_good & (states.left[rival] == states.left).all(axis=1)
    )


@cache
def _hash_factors(count: int) -> Ints:
    return np.random.default_rng(0).integers(2**40, size=count)
