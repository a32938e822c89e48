"""Taking a part off one aircraft for another. Both write-ups keep the record of it."""

from __future__ import annotations

from dataclasses import replace

import numpy as np

from mssm.edits.names import aircraft_at, subsystem_at
from mssm.edits.write_ups import edit_write_up, set_cells
from mssm.errors import InputError, Problem
from mssm.scenario import Scenario, WriteUp


def cannibalise(scenario: Scenario, write_up: WriteUp, donor: str, cann_hours: float) -> Scenario:
    """The write-up has its part after `cann_hours`. The donor takes over the wait and the repair hours."""
    subsystem = write_up.subsystem
    aircraft_at(scenario, donor)
    if donor not in donors(scenario, subsystem):
        fault = f"its {subsystem} is not serviceable."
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
    """The tails with no write-up on this subsystem."""
    j = subsystem_at(scenario, subsystem)
    written_up = {w.aircraft for w in scenario.detailed_write_ups if w.subsystem == subsystem}
    clear = np.flatnonzero(scenario.repair_hours[:, j] + scenario.parts_wait[:, j] == 0)
    return [scenario.aircraft[i] for i in clear if scenario.aircraft[i] not in written_up]


def _fills_its_cell(scenario: Scenario, write_up: WriteUp) -> bool:
    """Whether it is just the figures in both grids, and neither is zero."""
    cell = aircraft_at(scenario, write_up.aircraft), subsystem_at(scenario, write_up.subsystem)
    figures = float(scenario.repair_hours[cell]), float(scenario.parts_wait[cell])
    is_the_cell = write_up == WriteUp(write_up.aircraft, write_up.subsystem, *figures)
    return is_the_cell and all(figures) and write_up not in scenario.detailed_write_ups
