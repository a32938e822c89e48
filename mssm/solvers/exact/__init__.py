"""The exact search, which the optimal method and the heuristic's scheduling share. See `docs/method.md`."""

from __future__ import annotations

from collections.abc import Mapping, Sequence

from mssm.scenario import Scenario
from mssm.solvers import crews
from mssm.solvers.base import Booking, Budget, Solution
from mssm.solvers.exact.encoding import Options, encode, options
from mssm.solvers.exact.search import minimise

__all__ = ["Options", "best_bookings", "options"]


def best_bookings(
    scenario: Scenario,
    fixed: Mapping[int, int],
    start: Sequence[Booking],
    budget: Budget,
    choices: Options | None = None,
) -> Solution:
    """The best plan in which the `fixed` aircraft fly those mission types. Never worse than `start`."""
    if not start:
        return Solution([], lower_bound=0)
    encoding = encode(scenario, fixed, options(scenario, fixed) if choices is None else choices)
    standing = minimise(encoding.problem, encoding.schedule(start), budget)
    bound = encoding.twct_tenths(standing.bound)
    bookings = crews.hand_out(scenario, encoding.bookings(standing.best))
    return Solution(bookings, bound, cut_short=bound < encoding.twct_tenths(standing.best.cost))
