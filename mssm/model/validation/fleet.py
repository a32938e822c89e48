"""Checks that the fleet can fly what is asked of it."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence

import numpy as np

from mssm import limits
from mssm.errors import Problem
from mssm.model.draft import Draft
from mssm.model.filling import MissionFiller
from mssm.model.validation import values
from mssm.model.write_ups import WriteUp
from mssm.text import counted, listed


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
    """No more tails are locked to a type than it has of `seat`: 'mission' or 'line'."""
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
    """The missions can be filled without a tail that has no ETIC for its type."""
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
