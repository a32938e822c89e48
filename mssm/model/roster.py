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


class Stretch(NamedTuple):
    """From one of a shop's shift changes to the next, with somebody on duty."""

    start: int
    end: int
    shifts: tuple[tuple[str | None, int], ...]
    """Each shift on duty with its crews, the one that began first in front. No name without a roster."""

    @property
    def crews(self) -> int:
        return sum(dict(self.shifts).values())


class _Duty(NamedTuple):
    start: int
    end: int
    shift: str
    crews: int


def stretches(shifts: Sequence[Shift], clock: Clock) -> Iterator[Stretch]:
    """One shop's time on duty, in order from hour zero. Endless if a weekly shift has a crew."""
    duties = _duties(shifts, clock)
    coming = next(duties, None)
    present: list[_Duty] = []
    now = 0
    while coming or present:
        if coming and not present:
            now = max(now, coming.start)
        while coming and coming.start <= now:
            present.append(coming)
            coming = next(duties, None)
        change = min(*[duty.end for duty in present], coming.start if coming else FOREVER)
        crews: dict[str, int] = {}  # A Counter is too slow for a busy roster.
        for _, _, shift, count in present:
            crews[shift] = crews.get(shift, 0) + count
        yield Stretch(now, change, tuple(crews.items()))
        now, present = change, [duty for duty in present if duty.end > change]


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
