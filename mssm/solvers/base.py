"""What every method is given and what it returns. Times here are whole tenths of an hour."""

from __future__ import annotations

import time
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from threading import Event
from typing import NamedTuple, TypeVar

from mssm.model.filling import MissionFiller
from mssm.plan import Plan
from mssm.scenario import Scenario

_Best = TypeVar("_Best")

Watch = Callable[[Callable[[], _Best]], None]
"""As a search begins, it hands over a way to read its best so far. Any thread may use that at any time."""


def unwatched(best: object) -> None:
    """For callers that wait for the end."""


@dataclass(frozen=True)
class Budget:
    """How long a search may go on."""

    deadline: float
    """On the clock of `time.perf_counter`."""
    stop: Event | None = None

    @property
    def seconds_left(self) -> float:
        if self.stop is not None and self.stop.is_set():
            return 0.0
        return max(0.0, self.deadline - time.perf_counter())

    @property
    def spent(self) -> bool:
        return self.seconds_left == 0

    def at_most(self, seconds: float) -> Budget:
        return Budget(min(self.deadline, time.perf_counter() + seconds), self.stop)


@dataclass(frozen=True)
class Request:
    scenario: Scenario
    budget: Budget
    keep: Plan | None = None
    """Among equally good plans, prefer the one closest to this."""
    watch: Watch[Solution | Plan] = unwatched


class Booking(NamedTuple):
    """An aircraft and a mission type, by their positions in the scenario, with a start and a crew from 1."""

    aircraft: int
    mission: int
    start: int
    crew: int | None


@dataclass(frozen=True)
class Solution:
    bookings: Sequence[Booking]
    lower_bound: int | None = None
    """Bounds the whole problem."""
    cut_short: bool = False


Solver = Callable[[Request], Solution]


def locked_pairs(scenario: Scenario) -> dict[int, int]:
    """The mission type of each aircraft that is locked to one, or in work for one."""
    pairs = (*scenario.locks, *((tail, name) for tail, name, _, _ in scenario.under_way if name))
    return {scenario.aircraft_index[tail]: scenario.mission_index[name] for tail, name in pairs}


def held_crews(scenario: Scenario) -> dict[int, int]:
    """The crew of each aircraft whose work is under way, and so goes on from hour zero."""
    return {scenario.aircraft_index[tail]: crew for tail, _, crew, _ in scenario.under_way if crew}


def free_aircraft(scenario: Scenario) -> list[int]:
    """The aircraft that have no mission yet, and are not taken out."""
    fixed = {*locked_pairs(scenario), *(scenario.aircraft_index[tail] for tail in scenario.taken_out)}
    return [i for i in range(len(scenario.aircraft)) if i not in fixed]


def open_counts(scenario: Scenario) -> list[int]:
    """For each mission type, the missions that no lock fills."""
    counts = [mission.count for mission in scenario.missions]
    for k in locked_pairs(scenario).values():
        counts[k] -= 1
    return counts


def picker(scenario: Scenario) -> Callable[[int, int], bool]:
    """For a method that fills open missions one by one: `pick(aircraft, type)` takes the pair, or declines.

    It declines a free aircraft that has no ETIC for the type, or that another type cannot do without.
    """
    if scenario.can_fly.all():
        return lambda aircraft, mission: True
    rows = {i: row for row, i in enumerate(free_aircraft(scenario))}
    filler = MissionFiller(scenario.can_fly[list(rows)], open_counts(scenario))
    return lambda aircraft, mission: filler.fix(rows[aircraft], mission)
