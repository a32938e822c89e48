"""The flying schedule: a row for each sortie."""

from __future__ import annotations

import re
from collections.abc import Mapping

from mssm import limits
from mssm.clock import Clock
from mssm.files.findings import Findings
from mssm.files.formats.sheet import LITERAL, Sheet, quoted, shown
from mssm.files.layout import moments, values
from mssm.files.layout.furniture import is_band
from mssm.files.layout.grid_frame import skip_rows
from mssm.files.layout.headings import LOCAL_TIME, Column
from mssm.files.layout.labels import PATTERNS, Label
from mssm.files.layout.names import Axis, distinct, written
from mssm.files.layout.records import Records, check_count, find_records
from mssm.files.layout.take_offs import read_take_offs
from mssm.files.tables.table import Known, Rows, Table, headed
from mssm.scenario import Scenario, Sortie
from mssm.text import name_key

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


def _read(sheet: Sheet, known: Known, findings: Findings) -> tuple[Sortie, ...]:
    records = find_records(sheet, (*_WRITTEN, _FLOWN_BY, _DATE), findings)
    rows = _sortie_rows(records, known)
    check_count(sheet.place(), len(rows), "sortie", limits.MAX_SORTIES)
    numbers = {row: name for row in rows if (name := records.name(row, _LINE, "line"))}
    lines = Axis(tuple(distinct(numbers.values(), "line", findings)), "the flying schedule")
    take_offs = read_take_offs(records, rows, _TAKE_OFF, _DATE, known.clock)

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
