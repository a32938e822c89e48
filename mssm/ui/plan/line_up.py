"""Who flies what: each sortie with its tail and margin or, with no take-offs, each mission with its ETIC."""

from __future__ import annotations

import math
from collections.abc import Callable, Sequence

import streamlit as st
from markupsafe import Markup

from mssm.scenario import Scenario, WriteUp
from mssm.text import duration, listed
from mssm.ui.widgets import controls, html
from mssm.ui.widgets.cells import NONE, moment, outcome, swatches
from mssm.view import wording
from mssm.view.answer import in_three_steps
from mssm.view.plan_view import PlanView
from mssm.view.repairs import WorkOrder
from mssm.view.sorties import SortieRow

_BY_TAKE_OFF, _WORST_FIRST = "By take-off", "Worst first"
_AT_A_GLANCE = 20
"""Among more sorties than this, a miss or a thin margin must not have to be looked for."""


def draw(view: PlanView) -> None:
    if not view.line_up:
        return
    long = len(view.line_up) > _AT_A_GLANCE
    with st.container(horizontal=True, vertical_alignment="center"):
        st.html(html.heading("Each sortie to come"))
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
        if row.changed_turn:
            tail.append(html.badge(row.changed_turn, "caution"))
        if row.leg.pinned:
            tail.append(html.badge("pinned", "quiet"))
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


_MOST_REPAIRS = 12


def missions(view: PlanView) -> None:
    if view.orders:
        _sorted_table(view)
    if view.scenario.aircraft:
        groups = {"Spares": [], **view.idle_groups}
        st.html(html.join(html.named_list(title, tails) for title, tails in groups.items()))


def _sorted_table(view: PlanView) -> None:
    scenario, plan = view.scenario, view.plan
    # Work orders come by ETIC, and the sort is stable.
    orderings: dict[str, Callable[[WorkOrder], float]] = {
        "ETIC": lambda order: order.job.finish,
        "Tail": lambda order: scenario.aircraft_index[order.job.aircraft],
        "Mission": lambda order: scenario.mission_index[order.job.mission],
    }
    if not plan.lines:
        orderings["Crew"] = lambda order: order.job.crew or scenario.crews + 1
    with st.container(horizontal=True, vertical_alignment="center"):
        st.html(html.heading("Who flies what"))
        st.html(html.caption("Sort by"), width="content")
        by = controls.choice("Sort by", list(orderings), "lines-order" if plan.lines else "assignments-order")
    orders = sorted(view.orders.values(), key=orderings[by])
    st.html(missions_table(scenario, orders[controls.page_of("assignments", len(orders))]))


def missions_table(scenario: Scenario, orders: Sequence[WorkOrder]) -> Markup:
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
        "Parts ready" if crews else "Last part",
        "Start",
        "ETIC",
        "Repairs to do",
        "Repairs deferred",
    ]
    return html.table("Assignments", header, map(row, orders), numeric=range(2, len(header) - 2))


def _repairs(write_ups: Sequence[WriteUp]) -> str:
    parts_only = [w for w in write_ups if w.hours == 0 and w.part]
    work = listed([wording.repair(w) for w in write_ups if w not in parts_only], _MOST_REPAIRS)
    parts = listed(list(map(wording.title, parts_only)), _MOST_REPAIRS)
    lines = [work, parts and html.tag("small", f"Parts only: {parts}")]
    return html.join(filter(None, lines), "<br>") or NONE
