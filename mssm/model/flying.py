"""The flying schedule, and the lines that its sorties make."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from datetime import datetime
from typing import NamedTuple

from mssm.clock import Clock
from mssm.model.missions import MissionType


@dataclass(frozen=True)
class Sortie:
    """A row of the flying schedule."""

    line: str
    """Its number, as schedules print it."""
    mission: str
    take_off: datetime
    tail: str = ""
    """The printed tail."""
    turns_from: str = ""
    """The number of an earlier sortie, whose aircraft flies this one too."""
    flown_by: str = ""
    """Once it has gone, the tail that took it. It is then neither planned nor missed."""


class Leg(NamedTuple):
    """A sortie as it is planned."""

    number: str
    mission: str
    weight: int
    take_off: float | None
    """In hours from the start. None without a flying schedule."""
    need_by: int | None
    """In tenths. None if it is never late, and negative if it took off before the start."""


class Line(NamedTuple):
    """The sorties that one aircraft has yet to fly, by take-off."""

    legs: tuple[Leg, ...]
    printed: str
    """The printed tail, or ''."""
    kept: str = ""
    """The tail that took the last of its sorties to go, and the only one that may fly these."""

    @property
    def number(self) -> str:
        return self.legs[0].number

    @property
    def mission(self) -> str:
        """The type that a lock names."""
        return self.legs[0].mission

    @property
    def weight(self) -> int:
        return sum(leg.weight for leg in self.legs)


def chains(flying: Sequence[Sortie], clock: Clock) -> list[list[Sortie]]:
    """The sorties that turn from one another or print the same tail, in order of first mention."""
    leader = {sortie.line: sortie.line for sortie in flying}

    def lead(number: str) -> str:
        while leader[number] != number:
            number = leader[number]
        return number

    first_printed: dict[str, str] = {}
    for sortie in flying:
        same_tail = first_printed.setdefault(sortie.tail, sortie.line) if sortie.tail else ""
        for other in filter(None, (sortie.turns_from, same_tail)):
            leader[lead(sortie.line)] = lead(other)
    groups: dict[str, list[Sortie]] = defaultdict(list)
    for sortie in flying:
        groups[lead(sortie.line)].append(sortie)
    return [sorted(group, key=lambda sortie: clock.hours_to(sortie.take_off)) for group in groups.values()]


def scheduled_lines(
    flying: Sequence[Sortie], missions: Sequence[MissionType], clock: Clock, ready_before: float
) -> Iterator[Line]:
    weights = {mission.name: mission.weight for mission in missions}

    def leg(sortie: Sortie) -> Leg:
        take_off = clock.tenths_down(sortie.take_off)
        # An aircraft that is sound at the start is in time for any sortie still to come.
        need_by = max(take_off - round(ready_before * 10), min(take_off, 0))
        hours = clock.hours_to(sortie.take_off)
        return Leg(sortie.line, sortie.mission, weights[sortie.mission], hours, need_by)

    for chain in chains(flying, clock):
        if legs := tuple(leg(sortie) for sortie in chain if not sortie.flown_by):
            last_flown = next((s.flown_by for s in reversed(chain) if s.flown_by), "")
            yield Line(legs, printed=max(s.tail for s in chain), kept=last_flown)


def counted_lines(missions: Sequence[MissionType]) -> Iterator[Line]:
    """With no flying schedule, each mission in the counts is a line of one sortie that is never late."""
    for name, count, weight in missions:
        for number in range(1, int(count) + 1):
            yield Line((Leg(f"{name} {number}", name, weight, None, None),), printed="")
