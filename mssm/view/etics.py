"""Each tail's ETIC and the write-up that drives it, from a plan's pieces of work, the parts and the cure."""

from __future__ import annotations

import math
from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from mssm.clock import Clock
from mssm.plan import Assignment, Piece, Plan
from mssm.scenario import Bools, Scenario, WriteUp
from mssm.view.capability import Capability, cure_hours, status_board
from mssm.view.wording import NO_ETIC
from mssm.view.work import work_orders

ETIC_EXPLAINED = (
    "ETIC: when a tail under repair is ready for its mission. For others, when an NMC tail can fly again, "
    "or a PMC tail is FMC. “At best” supposes free crews, since the plan leaves that work for later."
)


@dataclass(frozen=True)
class Outlook:
    """A row of the status board."""

    tail: Capability
    job: Assignment | None
    etic: float | None
    """When it is ready for its mission. If that is now, or it has none: when an NMC tail can fly, or a PMC
    tail is FMC. None if a figure is unknown."""
    planned: bool
    """False if the plan leaves out work that the ETIC needs. It is then the earliest with crews free."""
    driver: WriteUp | None
    """Of the write-ups that the ETIC needs, the last to be cleared."""

    def etic_text(self, clock: Clock) -> str:
        """'Tue 14:30 (9 h)', 'Tue 14:30 (9 h) at best', 'no ETIC' or 'now'."""
        if self.etic is None:
            return NO_ETIC
        return clock.when(self.etic) + " at best" * (not self.planned) if self.etic else "now"


class _Fault(NamedTuple):
    write_up: WriteUp
    cleared: float
    """By the plan. Infinite if never."""


def outlooks(scenario: Scenario, plan: Plan | None) -> tuple[Outlook, ...]:
    """In the fleet's order. With no plan, every ETIC that needs a crew is the earliest possible."""
    orders = {order.job.aircraft: order for order in work_orders(scenario, plan)} if plan else {}
    pieces = (*plan.work, *plan.backlog) if plan else ()
    faults = _faults(scenario, pieces)

    def outlook(tail: Capability) -> Outlook:
        order, its_faults = orders.get(tail.aircraft), faults[tail.aircraft]
        job = order.job if order else None
        if order and order.job.finish:
            return Outlook(tail, job, order.job.finish, True, _driver(scenario, its_faults, order.needs))
        if tail.status == "FMC":
            return Outlook(tail, job, 0, True, None)
        planned = _planned_hours(scenario, its_faults)
        least = [math.inf if hours is None else hours for hours in tail.hours_to]
        # An NMC tail leaves its status with the first type that it can fly, and a PMC tail with the last.
        pick = min if tail.status == "NMC" else max
        k = pick(range(len(least)), key=lambda k: (planned[k], least[k]))
        etic = planned[k] if planned[k] < math.inf else tail.hours_to[k]
        return Outlook(
            tail, job, etic, planned[k] < math.inf, _driver(scenario, its_faults, scenario.mesl[:, k])
        )

    return tuple(map(outlook, status_board(scenario)))


def cleared(scenario: Scenario, pieces: Sequence[Piece]) -> Iterator[float]:
    """For each write-up, when the pieces that name it have it done and cured. Infinite if they never do."""
    of_write_up: dict[int | None, list[Piece]] = defaultdict(list)
    for piece in pieces:
        of_write_up[piece.write_up].append(piece)
    for at, write_up in enumerate(scenario.write_ups):
        work, wait = of_write_up.get(at, ()), write_up.wait(scenario.clock)
        if wait is None or write_up.hours != round(sum(piece.finish - piece.start for piece in work), 1):
            yield math.inf
        else:
            yield round(max([wait, *(piece.finish for piece in work)]) + cure_hours(scenario, write_up), 1)


def _faults(scenario: Scenario, pieces: Sequence[Piece]) -> dict[str, list[_Fault]]:
    of_tail: dict[str, list[_Fault]] = defaultdict(list)
    for write_up, hour in zip(scenario.write_ups, cleared(scenario, pieces), strict=True):
        of_tail[write_up.aircraft].append(_Fault(write_up, hour))
    return of_tail


def _planned_hours(scenario: Scenario, faults: Sequence[_Fault]) -> list[float]:
    """For each mission type, when the last write-up that it needs is cleared."""
    needed = np.array([scenario.needed_by(fault.write_up) for fault in faults])
    hours: list[float] = np.where(needed, [[fault.cleared] for fault in faults], 0).max(axis=0).tolist()
    return hours


def _driver(scenario: Scenario, faults: Sequence[_Fault], needs: Bools) -> WriteUp | None:
    """One with an unknown figure comes before all. Where the plan does not say, the longest on its own."""
    needed = [fault for fault in faults if needs[scenario.subsystem_index[fault.write_up.subsystem]]]
    told = all(fault.cleared < math.inf for fault in needed)

    def lateness(fault: _Fault) -> tuple[bool, float]:
        w = fault.write_up
        alone = (w.wait(scenario.clock) or 0) + (w.hours or 0) + cure_hours(scenario, w)
        return not w.is_known, fault.cleared if told else alone

    return max(needed, key=lateness).write_up if needed else None
