"""What is typed or pasted on the screen, read exactly as a file's cell is.

Each function takes text and gives an `Understood`: the value, the words to show back, and any doubt, which
the user must see. What cannot be read raises `BadValueError`, with the fault and the remedy.
"""

from __future__ import annotations

from dataclasses import replace
from datetime import date, datetime, time
from typing import TypeVar

import numpy as np

from mssm.clock import Clock
from mssm.files.formats.sheet import trimmed
from mssm.files.layout import figures, moments, values
from mssm.files.layout.figures import Part
from mssm.files.layout.matching import match, nearest
from mssm.files.layout.values import BadValueError, Understood
from mssm.text import duration

__all__ = [
    "BadValueError",
    "Understood",
    "hours",
    "known_hours",
    "match",
    "moment",
    "nearest",
    "part_due",
    "part_wait",
    "shift_days",
    "start",
    "time_of_day",
    "wait",
    "whole",
    "yes_or_no",
]

F = TypeVar("F", float, float | None, Part)


def hours(text: str) -> Understood[float | None]:
    """Rounded up to a tenth. Blank is zero, and TBD is None."""
    return _rounded(figures.hours(trimmed(text)))


def known_hours(text: str) -> Understood[float]:
    """For a figure that cannot be unknown, such as cure hours."""
    return _rounded(Understood(values.hours(trimmed(text)), ""))


def wait(text: str) -> Understood[float | None]:
    """A cell of the rho_ij grid: as `hours`, and N/A or 'on hand' is zero."""
    return _rounded(figures.wait(trimmed(text)))


def part_wait(text: str, clock: Clock) -> Understood[Part]:
    """Under Parts wait, where 14:00 is fourteen hours, 1400 is doubted, and Tue 1400 is a time."""
    return _rounded(figures.part_wait(trimmed(text), clock))


def part_due(text: str, clock: Clock) -> Understood[Part]:
    """Under Parts due, where 14:00 and 1400 are times, 8 h is a wait, and a bare 8 is refused."""
    return _rounded(figures.part_due(trimmed(text), clock))


def moment(text: str, clock: Clock, *, late: bool = True) -> Understood[datetime]:
    """A bare time is the next one from the start. For a take-off, earlier is safer: pass `late=False`."""
    return moments.moment(trimmed(text), clock, late=late)


def moment_near(text: str, clock: Clock, hour: float) -> Understood[datetime]:
    """Read a time. A bare one is the nearest to this hour, and not the next after the start."""
    try:
        bare = time_of_day(text).value
    except BadValueError:
        return moment(text, clock, late=False)
    # With a colon it cannot be taken for a Julian date.
    unmistakable = f"{bare:%H:%M}" if text.strip().isdecimal() else text
    return moment(unmistakable, replace(clock, start=clock.at(hour - 12)), late=False)


def start(text: str, clock: Clock) -> Understood[datetime]:
    """A new hour zero on this clock's wall. A bare time is today's."""
    understood = moments.start(trimmed(text), Clock(clock.now(), clock.time_zone))
    return understood._replace(value=clock.wall(understood.value))


def whole(text: str, least: int, most: int) -> Understood[int]:
    value = values.whole(trimmed(text), least, most)
    return Understood(value, f"{value:,}")


def yes_or_no(text: str) -> Understood[bool]:
    value = values.yes_or_no(trimmed(text))
    return Understood(value, "yes" if value else "no")


def time_of_day(text: str) -> Understood[time]:
    value = moments.time_of_day(trimmed(text))
    return Understood(value, f"{value:%H:%M}")


def shift_days(text: str, clock: Clock) -> Understood[tuple[int, ...] | date]:
    """Weekdays from Monday as 0, or one date."""
    return moments.shift_days(trimmed(text), clock)


def _rounded(exact: Understood[F]) -> Understood[F]:
    if not isinstance(exact.value, float) or exact.shown == "on hand":
        return exact
    value = float(values.rounded_up(np.array(exact.value)))
    return Understood(value, duration(value), exact.doubt)
