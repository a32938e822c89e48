"""A row for each write-up, standing in for both grids."""

from __future__ import annotations

from dataclasses import replace
from functools import cache, partial

import numpy as np

from mssm.files.findings import Findings
from mssm.files.formats.sheet import LITERAL, Sheet, shown
from mssm.files.layout import values
from mssm.files.layout.grid_frame import skip_rows
from mssm.files.layout.labels import Label
from mssm.files.layout.names import Axis, Name, is_sound, loose_key, name_at, shape
from mssm.files.layout.records import Records, find_records, value_at
from mssm.files.tables.contents import Grid
from mssm.files.tables.grids import check_count
from mssm.text import name_key

_HEADINGS = {
    Label.TAIL: "Tail",
    Label.SUBSYSTEM: "Subsystem",
    Label.HOURS: "Repair hours",
    Label.WAIT: "Parts wait",
}


def read_write_ups(sheet: Sheet, findings: Findings) -> tuple[Grid, Grid]:
    """The repair hours and the parts waits. A tail alone on its row is an aircraft with no write-ups."""
    records = _without_footnotes(find_records(sheet, _HEADINGS, findings, optional=Label.WAIT), findings)
    sheet = records.sheet
    if Label.WAIT not in records.columns:
        findings.notices.append(f"{sheet.place()} has no Parts wait column, so no parts are awaited.")
    amounts = _amounts(records, findings)
    faulty = [row for row in records.rows if any(amounts[row]) or _has_subsystem(records, row)]
    tails, tail_of = _names(records, records.rows, Label.TAIL, "tail", findings)
    subsystems, subsystem_of = _names(records, faulty, Label.SUBSYSTEM, "subsystem", findings)
    _refuse_twin_tails(tails, findings)

    grids = np.zeros((2, len(subsystems), len(tails)))
    first_row: dict[tuple[int, int], int] = {}
    for row in (row for row in faulty if row in tail_of and row in subsystem_of):
        j, i = subsystem_of[row], tail_of[row]
        grids[:, j, i] = amounts[row]
        if (first := first_row.setdefault((j, i), row)) != row:
            fault = f"tail {tails[i].text}'s {subsystems[j].text} is also at {sheet.place(first)}."
            remedy = "Delete the repeat, or merge the two: the sum of the hours and the longer wait."
            findings.refuse_value(sheet.place(row), fault, remedy)
    skip_rows(sheet, [row for row in faulty if not any(amounts[row])], "no hours and no wait", findings)
    axes = Axis(tuple(subsystems), sheet.place(), partial=True), Axis(tuple(tails), sheet.place())
    return Grid(*axes, grids[0]), Grid(*axes, grids[1])


def _has_subsystem(records: Records, row: int) -> bool:
    return records.sheet.cell(row, records.columns[Label.SUBSYSTEM]) not in ("", "-")


def _without_footnotes(records: Records, findings: Findings) -> Records:
    """Lone words below an empty row are an aircraft only if they look like the tails above."""
    sheet, tail = records.sheet, records.columns[Label.TAIL]
    shapes: set[str] = set()
    rows: list[int] = []
    notes = []
    for row in records.rows:
        form = shape(shown(sheet.cell(row, tail)))
        if rows and row > rows[-1] + 1 and form not in shapes and sheet.filled(row) == [tail]:
            notes.append(row)
        else:
            rows.append(row)
            shapes.add(form)
    skip_rows(sheet, notes, "notes", findings)
    return replace(records, rows=rows)


def _amounts(records: Records, findings: Findings) -> dict[int, tuple[float, float]]:
    parse = cache(partial(values.hours, decimal_mark=records.sheet.decimal_mark))

    def amount(row: int, label: Label) -> float:
        if label not in records.columns:
            return 0.0
        what = _HEADINGS[label].lower()
        return value_at(records.sheet, row, records.columns[label], parse, what, findings) or 0.0

    return {row: (amount(row, Label.HOURS), amount(row, Label.WAIT)) for row in records.rows}


def _names(
    records: Records, rows: list[int], label: Label, kind: str, findings: Findings
) -> tuple[list[Name], dict[int, int]]:
    """The different names in a column, and which of them each row has."""
    names: list[Name] = []
    index: dict[str, int] = {}
    of_row = {}
    for row in rows:
        name = name_at(records.sheet, row, records.columns[label])
        key = name_key(name.text)
        if key not in index and is_sound(name, kind, findings):
            index[key] = len(names)
            names.append(name)
        if key in index:
            of_row[row] = index[key]
    check_count(records.sheet.place(), len(names), kind)
    return names, of_row


def _refuse_twin_tails(tails: list[Name], findings: Findings) -> None:
    first: dict[str, Name] = {}
    for tail in tails:
        twin = first.setdefault(loose_key(tail.text), tail)
        if twin is not tail and not any(shown(name.cell).startswith(LITERAL) for name in (tail, twin)):
            fault = f"'{tail.text}' and '{twin.text}' could be one aircraft or two."
            remedy = f"Spell them alike, or, if they are two, type this one as {LITERAL}{tail.text}."
            findings.refuse(tail.place, fault, remedy)
