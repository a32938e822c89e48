"""Close the gap branch by branch, starting from the whole problem.

No one method suits every branch. So a branch gets a little of each, and more at each turn that follows.
Turns are measured by counting work, not by the clock, so the same input takes the same path.
"""

from __future__ import annotations

import heapq
from collections.abc import Iterable
from itertools import count
from typing import NamedTuple

from mssm.solvers.report.exact.mip import search_columns
from mssm.solvers.report.exact.problem import Quota
from mssm.solvers.report.exact.relaxation import Relaxation
from mssm.solvers.report.exact.sequencing import search_orders, widest_beam
from mssm.solvers.report.exact.splitting import splits
from mssm.solvers.report.exact.standing import Standing

_FIRST_WIDTH = 32
_WORK_A_MISSION = 300_000
"""The linear programme's ration at a first turn, which takes a few times as long as the first beam."""
_SETTLED = 0.125
"""At a first turn, the prices will do once they have less than this share of the gap to gain."""
_PROGRESS = 0.15
"""A beam or a split that closes this share of the gap will soon close the rest."""
_PROMISE = 0.25
"""At a first turn, a split is tried if it promises this share of the gap."""
_LIFT = 0.4
"""A split doubles a beam's work, so short of progress it is kept only if one side closes this share."""
_PAUSE = 4
"""After splits that were not kept, a branch tries no more until its effort is this many times as great."""


class _Branch(NamedTuple):
    relaxation: Relaxation
    least: int
    """No optimal plan in it that beats the best schedule costs less."""
    effort: int = 1
    splits_from: int = 1


def branch_and_price(standing: Standing, whole: Relaxation) -> None:
    """Always work on the branch with the lowest bound, which is then the bound of the whole."""
    ticket = count()
    waiting = [(standing.bound, next(ticket), _Branch(whole, standing.bound))]
    while waiting:
        least, _, branch = heapq.heappop(waiting)
        standing.prove(least)
        if standing.over or (parts := _take_turn(standing, branch)) is None:
            return
        for part in parts:
            heapq.heappush(waiting, (part.least, next(ticket), part))


def _take_turn(standing: Standing, branch: _Branch) -> list[_Branch] | None:
    """What replaces the branch. None if it cannot be taken further."""
    relaxation, effort = branch.relaxation, branch.effort
    # Rough prices already prune a beam well, and with one crew their last percent is most of the work.
    relaxation.improve(_WORK_A_MISSION * standing.problem.missions * effort, _SETTLED / effort)
    if (bound := relaxation.bound) is None or relaxation.used is None:
        return None
    least = max(branch.least, bound.whole)
    if least >= standing.best.cost or standing.budget.spent:
        return [branch._replace(least=least)]

    width = _FIRST_WIDTH * effort**2
    has_beam = width <= widest_beam(bound, standing.best.cost - 1)
    shown = search_orders(standing, bound, width) if has_beam else bound.whole
    again = branch._replace(least=max(least, shown), effort=2 * effort)
    gap = standing.best.cost - bound.whole
    if shown - bound.whole >= _PROGRESS * gap or not relaxation.settled(_SETTLED):
        return [again]
    if has_beam and effort < branch.splits_from:
        return [again]
    if quotas := splits(bound.prices, relaxation.used, _PROMISE * gap / effort):
        sides, (low, high) = _best_sides(standing, again, quotas)
        if not has_beam or low >= _PROGRESS or high >= _LIFT:
            return sides
        again = again._replace(splits_from=_PAUSE * effort)
    if has_beam or not relaxation.finished:
        return [again]

    # Each search that finds nothing triples the margin over the bound.
    target = min(standing.best.cost - 1, least + 2 * (least - bound.whole))
    searched = search_columns(standing, bound, target)
    return None if searched is None else [branch._replace(least=searched)]


def _best_sides(
    standing: Standing, branch: _Branch, quotas: Iterable[Quota]
) -> tuple[list[_Branch], list[float]]:
    """The first split that makes progress on both sides, or else the best, and the shares they close."""
    tried = []
    for quota in quotas:
        sides = [_side(branch, side) for side in (quota, quota.opposite())]
        gap = max(standing.best.cost - branch.least, 1)
        lifts = sorted(min((side.least - branch.least) / gap, 1) for side in sides)
        if lifts[0] >= _PROGRESS:
            return sides, lifts
        tried.append((sides, lifts))
    return max(tried, key=lambda split: (split[1][0] + 0.01) * (split[1][1] + 0.01))


def _side(branch: _Branch, quota: Quota) -> _Branch:
    relaxation = branch.relaxation.branch(quota)
    relaxation.improve(share=_SETTLED)
    return _Branch(relaxation, max(branch.least, relaxation.bound.whole if relaxation.bound else 0))
