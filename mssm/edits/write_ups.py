"""Edits of the write-ups: as records, as cells of the grids, and by taking a part off another aircraft."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Mapping
from dataclasses import replace
from datetime import datetime
from typing import Literal

import numpy as np

from mssm.edits.f16 import guessed_shops
from mssm.edits.names import aircraft_at, subsystem_at
from mssm.errors import InputError, Problem
from mssm.scenario import Scenario, WriteUp

Grid = Literal["repair_hours", "parts_wait"]
Cell = tuple[str, str]
"""A tail and a subsystem."""


def add_write_up(scenario: Scenario, write_up: WriteUp) -> Scenario:
    return replace(scenario, write_ups=(*scenario.write_ups, write_up))


def edit_write_up(scenario: Scenario, old: WriteUp, new: WriteUp | None, *more: WriteUp) -> Scenario:
    """Put `new` in the place of `old`, or close `old` with None, and add any `more`.

    It is found by value, since positions shift.
    """
    write_ups = list(scenario.write_ups)
    if old not in write_ups:
        fault = f"tail {old.aircraft}'s {old.subsystem} write-up is no longer as it was."
        raise InputError(Problem("Change", fault, "Look at it again, and repeat the change."))
    at = write_ups.index(old)
    write_ups[at : at + 1] = [] if new is None else [new]
    return replace(scenario, write_ups=[*write_ups, *more])


def set_write_up(
    scenario: Scenario, tail: str, subsystem: str, *, hours: float | None = None, wait: float | None = None
) -> Scenario:
    """Set a cell's repair hours, its parts wait, or both. `SHARED_CELL_RULE` covers a shared one."""
    cell = tail, subsystem
    return set_cells(
        scenario, hours={} if hours is None else {cell: hours}, waits={} if wait is None else {cell: wait}
    )


def set_cells(
    scenario: Scenario, *, hours: Mapping[tuple[str, str], float], waits: Mapping[tuple[str, str], float]
) -> Scenario:
    """Set many repair hours and parts waits at once, each by (tail, subsystem)."""
    repair_hours, parts_wait = scenario.repair_hours.copy(), scenario.parts_wait.copy()
    for grid, cells in ((repair_hours, hours), (parts_wait, waits)):
        for (tail, subsystem), value in cells.items():
            grid[aircraft_at(scenario, tail), subsystem_at(scenario, subsystem)] = value
    return replace(scenario, repair_hours=repair_hours, parts_wait=parts_wait)


def set_part(scenario: Scenario, write_up: WriteUp, part: float | datetime | None) -> Scenario:
    """Say when one write-up's part is in. Others on the same subsystem keep theirs."""
    if isinstance(part, int | float) and write_up not in scenario.detailed_write_ups:  # as quick as the grid
        return set_write_up(scenario, write_up.aircraft, write_up.subsystem, wait=part)
    return edit_write_up(scenario, write_up, replace(write_up, part=part))


def deliver_all_parts(scenario: Scenario, tail: str) -> Scenario:
    """Put every part of this tail on hand, even those with no known date."""
    parts_wait = scenario.parts_wait.copy()
    parts_wait[aircraft_at(scenario, tail)] = 0
    delivered = replace(scenario, parts_wait=parts_wait)
    for write_up in delivered.detailed_write_ups:
        if write_up.aircraft == tail and write_up.part is None:
            delivered = set_part(delivered, write_up, 0)
    return delivered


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
    """Turn the figures of these cells from known to unknown, or back."""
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


def cannibalise(scenario: Scenario, write_up: WriteUp, donor: str, cann_hours: float) -> Scenario:
    """The write-up has its part after `cann_hours`. The donor takes over the wait and the repair hours."""
    subsystem = write_up.subsystem
    aircraft_at(scenario, donor)
    if donor not in donors(scenario, subsystem):
        away = scenario.out_of_reach.get(donor)
        fault = f"it is {away}." if away else f"its {subsystem} is not serviceable."
        raise InputError(Problem(f"Cann from tail {donor}", fault, "Choose another donor."))
    canned = replace(write_up, part=cann_hours, cann_from=donor)
    hole = WriteUp(
        donor,
        subsystem,
        write_up.hours,
        write_up.part,
        cure=write_up.cure,
        shop=write_up.shop,
        cann_for=write_up.aircraft,
    )
    if not _fills_its_cell(scenario, write_up):
        return edit_write_up(scenario, write_up, canned, hole)
    # Given both grids anew, a large fleet needs no records made of its other write-ups.
    wait, ours, theirs = (
        write_up.wait(scenario.clock) or 0,
        (write_up.aircraft, subsystem),
        (donor, subsystem),
    )
    grids = set_cells(scenario, hours={theirs: hole.hours or 0}, waits={ours: cann_hours, theirs: wait})
    records = *scenario.detailed_write_ups, canned, hole
    return replace(scenario, write_ups=records, repair_hours=grids.repair_hours, parts_wait=grids.parts_wait)


def donors(scenario: Scenario, subsystem: str) -> list[str]:
    """List the tails that are here and have no write-up on this subsystem, the cann birds first."""
    j = subsystem_at(scenario, subsystem)
    written_up = {w.aircraft for w in scenario.detailed_write_ups if w.subsystem == subsystem}
    clear = np.flatnonzero(scenario.repair_hours[:, j] + scenario.parts_wait[:, j] == 0)
    unfit, birds = written_up.union(scenario.out_of_reach), scenario.cann_birds
    tails = [scenario.aircraft[i] for i in clear if scenario.aircraft[i] not in unfit]
    return sorted(tails, key=lambda tail: tail not in birds)


def _fills_its_cell(scenario: Scenario, write_up: WriteUp) -> bool:
    """Tell whether the write-up is just the figures in both grids, and neither is zero."""
    cell = aircraft_at(scenario, write_up.aircraft), subsystem_at(scenario, write_up.subsystem)
    figures = float(scenario.repair_hours[cell]), float(scenario.parts_wait[cell])
    is_the_cell = write_up == WriteUp(write_up.aircraft, write_up.subsystem, *figures)
    return is_the_cell and all(figures) and write_up not in scenario.detailed_write_ups


def with_a_shop(scenario: Scenario, write_up: WriteUp) -> WriteUp:
    """If no table says who fixes this write-up, guess: the F-16's shop for it, or else the first shop."""
    if scenario.shop_of(write_up) or not scenario.needs_shops:
        return write_up
    usual = guessed_shops([write_up.subsystem]).get(write_up.subsystem)
    return replace(write_up, shop=usual if usual and usual in scenario.shop_names else scenario.shop_names[0])
