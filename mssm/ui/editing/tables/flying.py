"""The flying schedule, one sortie a row."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace
from datetime import datetime
from functools import partial
from typing import Any

from mssm.clock import Clock
from mssm.edits.f16 import spelled_out
from mssm.edits.flight_line import changed_sortie, set_flying
from mssm.files import typed
from mssm.files.layout.matching import either
from mssm.files.layout.values import BadValueError, Understood
from mssm.files.tables.flying import FLYING, LONGEST_BARE, SPARE, cause, is_spare, landing
from mssm.model.draft import CAUSES
from mssm.scenario import PrintedSpare, Scenario, Sortie
from mssm.text import date_and_time
from mssm.ui.editing import cells
from mssm.ui.editing.records import Field, Records, as_a_file, attribute
from mssm.ui.editing.table import Column, Look, width_for

_LOOK = Look(
    "Flying schedule",
    "sortie",
    "One row for each sortie or spare. Type in the last row to add one, or paste from Excel.",
    grows=True,
)
_TAKE_OFF_HINT = "As 0800, Tue 0800, 22DEC26 0800 or 1300Z."
_EARLIEST = 6  # hours before the first take-off that a bare time may mean


def table(scenario: Scenario) -> Records[Sortie]:
    """A printed spare is a row too, as on paper. Here it is a `Sortie` with no mission."""
    clock = scenario.clock
    missions = [f"{code}  {spelled_out(code)}".strip() for code in scenario.mission_index]

    def mission(text: str) -> Understood[str]:
        return cells.mission(scenario, text) if text else cells.as_typed("")

    hint = "The sortie's number, as the schedule prints it. Type Spare to print the tail as a spare."
    line = Column("line", "Line", 64, hint=hint, example="Line")
    hint = "Its code, or a word of its name."
    kind = Column("mission", "Mission", width_for(missions), hint=hint, example="Mission", options=missions)
    when = Column("take_off", "Take-off", 164, hint=_TAKE_OFF_HINT, example="0800")
    turn = Column("turns_from", "Turns from", 90, hint="The line whose aircraft flies this sortie too.")
    hint = (
        "It then goes only to a tail that has this configuration, whose own is not known, or that it prints."
    )
    config = Column("config", "Config", 100, hint=hint, options=configs(scenario))
    hint = f"The cause: {either(CAUSES)}. It is then neither planned nor missed."
    cancelled = Column("cancelled", "Cancelled", 100, hint=hint, options=CAUSES)
    return Records(
        look=_LOOK,
        as_file=FLYING,
        fields=[
            attribute(line, cells.required("line number")),
            Field(kind, lambda s: s.mission, mission, lambda s: spelled_out(s.mission)),
            attribute(when, partial(take_off, clock=flying_day(scenario)), date_and_time),
            _tail(scenario, "tail", "Tail", "The printed tail, if there is one. Its last digits are enough."),
            attribute(turn, cells.as_typed),
            _lands(scenario),
            attribute(config, partial(cells.spelled_as, known=configs(scenario))),
            _tail(scenario, "pinned", "Pinned", "The tail that must fly it, whatever the plan would choose."),
            attribute(cancelled, _cause),
            *_flown_by(scenario),
        ],
        shown=_rows(scenario.flying, scenario.printed_spares),
        get=lambda now: _rows(now.flying, now.printed_spares),
        pasted=as_a_file(FLYING, scenario, flying_day(scenario), lambda read: _rows(**read)),
        put=_put,
        make=partial(_make, clock),
        key=lambda s: f"{s.take_off:%Y-%m-%d} {s.line}" if s.mission else f"{s.take_off} spare {s.tail}",
        describe=lambda sortie: f"line {sortie.line}" if sortie.mission else f"spare {sortie.tail}",
    )


def configs(scenario: Scenario) -> list[str]:
    """List the configurations that any tail or sortie names."""
    named = (*(each.config for each in scenario.airframes), *(each.config for each in scenario.flying))
    return list(dict.fromkeys(filter(None, named)))


def _rows(flying: Sequence[Sortie], printed_spares: Sequence[PrintedSpare]) -> list[Sortie]:
    return [*flying, *(Sortie(SPARE, "", spare.take_off, spare.tail) for spare in printed_spares)]


def _put(scenario: Scenario, rows: Sequence[Sortie]) -> Scenario:
    spares = [PrintedSpare(row.tail, row.take_off) for row in rows if not row.mission]
    return set_flying(scenario, [row for row in rows if row.mission], spares)


def _make(clock: Clock, old: Sortie | None, values: dict[str, Any]) -> Sortie:
    if "lands" in values:  # Its meaning depends on the take-off.
        up = values.get("take_off", old.take_off) if old else values["take_off"]
        lands, _, doubt = landing(values["lands"], up, clock)
        if doubt:
            raise BadValueError(doubt.replace("is read as", "would be"), "")
        values = values | {"lands": lands}
    new = changed_sortie(old, values, clock) if old else Sortie(**values)
    if is_spare(new.line) and ("line" in values or not (old and old.mission)):
        if not new.tail:
            raise BadValueError("a spare needs a tail.", "Type it.")
        if new != Sortie(new.line, new.mission, new.take_off, new.tail):
            raise BadValueError("a spare has only a take-off and a tail.", "Clear its other cells.")
        return Sortie(SPARE, "", new.take_off, new.tail)
    if not new.mission:
        raise BadValueError("the mission type is missing.", "Type it.")
    return new


def _lands(scenario: Scenario) -> Field[Sortie]:
    """A landing that is left to the sortie hours is shown faintly."""
    clock = scenario.clock
    legs = dict(zip(scenario.schedule, scenario.legs, strict=True)) if scenario.schedule else {}

    def text(sortie: Sortie, lands: datetime) -> str:
        is_soon = clock.hours_between(sortie.take_off, lands) <= LONGEST_BARE
        return f"{lands:%H:%M}" if is_soon else date_and_time(lands)

    def usual(sortie: Sortie) -> str:
        return "" if sortie.lands or sortie not in legs else text(sortie, clock.at(legs[sortie].lands or 0))

    hint = "As 0930, or how long it lasts, as 1.5 h. Once it has gone, the real or expected landing."
    column = Column("lands", "Lands", 70, hint=hint)
    return Field(column, lambda s: text(s, s.lands) if s.lands else "", cells.as_typed, usual)


def _cause(text: str) -> Understood[str]:
    begun = [each for each in CAUSES if len(text) > 1 and each.casefold().startswith(text.casefold())]
    return cells.as_typed(begun[0] if begun else cause(text))


def _flown_by(scenario: Scenario) -> list[Field[Sortie]]:
    """This column shows only once the first take-off has come."""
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
