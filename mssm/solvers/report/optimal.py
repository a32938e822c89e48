"""The optimal method chooses assignment and schedule together, with a proof. `docs/method.md` says how."""

from __future__ import annotations

import time
from collections import Counter
from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from mssm.plan import Plan
from mssm.scenario import Scenario
from mssm.solvers.base import Booking, Budget, Request, Solution, locked_pairs
from mssm.solvers.report import crews, dispatch, exact

_LEAST_STEADYING_SECONDS = 2.0


# Past this, floating point cannot tell one change from none, and the search could prove nothing.
_LARGEST_COST = 10**11


def solve(request: Request) -> Solution:
    scenario, began = request.scenario, time.perf_counter()
    # Starting from the dispatching rule's plan, the search can never return a worse one.
    start = dispatch.solve(request).bookings
    best = exact.best_bookings(scenario, locked_pairs(scenario), start, request.budget, watch=request.watch)
    if request.keep is None:
        return best
    if not best.cut_short:
        # The TWCT is settled, so choosing among its plans should not keep anyone waiting much longer.
        budget = request.budget.at_most(max(_LEAST_STEADYING_SECONDS, 2 * (time.perf_counter() - began)))
        bookings = _closest(scenario, best, request.keep, budget)
    else:
        bookings = _no_worse(scenario, best.bookings, request.keep)
    return replace(best, bookings=crews.hand_out(scenario, bookings, request.keep))


def _closest(scenario: Scenario, best: Solution, earlier: Plan, budget: Budget) -> Sequence[Booking]:
    """Among equally good plans, find the one that disturbs the earlier plan least.

    That takes two more searches, with the TWCT first and a count of changes second: missions, then starts.
    """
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


def _no_worse(scenario: Scenario, found: Sequence[Booking], earlier: Plan) -> Sequence[Booking]:
    """After a search is cut short, return the earlier plan's pairs and order if they hold and are as good."""
    rows, types = scenario.aircraft_index, scenario.mission_index
    again = []
    for job in earlier.assignments:
        i, k = rows.get(job.aircraft), types.get(job.mission)
        if i is None or k is None or not scenario.can_fly[i, k] or job.aircraft in scenario.taken_out:
            continue
        start = round(job.start * 10) if scenario.work_tenths[i, k] else int(scenario.ready_tenths[i, k])
        again.append(Booking(i, k, start, None))
    fills_all = Counter(job.mission for job in again) == Counter(job.mission for job in found)
    if not (fills_all and locked_pairs(scenario).items() <= {(i, k) for i, k, _, _ in again}):
        return found

    def twct(jobs: Sequence[Booking]) -> int:
        weights, work = [mission.weight for mission in scenario.missions], scenario.work_tenths
        return sum(weights[k] * (start + int(work[i, k])) for i, k, start, _ in jobs)

    return min(crews.hand_out(scenario, again, earlier), found, key=twct)
