"""Which rows under a list's headings are records, and what their cells stand for."""

from __future__ import annotations

import re
from collections.abc import Mapping, Sequence
from datetime import datetime, timedelta

import numpy as np

from mssm.files.findings import Findings
from mssm.files.formats.looks import Position
from mssm.files.formats.sheet import LITERAL, Cell, Sheet, quoted, shown
from mssm.files.layout import marks, values
from mssm.files.layout.furniture import is_band, is_ditto, is_marking, is_unit, says_zulu
from mssm.files.layout.grid_frame import reads_as_note, skip_rows
from mssm.files.layout.headings import Column, Headings, unit_of
from mssm.files.layout.labels import Label, label_of
from mssm.files.layout.margins import adds_up
from mssm.text import listed

_Columns = Mapping[Column, int]
_TWO = LITERAL * 2
_LOCAL = re.compile(r"\b(l|local)\b", re.IGNORECASE)


def without_struck(
    sheet: Sheet, header: int, columns: _Columns, findings: Findings
) -> tuple[Sheet, list[int]]:
    """A struck name strikes its row, which is returned as it stands. Any other struck cell is cleared."""
    naming = _of_kind(columns, "name")
    rows = {row for row, column in sheet.looks.struck if row > header and column in naming}
    if rows:
        names = [" ".join(shown(sheet.cell(row, c)) for c in naming).strip() for row in sorted(rows)]
        findings.warn(sheet.place(min(rows)), f"struck through, and left out: {listed(names, most=12)}.")
    cells = (
        (row, column)
        for row, column in marks.struck_cells(sheet)
        if row > header and row not in rows and column in columns.values()
    )
    return marks.without_struck(sheet, cells, findings), sorted(rows)


def without_dittos(sheet: Sheet, header: int, columns: _Columns) -> tuple[Sheet, set[Position]]:
    """Each ditto mark gives way to the value above it, or to a blank if there is none."""
    cells: dict[Position, Cell] = {}
    if _TWO in sheet.distinct_cells or any(map(is_ditto, sheet.distinct_cells)):
        for column, at in ((c, at) for c, at in columns.items() if not c.is_unique):
            above: Cell = ""
            for row in sheet.used_rows(header + 1):
                cell = sheet.cell(row, at)
                # Two apostrophes are also the literal name ', which MSSM writes only among literal tails.
                is_tail = column.heading == "Tail" and column.kind == "name"
                if is_ditto(cell) or (cell == _TWO and is_tail and shown(above)[:1] not in ("", LITERAL)):
                    cells[row, at] = above
                elif cell != "" or column.kind != "name":
                    above = "" if is_band(cell) else cell
    return marks.with_cells(sheet, cells), set(cells)


def with_dates_joined(sheet: Sheet, headings: Headings) -> tuple[Sheet, Headings]:
    """ETIC date and ETIC time become one column."""
    found, cells = dict(headings.found), {}
    for column, places in headings.found.items():
        by_ending = {headings.texts[at].casefold()[-4:]: at for at in places}
        if column.kind == "time" and len(places) == 2 and by_ending.keys() == {"date", "time"}:
            day, time = by_ending["date"], by_ending["time"]
            found[column] = [day]
            for row in sheet.used_rows(headings.row + 1):
                parts = (sheet.cell(row, at) for at in (day, time))
                cells[row, day] = " ".join(
                    dict.fromkeys(shown(c) for c in parts if not values.says_nothing(c))
                )
                cells[row, time] = ""
    return marks.with_cells(sheet, cells), headings._replace(found=found)


def with_units(sheet: Sheet, headings: Headings, columns: _Columns, rows: Sequence[int]) -> Sheet:
    """A heading's (days) or (Z), or a note's ALL TIMES ZULU, moves into the cells that have no unit."""
    around = set(sheet.used_rows()).difference(rows)
    all_zulu = any(says_zulu(cell) for row in around for cell in sheet.rows[row])
    cells: dict[Position, Cell] = {}
    for column, at in columns.items():
        unit = unit_of(headings.texts[at]) if column.has_units else ""
        if all_zulu and column.kind == "time" and not _LOCAL.search(headings.texts[at]):
            unit = unit or "Z"
        for row in rows if unit else ():
            text = shown(cell := sheet.cell(row, at))
            is_timed = isinstance(cell, datetime | timedelta) or re.search(r"\d\d$", text)
            if is_timed if unit == "Z" else re.fullmatch(r"[\d.,]+", text):
                cells[row, at] = f"{text} {unit}"
    return marks.with_cells(sheet, cells)


def sort_rows(
    sheet: Sheet, headings: Headings, columns: _Columns, struck: Sequence[int], findings: Findings
) -> tuple[list[int], list[int]]:
    """The records, and the notes among them. Totals, scratch cells and idle formulas are neither."""
    naming, numeric, texts = (_of_kind(columns, *kinds) for kinds in (["name"], ["figure", "time"], ["text"]))
    repeats = [sheet.rows[row] for row in (headings.top, headings.row)]
    rows: list[int] = []
    totals, notes, scratch, dead = [], [], [], set(struck)
    previous = None
    for row in sheet.used_rows(headings.row + 1):
        names, numbers, said = (
            [cell for column in kind if (cell := sheet.cell(row, column)) != ""]
            for kind in (naming, numeric, texts)
        )
        apart = previous is not None and row > previous + 1
        if row in dead or sheet.rows[row] in repeats or label_of(sheet.cell(row, naming[0])) is Label.CREWS:
            previous = row
            continue
        cells = names + numbers + said
        lone = len(cells) == 1
        # A band in the first column is left to the table, which may know it as one of its names.
        is_banner = len(set(cells)) == 1 and (
            is_marking(cells[0]) or (is_band(cells[0]) and cells != [sheet.cell(row, naming[0])])
        )
        is_idle = all(values.is_idle(cell) or values.says_nothing(cell) for cell in cells)
        if (is_idle and not (lone and names)) or (not rows and numbers and all(map(is_unit, numbers))):
            scratch.append(row)
        elif Label.TOTAL in map(label_of, names) or (
            not names and numbers and not apart and _sums(sheet, row, rows, numeric[0])
        ):
            totals.append(row)
        elif is_banner or (cells == [sheet.cell(row, naming[0])] and reads_as_note(cells[0])):
            notes.append(row)
        elif not names and (not numbers or (apart and not _names_follow(sheet, row, naming))):
            scratch.append(row)
            if said and not apart:
                findings.warn(
                    sheet.place(row), f"the row with {quoted(said[0])} has no name, and is left out."
                )
        else:
            rows.append(row)
            previous = row
    skip_rows(sheet, totals, "totals", findings)
    skip_rows(sheet, sorted(notes + scratch), "notes or scratch cells", findings)
    return rows, notes


def _of_kind(columns: _Columns, *kinds: str) -> list[int]:
    return [at for column, at in columns.items() if column.kind in kinds]


def _sums(sheet: Sheet, row: int, above: Sequence[int], column: int) -> bool:
    if len(above) < 2 or next(sheet.used_rows(row + 1), None) == row + 1:
        return False
    try:
        total = sum(values.amount(sheet.cell(each, column), sheet.decimal_mark) for each in above)
    except values.BadValueError:
        return False
    return adds_up(sheet, [sheet.cell(row, column)], np.array([total]))


def _names_follow(sheet: Sheet, row: int, naming: Sequence[int]) -> bool:
    """Whether the next row has a name, which makes this one a record that lost its own."""
    return any(sheet.cell(row + 1, column) != "" for column in naming)
