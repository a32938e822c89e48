"""What a plan does about each write-up."""

from __future__ import annotations

from collections import defaultdict
from dataclasses import dataclass

import numpy as np

from mssm.plan import Assignment, Plan
from mssm.scenario import Bools, Scenario, WriteUp


@dataclass(frozen=True)
class WorkOrder:
    """An assignment with the write-ups that its flying needs cleared, and those that can wait."""

    job: Assignment
    needs: Bools
    """For each subsystem."""
    to_do: tuple[WriteUp, ...]
    deferred: tuple[WriteUp, ...]


def write_ups_by_tail(scenario: Scenario) -> dict[str, list[WriteUp]]:
    of_tail: dict[str, list[WriteUp]] = {tail: [] for tail in scenario.aircraft}
    for write_up in scenario.write_ups:
        of_tail[write_up.aircraft].append(write_up)
    return of_tail


def work_orders(scenario: Scenario, plan: Plan) -> tuple[WorkOrder, ...]:
    """One for each of the plan's assignments, in the same order."""
    of_tail = write_ups_by_tail(scenario)
    flies: dict[str | None, list[int]] = defaultdict(list)
    for each in plan.lines or plan.assignments:
        flies[each.aircraft].append(scenario.mission_index[each.mission])

    def order(job: Assignment) -> WorkOrder:
        needs = np.asarray(scenario.mesl[:, flies[job.aircraft]].any(axis=1))
        faults = of_tail[job.aircraft]
        return WorkOrder(
            job,
            needs,
            to_do=tuple(w for w in faults if needs[scenario.subsystem_index[w.subsystem]]),
            deferred=tuple(w for w in faults if not needs[scenario.subsystem_index[w.subsystem]]),
        )

    return tuple(map(order, plan.assignments))
