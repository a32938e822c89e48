"""From the linear programme's fractions of jobs to a schedule."""

from __future__ import annotations

import numpy as np

from mssm.solvers.report.exact.assignment import cheapest_jobs
from mssm.solvers.report.exact.master import Fractional
from mssm.solvers.report.exact.problem import NEVER, by_start, by_urgency
from mssm.solvers.report.exact.standing import Standing

_SHARES_BEGUN = (0.5, 0.25, 0.75)


def round_off(standing: Standing, used: Fractional) -> None:
    """Offer the jobs that are used most, in the order in which a share of each has begun (its α-point).

    A mean start would put a job that runs either before a wave of parts or after it into the wave.
    """
    problem = standing.problem
    amount = np.bincount(used.jobs, used.amounts, minlength=len(problem.group))
    dislike = (-1000 * amount / problem.supply[problem.group]).astype(np.int64)
    if (jobs := cheapest_jobs(problem, dislike, standing.budget)) is None:
        return
    order = np.lexsort((used.starts, used.jobs))
    starts, begun = np.append(used.starts[order], NEVER), used.amounts[order].cumsum()
    # Identical aircraft on one job take equal parts of it in turn.
    turn, copies = np.arange(len(jobs)) - jobs.searchsorted(jobs), np.bincount(jobs)[jobs]
    standing.offer(by_urgency(problem, jobs))
    for share in _SHARES_BEGUN:
        point = amount.cumsum()[jobs] - amount[jobs] * (1 - (turn + share) / copies)
        standing.offer(
            by_start(problem, jobs, np.where(amount[jobs], starts[begun.searchsorted(point)], NEVER))
        )
