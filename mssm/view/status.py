"""The status board: each tail's role and ETIC, the write-up that drives it, and the fleet's coming days."""

from __future__ import annotations

import math
from collections import defaultdict
from collections.abc import Callable, Collection, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from datetime import date
from typing import Literal, NamedTuple

import numpy as np

from mssm.plan import Assignment, Plan
from mssm.scenario import Bools, Floats, Scenario, WriteUp
from mssm.view.capability import Capability, capabilities
from mssm.view.repairs import Repair, WorkOrder
from mssm.view.wording import NO_ETIC

ETIC_EXPLAINED = (
    "ETIC: when a tail under repair is ready for its mission. For others, when an NMC tail can fly again, "
    "or a PMC tail is FMC. “At best” supposes free crews, since the plan leaves that work for later."
)
HOURS_PROJECTED = 72
PROJECTION_EXPLAINED = "If the plan and its backlog are worked, and nothing else breaks."


Role = Literal["flies", "spare", "not flying", "has flown", "unavailable", "taken out"]
IDLE_HEADINGS: dict[Role, str] = {
    "spare": "Spares",
    "not flying": "Not flying",
    "has flown": "Flown",
    "unavailable": "Unavailable",
    "taken out": "Taken out",
}


class Etic(NamedTuple):
    """When a tail will be ready."""

    hours: float | None
    """Zero if it is ready now, and None if a figure is unknown."""
    planned: bool = True
    """False if the plan leaves out work that the ETIC needs. It is then the earliest with crews free."""
    driver: WriteUp | None = None
    """Of the write-ups that the ETIC needs, the last to be cleared."""

    @property
    def caveat(self) -> str:
        return "" if self.planned else "at best"

    def text(self, time: Callable[[float], str], already: str = "now") -> str:
        """'Tue 14:30', 'Tue 14:30 at best', 'no ETIC' or 'now', with the hours written by `time`."""
        if self.hours is None:
            return NO_ETIC
        return f"{time(self.hours)} {self.caveat}".strip() if self.hours else already


@dataclass(frozen=True)
class BoardRow:
    """One tail on the status board."""

    tail: Capability
    role: Role
    job: Assignment | None
    etic: Etic
    """When it is ready for its mission. If that is now, or it has none: when an NMC tail can fly, or a PMC
    tail is FMC."""
    whereabouts: str = ""
    """'in the air until Tue 09:30' or 'Wash from Tue 11:00 until Tue 15:00', if anything keeps it away."""

    @property
    def aircraft(self) -> str:
        return self.tail.aircraft

    @property
    def time_to_fly(self) -> Etic:
        """When it is ready for its mission or, with none, can fly at all."""
        is_ready = not self.job.finish if self.job else self.tail.status != "NMC"
        return Etic(0) if is_ready else self.etic

    @property
    def label(self) -> str:
        """'0420 (NMCS)' or '0433 (Phase)': the tail, and what a list of its role should say of it."""
        details = {"spare": self.tail.code, "not flying": self.tail.code, "unavailable": self.whereabouts}
        return f"{self.aircraft} ({details[self.role]})" if self.role in details else self.aircraft

    @property
    def duty(self) -> str:
        """Its mission, or in its place 'spare', 'not flying, NMCS', or another role."""
        if self.job:
            return self.job.mission
        return f"not flying, {self.tail.code}" if self.role == "not flying" else self.role


class Count(NamedTuple):
    """How many aircraft can fly, from this hour until the next count's."""

    hour: float
    capable: int
    """FMC or PMC."""
    fully: int


def status_board(
    scenario: Scenario,
    plan: Plan,
    today: date | None,
    orders: Mapping[str, WorkOrder],
    repairs: Iterable[Repair],
    capable_from: Floats,
) -> Iterator[BoardRow]:
    """There is a row for each tail, in the fleet's order."""
    of_tail: dict[str, list[Repair]] = defaultdict(list)
    for repair in repairs:
        of_tail[repair.write_up.aircraft].append(repair)
    flown_types = {scenario.mission_index[each.mission] for each in plan.lines or plan.assignments}
    for tail, planned in zip(capabilities(scenario), capable_from.tolist(), strict=True):
        order = orders.get(tail.aircraft)
        role = "flies" if order else _idle_role(scenario, plan, today, tail, flown_types)
        etic = _etic(scenario, tail, order, of_tail[tail.aircraft], planned)
        yield BoardRow(tail, role, order.job if order else None, etic, _whereabouts(scenario, tail.aircraft))


def comparable_etics(one: BoardRow, other: BoardRow) -> tuple[Etic, Etic]:
    """A tail's ETICs in two plans, both of one thing: to fly or, if it can fly now in both, to be FMC."""
    if one.time_to_fly.hours == other.time_to_fly.hours == 0:
        return one.etic, other.etic
    return one.time_to_fly, other.time_to_fly


def capable_from(scenario: Scenario, repairs: Iterable[Repair]) -> Floats:
    """Aircraft × mission types: the hour from which it can fly the type. Infinite if the plan leaves it."""
    hours = np.zeros((len(scenario.aircraft), len(scenario.missions)))
    for repair in repairs:
        row = hours[scenario.aircraft_index[repair.write_up.aircraft]]
        np.maximum(row, repair.cleared, out=row, where=scenario.needed_by(repair.write_up))
    return hours


def projection(capable_from: Floats, hours: float = HOURS_PROJECTED) -> list[Count]:
    """The corners of the step curves: hour zero, each change, and `hours`."""
    last = capable_from.max(axis=1, initial=0)
    first = np.minimum(capable_from.min(axis=1, initial=np.inf), last)
    corners = sorted({0.0, hours, *first[first < hours].tolist(), *last[last < hours].tolist()})
    return [Count(hour, int((first <= hour).sum()), int((last <= hour).sum())) for hour in corners]


def _idle_role(
    scenario: Scenario, plan: Plan, today: date | None, tail: Capability, flown_types: Collection[int]
) -> Role:
    """A spare can fly one of the day's mission types now."""
    if tail.taken_out:
        return "taken out"
    if tail.aircraft in scenario.flown and scenario.availability[tail.aircraft].last_flown(today):
        return "has flown"
    if _whereabouts(scenario, tail.aircraft) and tail.aircraft not in plan.spares:
        return "unavailable"
    can_fly = any(tail.hours_to[k] == 0 for k in flown_types) if flown_types else tail.status != "NMC"
    return "spare" if can_fly else "not flying"


def _whereabouts(scenario: Scenario, tail: str) -> str:
    """It tells of the flight that the tail is on, or else of its next time of being unavailable."""
    if scenario.rules == "report":
        return ""
    limits, clock = scenario.availability[tail], scenario.clock
    if limits.back:
        return f"in the air until {clock.time(limits.flown[-1].lands or 0)}"
    window = min((window for window in limits.windows if window.until > 0), default=None)
    if window is None:
        return ""
    begins = f" from {clock.time(window.begins)}" if window.begins > 0 else ""
    until = f" until {clock.time(window.until)}" if window.until < math.inf else ""
    return f"{window.reason or 'unavailable'}{begins}{until}"


def _etic(
    scenario: Scenario,
    tail: Capability,
    order: WorkOrder | None,
    repairs: Sequence[Repair],
    planned: Sequence[float],
) -> Etic:
    """`planned` holds, for each mission type, the hour from which the plan lets the tail fly it."""
    if order and order.job.finish:
        return Etic(order.job.finish, True, _driver(scenario, repairs, order.needs))
    if tail.status == "FMC":
        return Etic(0)
    least = [math.inf if hours is None else hours for hours in tail.hours_to]
    # An NMC tail leaves its status with the first type that it can fly, and a PMC tail with the last.
    pick = min if tail.status == "NMC" else max
    k = pick(range(len(least)), key=lambda k: (planned[k], least[k]))
    is_planned = planned[k] < math.inf
    driver = _driver(scenario, repairs, scenario.mesl[:, k])
    return Etic(planned[k] if is_planned else tail.hours_to[k], is_planned, driver)


def _driver(scenario: Scenario, repairs: Sequence[Repair], needs: Bools) -> WriteUp | None:
    """One with an unknown figure comes before all. Where the plan does not say, it is the longest on its own.

    The report's plan does not say: the order in which its one crew takes the write-ups is of no account.
    """
    needed = [repair for repair in repairs if needs[scenario.subsystem_index[repair.write_up.subsystem]]]
    plan_says = scenario.rules != "report" and all(repair.cleared < math.inf for repair in needed)

    def lateness(repair: Repair) -> tuple[bool, float]:
        w = repair.write_up
        alone = (w.wait(scenario.clock) or 0) + (w.hours or 0) + scenario.cure_of(w)
        return not w.is_known, repair.cleared if plan_says else alone

    return max(needed, key=lateness).write_up if needed else None
