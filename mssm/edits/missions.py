"""Edits of what is to be flown, by which aircraft, and with how many crews."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import replace

from mssm.edits.lookup import mission_at, subsystem_at
from mssm.scenario import Lock, MissionType, Scenario


def set_crews(scenario: Scenario, crews: int) -> Scenario:
    return replace(scenario, crews=crews)


def set_mission(
    scenario: Scenario, name: str, *, count: int | None = None, weight: int | None = None
) -> Scenario:
    missions = list(scenario.missions)
    k = mission_at(scenario, name)
    old = missions[k]
    missions[k] = MissionType(
        name, old.count if count is None else count, old.weight if weight is None else weight
    )
    return replace(scenario, missions=tuple(missions))


def drop_one_mission(scenario: Scenario, name: str) -> Scenario:
    return set_mission(scenario, name, count=scenario.missions[mission_at(scenario, name)].count - 1)


def set_needs(scenario: Scenario, needs: Mapping[tuple[str, str], bool]) -> Scenario:
    """Set cells of the MESL, each by (subsystem, mission type)."""
    mesl = scenario.mesl.copy()
    for (subsystem, mission), needed in needs.items():
        mesl[subsystem_at(scenario, subsystem), mission_at(scenario, mission)] = needed
    return replace(scenario, mesl=mesl)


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
