"""Who is on duty, read off the table of shifts. Times are whole tenths of an hour.

The solvers walk a shop's roster forward from hour zero. This looks up single moments, day by day.
"""

from __future__ import annotations

import math
from collections.abc import Mapping
from datetime import date, datetime, timedelta
from functools import cache
from typing import NamedTuple

from mssm.scenario import Scenario

_DAY = timedelta(days=1)


class Moment(NamedTuple):
    crews: Mapping[str | None, int]
    """By the name of their shift."""
    until: float
    """None of them goes home before this."""
    is_shift_change: bool


class Duty:
    """One shop's crews."""

    def __init__(self, scenario: Scenario, shop: str) -> None:
        self._scenario, self._clock = scenario, scenario.clock
        self._rows = [shift for shift in scenario.shifts if shift.shop == shop]
        self.at = cache(self._at)
        self._begun_on = cache(self._shifts_begun_on)

    def has(self, shift: str | None, crew: int, start: int, finish: int) -> bool:
        """Whether this crew of this shift is there the whole time."""
        while 1 <= crew <= (moment := self.at(start)).crews.get(shift, 0):
            if finish <= moment.until:
                return True
            start = int(moment.until)
        return False

    def first_change(self) -> float:
        """Return when a shift next begins or ends. A crew must be on duty at hour zero."""
        if not self._scenario.shifts:
            return math.inf
        today = self._clock.at(0).date()
        shifts = (shift for days in range(-2, 3) for shift in self._begun_on(today + days * _DAY))
        return min((edge for shift in shifts for edge in shift[:2] if edge > 0), default=math.inf)

    def _at(self, now: int) -> Moment:
        if not self._scenario.shifts:
            return Moment({None: self._scenario.crews}, math.inf, is_shift_change=False)
        today = self._clock.at(now / 10).date()
        crews: dict[str | None, int] = {}
        until, is_shift_change = math.inf, False
        # Rounding, or a clock that jumps at midnight, can carry a shift's edge over into a third day.
        for days_ago in (2, 1, 0):
            for begins, ends, name, count in self._begun_on(today - days_ago * _DAY):
                if begins <= now <= ends:
                    is_shift_change |= now in (begins, ends)
                    if now < ends:
                        crews[name] = crews.get(name, 0) + count
                        until = min(until, ends)
        return Moment(crews, until, is_shift_change)

    def _shifts_begun_on(self, day: date) -> list[tuple[int, int, str, int]]:
        dated = [row for row in self._rows if row.days == day]
        replaced = {row.name for row in dated}
        weekly = [row for row in self._rows if isinstance(row.days, tuple) and day.weekday() in row.days]
        shifts = []
        for row in dated + [row for row in weekly if row.name not in replaced]:
            last_day = day if row.begins < row.ends else day + _DAY
            begins = self._clock.tenths_up(datetime.combine(day, row.begins))
            ends = self._clock.tenths_down(datetime.combine(last_day, row.ends))
            if row.crews and begins < ends:
                shifts.append((begins, ends, row.name, row.crews))
        return shifts
