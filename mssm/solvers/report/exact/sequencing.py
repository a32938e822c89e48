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
from mssm.solvers.report.exact.prices import Bound
from mssm.solvers.report.exact.problem import NEVER, BestSoFar, in_order

_STEPS_A_STATE = 8
"""A layer is chosen from this many times its width of next steps."""
_MOST_WIDTH = 32_768
_MOST_CELLS = 4_000_000  # states times jobs in one layer, which then takes under a second and half a gigabyte
_MOST_WORK = 12_000_000_000
_MOST_MISSIONS = 120  # Beyond, even a narrow beam takes longer than a branch, and strays.


def widest_beam(bound: Bound, target: int) -> int:
    """Each crew multiplies the states and tightens the linear programme, so crews narrow it quickly."""
    problem = bound.prices.problem
    if problem.missions > _MOST_MISSIONS:
        return 0
    jobs = max(len(bound.jobs_within(target)), len(problem.supply))
    return min(_MOST_WIDTH, _MOST_CELLS // jobs, _MOST_WORK // (problem.missions * jobs * problem.crews**3))


def search_orders(so_far: BestSoFar, bound: Bound, width: int) -> int:
    """Look in the bound's branch for a better schedule than the best, and return the branch's new bound."""
    problem, beam = so_far.problem, _Beam(bound, so_far.best.cost - 1)
    states, least = beam.empty(), np.array([bound.value])
    trail = []
    for _ in range(problem.missions):
        if so_far.budget.spent:
            return bound.whole
        states = _undominated(beam.extend(states, least, _STEPS_A_STATE * width))
        least = beam.least_cost(states)
        if not len(kept := beam.keep(least, width)):
            break
        states, least = states.take(kept), least[kept]
        trail.append((states.parent, states.job))
    else:
        row, backwards = int(states.cost.argmin()), []
        for parents, jobs in reversed(trail):
            backwards.append(jobs[row])
            row = parents[row]
        so_far.offer(in_order(problem, np.array(backwards[::-1])))
    return math.ceil(beam.least_dropped)


class States(NamedTuple):
    """Each row is a partial schedule."""

    left: NDArray[np.int16]
    """Aircraft left in each group, missions left in each role, and last, the groups still open.

    Zero-hour jobs take no crew, so their place in the order is immaterial: they come first, and by group.
    Only the last so many groups are open to one, and none once a crew has started.
    """
    kind: Ints
    """A hash of `left`."""
    weight: Ints
    """Of the missions left."""
    free: Ints
    """When each crew can start its next job, in rising order."""
    cost: Ints
    toll: Floats
    """Paid so far for the branch's quotas."""
    parent: Ints
    job: Ints

    def take(self, rows: Ints) -> States:
        return States._make(column[rows] for column in self)


class _Beam:
    """It bounds and extends the partial schedules that are to cost `target` or less in the end."""

    def __init__(self, bound: Bound, target: int) -> None:
        self._bound, self._target = bound, target
        self.least_dropped = float(target + 1)
        """No plan that the search has passed over costs less."""
        self._prices = prices = bound.prices
        self._problem = problem = prices.problem
        self._jobs = jobs = bound.jobs_within(target)
        self._groups = len(problem.supply)
        self._takes_crew = problem.hours[jobs] > 0
        self._precedence = Precedence(bound, target)
        self._live_groups, self._group_begins = np.unique(problem.group[jobs], return_index=True)

        # Each job's least net cost from each of its promising starts on, in one sorted list for look-ups.
        starts = np.sort(prices.promising_starts(jobs), axis=1)
        net = np.pad(prices.net(jobs[:, None], starts), ((0, 0), (0, 1)), constant_values=np.inf)
        self._least_from = np.minimum.accumulate(net[:, ::-1], axis=1)[:, ::-1].ravel()
        self._offsets = np.arange(len(jobs)) * 2 * NEVER
        padded = np.pad(starts, ((0, 0), (0, 1)), constant_values=NEVER)
        self._keys = (padded + self._offsets[:, None]).ravel()

    def empty(self) -> States:
        problem, nothing = self._problem, np.zeros(1, dtype=np.int64)
        left = np.concatenate([problem.supply, problem.demand, [self._groups]]).astype(np.int16)
        role_weights = np.zeros_like(problem.demand)
        role_weights[problem.role] = problem.weight
        free = np.zeros((1, problem.crews), dtype=np.int64)
        weight = nothing + role_weights @ problem.demand
        return States(left[None], nothing, weight, free, nothing, np.zeros(1), parent=nothing, job=nothing)

    def keep(self, least: Floats, most: int) -> Ints:
        """Of those that could meet the target, return the `most` with the lowest bounds."""
        hopeful = np.flatnonzero(least <= self._target)
        if len(hopeful) <= most:
            return hopeful
        ranked = hopeful[np.argsort(least[hopeful], kind="stable")]
        self.least_dropped = min(self.least_dropped, least[ranked[most]])
        return ranked[:most]

    def extend(self, states: States, least: Floats, most: int) -> States:
        """Return the `most` best ways to give a state one more job. Its reduced cost adds to the bound."""
        problem = self._problem
        moment, starts, net, group_net = self._view(states)
        groups, roles = problem.group[self._jobs], self._groups + problem.role[self._jobs]
        with np.errstate(invalid="ignore"):  # A group with no job left gives NaN, which fails the test.
            excess = net - group_net[:, groups]
        available, room = states.left > 0, self._target - least
        steps = available[:, groups] & available[:, roles] & (excess[moment] <= room[:, None])
        late = (states.free[:, 0] >= self._precedence.since) & ~available[:, -1]
        steps[late] &= self._precedence.allows(available[late])
        parent, choice = np.nonzero(steps)
        kept = self.keep(least[parent] + excess[moment[parent], choice], most)
        parent, choice = parent[kept], choice[kept]

        job, start, crewed = self._jobs[choice], starts[moment[parent], choice], self._takes_crew[choice]
        left, child, factors = states.left[parent], np.arange(len(parent)), _hash_factors(available.shape[1])
        left[child, groups[choice]] -= 1
        left[child, roles[choice]] -= 1
        left[:, -1] = np.where(crewed, 0, self._groups - groups[choice])
        kind = states.kind[parent] + factors[groups[choice]] + factors[roles[choice]]
        # Jobs come in order of start, so no crew begins its next one before this one begins.
        free = np.maximum(states.free[parent], (start * crewed)[:, None])
        free[:, 0] += problem.hours[job]
        free.sort(axis=1)
        weight = states.weight[parent] - problem.weight[job]
        cost = states.cost[parent] + problem.cost(job, start)
        toll = states.toll[parent] + self._prices.toll(job, start)
        return States(left, kind, weight, free, cost, toll, parent, job)

    def least_cost(self, states: States) -> Floats:
        """Return the Lagrangian bound on what is left to do, added to the cost so far."""
        prices = self._prices
        moment, _, _, group_net = self._view(states)
        aircraft, missions = states.left[:, : self._groups], states.left[:, self._groups : -1]
        # Finite, so that a group with no job left does no harm where it has no aircraft left either.
        choices = np.einsum("sg,sg->s", aircraft, np.minimum(group_net, 1e30)[moment])
        crew_time = (prices.all_time - prices.paid_until(states.free)).sum(axis=1)
        paid = states.cost + states.toll - prices.all_tolls
        return np.asarray(paid + choices + missions @ prices.rewards - crew_time - self._bound.noise)

    def _view(self, states: States) -> tuple[Ints, Ints, Floats, Floats]:
        """Return each state's moment and, by moment, each job's start and net cost and each group's best."""
        # A moment is the first crew's free tick, or less than zero by the groups that are still open.
        now, moment = np.unique(states.free[:, 0] - states.left[:, -1], return_inverse=True)
        starts = np.maximum(now[:, None] * self._takes_crew, self._problem.ready[self._jobs])
        net = self._prices.net(self._jobs, starts)
        least = np.minimum(net, self._least_from[self._keys.searchsorted(starts + self._offsets)])
        too_late = (now[:, None] > self._problem.group[self._jobs] - self._groups) & ~self._takes_crew
        net[too_late] = least[too_late] = np.inf
        group_net = np.full((len(now), self._groups), np.inf)
        group_net[:, self._live_groups] = np.minimum.reduceat(least, self._group_begins, axis=1)
        return moment, starts, net, np.minimum(group_net, 0) if self._problem.has_spares else group_net


def _undominated(states: States) -> States:
    """Drop repeats, and states that the cheapest with the same aircraft and missions left is better than."""
    hashes = states.kind + states.free @ _hash_factors(states.free.shape[1])
    rows = np.lexsort((states.toll, states.cost, hashes))
    rows = rows[~_beaten(states, rows, rivals=np.append(rows[:1], rows[:-1]))]
    rows = rows[np.lexsort((states.cost[rows], states.kind[rows]))]
    kinds = states.kind[rows]
    return states.take(rows[~_beaten(states, rows, rivals=rows[kinds.searchsorted(kinds)])])


def _beaten(states: States, rows: Ints, rivals: Ints) -> Bools:
    """If its crews are free at most d ticks later, a rival can copy any completion d ticks later.

    That costs d times the weight left. A copy that is later or pays more toll may be pruned as another
    branch's, so there a tie is not enough: two branches could each leave their best plan to the other.
    """
    delay = (states.free[rivals] - states.free[rows]).max(axis=1, initial=0)
    must_be_cheaper = (delay > 0) | (states.toll[rivals] > states.toll[rows])
    copy = states.cost[rivals] + delay * states.weight[rows] + must_be_cheaper
    beaten = (rivals != rows) & (copy <= states.cost[rows]) & (states.kind[rivals] == states.kind[rows])
    # The hash only brings equals together. Dropping a state takes a comparison in full.
    beaten[beaten] = (states.left[rivals[beaten]] == states.left[rows[beaten]]).all(axis=1)
    return np.asarray(beaten)


@cache
def _hash_factors(count: int) -> Ints:
    return np.random.default_rng(count).integers(2**40, size=count)


class Precedence:
    """Once all parts are in, a job need not start before one that is no longer and weighs no less.

    Swap two such jobs. Their own cost does not rise, but one crew is then free sooner and the other as much
    later. Give the sooner crew whichever of their two queues weighs more, and the rest costs no more either
    (Elmaghraby and Park, 1974). A queue can only come forward if none of it waits for a part. The rule holds
    in a branch's plans that cost `target` or less, once the zero-hour jobs have been chosen.
    """

    def __init__(self, bound: Bound, target: int) -> None:
        problem, jobs = bound.prices.problem, bound.jobs_within(target)
        groups, hours, weight = problem.group[jobs], problem.hours[jobs], problem.weight[jobs]
        crewed = hours > 0
        # A swap before a quota's tick could take the plan out of its branch.
        ticks = [quota.tick + 1 for quota, _ in bound.prices.tolls if quota.tick < NEVER]
        self.since = max([int(problem.ready[jobs[crewed]].max(initial=0)), *ticks])
        """The rule holds from this tick on."""

        # An aircraft has yet to choose its job, so it is taken at its longest and its lightest.
        longest, lightest = np.zeros_like(problem.supply), np.full_like(problem.supply, problem.weight.max())
        np.maximum.at(longest, groups, hours)
        np.minimum.at(lightest, groups[crewed], weight[crewed])
        # Only an aircraft that cannot stay spare is sure to come later in the plan.
        must_fly = (bound.value - bound.group_net > target) | (not problem.has_spares)
        self._flying = flying = np.flatnonzero(must_fly)[: problem.missions]
        longest, lightest = longest[flying, None], lightest[flying, None]
        wins_ties = (longest < hours) | (lightest > weight) | (flying[:, None] < groups)
        self._goes_first = ((longest <= hours) & (lightest >= weight) & wins_ties).astype(np.float32)

    def allows(self, waiting: Bools) -> Bools:
        """Return which jobs each state may start next, given the groups that still have an aircraft left."""
        return np.asarray(waiting[:, self._flying].astype(np.float32) @ self._goes_first == 0)
