"""What differs between two scenarios, in short sentences. A part that kept its clock time is no change."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from dataclasses import replace
from datetime import date
from itertools import groupby, islice
from operator import itemgetter
from typing import Literal, NamedTuple

import numpy as np

from mssm.clock import Clock
from mssm.model.draft import RULES_NAMES
from mssm.model.flying import flying_day
from mssm.model.matching import Pair, hours_between, paired
from mssm.scenario import Scenario, Shift, Sortie, WriteUp
from mssm.text import DAYS, MONTHS, counted, date_and_time, day_and_month, duration, listed
from mssm.view import wording
from mssm.view.wording import numbered

_MOST_LISTED = 200
_HALF_A_MINUTE = 1 / 120


class WriteUpChange(NamedTuple):
    kind: Literal["new", "closed", "changed"]
    write_up: WriteUp
    """As it is, or if closed as it was."""
    details: str = ""
    """A new one's figures, or how another has changed."""


def write_up_changes(before: Scenario, after: Scenario) -> Iterator[str]:
    """In sentences, on the tails and subsystems that both have."""
    changes = _changes(before, after, _pairs_to_look_at(before, after))
    for kind, write_up, details in islice(changes, _MOST_LISTED):
        told = {"new": f"new write-up, {details}", "closed": "closed", "changed": details}[kind]
        yield f"Tail {write_up.aircraft}, {wording.title(write_up)}: {told}"
    if next(changes, None):
        yield "More write-ups changed than are listed here"


def all_write_up_changes(before: Scenario, after: Scenario) -> list[WriteUpChange]:
    """Those of tails and subsystems that only one has too. In the order of the fleet."""
    order = {tail: at for at, tail in enumerate(dict.fromkeys([*after.aircraft, *before.aircraft]))}
    changes = _changes(before, after, paired(before.write_ups, after.write_ups))
    return sorted(changes, key=lambda change: order[change.write_up.aircraft])


def _changes(before: Scenario, after: Scenario, pairs: Iterable[Pair]) -> Iterator[WriteUpChange]:
    elapsed = hours_between(before, after)
    for was, now in pairs:
        if was and now:
            if details := "; ".join(_differences(was, now, before.clock, after.clock, elapsed)):
                yield WriteUpChange("changed", now, details)
        elif now:
            figures = f"repair {wording.repair_hours(now)}, part {wording.part(now, after.clock)}"
            yield WriteUpChange("new", now, figures)
        elif was:
            yield WriteUpChange("closed", was)


def shared_names(before: dict[str, int], after: dict[str, int]) -> tuple[list[str], list[int], list[int]]:
    """The names on both sides, with their positions in each."""
    names = [name for name in after if name in before]
    return names, [before[name] for name in names], [after[name] for name in names]


def _pairs_to_look_at(before: Scenario, after: Scenario) -> Iterator[Pair]:
    finders = _finder(before), _finder(after)
    for _, of_one_tail in groupby(_cells_to_look_at(before, after), key=itemgetter(0)):
        cells = list(of_one_tail)
        yield from paired(*([w for cell in cells for w in find(*cell)] for find in finders))


def _cells_to_look_at(before: Scenario, after: Scenario) -> Iterator[tuple[str, str]]:
    """The grids rule out most cells, so that large fleets need no records made."""
    tails, old_rows, new_rows = shared_names(before.aircraft_index, after.aircraft_index)
    subsystems, old_columns, new_columns = shared_names(before.subsystem_index, after.subsystem_index)
    old_hours, old_waits = (g[old_rows][:, old_columns] for g in (before.repair_hours, before.parts_wait))
    new_hours, new_waits = (g[new_rows][:, new_columns] for g in (after.repair_hours, after.parts_wait))
    waits_differ = old_waits + new_waits > 0 if hours_between(before, after) else old_waits != new_waits
    suspect = (old_hours != new_hours) | waits_differ
    rows, columns = ({name: at for at, name in enumerate(names)} for names in (tails, subsystems))
    for w in (*before.detailed_write_ups, *after.detailed_write_ups):
        if w.aircraft in rows and w.subsystem in columns:
            suspect[rows[w.aircraft], columns[w.subsystem]] = True
    return ((tails[i], subsystems[j]) for i, j in np.argwhere(suspect))


def _finder(scenario: Scenario) -> Callable[[str, str], list[WriteUp]]:
    detailed: dict[tuple[str, str], list[WriteUp]] = {}
    for write_up in scenario.detailed_write_ups:
        detailed.setdefault((write_up.aircraft, write_up.subsystem), []).append(write_up)

    def find(tail: str, subsystem: str) -> list[WriteUp]:
        cell = scenario.aircraft_index[tail], scenario.subsystem_index[subsystem]
        hours, wait = float(scenario.repair_hours[cell]), float(scenario.parts_wait[cell])
        return detailed.get((tail, subsystem), [WriteUp(tail, subsystem, hours, wait)] * bool(hours or wait))

    return find


def _differences(was: WriteUp, now: WriteUp, then: Clock, clock: Clock, elapsed: float) -> Iterator[str]:
    if was.subsystem != now.subsystem:
        yield f"was under {was.subsystem}"
    if was.hours != now.hours:
        yield f"repair {wording.repair_hours(was)} → {wording.repair_hours(now)}"
    due = wording.part_due(was, then)
    if not _same_arrival(due, wording.part_due(now, clock), elapsed):
        told = clock.brief(due - elapsed) if due else wording.part(was, then)
        yield f"{'part' if clock.start else 'parts wait'} {told} → {wording.part(now, clock)}"
    if was.cure != now.cure:
        yield f"cure {duration(was.cure)} → {duration(now.cure)}"
    if was.in_work != now.in_work:
        yield "now in work" if now.in_work else "no longer in work"
    if was.shop != now.shop:
        yield f"shop {was.shop or 'as usual'} → {now.shop or 'as usual'}"
    if wording.cann(was) != wording.cann(now):
        yield wording.cann(now) or "no longer a cann"
    if (was.description, was.job_number) != (now.description, now.job_number):
        yield f"was {wording.particulars(was) or 'not described'}"


def _same_arrival(before: float | None, after: float | None, elapsed: float) -> bool:
    """Each is in hours from its own start. A part that was due by now, and is on hand, kept its time."""
    if before is None or after is None:
        return before is after
    return abs(max(before - elapsed, 0, -elapsed) - max(after, -elapsed)) < _HALF_A_MINUTE


_START = "Start time"


def input_changes(before: Scenario, after: Scenario) -> tuple[str, ...]:
    """One short sentence for each difference, matching aircraft, subsystems and types by name."""
    by_day = any(len({s.line for s in each.flying}) < len(each.flying) for each in (before, after))
    return (
        *_rows(_settings(before), _settings(after)),
        *_names("Aircraft", before.aircraft, after.aircraft),
        *_names("Subsystems", before.subsystems, after.subsystems),
        *_names("Mission types", list(before.mission_index), list(after.mission_index)),
        *_missions(before, after),
        *tail_changes(before, after),
        *write_up_changes(before, after),
        *_rows(_shops(before), _shops(after)),
        *_rows(_shifts(before, after), _shifts(after, before)),
        *_rows(_sorties(before, by_day), _sorties(after, by_day)),
        *_rows(_spares(before), _spares(after)),
        *_rows(_airframes(before), _airframes(after)),
        *_flown(before, after),
        *_record(before, after),
    )


def other_changes(before: Scenario, after: Scenario) -> list[str]:
    """All but those of the write-ups, the start and the sorties that have gone."""
    told_elsewhere = {*write_up_changes(before, after), *_flown(before, after), *_record(before, after)}
    return [c for c in input_changes(before, after) if c not in told_elsewhere and not c.startswith(_START)]


def _settings(scenario: Scenario) -> dict[str, str]:
    return {
        "Rules": RULES_NAMES[scenario.rules],
        "Crews": f"{scenario.crews:,}",
        _START: scenario.clock.stamp(0) if scenario.start else "not set",
        "Time zone": scenario.time_zone,
        "Ready before take-off": duration(scenario.ready_before),
        "Sortie hours": f"{round(scenario.sortie_hours, 2):g} h",
        "Change turns": "yes" if scenario.change_turns else "no",
        "Break rate": f"{scenario.break_rate * 100:g}%",
        "Abort rate": f"{scenario.abort_rate * 100:g}%",
    }


def _shops(scenario: Scenario) -> dict[str, str]:
    return {f"Shop for {subsystem}": shop for subsystem, shop in scenario.shops}


def _shifts(scenario: Scenario, other: Scenario) -> dict[str, str]:
    def days(shift: Shift) -> str:
        if isinstance(shift.days, date):
            return f"{shift.days.day} {MONTHS[shift.days.month - 1]} {shift.days.year}"
        return "daily" if len(shift.days) == len(DAYS) else " ".join(DAYS[day] for day in shift.days)

    rows: dict[str, str] = {}
    for shift in (*scenario.shifts, *_as_usual(scenario, other)):
        name = f"{shift.shop}, {shift.name}, {days(shift)}"
        duty = f"{counted(shift.crews, 'crew')} {shift.begins:%H:%M}–{shift.ends:%H:%M}"
        rows[name] = f"{rows[name]} and {duty}" if name in rows else duty
    return rows


def _as_usual(scenario: Scenario, other: Scenario) -> Iterator[Shift]:
    """Its weekly shifts, dated for the days on which only `other` has an exception to them."""
    own = {(shift.shop, shift.name, shift.days) for shift in scenario.shifts}
    for shop, name, day in dict.fromkeys((shift.shop, shift.name, shift.days) for shift in other.shifts):
        if isinstance(day, date) and (shop, name, day) not in own:
            for shift in scenario.shifts:
                weekdays = () if isinstance(shift.days, date) else shift.days
                if (shift.shop, shift.name) == (shop, name) and day.weekday() in weekdays:
                    yield replace(shift, days=day)


def _flown(before: Scenario, after: Scenario) -> Iterator[str]:
    old, new = (
        {(s.line, flying_day(s.take_off)): s.flown_by for s in each.flying} for each in (before, after)
    )
    for when, has, had in (("Flown since", new, old), ("Flown only in the baseline", old, new)):
        if gone := [key[0] for key, tail in has.items() if tail and had.get(key) == ""]:
            yield f"{when}, and so not compared: {numbered('sortie', gone)}"


def _sorties(scenario: Scenario, by_day: bool) -> dict[str, str]:
    """Describe each sortie. Where numbers repeat, each is named `by_day` too."""

    def name(sortie: Sortie) -> str:
        day = f" of {day_and_month(flying_day(sortie.take_off))}" if by_day else ""
        return f"Sortie {sortie.line}{day}"

    def facts(sortie: Sortie) -> str:
        more = {
            "tail": sortie.tail,
            "turns from": sortie.turns_from,
            "lands": sortie.lands and f"{sortie.lands:%H:%M}",
            "config": sortie.config,
            "pinned to": sortie.pinned,
            "cancelled for": sortie.cancelled.lower(),
        }
        first = f"{sortie.mission} at {date_and_time(sortie.take_off)}"
        return ", ".join([first, *(f"{word} {value}" for word, value in more.items() if value)])

    return {name(sortie): facts(sortie) for sortie in scenario.flying}


def _record(before: Scenario, after: Scenario) -> Iterator[str]:
    if differing := set(before.record) ^ set(after.record):
        yield f"The record differs in {counted(len(differing), 'entry', 'entries')}"


def _spares(scenario: Scenario) -> dict[str, str]:
    days = defaultdict(list)
    for spare in scenario.printed_spares:
        days[day_and_month(flying_day(spare.take_off))].append(f"{spare.tail} at {spare.take_off:%H:%M}")
    return {f"Printed spares for {day}": ", ".join(spares) for day, spares in days.items()}


def _airframes(scenario: Scenario) -> dict[str, str]:
    rows: dict[str, str] = {}
    for each in scenario.airframes:
        hours = "" if each.hours_to_phase is None else f"{round(each.hours_to_phase, 2):g}"
        facts = {"Config": each.config, "Hours to phase": hours, "Cann bird": "yes" if each.cann_bird else ""}
        rows |= {f"{name}, tail {each.tail}": value for name, value in facts.items() if value}
    return rows


def _unavailable(scenario: Scenario) -> dict[str, str]:
    tails = defaultdict(list)
    for row in scenario.unavailable:
        begins = date_and_time(row.begins) if row.begins else "now"
        until = date_and_time(row.until) if row.until else "further notice"
        tails[row.tail].append(f"from {begins} until {until}" + (f" ({row.reason})" if row.reason else ""))
    return {f"Unavailable, tail {tail}": " and ".join(times) for tail, times in tails.items()}


def _rows(before: Mapping[str, str], after: Mapping[str, str]) -> Iterator[str]:
    for name in {**after, **before}:
        if name not in after:
            yield f"{name}: removed"
        elif name not in before:
            yield f"{name}: added, {after[name]}"
        elif before[name] != after[name]:
            yield f"{name}: {before[name]} → {after[name]}"


def _names(kind: str, before: Sequence[str], after: Sequence[str]) -> Iterator[str]:
    for verb, names, others in (("added", after, set(before)), ("removed", before, set(after))):
        if differing := [name for name in names if name not in others]:
            yield f"{kind} {verb}: {listed(differing)}"


def _missions(before: Scenario, after: Scenario) -> Iterator[str]:
    subsystems, old_rows, new_rows = shared_names(before.subsystem_index, after.subsystem_index)
    for name, old_k, new_k in zip(*shared_names(before.mission_index, after.mission_index), strict=True):
        old, new = before.missions[old_k], after.missions[new_k]
        if old.count != new.count:
            yield f"{name} missions: {old.count} → {new.count}"
        if old.weight != new.weight:
            yield f"{name} weight: {old.weight} → {new.weight}"
        needed, needs = before.mesl[old_rows, old_k], after.mesl[new_rows, new_k]
        for verb, differs in (("now needs", needs & ~needed), ("no longer needs", needed & ~needs)):
            if differs.any():
                yield f"{name} {verb} {listed([subsystems[j] for j in np.flatnonzero(differs)])}"


def tail_changes(before: Scenario, after: Scenario) -> Iterator[str]:
    """Which tails are taken out, locked or unavailable, that were not so before."""
    yield from _rows(_unavailable(before), _unavailable(after))
    was_out, is_out = set(before.taken_out), set(after.taken_out)
    old_locks, new_locks = dict(before.locks), dict(after.locks)
    for tail in after.aircraft:
        if (tail in was_out) != (tail in is_out):
            yield f"Tail {tail} is {'taken out' if tail in is_out else 'put back'}"
        if tail in new_locks and new_locks[tail] != old_locks.get(tail):
            yield f"Tail {tail} is locked to {new_locks[tail]}"
        elif tail in old_locks and tail not in new_locks:
            yield f"Tail {tail} is no longer locked to {old_locks[tail]}"
