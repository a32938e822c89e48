"""Among equally good plans, the one that disturbs an earlier plan least.

Two more exact searches, each with the TWCT first and a count of changes second: missions, then start times.
"""

from __future__ import annotations

from collections import Counter
from collections.abc import Sequence

import numpy as np

from mssm.plan import Plan
from mssm.scenario import Scenario
from mssm.solvers.base import Booking, Budget, Solution, locked_pairs
from mssm.solvers.report import crews, exact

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


def no_worse(scenario: Scenario, found: Sequence[Booking], earlier: Plan) -> Sequence[Booking]:
    """For a search that was cut short: the earlier plan's pairs and order, if they hold and are as good."""
    rows, types = scenario.aircraft_index, scenario.mission_index
    again = [
        Booking(
            i,
            k,
            round(job.start * 10) if scenario.work_tenths[i, k] else int(scenario.ready_tenths[i, k]),
            None,
        )
        for job in earlier.assignments
        if (i := rows.get(job.aircraft)) is not None and (k := types.get(job.mission)) is not None
        if scenario.can_fly[i, k] and job.aircraft not in scenario.taken_out
    ]
    fills_all = Counter(job.mission for job in again) == Counter(job.mission for job in found)
    if not (fills_all and locked_pairs(scenario).items() <= {(i, k) for i, k, _, _ in again}):
        return found

    def twct(jobs: Sequence[Booking]) -> int:
        return sum(
            scenario.missions[k].weight * (start + int(scenario.work_tenths[i, k])) for i, k, start, _ in jobs
        )

    return min(crews.hand_out(scenario, again, earlier), found, key=twct)
