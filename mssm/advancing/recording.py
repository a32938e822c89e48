"""Entering things in the record, and closing a day."""

from __future__ import annotations

from dataclasses import replace
from datetime import datetime

from mssm.edits.times import next_day
from mssm.model.flying import State, flying_day
from mssm.model.record import OUTCOMES, Entry, Event, closed_days
from mssm.scenario import Scenario, WriteUp
from mssm.view import wording
from mssm.view.capability import capabilities
from mssm.view.record import sortie_records


def entered(scenario: Scenario, *entries: Entry) -> Scenario:
    return replace(scenario, record=(*scenario.record, *entries)) if entries else scenario


def about(write_up: WriteUp, event: Event, at: datetime) -> Entry:
    return Entry(
        flying_day(at), at, event, tail=write_up.aircraft, detail=" ".join(wording.title(write_up).split())
    )


def with_note(scenario: Scenario, words: str, at: datetime) -> Scenario:
    return entered(scenario, Entry(flying_day(at), at, "Note", detail=" ".join(words.split())))


def close_day(scenario: Scenario) -> Scenario:
    """Go on to the next day. The sorties that leave the schedule are kept in the record, with their outcomes.

    One that was still to fly is lost. One that is still in the air stays on the schedule too.
    """
    later = next_day(scenario)
    if not (scenario.schedule and scenario.start):
        return later
    staying = {(leg.day, leg.number) for leg in later.legs if later.schedule and leg.state != "gone"}
    over = {(leg.day, leg.number) for leg in scenario.legs} - staying
    if all(leg.state == "to fly" for leg in scenario.legs if (leg.day, leg.number) in over):
        return later  # The day had not begun, so nothing became of its sorties.
    events: dict[State, Event] = {"gone": "Flown", "cancelled": "Cancelled"}
    outcomes = [
        Entry(
            s.day,
            s.take_off,
            events.get(s.state, "Lost"),
            s.number,
            s.tail,
            s.cause,
            s.mission,
            s.printed_tail,
            s.lands,
        )
        for s in sortie_records(scenario)
        if (s.day, s.number) in over
    ]
    kept = [
        entry
        for entry in scenario.record
        if not (entry.event in OUTCOMES and (entry.day, entry.line) in over)
    ]
    last = max(entry.day for entry in outcomes)
    if last not in closed_days(kept):
        capable = sum(tail.status != "NMC" for tail in capabilities(scenario))
        count = f"{capable} of {len(scenario.aircraft)}"
        outcomes.append(Entry(last, scenario.clock.wall(scenario.start), "Capable", detail=count))
    return replace(later, record=(*kept, *outcomes))
