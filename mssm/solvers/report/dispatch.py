"""The report's dispatching rule (section 6.3), which can be worked by hand."""

from __future__ import annotations

from collections import defaultdict
from dataclasses import dataclass
from itertools import cycle, islice

import numpy as np

from mssm.scenario import Scenario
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


@dataclass(frozen=True)
class WorksheetRow:
    """This is a row of the report's Table 8."""

    mission: str
    weight: int
    index: float
    """Σa + √Σρ over all of the aircraft's subsystems, whether the mission needs them or not."""
    aircraft: str
    crew: int | None
    """None under the flight-line rules, where an aircraft may have several."""


def indices(scenario: Scenario) -> list[float]:
    exact = scenario.repair_hours.sum(axis=1) + np.sqrt(scenario.parts_wait.sum(axis=1))
    return list(exact.round(9).tolist())  # so that float noise cannot break a tie


def worksheet(scenario: Scenario) -> tuple[WorksheetRow, ...]:
    """Pair missions by falling weight with aircraft by rising index, and deal them to the crews in turn."""
    index = indices(scenario)

    def rank(aircraft: int) -> tuple[float, int]:
        return index[aircraft], aircraft

    locked_to = defaultdict(list)
    for i, k in locked_pairs(scenario).items():
        locked_to[k].append(i)
    queue = sorted(free_aircraft(scenario), key=rank)
    unfilled, pick = open_counts(scenario), picker(scenario)

    rows: list[WorksheetRow] = []
    held, turns = held_crews(scenario), cycle(range(1, scenario.crews + 1))
    for k, mission in sorted(enumerate(scenario.missions), key=lambda entry: -entry[1].weight):
        taken = set(islice((i for i in queue if pick(i, k)), unfilled[k]))
        queue = [i for i in queue if i not in taken]
        for i in sorted([*locked_to[k], *taken], key=rank):
            crew = held.get(i) or next(turns)
            rows.append(WorksheetRow(mission.name, mission.weight, index[i], scenario.aircraft[i], crew))
    return tuple(rows)


def solve(request: Request) -> Solution:
    scenario = request.scenario
    free_at: dict[int | None, int] = defaultdict(int)
    bookings = []
    at_work = {tail.aircraft for tail in scenario.under_way if tail.crew}
    for row in sorted(worksheet(scenario), key=lambda row: row.aircraft not in at_work):
        i, k = scenario.aircraft_index[row.aircraft], scenario.mission_index[row.mission]
        hours, ready = int(scenario.work_tenths[i, k]), int(scenario.ready_tenths[i, k])
        if hours == 0:  # It used up the crew's turn, but takes none of its time.
            bookings.append(Booking(i, k, ready, None))
        else:
            start = max(ready, free_at[row.crew])
            free_at[row.crew] = start + hours
            bookings.append(Booking(i, k, start, row.crew))
    return Solution(bookings)
