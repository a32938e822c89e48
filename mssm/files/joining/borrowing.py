"""Tables that an upload lacks, taken from the current scenario or from the F-16's MESL."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from dataclasses import replace

import numpy as np

from mssm.files.findings import Findings
from mssm.files.formats.sheet import Sheet
from mssm.files.layout.names import Axis, Name, align, locate, loose_key, loose_keys
from mssm.files.tables.contents import Grid, Missions, Settings
from mssm.scenario import Floats, Scenario
from mssm.text import listed

_CURRENT = "the current scenario"


def kept_hours(current: Scenario, hours: Floats) -> Grid:
    """One of the current grids. Subsystems with nothing in it may go, and others may come."""
    subsystems = _names(current.subsystems, optional=hours.sum(axis=0) == 0)
    return Grid(Axis(subsystems, _CURRENT, partial=True), Axis(_names(current.aircraft), _CURRENT), hours.T)


def kept_missions(current: Scenario) -> Missions:
    counts = tuple(mission.count for mission in current.missions)
    types = _names(list(current.mission_index), optional=[count == 0 for count in counts])
    return Missions(Axis(types, _CURRENT, partial=True), counts, tuple(m.weight for m in current.missions))


def kept_settings(given: Settings, current: Scenario) -> Settings:
    """The given settings laid over the current ones."""
    given = replace(given, crews=given.crews or current.crews, name=given.name or current.name)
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
    current: Scenario | None, f16: Scenario, grids: Sequence[Grid], missions: Missions, findings: Findings
) -> Grid:
    """The current MESL, unless only the F-16's has every name that the other tables need."""
    subsystems = [name for grid in grids for name in grid.subsystems.names]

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
    if any(unused) and any(not grid.subsystems.partial for grid in grids):
        left_out = [name for name, out in zip(donor.subsystems, unused, strict=True) if out]
        findings.notices.append(f"The grids leave out {listed(left_out)}: no aircraft has a write-up there.")
    types = _names(list(donor.mission_index), source, optional=[True] * len(donor.missions))
    return Grid(
        Axis(_names(donor.subsystems, source, unused), source),
        Axis(types, source),
        donor.mesl.astype(np.float64),
    )


def on_current_fleet(grids: tuple[Grid, Grid], current: Scenario, findings: Findings) -> tuple[Grid, Grid]:
    """A write-up list names only the aircraft that have faults, so the rest of the fleet stays."""
    listed_tails = grids[0].across
    found = locate(listed_tails.texts, current.aircraft)
    new = [name.text for name, at in zip(listed_tails.names, found, strict=True) if at is None]
    if new and len(found) - len(new) in (
        0,
        len(current.aircraft),
    ):  # another fleet, or all of this one and more
        findings.notices.append(f"The fleet is now the one in the list. New tails: {listed(new)}.")
        return grids
    fleet = Axis(_names(current.aircraft), _CURRENT)
    align(replace(listed_tails, partial=True), fleet, "tail", findings)
    if clean := [current.aircraft[at] for at in sorted(set(range(len(current.aircraft))).difference(found))]:
        findings.notices.append(f"Not in the list, and so kept with no write-ups: {listed(clean)}.")

    def widened(grid: Grid) -> Grid:
        hours = np.zeros((len(grid.subsystems.names), len(current.aircraft)))
        hours[:, [at for at in found if at is not None]] = grid.values[:, [at is not None for at in found]]
        return Grid(grid.subsystems, fleet, hours)

    return widened(grids[0]), widened(grids[1])


def _covers(known: Iterable[str], names: Iterable[Name]) -> bool:
    return loose_keys(known) >= loose_keys(name.text for name in names if not name.optional)


def _names(texts: Sequence[str], source: str = _CURRENT, optional: Iterable[object] = ()) -> tuple[Name, ...]:
    origin = Sheet(source[0].upper() + source[1:], [])
    flags = [bool(flag) for flag in optional] or [False] * len(texts)
    return tuple(Name(text, origin, optional=flag) for text, flag in zip(texts, flags, strict=True))
