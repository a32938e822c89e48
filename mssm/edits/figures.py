"""Edits of the a_ij and rho_ij grids in which a figure can be unknown."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Mapping
from dataclasses import replace
from typing import Literal

from mssm.edits import set_cells
from mssm.errors import InputError, Problem
from mssm.scenario import Scenario, WriteUp

Grid = Literal["repair_hours", "parts_wait"]
Cell = tuple[str, str]
"""A tail and a subsystem."""


def set_figures(scenario: Scenario, grid: Grid, figures: Mapping[Cell, float | None]) -> Scenario:
    """None makes a cell unknown, and a number supplies what was unknown in it."""
    field = "hours" if grid == "repair_hours" else "part"
    unknown = {(w.aircraft, w.subsystem) for w in scenario.detailed_write_ups if getattr(w, field) is None}
    turning = {cell: figure for cell, figure in figures.items() if (figure is None) != (cell in unknown)}
    if turning:
        scenario = _turn(scenario, grid, turning)
    known = {cell: figure for cell, figure in figures.items() if figure is not None}
    hours, waits = (known, {}) if grid == "repair_hours" else ({}, known)
    return set_cells(scenario, hours=hours, waits=waits)


def _turn(scenario: Scenario, grid: Grid, figures: Mapping[Cell, float | None]) -> Scenario:
    """From known to unknown, or back."""
    records = list(scenario.write_ups)
    places: dict[Cell, list[int]] = defaultdict(list)
    for at, write_up in enumerate(records):
        places[write_up.aircraft, write_up.subsystem].append(at)
    for cell, figure in figures.items():
        if not places[cell]:
            places[cell].append(len(records))
            records.append(WriteUp(*cell, hours=0))
        shared = [records[at] for at in places[cell]]
        turned = _with_hours(shared, figure) if grid == "repair_hours" else _with_wait(shared, figure)
        for at, write_up in zip(places[cell], turned, strict=True):
            records[at] = write_up
    return replace(scenario, write_ups=records)


def _with_hours(shared: list[WriteUp], total: float | None) -> list[WriteUp]:
    if total is None:
        return [*shared[:-1], replace(shared[-1], hours=None)]
    if (unknown := sum(write_up.hours is None for write_up in shared)) > 1:
        place = f"Tail {shared[0].aircraft}, {shared[0].subsystem}"
        fault = f"{unknown} write-ups with unknown hours share this cell."
        raise InputError(Problem(place, fault, "Give each its hours under Write-ups."))
    rest = max(0.0, round(total - sum(write_up.hours or 0 for write_up in shared), 1))
    return [replace(w, hours=rest) if w.hours is None else w for w in shared]


def _with_wait(shared: list[WriteUp], longest: float | None) -> list[WriteUp]:
    if longest is None:
        return [*shared[:-1], replace(shared[-1], part=None)]
    return [replace(w, part=longest) if w.part is None else w for w in shared]
