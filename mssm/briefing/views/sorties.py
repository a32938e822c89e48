"""The line-up, where there is a flying schedule: each sortie, its tail, and why it is missed."""

from __future__ import annotations

from collections.abc import Sequence

from mssm.analysis.readiness import has_take_offs, sorties_made
from mssm.briefing.facts import Facts
from mssm.briefing.layout import Column, Name, listing, paged, slide, width_for
from mssm.briefing.slides import SWATCH, Slide, Table
from mssm.briefing.wording import abridged, idle_note
from mssm.charts.palette import mission_colours
from mssm.plan import Flight

VIEW = "Line-up"

_ROWS = 8  # with room for a reason on two lines


def slides(facts: Facts) -> list[Slide]:
    if not has_take_offs(facts.plan):
        return []
    finding, idle = sorties_made(facts.plan), idle_note(facts)
    return [slide(VIEW, finding, [_table(facts, page)], idle) for page in paged(facts.plan.lines, _ROWS)]


def _table(facts: Facts, flights: Sequence[Flight]) -> Table:
    clock, colours = facts.scenario.clock, mission_colours(facts.scenario)

    def time(hour: float | None) -> str:
        return "–" if hour is None else clock.time(hour)

    def outcome(flight: Flight) -> str:
        if not flight.made:
            return f"Missed. {abridged(flight.reason or '', facts.scenario)}"
        return (
            f"Made, in place of {flight.printed}" if flight.printed not in (None, flight.aircraft) else "Made"
        )

    times = width_for("Take-off", *(time(hour) for f in flights for hour in (f.take_off, f.ready)))
    columns = [
        Column("Line", min(160, width_for("Line", *(f.line for f in flights)))),
        Column("Mission", min(220, width_for("Mission", *(SWATCH + f.mission for f in flights)))),
        Column("Tail", min(220, width_for("Tail", *(f.aircraft or "" for f in flights)))),
        Column("Take-off", times),
        Column("Ready", times),
        Column("Sortie", 0),
    ]
    rows: list[list[str | Name]] = [
        [
            Name(f.line, bold=True),
            Name(f.mission, colours[f.mission]),
            Name(f.aircraft or "–"),
            time(f.take_off),
            "Now" if f.ready == 0 else time(f.ready),
            outcome(f),
        ]
        for f in flights
    ]
    return listing(columns, rows, lines=2)
