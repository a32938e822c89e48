"""Each sortie with its tail, its margin, and the reason for a miss."""

from __future__ import annotations

import math
from collections.abc import Sequence

import streamlit as st
from markupsafe import Markup

from mssm.text import duration
from mssm.ui.widgets import controls, html
from mssm.ui.widgets.cells import NONE, outcome, swatches
from mssm.view.plan_view import PlanView
from mssm.view.sorties import SortieRow

_BY_TAKE_OFF, _WORST_FIRST = "By take-off", "Worst first"
_AT_A_GLANCE = 20
"""Among more sorties than this, a miss or a thin margin must not have to be looked for."""


def draw(view: PlanView) -> None:
    long = len(view.line_up) > _AT_A_GLANCE
    with st.container(horizontal=True, vertical_alignment="center"):
        st.html(html.heading("Line-up"))
        orders = [_WORST_FIRST, _BY_TAKE_OFF] if long else [_BY_TAKE_OFF, _WORST_FIRST]
        order = controls.choice("Order of the line-up", orders, f"line-up-order-{long}")
    rows = list(view.line_up)
    if order == _WORST_FIRST:
        rows.sort(key=lambda row: (row.flight.made, row.margin if row.can_slip else math.inf))
    lead_time = view.scenario.ready_before
    before = f"{duration(lead_time)} before take-off" if lead_time else "at take-off"
    with st.container(key="line-up"):
        st.html(
            table(view, rows[controls.page_of("line-up", len(rows))])
            + html.caption(f"The margin runs from when the tail is ready to when it is needed, {before}.")
        )


def uncovered(view: PlanView) -> None:
    """With no take-offs there is no line-up, and a mission is missed only for want of an aircraft."""
    if view.missed:
        reasons = (f"{flight.line}: {flight.reason}" for flight in view.missed)
        st.html(html.note("conflict", "Missions with no aircraft", reasons))


def table(view: PlanView, rows: Sequence[SortieRow]) -> Markup:
    missions = swatches(view.scenario)

    def cells(row: SortieRow) -> list[str]:
        flight = row.flight
        tail = [html.tag("b", flight.aircraft or NONE)]
        if row.in_place_of:
            tail.append(html.badge(f"printed {row.in_place_of}", "caution" if flight.made else "quiet"))
        verdict = [outcome(flight), *filter(None, [flight.reason])]
        if view.tightest and row.can_slip and row.margin == view.tightest.margin:
            verdict.append(html.tag("small", "tightest"))
        return [
            html.tag("b", flight.line),
            missions[flight.mission],
            row.take_off,
            html.join(tail, " "),
            row.ready or NONE,
            row.margin_text or NONE,
            html.join(verdict, " "),
        ]

    header = ("Line", "Mission", "Take-off", "Tail", "Ready", "Margin", "Sortie")
    return html.table("Line-up", header, map(cells, rows), numeric=(4, 5))
