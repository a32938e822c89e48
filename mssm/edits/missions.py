"""Edits of what is to be flown, by which aircraft, and with how many crews."""

from __future__ import annotations

from bisect import bisect_left
from collections import Counter
from collections.abc import Callable, Mapping, Sequence
from dataclasses import replace

from mssm.edits.names import mission_at, subsystem_at
from mssm.errors import InputError, Problem
from mssm.scenario import Lock, MissionType, Scenario
from mssm.text import counted, listed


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


def too_few_aircraft(problems: Sequence[Problem]) -> bool:
    """Whether that is all that is wrong."""
    return bool(problems) and all(problem.place == "Missions" for problem in problems)


def fewer_missions(scenario: Scenario, change: Callable[[Scenario], Scenario]) -> Scenario:
    """Make a change that leaves too few aircraft."""
    return most_missions(
        lambda some: change(replace(scenario, missions=some)), scenario.missions, scenario.locks
    )


def most_missions(
    build: Callable[[tuple[MissionType, ...]], Scenario], wanted: Sequence[MissionType], locks: Sequence[Lock]
) -> Scenario:
    """The scenario that keeps the greatest weight of the wanted missions, and every lock.

    The sets of missions that a fleet can fill form a matroid, so it is best to take the heaviest first.
    """
    locked = Counter(lock.mission for lock in locks)
    scenario = build(tuple(m._replace(count=min(m.count, locked[m.name])) for m in wanted))
    for name, count, _ in sorted(wanted, key=lambda mission: -mission.weight):
        if count > locked[name]:
            scenario = _most_of(scenario, name, range(count, locked[name] - 1, -1))
    return scenario


def dropped(wanted: Sequence[MissionType], scenario: Scenario) -> str:
    """'2 TNG missions and 1 DSP mission'."""
    pairs = zip(wanted, scenario.missions, strict=True)
    return listed([counted(a.count - b.count, f"{a.name} mission") for a, b in pairs if a.count > b.count])


def _most_of(scenario: Scenario, mission: str, falling: range) -> Scenario:
    def fits(count: int) -> bool:
        try:
            set_mission(scenario, mission, count=count)
        except InputError:
            return False
        return True

    count = falling[0] if fits(falling[0]) else falling[bisect_left(falling, True, key=fits)]
    return set_mission(scenario, mission, count=count)
