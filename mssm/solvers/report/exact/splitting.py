"""Choose what to branch on.

What the linear programme gets most wrong is a long job that it runs half before a wave of parts and half
after it. Ruling on that job alone only brings in the next one like it. So a branch decides how many of all
the long jobs start before the wave, which lifts the bound in one step.

An aircraft that is torn between two missions would only slide across any such tick. So a branch may instead
decide how many aircraft do one job.
"""

from __future__ import annotations

import numpy as np

from mssm.scenario import Floats
from mssm.solvers.report.exact.master import Fractional
from mssm.solvers.report.exact.prices import Prices
from mssm.solvers.report.exact.problem import NEVER, Problem, Quota

_LEAST_FRACTION = 0.05
_MOST_TICKS = 256


def splits(prices: Prices, used: Fractional, least_gain: float) -> list[Quota]:
    """Quotas that the solution breaks, as it does their opposites. Empty if nothing promises that gain."""
    by_time = _by_time(prices, used, least_gain)
    return [by_time, *_by_job(prices.problem, used)] if by_time else []


def _by_job(problem: Problem, used: Fractional) -> list[Quota]:
    """Of the jobs that are done in part, if any, the one with the most hours at stake."""
    amounts = np.bincount(used.jobs, used.amounts, minlength=len(problem.group)).astype(np.float64)
    stakes = (_fraction(amounts) > _LEAST_FRACTION) * _fraction(amounts) * problem.hours
    job = stakes.argmax()
    return [Quota(problem.every_job == job, NEVER, int(amounts[job]))] if stakes[job] else []


def _by_time(prices: Prices, used: Fractional, least_gain: float) -> Quota | None:
    problem = prices.problem
    order = np.lexsort((used.starts, problem.group[used.jobs]))
    order = order[problem.hours[used.jobs[order]] > 0]
    jobs, starts, amounts = used.jobs[order], used.starts[order], used.amounts[order]
    groups = problem.group[jobs]
    begun = amounts.cumsum() - (amounts.cumsum() - amounts)[groups.searchsorted(groups)]
    # An aircraft is torn between one of these columns and the next.
    (torn,) = np.nonzero(
        (_fraction(begun[:-1]) > _LEAST_FRACTION) & (np.diff(groups) == 0) & (np.diff(starts) > 0)
    )
    if not len(torn):
        return None

    # Split where starting is dearest. Anywhere cheap, the job would just slide across the quota's tick.
    edges = prices.edges[:: len(prices.edges) // _MOST_TICKS + 1]
    ticks = np.clip(edges - 1, starts[torn, None], starts[torn + 1, None] - 1)
    net = prices.net(jobs[torn, None], ticks)
    gains = (net - net[:, :1]) * _fraction(begun[torn, None])
    worst, peak = np.unravel_index(gains.argmax(), gains.shape)
    if gains[worst, peak] <= max(1, least_gain):
        return None

    # Count the widest class of jobs in which the fraction does not cancel. In the last it cannot.
    job, tick = jobs[torn[worst]], int(ticks[worst, peak])
    hours, its_own = problem.hours[job], (problem.group == problem.group[job]) & (problem.hours > 0)
    for among in (2 * problem.hours >= hours, problem.hours >= hours, its_own):
        number = amounts[among[jobs] & (starts <= tick)].sum()
        if _fraction(number) > _fraction(begun[torn[worst]]) / 2:
            break
    return Quota(among, tick, int(number))


def _fraction(amounts: Floats) -> Floats:
    """How far from whole."""
    return np.abs(amounts - amounts.round())
