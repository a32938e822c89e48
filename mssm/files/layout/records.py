"""Tables with a heading for each column and a record on each row."""

from __future__ import annotations

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from typing import TypeVar

import numpy as np

from mssm.files.findings import Findings, refusal
from mssm.files.formats.sheet import Cell, Sheet, quoted
from mssm.files.layout import values
from mssm.files.layout.grid_frame import reads_as_note, skip_rows, skip_titles
from mssm.files.layout.labels import Label, label_of
from mssm.files.layout.margins import adds_up, refuse_long_rows, refuse_unheaded
from mssm.text import listed

T = TypeVar("T")

_NAMING = {Label.TAIL, Label.SUBSYSTEM, Label.MISSION}
_IN_A_LIST: dict[Label | None, Label] = {Label.SYSTEM: Label.SUBSYSTEM, Label.NAME: Label.MISSION}


@dataclass(frozen=True)
class Records:
    sheet: Sheet
    header: int
    columns: dict[Label, int]
    rows: list[int]


def find_records(
    sheet: Sheet, headings: Mapping[Label, str], findings: Findings, optional: Label | None = None
) -> Records:
    """The list with these headings, which may run down or across. The first heading names a record."""
    sheet, header, columns = _find_headings(sheet, headings, optional)
    skip_titles(sheet, header, findings)
    rows = _record_rows(sheet, header, columns, columns[next(iter(headings))], findings)
    refuse_long_rows(sheet, header, rows, findings)
    for column in range(max((len(sheet.rows[row]) for row in rows), default=0)):
        if column in columns.values():
            continue
        filled = next((row for row in rows if sheet.cell(row, column) != ""), None)
        if filled is None:
            continue
        heading, place = sheet.cell(header, column), sheet.place(column=column)
        if heading == "" and min(columns.values()) < column <= sheet.filled(header)[-1] + 1:
            refuse_unheaded(sheet, filled, column, findings)
        elif optional and optional not in columns and heading != "" and label_of(heading) is not Label.REMARK:
            fault = f"no column is headed {headings[optional]}, and {quoted(heading)} is not understood."
            findings.refuse(place, fault, f"Head it {headings[optional]}, or add a column that is.")
        else:
            findings.skip(place, f"headed {quoted(heading)}" if heading != "" else "beside the table")
    return Records(sheet, header, columns, rows)


def value_at(
    sheet: Sheet, row: int, column: int, parse: Callable[[Cell], T], what: str, findings: Findings
) -> T | None:
    """None if the cell is refused."""
    try:
        return parse(sheet.cell(row, column))
    except values.BadValueError as bad:
        findings.refuse_value(f"{sheet.place(row, column)} ({what})", bad.fault, bad.remedy)
        return None


def _find_headings(
    upright: Sheet, headings: Mapping[Label, str], optional: Label | None
) -> tuple[Sheet, int, dict[Label, int]]:
    wanted = headings.keys() - {optional}
    lacking = wanted
    for turn in (False, True):
        sheet = upright.transposed() if turn else upright
        for row in sheet.top_rows():
            labels = [_IN_A_LIST.get(label, label) for label in map(label_of, sheet.rows[row])]
            if wanted.issubset(labels):
                for label, heading in headings.items():
                    if labels.count(label) > 1:
                        fault = f"more than one heading could mean {heading}."
                        raise refusal(sheet.place(row), fault, "Rename or remove all but one.")
                return sheet, row, {label: labels.index(label) for label in headings if label in labels}
            lacking = min(lacking, wanted.difference(labels), key=len)
    missing = listed([heading for label, heading in headings.items() if label in lacking])
    remedy = f"Head the columns {listed(list(headings.values()))}."
    raise refusal(upright.place(), f"no heading was found for {missing}.", remedy)


def _record_rows(
    sheet: Sheet, header: int, columns: Mapping[Label, int], key: int, findings: Findings
) -> list[int]:
    naming = [column for label, column in columns.items() if label in _NAMING]
    numeric = [column for label, column in columns.items() if label not in _NAMING]
    rows: list[int] = []
    totals, notes = [], []
    for row in sheet.used_rows(header + 1):
        names = [cell for column in naming if (cell := sheet.cell(row, column)) != ""]
        numbers = [cell for column in numeric if (cell := sheet.cell(row, column)) != ""]
        apart = bool(rows) and row > rows[-1] + 1
        if sheet.rows[row] == sheet.rows[header] or label_of(sheet.cell(row, key)) is Label.CREWS:
            continue
        bare_sum = not names and numbers and not apart and _sums(sheet, row, rows, numeric[0])
        scratch = not names and (not numbers or (apart and not _names_follow(sheet, row, naming)))
        sentence = not numbers and names == [sheet.cell(row, key)] and reads_as_note(names[0])
        if bare_sum or Label.TOTAL in map(label_of, names):
            totals.append(row)
        elif scratch or sentence:
            notes.append(row)
        else:
            rows.append(row)
    skip_rows(sheet, totals, "totals", findings)
    skip_rows(sheet, notes, "notes or scratch cells", findings)
    return rows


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
