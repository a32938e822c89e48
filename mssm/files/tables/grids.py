"""The repair hours and the parts waits, each a grid that may lie either way round."""

from __future__ import annotations

from collections.abc import Callable, Collection
from dataclasses import replace

import numpy as np

from mssm.clock import Clock
from mssm.files.findings import Findings
from mssm.files.formats.sheet import LITERAL, Cell, Sheet, quoted, shown
from mssm.files.layout import figures, tails
from mssm.files.layout.furniture import is_band, looks_like_tail
from mssm.files.layout.grid_frame import Frame
from mssm.files.layout.labels import Label, label_of
from mssm.files.layout.margins import last_is_sum
from mssm.files.layout.names import Name, loose_key, loose_keys, shape
from mssm.files.layout.values import Understood
from mssm.files.tables import grid_cells
from mssm.files.tables.contents import Grid
from mssm.files.tables.table import Rows, Table
from mssm.scenario import Floats, Scenario

_Parse = Callable[[Cell], Understood[float | None]]

_MOST_DOUBTED = 1_000


def read_hours(
    table: Table,
    frame: Frame,
    subsystems: Collection[str],
    other: Frame | None,
    clock: Clock,
    findings: Findings,
) -> Grid:
    """`subsystems` are the MESL's loose keys, and `other` is the other grid of hours, if it was given."""
    by_rows = grid_cells.subsystems_are_rows(frame, grid_cells.lead_of_rows(frame, subsystems), "tails")
    if by_rows:
        frame = grid_cells.without_footnotes(
            frame, lambda row: loose_key(frame.rows[row].text) in subsystems, findings
        )
    else:
        frame = grid_cells.without_footnotes(frame, _tail_test(frame, other, findings), findings)
        frame = _without_strays(frame, other, findings)
    mark = frame.sheet.decimal_mark

    def parse(cell: Cell) -> Understood[float | None]:
        return figures.hours_until(cell, clock, mark) if table is PARTS_WAIT else figures.hours(cell, mark)

    def number(cell: Cell) -> float:
        return np.inf if (hours := parse(cell).value) is None else hours

    grid = grid_cells.read_grid(frame, "tail", number, findings, by_rows=by_rows)
    _check_fleet_size(frame, len(frame.columns if by_rows else frame.rows), findings)
    _check_last_tail(grid, findings)
    _warn_of_doubts(frame.sheet, grid, parse, findings, by_rows=by_rows)
    for span in frame.sheet.looks.merged:
        if span.top in frame.rows and span.left in frame.columns and frame.sheet.cell(*span[:2]) != "":
            findings.warn(
                frame.sheet.place(*span[:2]), "a merged figure counts in every cell that it covers."
            )
    for name, meant in tails.twins(grid.across.names, Findings()).items():
        told = f"'{name.text}' and '{meant.text}' are read as two aircraft. If they are one, join them."
        findings.warn(name.place, told)
    return grid


def _tail_test(frame: Frame, other: Frame | None, findings: Findings) -> Callable[[int], bool]:
    """Tells a tail that stands apart from the grid from a footnote."""
    shapes = {shape(name.text) for row, name in frame.rows.items() if row not in frame.loose}
    firm, anywhere = (loose_keys(other.texts(loose=loose) if other else ()) for loose in (False, True))

    def is_tail(row: int) -> bool:
        name = frame.rows[row]
        if is_band(name.cell) and not frame.has_values(row):
            return False
        if loose_key(name.text) in firm or shape(name.text) in shapes or not shapes:
            return True
        below_totals = row > min(frame.totals, default=row)
        if frame.has_values(row) and not below_totals and (not other or loose_key(name.text) in anywhere):
            fault = f"{quoted(name.text)}, below an empty row, could be a tail or scratch work."
            findings.refuse(name.place, fault, "Delete the empty row above it, or delete this row.")
        return False

    return is_tail


def _without_strays(frame: Frame, other: Frame | None, findings: Findings) -> Frame:
    """Where tails are rows, a word with no figures beside it in either grid may be a band."""
    names, frames = list(frame.rows.values()), filter(None, (frame, other))
    all_tails = all(looks_like_tail(name.text) for name in names)
    if all_tails and not tails.odd_ends(names):
        return frame
    sure = {name.text for each in frames for row, name in each.rows.items() if each.has_values(row)}
    across = loose_keys(name.text for name in other.columns.values()) if other else ()
    sure |= {name.text for name in frame.rows.values() if loose_key(name.text) in across}
    gone: set[Name] = set()
    if not all_tails:
        gone = tails.strays([name for name in names if name.text not in sure], sure, findings)
    gone |= tails.stamps([name for name in names if name not in gone], sure, findings)
    return replace(frame, rows={row: name for row, name in frame.rows.items() if name not in gone})


def _warn_of_doubts(sheet: Sheet, grid: Grid, parse: _Parse, findings: Findings, *, by_rows: bool) -> None:
    large = np.argwhere(np.isfinite(grid.values) & (grid.values >= figures.LEAST_SUSPICIOUS))
    for j, i in large[:_MOST_DOUBTED]:
        subsystem, tail = grid.subsystems.names[j], grid.across.names[i]
        row, column = (subsystem.row, tail.column) if by_rows else (tail.row, subsystem.column)
        if doubt := parse(sheet.cell(row or 0, column or 0)).doubt:
            findings.warn(f"{sheet.place(row, column)} ({subsystem.text}, {tail.text})", doubt)


def _check_fleet_size(frame: Frame, tails: int, findings: Findings) -> None:
    """The report's workbook states its number of systems, and would plan only that many."""
    sheet = frame.sheet
    for row in range(frame.header):
        for column in sheet.filled(row):
            if label_of(sheet.cell(row, column)) is Label.FLEET_SIZE:
                stated = shown(sheet.cell(row, column + 1))
                if stated.isdecimal() and stated != str(tails):
                    fault = f"it says {stated} aircraft, but the grid has {tails:,}."
                    remedy = "Correct the number, or add or delete aircraft."
                    findings.refuse(sheet.place(row, column + 1), fault, remedy)


def _check_last_tail(grid: Grid, findings: Findings) -> None:
    """Totals under a heading that is not known as such would become one more aircraft."""
    if not grid.across.names:
        return
    *others, last = grid.across.names
    unlike = shape(last.text) not in {shape(name.text) for name in others}
    if unlike and not last.is_literal and last_is_sum(np.nan_to_num(grid.values, posinf=0)):
        fault = f"'{last.text}' holds the sums of the other aircraft, so it could be totals or a tail."
        findings.refuse(last.place, fault, f"Head it Total, or, if it is a tail, {LITERAL}{last.text}.")


def _rows(scenario: Scenario, by_aircraft: Floats) -> Rows:
    """Nothing, if a write-up has more to it than the grids can tell."""
    if scenario.detailed_write_ups:
        return []
    names = tails.written_tails(scenario.aircraft)
    if last_is_sum(by_aircraft.T):  # By chance; unmarked, it could be taken for totals.
        names[-1] = LITERAL + scenario.aircraft[-1]
    body: Rows = by_aircraft.T.tolist()
    for i, j in np.argwhere(by_aircraft >= figures.LEAST_SUSPICIOUS).tolist():
        body[j][i] = figures.written(float(by_aircraft[i, j]))
    return grid_cells.grid_rows(scenario, names, body)


REPAIR_HOURS = Table(
    "a_ij",
    "Repair hours grid",
    r"\b(a ?ij|repair ?(hours|times?))\b|^repairs$",
    "Repair hours. Type a tail number at the top of each column, and hours beside each fault.",
    lambda scenario: _rows(scenario, scenario.repair_hours),
)
PARTS_WAIT = Table(
    "rho_ij",
    "Parts wait grid",
    r"\b(rho ?ij|rho|parts? ?waits?|ready ?times)\b|^waits$",
    "Parts wait: hours from now until the part arrives. Use the same tail numbers.",
    lambda scenario: _rows(scenario, scenario.parts_wait),
)
