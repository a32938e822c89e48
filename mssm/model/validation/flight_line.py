"""Checks of shops, shifts and the flying schedule. Under the report's rules they need not fit together."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterator
from datetime import datetime
from itertools import pairwise

import numpy as np

from mssm import limits
from mssm.errors import Problem
from mssm.model.draft import Draft
from mssm.model.filling import MissionFiller
from mssm.model.flying import Sortie, chains
from mssm.model.validation import fleet, roster, values
from mssm.text import listed


def sizes(draft: Draft) -> Iterator[Problem]:
    yield from values.count("Shifts", len(draft.shifts), limits.MAX_SHIFTS)
    yield from values.count("Sorties", len(draft.flying), limits.MAX_SORTIES)


def rows(draft: Draft) -> Iterator[Problem]:
    """Each row by itself, under either rules, since it has to be stored and shown."""
    yield from values.hours("Ready before take-off", draft.ready_before)
    yield from values.names(
        "Subsystems in the shops table", [s for s, _ in draft.shops], limits.MAX_SUBSYSTEMS
    )
    for subsystem, shop in draft.shops:
        yield from values.name(f"Shop of {subsystem}", shop)
    for shift in draft.shifts:
        yield from roster.row(shift)
    yield from values.names("Flying schedule, line", [s.line for s in draft.flying], limits.MAX_SORTIES)
    for sortie in draft.flying:
        yield from values.name(f"{_place(sortie)}, mission", sortie.mission)
        yield from values.moment(f"{_place(sortie)}, take-off", sortie.take_off, datetime)
        yield from values.remark(f"{_place(sortie)}, tail", sortie.tail)
        yield from values.remark(f"{_place(sortie)}, turns from", sortie.turns_from)
        yield from values.remark(f"{_place(sortie)}, flown by", sortie.flown_by)


def fit(draft: Draft) -> list[Problem]:
    """The tables against each other. Each stage relies on those before it."""
    for stage in (_frame, _names_and_crews, _lines, _gone, _locks):
        if problems := list(stage(draft)):
            return problems
    return []


def _frame(draft: Draft) -> Iterator[Problem]:
    for table, given in (("Shifts", draft.shifts), ("Flying schedule", draft.flying)):
        if given and draft.start is None:
            yield Problem(table, "clock times need a start time.", "Set the scenario's start date and time.")
    if draft.start and (draft.shifts or draft.flying):
        yield from values.moment("Start", draft.start, datetime)
    yield from values.count("Write-ups", len(draft.write_ups), limits.MAX_WRITE_UPS)
    yield from values.names("Shops", draft.shop_names, limits.MAX_SHOPS)
    if not draft.flying:
        yield from values.count("Missions to fly", draft.mission_count, limits.MAX_SORTIES)


def _names_and_crews(draft: Draft) -> Iterator[Problem]:
    for subsystem, _ in draft.shops:
        if subsystem not in draft.subsystem_index:
            yield Problem("Shops", f"there is no subsystem '{subsystem}'.", "Name one of this scenario.")
    yield from roster.fit(draft)
    numbered = {sortie.line: sortie for sortie in draft.flying}
    for sortie in draft.flying:
        yield from _sortie(draft, sortie, numbered)


def _sortie(draft: Draft, sortie: Sortie, numbered: dict[str, Sortie]) -> Iterator[Problem]:
    place, take_off = _place(sortie), draft.clock.hours_to(sortie.take_off)
    if sortie.mission not in draft.mission_index:
        yield Problem(place, f"there is no mission type '{sortie.mission}'.", "Name one of this scenario.")
    if sortie.tail and sortie.tail not in draft.aircraft_index:
        remedy = "Name an aircraft of this scenario, or leave the tail blank."
        yield Problem(place, f"there is no tail '{sortie.tail}'.", remedy)
    if sortie.flown_by and sortie.flown_by not in draft.aircraft_index:
        remedy = "Name the aircraft that took it, or leave 'Flown by' blank."
        yield Problem(place, f"it is flown by '{sortie.flown_by}', and there is no such tail.", remedy)
    if abs(take_off) > limits.MAX_HOURS:
        fault = f"its take-off is over {limits.MAX_HOURS:,} hours from the start."
        yield Problem(place, fault, "Check the year of the take-off and of the start.")
    if sortie.turns_from:
        remedy = "Name an earlier sortie, or leave 'Turns from' blank."
        if (first := numbered.get(sortie.turns_from)) is None:
            yield Problem(place, f"it turns from {sortie.turns_from}, which is not on the schedule.", remedy)
        elif draft.clock.hours_to(first.take_off) >= take_off:
            yield Problem(place, f"it turns from {first.line}, which does not take off before it.", remedy)


def _lines(draft: Draft) -> Iterator[Problem]:
    for chain in chains(draft.flying, draft.clock):
        place = f"Flying schedule, lines {listed([sortie.line for sortie in chain])}"
        if len(printed := sorted({sortie.tail for sortie in chain} - {""})) > 1:
            fault = f"one aircraft turns through them, but they print {listed(printed)}."
            yield Problem(place, fault, "Print one tail on all, or leave 'Turns from' blank.")
        for first, second in pairwise(chain):
            if first.take_off == second.take_off:
                fault = f"one aircraft would fly {first.line} and {second.line} at the same time."
                yield Problem(place, fault, "Check their take-offs, their tails and what they turn from.")


def _gone(draft: Draft) -> Iterator[Problem]:
    """A tail that has taken off has one line still to fly, at most, and that line has no other tail."""
    turn_of: dict[str, str] = {}
    for line in draft.lines:
        if line.kept and turn_of.setdefault(line.kept, line.number) != line.number:
            place = f"Flying schedule, lines {turn_of[line.kept]} and {line.number}"
            fault = f"both turn from a sortie that tail {line.kept} has flown."
            yield Problem(place, fault, "Check 'Flown by' and 'Turns from'.")
    for tail, mission in draft.locks:
        if tail in draft.flown:
            fault = f"tail {tail} has taken off, and stays with its line."
            yield Problem(f"Lock of tail {tail} to {mission}", fault, "Do without this lock.")


def _locks(draft: Draft) -> Iterator[Problem]:
    open_lines = [line for line in draft.lines if not line.kept]
    lines = Counter(line.mission for line in open_lines)
    seats = {mission.name: lines[mission.name] for mission in draft.missions}
    if too_many := list(fleet.lock_counts(draft, seats, "line", "add a line that begins with")):
        yield from too_many
        return
    # A locked tail with an unknown figure needs a line of its own that can do without that subsystem.
    unknown = [w for w in draft.detailed_write_ups if not w.is_known]
    doubtful = [
        (lock, own) for lock in draft.locks if (own := [w for w in unknown if w.aircraft == lock.aircraft])
    ]
    suits = np.zeros((len(open_lines), len(doubtful)), dtype=np.bool_)
    for column, (lock, own) in enumerate(doubtful):
        subsystems = [draft.subsystem_index[w.subsystem] for w in own]
        suits[:, column] = [
            line.mission == lock.mission and not draft.needs(line)[subsystems].any() for line in open_lines
        ]
    for (lock, own), unfilled in zip(
        doubtful, MissionFiller(suits, [1] * len(doubtful)).unfilled, strict=True
    ):
        if unfilled:
            yield fleet.no_etic_for_lock(*lock, own)


def _place(sortie: Sortie) -> str:
    return f"Flying schedule, line {sortie.line}"
