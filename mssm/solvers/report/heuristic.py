"""The report's heuristic (section 6.2): assign greedily, then schedule those jobs optimally."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from mssm.scenario import Floats, Ints, Scenario
from mssm.solvers.base import (
    Booking,
    Request,
    Solution,
    free_aircraft,
    held_crews,
    locked_pairs,
    open_counts,
    picker,
)
from mssm.solvers.report import exact


@dataclass(frozen=True)
class WorksheetRow:
    """This is a row of the report's Table 6."""

    aircraft: str
    mission: str
    weight: int
    ready: float
    hours: float


def worksheet(scenario: Scenario) -> tuple[WorksheetRow, ...]:
    """Return the jobs in the order they were picked, locked tails first."""
    return tuple(
        WorksheetRow(
            aircraft=scenario.aircraft[i],
            mission=scenario.missions[k].name,
            weight=scenario.missions[k].weight,
            ready=int(scenario.ready_tenths[i, k]) / 10,
            hours=int(scenario.work_tenths[i, k]) / 10,
        )
        for i, k in _assign(scenario).items()
    )


def solve(request: Request) -> Solution:
    scenario = request.scenario
    assigned = _assign(scenario)
    as_parts_come = [Booking(i, k, int(scenario.ready_tenths[i, k]), None) for i, k in assigned.items()]
    held = held_crews(scenario)
    as_parts_come.sort(key=lambda job: job.aircraft not in held)
    scheduled = exact.best_bookings(scenario, assigned, as_parts_come, request.budget)
    # The search's bound holds for these jobs only, and says nothing of other assignments.
    return Solution(scheduled.bookings, cut_short=scheduled.cut_short)


def inverse_ratio(hours: Floats, waits: Floats, weights: Ints) -> Floats:
    """Return (p + √r) / w, so that no work ranks first. It is rounded, so that noise breaks no tie."""
    return ((hours + np.sqrt(waits)) / weights).round(11)


def _assign(scenario: Scenario) -> dict[int, int]:
    """Keep taking the free aircraft and unfilled mission with the highest w / (p + √r)."""
    assigned, unfilled = locked_pairs(scenario), open_counts(scenario)
    free = np.array(free_aircraft(scenario), dtype=np.int64)
    weights = np.array([mission.weight for mission in scenario.missions])
    inverse = inverse_ratio(scenario.work_tenths[free] / 10, scenario.ready_tenths[free] / 10, weights)
    # The sort is stable, so after the weight, ties go to the first aircraft and then the first type.
    ranked = np.lexsort((np.tile(-weights, len(free)), inverse.ravel()))
    rows, types = np.unravel_index(ranked, inverse.shape)
    pick = picker(scenario)
    for i, k in zip(free[rows].tolist(), types.tolist(), strict=True):
        if unfilled[k] and i not in assigned and pick(i, k):
            assigned[i] = k
            unfilled[k] -= 1
    return assigned
