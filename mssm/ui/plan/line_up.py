"""Each sortie with its tail, its margin, and the reason for a miss."""

from __future__ import annotations

import math
from collections.abc import Sequence

import streamlit as st
from markupsafe import Markup

from mssm.plan import Flight, Plan
from mssm.scenario import Scenario
from mssm.text import duration
from mssm.ui.widgets import controls, html
from mssm.ui.widgets.cells import NONE, swatches
from mssm.view.goes import margin, margin_text, tightest
from mssm.view.readiness import has_take_offs

_BY_TAKE_OFF, _WORST_FIRST = "By take-off", "Worst first"
_AT_A_GLANCE = 20
"""Among more sorties than this, a miss or a thin margin must not have to be looked for."""


def draw(scenario: Scenario, plan: Plan) -> None:
    if not has_take_offs(plan):
        if uncovered := [flight for flight in plan.lines if not flight.made]:
            reasons = (f"{flight.line}: {flight.reason}" for flight in uncovered)
            st.html(html.note("conflict", "Missions with no aircraft", reasons))
        return
    long = len(plan.lines) > _AT_A_GLANCE
    with st.container(horizontal=True, vertical_alignment="center"):
        st.html(html.heading("Line-up"))
        orders = [_WORST_FIRST, _BY_TAKE_OFF] if long else [_BY_TAKE_OFF, _WORST_FIRST]
        order = controls.choice("Order of the line-up", orders, f"line-up-order-{long}")
    flights = sorted(plan.lines, key=lambda flight: flight.take_off or 0)
    if order == _WORST_FIRST:
        flights.sort(
            key=lambda flight: (flight.made, margin(flight) if flight.made and flight.ready else math.inf)
        )
    before = f"{duration(scenario.ready_before)} before take-off" if scenario.ready_before else "at take-off"
    with st.container(key="line-up"):
        st.html(
            table(scenario, flights[controls.page_of("line-up", len(flights))], tightest(plan))
            + html.caption(f"The margin runs from when the tail is ready to when it is needed, {before}.")
        )


def table(scenario: Scenario, flights: Sequence[Flight], tight: Flight | None) -> Markup:
    clock, missions = scenario.clock, swatches(scenario)

    def row(flight: Flight) -> list[str]:
        hours, swapped = margin(flight), flight.printed not in (None, flight.aircraft)
        tail = [html.tag("b", flight.aircraft or NONE)]
        if swapped:
            tail.append(html.badge(f"printed {flight.printed}", "caution" if flight.made else "quiet"))
        verdict = (
            [html.badge("made", "good")]
            if flight.made
            else [html.badge("missed", "bad"), flight.reason or ""]
        )
        if tight and flight.ready and hours == margin(tight):
            verdict.append(html.tag("small", "tightest"))
        return [
            html.tag("b", flight.line),
            missions[flight.mission],
            clock.brief(flight.take_off or 0),
            html.join(tail, " "),
            NONE if flight.ready is None else clock.brief(flight.ready) if flight.ready else "now",
            NONE if hours is None else margin_text(hours),
            html.join(verdict, " "),
        ]

    header = ("Line", "Mission", "Take-off", "Tail", "Ready", "Margin", "Sortie")
    return html.table("Line-up", header, map(row, flights), numeric=(4, 5))
