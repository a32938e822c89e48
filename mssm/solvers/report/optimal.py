"""Assignment and schedule together, with a proof. `docs/method.md` explains how."""

from __future__ import annotations

import time
from dataclasses import replace

from mssm.solvers.base import Request, Solution, locked_pairs
from mssm.solvers.report import crews, dispatch, exact, steadiness

_LEAST_STEADYING_SECONDS = 2.0


def solve(request: Request) -> Solution:
    scenario, began = request.scenario, time.perf_counter()
    # Starting from the dispatching rule's plan, the search can never return a worse one.
    best = exact.best_bookings(
        scenario,
        locked_pairs(scenario),
        dispatch.solve(request).bookings,
        request.budget,
        watch=request.watch,
    )
    if request.keep is None:
        return best
    bookings = best.bookings
    if not best.cut_short:
        # The TWCT is settled, so choosing among its plans should not keep anyone waiting much longer.
        budget = request.budget.at_most(max(_LEAST_STEADYING_SECONDS, 2 * (time.perf_counter() - began)))
        bookings = steadiness.closest(scenario, best, request.keep, budget)
    else:
        bookings = steadiness.no_worse(scenario, bookings, request.keep)
    return replace(best, bookings=crews.hand_out(scenario, bookings, request.keep))
