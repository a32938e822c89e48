"""The Plan page: the answer, the line-up, the schedule, and then the fleet."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from dataclasses import replace
from functools import partial

import streamlit as st

from mssm.limits import MAX_NAME_LENGTH
from mssm.output import exports
from mssm.plan import METHOD_NAMES
from mssm.ui.editing import fields
from mssm.ui.plan import day_board, fleet, lead, line_up, one_tail, turnover, week
from mssm.ui.shift import row
from mssm.ui.state import results, session
from mssm.ui.widgets import controls, html, schedule
from mssm.view.plan_view import Kind, PlanView
from mssm.view.record import OWN_COUNTS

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
        row.draw()
    if plan is None:
        title.html(html.title("No plan yet"))
        downloads.caption("There is no plan to download yet.")
        return
    view = PlanView(scenario, plan)
    title.html(html.title(view.headline))
    with handing_over:
        turnover.button()
    with downloads:
        _downloads(view)
    for section in _SECTIONS[view.kind]:
        section(view)


def _schedule(view: PlanView) -> None:
    if view.work:
        schedule.draw("plan", "Repair schedule", [schedule.Shown("", view)])


def _record(view: PlanView) -> None:
    headings, rows = view.counts
    if rows:
        st.html(
            html.heading("The record") + html.table("The record", headings, rows) + html.caption(OWN_COUNTS)
        )


_SECTIONS: dict[Kind, Sequence[Callable[[PlanView], None]]] = {
    "report": (lead.draw, _schedule, line_up.missions),
    "counts": (lead.draw, line_up.uncovered, _schedule, line_up.missions, _record, fleet.draw, one_tail.draw),
    "schedule": (
        lead.draw,
        day_board.draw,
        _schedule,
        week.draw,
        line_up.draw,
        _record,
        fleet.draw,
        one_tail.draw,
    ),
}
"""For each kind of plan, from the top down."""


def _downloads(view: PlanView) -> None:
    if session.is_trial():  # The name heads each printed sheet, which must not pass for the day's orders.
        name = f"Trial of {view.scenario.name}"[:MAX_NAME_LENGTH]
        view = PlanView(replace(view.scenario, name=name), view.plan)

    def offer(label: str, export: Callable[[PlanView], bytes], name: str, extension: str) -> None:
        controls.download(label, partial(export, view), f"{view.scenario.name} {name}", extension)

    offer("Plan as a workbook", exports.plan_workbook, "plan", "xlsx")
    offer("Plan as CSV", exports.plan_csv, "plan", "csv")
    if view.plan.lines or view.plan.backlog:
        offer("Work and backlog as CSV", exports.work_csv, "work", "csv")
    if exports.fits_ampl(view):
        offer("Jobs as AMPL data", exports.ampl_data, "plan", "dat")
    else:
        st.html(html.caption(exports.NO_AMPL))
