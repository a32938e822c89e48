"""Where a board says less than a plan needs."""

from __future__ import annotations

from collections.abc import Sequence

from mssm.files.formats.sheet import Cell
from mssm.files.layout import values
from mssm.files.layout.headings import Column
from mssm.files.layout.records import Records
from mssm.files.tables.board import columns, status
from mssm.files.tables.board.estimates import Estimates
from mssm.files.tables.board.rows import Row
from mssm.files.tables.contents import NOT_STATED
from mssm.scenario import WriteUp
from mssm.text import listed


def warn_of_gaps(records: Records, faults: dict[Row, WriteUp], estimates: Estimates) -> None:
    def warn(rows: Sequence[Row], what: str, *, tails_only: bool = False) -> None:
        if rows:
            names = (row.tail.text + ("" if tails_only else f" {faults[row].subsystem}") for row in rows)
            told = what.format(listed(list(dict.fromkeys(names)), most=12))
            records.findings.warn(records.sheet.place(rows[0].at), told)

    def is_stated(row: Row) -> bool:
        return any(values.is_unknown(records.cell(row.at, c)) for c in (columns.HOURS, columns.ETIC))

    unnamed = [
        row
        for row, w in faults.items()
        if w.subsystem == NOT_STATED != records.cell(row.at, columns.SUBSYSTEM)
    ]
    warn(
        unnamed,
        f"not sound, and no subsystem is named: {{}}. Read as a fault in '{NOT_STATED}', which grounds it.",
        tails_only=True,
    )
    no_hours = [
        row for row, w in faults.items() if w.hours is None and not (is_stated(row) or row in unnamed)
    ]
    warn(no_hours, "no hours, and so no ETIC: {}. Give an estimate, or 0 if there is nothing to do.")
    only_part = [row for row, w in faults.items() if w.hours == 0 and not estimates.has_hours(row.at)]
    warn(only_part, "a part and no hours, so read as ready once the part is in: {}. If not, type TBD.")
    waiting = {w.aircraft for w in faults.values() if w.part != 0 or w.hours is None}
    no_part = [row for row in faults if status.awaits_parts(row.status) and row.tail.text not in waiting]
    warn(no_part, "awaiting parts by the status, with no wait or date: {}. The parts are read as on hand.")
    first: dict[WriteUp, Row] = {}
    repeats = [row for row, w in faults.items() if first.setdefault(w, row) is not row]
    warn(repeats, "the same write-up again: {}. Both count, so delete one if it is a repeat.")
    shared = [row for row in faults for c in (columns.HOURS, columns.ETIC) if _is_merged(records, row.at, c)]
    warn(shared, "a figure is shared with the row above, and counts in full for each: {}.")
    etics = {row: records.cell(row.at, columns.ETIC) for row, w in faults.items() if w.hours}
    earliest: dict[tuple[str, Cell], Row] = {}
    again = [
        row
        for row, etic in etics.items()
        if values.says_nothing(records.cell(row.at, columns.HOURS))
        and earliest.setdefault((row.tail.text, etic), row) is not row
        and row not in shared
    ]
    told = "several write-ups share an ETIC, and each takes all of that time: {}."
    warn(again, f"{told} If it is the aircraft's ETIC, give each its repair hours.", tails_only=True)


def _is_merged(records: Records, row: int, column: Column) -> bool:
    return (row, records.columns.get(column)) in records.copied and records.cell(row, column) != ""
