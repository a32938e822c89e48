"""The Plan page: the answer, the line-up, the schedule, and then the fleet."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import replace
from functools import partial

import streamlit as st

from mssm.limits import MAX_NAME_LENGTH
from mssm.output import exports
from mssm.plan import METHOD_NAMES, Plan
from mssm.scenario import Scenario
from mssm.ui.editing import fields
from mssm.ui.plan import assignments, fleet, lead, line_up, one_tail, turnover
from mssm.ui.shift import row
from mssm.ui.state import results, session
from mssm.ui.widgets import answer, controls, html, schedule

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
        handing_over = st.container(width="content")
        downloads = st.popover("Download", icon=":material/download:")
    shift = st.container()
    with st.container():
        plan = results.plan(so_far=True)
    with shift:
        row.draw(plan)
    if plan is None:
        title.html(html.title("No plan yet"))
        downloads.caption("There is no plan to download yet.")
        return
    title.html(html.title(answer.headline(scenario, plan)))
    with handing_over:
        turnover.button(plan)
    with downloads:
        _downloads(scenario, plan)
    for section in _SECTIONS:
        section(scenario, plan)


def _schedule(scenario: Scenario, plan: Plan) -> None:
    if plan.assignments or plan.work or plan.backlog:
        schedule.draw("plan", "Repair schedule", [schedule.Shown("", scenario, plan)])


_SECTIONS = (
    lead.draw,
    line_up.draw,
    _schedule,
    assignments.draw,
    fleet.draw,
    one_tail.draw,
)
"""From the top down. Each draws nothing where it has nothing to say."""


def _downloads(scenario: Scenario, plan: Plan) -> None:
    if session.is_trial():  # The name heads each printed sheet, which must not pass for the day's orders.
        scenario = replace(scenario, name=f"Trial of {scenario.name}"[:MAX_NAME_LENGTH])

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
