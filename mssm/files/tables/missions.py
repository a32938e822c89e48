"""Mission counts and weights: a list of their own, or rows above the MESL as in the report's workbook."""

from __future__ import annotations

from collections.abc import Mapping
from functools import partial

from mssm import limits
from mssm.files.findings import Findings, refusal
from mssm.files.formats.sheet import Sheet
from mssm.files.layout import values
from mssm.files.layout.grid_frame import Frame, find_frame
from mssm.files.layout.labels import Label, label_of
from mssm.files.layout.names import Axis, Name, distinct, name_at
from mssm.files.layout.records import find_records, value_at
from mssm.files.tables.contents import Missions
from mssm.files.tables.grids import check_count

HEADINGS = {Label.MISSION: "Mission", Label.COUNT: "Count", Label.WEIGHT: "Weight"}

_Position = tuple[int, int]


def holds_mesl(sheet: Sheet) -> bool:
    """Whether the sheet has counts, weights and the MESL all in one."""
    return _labels(sheet) >= {Label.COUNT, Label.WEIGHT, Label.SUBSYSTEM}


def mesl_frame(sheet: Sheet) -> Frame:
    """A sheet that holds the missions too is turned, if need be, so that their types run across."""
    if not holds_mesl(sheet):
        return find_frame(sheet)
    at = _first_positions(sheet)
    turn = at[Label.COUNT][0] == at[Label.WEIGHT][0]
    return find_frame(sheet.transposed() if turn else sheet, has_figures=True)


def read_missions(sheet: Sheet, findings: Findings) -> Missions:
    if holds_mesl(sheet):
        frame = mesl_frame(sheet)
        at = _first_positions(frame.sheet)
        cells = {
            name: ((at[Label.COUNT][0], column), (at[Label.WEIGHT][0], column))
            for column, name in frame.columns.items()
        }
        return _missions(frame.sheet, cells, findings)
    if Label.SUBSYSTEM in (labels := _labels(sheet)) and Label.MISSION not in labels:
        remedy = "Above the MESL, label one row # Missions and another Weight."
        raise refusal(sheet.place(), "the mission counts and weights were not found.", remedy)
    records = find_records(sheet, HEADINGS, findings)
    mission, count, weight = (records.columns[label] for label in HEADINGS)
    cells = {name_at(records.sheet, row, mission): ((row, count), (row, weight)) for row in records.rows}
    return _missions(records.sheet, cells, findings)


def _missions(
    sheet: Sheet, cells: Mapping[Name, tuple[_Position, _Position]], findings: Findings
) -> Missions:
    check_count(sheet.place(), len(cells), "mission type")
    count = partial(values.whole, least=0, most=limits.MAX_AIRCRAFT, decimal_mark=sheet.decimal_mark)
    weight = partial(values.whole, least=1, most=limits.MAX_WEIGHT, decimal_mark=sheet.decimal_mark)
    names = distinct(cells, "mission type", findings)
    counts = [value_at(sheet, *cells[name][0], count, f"count of {name.text}", findings) for name in names]
    weights = [value_at(sheet, *cells[name][1], weight, f"weight of {name.text}", findings) for name in names]
    findings.tables_fit &= None not in counts  # Locks and the fleet's size are checked against the counts.
    return Missions(
        Axis(tuple(names), sheet.place()), tuple(n or 0 for n in counts), tuple(w or 1 for w in weights)
    )


def _labels(sheet: Sheet) -> set[Label | None]:
    return set(map(label_of, sheet.distinct_cells))


def _first_positions(sheet: Sheet) -> dict[Label | None, _Position]:
    positions: dict[Label | None, _Position] = {}
    for row in sheet.used_rows():
        for column, cell in enumerate(sheet.rows[row]):
            positions.setdefault(label_of(cell), (row, column))
    return positions
