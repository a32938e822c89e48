"""Grids, which may lie either way round: the repair hours, the parts waits, and what the MESL shares."""

from __future__ import annotations

from collections.abc import Callable, Collection, Sequence
from dataclasses import replace
from functools import cache, partial

import numpy as np

from mssm import limits
from mssm.clock import Clock
from mssm.files.findings import Findings, refusal
from mssm.files.formats.sheet import LITERAL, Cell, Sheet, quoted, shown
from mssm.files.layout import figures, marks, tails, values
from mssm.files.layout.grid_frame import Frame, check_margins, last_is_sum, skip_rows
from mssm.files.layout.labels import Label, label_of
from mssm.files.layout.marks import is_band, looks_like_tail
from mssm.files.layout.names import Axis, Name, distinct, loose_key, loose_keys, shape, written
from mssm.files.layout.records import check_count
from mssm.files.layout.values import Understood
from mssm.files.tables.table import Grid, Rows, Table
from mssm.scenario import Floats, Scenario
from mssm.text import listed

_MOST_BAD_CELLS = 50
_MOST = {
    "tail": limits.MAX_AIRCRAFT,
    "subsystem": limits.MAX_SUBSYSTEMS,
    "mission type": limits.MAX_MISSION_TYPES,
}
_Parse = Callable[[Cell], Understood[float | None]]

_MOST_DOUBTED = 1_000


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


def read_hours(
    table: Table,
    frame: Frame,
    subsystems: Collection[str],
    other: Frame | None,
    clock: Clock,
    findings: Findings,
) -> Grid:
    """`subsystems` are the MESL's loose keys, and `other` is the other grid of hours, if it was given."""
    by_rows = subsystems_are_rows(frame, lead_of_rows(frame, subsystems), "tails")
    if by_rows:
        frame = without_footnotes(frame, lambda row: loose_key(frame.rows[row].text) in subsystems, findings)
    else:
        frame = without_footnotes(frame, _tail_test(frame, other, findings), findings)
        frame = _without_strays(frame, other, findings)
    mark = frame.sheet.decimal_mark

    def parse(cell: Cell) -> Understood[float | None]:
        return figures.hours_until(cell, clock, mark) if table is PARTS_WAIT else figures.hours(cell, mark)

    def number(cell: Cell) -> float:
        return np.inf if (hours := parse(cell).value) is None else hours

    grid = read_grid(frame, "tail", number, findings, by_rows=by_rows)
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
    return grid_rows(scenario, names, body)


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
