"""Who flies what, and who does not."""

from __future__ import annotations

from collections.abc import Callable, Sequence

import streamlit as st
from markupsafe import Markup

from mssm.scenario import Scenario, WriteUp
from mssm.text import listed
from mssm.ui.widgets import controls, html
from mssm.ui.widgets.cells import NONE, moment, swatches
from mssm.view import wording
from mssm.view.answer import in_three_steps
from mssm.view.plan_view import PlanView
from mssm.view.repairs import WorkOrder

_MOST_REPAIRS = 12


def draw(view: PlanView) -> None:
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
    st.html(table(scenario, orders[controls.page_of("assignments", len(orders))]))


def table(scenario: Scenario, orders: Sequence[WorkOrder]) -> Markup:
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
