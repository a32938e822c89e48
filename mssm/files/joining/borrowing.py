"""Tables that an upload lacks, taken from the current scenario or from the F-16's MESL."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from dataclasses import replace

import numpy as np

from mssm.clock import Clock
from mssm.files.findings import Findings
from mssm.files.formats.sheet import Sheet
from mssm.files.layout.alignment import find, refuse_strangers
from mssm.files.layout.names import Axis, Name, loose_key, loose_keys
from mssm.files.tables.contents import NOT_STATED, Grid, Grids, Listing, Missions, Settings
from mssm.model.write_ups import gather
from mssm.scenario import Floats, Scenario
from mssm.text import listed, name_key

_CURRENT = "the current scenario"


def kept_faults(current: Scenario, clock: Clock) -> Grids:
    """The current write-ups from this clock's start. Every part keeps its time on the wall clock."""
    hours, waits, details = current.repair_hours, current.parts_wait, current.detailed_write_ups
    before = current.clock
    if before.start and clock.start and clock != before:
        dated = (
            replace(w, part=before.wall(before.at(w.part))) if isinstance(w.part, float) and w.part else w
            for w in current.write_ups
        )
        moved = gather(current.aircraft, current.subsystems, clock, dated)
        waits, details = moved.parts_wait, moved.detailed
    elif not clock.start:
        details = tuple(replace(w, part=w.wait(before)) for w in details)
    detailed = {write_up.subsystem for write_up in details} - {NOT_STATED}

    def grid(figures: Floats) -> Grid:
        """Subsystems with nothing in it may go, and others may come."""
        empty = [
            not total and name not in detailed
            for name, total in zip(current.subsystems, figures.sum(axis=0).tolist(), strict=True)
        ]
        subsystems = Axis(_names(current.subsystems, optional=empty), _CURRENT, partial=True)
        return Grid(subsystems, Axis(_names(current.aircraft), _CURRENT), figures.T)

    return Grids(grid(hours), grid(waits), details)


def kept_missions(current: Scenario) -> Missions:
    counts = tuple(mission.count for mission in current.missions)
    types = _names(list(current.mission_index), optional=[count == 0 for count in counts])
    return Missions(Axis(types, _CURRENT, partial=True), counts, tuple(m.weight for m in current.missions))


def kept_settings(given: Settings, current: Scenario) -> Settings:
    """The given settings laid over the current ones."""
    given = replace(
        given,
        crews=given.crews or current.crews,
        name=given.name or current.name,
        time_zone=given.time_zone or current.time_zone,
        rules=given.rules or current.rules,
        ready_before=current.ready_before if given.ready_before is None else given.ready_before,
    )
    if given.versioned:
        return given
    locks = (_names(lock, optional=(True, True)) for lock in current.locks)
    return replace(
        given,
        start=given.start or current.start,
        locks=given.locks or tuple((tail, mission) for tail, mission in locks),
        taken_out=given.taken_out or _names(current.taken_out, optional=[True] * len(current.taken_out)),
    )


def borrowed_mesl(
    current: Scenario | None, f16: Scenario, used_by: Sequence[Axis], missions: Missions, findings: Findings
) -> Grid:
    """The current MESL, unless only the F-16's has every name that the other tables need."""
    subsystems = [name for axis in used_by for name in axis.names]

    def fits(donor: Scenario) -> bool:
        return _covers(donor.subsystems, subsystems) and _covers(donor.mission_index, missions.types.names)

    donor = current if current and (fits(current) or not fits(f16)) else f16
    if (donor.subsystems, donor.mission_index) == (f16.subsystems, f16.mission_index) and (
        donor.mesl == f16.mesl
    ).all():
        source = "the F-16's MESL (no other was given)"
        findings.notices.append("No MESL was given, so the F-16's is used.")
    else:
        source = "the current scenario's MESL"
        findings.notices.append("No MESL was given, so the current one is kept.")

    # A grid may leave out a subsystem, as long as the other grid does too.
    used = loose_keys(name.text for name in subsystems)
    unused = [loose_key(name) not in used for name in donor.subsystems]
    if any(unused) and any(not axis.partial for axis in used_by):
        left_out = [name for name, out in zip(donor.subsystems, unused, strict=True) if out]
        findings.notices.append(f"The grids leave out {listed(left_out)}: no aircraft has a write-up there.")
    types = _names(list(donor.mission_index), source, optional=[True] * len(donor.missions))
    return Grid(
        Axis(_names(donor.subsystems, source, unused), source),
        Axis(types, source),
        donor.mesl.astype(np.float64),
    )


def on_current_fleet(listing: Listing, current: Scenario, findings: Findings) -> Listing:
    """A write-up list names only the aircraft that have faults, so the rest of the fleet stays."""
    fleet, given = Axis(_names(current.aircraft), _CURRENT), listing.tails
    found = find(replace(given, partial=True), fleet, "tail", findings)
    meanings = findings.answers.meanings("tail")
    spelled: dict[str, str] = {}
    claimed: dict[int, Name] = {}
    new = []
    for name, at in zip(given.names, found, strict=True):
        spelled[name.text] = name.text if at is None else current.aircraft[at]
        if at is None:
            new.append(name)
        elif (first := claimed.setdefault(at, name)) is not name and not meanings.keys() & {
            name_key(n.text) for n in (first, name)
        }:
            fault = f"'{first.text}' and '{name.text}' could both be {current.aircraft[at]}."
            findings.refuse(name.place, fault, "Spell them as the scenario does.")
    if new and len(claimed) in (0, len(current.aircraft)):  # another fleet, or all of this one and more
        told = f"the fleet is now the one in the list. New tails: {listed([name.text for name in new])}."
        if claimed:
            findings.warn(new[0].place, told)
        else:
            findings.notices.append(f"{given.source}: {told}")
        tails = tuple({spelled[n.text]: replace(n, text=spelled[n.text]) for n in given.names}.values())
    else:
        added = [name for name in new if meanings.get(name_key(name.text)) == name_key(name.text)]
        strangers = [name for name in new if name not in added]
        findings.unknown_names += refuse_strangers(strangers, fleet, fleet.names, "tail", findings)
        if added:
            findings.warn(
                added[0].place, f"new to the fleet, as you answered: {listed([n.text for n in added])}."
            )
        if clean := [tail for at, tail in enumerate(current.aircraft) if at not in claimed]:
            findings.warn(
                given.source, f"not in the list, and so kept with no write-ups: {listed(clean, most=12)}."
            )
        tails = (*fleet.names, *new)
    return Listing(
        replace(given, names=tails),
        listing.subsystems,
        tuple(replace(w, aircraft=spelled[w.aircraft]) for w in listing.write_ups),
        {spelled[tail]: place for tail, place in listing.grounded.items()},
    )


def _covers(known: Iterable[str], names: Iterable[Name]) -> bool:
    return loose_keys(known) >= loose_keys(name.text for name in names if not name.optional)


def _names(texts: Sequence[str], source: str = _CURRENT, optional: Iterable[object] = ()) -> tuple[Name, ...]:
    origin = Sheet(source[0].upper() + source[1:], [])
    flags = [bool(flag) for flag in optional] or [False] * len(texts)
    return tuple(Name(text, origin, optional=flag) for text, flag in zip(texts, flags, strict=True))
