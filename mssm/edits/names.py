"""Finding, adding, renaming and removing aircraft, subsystems and mission types."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import replace
from itertools import pairwise
from typing import Any

import numpy as np

from mssm.errors import InputError, Problem
from mssm.model.fields import BY_TAIL
from mssm.model.flying import flying_day
from mssm.scenario import Lock, MissionType, Scenario, Sortie


def aircraft_at(scenario: Scenario, tail: str) -> int:
    return _find(scenario.aircraft_index, tail, "tail")


def subsystem_at(scenario: Scenario, name: str) -> int:
    return _find(scenario.subsystem_index, name, "subsystem")


def mission_at(scenario: Scenario, name: str) -> int:
    return _find(scenario.mission_index, name, "mission type")


def _find(index: Mapping[str, int], name: str, kind: str) -> int:
    if name not in index:
        raise InputError(Problem("Change", f"there is no {kind} '{name}'.", "Name one of this scenario."))
    return index[name]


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


def add_aircraft(scenario: Scenario, tail: str) -> Scenario:
    """Add an aircraft with no write-ups."""
    return replace(
        scenario,
        aircraft=(*scenario.aircraft, tail),
        repair_hours=np.pad(scenario.repair_hours, ((0, 1), (0, 0))),
        parts_wait=np.pad(scenario.parts_wait, ((0, 1), (0, 0))),
    )


def rename_aircraft(scenario: Scenario, tail: str, new_name: str) -> Scenario:
    aircraft_at(scenario, tail)

    def renamed(name: str) -> str:
        return new_name if name == tail else name

    tables: dict[str, Any] = {
        name: [replace(row, tail=renamed(row.tail)) for row in getattr(scenario, name)] for name in BY_TAIL
    }
    return replace(
        scenario,
        aircraft=tuple(map(renamed, scenario.aircraft)),
        locks=tuple(Lock(renamed(lock.aircraft), lock.mission) for lock in scenario.locks),
        taken_out=tuple(map(renamed, scenario.taken_out)),
        flying=tuple(
            replace(s, tail=renamed(s.tail), flown_by=renamed(s.flown_by), pinned=renamed(s.pinned))
            for s in scenario.flying
        ),
        **tables,
    )


def remove_aircraft(scenario: Scenario, tail: str) -> Scenario:
    """Remove a tail from every table. A day's sorties that print it lose their tail, and stay one line."""
    i = aircraft_at(scenario, tail)
    printing = [sortie for sortie in scenario.flying if sortie.tail == tail and not sortie.cancelled]
    printing.sort(key=lambda sortie: scenario.clock.local(sortie.take_off))
    turns = {b: a.line for a, b in pairwise(printing) if flying_day(a.take_off) == flying_day(b.take_off)}

    def without_it(sortie: Sortie) -> Sortie:
        if sortie.tail == tail:
            sortie = replace(sortie, tail="", turns_from=turns.get(sortie, sortie.turns_from))
        return replace(sortie, pinned="") if sortie.pinned == tail else sortie

    tables: dict[str, Any] = {
        name: [r for r in getattr(scenario, name) if r.tail != tail] for name in BY_TAIL
    }
    return replace(
        scenario,
        **tables,
        locks=tuple(lock for lock in scenario.locks if lock.aircraft != tail),
        taken_out=tuple(other for other in scenario.taken_out if other != tail),
        flying=tuple(map(without_it, scenario.flying)),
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
    j = subsystem_at(scenario, name)
    return replace(
        scenario,
        subsystems=(*scenario.subsystems[:j], new_name, *scenario.subsystems[j + 1 :]),
        shops=tuple((new_name if each == name else each, shop) for each, shop in scenario.shops),
    )


def remove_subsystem(scenario: Scenario, name: str) -> Scenario:
    j = subsystem_at(scenario, name)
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
    mission_at(scenario, name)
    if any(w.mission == name for w in scenario.detailed_write_ups):
        write_ups = [replace(w, mission=new_name) if w.mission == name else w for w in scenario.write_ups]
        scenario = replace(scenario, write_ups=write_ups)
    return replace(
        scenario,
        missions=tuple(m._replace(name=new_name) if m.name == name else m for m in scenario.missions),
        locks=tuple(k._replace(mission=new_name) if k.mission == name else k for k in scenario.locks),
        flying=tuple(replace(s, mission=new_name) if s.mission == name else s for s in scenario.flying),
    )


def remove_mission_type(scenario: Scenario, name: str) -> Scenario:
    k = mission_at(scenario, name)
    return replace(
        scenario,
        missions=scenario.missions[:k] + scenario.missions[k + 1 :],
        mesl=np.delete(scenario.mesl, k, axis=1),
        locks=tuple(lock for lock in scenario.locks if lock.mission != name),
    )
