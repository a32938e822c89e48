"""A first schedule and a first bound, from assignment problems alone."""

from __future__ import annotations

import math
from collections.abc import Sequence

import numpy as np

from mssm.scenario import Ints
from mssm.solvers.report.exact.assignment import cheapest_jobs
from mssm.solvers.report.exact.prices import Prices
from mssm.solvers.report.exact.problem import Problem, Schedule, by_start, by_urgency, profile
from mssm.solvers.report.exact.standing import Standing

_MOST_RATES = 48
# An estimate is cheap next to a large linear programme, and dear next to a small one.
_MISSIONS_AN_ESTIMATE = 30
_MOST_ESTIMATES = 12


def without_queues(standing: Standing) -> None:
    """Choose the jobs as if no aircraft had to wait for a crew. Often none does, and that is the proof."""
    problem = standing.problem
    costs = problem.cost(problem.every_job, problem.ready)
    # Should time be too short even for this, the cheapest aircraft at their cheapest still bound the cost.
    cheapest = np.minimum.reduceat(costs, problem.group_begins).repeat(problem.supply)
    standing.prove(int(np.sort(cheapest)[: problem.missions].sum()))
    jobs = cheapest_jobs(problem, costs, standing.budget)
    if jobs is not None:
        standing.offer(by_urgency(problem, jobs))
        standing.prove(int(costs[jobs].sum()))


def with_estimated_queues(standing: Standing) -> Ints | None:
    """Price crew time by the queues so far and choose again. Returns each job's likely start.

    Where queues are long and the fleet is too large for the linear programme, this is the bound that counts.
    """
    problem, budget = standing.problem, standing.budget
    seen, likely_starts = [standing.best], None
    for _ in range(min(1 + problem.missions // _MISSIONS_AN_ESTIMATE, _MOST_ESTIMATES)):
        # Pricing by the last schedule alone would swing between two bad choices.
        prices = _queue_prices(problem, seen[len(seen) // 2 :])
        if standing.over or (priced := prices.best_starts(1, budget)) is None:
            break
        likely_starts, net = priced[0][:, 0], priced[1][:, 0]
        # Rounded down, and by more than floating point can err, so that their sum is still a bound.
        costs = np.floor(net - 1e-12 * (net + prices.all_time)).astype(np.int64)
        if (jobs := cheapest_jobs(problem, costs, budget)) is None:
            break
        seen.append(by_urgency(problem, jobs))
        standing.offer(seen[-1])
        standing.offer(by_start(problem, jobs, likely_starts[jobs]))
        standing.prove(int(costs[jobs].sum()) - math.ceil(problem.crews * prices.all_time))
    return likely_starts


def _queue_prices(problem: Problem, schedules: Sequence[Schedule]) -> Prices:
    """A crew's tick is worth the weight of the jobs that wait for one, shared among the crews."""
    jobs = np.concatenate([schedule.jobs for schedule in schedules])
    halfway = np.concatenate([schedule.starts for schedule in schedules]) + (problem.hours[jobs] + 1) // 2
    edges, waiting = profile(problem.ready[jobs], halfway, problem.weight[jobs])
    paid = np.concatenate([[0], np.cumsum(waiting * np.diff(edges))]) / (problem.crews * len(schedules))
    kept = np.unique(np.linspace(0, len(edges) - 1, _MOST_RATES).astype(np.int64))
    rates = np.diff(paid[kept]) / np.diff(edges[kept])
    return Prices(problem, edges[kept], rates, rewards=np.zeros(len(problem.demand)))
