"""Edits of the start and the time zone, and the step from one flying day to the next."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import replace
from datetime import datetime
from functools import partial

from mssm.edits.flight_line import with_what_holds
from mssm.limits import MAX_HOURS
from mssm.model.flying import Leg, flying_day
from mssm.model.record import closed_days
from mssm.scenario import Airframe, Scenario, WriteUp


def set_start(scenario: Scenario, start: datetime | None) -> Scenario:
    """Move hour zero. Every part keeps its clock time; where there is none, it keeps its wait.

    A pin or a lock that cannot hold at the new time is dropped.
    """
    if start is None or scenario.start is None:
        return replace(scenario, start=start)
    build = partial(replace, scenario, start=start, write_ups=_dated(scenario, scenario.clock.at))
    return with_hours_flown(scenario, with_what_holds(build, scenario.flying, scenario.locks))


def with_hours_flown(before: Scenario, after: Scenario) -> Scenario:
    """Take off each tail's hours to phase what it has flown in sorties that landed between two starts.

    A figure that is not the same in both has been given anew, and stays.
    """
    was = {airframe.tail: airframe.hours_to_phase for airframe in before.airframes}
    if not (was and after.schedule and before.start):
        return after
    then = after.clock.hours_to(before.clock.local(before.start))

    def minutes(leg: Leg) -> int:
        if leg.lands is None or not min(then, 0) < leg.lands <= max(then, 0):
            return 0
        return leg.minutes if then < 0 else -leg.minutes  # With an earlier start, it has yet to land.

    airframes = (
        _less(each, sum(map(minutes, after.availability[each.tail].flown)))
        if each.hours_to_phase == was.get(each.tail)
        else each
        for each in after.airframes
    )
    return replace(after, airframes=tuple(airframes))


def with_landed_hours(before: Scenario, after: Scenario) -> Scenario:
    """Correct each tail's hours to phase, where word of a past sortie changes how long it has flown."""

    def landed(scenario: Scenario, tail: str) -> int:
        return sum(leg.minutes for leg in scenario.availability[tail].flown if not leg.back)

    airframes = (
        _less(each, landed(after, each.tail) - landed(before, each.tail)) for each in after.airframes
    )
    return replace(after, airframes=tuple(airframes)) if after.airframes else after


def _less(airframe: Airframe, minutes: float) -> Airframe:
    if airframe.hours_to_phase is None:
        return airframe
    return replace(airframe, hours_to_phase=min(max(0, airframe.hours_to_phase - minutes / 60), MAX_HOURS))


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
    """Take away today's flying, with its spares and its locks. Jets in the air stay, as does all else.

    The start stays, so that no work counts as done unseen, and tonight's shifts are planned for tomorrow.
    """
    if not today.schedule:
        return replace(today, flying=(), printed_spares=(), locks=())
    days = [leg.day or flying_day(s.take_off) for s, leg in zip(today.flying, today.legs, strict=True)]
    open_days = set(days) - closed_days(today.record) or set(days)
    begun = {day for day, leg in zip(days, today.legs, strict=True) if leg.state in ("gone", "lost")}
    last = max(begun & open_days, default=min(open_days))

    legs = zip(today.flying, today.legs, strict=True)
    in_the_air = [
        replace(
            sortie, turns_from="", tail=leg.printed, lands=today.clock.wall(today.clock.at(leg.lands or 0))
        )
        for sortie, leg in legs
        if leg.state == "gone" and leg.back and leg.day and leg.day <= last
    ]
    return replace(
        today,
        flying=(*in_the_air, *(sortie for sortie, day in zip(today.flying, days, strict=True) if day > last)),
        printed_spares=tuple(spare for spare in today.printed_spares if flying_day(spare.take_off) > last),
        unavailable=tuple(r for r in today.unavailable if not r.until or today.clock.hours_to(r.until) > 0),
        locks=(),
        # Beside a schedule the counts were its lines. Left alone, they would pass for tomorrow's.
        missions=tuple(mission._replace(count=0) for mission in today.missions),
    )
