"""The flying schedule, one sortie a row."""

from __future__ import annotations

from dataclasses import replace
from datetime import datetime
from functools import partial

from mssm.clock import Clock
from mssm.edits.f16 import spelled_out
from mssm.edits.flight_line import set_flying
from mssm.files import typed
from mssm.files.layout.values import BadValueError, Understood
from mssm.files.tables.flying import FLYING
from mssm.scenario import Scenario, Sortie
from mssm.text import date_and_time
from mssm.ui.editing import cells
from mssm.ui.editing.records import Field, Records, attribute
from mssm.ui.editing.table import Column, Look, width_for

_LOOK = Look(
    "Flying schedule",
    "sortie",
    "One row for each sortie. Type in the last row to add one, or paste from Excel.",
    grows=True,
)
_EARLIEST = 6  # hours before the first take-off that a bare time may mean


def table(scenario: Scenario) -> Records[Sortie]:
    missions = [f"{code}  {spelled_out(code)}".strip() for code in scenario.mission_index]
    line = Column("line", "Line", 64, hint="The sortie's number, as the schedule prints it.", example="Line")
    hint = "Its code, or a word of its name."
    mission = Column(
        "mission", "Mission", width_for(missions), hint=hint, example="Mission", options=missions
    )
    when = Column(
        "take_off", "Take-off", 164, hint="As 0800, Tue 0800, 22DEC26 0800 or 1300Z.", example="0800"
    )
    turn = Column("turns_from", "Turns from", 90, hint="The line whose aircraft flies this sortie too.")
    return Records(
        look=_LOOK,
        as_file=FLYING,
        fields=[
            attribute(line, cells.required("line number")),
            Field(
                mission,
                lambda s: s.mission,
                partial(cells.mission, scenario),
                lambda s: spelled_out(s.mission),
            ),
            attribute(when, partial(take_off, clock=flying_day(scenario)), date_and_time),
            _tail(scenario, "tail", "Tail", "The printed tail, if there is one. Its last digits are enough."),
            attribute(turn, cells.as_typed),
            *_flown_by(scenario),
        ],
        shown=scenario.flying,
        get=lambda now: now.flying,
        put=set_flying,
        make=lambda old, values: replace(old, **values) if old else Sortie(**values),
        key=lambda sortie: sortie.line,
        describe=lambda sortie: f"line {sortie.line}",
    )


def _flown_by(scenario: Scenario) -> list[Field[Sortie]]:
    """Only once the first take-off has come."""
    clock = scenario.clock
    if not any(s.flown_by or (clock.start and clock.hours_to(s.take_off) <= 0) for s in scenario.flying):
        return []
    hint = "The tail that took it, if it has gone. It is then neither planned nor missed."
    return [_tail(scenario, "flown_by", "Flown by", hint)]


def _tail(scenario: Scenario, name: str, title: str, hint: str) -> Field[Sortie]:
    tails = scenario.aircraft
    column = Column(name, title, max(80, width_for(tails, 140)), hint=hint, options=tails)
    return attribute(column, cells.one_of(tails, "tail", optional=True))


def flying_day(scenario: Scenario) -> Clock:
    """A clock on which a bare time falls beside the other take-offs, or else next after the start."""
    clock = scenario.clock
    if clock.start is None:
        return replace(clock, start=clock.now())
    first = min((clock.hours_to(sortie.take_off) for sortie in scenario.flying), default=0)
    return replace(clock, start=clock.at(min(first, max(0, first - _EARLIEST))))


def take_off(text: str, clock: Clock) -> Understood[datetime]:
    understood = typed.moment(text, clock, late=False)
    if understood.value != typed.moment(text, clock).value:
        raise BadValueError(f"'{text}' has no time of day.", "Add it, as Tue 0800.")
    return understood
