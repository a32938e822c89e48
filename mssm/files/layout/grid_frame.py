"""Where a grid lies on its sheet, and what lies around it.

Titles, totals and scratch work are skipped, and stray data is refused.
"""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from dataclasses import dataclass

import numpy as np

from mssm.files.findings import Findings
from mssm.files.formats.sheet import LITERAL, Cell, Sheet, quoted, shown
from mssm.files.layout import values
from mssm.files.layout.labels import Label, label_of
from mssm.files.layout.marks import is_band, merged_down
from mssm.files.layout.names import Name, name_at, shape
from mssm.scenario import Floats
from mssm.text import counted

CORNERS = {Label.SUBSYSTEM, Label.SYSTEM, Label.TAIL, Label.MISSION}

_FIGURES = {Label.CREWS, Label.COUNT, Label.WEIGHT, Label.FLEET_SIZE}
"""The report's workbook keeps these in the rows above its grids."""


@dataclass(frozen=True)
class Frame:
    sheet: Sheet
    header: int
    corner: int
    """The column that holds the rows' names."""
    columns: dict[int, Name]
    rows: dict[int, Name]
    loose: frozenset[int]
    """Named rows that stand apart from the grid. Each may be more of it, or a footnote."""
    totals: frozenset[int]
    """Rows that are labelled as totals."""

    @property
    def corner_label(self) -> Label | None:
        return label_of(self.sheet.cell(self.header, self.corner))

    def texts(self, *, loose: bool = True) -> list[str]:
        rows = (name for row, name in self.rows.items() if loose or row not in self.loose)
        return [name.text for name in (*self.columns.values(), *rows)]

    def has_values(self, row: int) -> bool:
        return any(self.sheet.cell(row, column) != "" for column in self.columns)


def find_frame(sheet: Sheet, *, has_figures: bool = False) -> Frame:
    """With `has_figures`, rows such as Weight are no part of the grid, wherever they stand."""
    header = _header(sheet)
    corner = _corner(sheet, header)
    for span in sheet.looks.merged:  # Of headings over two rows, the lower name the columns.
        if (span.top, span.left) == (header, corner):
            sheet, header = (
                merged_down(sheet, [s for s in sheet.looks.merged if s.top == header]),
                span.bottom,
            )
    columns = _columns(sheet, header, corner)
    rows: dict[int, Name] = {}
    loose, totals = set(), set()
    apart, previous = False, header
    for row in sheet.used_rows(header + 1):
        cell = sheet.cell(row, corner)
        apart |= bool(rows) and row > previous + 1
        previous = row
        if label_of(cell) is Label.TOTAL:
            totals.add(row)
            apart = True
        elif (has_figures and label_of(cell) in _FIGURES) or (
            cell == 0.0 and (row, corner) in sheet.looks.idle_formulas
        ):
            continue
        elif cell != "" and sheet.rows[row] != sheet.rows[header]:  # Long printouts repeat their headings.
            rows[row] = name_at(sheet, row, corner)
            if apart or ((reads_as_note(cell) or is_band(cell)) and len(sheet.filled(row)) == 1):
                loose.add(row)
    return Frame(sheet, header, corner, columns, rows, frozenset(loose), frozenset(totals))


def reads_as_note(cell: Cell) -> bool:
    """A sentence or a line of dashes, unless it is marked as a name."""
    text = shown(cell)
    return not text.startswith(LITERAL) and (len(text.split()) >= 3 or not any(map(str.isalnum, text)))


def skip_titles(sheet: Sheet, header: int, findings: Findings) -> None:
    above = (row for row in sheet.top_rows() if row < header)
    skip_rows(sheet, [row for row in above if not _holds_figures(sheet, row)], "above the headings", findings)


def skip_rows(sheet: Sheet, rows: Sequence[int], what: str, findings: Findings) -> None:
    if rows:
        first = quoted(sheet.cell(rows[0], sheet.filled(rows[0])[0]))
        more = f" and {len(rows) - 1:,} more" if len(rows) > 1 else ""
        findings.skip(sheet.place(rows[0]) + more, f"{what}, beginning {first}")


def _header(sheet: Sheet) -> int:
    """The first row about as wide as the grid, or better, one with a word such as Subsystem in its corner."""
    top = [row for row in sheet.top_rows() if not _holds_figures(sheet, row)] or sheet.top_rows()
    widths = {row: len(sheet.filled(row)) for row in top}
    wide = [row for row in top if 2 * widths[row] > max(widths.values())]
    for top_row, left, bottom, _ in sheet.looks.merged:
        if top_row < bottom == wide[0] and label_of(sheet.cell(top_row, left)) in CORNERS:
            return top_row
    for row in wide:
        if CORNERS.intersection(map(label_of, sheet.rows[row])):
            return row
    # A template whose tails are yet to be typed has a corner and nothing beside it.
    corner = sheet.filled(wide[0])[0]
    bare = (row for row in top if row < wide[0] and label_of(sheet.cell(row, corner)) is Label.SUBSYSTEM)
    return next(bare, wide[0])


def _corner(sheet: Sheet, header: int) -> int:
    filled = sheet.filled(header)
    labels = {label_of(sheet.cell(header, column)): column for column in reversed(filled)}
    if Label.SUBSYSTEM in labels:
        labels.pop(Label.SYSTEM, None)  # which then only groups them
    if corners := [column for label, column in labels.items() if label in CORNERS]:
        return min(corners)
    below = next(sheet.used_rows(header + 1), header)
    return min(filled[0], sheet.filled(below)[0])


def _columns(sheet: Sheet, header: int, corner: int) -> dict[int, Name]:
    """Columns to the left of the rows' names count only if they are headed like the rest."""
    names = {
        column: name_at(sheet, header, column)
        for column in sheet.filled(header)
        if column != corner
        and label_of(sheet.cell(header, column)) not in (Label.TOTAL, Label.REMARK, Label.SYSTEM)
        and (header, column) not in sheet.looks.idle_formulas
    }
    shapes = {shape(name.text) for column, name in names.items() if column > corner}
    return {column: name for column, name in names.items() if shape(name.text) in shapes or not shapes}


def _holds_figures(sheet: Sheet, row: int) -> bool:
    labels = [label_of(cell) for cell in sheet.rows[row] if cell != ""]
    return labels[0] in _FIGURES or Label.FLEET_SIZE in labels


def check_margins(frame: Frame, numbers: Floats, findings: Findings) -> None:
    """`numbers` holds the frame's rows by its columns, NaN where a cell was refused."""
    skip_titles(frame.sheet, frame.header, findings)
    skip_rows(frame.sheet, sorted(frame.totals), "totals", findings)
    _check_unnamed_rows(frame, numbers, findings)
    _check_unnamed_columns(frame, numbers, findings)
    _check_row_lengths(frame, findings)


def adds_up(sheet: Sheet, cells: Iterable[Cell], sums: Floats) -> bool:
    """Whether the cells hold these sums. A sum over a refused cell is unknown, and fits anything."""
    for cell, total in zip(cells, sums.tolist(), strict=True):
        try:
            if abs(values.amount(cell, sheet.decimal_mark) - total) > 0.051:
                return False
        except values.BadValueError:
            return False
    return True


def last_is_sum(hours: Floats) -> bool:
    """Whether the last column is the sum of the others, with enough in them to rule out chance."""
    others = hours[:, :-1]
    return int(others.any(axis=0).sum()) >= 2 and np.allclose(others.sum(axis=1), hours[:, -1])


def refuse_long_rows(sheet: Sheet, header: int, rows: Sequence[int], findings: Findings) -> None:
    """A decimal comma in a comma-separated file makes two cells of one, and shifts the rest of its row."""
    if sheet.delimiter != "," or sheet.turned:
        return
    usual = max(len(sheet.rows[header]), min((len(sheet.rows[row]) for row in rows), default=0))
    for row in rows:
        cells = sheet.rows[row]
        if len(cells) > usual and sheet.filled(row)[-1] < usual:  # A value out there is refused as unheaded.
            fault = f"the row has {len(cells)} cells, and the headings have {usual}."
            findings.refuse_value(sheet.place(row), fault, "Remove the extra comma; write 1,5 as 1.5.")


def refuse_unheaded(sheet: Sheet, row: int, column: int, findings: Findings) -> None:
    fault = f"{quoted(sheet.cell(row, column))} is under no heading."
    remedy = "Give the column a heading, or clear the cell."
    if sheet.delimiter == ",":
        remedy += " If a decimal comma has shifted the row, write 1,5 as 1.5."
    findings.refuse_value(sheet.place(row, column), fault, remedy)


def _check_unnamed_rows(frame: Frame, numbers: Floats, findings: Findings) -> None:
    sheet, last = frame.sheet, max(frame.rows, default=frame.header)
    scratch = []
    for row in sheet.used_rows(frame.header + 1):
        if sheet.cell(row, frame.corner) != "":
            continue
        cells = [sheet.cell(row, column) for column in frame.columns]
        if row > last + 1 or all(map(values.is_idle, cells)):
            scratch.append(row)
        elif row > last and adds_up(sheet, cells, numbers.sum(axis=0)):
            findings.skip(sheet.place(row), "totals")
        else:
            first = next(cell for cell in cells if cell != "")
            remedy = "Type its name. If it is scratch work, move it below the grid, after an empty row."
            findings.refuse(
                sheet.place(row, frame.corner), f"the row with {quoted(first)} has no name.", remedy
            )
    skip_rows(sheet, scratch, "totals or scratch cells", findings)


def _check_unnamed_columns(frame: Frame, numbers: Floats, findings: Findings) -> None:
    sheet, last = frame.sheet, max(frame.columns, default=frame.corner)
    idle = sheet.looks.idle_formulas
    width = max((len(sheet.rows[row]) for row in frame.rows), default=0)
    for column in sorted(set(range(width)).difference(frame.columns, [frame.corner])):
        cells = [sheet.cell(row, column) for row in frame.rows]
        filled = [row for row, cell in zip(frame.rows, cells, strict=True) if cell != ""]
        if not filled:
            continue
        place, heading = sheet.place(column=column), sheet.cell(frame.header, column)
        if heading != "":
            findings.skip(
                place, "totals" if label_of(heading) is Label.TOTAL else f"headed {quoted(heading)}"
            )
        elif not frame.corner < column <= last + 1 or all((r, column) in idle for r in filled):
            findings.skip(place, f"beside the grid, beginning {quoted(sheet.cell(filled[0], column))}")
        elif column > last and len(filled) > 1 and adds_up(sheet, cells, numbers.sum(axis=1)):
            findings.skip(place, "totals")
        else:
            refuse_unheaded(sheet, filled[0], column, findings)


def _check_row_lengths(frame: Frame, findings: Findings) -> None:
    """With zeros spelled out, a short row has lost a cell. With blanks, a long one has gained one."""
    sheet = frame.sheet
    if sheet.delimiter is None or sheet.turned or not frame.columns:
        return
    bodies = {
        row: [sheet.rows[row][c] for c in frame.columns if c < len(sheet.rows[row])] for row in frame.rows
    }
    if any("" in body for body in bodies.values()):
        refuse_long_rows(sheet, frame.header, list(frame.rows), findings)
    elif any("0" in body for body in bodies.values()):
        for row, body in bodies.items():
            if len(body) < len(frame.columns):
                fault = f"the row has {counted(len(body), 'value')} for {len(frame.columns):,} headings."
                findings.refuse_value(sheet.place(row), fault, "Add what is missing, with 0 for none.")
