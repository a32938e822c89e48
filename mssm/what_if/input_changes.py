"""What differs between two scenarios, in short sentences."""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from datetime import date

import numpy as np

from mssm.model.draft import RULES_NAMES
from mssm.scenario import Scenario, Shift
from mssm.text import DAYS, MONTHS, counted, date_and_time, duration, listed
from mssm.view.wording import numbered
from mssm.what_if.write_up_changes import shared_names, write_up_changes

_START = "Start time"


def input_changes(before: Scenario, after: Scenario) -> tuple[str, ...]:
    """One short sentence for each difference, matching aircraft, subsystems and types by name."""
    return (
        *_rows(_settings(before), _settings(after)),
        *_names("Aircraft", before.aircraft, after.aircraft),
        *_names("Subsystems", before.subsystems, after.subsystems),
        *_names("Mission types", list(before.mission_index), list(after.mission_index)),
        *_missions(before, after),
        *_availability(before, after),
        *write_up_changes(before, after),
        *_rows(_shops(before), _shops(after)),
        *_rows(_shifts(before, after), _shifts(after, before)),
        *_rows(_sorties(before), _sorties(after)),
        *_flown(before, after),
    )


def other_changes(before: Scenario, after: Scenario) -> list[str]:
    """All but those of the write-ups, the start and the sorties that have gone."""
    told_elsewhere = {*write_up_changes(before, after), *_flown(before, after)}
    return [c for c in input_changes(before, after) if c not in told_elsewhere and not c.startswith(_START)]


def _settings(scenario: Scenario) -> dict[str, str]:
    return {
        "Rules": RULES_NAMES[scenario.rules],
        "Crews": f"{scenario.crews:,}",
        _START: scenario.clock.stamp(0) if scenario.start else "not set",
        "Time zone": scenario.time_zone,
        "Ready before take-off": duration(scenario.ready_before),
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
    old, new = ({sortie.line: sortie.flown_by for sortie in s.flying} for s in (before, after))
    for when, has, had in (("Flown since", new, old), ("Flown only in the baseline", old, new)):
        if gone := [number for number, tail in has.items() if tail and had.get(number) == ""]:
            yield f"{when}, and so not compared: {numbered('sortie', gone)}"


def _sorties(scenario: Scenario) -> dict[str, str]:
    return {
        f"Sortie {sortie.line}": f"{sortie.mission} at {date_and_time(sortie.take_off)}"
        + (f", tail {sortie.tail}" if sortie.tail else "")
        + (f", turns from {sortie.turns_from}" if sortie.turns_from else "")
        for sortie in scenario.flying
    }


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


def _availability(before: Scenario, after: Scenario) -> Iterator[str]:
    was_out, is_out = set(before.taken_out), set(after.taken_out)
    old_locks, new_locks = dict(before.locks), dict(after.locks)
    for tail in after.aircraft:
        if (tail in was_out) != (tail in is_out):
            yield f"Tail {tail} is {'taken out' if tail in is_out else 'put back'}"
        if tail in new_locks and new_locks[tail] != old_locks.get(tail):
            yield f"Tail {tail} is locked to {new_locks[tail]}"
        elif tail in old_locks and tail not in new_locks:
            yield f"Tail {tail} is no longer locked to {old_locks[tail]}"
