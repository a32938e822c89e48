"""The mission types: their counts and weights, and the MESL, which says what each needs.

The counts and weights are a list of their own, or rows above the MESL as in the report's workbook.
"""

from __future__ import annotations

from collections.abc import Collection, Mapping
from dataclasses import replace
from functools import partial

import numpy as np

from mssm import limits
from mssm.files.findings import Findings, refusal
from mssm.files.formats.sheet import Cell, Position, Sheet
from mssm.files.layout import values
from mssm.files.layout.grid_frame import Frame, find_frame
from mssm.files.layout.headings import Column
from mssm.files.layout.labels import PATTERNS, Label, label_of
from mssm.files.layout.names import Axis, Name, distinct, loose_key, name_at, written
from mssm.files.layout.records import check_count, find_records, value_at
from mssm.files.tables import grids
from mssm.files.tables.grids import live_frame
from mssm.files.tables.table import Grid, Missions, Rows, Table
from mssm.scenario import Scenario
from mssm.text import listed

_MISSION = Column(
    "Mission",
    [PATTERNS[Label.MISSION], PATTERNS[Label.NAME]],
    "name",
    required=True,
    most=limits.MAX_MISSION_TYPES,
    is_unique=True,
)
_COUNT = Column("Count", [PATTERNS[Label.COUNT]], "figure")
_WEIGHT = Column("Weight", [PATTERNS[Label.WEIGHT]], "figure", required=True)
_COLUMNS = _MISSION, _COUNT, _WEIGHT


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
        frame = live_frame(mesl_frame(sheet), findings)
        at = _first_positions(frame.sheet)
        cells: dict[Name, tuple[Position | None, Position]] = {
            name: ((at[Label.COUNT][0], column), (at[Label.WEIGHT][0], column))
            for column, name in frame.columns.items()
        }
        return _missions(frame.sheet, cells, findings)
    if Label.SUBSYSTEM in (labels := _labels(sheet)) and Label.MISSION not in labels:
        remedy = "Above the MESL, label one row # Missions and another Weight."
        raise refusal(sheet.place(), "the mission counts and weights were not found.", remedy)
    records = find_records(sheet, _COLUMNS, findings)
    mission, weight = records.columns[_MISSION], records.columns[_WEIGHT]
    count = records.columns.get(_COUNT)
    cells = {
        name_at(records.sheet, row, mission): (None if count is None else (row, count), (row, weight))
        for row in records.rows
    }
    return _missions(records.sheet, cells, findings)


def _missions(
    sheet: Sheet, cells: Mapping[Name, tuple[Position | None, Position]], findings: Findings
) -> Missions:
    check_count(sheet.place(), len(cells), "mission type", limits.MAX_MISSION_TYPES)
    weight = partial(values.whole, least=1, most=limits.MAX_WEIGHT, decimal_mark=sheet.decimal_mark)
    names = distinct(cells, "mission type", findings)
    weights = [value_at(sheet, *cells[name][1], weight, f"weight of {name.text}", findings) for name in names]
    types = Axis(tuple(names), sheet.place())
    return Missions(
        types, _counts(sheet, {n: cells[n][0] for n in names}, findings), tuple(w or 1 for w in weights)
    )


def _counts(
    sheet: Sheet, cells: Mapping[Name, Position | None], findings: Findings
) -> tuple[int, ...] | None:
    if cells and all(at is None or sheet.cell(*at) == "" for at in cells.values()):
        return None

    def count(cell: Cell) -> int:
        if cell == "":  # Read as zero, those missions would vanish.
            raise values.BadValueError("the count is blank.", "Type it, 0 if none is to be flown.")
        return values.whole(cell, 0, limits.MAX_AIRCRAFT, sheet.decimal_mark)

    counts = [
        at and value_at(sheet, *at, count, f"count of {name.text}", findings) for name, at in cells.items()
    ]
    findings.tables_fit &= None not in counts  # Locks and the fleet's size are checked against the counts.
    return tuple(number or 0 for number in counts)


def _rows(scenario: Scenario) -> Rows:
    rows: Rows = [[written(name), count, weight] for name, count, weight in scenario.missions]
    return [[column.heading for column in _COLUMNS], *rows]


def _labels(sheet: Sheet) -> set[Label | None]:
    return set(map(label_of, sheet.distinct_cells))


def _first_positions(sheet: Sheet) -> dict[Label | None, Position]:
    positions: dict[Label | None, Position] = {}
    for row in sheet.used_rows():
        for column, cell in enumerate(sheet.rows[row]):
            positions.setdefault(label_of(cell), (row, column))
    return positions


MISSIONS = Table(
    "missions",
    "Missions",
    r"\b(missions|mission ?types)\b|^mission$",
    "How many missions of each type to fly, and a weight from 1 to 1,000. Higher comes sooner.",
    _rows,
    _COLUMNS,
)


def read_mesl(frame: Frame, types: Collection[str], subsystems: Collection[str], findings: Findings) -> Grid:
    """`types` and `subsystems` are the loose keys of names that other tables use."""
    lead = -grids.lead_of_rows(frame, types)
    if not lead and frame.corner_label is None:
        lead = grids.lead_of_rows(frame, subsystems)
    by_rows = grids.subsystems_are_rows(frame, lead, "mission types")
    known = subsystems if by_rows else types
    if by_rows:
        frame = _without_codes(frame, types)

    def belongs(row: int) -> bool:
        is_marked = frame.has_values(row) and not np.isnan(sum(_marks(frame, [row], frame.columns)))
        return is_marked or not frame.columns or loose_key(frame.rows[row].text) in known

    frame = grids.without_footnotes(frame, belongs, findings)
    grid = grids.read_grid(frame, "mission type", values.mark, findings, by_rows=by_rows)
    if grid.values.size and not any(map(frame.has_values, frame.rows)):
        remedy = "Put X where a mission type needs a subsystem. Colours are not read."
        findings.refuse_value(
            frame.sheet.place(), "the MESL has no marks, so no mission would need anything.", remedy
        )
    elif grid.values.any() and (
        idle := [t for t, needs in zip(grid.across.texts, grid.values.T, strict=True) if not needs.any()]
    ):
        findings.warn(
            frame.sheet.place(),
            f"the MESL has no marks for {listed(idle)}, so any aircraft can fly that at once.",
        )
    return grid


def _without_codes(frame: Frame, types: Collection[str]) -> Frame:
    """A column of work unit codes or of words is no mission type, whatever its heading."""

    def holds_codes(column: int) -> bool:
        filled = [row for row in frame.rows if frame.sheet.cell(row, column) != ""]
        others = int(np.isnan(_marks(frame, filled, [column])).sum())
        return bool(types) and loose_key(frame.columns[column].text) not in types and others > len(filled) / 2

    return replace(frame, columns={at: name for at, name in frame.columns.items() if not holds_codes(at)})


def _marks(frame: Frame, rows: Collection[int], columns: Collection[int]) -> list[float]:
    return [grids.or_nan(values.mark, frame.sheet.cell(row, c)) for row in rows for c in columns]


def _mesl_rows(scenario: Scenario) -> Rows:
    types = [written(mission.name) for mission in scenario.missions]
    return grids.grid_rows(scenario, types, scenario.mesl.astype(float).tolist())


MESL = Table(
    "mesl",
    "MESL",
    r"\b(mesl|minimum essential)\b",
    "1 or X where a mission type needs the subsystem; otherwise 0 or nothing.",
    _mesl_rows,
)
