"""The Plan page: the answer, then the schedule, then who flies what."""

from __future__ import annotations

from collections.abc import Callable
from functools import partial

import streamlit as st

from mssm import exports
from mssm.analysis.capability import idle_groups
from mssm.analysis.readiness import has_take_offs, made, missions_wanted
from mssm.analysis.work import WorkOrder, work_orders
from mssm.plan import METHOD_NAMES, Plan
from mssm.scenario import Scenario
from mssm.text import TWCT_EXPLAINED, listed, number
from mssm.ui import shell
from mssm.ui.editing import fields
from mssm.ui.plan import tables
from mssm.ui.state import results, session
from mssm.ui.widgets import answer, controls, html, schedule

_LONGER_SEARCH = 120.0  # seconds
_METHODS_EXPLAINED = (
    "**Optimal** finds the best plan and proves it. **Heuristic** and **Dispatching rule** are the AFRL "
    "report's rules of thumb. **Total enumeration** tries every plan, so it suits only a handful of aircraft."
)


def draw() -> None:
    scenario = session.scenario()
    with st.container(horizontal=True, vertical_alignment="bottom"):
        title = st.container()
        st.selectbox(
            "Solver",
            list(METHOD_NAMES),
            index=list(METHOD_NAMES).index(results.method()),
            format_func=METHOD_NAMES.__getitem__,
            help=_METHODS_EXPLAINED,
            width=190,
            **controls.bound("solver", results.method(), results.choose_method),
        )
        fields.crews(scenario)
        downloads = st.popover("Download", icon=":material/download:")
    with st.container():
        plan = results.plan()
    if plan is None:
        title.html(html.title("No plan yet"))
        downloads.caption("There is no plan to download yet.")
        return
    title.html(html.title(answer.headline(scenario.clock, plan)))
    with downloads:
        _downloads(scenario, plan)
    if not missions_wanted(plan):
        st.page_link(
            shell.PAGES["Inputs"],
            label="Add aircraft and missions on Inputs",
            icon=":material/arrow_forward:",
        )
    else:
        st.html(answer.tiles(scenario.clock, plan) + html.caption(TWCT_EXPLAINED))
        with st.container(key="longer-search"):
            _offer_longer_search(plan)
    if plan.notices:
        st.html(html.note("notice", "About this plan", plan.notices))
    if has_take_offs(plan) or made(plan) < len(plan.lines):
        shown = plan.lines[controls.page_of("line-up", len(plan.lines))]
        st.html(html.heading("Line-up") + tables.line_up(scenario, shown))
    if plan.assignments or plan.work or plan.backlog:
        schedule.draw("plan", "Repair schedule", [schedule.Shown("", scenario, plan)])
    if plan.assignments:
        _assignments(scenario, plan)
    if scenario.aircraft:
        _unassigned(scenario, plan)


def _offer_longer_search(plan: Plan) -> None:
    if (
        plan.cut_short
        and plan.seconds >= results.time_limit() * 0.9
        and results.time_limit() < _LONGER_SEARCH
    ):
        label = f"Search for up to {number(_LONGER_SEARCH / 60)} minutes"
        st.button(label, on_click=results.allow_time, args=(_LONGER_SEARCH,))


def _downloads(scenario: Scenario, plan: Plan) -> None:
    def offer(label: str, export: Callable[[Scenario, Plan], bytes], name: str, extension: str) -> None:
        controls.download(label, partial(export, scenario, plan), f"{scenario.name} {name}", extension)

    offer("Plan as a workbook", exports.plan_workbook, "plan", "xlsx")
    offer("Plan as CSV", exports.plan_csv, "plan", "csv")
    if plan.lines or plan.backlog:
        offer("Work and backlog as CSV", exports.work_csv, "work", "csv")
    if exports.fits_ampl(plan):
        offer("Jobs as AMPL data", exports.ampl_data, "plan", "dat")
    else:
        st.html(html.caption(exports.NO_AMPL))


def _assignments(scenario: Scenario, plan: Plan) -> None:
    # Work orders come by ETIC, and the sort is stable.
    orderings: dict[str, Callable[[WorkOrder], float]] = {
        "ETIC": lambda order: order.job.finish,
        "Tail": lambda order: scenario.aircraft_index[order.job.aircraft],
        "Mission": lambda order: scenario.mission_index[order.job.mission],
        "Crew": lambda order: order.job.crew or scenario.crews + 1,
    }
    with st.container(horizontal=True, vertical_alignment="center"):
        st.html(html.heading("Who flies what"))
        st.html(html.caption("Sort by"), width="content")
        by = controls.choice("Sort by", list(orderings), "assignments-order")
    orders = sorted(work_orders(scenario, plan), key=orderings[by])
    st.html(tables.assignments(scenario, orders[controls.page_of("assignments", len(orders))]))


def _unassigned(scenario: Scenario, plan: Plan) -> None:
    paragraphs = (
        html.tag("p", html.join([html.tag("b", f"{title}:"), listed(tails, most=len(tails)) or "none"], " "))
        for title, tails in idle_groups(scenario, plan).items()
        if tails or title == "Spares"
    )
    st.html(html.join(paragraphs))
