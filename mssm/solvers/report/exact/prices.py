"""Prices on crew time and on missions, and the lower bound that any such prices prove.

Let every job pay for the crew time that it uses and earn its role's reward. With the crews' limit and the
demands dropped, each aircraft just takes its cheapest job, or none. That is a Lagrangian relaxation: its
value bounds every plan whatever the prices are, so no proof rests on the LP solver's accuracy.
"""

from __future__ import annotations

import math
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from mssm.scenario import Floats, Ints
from mssm.solvers.base import Budget
from mssm.solvers.report.exact.problem import NEVER, Problem, Quota

_CELLS_AT_ONCE = 1_000_000


@dataclass(frozen=True, eq=False)
class Prices:
    """Crew time costs `rates[n]` a tick from `edges[n]` to `edges[n + 1]`, and nothing outside them."""

    problem: Problem
    edges: Ints
    rates: Floats
    rewards: Floats
    """For each role."""
    tolls: Sequence[tuple[Quota, float]] = ()
    """What a job pays for its use of each quota of a branch. Never below zero."""

    @cached_property
    def _paid_by_edge(self) -> Floats:
        return np.concatenate([[0.0], np.cumsum(self.rates * np.diff(self.edges))])

    @property
    def all_time(self) -> float:
        """Return the price of one crew's whole time."""
        return float(self._paid_by_edge[-1])

    def paid_until(self, ticks: Ints) -> Floats:
        return np.asarray(np.interp(ticks, self.edges, self._paid_by_edge))

    def net(self, jobs: Ints, starts: Ints) -> Floats:
        """Return what jobs cost at these starts, with crew time and tolls paid and the reward earned."""
        problem = self.problem
        crew_time = self.paid_until(starts + problem.hours[jobs]) - self.paid_until(starts)
        net = problem.cost(jobs, starts) + crew_time - self.rewards[problem.role[jobs]]
        return net + self.toll(jobs, starts) if self.tolls else net

    def toll(self, jobs: Ints, starts: Ints) -> Floats:
        return np.asarray(sum(toll * quota.use(jobs, starts) for quota, toll in self.tolls))

    @property
    def all_tolls(self) -> float:
        """Return the most that a plan which meets the quotas can pay."""
        return sum(toll * quota.limit for quota, toll in self.tolls)

    @cached_property
    def _turns(self) -> tuple[Ints, Ints]:
        rates = np.concatenate([[0], self.rates, [0]])
        change = rates[1:] - rates[:-1]
        # A toll makes a step in the net cost, and the step's lower side is as promising as a fall.
        steps = [[quota.tick + (quota.sign > 0)] for quota, _ in self.tolls if quota.tick < NEVER]
        return np.concatenate([self.edges[change < 0], *steps]), self.edges[change > 0]

    def promising_starts(self, jobs: Ints) -> Ints:
        """Return, as jobs × starts, all the places where a job's net cost can have a local minimum.

        The net cost is piecewise linear in the start. Its slope only rises where the job starts as the
        rate falls, or ends as it rises. So pricing takes as long for 90 days in tenths as for one in hours.
        """
        falls, rises = self._turns
        starts = np.zeros((len(jobs), 1 + len(falls) + len(rises)), dtype=np.int64)
        starts[:, 1 : 1 + len(falls)] = falls
        starts[:, 1 + len(falls) :] = rises - self.problem.hours[jobs, None]
        return np.maximum(starts, self.problem.ready[jobs, None], out=starts)

    def best_starts(self, count: int, budget: Budget) -> tuple[Ints, Floats] | None:
        """Return each job's `count` cheapest promising starts and their net costs, unless time runs out."""
        problem = self.problem
        batch = _CELLS_AT_ONCE // (len(self.edges) + 1) + 1
        best_starts, best_nets = [], []
        for first in range(0, len(problem.group), batch):
            if budget.spent:
                return None
            jobs = problem.every_job[first : first + batch]
            starts = self.promising_starts(jobs)
            net = self.net(jobs[:, None], starts)
            best = (np.arange(len(jobs))[:, None], net.argsort(axis=1, kind="stable")[:, :count])
            best_starts.append(starts[best])
            best_nets.append(net[best])
        return np.concatenate(best_starts), np.concatenate(best_nets)


@dataclass(frozen=True, eq=False)
class Bound:
    """This is what a set of prices proves."""

    prices: Prices
    job_net: Floats
    """Each job's least net cost over all starts."""

    @cached_property
    def group_net(self) -> Floats:
        """Return the net cost of each group's best choice. Staying a spare costs nothing."""
        return np.minimum(0, np.minimum.reduceat(self.job_net, self.prices.problem.group_begins))

    @cached_property
    def noise(self) -> float:
        """Return far more than floating point can err in a sum of net costs."""
        problem = self.prices.problem
        size = np.abs(self.prices.rewards) @ problem.demand - self.group_net @ problem.supply
        paid = self.prices.all_time + sum(toll for _, toll in self.prices.tolls)
        return float(1e-6 + 1e-12 * (size + paid * problem.missions))

    @cached_property
    def value(self) -> float:
        """Return a cost that no plan is below."""
        prices, problem = self.prices, self.prices.problem
        choices = prices.rewards @ problem.demand + self.group_net @ problem.supply
        return float(choices - problem.crews * prices.all_time - prices.all_tolls - self.noise)

    @property
    def whole(self) -> int:
        """Costs are whole numbers, so the bound rounds up."""
        return math.ceil(self.value)

    def excess(self, jobs: Ints, net: Floats) -> Floats:
        """Return the reduced cost, which such a job at this net cost adds to `value` in any plan."""
        return net - self.group_net[self.prices.problem.group[jobs]]

    def jobs_within(self, cost: int) -> Ints:
        """Return the jobs that a plan of this cost or less could use."""
        return np.flatnonzero(self.value + self.excess(self.prices.problem.every_job, self.job_net) <= cost)
