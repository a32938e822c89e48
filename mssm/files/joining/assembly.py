"""Tables joined by name into one scenario."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from mssm.errors import InputError
from mssm.files.findings import Findings
from mssm.files.layout.names import Axis, Name, align
from mssm.files.layout.values import rounded_up
from mssm.files.tables.contents import Grid, Missions, Settings, Tables
from mssm.scenario import Floats, Lock, MissionType, Scenario
from mssm.text import counted, listed, name_key, number

_Positions = Sequence[int | None]


def assemble(tables: Tables, findings: Findings) -> Scenario:
    """Raises with every problem found, here or before."""
    fleet, hours_at, waits_at = _fleet(tables.repair_hours.across, tables.parts_wait.across, findings)
    mesl, settings = tables.mesl, tables.settings
    repair_hours = _hours(tables.repair_hours, hours_at, fleet, mesl.subsystems, findings)
    parts_wait = _hours(tables.parts_wait, waits_at, fleet, mesl.subsystems, findings)
    missions = _missions(tables.missions, mesl.across, findings)
    locks = _locks(settings, fleet, mesl.across, findings)
    taken_out = _resolved(settings.taken_out, fleet, "tail", findings)
    if not findings.tables_fit:
        raise findings.error()
    try:
        scenario = Scenario(
            name=settings.name or "Scenario",
            aircraft=tuple(fleet.texts),
            subsystems=tuple(mesl.subsystems.texts),
            missions=tuple(missions.values()),
            repair_hours=rounded_up(repair_hours),
            parts_wait=rounded_up(parts_wait),
            mesl=mesl.values[:, list(missions)] > 0,
            crews=settings.crews or 0,
            locks=locks,
            taken_out=tuple(tail for tail in taken_out if tail),
            start=settings.start,
        )
    except InputError as error:
        findings.absorb(error)
        raise findings.error() from None
    if findings.problems:
        raise findings.error()
    _note_rounding(scenario, "repair hours", repair_hours, scenario.repair_hours, findings)
    _note_rounding(scenario, "parts waits", parts_wait, scenario.parts_wait, findings)
    _note_idle_waits(scenario, findings)
    _note_odd_tails(scenario, findings)
    return scenario


def _fleet(of_hours: Axis, of_waits: Axis, findings: Findings) -> tuple[Axis, _Positions, _Positions]:
    """The tails in the order of the repair hours, and where each grid's tails are among them."""
    if of_hours.partial:
        return of_waits, [], range(len(of_waits.names))
    found = align(of_waits, of_hours, "tail", findings)
    names = list(of_hours.names)
    for name, at in zip(of_waits.names, found, strict=True):
        if at is not None and _leading_zeros(name) > _leading_zeros(names[at]):
            names[at] = name  # 0412, where Excel has left only 412 in the repair hours
    return replace(of_hours, names=tuple(names)), range(len(names)), found


def _leading_zeros(name: Name) -> int:
    return len(name.text) - len(name.text.lstrip("0"))


def _hours(grid: Grid, tails_at: _Positions, fleet: Axis, subsystems: Axis, findings: Findings) -> Floats:
    """Aircraft × subsystems, not yet rounded."""
    subsystems_at = align(grid.subsystems, subsystems, "subsystem", findings)
    hours = np.zeros((len(fleet.names), len(subsystems.names)))
    (from_tails, to_tails), (from_subsystems, to_subsystems) = _moves(tails_at), _moves(subsystems_at)
    hours[np.ix_(to_tails, to_subsystems)] = grid.values.T[np.ix_(from_tails, from_subsystems)]
    return hours


def _moves(positions: _Positions) -> tuple[list[int], list[int]]:
    moves = {source: target for source, target in enumerate(positions) if target is not None}
    return list(moves), list(moves.values())


def _missions(given: Missions, of_mesl: Axis, findings: Findings) -> dict[int, MissionType]:
    """The mission types in their own table's order, by their column in the MESL."""
    found = align(given.types, of_mesl, "mission type", findings)
    missions = {
        at: MissionType(of_mesl.names[at].text, count, weight)
        for at, count, weight in zip(found, given.counts, given.weights, strict=True)
        if at is not None
    }
    others = {
        at: MissionType(text, 0, given.earlier_weights.get(text, 1))
        for at, text in enumerate(of_mesl.texts)
        if at not in missions
    }
    if others:
        names = listed([mission.name for mission in others.values()])
        findings.notices.append(f"No count was given for {names}, so none will be flown.")
    return missions | others


def _locks(settings: Settings, fleet: Axis, types: Axis, findings: Findings) -> tuple[Lock, ...]:
    tails = _resolved([tail for tail, _ in settings.locks], fleet, "tail", findings)
    missions = _resolved([mission for _, mission in settings.locks], types, "mission type", findings)
    return tuple(
        Lock(tail, mission) for tail, mission in zip(tails, missions, strict=True) if tail and mission
    )


def _resolved(names: Sequence[Name], axis: Axis, kind: str, findings: Findings) -> list[str | None]:
    """The axis's own spelling of each name. Names may repeat."""
    unique = {name_key(name.text): name for name in names}
    mentioned = Axis(tuple(unique.values()), partial=True)
    found = dict(zip(unique, align(mentioned, axis, kind, findings), strict=True))
    if gone := [name.text for key, name in unique.items() if found[key] is None]:
        findings.notices.append(f"With {kind} {listed(gone)} gone, so are its locks and taken-out marks.")
    return [None if (at := found[name_key(name.text)]) is None else axis.names[at].text for name in names]


def _note_rounding(scenario: Scenario, what: str, exact: Floats, rounded: Floats, findings: Findings) -> None:
    cells = np.argwhere(rounded - exact > 1e-7)
    if len(cells):
        i, j = cells[0]
        findings.notices.append(
            f"Rounded up to a tenth of an hour: {counted(len(cells), 'cell')} of {what}, such as "
            f"{_write_up(scenario, i, j)}, from {exact[i, j]:.6g} to {number(rounded[i, j])}."
        )


def _note_idle_waits(scenario: Scenario, findings: Findings) -> None:
    cells = np.argwhere((scenario.parts_wait > 0) & (scenario.repair_hours == 0))
    if len(cells):
        findings.notices.append(
            f"{counted(len(cells), 'parts wait has', 'parts waits have')} no repair hours, such as "
            f"{_write_up(scenario, *cells[0])}. The aircraft still waits for the part."
        )


def _note_odd_tails(scenario: Scenario, findings: Findings) -> None:
    """A word typed just under a table would become a sound aircraft, and be given the best mission."""
    words = [i for i, tail in enumerate(scenario.aircraft) if not any(map(str.isdigit, tail))]
    odd = [
        scenario.aircraft[i] for i in words if not (scenario.repair_hours[i] + scenario.parts_wait[i]).any()
    ]
    if odd and len(words) < len(scenario.aircraft) / 2:
        findings.notices.append(
            f"Read as aircraft with no write-ups: {listed(odd)}. Delete any that is a note."
        )


def _write_up(scenario: Scenario, aircraft: int, subsystem: int) -> str:
    return f"tail {scenario.aircraft[aircraft]}'s {scenario.subsystems[subsystem]}"
