"""Among equally good plans, the one that disturbs an earlier plan least.

Two more exact searches, each with the TWCT first and a count of changes second: missions, then start times.
"""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np

from mssm.plan import Plan
from mssm.scenario import Scenario
from mssm.solvers import exact
from mssm.solvers.base import Booking, Budget, Solution, locked_pairs

# Past this, floating point cannot tell one change from none, and the search could prove nothing.
_LARGEST_COST = 10**11


def closest(scenario: Scenario, best: Solution, earlier: Plan, budget: Budget) -> Sequence[Booking]:
    if (best.lower_bound or 0) * scenario.mission_count > _LARGEST_COST:
        return best.bookings
    # Aircraft by position, with no mission and no start where the earlier plan gave them none.
    missions, starts = np.full((2, len(scenario.aircraft)), -1)
    for job in earlier.assignments:
        if job.aircraft in scenario.aircraft_index and job.mission in scenario.mission_index:
            i = scenario.aircraft_index[job.aircraft]
            missions[i], starts[i] = scenario.mission_index[job.mission], round(job.start * 10)

    bookings = best.bookings
    if any(missions[i] != k for i, k, _, _ in bookings):
        locks = locked_pairs(scenario)
        choices = exact.options(scenario, locks)
        choices = choices._replace(penalty=choices.mission != missions[choices.aircraft])
        bookings = exact.best_bookings(scenario, locks, bookings, budget, choices).bookings

    if any(start < starts[i] for i, _, start, _ in bookings):
        # A job may start before its earlier start at a penalty, or from then on at none. At equal TWCT,
        # a job that is put back brings another forward, so this keeps both where they were.
        fixed = {i: k for i, k, _, _ in bookings}
        aircraft, mission, ready, _ = exact.options(scenario, fixed)
        choices = exact.Options(
            aircraft.repeat(2),
            mission.repeat(2),
            ready=np.column_stack([ready, np.maximum(ready, starts[aircraft])]).ravel(),
            penalty=np.column_stack([ready < starts[aircraft], np.zeros_like(ready, dtype=np.bool_)]).ravel(),
        )
        bookings = exact.best_bookings(scenario, fixed, bookings, budget, choices).bookings
    return bookings
