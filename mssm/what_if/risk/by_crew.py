"""A replay under the report's rules: one crew does all of an aircraft's work, and keeps its order."""

from __future__ import annotations

import math
from collections.abc import Iterator

import numpy as np

from mssm.plan import Plan
from mssm.scenario import Floats, Scenario
from mssm.view.work import work_orders
from mssm.what_if.risk.overruns import Overruns


def by_crew(
    scenario: Scenario, plan: Plan, overruns: Overruns, finishes: Floats
) -> Iterator[tuple[int, int]]:
    """Fills in `finishes`, and yields its progress."""
    orders = work_orders(scenario, plan)
    free_at: dict[int | None, Floats] = {}
    # Assignments come by finish, which within a crew is the order of work.
    for row, order in enumerate(orders):
        waits = overruns.waits([wait for w in order.to_do if (wait := w.wait(scenario.clock))])
        work = overruns.repairs([w.hours for w in order.to_do if w.hours])
        start = np.maximum(waits.max(axis=0, initial=0), free_at.get(order.job.crew, -math.inf))
        finishes[row] = (start + work.sum(axis=0)).round(1)
        if order.job.crew is not None:
            free_at[order.job.crew] = finishes[row]
        yield row + 1, len(orders)
