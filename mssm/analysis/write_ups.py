"""Open faults, and what a plan does about each."""

from __future__ import annotations

from collections import defaultdict
from dataclasses import dataclass

import numpy as np

from mssm.plan import Assignment, Plan
from mssm.scenario import Scenario


@dataclass(frozen=True)
class WriteUp:
    """A subsystem that needs repair hours, awaits a part, or both."""

    aircraft: str
    subsystem: str
    hours: float
    wait: float


@dataclass(frozen=True)
class WorkOrder:
    """An assignment with the write-ups that its mission needs cleared, and those that can wait."""

    job: Assignment
    to_do: tuple[WriteUp, ...]
    deferred: tuple[WriteUp, ...]


def write_ups(scenario: Scenario) -> tuple[WriteUp, ...]:
    """Every write-up, by aircraft and then by subsystem."""
    rows, columns = np.nonzero(scenario.repair_hours + scenario.parts_wait)
    hours, waits = scenario.repair_hours[rows, columns], scenario.parts_wait[rows, columns]
    return tuple(
        WriteUp(scenario.aircraft[i], scenario.subsystems[j], a, rho)
        for i, j, a, rho in zip(rows.tolist(), columns.tolist(), hours.tolist(), waits.tolist(), strict=True)
    )


def work_orders(scenario: Scenario, plan: Plan) -> tuple[WorkOrder, ...]:
    """One for each of the plan's assignments, in the same order."""
    of_tail: dict[str, list[WriteUp]] = defaultdict(list)
    for write_up in write_ups(scenario):
        of_tail[write_up.aircraft].append(write_up)

    def order(job: Assignment) -> WorkOrder:
        needs = scenario.mesl[:, scenario.mission_index[job.mission]]
        faults = of_tail[job.aircraft]
        return WorkOrder(
            job,
            to_do=tuple(w for w in faults if needs[scenario.subsystem_index[w.subsystem]]),
            deferred=tuple(w for w in faults if not needs[scenario.subsystem_index[w.subsystem]]),
        )

    return tuple(map(order, plan.assignments))
