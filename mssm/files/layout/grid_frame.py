"""Where a grid lies on its sheet, among titles, totals, gaps and scratch cells."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass

from mssm.files.findings import Findings
from mssm.files.formats.sheet import LITERAL, Cell, Sheet, quoted, shown
from mssm.files.layout.furniture import is_band
from mssm.files.layout.labels import Label, label_of
from mssm.files.layout.marks import merged_down
from mssm.files.layout.names import Name, name_at, shape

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
