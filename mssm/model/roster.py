"""Shifts, and who is on duty when. Times from here are whole tenths of an hour from the start."""

from __future__ import annotations

import heapq
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from datetime import date, datetime, time, timedelta
from itertools import count, takewhile
from typing import NamedTuple

from mssm.clock import Clock

ONE_SHOP = "Maintenance"
"""The shop of a scenario that names none."""
FOREVER = 2**40
EVERY_DAY = (0, 1, 2, 3, 4, 5, 6)


@dataclass(frozen=True)
class Shift:
    """Crews of one shop, on the wall clock. It belongs to the day on which it begins."""

    shop: str
    name: str
    days: tuple[int, ...] | date
    """Weekdays from Monday, 0. With a date, it replaces the shop's shift of this name on that day."""
    begins: time
    ends: time
    """The next day, if not after `begins`."""
    crews: int


class Duty(NamedTuple):
    """A row of the roster on the day on which it begins. It has no crews if nobody works it."""

    shop: str
    name: str
    day: date
    begins: time
    ends: time
    crews: int

    @property
    def start(self) -> datetime:
        return datetime.combine(self.day, self.begins)

    @property
    def end(self) -> datetime:
        return datetime.combine(self.day + timedelta(days=self.ends <= self.begins), self.ends)

    @property
    def title(self) -> str:
        return f"{self.shop} {self.name}"

    def times(self, clock: Clock) -> str:
        """'Mon 23:00 to 07:00'."""
        return f"{clock.time(clock.hours_to(self.start))} to {self.ends:%H:%M}"


class _Presence(NamedTuple):
    """A duty, in tenths of an hour from the start."""

    start: int
    end: int
    shift: str | None
    """No name without a roster."""
    crews: int


class Stretch(NamedTuple):
    """From one of a shop's shift changes to the next, with somebody on duty."""

    start: int
    end: int
    crews: int
    duties: tuple[_Presence, ...]
    """By start."""

    @classmethod
    def endless(cls, crews: int) -> Stretch:
        return cls(0, FOREVER, crews, (_Presence(0, FOREVER, None, crews),))

    @property
    def shifts(self) -> tuple[tuple[str | None, int], ...]:
        """Each shift on duty with its crews, the one that began first in front."""
        crews: dict[str | None, int] = {}  # A Counter is too slow for a busy roster.
        for _, _, shift, more in self.duties:
            crews[shift] = crews.get(shift, 0) + more
        return tuple(crews.items())


def stretches(shifts: Sequence[Shift], clock: Clock) -> Iterator[Stretch]:
    """One shop's time on duty, in order from hour zero. Endless if a weekly shift has a crew."""
    duties = _presences(shifts, clock)
    coming = next(duties, None)
    present: list[_Presence] = []
    leaving: list[tuple[int, _Presence]] = []  # the same, as a heap by their ends
    now = crews = 0
    while coming or present:
        if coming and not present:
            now = max(now, coming.start)
        while coming and coming.start <= now:
            present.append(coming)
            heapq.heappush(leaving, (coming.end, coming))
            crews += coming.crews
            coming = next(duties, None)
        change = min(leaving[0][0], coming.start if coming else FOREVER)
        yield Stretch(now, change, crews, tuple(present))
        now = change
        while leaving and leaving[0][0] == now:
            _, gone = heapq.heappop(leaving)
            present.remove(gone)
            crews -= gone.crews


def duties_between(shifts: Sequence[Shift], first: date, last: date) -> list[Duty]:
    """List the duties that begin on these days or between them, row by row of the roster."""
    return [duty for row in _expanded(shifts, first) for duty in takewhile(lambda d: d.day <= last, row)]


def _expanded(shifts: Sequence[Shift], first: date) -> Iterator[Iterator[Duty]]:
    """Give each row's duties in order, from this day on. Those of a weekly row never end."""
    replaced = {(shift.shop, shift.name, shift.days) for shift in shifts if isinstance(shift.days, date)}

    def duties(shift: Shift) -> Iterator[Duty]:
        for day in days(shift):
            yield Duty(shift.shop, shift.name, day, shift.begins, shift.ends, shift.crews)

    def days(shift: Shift) -> Iterable[date]:
        if isinstance(shift.days, date):
            return [shift.days] if shift.days >= first else []
        every = (first + timedelta(days=n) for n in count())
        return (d for d in every if d.weekday() in shift.days and (shift.shop, shift.name, d) not in replaced)

    return map(duties, shifts)


def _presences(shifts: Sequence[Shift], clock: Clock) -> Iterator[_Presence]:
    """Give the duties in tenths, by start. A shift with no crews is no duty, and so no shift change."""

    def in_tenths(duty: Duty) -> _Presence:
        return _Presence(clock.tenths_up(duty.start), clock.tenths_down(duty.end), duty.name, duty.crews)

    rows = _expanded(shifts, clock.at(0).date() - timedelta(days=1))  # Yesterday's mids may still be here.
    staffed = (map(in_tenths, row) for shift, row in zip(shifts, rows, strict=True) if shift.crews)
    return (each for each in heapq.merge(*staffed) if each.end > max(each.start, 0))
