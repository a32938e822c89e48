"""Checks of shops, shifts and the flying schedule. Under the report's rules they need not fit together."""

from __future__ import annotations

from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence
from datetime import date, datetime, time, timedelta
from functools import lru_cache
from itertools import pairwise, takewhile

import numpy as np

from mssm import limits
from mssm.clock import Clock
from mssm.errors import Problem
from mssm.model.draft import Draft
from mssm.model.filling import MissionFiller
from mssm.model.flying import Sortie, chains
from mssm.model.roster import EVERY_DAY, Shift, Stretch, stretches
from mssm.model.validation import fleet, values
from mssm.model.write_ups import WriteUp
from mssm.text import duration, listed, name_key

_SHORTEST_SHIFT = timedelta(minutes=12)  # so that one whole tenth of an hour always lies within it
_FORTNIGHT = 14 * 240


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
        yield from shift_row(shift)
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
    yield from _shops_and_shifts(draft)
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


def shift_row(shift: Shift) -> Iterator[Problem]:
    place = f"Shift {shift.name} of {shift.shop}" if shift.shop else f"Shift {shift.name}"
    yield from values.remark(place, shift.shop)
    yield from values.name(place, shift.name)
    yield from values.whole(f"{place}, crews", shift.crews, 0, limits.MAX_CREWS)
    if isinstance(shift.days, date) and not isinstance(shift.days, datetime):
        yield from values.moment(f"{place}, day", shift.days, date)
    elif not (
        isinstance(shift.days, tuple | list | range) and shift.days and set(shift.days) <= {*EVERY_DAY}
    ):
        remedy = "Give a date, or weekdays from 0 for Monday to 6 for Sunday."
        yield Problem(f"{place}, days", f"{shift.days!r} is not allowed.", remedy)
    if not all(isinstance(edge, time) and edge.tzinfo is None for edge in (shift.begins, shift.ends)):
        yield Problem(place, "it needs a time to begin and a time to end.", "Give both, on the wall clock.")
        return
    begins, ends = (datetime.combine(date.min, edge) for edge in (shift.begins, shift.ends))
    if timedelta(0) < (ends - begins) % timedelta(days=1) < _SHORTEST_SHIFT:
        fault = f"from {begins:%H:%M} to {ends:%H:%M} is under 12 minutes."
        yield Problem(place, fault, "Check when it begins and ends.")


def _shops_and_shifts(draft: Draft) -> Iterator[Problem]:
    yield from _dated_names(draft.shifts)
    work: dict[str, list[WriteUp]] = defaultdict(list)
    for write_up in draft.write_ups:
        if write_up.hours:
            work[draft.shop_of(write_up)].append(write_up)
    homeless = work.pop("", [])
    for subsystem in dict.fromkeys(write_up.subsystem for write_up in homeless):
        place = fleet.place_of(next(w for w in homeless if w.subsystem == subsystem))
        yield Problem(place, "no shop is named to fix it.", f"Give {subsystem} a shop in the shops table.")
    if draft.shifts:
        yield from _crews(draft, work)


def _dated_names(shifts: Sequence[Shift]) -> Iterator[Problem]:
    """A date replaces a shift by its name, so a misspelt holiday would be a working day."""
    weekly = dict.fromkeys((s.shop, s.name) for s in shifts if not isinstance(s.days, date))
    spelled = {(shop, name_key(name)): name for shop, name in weekly}
    names = dict.fromkeys(name for _, name in weekly)
    for shift in shifts:
        if isinstance(shift.days, date) and (shift.shop, shift.name) not in weekly:
            place = f"Shift {shift.name} of {shift.shop} on {shift.days}"
            if name := spelled.get((shift.shop, name_key(shift.name))):
                yield Problem(place, f"the weekly shift is spelled '{name}'.", "Spell them alike.")
            elif names and not shift.crews and shift.name not in names:
                fault = f"it has no crews, but there is no weekly shift '{shift.name}' for it to cancel."
                yield Problem(place, fault, f"Name one of {listed(list(names))}, or remove the row.")


@lru_cache(maxsize=2 * limits.MAX_SHOPS)  # Every edit is checked, and few change the weekly roster.
def _fortnight(weekly: tuple[Shift, ...], clock: Clock) -> tuple[Stretch, ...]:
    return tuple(takewhile(lambda stretch: stretch.start < _FORTNIGHT, stretches(weekly, clock)))


def _crews(draft: Draft, work: dict[str, list[WriteUp]]) -> Iterator[Problem]:
    """A plan has a piece for each shift that a job lasts, so their number has a limit too."""
    hours = {shop: sum(write_up.hours or 0 for write_up in own) for shop, own in work.items()}
    pieces, waited_out = {}, {}
    for shop, (first, *_) in work.items():
        weekly = [s for s in draft.shifts if s.shop == shop and s.crews and not isinstance(s.days, date)]
        if weekly:
            sample = _fortnight(tuple(weekly), draft.clock)
            pieces[shop] = hours[shop] * 10 * len(sample) / sum(s.end - s.start for s in sample)
            last_part = max(write_up.wait(draft.clock) or 0 for write_up in work[shop])
            waited_out[shop] = last_part * 10 * len(sample) / _FORTNIGHT
        else:
            fault = (
                f"it has work (tail {first.aircraft}, {first.subsystem}), but no weekly shift with a crew."
            )
            yield Problem(f"Shop {shop}", fault, f"Add a shift for {shop}, or give the work to another shop.")
    if sum(pieces.values()) > limits.MAX_SHIFTS_OF_WORK:
        shop = max(pieces, key=pieces.__getitem__)
        fault = (
            f"with its {duration(hours[shop])} of repairs, the work would fill over "
            f"{limits.MAX_SHIFTS_OF_WORK:,} shifts of one crew."
        )
        yield Problem(f"Shop {shop}", fault, "Check the repair hours, and when its shifts begin and end.")
    if sum(waited_out.values()) > limits.MAX_SHIFT_CHANGES:
        shop = max(waited_out, key=waited_out.__getitem__)
        fault = (
            f"the shops have over {limits.MAX_SHIFT_CHANGES:,} shift changes before their last parts come."
        )
        yield Problem(f"Shop {shop}", fault, "Check its parts' dates, or join shifts that overlap.")
