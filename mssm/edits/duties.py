"""One day's shift of one shop, and the edits that change it alone. They leave dated rows in the roster."""

from __future__ import annotations

from dataclasses import replace
from datetime import date, datetime, time, timedelta
from typing import NamedTuple

from mssm.clock import Clock
from mssm.errors import InputError, Problem
from mssm.scenario import Scenario, Shift

LONGEST_SHIFT = 12
"""Hours. No shift is held over past this."""
_HOLD_STEP = timedelta(minutes=30)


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


def duties(scenario: Scenario, until: float) -> list[Duty]:
    """Those that begin before this hour and have not ended before the start, in order."""
    if not scenario.shifts:
        return []
    clock = scenario.clock
    first, last = clock.at(0).date() - timedelta(days=1), clock.at(until).date()
    every = (
        duty for n in range((last - first).days + 1) for duty in _on(scenario, first + timedelta(days=n))
    )
    coming = (duty for duty in every if clock.hours_to(duty.end) >= 0 and clock.hours_to(duty.start) < until)
    return sorted(dict.fromkeys(coming), key=lambda duty: duty.start)


def later_ends(scenario: Scenario, duty: Duty) -> list[datetime]:
    """The times until which it can be held over, in order: each half hour, and the limit itself."""
    clock, rows = scenario.clock, _rows(scenario, duty)
    if not duty.crews or any(row.end > duty.end for row in rows):  # A split shift is held at its very end.
        return []
    limit = clock.hours_to(min(row.start for row in rows)) + LONGEST_SHIFT
    ends = {duty.end + n * _HOLD_STEP for n in range(1, 2 * LONGEST_SHIFT + 1)}
    ends.add(clock.at(limit).replace(tzinfo=None, fold=0))
    allowed = (end for end in ends if clock.hours_to(duty.end) < clock.hours_to(end) <= limit + 1e-9)
    return sorted(allowed, key=lambda end: (clock.hours_to(end), end))


def add_crews(scenario: Scenario, duty: Duty, more: int) -> Scenario:
    """Or take some away, with a negative number."""
    row = _as_it_stands(scenario, duty)
    return _with(scenario, row, row._replace(crews=row.crews + more))


def hold_over(scenario: Scenario, duty: Duty, until: time) -> Scenario:
    row = _as_it_stands(scenario, duty)
    return _with(scenario, row, row._replace(ends=until))


def _on(scenario: Scenario, day: date) -> list[Duty]:
    replaced = {(shift.shop, shift.name) for shift in scenario.shifts if shift.days == day}

    def holds(shift: Shift) -> bool:
        if isinstance(shift.days, date):
            return shift.days == day
        return day.weekday() in shift.days and (shift.shop, shift.name) not in replaced

    return [Duty(s.shop, s.name, day, s.begins, s.ends, s.crews) for s in scenario.shifts if holds(s)]


def _rows(scenario: Scenario, duty: Duty) -> list[Duty]:
    """All that a dated row of this name would replace."""
    return [row for row in _on(scenario, duty.day) if (row.shop, row.name) == (duty.shop, duty.name)]


def _as_it_stands(scenario: Scenario, duty: Duty) -> Duty:
    """Found by when it begins, so that one edit can follow another."""
    rows = [row for row in _rows(scenario, duty) if row.begins == duty.begins]
    if duty in rows or not (rows or duty.crews):
        return duty
    if not rows:
        raise InputError(Problem("Change", f"{duty.title} is no longer as it was.", "Look at the roster."))
    return rows[0]


def _with(scenario: Scenario, old: Duty, new: Duty) -> Scenario:
    rows = _rows(scenario, old)
    if old in rows:
        rows.remove(old)
    others = [s for s in scenario.shifts if (s.shop, s.name, s.days) != (old.shop, old.name, old.day)]
    return replace(scenario, shifts=(*others, *(Shift(*row) for row in (*rows, new))))
