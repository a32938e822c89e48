"""The exact search, which the optimal method and the heuristic's scheduling share. See `docs/method.md`."""

from __future__ import annotations

from collections.abc import Callable, Mapping, Sequence

from mssm.scenario import Scenario
from mssm.solvers.base import Booking, Budget, Solution, Watch, unwatched
from mssm.solvers.report import crews
from mssm.solvers.report.exact.encoding import Options, encode, options
from mssm.solvers.report.exact.search import minimise
from mssm.solvers.report.exact.standing import Standing

__all__ = ["Options", "best_bookings", "options"]


def best_bookings(
    scenario: Scenario,
    fixed: Mapping[int, int],
    start: Sequence[Booking],
    budget: Budget,
    choices: Options | None = None,
    watch: Watch[Solution] = unwatched,
) -> Solution:
    """The best plan in which the `fixed` aircraft fly those mission types. Never worse than `start`."""
    if not start:
        return Solution([], lower_bound=0)
    encoding = encode(scenario, fixed, options(scenario, fixed) if choices is None else choices)

    def solution(standing: Standing) -> Solution:
        bound, best = encoding.twct_tenths(standing.bound), standing.best
        bookings = crews.hand_out(scenario, encoding.bookings(best))
        return Solution(bookings, bound, cut_short=bound < encoding.twct_tenths(best.cost))

    def begun(standing: Callable[[], Standing]) -> None:
        watch(lambda: solution(standing()))

    return solution(minimise(encoding.problem, encoding.schedule(start), budget, begun))
