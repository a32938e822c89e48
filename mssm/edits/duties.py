"""Edits of one shift on one day. They leave dated rows in the roster."""

from __future__ import annotations

from dataclasses import replace
from datetime import datetime, time, timedelta

from mssm.errors import InputError, Problem
from mssm.model.roster import Duty, duties_between
from mssm.scenario import Scenario, Shift

LONGEST_SHIFT = 12
"""Hours. No shift is held over past this."""
_HOLD_STEP = timedelta(minutes=30)


def duties(scenario: Scenario, until: float) -> list[Duty]:
    """List in order the duties that begin before this hour and have not ended before the start."""
    if not scenario.shifts:
        return []
    clock = scenario.clock
    every = duties_between(scenario.shifts, clock.at(0).date() - timedelta(days=1), clock.at(until).date())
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
    """Add crews to one duty, or take some away with a negative number."""
    row = _as_it_stands(scenario, duty)
    return _with(scenario, row, row._replace(crews=row.crews + more))


def hold_over(scenario: Scenario, duty: Duty, until: time) -> Scenario:
    row = _as_it_stands(scenario, duty)
    return _with(scenario, row, row._replace(ends=until))


def _rows(scenario: Scenario, duty: Duty) -> list[Duty]:
    """Return all the duties that a dated row of this name would replace."""
    named = [shift for shift in scenario.shifts if (shift.shop, shift.name) == (duty.shop, duty.name)]
    return duties_between(named, duty.day, duty.day)


def _as_it_stands(scenario: Scenario, duty: Duty) -> Duty:
    """Find a duty by when it begins, so that one edit can follow another."""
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
