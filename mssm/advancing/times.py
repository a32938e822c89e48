"""How far to move on. It is whole tenths of an hour, so that no shift, part or take-off is rounded anew."""

from __future__ import annotations

import math
import re
from datetime import datetime
from numbers import Real

from mssm import limits
from mssm.clock import Clock
from mssm.errors import InputError, Problem
from mssm.files import typed
from mssm.files.layout.values import BadValueError, Understood
from mssm.scenario import Scenario
from mssm.text import date_and_time, duration

_PLACE = "Time to update to"
_IN_HOURS = re.compile(r"\+.*|.*\d *(h|hrs?|hours?|mins?|minutes?)", re.IGNORECASE)
_NEEDS_START = "Give the hours that have passed, as 4.5 h, or set the scenario's start."


def tenths_until(scenario: Scenario, to: datetime | float) -> int:
    """Between two tenths it is the earlier: no work is credited that is not yet done."""
    clock = scenario.clock
    if isinstance(to, datetime) and clock.start:
        elapsed, shown = clock.tenths_down(to), date_and_time(to)
    elif isinstance(to, datetime):
        raise InputError(Problem(_PLACE, "the scenario has no start time.", _NEEDS_START))
    elif isinstance(to, Real) and math.isfinite(to):
        elapsed, shown = math.floor(round(to * 10, 6)), duration(to)
    else:
        raise InputError(Problem(_PLACE, f"{to!r} is not allowed.", "Give a datetime, or a number of hours."))
    if elapsed < 0:
        start = f", {clock.stamp(0)}" if clock.start else ""
        raise InputError(Problem(_PLACE, f"{shown} is before the start{start}.", "Give a later time."))
    if elapsed > limits.MAX_HOURS * 10:
        fault = f"{shown} is over {limits.MAX_HOURS:,} hours after the start."
        raise InputError(Problem(_PLACE, fault, "Check the year of this time and of the start."))
    return elapsed


def later_time(text: str, clock: Clock) -> Understood[datetime | float]:
    """As typed: 'now', hours as '4.5 h' or '+4.5', or a time, which if bare is the next from the start."""
    text = text.strip()
    if not text:
        raise BadValueError("it is blank.", "Give a time, as 1000." if clock.start else _NEEDS_START)
    if _IN_HOURS.fullmatch(text):
        return Understood(*typed.known_hours(text.removeprefix("+")))
    if clock.start is None:
        try:  # Any of these could be a time of day, and to read it as hours would close days of work.
            if not re.fullmatch(r"\d{4}|.*:.*", text):
                return Understood(*typed.known_hours(text))
        except BadValueError:
            pass
        raise BadValueError(f"'{text}' is not hours, and the scenario has no start time.", _NEEDS_START)
    if text.casefold() == "now":
        return Understood(now := clock.now(), date_and_time(now))
    moment = typed.moment(text, clock, late=False)
    if moment.value != typed.moment(text, clock).value:
        raise BadValueError(
            f"'{text}' is not one certain time.", "Give the time of day, as Tue 1000 or 1500Z."
        )
    return Understood(*moment)
