"""The record of what has happened. MSSM writes it, and reads it back."""

from __future__ import annotations

from collections.abc import Mapping
from datetime import datetime
from typing import Any, cast

from mssm import limits
from mssm.errors import InputError, Problem
from mssm.files.findings import Findings
from mssm.files.formats.sheet import LITERAL, Cell, Sheet, shown
from mssm.files.layout import moments
from mssm.files.layout.headings import Column
from mssm.files.layout.names import written
from mssm.files.layout.records import check_count
from mssm.files.layout.values import BadValueError
from mssm.files.tables.table import Fields, Known, Rows, Table, headed
from mssm.model.record import Entry, Event
from mssm.model.validation.flight_line import entry_row
from mssm.scenario import Scenario

_DAY = Column("Flying day", ["flyingday"], "text", required=True)
_AT = Column("Happened", ["happened"], "time", required=True)
_EVENT = Column("Event", ["event"], "text", required=True)
_UNTIL = Column("Ended", ["ended"], "time")
_TEXTS = {
    "line": Column("Of line", ["ofline"], "text"),
    "tail": Column("Of tail", ["oftail"], "text"),
    "detail": Column("Detail", ["detail"], "text"),
    "mission": Column("Of mission", ["ofmission"], "text"),
    "printed": Column("In print", ["inprint"], "text"),
}
"""The headings are unlike any other table's, so that no board or schedule is taken for the record."""
_COLUMNS = _DAY, _AT, _EVENT, *_TEXTS.values(), _UNTIL


def _read(sheet: Sheet, known: Known, findings: Findings) -> Fields:
    """Nobody types this table, so none of the guessing that other lists need is done here."""
    header, *rows = sheet.used_rows()
    check_count(sheet.place(), len(rows), "row", limits.MAX_ENTRIES)
    headings = [column.heading for column in _COLUMNS]
    if [shown(sheet.cell(header, at)) for at in range(len(headings))] != headings:
        remedy = f"Restore them, as {', '.join(headings)}, or give this table another name."
        raise InputError(Problem(sheet.place(header), "these are not the record's headings.", remedy))

    def entry(cells: Mapping[Column, Cell]) -> Entry:
        def time(column: Column) -> datetime:
            return moments.moment(cells[column], known.clock, late=False)[0]

        texts: dict[str, Any] = {name: shown(cells[c]).removeprefix(LITERAL) for name, c in _TEXTS.items()}
        until = time(_UNTIL) if cells[_UNTIL] != "" else None
        return Entry(time(_DAY).date(), time(_AT), cast(Event, shown(cells[_EVENT])), until=until, **texts)

    entries = []
    for row in rows:
        try:
            entries.append(entry({column: sheet.cell(row, at) for at, column in enumerate(_COLUMNS)}))
        except BadValueError as bad:
            findings.refuse_value(sheet.place(row), bad.fault, bad.remedy)
        else:
            for problem in entry_row("", entries[-1]):
                findings.refuse_value(sheet.place(row), problem.fault, problem.remedy)
    return {"record": tuple(entries)}


def _rows(scenario: Scenario) -> Rows:
    rows: Rows = [
        [e.day, e.at, e.event, *(written(getattr(e, name)) for name in _TEXTS), e.until or ""]
        for e in scenario.record
    ]
    return headed(_COLUMNS, rows)


RECORD = Table(
    "record",
    "Record",
    r"^record( \d+)?$",
    "What has happened, as MSSM has kept it. Leave it as it is.",
    _rows,
    _COLUMNS,
    _read,
    fields=["record"],
    fewest_headings=3,
)
