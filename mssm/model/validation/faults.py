"""Checks of the write-ups and the grids."""

from __future__ import annotations

from collections.abc import Iterator
from datetime import datetime
from itertools import islice

import numpy as np

from mssm import limits
from mssm.errors import Problem
from mssm.model.draft import Draft
from mssm.model.validation import values
from mssm.model.write_ups import WriteUp

_MOST_REPORTED = 50
_HOURS, _WAITS = "Repair hours (a_ij)", "Parts wait (rho_ij)"


def shapes(draft: Draft) -> Iterator[Problem]:
    fleet = (len(draft.aircraft), len(draft.subsystems))
    for place, grid, shape, axes in (
        (_HOURS, draft.repair_hours, fleet, "aircraft × subsystems"),
        (_WAITS, draft.parts_wait, fleet, "aircraft × subsystems"),
        ("MESL", draft.mesl, (fleet[1], len(draft.missions)), "subsystems × mission types"),
    ):
        if grid is not None and grid.shape != shape:
            yield Problem(place, f"the grid's shape is {grid.shape}.", f"Make it {shape}: {axes}.")


def grids(draft: Draft) -> Iterator[Problem]:
    for place, grid in ((_HOURS, draft.repair_hours), (_WAITS, draft.parts_wait)):
        if grid is None:
            continue
        with np.errstate(invalid="ignore"):
            good = (grid >= 0) & (grid <= limits.MAX_HOURS) & (np.abs(grid * 10 - np.rint(grid * 10)) < 1e-6)
        if good.all():
            continue
        bad = np.argwhere(~good)
        for i, j in bad[:_MOST_REPORTED]:
            cell = f"{place}, tail {draft.aircraft[i]}, {draft.subsystems[j]}"
            yield Problem(cell, f"{grid[i, j]:g} is not allowed.", values.HOURS_REMEDY)
        if len(bad) > _MOST_REPORTED:
            fault = f"{len(bad) - _MOST_REPORTED:,} more cells are not allowed."
            yield Problem(place, fault, values.HOURS_REMEDY)


def records(draft: Draft) -> Iterator[Problem]:
    return islice((problem for w in draft.write_ups for problem in _record(draft, w)), _MOST_REPORTED)


def sums(draft: Draft) -> Iterator[Problem]:
    """Write-ups that share a cell can pass the limit together."""
    if draft.detailed_write_ups:
        yield from grids(draft)


def place_of(write_up: WriteUp) -> str:
    return f"Write-up of tail {write_up.aircraft}, {write_up.subsystem}"


def _record(draft: Draft, write_up: WriteUp) -> Iterator[Problem]:
    place, part = place_of(write_up), write_up.part
    if write_up.aircraft not in draft.aircraft_index:
        yield Problem(place, f"there is no tail '{write_up.aircraft}'.", "Name an aircraft of this scenario.")
    if write_up.subsystem not in draft.subsystem_index:
        yield Problem(place, f"there is no subsystem '{write_up.subsystem}'.", "Name one of this scenario.")
    if write_up.hours is not None:
        yield from values.hours(f"{place}, repair hours", write_up.hours)
    if isinstance(part, datetime):
        yield from _due(f"{place}, parts due", part, draft)
    elif part is not None:
        yield from values.hours(f"{place}, parts wait", part)
    yield from values.hours(f"{place}, cure hours", write_up.cure)
    yield from values.remark(f"{place}, description", write_up.description, limits.MAX_DESCRIPTION_LENGTH)
    yield from values.remark(f"{place}, job number", write_up.job_number)
    yield from values.remark(f"{place}, shop", write_up.shop)
    yield from values.whole(f"{place}, crew number", write_up.crew, 0, limits.MAX_CREWS)
    yield from values.remark(f"{place}, in work for", write_up.mission)
    yield from values.remark(f"{place}, cann from", write_up.cann_from)
    yield from values.remark(f"{place}, cann for", write_up.cann_for)


def _due(place: str, due: datetime, draft: Draft) -> Iterator[Problem]:
    if draft.start is None:
        yield Problem(place, "a date needs a start time.", "Set the start time, or give the wait in hours.")
    elif problems := list(values.moment(place, due, datetime)):
        yield from problems
    elif draft.clock.hours_to(due) > limits.MAX_HOURS:
        fault = f"{due:%Y-%m-%d} is over {limits.MAX_HOURS:,} hours after the start."
        yield Problem(place, fault, "Check the year of this date and of the start, or mark the part TBD.")
