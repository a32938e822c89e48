"""The repair hours, the parts waits and the MESL, each from a grid that may lie either way round."""

from __future__ import annotations

from collections.abc import Callable, Collection
from dataclasses import replace
from functools import cache, partial

import numpy as np

from mssm import limits
from mssm.files.findings import Findings, refusal
from mssm.files.formats.sheet import LITERAL, Cell, quoted, shown
from mssm.files.layout import values
from mssm.files.layout.grid_frame import Frame, skip_rows
from mssm.files.layout.labels import Label, label_of
from mssm.files.layout.margins import check_margins, last_is_sum
from mssm.files.layout.names import Axis, Name, distinct, loose_key, loose_keys, shape
from mssm.files.tables.contents import Grid
from mssm.scenario import Floats

_MOST_BAD_CELLS = 50
_MOST = {
    "tail": limits.MAX_AIRCRAFT,
    "subsystem": limits.MAX_SUBSYSTEMS,
    "mission type": limits.MAX_MISSION_TYPES,
}


def read_hours(frame: Frame, subsystems: Collection[str], other: Frame | None, findings: Findings) -> Grid:
    """`subsystems` are the MESL's loose keys, and `other` is the other grid of hours, if it was given."""
    by_rows = _subsystems_are_rows(frame, _lead_of_rows(frame, subsystems), "tails")
    if by_rows:
        frame = _without_footnotes(frame, lambda row: loose_key(frame.rows[row].text) in subsystems, findings)
    else:
        frame = _without_footnotes(frame, _tail_test(frame, other, findings), findings)
    parse = partial(values.hours, decimal_mark=frame.sheet.decimal_mark)
    grid = _read(frame, "tail", parse, findings, by_rows=by_rows)
    _check_fleet_size(frame, len(frame.columns if by_rows else frame.rows), findings)
    _check_last_tail(grid, findings)
    return grid


def read_mesl(frame: Frame, types: Collection[str], subsystems: Collection[str], findings: Findings) -> Grid:
    """`types` and `subsystems` are the loose keys of names that other tables use."""
    lead = -_lead_of_rows(frame, types)
    if not lead and frame.corner_label is None:
        lead = _lead_of_rows(frame, subsystems)
    by_rows = _subsystems_are_rows(frame, lead, "mission types")
    known = subsystems if by_rows else types

    def belongs(row: int) -> bool:
        marks = (_or_nan(values.mark, frame.sheet.cell(row, column)) for column in frame.columns)
        is_marked = frame.has_values(row) and not np.isnan(sum(marks))
        return is_marked or not frame.columns or loose_key(frame.rows[row].text) in known

    return _read(
        _without_footnotes(frame, belongs, findings), "mission type", values.mark, findings, by_rows=by_rows
    )


def check_count(place: str, count: int, kind: str) -> None:
    if count > _MOST[kind]:
        raise refusal(place, f"there are {count:,} {kind}s.", f"Keep at most {_MOST[kind]:,}.")


def _lead_of_rows(frame: Frame, keys: Collection[str]) -> int:
    """How many more of the keys head rows than head columns."""
    rows, columns = (loose_keys(name.text for name in axis.values()) for axis in (frame.rows, frame.columns))
    return len(rows.intersection(keys)) - len(columns.intersection(keys))


def _subsystems_are_rows(frame: Frame, lead: int, others: str) -> bool:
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


def _tail_test(frame: Frame, other: Frame | None, findings: Findings) -> Callable[[int], bool]:
    """Tells a tail that stands apart from the grid from a footnote."""
    shapes = {shape(name.text) for row, name in frame.rows.items() if row not in frame.loose}
    firm, anywhere = (loose_keys(other.texts(loose=loose) if other else ()) for loose in (False, True))

    def is_tail(row: int) -> bool:
        name = frame.rows[row]
        if loose_key(name.text) in firm or shape(name.text) in shapes or not shapes:
            return True
        below_totals = row > min(frame.totals, default=row)
        if frame.has_values(row) and not below_totals and (not other or loose_key(name.text) in anywhere):
            fault = f"{quoted(name.text)}, below an empty row, could be a tail or scratch work."
            findings.refuse(name.place, fault, "Delete the empty row above it, or delete this row.")
        return False

    return is_tail


def _without_footnotes(frame: Frame, belongs: Callable[[int], bool], findings: Findings) -> Frame:
    doubtful = [row for row in sorted(frame.loose) if not belongs(row)]
    last = max(frame.rows.keys() - doubtful, default=frame.header)
    # Values with more of the grid below them are never dropped: their name is refused later, if unknown.
    footnotes = [row for row in doubtful if row > last or not frame.has_values(row)]
    for row in footnotes[:_MOST_BAD_CELLS]:
        skip_rows(frame.sheet, [row], "a note or scratch cells", findings)
    skip_rows(frame.sheet, footnotes[_MOST_BAD_CELLS:], "notes or scratch cells", findings)
    return replace(frame, rows={row: frame.rows[row] for row in sorted(frame.rows.keys() - footnotes)})


def _read(
    frame: Frame, kind: str, parse: Callable[[Cell], float], findings: Findings, *, by_rows: bool
) -> Grid:
    source = frame.sheet.place()
    row_kind, column_kind = ("subsystem", kind) if by_rows else (kind, "subsystem")
    check_count(source, len(frame.rows), row_kind)
    check_count(source, len(frame.columns), column_kind)
    rows, row_axis = _axis(frame.rows.values(), row_kind, source, findings)
    columns, column_axis = _axis(frame.columns.values(), column_kind, source, findings)
    numbers = _numbers(frame, parse, findings)
    check_margins(frame, numbers, findings)
    numbers = np.nan_to_num(numbers)[rows][:, columns]
    return Grid(row_axis, column_axis, numbers) if by_rows else Grid(column_axis, row_axis, numbers.T)


def _axis(names: Collection[Name], kind: str, source: str, findings: Findings) -> tuple[list[int], Axis]:
    sound = distinct(names, kind, findings)
    position = {name: at for at, name in enumerate(names)}
    return [position[name] for name in sound], Axis(tuple(sound), source)


def _numbers(frame: Frame, parse: Callable[[Cell], float], findings: Findings) -> Floats:
    sheet, rows, columns = frame.sheet, list(frame.rows), list(frame.columns)
    number = cache(partial(_or_nan, parse))  # Millions of cells hold few different values.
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


def _or_nan(parse: Callable[[Cell], float], cell: Cell) -> float:
    try:
        return parse(cell)
    except values.BadValueError:
        return np.nan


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
    if unlike and not shown(last.cell).startswith(LITERAL) and last_is_sum(grid.values):
        fault = f"'{last.text}' holds the sums of the other aircraft, so it could be totals or a tail."
        findings.refuse(last.place, fault, f"Head it Total, or, if it is a tail, {LITERAL}{last.text}.")
