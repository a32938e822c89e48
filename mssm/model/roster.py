"""Shifts, and who is on duty when. Times from here are whole tenths of an hour from the start."""

from __future__ import annotations

import heapq
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from datetime import date, datetime, time, timedelta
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


class _Duty(NamedTuple):
    """One shift on one day."""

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
    duties: tuple[_Duty, ...]
    """By start."""

    @classmethod
    def endless(cls, crews: int) -> Stretch:
        return cls(0, FOREVER, crews, (_Duty(0, FOREVER, None, crews),))

    @property
    def shifts(self) -> tuple[tuple[str | None, int], ...]:
        """Each shift on duty with its crews, the one that began first in front."""
        crews: dict[str | None, int] = {}  # A Counter is too slow for a busy roster.
        for _, _, shift, count in self.duties:
            crews[shift] = crews.get(shift, 0) + count
        return tuple(crews.items())


def stretches(shifts: Sequence[Shift], clock: Clock) -> Iterator[Stretch]:
    """One shop's time on duty, in order from hour zero. Endless if a weekly shift has a crew."""
    duties = _duties(shifts, clock)
    coming = next(duties, None)
    present: list[_Duty] = []
    leaving: list[tuple[int, _Duty]] = []  # the same, as a heap by their ends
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


def _duties(shifts: Sequence[Shift], clock: Clock) -> Iterator[_Duty]:
    """By start. A shift with no crews is no duty, and so no shift change."""
    dated = [(shift.days, shift) for shift in shifts if isinstance(shift.days, date)]
    replaced = {(day, shift.name) for day, shift in dated}

    def weekly(shift: Shift, weekdays: tuple[int, ...]) -> Iterator[_Duty]:
        day = clock.at(0).date() - timedelta(days=1)  # Yesterday's mids may still be here.
        while True:
            if day.weekday() in weekdays and (day, shift.name) not in replaced:
                yield _duty(shift, day, clock)
            day += timedelta(days=1)

    series = (weekly(s, s.days) for s in shifts if s.crews and s.days and not isinstance(s.days, date))
    once = sorted(_duty(shift, day, clock) for day, shift in dated if shift.crews)
    return (duty for duty in heapq.merge(once, *series) if duty.end > max(duty.start, 0))


def _duty(shift: Shift, day: date, clock: Clock) -> _Duty:
    last_day = day + timedelta(days=shift.ends <= shift.begins)
    begins, ends = datetime.combine(day, shift.begins), datetime.combine(last_day, shift.ends)
    return _Duty(clock.tenths_up(begins), clock.tenths_down(ends), shift.name, shift.crews)
