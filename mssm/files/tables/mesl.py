"""What each mission type needs: a grid of marks, which may lie either way round."""

from __future__ import annotations

from collections.abc import Collection
from dataclasses import replace

import numpy as np

from mssm.files.findings import Findings
from mssm.files.layout import values
from mssm.files.layout.grid_frame import Frame
from mssm.files.layout.names import loose_key, written
from mssm.files.tables import grid_cells
from mssm.files.tables.contents import Grid
from mssm.files.tables.table import Rows, Table
from mssm.scenario import Scenario
from mssm.text import listed


def read_mesl(frame: Frame, types: Collection[str], subsystems: Collection[str], findings: Findings) -> Grid:
    """`types` and `subsystems` are the loose keys of names that other tables use."""
    lead = -grid_cells.lead_of_rows(frame, types)
    if not lead and frame.corner_label is None:
        lead = grid_cells.lead_of_rows(frame, subsystems)
    by_rows = grid_cells.subsystems_are_rows(frame, lead, "mission types")
    known = subsystems if by_rows else types
    if by_rows:
        frame = _without_codes(frame, types)

    def belongs(row: int) -> bool:
        is_marked = frame.has_values(row) and not np.isnan(sum(_marks(frame, [row], frame.columns)))
        return is_marked or not frame.columns or loose_key(frame.rows[row].text) in known

    frame = grid_cells.without_footnotes(frame, belongs, findings)
    grid = grid_cells.read_grid(frame, "mission type", values.mark, findings, by_rows=by_rows)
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
    return [grid_cells.or_nan(values.mark, frame.sheet.cell(row, c)) for row in rows for c in columns]


def _rows(scenario: Scenario) -> Rows:
    types = [written(mission.name) for mission in scenario.missions]
    return grid_cells.grid_rows(scenario, types, scenario.mesl.astype(float).tolist())


MESL = Table(
    "mesl",
    "MESL",
    r"\b(mesl|minimum essential)\b",
    "1 or X where a mission type needs the subsystem; otherwise 0 or nothing.",
    _rows,
)
