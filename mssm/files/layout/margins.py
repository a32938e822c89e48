"""What lies around a grid's named cells. Totals and scratch work are skipped; stray data is refused."""

from __future__ import annotations

from collections.abc import Iterable, Sequence

import numpy as np

from mssm.files.findings import Findings
from mssm.files.formats.sheet import Cell, Sheet, quoted
from mssm.files.layout import values
from mssm.files.layout.grid_frame import Frame, skip_rows, skip_titles
from mssm.files.layout.labels import Label, label_of
from mssm.scenario import Floats
from mssm.text import counted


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
