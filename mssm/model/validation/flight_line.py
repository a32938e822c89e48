"""Checks of the flying schedule and of what limits each aircraft.

Under the report's rules each row must be sound, but the tables need not fit together.
"""

from __future__ import annotations

import re
from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence
from datetime import date, datetime
from functools import lru_cache
from itertools import pairwise

import numpy as np

from mssm import limits
from mssm.clock import Clock
from mssm.errors import Problem
from mssm.model.availability import Unavailable
from mssm.model.draft import CAUSES, Draft
from mssm.model.filling import MissionFiller
from mssm.model.flying import Leg, Line, Sortie, chains, flying_day, flying_days, named_turns
from mssm.model.missions import Lock
from mssm.model.record import EVENTS, Entry
from mssm.model.validation import fleet, roster, values
from mssm.text import date_and_time, day_and_month, listed

_NAME_A_TAIL = "Name an aircraft of this scenario."
_KEEPS_IT_OFF = {
    "unavailable": "it is unavailable",
    "config": "it has another configuration",
    "phase": "it has too few hours to phase",
    "away": "it is not back in time",
}


def sizes(draft: Draft) -> Iterator[Problem]:
    yield from values.count("Shifts", len(draft.shifts), limits.MAX_SHIFTS)
    yield from values.count("Sorties", len(draft.flying), limits.MAX_SORTIES)
    yield from values.count("Printed spares", len(draft.printed_spares), limits.MAX_SORTIES)
    yield from values.count("Unavailable times", len(draft.unavailable), limits.MAX_UNAVAILABLE)
    yield from values.count("Entries in the record", len(draft.record), limits.MAX_ENTRIES)


def rows(draft: Draft) -> Iterator[Problem]:
    """Check each row by itself, under either rules, since it has to be stored and shown."""
    yield from values.hours("Ready before take-off", draft.ready_before)
    yield from values.number("Sortie hours", draft.sortie_hours, 0.1, limits.MAX_SORTIE_HOURS)
    yield from values.number("Break rate", draft.break_rate, 0, 1)
    yield from values.number("Abort rate", draft.abort_rate, 0, 1)
    yield from values.yes_or_no("Change turns", draft.change_turns)
    yield from roster.rows(draft)
    problems = [problem for sortie in draft.flying for problem in _sortie_row(sortie, draft.clock)]
    yield from problems or _repeats(
        draft.flying, [flying_day(draft.clock.wall(s.take_off)) for s in draft.flying]
    )
    for spare in draft.printed_spares:
        yield from values.name("Printed spare", spare.tail)
        yield from values.moment(f"Printed spare {spare.tail}, take-off", spare.take_off, datetime)
    yield from values.names("Aircraft table", [each.tail for each in draft.airframes], limits.MAX_AIRCRAFT)
    for airframe in draft.airframes:
        place = f"Aircraft table, tail {airframe.tail}"
        yield from values.remark(f"{place}, config", airframe.config)
        yield from values.yes_or_no(f"{place}, cann bird", airframe.cann_bird)
        if airframe.hours_to_phase is not None:
            yield from values.number(f"{place}, hours to phase", airframe.hours_to_phase, 0, limits.MAX_HOURS)
    for row in draft.unavailable:
        yield from unavailable_row(row, draft.clock)
    yield from _record(draft.record)


@lru_cache(maxsize=4)  # It is long, and most edits leave it as it was.
def _record(record: tuple[Entry, ...]) -> list[Problem]:
    return [
        problem for row, entry in enumerate(record, 1) for problem in entry_row(f"Record, row {row}", entry)
    ]


def entry_row(place: str, entry: Entry) -> Iterator[Problem]:
    if entry.event not in EVENTS:
        yield Problem(place, f"{entry.event!r} is not an event.", f"Give one of {', '.join(EVENTS)}.")
    yield from values.moment(f"{place}, day", entry.day, date)
    for time in (entry.at, entry.until or entry.at):
        yield from values.moment(f"{place}, time", time, datetime)
    for name in ("line", "tail", "mission", "printed"):
        yield from values.remark(f"{place}, {name}", getattr(entry, name))
    if not (
        isinstance(entry.detail, str) and len(entry.detail) <= limits.MAX_NOTE and entry.detail.isprintable()
    ):
        yield Problem(
            place, "its detail is not one line of text.", f"Keep it to {limits.MAX_NOTE:,} characters."
        )
    elif entry.event == "Capable" and not re.fullmatch(r"\d{1,6} of \d{1,6}", entry.detail):
        yield Problem(place, f"'{entry.detail}' is not a count of tails.", "Write it as 13 of 18.")


def unavailable_row(row: Unavailable, clock: Clock) -> Iterator[Problem]:
    place = f"Unavailable, tail {row.tail}"
    yield from values.name("Unavailable, tail", row.tail)
    yield from values.remark(f"{place}, reason", row.reason)
    ends = ((name, end) for name, end in (("from", row.begins), ("until", row.until)) if end is not None)
    problems = [problem for name, end in ends for problem in values.moment(f"{place}, {name}", end, datetime)]
    yield from problems
    if not problems and row.begins and row.until and clock.hours_between(row.begins, row.until) <= 0:
        begins, until = (date_and_time(clock.wall(end)) for end in (row.begins, row.until))
        fault = f"it ends at {until}, which is not after it begins, at {begins}."
        yield Problem(place, fault, "Give a later Until, or leave it blank for until further notice.")


def landing(place: str, take_off: datetime, lands: datetime, clock: Clock) -> Iterator[Problem]:
    """Check that a sortie lands after it takes off, and not days later."""
    hours = clock.hours_between(take_off, lands)
    if not 0 < hours <= limits.MAX_SORTIE_HOURS:
        how = "not after" if hours <= 0 else f"over {limits.MAX_SORTIE_HOURS} hours after"
        up, down = (date_and_time(clock.wall(end)) for end in (take_off, lands))
        fault = f"it lands at {down}, which is {how} its take-off, {up}."
        yield Problem(place, fault, "Check both times, or leave 'Lands' blank.")


def fit(draft: Draft) -> list[Problem]:
    """Check the tables against each other. Each stage relies on those before it."""
    for stage in (_frame, _names_and_crews, _lines, _days, _pins, _locks):
        if problems := list(stage(draft)):
            return problems
    return []


def _sortie_row(sortie: Sortie, clock: Clock) -> Iterator[Problem]:
    place = f"Flying schedule, line {sortie.line}"
    yield from values.name("Flying schedule, line", sortie.line)
    yield from values.name(f"{place}, mission", sortie.mission)
    for name in ("tail", "turns_from", "flown_by", "config", "pinned"):
        yield from values.remark(f"{place}, {name.replace('_', ' ')}", getattr(sortie, name))
    if not isinstance(sortie.cancelled, str) or sortie.cancelled.capitalize() not in ("", *CAUSES):
        remedy = f"Give one of {listed(CAUSES)}, or leave it blank."
        yield Problem(f"{place}, cancelled", f"{sortie.cancelled!r} is not a cause.", remedy)
    elif sortie.cancelled and sortie.flown_by:
        fault = f"it is cancelled, and also flown by {sortie.flown_by}."
        yield Problem(place, fault, "Clear 'Cancelled' or 'Flown by'.")
    problems = list(values.moment(f"{place}, take-off", sortie.take_off, datetime))
    if sortie.lands is not None:
        problems += values.moment(f"{place}, lands", sortie.lands, datetime)
        problems = problems or list(landing(place, sortie.take_off, sortie.lands, clock))
    yield from problems


def _repeats(flying: Sequence[Sortie], days: Sequence[date]) -> Iterator[Problem]:
    """Check that no flying day has two sorties of one number."""
    numbers = defaultdict(list)
    for sortie, day in zip(flying, days, strict=True):
        numbers[day].append(sortie.line)
    for day, own in numbers.items():
        place = f"Flying schedule for {day_and_month(day)}" if len(numbers) > 1 else "Flying schedule"
        yield from values.names(f"{place}, line", own, limits.MAX_SORTIES)


def _frame(draft: Draft) -> Iterator[Problem]:
    windows = any(row.begins or row.until for row in draft.unavailable)
    timed = {"Shifts": bool(draft.shifts), "Flying schedule": bool(draft.flying), "Unavailable": windows}
    for table, is_timed in timed.items():
        if is_timed and draft.start is None:
            yield Problem(table, "clock times need a start time.", "Set the scenario's start date and time.")
    if draft.start and any(timed.values()):
        yield from values.moment("Start", draft.start, datetime)
    yield from values.count("Write-ups", len(draft.write_ups), limits.MAX_WRITE_UPS)
    yield from values.names("Shops", draft.shop_names, limits.MAX_SHOPS)
    if not draft.flying:
        yield from values.count("Missions to fly", draft.mission_count, limits.MAX_SORTIES)


def _names_and_crews(draft: Draft) -> Iterator[Problem]:
    yield from roster.fit(draft)
    for sortie in draft.flying:
        yield from _sortie(draft, sortie)
    for table, tails in (
        ("Printed spares", [spare.tail for spare in draft.printed_spares]),
        ("Aircraft table", [airframe.tail for airframe in draft.airframes]),
        ("Unavailable", [row.tail for row in draft.unavailable]),
    ):
        for tail in dict.fromkeys(tails):
            if tail not in draft.aircraft_index:
                yield Problem(table, f"there is no tail '{tail}'.", _NAME_A_TAIL)


def _sortie(draft: Draft, sortie: Sortie) -> Iterator[Problem]:
    """Check a sortie's names and take-off."""

    def problem(fault: str, remedy: str) -> Problem:
        return Problem(f"Flying schedule, line {_name(draft.flying, sortie)}", fault, remedy)

    take_off = draft.clock.hours_to(sortie.take_off)
    if sortie.mission not in draft.mission_index:
        yield problem(f"there is no mission type '{sortie.mission}'.", "Name one of this scenario.")
    if sortie.tail and sortie.tail not in draft.aircraft_index:
        remedy = "Name an aircraft of this scenario, or leave the tail blank."
        yield problem(f"there is no tail '{sortie.tail}'.", remedy)
    if sortie.flown_by and sortie.flown_by not in draft.aircraft_index:
        remedy = "Name the aircraft that took it, or leave 'Flown by' blank."
        yield problem(f"it is flown by '{sortie.flown_by}', and there is no such tail.", remedy)
    if sortie.pinned and sortie.pinned not in draft.aircraft_index:
        remedy = "Name an aircraft of this scenario, or leave 'Pinned' blank."
        yield problem(f"it is pinned to '{sortie.pinned}', and there is no such tail.", remedy)
    if abs(take_off) > limits.MAX_HOURS:
        fault = f"its take-off is over {limits.MAX_HOURS:,} hours from the start."
        yield problem(fault, "Check the year of the take-off and of the start.")


def _lines(draft: Draft) -> tuple[Problem, ...]:
    return _remembered_lines(draft.flying, draft.clock)


@lru_cache(maxsize=8)  # Every edit is checked, and few change the schedule.
def _remembered_lines(flying: tuple[Sortie, ...], clock: Clock) -> tuple[Problem, ...]:
    return tuple(_turns(flying, clock)) or tuple(_printed_lines(flying, clock))


def _turns(flying: Sequence[Sortie], clock: Clock) -> Iterator[Problem]:
    remedy = "Name an earlier sortie, or leave 'Turns from' blank."
    for sortie, at in zip(flying, named_turns(flying, clock), strict=True):
        if sortie.turns_from and (
            at is None or clock.hours_between(flying[at].take_off, sortie.take_off) <= 0
        ):
            which = "is not on the schedule" if at is None else "does not take off before it"
            fault = f"it turns from {sortie.turns_from}, which {which}."
            yield Problem(f"Flying schedule, line {_name(flying, sortie)}", fault, remedy)


def _printed_lines(flying: Sequence[Sortie], clock: Clock) -> Iterator[Problem]:
    yield from _repeats(flying, flying_days(flying, clock))  # A turn may belong to the day before.
    for chain in chains(flying, clock):
        faults = []
        if len(printed := sorted({sortie.tail for sortie in chain} - {""})) > 1:
            fault = f"one aircraft turns through them, but they print {listed(printed)}."
            faults.append((fault, "Print one tail on all, or leave 'Turns from' blank."))
        for first, second in pairwise(sortie for sortie in chain if not sortie.cancelled):
            if first.take_off == second.take_off:
                fault = f"one aircraft would fly {first.line} and {second.line} at the same time."
                faults.append((fault, "Check their take-offs, their tails and what they turn from."))
        for fault, remedy in faults:
            yield Problem(
                f"Flying schedule, lines {listed([_name(flying, s) for s in chain])}", fault, remedy
            )


def _days(draft: Draft) -> Iterator[Problem]:
    if draft.change_turns and len(draft.days_to_fly) > limits.MAX_FLYING_DAYS:
        fault = f"it has sorties to fly on {len(draft.days_to_fly)} flying days."
        remedy = f"Check the dates of the take-offs, and keep at most {limits.MAX_FLYING_DAYS} days."
        yield Problem("Flying schedule", fault, remedy)


def _pins(draft: Draft) -> Iterator[Problem]:
    """Check that each tail can fly all that is pinned to it. A repair that ends too late is only a miss."""

    def problem(leg: Leg, why: str, remedy: str) -> Problem:
        place = f"Flying schedule, line {_name(draft.flying, draft.flying[leg.at])}"
        return Problem(place, f"it is pinned to {leg.pinned}, {why}.", f"{remedy}, or clear 'Pinned'.")

    for tail in dict.fromkeys(leg.pinned for leg in draft.legs if leg.pinned):
        own = draft.availability[tail]
        for leg in own.pins:
            if own.taken_out:
                yield problem(leg, "which is taken out", "Put it back")
            elif own.obstacle_to(leg):
                yield problem(leg, f"which has no ETIC for {leg.mission}", "Give its write-ups an estimate")
        for earlier, leg in pairwise((*own.flown[-1:], *own.pins)):
            if not leg.can_follow(earlier):
                why = f"which is away on {earlier.number} until {draft.clock.time(earlier.lands or 0)}"
                yield problem(leg, why, "Pin another tail, check the times")


def _locks(draft: Draft) -> Iterator[Problem]:
    """Check that each locked tail can have a printed line of its own, on the first day to fly."""
    if not draft.locks:
        return
    today = draft.days_to_fly[0] if draft.days_to_fly else None
    lines = [
        line
        for line in draft.lines
        if line.day == today and not line.kept and not any(leg.pinned for leg in line.legs)
    ]
    counts = Counter(line.mission for line in lines)
    seats = {mission.name: counts[mission.name] for mission in draft.missions}
    if problems := list(_taken_locks(draft, today)) or list(
        fleet.lock_counts(draft, seats, "line", "add a line that begins with")
    ):
        yield from problems
        return
    suits = np.zeros((len(lines), len(draft.locks)), dtype=np.bool_)
    for column, (tail, mission) in enumerate(draft.locks):
        own = draft.availability[tail]
        suits[:, column] = [line.mission == mission and not own.obstacle(line.legs) for line in lines]
    for lock, unfilled in zip(
        draft.locks, MissionFiller(suits, [1] * len(draft.locks)).unfilled, strict=True
    ):
        if unfilled:
            yield _lock_with_no_line(draft, lock, [line for line in lines if line.mission == lock.mission])


def _taken_locks(draft: Draft, today: date | None) -> Iterator[Problem]:
    for tail, mission in draft.locks:
        own, place = draft.availability[tail], f"Lock of tail {tail} to {mission}"
        if own.last_flown(today) or (own.flown and not draft.days_to_fly):
            yield Problem(
                place, f"tail {tail} has taken off.", "Pin it to a sortie, or do without this lock."
            )
        elif own.pins:
            yield Problem(
                place, f"tail {tail} is pinned to {own.pins[0].number}.", "Keep the lock or the pin."
            )


def _lock_with_no_line(draft: Draft, lock: Lock, lines: Sequence[Line]) -> Problem:
    tail, mission = lock
    obstacle = next(filter(None, (draft.availability[tail].obstacle(line.legs) for line in lines)))
    if obstacle == "no ETIC":
        unknown = [w for w in draft.detailed_write_ups if w.aircraft == tail and not w.is_known]
        return fleet.no_etic_for_lock(tail, mission, unknown)
    fault = f"tail {tail} can have no {mission} line of its own, as {_KEEPS_IT_OFF[obstacle]}."
    return Problem(
        f"Lock of tail {tail} to {mission}", fault, "Remove the lock, or pin the tail to a sortie."
    )


def _name(flying: Sequence[Sortie], sortie: Sortie) -> str:
    """Return a sortie's number, with its day if another day has the same number."""
    repeats = sum(other.line == sortie.line for other in flying) > 1
    return f"{sortie.line} of {day_and_month(flying_day(sortie.take_off))}" if repeats else sortie.line
