"""The problem as the exact search sees it, in whole ticks and with identical aircraft merged.

The plain ways to choose jobs and to schedule them are here too, since every stage uses them.
"""

from __future__ import annotations

import heapq
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np
from ortools.graph.python.min_cost_flow import SimpleMinCostFlow

from mssm.scenario import Bools, Floats, Ints
from mssm.solvers.base import Budget

NEVER = 2**40
"""A tick later than any start within the input limits."""


# The flow solver cannot be interrupted, so it only starts with this much time in hand.
_SECONDS_A_JOB = 4e-6


@dataclass(frozen=True, eq=False)
class Problem:
    """Choose jobs and start them so that every demand is met at the least cost.

    A job is one way to use an aircraft. The arrays up to `extra` hold one entry a job, sorted by group.
    """

    group: Ints
    """Its set of interchangeable aircraft: an index into `supply`."""
    role: Ints
    """The set of interchangeable missions that it serves: an index into `demand`."""
    hours: Ints
    ready: Ints
    weight: Ints
    extra: Ints
    """A fixed cost for choosing it, which breaks ties."""
    supply: Ints
    demand: Ints
    crews: int

    @cached_property
    def group_begins(self) -> Ints:
        """Return each group's first job, for `reduceat`."""
        return np.searchsorted(self.group, np.arange(len(self.supply)))

    @cached_property
    def every_job(self) -> Ints:
        return np.arange(len(self.group))

    @cached_property
    def missions(self) -> int:
        return int(self.demand.sum())

    @cached_property
    def has_spares(self) -> bool:
        return int(self.supply.sum()) > self.missions

    def cost(self, jobs: Ints, starts: Ints) -> Ints:
        return self.weight[jobs] * (starts + self.hours[jobs]) + self.extra[jobs]


class Quota(NamedTuple):
    """Of some jobs, at most `number` start by `tick`. With a `sign` of -1, at least so many do.

    With a `tick` of `NEVER`, it counts them whenever they start.
    """

    among: Bools
    """For each job. Never one of zero hours."""
    tick: int
    number: int
    sign: int = 1

    @property
    def limit(self) -> int:
        """Return the most that a plan's whole `use` may be."""
        return self.sign * self.number

    def use(self, jobs: Ints, starts: Ints) -> Ints:
        return self.sign * (self.among[jobs] & (starts <= self.tick)).astype(np.int64)

    def opposite(self) -> Quota:
        """Return the quota that every plan meets if it breaks this one."""
        return self._replace(number=self.number + self.sign, sign=-self.sign)


class Schedule(NamedTuple):
    jobs: Ints
    starts: Ints
    cost: int


@dataclass
class BestSoFar:
    """This holds the best schedule found and the best bound proven. Every stage works on the same one."""

    problem: Problem
    budget: Budget
    best: Schedule
    bound: int = 0

    def offer(self, schedule: Schedule) -> None:
        if schedule.cost < self.best.cost:
            self.best = schedule

    def prove(self, bound: int) -> None:
        """Record that no schedule better than the best so far costs less than `bound`."""
        self.bound = max(self.bound, min(bound, self.best.cost))

    @property
    def over(self) -> bool:
        return self.bound >= self.best.cost or self.budget.spent


def cheapest_jobs(problem: Problem, costs: Ints, budget: Budget) -> Ints | None:
    """Choose the jobs that meet every demand at the least total of `costs`, with the crews left out.

    A job repeats for each aircraft. Returns None if time is too short or the costs overflow the solver.
    """
    if budget.seconds_left < _SECONDS_A_JOB * len(costs):
        return None
    groups, roles = len(problem.supply), len(problem.demand)
    flow = SimpleMinCostFlow()
    arcs = flow.add_arcs_with_capacity_and_unit_cost(
        problem.group, groups + problem.role, problem.supply[problem.group], costs
    )
    flow.set_nodes_supplies(np.arange(groups + roles), np.concatenate([problem.supply, -problem.demand]))
    if flow.solve_max_flow_with_min_cost() != flow.OPTIMAL:
        return None
    return np.repeat(problem.every_job, flow.flows(arcs))


def in_order(problem: Problem, jobs: Ints) -> Schedule:
    """Give each job in turn to the crew that is free first.

    Taken by start time, the jobs of any schedule start no later this way, so orders are all we search.
    """
    free = [0] * problem.crews
    starts = problem.ready[jobs].tolist()
    for at, hours in enumerate(problem.hours[jobs].tolist()):
        if hours:
            starts[at] = max(starts[at], free[0])
            heapq.heapreplace(free, starts[at] + hours)
    begun = np.array(starts, dtype=np.int64)
    return Schedule(jobs, begun, int(problem.cost(jobs, begun).sum()))


def by_urgency(problem: Problem, jobs: Ints) -> Schedule:
    """Whenever a crew is free, start the waiting job with the least hours per weight (Smith's rule)."""
    hours, ready = problem.hours[jobs], problem.ready[jobs]
    hours_per_weight = (hours / problem.weight[jobs]).tolist()
    facts = zip(ready.tolist(), hours_per_weight, hours.tolist(), jobs.tolist(), strict=True)
    coming = sorted(facts, reverse=True)
    free, order, now = [0] * problem.crews, [], 0
    waiting: list[tuple[float, int, int]] = []
    while coming or waiting:
        now = max(now, free[0], 0 if waiting else coming[-1][0])
        while coming and coming[-1][0] <= now:
            heapq.heappush(waiting, coming.pop()[1:])
        _, work, job = heapq.heappop(waiting)
        heapq.heapreplace(free, now + work)
        order.append(job)
    return in_order(problem, np.array(order))


def by_start(problem: Problem, jobs: Ints, starts: Ints | Floats) -> Schedule:
    return in_order(problem, jobs[np.argsort(starts, kind="stable")])


def profile(opens: Ints, closes: Ints, heights: Ints | Floats) -> tuple[Ints, Floats]:
    """Stack up intervals, and return the edges from tick zero and the total height between them."""
    ticks = np.concatenate([[0], opens, closes])
    edges = np.unique(ticks)
    steps = np.bincount(edges.searchsorted(ticks), np.concatenate([[0], heights, -heights]))
    return edges, steps.cumsum(dtype=np.float64)[:-1]
