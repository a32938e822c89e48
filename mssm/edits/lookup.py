"""Where a name stands in a scenario. One that is not there is refused."""

from __future__ import annotations

from collections.abc import Mapping

from mssm.errors import InputError, Problem
from mssm.scenario import Scenario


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
