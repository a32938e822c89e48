"""Fewer missions, for when too few aircraft can fly. The user is always asked first."""

from __future__ import annotations

from bisect import bisect_left
from collections import Counter
from collections.abc import Callable, Sequence
from dataclasses import replace

from mssm.edits import set_mission
from mssm.errors import InputError, Problem
from mssm.scenario import Lock, MissionType, Scenario
from mssm.text import counted, listed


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
