"""Who flies what, as HTML tables."""

from __future__ import annotations

from collections.abc import Sequence

from markupsafe import Markup

from mssm.analysis import wording
from mssm.analysis.readiness import in_three_steps
from mssm.analysis.work import WorkOrder
from mssm.plan import Flight
from mssm.scenario import Scenario, WriteUp
from mssm.text import listed
from mssm.ui.widgets import html
from mssm.ui.widgets.cells import NONE, moment, swatches

_MOST_REPAIRS = 12


def assignments(scenario: Scenario, orders: Sequence[WorkOrder]) -> Markup:
    clock, missions, locked = scenario.clock, swatches(scenario), dict(scenario.locks)
    # Where several crews share a tail, only the chart can say which.
    crews = all(in_three_steps(order.job) for order in orders)

    def row(order: WorkOrder) -> list[str]:
        job = order.job
        return [
            html.tag("b", job.aircraft),
            html.join(
                [missions[job.mission], *[html.badge("locked", "quiet")] * (job.aircraft in locked)], " "
            ),
            *[str(job.crew or NONE)] * crews,
            moment(clock, job.ready) if job.ready else wording.ON_HAND,
            moment(clock, job.start) if job.hours else NONE,
            html.tag("b", moment(clock, job.finish)),
            _repairs(order.to_do),
            html.tag("span", _repairs(order.deferred), "mssm-muted"),
        ]

    header = [
        "Tail",
        "Mission",
        *["Crew"] * crews,
        "Parts ready",
        "Start",
        "ETIC",
        "Repairs to do",
        "Repairs deferred",
    ]
    return html.table("Assignments", header, map(row, orders), numeric=range(2, len(header) - 2))


def line_up(scenario: Scenario, flights: Sequence[Flight]) -> Markup:
    clock, missions = scenario.clock, swatches(scenario)

    def row(flight: Flight) -> list[str]:
        printed = flight.printed if flight.printed and flight.printed != flight.aircraft else ""
        verdict = html.badge("made", "good") if flight.made else html.badge("missed", "bad")
        return [
            html.tag("b", flight.line),
            missions[flight.mission],
            html.tag("b", flight.aircraft or NONE),
            printed,
            *(NONE if hour is None else moment(clock, hour) for hour in (flight.take_off, flight.ready)),
            html.join([verdict, flight.reason or ""], " "),
        ]

    header = ("Line", "Mission", "Tail", "In place of", "Take-off", "Ready", "Sortie")
    return html.table("Line-up", header, map(row, flights), numeric=(3, 4, 5))


def _repairs(write_ups: Sequence[WriteUp]) -> str:
    parts_only = [w for w in write_ups if w.hours == 0 and w.part]
    work = listed([wording.repair(w) for w in write_ups if w not in parts_only], _MOST_REPAIRS)
    parts = listed(list(map(wording.title, parts_only)), _MOST_REPAIRS)
    lines = [work, parts and html.tag("small", f"Parts only: {parts}")]
    return html.join(filter(None, lines), "<br>") or NONE
