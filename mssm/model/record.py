"""The record: what has happened, with its time. No plan depends on it."""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import dataclass
from datetime import date, datetime
from typing import Literal, get_args

Event = Literal[
    "Flown", "Cancelled", "Lost", "Added", "Retimed", "Aborted", "Landed", "Broke", "Fixed", "Capable", "Note"
]  # fmt: skip
EVENTS: tuple[Event, ...] = get_args(Event)
OUTCOMES: tuple[Event, ...] = ("Flown", "Cancelled", "Lost")
"""A sortie gets one of these as its day is closed. Until then the flying schedule says what became of it."""


@dataclass(frozen=True)
class Entry:
    """One row of the record. Names are kept as they were then, and need not be the scenario's any more.

    `docs/files.md` says what `at`, `until` and `detail` hold for each event.
    """

    day: date
    """The flying day that it belongs to."""
    at: datetime
    event: Event
    line: str = ""
    tail: str = ""
    detail: str = ""
    mission: str = ""
    printed: str = ""
    """A sortie's printed tail."""
    until: datetime | None = None


def closed_days(record: Iterable[Entry]) -> set[date]:
    return {entry.day for entry in record if entry.event == "Capable"}
