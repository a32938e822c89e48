"""The mission types, with their counts and weights."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace
from functools import partial

from mssm import edits, limits
from mssm.edits.f16 import spelled_out
from mssm.files import typed
from mssm.files.layout.values import Understood
from mssm.files.tables.missions import MISSIONS
from mssm.scenario import MissionType, Scenario
from mssm.text import name_key
from mssm.ui.editing import cells
from mssm.ui.editing.records import Field, Records, attribute
from mssm.ui.editing.table import Column, Look, width_for

_WEIGHT = Column(
    "weight", "Weight", 70, "number", "How much an hour's delay to one of them matters: 1 to 1,000."
)


def table(scenario: Scenario, *, brief: bool = False) -> Records[MissionType]:
    """`brief` leaves out what the codes stand for."""
    codes = list(scenario.mission_index)
    scheduled = bool(scenario.schedule)

    def name(text: str) -> Understood[str]:
        known = (
            code for code in codes if name_key(text) in (name_key(code), name_key(spelled_out(code)) or None)
        )
        return cells.required("mission type")(next(known, text))

    def count(text: str) -> Understood[int]:
        return typed.whole((text or "0") if scheduled else text, 0, limits.MAX_AIRCRAFT)

    def spelled(mission: MissionType) -> str:
        return "" if brief else spelled_out(mission.name)

    width = width_for(
        [f"{mission.name}   {spelled(mission)}" for mission in scenario.missions] + ["New type"]
    )
    return Records(
        look=Look("Missions", "mission type", _hint(scenario, scheduled), grows=True, named=True),
        as_file=MISSIONS,
        fields=[
            Field(
                Column("name", "Mission", width, example="New type"), lambda m: m.name, name, faint=spelled
            ),
            attribute(Column("count", "Count", 70, "number"), count),
            attribute(_WEIGHT, partial(typed.whole, least=1, most=limits.MAX_WEIGHT)),
        ],
        shown=scenario.missions,
        get=lambda now: now.missions,
        put=_put,
        make=lambda old, values: old._replace(**values) if old else MissionType(**values),
        key=lambda mission: mission.name,
        describe=lambda mission: f"the {mission.name} missions",
    )


def _hint(scenario: Scenario, scheduled: bool) -> str:
    if scheduled:
        return "The flying schedule takes the place of the counts. A higher weight is missed last."
    available = len(scenario.aircraft) - len(scenario.taken_out)
    fleet = f"Missions to fly: {scenario.mission_count:,}. Aircraft available: {available:,}."
    return f"{fleet} A higher weight puts a mission type earlier."


def _put(scenario: Scenario, missions: Sequence[MissionType]) -> Scenario:
    wanted = [mission.name for mission in missions]
    for name in scenario.mission_index.keys() - wanted:
        scenario = edits.remove_mission_type(scenario, name)
    for name in wanted[len(scenario.missions) :]:
        scenario = edits.add_mission_type(scenario, name)
    return replace(scenario, missions=tuple(missions))
