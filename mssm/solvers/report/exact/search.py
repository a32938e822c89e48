"""The exact search: cheap bounds first, and the linear programme only if they leave a gap."""

from __future__ import annotations

from mssm.solvers.base import Budget, Watch, unwatched
from mssm.solvers.report.exact import opening
from mssm.solvers.report.exact.branching import branch_and_price
from mssm.solvers.report.exact.problem import Problem, Schedule
from mssm.solvers.report.exact.relaxation import Relaxation
from mssm.solvers.report.exact.standing import Standing

_LONG_QUEUES = 1.15
"""Queues are long where the first schedule costs this many times its bound."""


def minimise(
    problem: Problem, start: Schedule, budget: Budget, watch: Watch[Standing] = unwatched
) -> Standing:
    standing = Standing(problem, budget, start)
    watch(lambda: standing)
    opening.without_queues(standing)
    queues_are_long = standing.best.cost > _LONG_QUEUES * standing.bound
    likely_starts = opening.with_estimated_queues(standing) if queues_are_long else None
    if not standing.over:
        branch_and_price(standing, Relaxation.whole(standing, likely_starts))
    return standing
