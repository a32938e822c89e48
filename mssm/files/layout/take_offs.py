"""The day on which each take-off of a schedule lies. Schedules print it once, or not at all."""

from __future__ import annotations

import re
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from datetime import date, datetime, timedelta
from itertools import pairwise

from mssm.clock import Clock
from mssm.files.formats.sheet import Cell, shown
from mssm.files.layout import days, marks, moments, values
from mssm.files.layout.headings import Column
from mssm.files.layout.records import Records
from mssm.text import date_and_time

_DAY = timedelta(days=1)
_NOON, _SMALL_HOURS = timedelta(hours=12), timedelta(hours=4)
_OF_PRINTING = re.compile(r"\b(cao|as of|printed|updated|created|generated|approved|published|week)\b.*")


def read_take_offs(
    records: Records, rows: Sequence[int], column: Column, dates: Column, clock: Clock
) -> dict[int, datetime]:
    """A bare time takes its date from the `dates`, a title or a band, or lies on the next flying day."""
    cells = {row: _without_landing(records.cell(row, column), clock) for row in rows}
    bare = {row: since for row, cell in cells.items() if (since := _bare_time(cell, clock)) is not None}
    dated = dict(_headed_days(records, rows, bare, clock)) | dict(_listed_days(records, rows, dates))
    cells |= {row: f"{dated[row]} {shown(cells[row])}" for row in bare if row in dated}
    at = records.columns[column]
    records = replace(records, sheet=marks.with_cells(records.sheet, {(r, at): c for r, c in cells.items()}))

    def parse(cell: Cell) -> values.Understood[datetime]:
        understood = moments.moment(cell, clock, late=False)
        return understood if _bare_time(cell, clock) is None else understood._replace(doubt="")

    times = {row: read.value for row in rows if (read := records.understood(row, column, parse))}
    if loose := {row: times[row] for row in bare if row in times and row not in dated}:
        times |= (loose := _on_one_day(loose, clock))
        place, first = records.place(min(loose), column), min(loose.values(), key=clock.hours_to)
        told = f"take-offs with no date are read as one flying day, from {date_and_time(first)}."
        if {at.date() for at in loose.values()} == {clock.at(0).date()}:
            records.findings.notices.append(f"{place}: {told}")
        else:
            records.findings.warn(place, told)
    if clock.start and times and max(map(clock.hours_to, times.values())) < 0:
        told = f"every take-off is before the start, {date_and_time(clock.at(0))}. Is the schedule today's?"
        records.findings.warn(records.sheet.place(), told)
    return times


def _without_landing(cell: Cell, clock: Clock) -> Cell:
    """The 0800 of 0800-0930."""
    ends = days.span(cell)
    if ends and all(_bare_time(end, clock) is not None for end in ends):
        return f"{ends[0]}z" if shown(ends[1]).endswith("z") and shown(ends[0])[-1].isdigit() else ends[0]
    return cell


def _bare_time(cell: Cell, clock: Clock) -> timedelta | None:
    readings = list(moments.readings_of(cell, clock))
    return readings[0].time if [each.day for each in readings] == [None] else None


def _listed_days(records: Records, rows: Sequence[int], dates: Column) -> Iterator[tuple[int, str]]:
    day: Cell = ""
    for row in rows:
        if (day := records.cell(row, dates) or day) != "":
            yield row, shown(day)


def _headed_days(
    records: Records, rows: Sequence[int], bare: Mapping[int, timedelta], clock: Clock
) -> Iterator[tuple[int, str]]:
    """The date last printed above each row. A night's flying runs on past its midnight."""
    day: date | None = None
    is_late, sorties = False, set(rows)
    for row in records.sheet.used_rows():
        if row in sorties:
            if day and row in bare:
                is_late |= bare[row] >= _NOON
                yield row, str(day + _DAY * (is_late and bare[row] < _SMALL_HOURS))
        elif row < records.header or len(records.sheet.filled(row)) <= 2:
            text = " ".join(map(values.plain_text, records.sheet.rows[row]))
            if found := moments.dates_in(_OF_PRINTING.sub("", text), clock):
                day, is_late = found.pop() if len(found) == 1 else None, False
                if day and bare and clock.start and not timedelta() <= day - clock.at(0).date() <= _DAY:
                    told = f"the take-offs below are read as on {day}, not the start's day or the next."
                    records.findings.warn(records.sheet.place(row), told)


def _on_one_day(times: Mapping[int, datetime], clock: Clock) -> dict[int, datetime]:
    """Each is the next of its kind. The day begins after the longest pause, and what is before follows it."""
    hours = sorted(set(map(clock.hours_to, times.values())))
    pauses = [(later - earlier, later) for earlier, later in pairwise([hours[-1] - 24, *hours])]
    _, first = max(pauses, key=lambda pause: pause[0])
    return {row: at + _DAY * (clock.hours_to(at) < first) for row, at in times.items()}
