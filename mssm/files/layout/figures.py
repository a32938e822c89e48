"""A write-up's hours and its part, either of which may be unknown. The column decides what 14:00 means."""

from __future__ import annotations

import re
from collections.abc import Iterable
from datetime import datetime
from functools import lru_cache

from mssm import limits
from mssm.clock import Clock
from mssm.files.formats.sheet import Cell, quoted
from mssm.files.layout import moments, values
from mssm.files.layout.values import BadValueError, Understood, plain_text
from mssm.text import duration, plain_number

Part = float | datetime | None
"""A wait in hours, a date and time, or unknown."""

LEAST_SUSPICIOUS = 500
"""Fewer hours than this are a likelier wait than a time before 05:00."""

_ON_HAND = re.compile(
    r"0+|on ?hand|o/?h|in( stock)?|here|rcvd|received|issued|no parts?|not (needed|required)"
)
_ON_ORDER = re.compile(r"awp|micap|b/?o|back ?order(ed)?|on order|ordered")
_WITH_UNIT = re.compile(r"\+.*|(?!\d{4} ?hrs?$).*\d ?(h|hrs?|hours?|mins?|minutes?|d|days?)\.?")
_FEW = re.compile(r"[1-9]\d?|\d{0,3}[.,]\d+")


def hours(cell: Cell, decimal_mark: str | None = None) -> Understood[float | None]:
    """Not yet rounded. A number that looks like a time of day or a Julian date is doubted."""
    if values.is_unknown(cell):
        return Understood(None, values.UNKNOWN)
    value, text = values.hours(cell, decimal_mark), plain_text(cell)
    doubt = ""
    if text.isdecimal() and (value >= LEAST_SUSPICIOUS or len(text) == 4) and (other := _other_sense(text)):
        doubt = (
            f"{quoted(cell)} is read as {plain_number(value):,} hours, but looks like {other}. "
            f"If it is hours, type {plain_number(value)} h."
        )
    return Understood(value, duration(value), doubt)


def wait(cell: Cell, decimal_mark: str | None = None) -> Understood[float | None]:
    """Hours until the part is in."""
    return _in_words(cell) or hours(cell, decimal_mark)


def part_wait(cell: Cell, clock: Clock, decimal_mark: str | None = None) -> Understood[Part]:
    """In a column of waits: hours, or else what can only be a time, such as Tue 1400."""
    try:
        return Understood(*wait(cell, decimal_mark))
    except BadValueError:
        # Never a bare date, which is what Excel makes of 1.5 or 1-2.
        if not any(
            each.time is not None
            for each in moments.readings_of(cell, clock if clock.start else moments.ANY_START)
        ):
            raise
        if _WITH_UNIT.fullmatch(text := plain_text(cell)) or re.fullmatch(
            r"[\d.,:]+", moments.HEDGE.sub("", text).strip()
        ):
            raise
    return _dated(cell, clock)


def hours_until(cell: Cell, clock: Clock, decimal_mark: str | None = None) -> Understood[float | None]:
    """As `part_wait`, for a grid, which holds only hours. A time that is in doubt is refused."""
    if clock.start is None:
        return wait(cell, decimal_mark)
    part, shown, doubt = part_wait(cell, clock, decimal_mark)
    if not isinstance(part, datetime):
        return Understood(part, shown, doubt)
    if doubt:
        raise BadValueError(doubt, "Give a later date and time in full, or the wait in hours.")
    return Understood(clock.hours_to(part), shown)


def part_due(cell: Cell, clock: Clock, decimal_mark: str | None = None) -> Understood[Part]:
    """In a column of dates and times: a moment, or else what can only be a wait, such as 8 h."""
    text = plain_text(cell)
    if (worded := _in_words(cell)) and text != "0000":
        return Understood(*worded)
    if _WITH_UNIT.fullmatch(text):
        return Understood(*hours(cell, decimal_mark))
    if _FEW.fullmatch(text):
        remedy = f"Type {text} h for a wait, or a time such as 0800."
        raise BadValueError(f"{quoted(cell)} could be hours or a time.", remedy)
    return _dated(cell, clock)


def are_waits(cells: Iterable[Cell]) -> bool:
    """For a heading such as ETA, which people put over hours and over times of day alike."""
    return any(_FEW.fullmatch(plain_text(cell)) for cell in cells)


@lru_cache(maxsize=4096)
def written(value: float | None) -> str | float:
    """Hours as `hours` reads them back, with no doubt."""
    if value is None:
        return values.UNKNOWN
    return f"{value:.0f} h" if value >= LEAST_SUSPICIOUS and hours(float(value)).doubt else value


def _in_words(cell: Cell) -> Understood[float | None] | None:
    text = plain_text(cell)
    if values.says_nothing(cell) or _ON_HAND.fullmatch(text):
        return Understood(0.0, "on hand")
    return Understood(None, values.UNKNOWN) if values.is_unknown(cell) or _ON_ORDER.fullmatch(text) else None


def _dated(cell: Cell, clock: Clock) -> Understood[Part]:
    at, shown, doubt = moments.moment(cell, clock)
    if clock.start is None:
        remedy = "Give the setting Start a date and time, or give hours here."
        raise BadValueError(f"{quoted(cell)} is a date, and there is no start time to count from.", remedy)
    if clock.hours_to(at) > limits.MAX_HOURS:
        fault = f"{quoted(cell)} is {shown}, over {limits.MAX_HOURS:,} hours after the start."
        raise BadValueError(fault, "Check the year of this date and of the start, or type TBD.")
    if clock.hours_to(at) < 0:
        doubt = f"{quoted(cell)} is {shown}, which is before the start."
    return Understood(at, shown, doubt)


def _other_sense(digits: str) -> str:
    if moments.since_midnight(digits) is not None:  # 720 is thirty days, and seldom 07:20.
        return "a time of day" if len(digits) == 4 or int(digits[-2:]) % 15 == 0 else ""
    return "a Julian date" if int(digits) > 2400 and 1 <= int(digits[-3:]) <= 366 else ""
