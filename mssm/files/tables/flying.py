"""The flying schedule: a row for each sortie, on a day that schedules print once or not at all."""

from __future__ import annotations

import re
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from datetime import date, datetime, timedelta
from itertools import pairwise

from mssm import limits
from mssm.clock import Clock
from mssm.files.findings import Findings
from mssm.files.formats.sheet import LITERAL, Cell, Sheet, quoted, shown
from mssm.files.layout import marks, moments, values
from mssm.files.layout.grid_frame import skip_rows
from mssm.files.layout.headings import LOCAL_TIME, Column
from mssm.files.layout.labels import PATTERNS, Label
from mssm.files.layout.marks import is_band
from mssm.files.layout.names import Axis, distinct, written
from mssm.files.layout.records import Records, check_count, find_records
from mssm.files.tables.table import Known, Rows, Table, headed
from mssm.scenario import Scenario, Sortie
from mssm.text import date_and_time, name_key

_LINE = Column(
    "Line",
    ["(lines?|ln)(number|no|num)?", "sorties?(number|no|num)?"],
    "name",
    required=True,
    most=limits.MAX_SORTIES,
)
_MISSION = Column("Mission", ["(mission|msn)(types?|name)?", "type"], "name", required=True)
_TAKE_OFF = Column(
    "Take-off", [f"(sched|scheduled)?(takeoff|to|etd|launch){LOCAL_TIME}", "times?"], "time", required=True
)
_TAIL = Column("Tail", [f"(printed)?({PATTERNS[Label.TAIL]})"], "text")
_TURNS_FROM = Column("Turns from", ["turn(s|ed)?(from|of|off)?(line|sortie)?|fromline"], "text")
_FLOWN_BY = Column("Flown by", ["flownby"], "text")
_DATE = Column("Date", ["date|day"], "text")
_WRITTEN = _LINE, _MISSION, _TAKE_OFF, _TAIL, _TURNS_FROM

_SPARE = re.compile(r"(spares?|sp)\W*\d*", re.IGNORECASE)
_CANCELLED = re.compile(r"(\w{2,4} )?(cnx|canx|cnxd|cancell?ed)( \(?\w{2,4}\)?)?", re.IGNORECASE)
_DAY = timedelta(days=1)
_NOON, _SMALL_HOURS = timedelta(hours=12), timedelta(hours=4)
_OF_PRINTING = re.compile(r"\b(cao|as of|printed|updated|created|generated|approved|published|week)\b.*")


def _read(sheet: Sheet, known: Known, findings: Findings) -> tuple[Sortie, ...]:
    records = find_records(sheet, (*_WRITTEN, _FLOWN_BY, _DATE), findings)
    rows = _sortie_rows(records, known)
    check_count(sheet.place(), len(rows), "sortie", limits.MAX_SORTIES)
    numbers = {row: name for row in rows if (name := records.name(row, _LINE, "line"))}
    lines = Axis(tuple(distinct(numbers.values(), "line", findings)), "the flying schedule")
    take_offs = _read_take_offs(records, rows, _TAKE_OFF, _DATE, known.clock)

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


def _sortie_rows(records: Records, known: Known) -> list[int]:
    """Without bands, spares and cancelled sorties."""
    rows, others = [], []
    types = set(map(name_key, known.names["mission type"].texts))
    for row in records.rows:
        line, mission, take_off = (records.cell(row, column) for column in (_LINE, _MISSION, _TAKE_OFF))
        remarks = take_off, *(records.sheet.cell(row, at) for at in records.unread)
        is_spare = _SPARE.fullmatch(shown(line)) or (
            _SPARE.fullmatch(shown(mission)) and name_key(shown(mission)) not in types
        )
        is_alone = records.has_only(row, _LINE)
        why = ""
        if values.says_nothing(take_off) and (
            is_spare or is_band(line) or (is_alone and moments.dates_in(line, known.clock))
        ):
            others.append(row)
        elif is_spare:
            why = "is a spare"
        elif any(_CANCELLED.fullmatch(shown(cell)) for cell in remarks):
            why = "is cancelled"
        elif is_alone:
            why = "has no mission and no take-off"
        else:
            rows.append(row)
        if why:
            records.findings.warn(records.place(row, _LINE), f"{quoted(line)} {why}, and is left out.")
    skip_rows(records.sheet, others, "no sortie", records.findings)
    return rows


def _check_turns(records: Records, sorties: Mapping[int, Sortie], clock: Clock) -> None:
    take_offs = {sortie.line: clock.local(sortie.take_off).timestamp() for sortie in sorties.values()}
    for row, sortie in sorties.items():
        if sortie.turns_from in take_offs and take_offs[sortie.turns_from] >= take_offs[sortie.line]:
            fault = f"line {sortie.line} turns from {sortie.turns_from}, which does not take off before it."
            remedy = "Name an earlier sortie, or leave the cell blank."
            records.findings.refuse(records.place(row, _TURNS_FROM), fault, remedy)


def _written(name: str) -> str:
    return LITERAL + name if _SPARE.fullmatch(name) else written(name)


def _rows(scenario: Scenario) -> Rows:
    rows: Rows = [
        [_written(s.line), _written(s.mission), s.take_off, written(s.tail), written(s.turns_from)]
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


def _read_take_offs(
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
    ends = moments.span(cell)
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
