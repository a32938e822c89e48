"""Checks of the fleet: its write-ups and grids, and that it can fly what is asked of it."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from datetime import datetime
from itertools import islice

import numpy as np

from mssm import limits
from mssm.errors import Problem
from mssm.model.draft import Draft
from mssm.model.filling import MissionFiller
from mssm.model.validation import values
from mssm.model.write_ups import WriteUp
from mssm.text import counted, listed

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


def write_ups(draft: Draft) -> Iterator[Problem]:
    return islice((problem for w in draft.write_ups for problem in _write_up(draft, w)), _MOST_REPORTED)


def sums(draft: Draft) -> Iterator[Problem]:
    """Write-ups that share a cell can pass the limit together."""
    if draft.detailed_write_ups:
        yield from grids(draft)


def place_of(write_up: WriteUp) -> str:
    return f"Write-up of tail {write_up.aircraft}, {write_up.subsystem}"


def _write_up(draft: Draft, write_up: WriteUp) -> Iterator[Problem]:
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


def missions(draft: Draft) -> Iterator[Problem]:
    for mission in draft.missions:
        yield from values.whole(f"Count of {mission.name}", mission.count, 0, limits.MAX_AIRCRAFT)
        yield from values.whole(f"Weight of {mission.name}", mission.weight, 1, limits.MAX_WEIGHT)


def locked_names(draft: Draft) -> Iterator[Problem]:
    taken_out = set(draft.taken_out)
    for tail in sorted(taken_out - set(draft.aircraft)):
        yield Problem("Taken out", f"there is no tail '{tail}'.", "Name an aircraft of this scenario.")

    locked_to: dict[str, str] = {}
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


def lock_counts(draft: Draft, seats: Mapping[str, int], seat: str, remedy: str) -> Iterator[Problem]:
    """Check that no more tails are locked to a type than it has of `seat`: 'mission' or 'line'."""
    tails_of: dict[str, list[str]] = defaultdict(list)
    for tail, mission in dict.fromkeys(draft.locks):
        tails_of[mission].append(tail)
    for name, tails in tails_of.items():
        if len(tails) > (count := int(seats.get(name, len(tails)))):
            subject = f"tail {tails[0]} is" if len(tails) == 1 else f"tails {listed(tails)} are"
            fault = f"{subject} locked to {name}, which has {counted(count, seat)}."
            yield Problem(f"Locks to {name}", fault, f"Remove a lock, or {remedy} {name}.")


def enough_aircraft(draft: Draft) -> Iterator[Problem]:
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


def enough_figures(draft: Draft) -> Iterator[Problem]:
    """Check that the missions can be filled without a tail that has no ETIC for its type."""
    unknown = [write_up for write_up in draft.detailed_write_ups if not write_up.is_known]
    if not unknown:
        return
    able, counts = draft.can_fly.copy(), [mission.count for mission in draft.missions]
    for tail, mission in draft.locks:
        k = draft.mission_index[mission]
        counts[k] -= 1
        if not able[draft.aircraft_index[tail], k]:
            yield no_etic_for_lock(
                tail, mission, [w for w in unknown if w.aircraft == tail and draft.needed_by(w)[k]]
            )
    fixed = {*draft.taken_out, *(lock.aircraft for lock in draft.locks)}
    free = [i for i, tail in enumerate(draft.aircraft) if tail not in fixed]
    filler = MissionFiller(able[free], counts)
    if short := sum(filler.unfilled):
        helps = np.zeros_like(able)
        helps[free] = filler.wanted()
        wanted = [w for w in unknown if (helps[draft.aircraft_index[w.aircraft]] & draft.needed_by(w)).any()]
        fault = f"{counted(short, 'mission')} cannot be filled, because too few aircraft have an ETIC."
        remedy = f"Give an estimate for {_figures(wanted)}, or lower the mission counts by {short:,}."
        yield Problem("Missions", fault, remedy)


def no_etic_for_lock(tail: str, mission: str, unknown: Sequence[WriteUp]) -> Problem:
    remedy = f"Give an estimate for {_figures(unknown)}, or remove the lock."
    return Problem(f"Lock of tail {tail} to {mission}", f"tail {tail} has no ETIC for {mission}.", remedy)


def _figures(unknown: Sequence[WriteUp]) -> str:
    def missing(write_up: WriteUp) -> str:
        figures = [("repair hours", write_up.hours), ("part date", write_up.part)]
        names = " and ".join(name for name, value in figures if value is None)
        return f"tail {write_up.aircraft}'s {write_up.subsystem} ({names})"

    return listed(list(dict.fromkeys(map(missing, unknown))), most=12)
