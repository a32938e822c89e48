"""What an exported table is made of."""

from __future__ import annotations

from collections.abc import Sequence
from datetime import datetime
from typing import NamedTuple

from mssm.clock import Clock
from mssm.scenario import WriteUp
from mssm.view import wording

Cell = str | float | datetime

_EXCEL_YEARS = range(1901, 10_000)


class Table(NamedTuple):
    title: str
    headings: list[str]
    rows: list[list[Cell]]
    page_starts: Sequence[int] = ()
    """Rows that begin a new page in print."""


def time_headings(clock: Clock, *names: str) -> list[str]:
    return [f"{name} ({unit})" for name in names for unit in (("clock", "h") if clock.start else ("h",))]


def times(clock: Clock, *hours: float | None, unknown: str = "") -> list[Cell]:
    """The cells under `time_headings`."""
    cells: list[Cell] = []
    for hour in hours:
        if clock.start:
            cells.append(unknown if hour is None else _on_the_wall(clock, hour))
        cells.append(unknown if hour is None else round(hour, 2))
    return cells


def hours(write_up: WriteUp) -> Cell:
    return wording.TBD if write_up.hours is None else write_up.hours


def _on_the_wall(clock: Clock, hour: float) -> Cell:
    """A date where a spreadsheet can hold one, and else the words."""
    try:
        moment = clock.at(hour).replace(tzinfo=None)
    except OverflowError:
        return clock.stamp(hour)
    return moment if moment.year in _EXCEL_YEARS else clock.stamp(hour)
