"""The values that only settings have."""

from __future__ import annotations

from difflib import get_close_matches
from functools import cache
from zoneinfo import available_timezones

import numpy as np

from mssm.files.formats.sheet import Cell, quoted
from mssm.files.layout import values
from mssm.files.layout.labels import words
from mssm.files.layout.values import BadValueError, plain_text
from mssm.scenario import Rules

_RULES: dict[str, Rules] = {"report": "report", "reports": "report", "flightline": "flight-line"}
_ZONES = {
    **dict.fromkeys(("utc", "z", "zulu"), "UTC"),
    "eastern": "America/New_York",
    "central": "America/Chicago",
    "mountain": "America/Denver",
    "pacific": "America/Los_Angeles",
}


def rules(cell: Cell) -> Rules:
    key = "".join(words(plain_text(cell))).removeprefix("the").removesuffix("rules")
    if key not in _RULES:
        raise BadValueError(f"{quoted(cell)} is not a set of rules.", "Type Report or Flight line.")
    return _RULES[key]


def ready_before(cell: Cell) -> float:
    return float(values.rounded_up(np.array(values.hours(cell))))


def time_zone(cell: Cell) -> str:
    """In any case, and with spaces for underscores."""
    key = plain_text(cell).replace(" ", "_")
    if key in _ZONES:
        return _ZONES[key]
    zones = _zones()
    if key not in zones:
        by_city = {known.rpartition("/")[2]: name for known, name in zones.items()} | zones
        near = get_close_matches(key, by_city, n=1, cutoff=0.75)
        remedy = (
            f"Did you mean {by_city[near[0]]}?" if near else "Use a name such as America/New_York or UTC."
        )
        raise BadValueError(f"{quoted(cell)} is not a time zone.", remedy)
    return zones[key]


@cache
def _zones() -> dict[str, str]:
    return {name.casefold(): name for name in sorted(available_timezones())}
