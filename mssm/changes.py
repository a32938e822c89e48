"""Edits of a scenario. Each returns a new one, or raises `InputError` and leaves the old as it was."""

from __future__ import annotations

from collections.abc import Callable, Mapping
from dataclasses import replace
from datetime import datetime
from itertools import pairwise

import numpy as np

from mssm.errors import InputError, Problem
from mssm.scenario import Lock, MissionType, Scenario, WriteUp


def set_crews(scenario: Scenario, crews: int) -> Scenario:
    return replace(scenario, crews=crews)


def set_start(scenario: Scenario, start: datetime | None) -> Scenario:
    """Move hour zero. Every part keeps its clock time; where there is none, it keeps its wait."""
    if start is None or scenario.start is None:
        return replace(scenario, start=start)
    return replace(scenario, start=start, write_ups=_dated(scenario, scenario.clock.at))


def set_time_zone(scenario: Scenario, zone: str) -> Scenario:
    """Every time reads as it did, unless the start has a zone of its own: then the hours hold."""
    if scenario.start is None or scenario.start.tzinfo:
        return replace(scenario, time_zone=zone)
    write_ups = _dated(scenario, lambda wait: scenario.clock.at(wait).replace(tzinfo=None))
    return replace(scenario, time_zone=zone, write_ups=write_ups)


def _dated(scenario: Scenario, arrival: Callable[[float], datetime]) -> tuple[WriteUp, ...]:
    """The write-ups, with a date and time in place of each wait."""
    return tuple(
        replace(w, part=arrival(w.part)) if isinstance(w.part, float) and w.part > 0 else w
        for w in scenario.write_ups
    )


def add_write_up(scenario: Scenario, write_up: WriteUp) -> Scenario:
    return replace(scenario, write_ups=(*scenario.write_ups, write_up))


def edit_write_up(scenario: Scenario, old: WriteUp, new: WriteUp | None) -> Scenario:
    """Put `new` in the place of `old`, or close `old` with None. Found by value, since positions shift."""
    write_ups = list(scenario.write_ups)
    if old not in write_ups:
        fault = f"tail {old.aircraft}'s {old.subsystem} write-up is no longer as it was."
        raise InputError(Problem("Change", fault, "Look at it again, and repeat the change."))
    at = write_ups.index(old)
    write_ups[at : at + 1] = [] if new is None else [new]
    return replace(scenario, write_ups=write_ups)


def set_mission(
    scenario: Scenario, name: str, *, count: int | None = None, weight: int | None = None
) -> Scenario:
    missions = list(scenario.missions)
    k = _mission(scenario, name)
    old = missions[k]
    missions[k] = MissionType(
        name, old.count if count is None else count, old.weight if weight is None else weight
    )
    return replace(scenario, missions=tuple(missions))


def drop_one_mission(scenario: Scenario, name: str) -> Scenario:
    return set_mission(scenario, name, count=scenario.missions[_mission(scenario, name)].count - 1)


def set_write_up(
    scenario: Scenario, tail: str, subsystem: str, *, hours: float | None = None, wait: float | None = None
) -> Scenario:
    """Set a cell's repair hours, its parts wait, or both. `SHARED_CELL_RULE` covers a shared one."""
    cell = tail, subsystem
    return set_cells(
        scenario, hours={} if hours is None else {cell: hours}, waits={} if wait is None else {cell: wait}
    )


def set_cells(
    scenario: Scenario, *, hours: Mapping[tuple[str, str], float], waits: Mapping[tuple[str, str], float]
) -> Scenario:
    """Set many repair hours and parts waits at once, each by (tail, subsystem)."""
    repair_hours, parts_wait = scenario.repair_hours.copy(), scenario.parts_wait.copy()
    for grid, cells in ((repair_hours, hours), (parts_wait, waits)):
        for (tail, subsystem), value in cells.items():
            grid[_aircraft(scenario, tail), _subsystem(scenario, subsystem)] = value
    return replace(scenario, repair_hours=repair_hours, parts_wait=parts_wait)


def set_needs(scenario: Scenario, needs: Mapping[tuple[str, str], bool]) -> Scenario:
    """Set cells of the MESL, each by (subsystem, mission type)."""
    mesl = scenario.mesl.copy()
    for (subsystem, mission), needed in needs.items():
        mesl[_subsystem(scenario, subsystem), _mission(scenario, mission)] = needed
    return replace(scenario, mesl=mesl)


def without_fleet(scenario: Scenario, name: str) -> Scenario:
    """A fresh start that keeps the subsystems, the MESL and the weights: no aircraft and no missions."""
    return Scenario(
        name=name,
        aircraft=(),
        subsystems=scenario.subsystems,
        missions=tuple(mission._replace(count=0) for mission in scenario.missions),
        repair_hours=scenario.repair_hours[:0],
        parts_wait=scenario.parts_wait[:0],
        mesl=scenario.mesl,
        crews=scenario.crews,
        time_zone=scenario.time_zone,
        shops=scenario.shops,
    )


def set_part(scenario: Scenario, write_up: WriteUp, part: float | datetime | None) -> Scenario:
    """Say when one write-up's part is in. Others on the same subsystem keep theirs."""
    if isinstance(part, int | float) and write_up not in scenario.detailed_write_ups:  # as quick as the grid
        return set_write_up(scenario, write_up.aircraft, write_up.subsystem, wait=part)
    return edit_write_up(scenario, write_up, replace(write_up, part=part))


def deliver_all_parts(scenario: Scenario, tail: str) -> Scenario:
    """Those with no known date too."""
    parts_wait = scenario.parts_wait.copy()
    parts_wait[_aircraft(scenario, tail)] = 0
    delivered = replace(scenario, parts_wait=parts_wait)
    for write_up in delivered.detailed_write_ups:
        if write_up.aircraft == tail and write_up.part is None:
            delivered = set_part(delivered, write_up, 0)
    return delivered


def cannibalise(scenario: Scenario, write_up: WriteUp, donor: str, cann_hours: float) -> Scenario:
    """The write-up has its part after `cann_hours`. The donor takes over the wait and the repair hours."""
    subsystem = write_up.subsystem
    _aircraft(scenario, donor)
    if donor not in donors(scenario, subsystem):
        fault = f"its {subsystem} is not serviceable."
        raise InputError(Problem(f"Cann from tail {donor}", fault, "Choose another donor."))
    canned = set_part(scenario, write_up, cann_hours)
    hole = WriteUp(donor, subsystem, write_up.hours, write_up.part, cure=write_up.cure, shop=write_up.shop)
    if hole.is_plain:
        return set_write_up(canned, donor, subsystem, hours=hole.hours, wait=hole.wait(scenario.clock))
    return add_write_up(canned, hole)


def donors(scenario: Scenario, subsystem: str) -> list[str]:
    """The tails with no write-up on this subsystem."""
    j = _subsystem(scenario, subsystem)
    written_up = {w.aircraft for w in scenario.detailed_write_ups if w.subsystem == subsystem}
    clear = np.flatnonzero(scenario.repair_hours[:, j] + scenario.parts_wait[:, j] == 0)
    return [scenario.aircraft[i] for i in clear if scenario.aircraft[i] not in written_up]


def take_out(scenario: Scenario, tail: str, *, drop_mission: str | None = None) -> Scenario:
    """Keep an aircraft off all missions. Without a spare, name the type that loses a mission with it."""
    if drop_mission is not None:
        scenario = drop_one_mission(scenario, drop_mission)
    return replace(scenario, taken_out=(*scenario.taken_out, tail))


def put_back(scenario: Scenario, tail: str) -> Scenario:
    return replace(scenario, taken_out=tuple(other for other in scenario.taken_out if other != tail))


def set_lock(scenario: Scenario, tail: str, mission: str | None) -> Scenario:
    """Lock a tail to a mission type, or free it with None."""
    others = tuple(lock for lock in scenario.locks if lock.aircraft != tail)
    return replace(scenario, locks=others if mission is None else (*others, Lock(tail, mission)))


def add_aircraft(scenario: Scenario, tail: str) -> Scenario:
    """Add an aircraft with no write-ups."""
    return replace(
        scenario,
        aircraft=(*scenario.aircraft, tail),
        repair_hours=np.pad(scenario.repair_hours, ((0, 1), (0, 0))),
        parts_wait=np.pad(scenario.parts_wait, ((0, 1), (0, 0))),
    )


def rename_aircraft(scenario: Scenario, tail: str, new_name: str) -> Scenario:
    _aircraft(scenario, tail)

    def renamed(name: str) -> str:
        return new_name if name == tail else name

    return replace(
        scenario,
        aircraft=tuple(map(renamed, scenario.aircraft)),
        locks=tuple(Lock(renamed(lock.aircraft), lock.mission) for lock in scenario.locks),
        taken_out=tuple(map(renamed, scenario.taken_out)),
        flying=tuple(replace(sortie, tail=renamed(sortie.tail)) for sortie in scenario.flying),
    )


def remove_aircraft(scenario: Scenario, tail: str) -> Scenario:
    """Sorties that print it lose their printed tail, and stay one line."""
    i = _aircraft(scenario, tail)
    printing = [sortie for sortie in scenario.flying if sortie.tail == tail]
    printing.sort(key=lambda sortie: scenario.clock.local(sortie.take_off))
    turns = {later.line: earlier.line for earlier, later in pairwise(printing)}
    return replace(
        scenario,
        locks=tuple(lock for lock in scenario.locks if lock.aircraft != tail),
        taken_out=tuple(other for other in scenario.taken_out if other != tail),
        flying=tuple(
            replace(s, tail="", turns_from=turns.get(s.line, s.turns_from)) if s.tail == tail else s
            for s in scenario.flying
        ),
        aircraft=scenario.aircraft[:i] + scenario.aircraft[i + 1 :],
        repair_hours=np.delete(scenario.repair_hours, i, axis=0),
        parts_wait=np.delete(scenario.parts_wait, i, axis=0),
    )


def add_subsystem(scenario: Scenario, name: str) -> Scenario:
    """Add a subsystem that every mission type needs: a fault in it is never deferred by default."""
    return replace(
        scenario,
        subsystems=(*scenario.subsystems, name),
        repair_hours=np.pad(scenario.repair_hours, ((0, 0), (0, 1))),
        parts_wait=np.pad(scenario.parts_wait, ((0, 0), (0, 1))),
        mesl=np.pad(scenario.mesl, ((0, 1), (0, 0)), constant_values=True),
    )


def rename_subsystem(scenario: Scenario, name: str, new_name: str) -> Scenario:
    j = _subsystem(scenario, name)
    return replace(
        scenario,
        subsystems=(*scenario.subsystems[:j], new_name, *scenario.subsystems[j + 1 :]),
        shops=tuple((new_name if each == name else each, shop) for each, shop in scenario.shops),
    )


def remove_subsystem(scenario: Scenario, name: str) -> Scenario:
    j = _subsystem(scenario, name)
    return replace(
        scenario,
        subsystems=scenario.subsystems[:j] + scenario.subsystems[j + 1 :],
        repair_hours=np.delete(scenario.repair_hours, j, axis=1),
        parts_wait=np.delete(scenario.parts_wait, j, axis=1),
        mesl=np.delete(scenario.mesl, j, axis=0),
        shops=tuple(pair for pair in scenario.shops if pair[0] != name),
    )


def add_mission_type(scenario: Scenario, name: str, *, count: int = 0, weight: int = 1) -> Scenario:
    """Add a mission type that needs every subsystem."""
    return replace(
        scenario,
        missions=(*scenario.missions, MissionType(name, count, weight)),
        mesl=np.pad(scenario.mesl, ((0, 0), (0, 1)), constant_values=True),
    )


def rename_mission_type(scenario: Scenario, name: str, new_name: str) -> Scenario:
    _mission(scenario, name)
    return replace(
        scenario,
        missions=tuple(m._replace(name=new_name) if m.name == name else m for m in scenario.missions),
        locks=tuple(k._replace(mission=new_name) if k.mission == name else k for k in scenario.locks),
        flying=tuple(replace(s, mission=new_name) if s.mission == name else s for s in scenario.flying),
    )


def remove_mission_type(scenario: Scenario, name: str) -> Scenario:
    k = _mission(scenario, name)
    return replace(
        scenario,
        missions=scenario.missions[:k] + scenario.missions[k + 1 :],
        mesl=np.delete(scenario.mesl, k, axis=1),
        locks=tuple(lock for lock in scenario.locks if lock.mission != name),
    )


def _aircraft(scenario: Scenario, tail: str) -> int:
    return _find(scenario.aircraft_index, tail, "tail")


def _subsystem(scenario: Scenario, name: str) -> int:
    return _find(scenario.subsystem_index, name, "subsystem")


def _mission(scenario: Scenario, name: str) -> int:
    return _find(scenario.mission_index, name, "mission type")


def _find(index: Mapping[str, int], name: str, kind: str) -> int:
    if name not in index:
        raise InputError(Problem("Change", f"there is no {kind} '{name}'.", "Name one of this scenario."))
    return index[name]
