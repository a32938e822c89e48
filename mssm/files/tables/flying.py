"""The flying schedule: a row for each sortie."""

from __future__ import annotations

import re
from collections.abc import Mapping, Sequence
from dataclasses import replace
from datetime import datetime, timedelta
from itertools import pairwise

from mssm import limits
from mssm.clock import Clock
from mssm.files.findings import Findings
from mssm.files.formats.sheet import Cell, Sheet, quoted, shown
from mssm.files.layout import marks, moments, values
from mssm.files.layout.grid_frame import skip_rows
from mssm.files.layout.headings import LOCAL_TIME, Column
from mssm.files.layout.labels import PATTERNS, Label
from mssm.files.layout.names import Axis, distinct, written
from mssm.files.layout.records import Records, check_count, find_records
from mssm.files.tables.table import Known, Rows, Table, headed
from mssm.scenario import Scenario, Sortie
from mssm.text import date_and_time

_LINE = Column(
    "Line",
    ["(lines?|ln)(number|no|num)?", "sorties?(number|no|num)?"],
    "name",
    required=True,
    most=limits.MAX_SORTIES,
)
_MISSION = Column("Mission", ["(mission|msn)(types?|name)?", "type"], "name", required=True)
_TAKE_OFF = Column(
    "Take-off", [f"(sched|scheduled)?(takeoff|to|etd|launch){LOCAL_TIME}", "time"], "figure", required=True
)
_TAIL = Column("Tail", [f"(printed)?({PATTERNS[Label.TAIL]})"], "text")
_TURNS_FROM = Column("Turns from", ["turn(s|ed)?(from|of|off)?(line|sortie)?|fromline"], "text")
_FLOWN_BY = Column("Flown by", ["flownby"], "text")
_DATE = Column("Date", ["date|day"], "text")
_WRITTEN = _LINE, _MISSION, _TAKE_OFF, _TAIL, _TURNS_FROM

_DAY = timedelta(days=1)
_NO_SORTIE = re.compile(r"spares? ?\d*|(\d(st|nd|rd|th)|first|second|third|am|pm|night) go", re.IGNORECASE)


def _read(sheet: Sheet, known: Known, findings: Findings) -> tuple[Sortie, ...]:
    records = find_records(sheet, (*_WRITTEN, _FLOWN_BY, _DATE), findings)
    rows = _sortie_rows(records)
    check_count(sheet.place(), len(rows), "sortie", limits.MAX_SORTIES)
    numbers = {row: name for row in rows if (name := records.name(row, _LINE, "line"))}
    lines = Axis(tuple(distinct(numbers.values(), "line", findings)), "the flying schedule")
    take_offs = _take_offs(records, rows, known.clock)

    def column(heading: Column, kind: str, among: Known = known) -> dict[int, str]:
        read = records.name if heading.required else records.optional_name
        given = (read(row, heading, kind) for row in rows)
        names = [None if name and name.is_placeholder and not heading.required else name for name in given]
        return dict(zip(rows, among.spelled(names, kind, findings), strict=True))

    missions, tails = column(_MISSION, "mission type"), column(_TAIL, "tail")
    flown_by = column(_FLOWN_BY, "tail")
    turns = column(_TURNS_FROM, "line", Known(known.clock, {"line": lines}, known.in_use))
    sorties = {
        row: Sortie(name.text, missions[row], take_offs[row], tails[row], turns[row], flown_by[row])
        for row, name in numbers.items()
        if row in take_offs
    }
    if known.in_use:
        _check_turns(records, sorties, known.clock)
    return tuple(sorties.values())


def _sortie_rows(records: Records) -> list[int]:
    rows, others = [], []
    for row in records.rows:
        line = records.cell(row, _LINE)
        if _NO_SORTIE.fullmatch(shown(line)) and values.says_nothing(records.cell(row, _TAKE_OFF)):
            others.append(row)
        elif records.has_only(row, _LINE):
            told = f"{quoted(line)} has no mission and no take-off, and is left out."
            records.findings.warn(records.place(row, _LINE), told)
        else:
            rows.append(row)
    skip_rows(records.sheet, others, "no sortie", records.findings)
    return rows


def _take_offs(records: Records, rows: Sequence[int], clock: Clock) -> dict[int, datetime]:
    """A bare time takes its date from the Date column, or else lies on the next flying day."""
    sheet, at = records.sheet, records.columns[_TAKE_OFF]
    bare = [row for row in rows if _is_bare_time(records.cell(row, _TAKE_OFF), clock)]
    day: Cell = ""
    dated: dict[tuple[int, int], Cell] = {}
    for row in rows:
        if (day := records.cell(row, _DATE) or day) != "" and row in bare:
            dated[row, at] = f"{shown(day)} {shown(records.cell(row, _TAKE_OFF))}"
    records = replace(records, sheet=marks.with_cells(sheet, dated))
    undated = [row for row in bare if (row, at) not in dated]

    def parse(cell: Cell) -> values.Understood[datetime]:
        understood = moments.moment(cell, clock, late=False)
        return understood._replace(doubt="") if _is_bare_time(cell, clock) else understood

    times = {row: read.value for row in rows if (read := records.understood(row, _TAKE_OFF, parse))}
    if loose := {row: times[row] for row in undated if row in times}:
        times |= _on_one_day(loose, clock)
        first = date_and_time(min((times[row] for row in loose), key=clock.hours_to))
        told = f"take-offs with no date are read as one flying day, from {first}."
        records.findings.warn(records.place(undated[0], _TAKE_OFF), told)
    return times


def _is_bare_time(cell: Cell, clock: Clock) -> bool:
    return [each.day for each in moments.readings_of(cell, clock)] == [None]


def _on_one_day(times: Mapping[int, datetime], clock: Clock) -> dict[int, datetime]:
    """Each is the next of its kind. The day begins after the longest pause, and what is before follows it."""
    hours = sorted(set(map(clock.hours_to, times.values())))
    pauses = [(later - earlier, later) for earlier, later in pairwise([hours[-1] - 24, *hours])]
    _, first = max(pauses, key=lambda pause: pause[0])
    return {row: at + _DAY * (clock.hours_to(at) < first) for row, at in times.items()}


def _check_turns(records: Records, sorties: Mapping[int, Sortie], clock: Clock) -> None:
    take_offs = {sortie.line: clock.local(sortie.take_off).timestamp() for sortie in sorties.values()}
    for row, sortie in sorties.items():
        if sortie.turns_from in take_offs and take_offs[sortie.turns_from] >= take_offs[sortie.line]:
            fault = f"line {sortie.line} turns from {sortie.turns_from}, which does not take off before it."
            remedy = "Name an earlier sortie, or leave the cell blank."
            records.findings.refuse(records.place(row, _TURNS_FROM), fault, remedy)


def _rows(scenario: Scenario) -> Rows:
    rows: Rows = [
        [written(s.line), written(s.mission), s.take_off, written(s.tail), written(s.turns_from)]
        for s in scenario.flying
    ]
    if not any(s.flown_by for s in scenario.flying):
        return headed(_WRITTEN, rows)
    rows = [[*row, written(s.flown_by)] for row, s in zip(rows, scenario.flying, strict=True)]
    return headed((*_WRITTEN, _FLOWN_BY), rows)


FLYING = Table(
    "flying",
    "Flying schedule",
    r"\b(flying|sorties|(fly|flight) schedule)\b|^(schedule|lines)$",
    "A row for each sortie: 201, ADC, 22DEC26 1400. Tail and Turns from are optional.",
    _rows,
    (*_WRITTEN, _FLOWN_BY, _DATE),
    _read,
    is_timed=True,
)
