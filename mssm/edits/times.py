"""Edits of the start and the time zone, and the step from one flying day to the next."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import replace
from datetime import datetime

from mssm.scenario import Scenario, WriteUp


def set_start(scenario: Scenario, start: datetime | None) -> Scenario:
    """Move hour zero. Every part keeps its clock time; where there is none, it keeps its wait."""
    if start is None or scenario.start is None:
        return replace(scenario, start=start)
    return replace(scenario, start=start, write_ups=_dated(scenario, scenario.clock.at))


def set_time_zone(scenario: Scenario, zone: str) -> Scenario:
    """Every time reads as it did, unless the start has a zone of its own: then the hours hold."""
    if scenario.start is None or scenario.start.tzinfo:
        return replace(scenario, time_zone=zone)
    write_ups = _dated(scenario, lambda wait: scenario.clock.at(wait).replace(tzinfo=None))
    return replace(scenario, time_zone=zone, write_ups=write_ups)


def _dated(scenario: Scenario, arrival: Callable[[float], datetime]) -> tuple[WriteUp, ...]:
    """The write-ups, with a date and time in place of each wait."""
    return tuple(
        replace(w, part=arrival(w.part)) if isinstance(w.part, float) and w.part > 0 else w
        for w in scenario.write_ups
    )


def next_day(today: Scenario) -> Scenario:
    """The open write-ups, the work under way and the roster, with today's flying and its locks gone.

    The start stays, so that no work counts as done unseen, and tonight's shifts are planned for tomorrow.
    """
    return replace(
        today,
        flying=(),
        locks=(),
        # Beside a schedule the counts were its lines. Left alone, they would pass for tomorrow's.
        missions=tuple(m._replace(count=0) if today.schedule else m for m in today.missions),
    )
