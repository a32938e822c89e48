"""What limits each aircraft beside its write-ups: the aircraft table, and when tails are unavailable."""

from __future__ import annotations

import re
from collections.abc import Mapping, Sequence
from dataclasses import replace
from datetime import datetime
from functools import partial
from typing import Any

from mssm import limits
from mssm.clock import Clock
from mssm.files.findings import Findings
from mssm.files.formats.sheet import Cell, Sheet, quoted, shown
from mssm.files.layout import clues, moments, values
from mssm.files.layout.headings import IN_HOURS, LOCAL_TIME, Column, candidates, unmerged
from mssm.files.layout.labels import PATTERNS, Label
from mssm.files.layout.names import written
from mssm.files.layout.records import Records, check_count, find_records
from mssm.files.tables.table import Fields, Known, Rows, Table, headed
from mssm.model.validation import flight_line as checks
from mssm.scenario import Airframe, Scenario, Unavailable

TAIL = Column(
    "Tail",
    ["(aircraft|acft|ac|jet)?tails?(numbers?|no|num|id)?", PATTERNS[Label.TAIL]],
    "name",
    required=True,
    most=limits.MAX_AIRCRAFT,
)
CONFIG = Column("Config", ["config(uration)?|cfg|scl|loadout"], "text")
_LEFT = "(left|remaining)?"
_TO_PHASE = Column(
    "Hours to phase",
    [
        f"((flying|flight)?(hours|hrs|time){_LEFT}(to|till|until|before)(next)?phase|phase(hours|hrs|time){_LEFT}|ttp){IN_HOURS}"
    ],
    "text",
)
_CANN_BIRD = Column("Cann bird", ["cann?(bird|jet|aircraft|acft)"], "text")
FACTS = {"config": CONFIG, "hours_to_phase": _TO_PHASE, "cann_bird": _CANN_BIRD}
"""The column for each field of `Airframe`. A status board may have them too."""

_FROM = Column("From", [f"(from|starts?|begins?|out){LOCAL_TIME}"], "time")
_UNTIL = Column("Until", [f"(until|till|to|thru|through|ends?|stop|back|returns?){LOCAL_TIME}"], "time")
_REASON = Column("Reason", ["reason|why|cause|event|activity", "remarks?|notes?"], "text")
_AIRCRAFT_COLUMNS = TAIL, *FACTS.values()
_UNAVAILABLE_COLUMNS = TAIL, _FROM, _UNTIL, _REASON

_NO_END = re.compile(r"ufn|(until )?further notice|indef(inite(ly)?)?|open")


def hours_to_phase(cell: Cell, decimal_mark: str | None = None) -> float | None:
    """Read flying hours. A blank or TBD is no limit that is known."""
    if values.says_nothing(cell) or values.is_unknown(cell):
        return None
    return values.hours_within(cell, 0, limits.MAX_HOURS, decimal_mark)


def begins(cell: Cell, clock: Clock) -> values.Understood[datetime | None]:
    """Read when a tail becomes unavailable. A blank is now, and a bare date is its beginning."""
    if values.says_nothing(cell) or values.plain_text(cell) == "now":
        return values.Understood(None, "")
    return values.Understood(*moments.moment(cell, clock, late=False))


def until(cell: Cell, since: datetime | None, clock: Clock) -> values.Understood[datetime | None]:
    """Read when it is available again. A bare time is the next after `since`, and a bare date is its end."""
    if values.says_nothing(cell) or values.is_unknown(cell) or _NO_END.fullmatch(values.plain_text(cell)):
        return values.Understood(None, "")
    if since and moments.bare_time(cell, clock) is not None:
        clock = replace(clock, start=since)
    return values.Understood(*moments.moment(cell, clock))


def config_at(records: Records, row: int) -> str:
    name = records.optional_name(row, CONFIG, "configuration")
    return name.text if name and not name.is_placeholder else ""


def facts_by_tail(records: Records, tails: Mapping[int, str]) -> dict[str, dict[str, Any]]:
    """Read the fields of `Airframe` that have a column, given each row's tail. Its rows must agree."""
    names = [name for name, column in FACTS.items() if column in records.columns]
    facts = {tail: {name: getattr(Airframe, name) for name in names} for tail in tails.values() if names}
    first: dict[tuple[str, str], int] = {}
    for row, tail in tails.items():
        for name, value in _facts_at(records, row).items():
            at, column = first.setdefault((tail, name), row), FACTS[name]
            if at == row:
                facts[tail][name] = value
            elif str(value).casefold() != str(facts[tail][name]).casefold():
                here, there = (quoted(records.cell(each, column)) for each in (row, at))
                fault = f"tail {tail} has {here} here, and {there} at {records.place(at, column)}."
                records.findings.refuse_value(records.place(row, column), fault, "Keep one of them.")
    return facts


def _facts_at(records: Records, row: int) -> dict[str, Any]:
    """Read those fields of `Airframe` that this row gives."""
    is_marked = None if records.cell(row, _CANN_BIRD) == "" else records.value(row, _CANN_BIRD, _is_cann_bird)
    facts = {
        "config": config_at(records, row) or None,
        "hours_to_phase": records.value(
            row, _TO_PHASE, partial(hours_to_phase, decimal_mark=records.sheet.decimal_mark)
        ),
        "cann_bird": is_marked,
    }
    return {name: value for name, value in facts.items() if value is not None}


def _is_cann_bird(cell: Cell) -> bool:
    return values.plain_text(cell) in ("cann", "cann bird") or values.yes_or_no(cell)


def _read_aircraft(sheet: Sheet, known: Known, findings: Findings) -> Fields:
    records = _records(sheet, _AIRCRAFT_COLUMNS, findings)
    _warn_of_unread(records)
    tails = {row: tail for row, tail in known.column(records, records.rows, TAIL, "tail").items() if tail}
    return {"airframes": tuple(Airframe(tail, **own) for tail, own in facts_by_tail(records, tails).items())}


def _read_unavailable(sheet: Sheet, known: Known, findings: Findings) -> Fields:
    records = _records(sheet, _UNAVAILABLE_COLUMNS, findings)
    check_count(sheet.place(), len(records.rows), "row", limits.MAX_UNAVAILABLE)
    if not records.columns.keys() >= {_FROM, _UNTIL}:
        _warn_of_unread(records)
    else:
        clues.warn_of_unread(records, known.fleet)
    rows = []
    for row, tail in known.column(records, records.rows, TAIL, "tail").items():
        start = records.understood(row, _FROM, partial(begins, clock=known.clock))
        end = records.understood(row, _UNTIL, partial(until, since=start and start.value, clock=known.clock))
        reason = records.optional_name(row, _REASON, "reason")
        if tail and start and end:
            rows.append(Unavailable(tail, start.value, end.value, reason.text if reason else ""))
            for problem in checks.unavailable_row(rows[-1], known.clock):
                findings.refuse_value(records.place(row, _UNTIL), problem.fault, problem.remedy)
    return {"unavailable": tuple(rows)}


def _records(sheet: Sheet, columns: Sequence[Column], findings: Findings) -> Records:
    """The heading Tail alone is enough, and fits either way round. So the way with more headings is read."""

    def headings(turn: Sheet) -> int:
        return max((len(each.found) for each in candidates(unmerged(turn), columns)), default=0)

    return find_records(max(sheet, sheet.transposed(), key=headings), columns, findings)


def _warn_of_unread(records: Records) -> None:
    """With so few columns needed, one under a heading that is not known would be missed unnoticed."""
    for at in records.unread:
        heading = records.sheet.cell(records.header, at)
        if not re.fullmatch(PATTERNS[Label.REMARK], shown(heading).casefold()):
            records.findings.warn(
                records.sheet.place(column=at), f"the column {quoted(heading)} is not read."
            )


def _aircraft_rows(scenario: Scenario) -> Rows:
    rows: Rows = [
        [
            written(each.tail),
            written(each.config),
            "" if each.hours_to_phase is None else round(each.hours_to_phase, 2),
            "yes" if each.cann_bird else "no",
        ]
        for each in scenario.airframes
    ]
    return headed(_AIRCRAFT_COLUMNS, rows)


def _unavailable_rows(scenario: Scenario) -> Rows:
    rows: Rows = [
        [written(row.tail), row.begins or "now", row.until or "", written(row.reason)]
        for row in scenario.unavailable
    ]
    return headed(_UNAVAILABLE_COLUMNS, rows)


AIRCRAFT = Table(
    "aircraft",
    "Aircraft",
    r"^(aircraft|airframes)( \d+)?$",
    "A row for each tail of which more is known: 0412, Two tanks, 36.5, no. Leave blank what is not.",
    _aircraft_rows,
    _AIRCRAFT_COLUMNS,
    _read_aircraft,
    fields=["airframes"],
    fewest_headings=2,
)
UNAVAILABLE = Table(
    "unavailable",
    "Unavailable",
    r"\bunavailab(le|ility)\b",
    "When a tail cannot fly: 0412, 22DEC26 1100, 22DEC26 1500, Wash. A blank From is now, and a blank "
    "Until is until further notice.",
    _unavailable_rows,
    _UNAVAILABLE_COLUMNS,
    _read_unavailable,
    fields=["unavailable"],
    fewest_headings=3,
)
