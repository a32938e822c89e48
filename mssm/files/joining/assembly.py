"""Tables joined by name into one scenario, and what is worth telling of the whole."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace
from functools import partial

import numpy as np

from mssm import limits
from mssm.edits.flight_line import from_format_2, released, with_what_holds
from mssm.edits.missions import dropped, most_missions
from mssm.errors import InputError
from mssm.files.findings import Findings
from mssm.files.joining import faults, flight_line
from mssm.files.joining.identify import Identified
from mssm.files.layout.matching import align, resolve
from mssm.files.layout.names import Axis, Name
from mssm.files.tables.flying import FLYING
from mssm.files.tables.roster import most_on_duty
from mssm.files.tables.settings import SETTINGS
from mssm.files.tables.table import (
    Fields,
    Grids,
    Known,
    Listing,
    Missions,
    Settings,
    Tables,
)
from mssm.scenario import Lock, MissionType, Scenario
from mssm.text import counted, listed, name_key


def assemble(tables: Tables, found: Identified, place: str, findings: Findings) -> Scenario:
    """Raises with every problem found, here or before."""
    mesl, settings = tables.mesl, tables.settings
    fleet, write_ups, repair_hours, parts_wait = faults.joined(tables.faults, mesl.subsystems, findings)
    names = {"tail": fleet, "subsystem": mesl.subsystems, "mission type": mesl.across}
    known = Known(settings.clock, names, in_use=settings.rules == "flight-line")
    day = flight_line.read_day(found, tables, known, findings)
    missions = _missions(_counted(tables, day, known, findings), mesl.across, day, findings)
    crews = _crews(tables, day, place if found.sheets.get(SETTINGS, True) else None, findings)
    day, write_ups = flight_line.with_shops_spelled_alike(day, write_ups, findings)
    locks = _locks(settings, fleet, mesl.across, findings)
    taken_out = _resolved(settings.taken_out, fleet, "tail", findings)
    if not findings.tables_fit:
        raise findings.error()

    flying = day.pop("flying", ())

    def build(flown: tuple[MissionType, ...]) -> Scenario:
        make = partial(
            Scenario,
            name=settings.name or "Scenario",
            aircraft=tuple(fleet.texts),
            subsystems=tuple(mesl.subsystems.texts),
            missions=flown,
            repair_hours=repair_hours,
            parts_wait=parts_wait,
            write_ups=write_ups,
            mesl=mesl.values[:, list(missions)] > 0,
            crews=crews,
            taken_out=tuple(tail for tail in taken_out if tail),
            start=settings.start,
            time_zone=settings.clock.time_zone,
            rules=settings.rules or "report",
            ready_before=Scenario.ready_before if settings.ready_before is None else settings.ready_before,
            **day,  # type: ignore[arg-type]
            **settings.options,
        )
        if settings.version == 2:
            return from_format_2(make, flying, locks)
        if tables.kept and not found.sheets.keys() & {SETTINGS, FLYING}:  # A board is a fact.
            return with_what_holds(make, flying, locks)
        return make(flying=flying, locks=locks)

    wanted = tuple(missions.values())
    try:
        scenario = most_missions(build, wanted, locks) if findings.drop_missions else build(wanted)
    except InputError as error:
        findings.absorb(error)
        raise findings.error() from None
    if findings.problems:
        raise findings.error()
    for what in released(flying, locks, scenario):
        findings.warn(place, f"{what} can no longer hold, and is left out.")
    if settings.version == 2 and scenario.change_turns != settings.options.get("change_turns", True):
        findings.warn(place, f"with over {limits.MAX_FLYING_DAYS} flying days, every turn stays as printed.")
    if fewer := dropped(wanted, scenario):
        findings.warn("Missions", f"too few aircraft can fly, so the plan leaves out {fewer}.")
    _remark_on_the_whole(scenario, tables.faults, findings)
    return scenario


def _counted(tables: Tables, day: Fields, known: Known, findings: Findings) -> Missions:
    """Counts that are left out are the schedule's, and so are kept ones that were the old schedule's."""
    given, kept, flying = tables.missions, tables.kept, day.get("flying")
    follows = False
    if kept and kept.flying and known.in_use and given.types.partial:
        before = flight_line.line_counts(kept.flying, kept.clock)
        follows = all(mission.count == before[mission.name] for mission in kept.missions)
    if flying and (given.counts is None or follows):
        lines = {name_key(name): n for name, n in flight_line.line_counts(flying, known.clock).items()}
        return replace(given, counts=tuple(lines.get(name_key(text), 0) for text in given.types.texts))
    if given.counts is None:
        findings.tables_fit = False
        if flying is not None or not known.in_use:  # Else the schedule's own problems are the cause.
            findings.unclear_sheets.add(given.types.source)
            fault = f"no count is given for {listed(given.types.texts)}, and no flying schedule can be read."
            findings.refuse(given.types.source, fault, "Give each a number under the heading Count.")
        return replace(given, counts=(0,) * len(given.weights))
    return given


def _missions(given: Missions, of_mesl: Axis, day: Fields, findings: Findings) -> dict[int, MissionType]:
    """The mission types in their own table's order, by their column in the MESL."""
    found = align(given.types, of_mesl, "mission type", findings)
    missions = {
        at: MissionType(of_mesl.names[at].text, count, weight)
        for at, count, weight in zip(found, given.counts or (), given.weights, strict=True)
        if at is not None
    }
    others = {
        at: MissionType(text, 0, given.earlier_weights.get(text, 1))
        for at, text in enumerate(of_mesl.texts)
        if at not in missions
    }
    flown = {sortie.mission for sortie in day.get("flying", ())}
    if weightless := [m.name for m in others.values() if m.name in flown - given.earlier_weights.keys()]:
        findings.warn(given.types.source, f"no weight is given for {listed(weightless)}, so it is 1.")
    if idle := [mission.name for mission in others.values() if mission.name not in flown]:
        findings.notices.append(f"No count was given for {listed(idle)}, so none will be flown.")
    return missions | others


def _crews(tables: Tables, day: Fields, place: str | None, findings: Findings) -> int:
    """`place` is None if the settings were refused, and so are not also missing."""
    if tables.settings.crews:
        return tables.settings.crews
    if day.get("shifts"):
        crews = min(max(most_on_duty(day["shifts"]), 1), limits.MAX_CREWS)
        if tables.settings.rules != "flight-line":
            findings.warn("Crews", f"none are given, so there are {crews:,}, the most on duty in the shifts.")
        return crews
    if tables.current:
        findings.notices.append(f"No crews were given, so there are still {tables.current.crews:,}.")
        return tables.current.crews
    if place and ("shifts" in day or tables.settings.rules != "flight-line"):
        remedy = "Add a file or sheet named settings, with Crews and their number on a row."
        if unread := sorted(findings.unclear_sheets):
            remedy += f" Or, if it is the roster, head {listed(unread)} as the shifts table is."
        findings.refuse(place, "the number of crews is missing.", remedy)
    findings.tables_fit = False
    return 1


def _locks(settings: Settings, fleet: Axis, types: Axis, findings: Findings) -> tuple[Lock, ...]:
    tails = _resolved([tail for tail, _ in settings.locks], fleet, "tail", findings)
    missions = _resolved([mission for _, mission in settings.locks], types, "mission type", findings)
    return tuple(
        Lock(tail, mission) for tail, mission in zip(tails, missions, strict=True) if tail and mission
    )


def _resolved(names: Sequence[Name], axis: Axis, kind: str, findings: Findings) -> list[str | None]:
    found = resolve(names, axis, kind, findings)
    if gone := list({name.text: None for name, text in zip(names, found, strict=True) if text is None}):
        findings.notices.append(f"With {kind} {listed(gone)} gone, so are its locks and taken-out marks.")
    return found


def _remark_on_the_whole(scenario: Scenario, faults: Grids | Listing, findings: Findings) -> None:
    _idle_waits(scenario, findings)
    if isinstance(faults, Listing):
        _grounded_but_ready(scenario, faults, findings)
    else:
        _odd_tails(scenario, faults, findings)


def _idle_waits(scenario: Scenario, findings: Findings) -> None:
    idle = (scenario.parts_wait > 0) & (scenario.repair_hours == 0)
    for write_up in scenario.detailed_write_ups:
        if write_up.hours is None:
            idle[scenario.aircraft_index[write_up.aircraft], scenario.subsystem_index[write_up.subsystem]] = (
                False
            )
    if len(cells := np.argwhere(idle)):
        i, j = cells[0]
        findings.notices.append(
            f"{counted(len(cells), 'parts wait has', 'parts waits have')} no repair hours, such as "
            f"tail {scenario.aircraft[i]}'s {scenario.subsystems[j]}. The aircraft still waits for the part."
        )


def _grounded_but_ready(scenario: Scenario, listing: Listing, findings: Findings) -> None:
    if not listing.grounded:
        return
    ready = (scenario.can_fly & (scenario.work_tenths + scenario.ready_tenths == 0)).any(axis=1)
    if tails := [tail for tail in listing.grounded if ready[scenario.aircraft_index[tail]]]:
        told = f"NMC by the status, yet able to fly now by the MESL: {listed(tails, most=12)}."
        findings.warn(listing.grounded[tails[0]], f"{told} Add the write-up that grounds it, or take it out.")


def _odd_tails(scenario: Scenario, grids: Grids, findings: Findings) -> None:
    """A word among a grid's tails would become a sound aircraft, and be given the best mission."""
    meant = {name.text for name in grids.repair_hours.across.names if name.is_literal}
    words = [
        i for i, tail in enumerate(scenario.aircraft) if not (tail in meant or any(map(str.isdigit, tail)))
    ]
    odd = [
        scenario.aircraft[i] for i in words if not (scenario.repair_hours[i] + scenario.parts_wait[i]).any()
    ]
    if odd and len(words) < len(scenario.aircraft) / 2:
        findings.warn(
            "The grids", f"read as aircraft with no write-ups: {listed(odd)}. Delete any that is a note."
        )
