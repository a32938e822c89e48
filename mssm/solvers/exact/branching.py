"""Close the gap on larger fleets: branch on the long jobs, and leave the rest to small integer programmes.

What the linear programme gets most wrong is a long job that it runs half before a wave of parts and half
after it. Deciding that lifts the bound in one step, where branching on single columns would take thousands.
"""

from __future__ import annotations

import heapq
from dataclasses import dataclass, replace
from itertools import count

import numpy as np

from mssm.solvers.exact.master import Fractional
from mssm.solvers.exact.mip import search_columns
from mssm.solvers.exact.prices import Bound
from mssm.solvers.exact.problem import Problem
from mssm.solvers.exact.relaxation import Relaxation
from mssm.solvers.exact.standing import Standing


@dataclass(frozen=True)
class _Branch:
    """Part of the problem, with its linear programme solved."""

    least: int
    """No plan in it that beats the best schedule costs less."""
    bound: Bound
    used: Fractional


def branch_and_price(standing: Standing, bound: Bound, used: Fractional) -> None:
    """Always work on the branch with the lowest bound, which is then the bound of the whole."""
    ticket = count()
    waiting = [(standing.bound, next(ticket), _Branch(standing.bound, bound, used))]
    while waiting:
        least, _, branch = heapq.heappop(waiting)
        standing.prove(least)
        if standing.over or (parts := _work_on(standing, branch)) is None:
            return
        for part in parts:
            heapq.heappush(waiting, (part.least, next(ticket), part))


def _work_on(standing: Standing, branch: _Branch) -> list[_Branch] | None:
    """What replaces the branch. None if it cannot be taken further."""
    problem = branch.bound.prices.problem
    if (split := _worst_split(problem, branch.used)) is None:
        # Each search that finds nothing triples the margin over the bound.
        target = min(standing.best.cost - 1, branch.least + 2 * (branch.least - branch.bound.whole))
        least = search_columns(standing, branch.bound, target)
        return None if least is None else [replace(branch, least=least)]

    group, tick = split
    its_jobs = problem.group == group
    early = replace(problem, latest=np.where(its_jobs, np.minimum(problem.latest, tick), problem.latest))
    late = replace(problem, ready=np.where(its_jobs, np.maximum(problem.ready, tick + 1), problem.ready))
    parts = []
    for side in (early, late):
        relaxation = Relaxation.branch(standing, side, branch.bound, branch.used)
        relaxation.improve()
        if relaxation.bound is None or relaxation.used is None:
            return None
        parts.append(_Branch(max(branch.least, relaxation.bound.whole), relaxation.bound, relaxation.used))
    return parts


def _worst_split(problem: Problem, used: Fractional) -> tuple[int, int] | None:
    """The aircraft with the most crew time in two places at once, and a tick between them."""
    if not len(used.jobs):
        return None
    order = np.lexsort((used.starts, problem.group[used.jobs]))
    jobs, starts, amounts = used.jobs[order], used.starts[order], used.amounts[order]
    groups, hours = problem.group[jobs], problem.hours[jobs]
    before = amounts.cumsum() - (amounts.cumsum() - amounts)[groups.searchsorted(groups)]
    after = np.bincount(groups, amounts)[groups] - before
    apart = np.minimum(np.diff(starts, append=0), hours)
    misplaced = np.minimum(before, after) * np.maximum(apart, 0) * (problem.supply[groups] == 1)
    worst = int(misplaced.argmax())
    # Below half an ordinary job, the integer programme settles it sooner than more branches would.
    if misplaced[worst] <= max(1, hours @ amounts / problem.missions / 2):
        return None
    return int(groups[worst]), int(starts[worst] + starts[worst + 1]) // 2
