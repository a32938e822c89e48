"""What the grids of hours and the MESL share: names along both edges, and a value in each cell."""

from __future__ import annotations

from collections.abc import Callable, Collection, Sequence
from dataclasses import replace
from functools import cache, partial

import numpy as np

from mssm import limits
from mssm.files.findings import Findings, refusal
from mssm.files.formats.sheet import Cell
from mssm.files.layout import marks, values
from mssm.files.layout.grid_frame import Frame, skip_rows
from mssm.files.layout.labels import Label
from mssm.files.layout.margins import check_margins
from mssm.files.layout.names import Axis, Name, distinct, loose_keys, written
from mssm.files.layout.records import check_count
from mssm.files.tables.contents import Grid
from mssm.files.tables.table import Rows
from mssm.scenario import Floats, Scenario
from mssm.text import listed

_MOST_BAD_CELLS = 50
_MOST = {
    "tail": limits.MAX_AIRCRAFT,
    "subsystem": limits.MAX_SUBSYSTEMS,
    "mission type": limits.MAX_MISSION_TYPES,
}


def live_frame(frame: Frame, findings: Findings) -> Frame:
    """With merged values spread, and without what is struck through. A struck name takes its line along."""
    sheet, struck = frame.sheet, frame.sheet.looks.struck
    rows = {row: name for row, name in frame.rows.items() if (row, frame.corner) not in struck}
    columns = {column: name for column, name in frame.columns.items() if (frame.header, column) not in struck}
    if gone := [
        *(frame.rows[r] for r in frame.rows.keys() - rows),
        *(frame.columns[c] for c in frame.columns.keys() - columns),
    ]:
        findings.warn(gone[0].place, f"struck through, and left out: {listed([name.text for name in gone])}.")
    body = {(row, column) for row, column in marks.struck_cells(sheet) if row in rows and column in columns}
    sheet = marks.without_struck(sheet, body, findings)
    spans = [span for span in sheet.looks.merged if span.top in rows and span.left in columns]
    return replace(
        frame,
        sheet=marks.merged_over(sheet, spans),
        rows=rows,
        columns=columns,
        loose=frame.loose & rows.keys(),
    )


def lead_of_rows(frame: Frame, keys: Collection[str]) -> int:
    """How many more of the keys head rows than head columns."""
    rows, columns = (loose_keys(name.text for name in axis.values()) for axis in (frame.rows, frame.columns))
    return len(rows.intersection(keys)) - len(columns.intersection(keys))


def subsystems_are_rows(frame: Frame, lead: int, others: str) -> bool:
    """Names outrank the corner's word, which stays as it was when a grid is pasted transposed."""
    if lead:
        return lead > 0
    if frame.corner_label in (Label.SUBSYSTEM, Label.TAIL, Label.MISSION):
        return frame.corner_label is Label.SUBSYSTEM
    raise refusal(
        frame.sheet.place(frame.header, frame.corner),
        f"nothing shows whether the rows are subsystems or {others}.",
        "Type Subsystem, Tail or Mission above the rows' names, and spell the names as the other tables do.",
    )


def without_footnotes(frame: Frame, belongs: Callable[[int], bool], findings: Findings) -> Frame:
    doubtful = [row for row in sorted(frame.loose) if not belongs(row)]
    last = max(frame.rows.keys() - doubtful, default=frame.header)
    # Values with more of the grid below them are never dropped: their name is refused later, if unknown.
    footnotes = [row for row in doubtful if row > last or not frame.has_values(row)]
    for row in footnotes[:_MOST_BAD_CELLS]:
        skip_rows(frame.sheet, [row], "a note or scratch cells", findings)
    skip_rows(frame.sheet, footnotes[_MOST_BAD_CELLS:], "notes or scratch cells", findings)
    return replace(frame, rows={row: frame.rows[row] for row in sorted(frame.rows.keys() - footnotes)})


def read_grid(
    frame: Frame, kind: str, parse: Callable[[Cell], float], findings: Findings, *, by_rows: bool
) -> Grid:
    """`parse` gives infinity for a figure that is unknown."""
    source = frame.sheet.place()
    row_kind, column_kind = ("subsystem", kind) if by_rows else (kind, "subsystem")
    check_count(source, len(frame.rows), row_kind, _MOST[row_kind])
    check_count(source, len(frame.columns), column_kind, _MOST[column_kind])
    rows, row_axis = _axis(frame.rows.values(), row_kind, source, findings)
    columns, column_axis = _axis(frame.columns.values(), column_kind, source, findings)
    numbers = _numbers(frame, parse, findings)
    check_margins(frame, np.where(np.isinf(numbers), 0, numbers), findings)
    _warn_of_looks(frame, numbers, findings)
    numbers = np.nan_to_num(numbers, posinf=np.inf)[rows][:, columns]
    return Grid(row_axis, column_axis, numbers) if by_rows else Grid(column_axis, row_axis, numbers.T)


def grid_rows(scenario: Scenario, across: Sequence[str], body: Rows) -> Rows:
    rows = zip(scenario.subsystems, body, strict=True)
    return [["Subsystem", *across], *([written(name), *row] for name, row in rows)]


def or_nan(parse: Callable[[Cell], float], cell: Cell) -> float:
    try:
        return parse(cell)
    except values.BadValueError:
        return np.nan


def _axis(names: Collection[Name], kind: str, source: str, findings: Findings) -> tuple[list[int], Axis]:
    sound = distinct(names, kind, findings)
    position = {name: at for at, name in enumerate(names)}
    return [position[name] for name in sound], Axis(tuple(sound), source)


def _numbers(frame: Frame, parse: Callable[[Cell], float], findings: Findings) -> Floats:
    sheet, rows, columns = frame.sheet, list(frame.rows), list(frame.columns)
    number = cache(partial(or_nan, parse))  # Millions of cells hold few different values.
    numbers = np.zeros((len(rows), len(columns)))
    padding: list[Cell] = [""] * (max(columns, default=0) + 1)
    for at, row in enumerate(rows):
        numbers[at] = list(map(number, map((sheet.rows[row] + padding).__getitem__, columns)))

    bad = np.argwhere(np.isnan(numbers))
    for row, column in ((rows[i], columns[j]) for i, j in bad[:_MOST_BAD_CELLS]):
        try:
            parse(sheet.cell(row, column))
        except values.BadValueError as error:
            names = f"({frame.rows[row].text}, {frame.columns[column].text})"
            findings.refuse_value(f"{sheet.place(row, column)} {names}", error.fault, error.remedy)
    if len(bad) > _MOST_BAD_CELLS:
        fault = f"{len(bad) - _MOST_BAD_CELLS:,} more of its cells cannot be read."
        findings.refuse_value(sheet.place(), fault, "Mend those above, and try again.")
    return numbers


def _warn_of_looks(frame: Frame, numbers: Floats, findings: Findings) -> None:
    sheet = frame.sheet
    rows, columns = ({at: name.text for at, name in axis.items()} for axis in (frame.rows, frame.columns))
    marks.warn_of_hidden(sheet, rows, columns, findings)
    if sheet.looks.coloured and (at := marks.odd_colour(sheet, list(rows), list(columns), numbers == 0)):
        told = "the cell is coloured but blank, and colours are not read. If it means something, type that."
        findings.warn(f"{sheet.place(*at)} ({rows[at[0]]}, {columns[at[1]]})", told)
