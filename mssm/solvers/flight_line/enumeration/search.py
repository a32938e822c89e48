"""Every pairing, and every schedule of each, but for those that plainly cannot beat the best so far."""

from __future__ import annotations

from operator import attrgetter
from typing import NamedTuple

from mssm.scenario import Scenario
from mssm.solvers.base import Budget
from mssm.solvers.flight_line.enumeration.pairings import Pairing, pairings
from mssm.solvers.flight_line.enumeration.schedules import Schedules, State
from mssm.solvers.flight_line.enumeration.shops import shops_of


class Found(NamedTuple):
    pairing: Pairing
    state: State
    cut_short: bool = False


def best_schedule(scenario: Scenario, budget: Budget) -> Found:
    """Depth first and most promising first, so that there is soon a plan to return."""
    shops = shops_of(scenario)
    best: Found | None = None
    for pairing in pairings(scenario):
        schedules = Schedules(scenario, shops, pairing)
        stack = [schedules.first()]
        while stack:
            if best and budget.spent:
                return best._replace(cut_short=True)
            state = stack.pop()
            if best and state.aims >= best.state.aims:
                continue
            if not state.left:
                best = Found(pairing, state)
            elif schedules.is_news(state):
                stack += sorted(schedules.following(state), key=attrgetter("aims"))[::-1]
    assert best is not None, "validation lets no locks through that rule out every pairing"
    return best
