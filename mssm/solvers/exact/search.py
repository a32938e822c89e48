"""The stages of the exact search, from the cheapest to the dearest. Each runs only while a gap is left."""

from __future__ import annotations

from mssm.solvers.base import Budget, Watch, unwatched
from mssm.solvers.exact import opening
from mssm.solvers.exact.branching import branch_and_price
from mssm.solvers.exact.prices import Bound
from mssm.solvers.exact.problem import Problem, Schedule
from mssm.solvers.exact.relaxation import Relaxation
from mssm.solvers.exact.sequencing import search_orders
from mssm.solvers.exact.standing import Standing

_LONG_QUEUES = 1.15
"""Queues are long where the first schedule costs this many times its bound."""
_WIDTHS = (32, 128, 512, 2_048, 8_192, 32_768)
_MOST_SEQUENCING_WORK = 160_000_000
_STEPS_AN_ENTRY = 4
"""About this many steps of the dynamic programme take as long as one entry of the linear one."""


def minimise(
    problem: Problem, start: Schedule, budget: Budget, watch: Watch[Standing] = unwatched
) -> Standing:
    """Stages share the work by counting it, not by the clock, so the same input takes the same path."""
    standing = Standing(problem, budget, start)
    watch(lambda: standing)
    opening.without_queues(standing)
    queues_are_long = standing.best.cost > _LONG_QUEUES * standing.bound
    likely_starts = opening.with_estimated_queues(standing) if queues_are_long else None
    if standing.over:
        return standing

    relaxation = Relaxation.whole(standing, likely_starts)
    steps_a_state = max(problem.missions, len(problem.supply)) * len(problem.group) * problem.crews
    for width in _WIDTHS:
        # Each crew multiplies the states and tightens the linear programme, so crews end this sooner.
        if width * steps_a_state * problem.crews**3 > _MOST_SEQUENCING_WORK:
            break
        # Rough prices already prune well, and with one crew their last percent is most of the work.
        relaxation.improve(work=width * steps_a_state / _STEPS_AN_ENTRY)
        if (bound := _record(standing, relaxation)) is None:
            return standing
        search_orders(standing, bound, width)
        if standing.over:
            return standing

    relaxation.improve()
    if (bound := _record(standing, relaxation)) is not None and relaxation.used is not None:
        branch_and_price(standing, bound, relaxation.used)
    return standing


def _record(standing: Standing, relaxation: Relaxation) -> Bound | None:
    """Prove the relaxation's bound, and return it if the search has to go on."""
    if relaxation.bound is not None:
        standing.prove(relaxation.bound.whole)
    return None if standing.over else relaxation.bound
