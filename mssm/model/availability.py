"""What an aircraft may be given: where it is and when, its configuration and its hours to phase."""

from __future__ import annotations

import math
from collections import defaultdict
from collections.abc import Collection, Iterable, Mapping, Sequence
from dataclasses import dataclass
from datetime import date, datetime
from itertools import pairwise
from typing import Any, Literal, NamedTuple

from mssm.clock import Clock
from mssm.model.flying import Leg, Line, in_order
from mssm.text import name_key

CANN_BIRD = "Cann bird"

Obstacle = Literal["taken out", "pinned", "unavailable", "config", "no ETIC", "phase", "away"]
"""Why an aircraft may not be given a sortie. With "pinned", the sortie is pinned to another. With "away", the
aircraft is not back in time from a sortie that has gone, that is pinned to it, or that it is given too."""


@dataclass(frozen=True)
class Airframe:
    """A row of the aircraft table: what is known of a tail beside its write-ups."""

    tail: str
    config: str = ""
    """Blank if it is not known."""
    hours_to_phase: float | None = None
    """The flying hours that it has left at the start, before any sortie from which it has yet to land."""
    cann_bird: bool = False
    """Parts are taken from it first, and it is unavailable until further notice."""


@dataclass(frozen=True)
class Unavailable:
    """A time in which a tail may not be away on a sortie. Its repairs go on."""

    tail: str
    begins: datetime | None = None
    """None is now."""
    until: datetime | None = None
    """None is until further notice."""
    reason: str = ""


class Window(NamedTuple):
    """A time in which an aircraft is unavailable, in hours from the start. Either end may be infinite."""

    begins: float
    until: float
    reason: str


class Availability(NamedTuple):
    """All that limits one aircraft's flying, but for the time that its repairs take."""

    tail: str
    taken_out: bool = False
    config: str = ""
    hours_to_phase: float | None = None
    windows: tuple[Window, ...] = ()
    no_etic: frozenset[str] = frozenset()
    """The mission types that need a write-up of its own with an unknown figure."""
    flown: tuple[Leg, ...] = ()
    """The sorties that have gone on it, by take-off."""
    pins: tuple[Leg, ...] = ()
    """The sorties still to fly that are pinned to it, by take-off."""

    @property
    def back(self) -> int:
        """When it has landed, in whole tenths. It is 0 for an aircraft that is on the ground."""
        return max((leg.back for leg in self.flown), default=0)

    @property
    def minutes_to_phase(self) -> float:
        """The flying time that is left once it has landed. It is infinite if there is no limit."""
        if self.hours_to_phase is None:
            return math.inf
        return round(60 * self.hours_to_phase) - sum(leg.minutes for leg in self.flown if leg.back)

    @property
    def minutes_to_give(self) -> float:
        """The flying time that is left for sorties that are not pinned to it."""
        return max(0, self.minutes_to_phase - sum(leg.minutes for leg in self.pins))

    def last_flown(self, day: date | None) -> Leg | None:
        """Return the last sortie that has gone on it on this flying day."""
        return next((leg for leg in reversed(self.flown) if leg.day == day), None)

    def window_during(self, leg: Leg) -> Window | None:
        """Return a time in which it is unavailable, and in which this sortie would have it away."""
        if leg.lands is None or leg.away_from is None:  # It can wait for the end of any window that has one.
            return next((w for w in self.windows if w.until == math.inf), None)
        return next((w for w in self.windows if w.begins < leg.lands and leg.away_from < w.until), None)

    def has_config_for(self, leg: Leg) -> bool:
        """Whether the sortie names no other configuration than its own, or prints it all the same."""
        if not (leg.config and self.config) or leg.printed == self.tail:
            return True
        return name_key(leg.config) == name_key(self.config)

    def obstacle_to(self, leg: Leg) -> Obstacle | None:
        """Say what keeps it from this sortie in any line. A pin overrides a window, its config and phase."""
        if self.taken_out:
            return "taken out"
        if leg.pinned and leg.pinned != self.tail:
            return "pinned"
        if not leg.pinned:
            if self.windows and self.window_during(leg):
                return "unavailable"
            if not self.has_config_for(leg):
                return "config"
            if self.hours_to_phase is not None and leg.minutes > self.minutes_to_give:
                return "phase"
        return "no ETIC" if leg.mission in self.no_etic else None

    def obstacle(self, legs: Sequence[Leg]) -> Obstacle | None:
        """Say what keeps it from being given all these sorties, beside those that are pinned to it."""
        for leg in legs:
            if found := self.obstacle_to(leg):
                return found
        unpinned = [leg for leg in legs if not leg.pinned]
        if self.hours_to_phase is not None and sum(leg.minutes for leg in unpinned) > self.minutes_to_give:
            return "phase"
        sorties = (*self.flown[-1:], *in_order([*self.pins, *unpinned]))
        return None if all(later.can_follow(earlier) for earlier, later in pairwise(sorties)) else "away"

    def can_add(self, given: Sequence[Leg], lines: Iterable[Line], alone: Iterable[bool]) -> list[bool]:
        """Say of each line whether it has no obstacle beside these sorties. `alone` says so without them."""
        is_plain = not (self.pins or self.obstacle(given))
        left = self.minutes_to_give - sum(leg.minutes for leg in given)

        def simply_follows(legs: Sequence[Leg]) -> bool:
            has_the_hours = left == math.inf or sum(leg.minutes for leg in legs) <= left
            return is_plain and has_the_hours and legs[0].can_follow(given[-1])

        return [
            (could and simply_follows(line.legs)) or not self.obstacle([*given, *line.legs])
            for line, could in zip(lines, alone, strict=True)
        ]


def availabilities(
    aircraft: Sequence[str],
    taken_out: Iterable[str],
    airframes: Iterable[Airframe],
    unavailable: Iterable[Unavailable],
    no_etic: Mapping[str, Collection[str]],
    legs: Iterable[Leg],
    clock: Clock,
) -> dict[str, Availability]:
    """Gather what each table says of each tail."""
    facts: dict[str, dict[str, Any]] = defaultdict(dict)

    def add(tail: str, name: str, entry: Leg | Window) -> None:
        facts[tail][name] = (*facts[tail].get(name, ()), entry)

    for tail in taken_out:
        facts[tail]["taken_out"] = True
    for tail, types in no_etic.items():
        facts[tail]["no_etic"] = frozenset(types)
    for airframe in airframes:
        facts[airframe.tail] |= {"config": airframe.config, "hours_to_phase": airframe.hours_to_phase}
        if airframe.cann_bird:
            add(airframe.tail, "windows", Window(-math.inf, math.inf, CANN_BIRD))
    for row in unavailable:
        begins = clock.hours_to(row.begins) if row.begins else -math.inf
        until = clock.hours_to(row.until) if row.until else math.inf
        add(row.tail, "windows", Window(begins, until, row.reason))
    for leg in in_order(legs):
        if leg.state == "gone":
            add(leg.flown_by, "flown", leg)
        elif leg.state == "to fly" and leg.pinned:
            add(leg.pinned, "pins", leg)
    return {tail: Availability(tail, **facts.get(tail, {})) for tail in aircraft}
