"""Shifts, and who is on duty when. Times from here are whole tenths of an hour from the start."""

from __future__ import annotations

import heapq
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from datetime import date, datetime, time, timedelta
from functools import cache
from itertools import chain, count, takewhile
from typing import NamedTuple

from mssm.clock import Clock

ONE_SHOP = "Maintenance"
"""The shop of a scenario that names none."""
FOREVER = 2**40
EVERY_DAY = (0, 1, 2, 3, 4, 5, 6)
_TENTHS_A_DAY = 240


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


_Crews = tuple[str | None, int]
"""A shift's name, which is None without a roster, and its crews."""
_Presence = tuple[int, int, _Crews]
"""A duty's start and end in tenths of an hour, and its crews. A busy roster has too many for a class."""


class Stretch(NamedTuple):
    """From one of a shop's shift changes to the next, with somebody on duty."""

    start: int
    end: int
    crews: int
    duties: tuple[_Crews, ...]
    """By start."""

    @classmethod
    def endless(cls, crews: int) -> Stretch:
        return cls(0, FOREVER, crews, ((None, crews),))

    @property
    def shifts(self) -> tuple[_Crews, ...]:
        """Each shift on duty with its crews, the one that began first in front."""
        crews: dict[str | None, int] = {}  # A Counter is too slow for a busy roster.
        for shift, more in self.duties:
            crews[shift] = crews.get(shift, 0) + more
        return tuple(crews.items())


def stretches(shifts: Sequence[Shift], clock: Clock) -> Iterator[Stretch]:
    """One shop's time on duty, in order from hour zero. Endless if a weekly shift has a crew."""
    present: dict[int, _Crews] = {}  # by the order of their coming
    leaving: list[tuple[int, int]] = []  # their ends and keys, as a heap
    now = crews = 0
    after_the_last: _Presence = FOREVER, FOREVER, (None, 0)
    for key, (start, end, coming) in enumerate(chain(_presences(shifts, clock), [after_the_last])):
        while present and now < start:
            change = min(leaving[0][0], start)
            yield Stretch(now, change, crews, tuple(present.values()))
            now = change
            while leaving and leaving[0][0] == now:
                crews -= present.pop(heapq.heappop(leaving)[1])[1]
        now = max(now, start)
        present[key] = coming
        heapq.heappush(leaving, (end, key))
        crews += coming[1]


def duties_between(shifts: Sequence[Shift], first: date, last: date) -> list[Duty]:
    """List the duties that begin on these days or between them, row by row of the roster."""
    rows = _days_of(shifts, first)
    return [_duty(shift, day) for shift, days in rows for day in takewhile(lambda day: day <= last, days)]


def _duty(shift: Shift, day: date) -> Duty:
    return Duty(shift.shop, shift.name, day, shift.begins, shift.ends, shift.crews)


def _days_of(shifts: Sequence[Shift], first: date) -> list[tuple[Shift, Iterable[date]]]:
    """Give each row with its days in order, from this one on. Those of a weekly row never end."""
    replaced = {(shift.shop, shift.name, shift.days) for shift in shifts if isinstance(shift.days, date)}

    def days(shift: Shift) -> Iterable[date]:
        if isinstance(shift.days, date):
            return [shift.days] if shift.days >= first else []
        every = map(date.fromordinal, count(first.toordinal()))
        return (d for d in every if d.weekday() in shift.days and (shift.shop, shift.name, d) not in replaced)

    return [(shift, days(shift)) for shift in shifts]


def _presences(shifts: Sequence[Shift], clock: Clock) -> Iterator[_Presence]:
    """Give the duties in tenths, by start. A shift with no crews is no duty, and so no shift change."""

    @cache
    def steady_offset(day: date) -> timedelta | None:
        """Return the zone's offset, or None if the clocks may change during a duty of this day."""
        edges = (datetime.combine(day + timedelta(days=n), time()) for n in (-1, 3))
        before, after = (clock.local(edge).utcoffset() for edge in edges)
        return before if before == after else None

    def in_tenths(shift: Shift, days: Iterable[date]) -> Iterator[_Presence]:
        """Reading the clock is slow. Until it changes, each duty is whole days after the last."""
        last_day, last_offset, start, end, crews = date.min, None, 0, 0, (shift.name, shift.crews)
        for day in days:
            offset = steady_offset(day)
            if offset is not None and offset == last_offset:
                later = _TENTHS_A_DAY * (day - last_day).days
                start, end = start + later, end + later
            else:
                duty = _duty(shift, day)
                start, end = clock.tenths_up(duty.start), clock.tenths_down(duty.end)
            last_day, last_offset = day, offset
            yield start, end, crews

    rows = _days_of(shifts, clock.at(0).date() - timedelta(days=1))  # Yesterday's mids may still be here.
    merged = heapq.merge(*(in_tenths(shift, days) for shift, days in rows if shift.crews))
    return ((start, end, crews) for start, end, crews in merged if start < end and end > 0)
