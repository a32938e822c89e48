"""The rules that make a scenario plannable. All faults are found in one pass."""

from __future__ import annotations

import math
import re
from collections import defaultdict
from collections.abc import Iterator, Sequence
from numbers import Real

import numpy as np

from mssm import limits
from mssm.errors import Problem
from mssm.model.arrays import Floats
from mssm.model.draft import Draft
from mssm.text import counted, listed, name_key

_MOST_CELLS_REPORTED = 50
# Spreadsheets and slides cannot hold these, and a line break would split a name in a table.
_UNPRINTABLE = re.compile("[\x00-\x1f\x7f\ud800-\udfff\ufffe\uffff]")


def problems(draft: Draft) -> list[Problem]:
    mission_names = [mission.name for mission in draft.missions]
    structure = [
        *_names("Aircraft", draft.aircraft, limits.MAX_AIRCRAFT),
        *_names("Subsystems", draft.subsystems, limits.MAX_SUBSYSTEMS),
        *_names("Mission types", mission_names, limits.MAX_MISSION_TYPES),
        *_shapes(draft),
    ]
    if structure:  # The other rules point at cells by name, so they need sound names and shapes.
        return structure
    missions = list(_missions(draft))
    return [
        *_name("Scenario name", draft.name),
        *_whole("Crews", draft.crews, 1, limits.MAX_CREWS),
        *_hours("Repair hours (a_ij)", draft.repair_hours, draft),
        *_hours("Parts wait (rho_ij)", draft.parts_wait, draft),
        *(missions or [*_locks(draft), *_enough_aircraft(draft)]),
    ]


def _name(place: str, name: object) -> Iterator[Problem]:
    if not isinstance(name, str):
        yield Problem(place, f"{name!r} is not text.", "Give the name as text.")
    elif not name.strip():
        yield Problem(place, "a name is blank.", "Type a name.")
    elif len(name) > limits.MAX_NAME_LENGTH:
        remedy = f"Shorten it to {limits.MAX_NAME_LENGTH} characters."
        yield Problem(place, f"the name '{name[:30]}…' is too long.", remedy)
    elif _UNPRINTABLE.search(name):
        yield Problem(place, f"{name!r} holds a line break or a control character.", "Retype it.")


def _names(place: str, names: Sequence[str], most: int) -> Iterator[Problem]:
    if len(names) > most:
        yield Problem(place, f"there are {len(names):,}.", f"Keep at most {most:,}.")
        return
    seen = set()
    for name in names:
        yield from _name(place, name)
        key = name_key(str(name))
        if key and key in seen:
            yield Problem(place, f"'{name}' appears twice.", "Rename or remove one of them.")
        seen.add(key)


def _shapes(draft: Draft) -> Iterator[Problem]:
    fleet = (len(draft.aircraft), len(draft.subsystems))
    for place, grid, shape, axes in (
        ("Repair hours (a_ij)", draft.repair_hours, fleet, "aircraft × subsystems"),
        ("Parts wait (rho_ij)", draft.parts_wait, fleet, "aircraft × subsystems"),
        ("MESL", draft.mesl, (fleet[1], len(draft.missions)), "subsystems × mission types"),
    ):
        if grid.shape != shape:
            yield Problem(place, f"the grid's shape is {grid.shape}.", f"Make it {shape}: {axes}.")


def _whole(place: str, value: object, least: int, most: int) -> Iterator[Problem]:
    if not (isinstance(value, Real) and least <= float(value) <= most and value == math.floor(value)):
        yield Problem(place, f"{value} is not allowed.", f"Use a whole number from {least} to {most:,}.")


def _hours(place: str, grid: Floats, draft: Draft) -> Iterator[Problem]:
    with np.errstate(invalid="ignore"):
        good = (grid >= 0) & (grid <= limits.MAX_HOURS) & (np.abs(grid * 10 - np.rint(grid * 10)) < 1e-6)
    if good.all():
        return
    remedy = f"Use hours from 0 to {limits.MAX_HOURS:,}, exact to a tenth."
    bad = np.argwhere(~good)
    for i, j in bad[:_MOST_CELLS_REPORTED]:
        cell = f"{place}, tail {draft.aircraft[i]}, {draft.subsystems[j]}"
        yield Problem(cell, f"{grid[i, j]:g} is not allowed.", remedy)
    if len(bad) > _MOST_CELLS_REPORTED:
        yield Problem(place, f"{len(bad) - _MOST_CELLS_REPORTED:,} more cells are not allowed.", remedy)


def _missions(draft: Draft) -> Iterator[Problem]:
    for mission in draft.missions:
        yield from _whole(f"Count of {mission.name}", mission.count, 0, limits.MAX_AIRCRAFT)
        yield from _whole(f"Weight of {mission.name}", mission.weight, 1, limits.MAX_WEIGHT)


def _locks(draft: Draft) -> Iterator[Problem]:
    taken_out = set(draft.taken_out)
    for tail in sorted(taken_out - set(draft.aircraft)):
        yield Problem("Taken out", f"there is no tail '{tail}'.", "Name an aircraft of this scenario.")

    locked_to: dict[str, str] = {}
    tails_of: dict[str, list[str]] = defaultdict(list)
    for tail, mission in dict.fromkeys(draft.locks):
        place = f"Lock of tail {tail} to {mission}"
        if tail not in draft.aircraft_index:
            yield Problem(place, f"there is no tail '{tail}'.", "Name an aircraft of this scenario.")
        elif mission not in draft.mission_index:
            yield Problem(place, f"there is no mission type '{mission}'.", "Name one of this scenario.")
        elif tail in taken_out:
            yield Problem(place, f"tail {tail} is taken out.", "Put it back, or remove the lock.")
        elif locked_to.setdefault(tail, mission) != mission:
            yield Problem(place, f"it is already locked to {locked_to[tail]}.", "Keep one of the locks.")
        else:
            tails_of[mission].append(tail)

    for name, count, _ in draft.missions:
        if len(tails := tails_of[name]) > count:
            subject = f"tail {tails[0]} is" if len(tails) == 1 else f"tails {listed(tails)} are"
            fault = f"{subject} locked to {name}, which has {counted(int(count), 'mission')}."
            yield Problem(f"Locks to {name}", fault, f"Remove a lock, or raise the count of {name}.")


def _enough_aircraft(draft: Draft) -> Iterator[Problem]:
    out = [tail for tail in dict.fromkeys(draft.taken_out) if tail in draft.aircraft_index]
    available = len(draft.aircraft) - len(out)
    missions = int(draft.mission_count)
    if missions > available:
        fault = f"{counted(missions, 'mission')} to fly, but only {available:,} aircraft"
        remedy = f"Lower the mission counts by {missions - available:,}, or "
        if out:
            yield Problem("Missions", f"{fault} with {listed(out)} taken out.", remedy + "put aircraft back.")
        else:
            yield Problem("Missions", f"{fault}.", remedy + "add aircraft.")
