"""Assignment and schedule together, with a proof. `docs/method.md` explains how."""

from __future__ import annotations

from mssm.solvers import dispatch, exact
from mssm.solvers.base import Request, Solution, locked_pairs


def solve(request: Request) -> Solution:
    # Starting from the dispatching rule's plan, the search can never return a worse one.
    return exact.search(request, fixed=locked_pairs(request.scenario), start=dispatch.solve(request).bookings)
