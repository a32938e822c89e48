"""One tail's write-ups, and why it is ready when it is."""

from __future__ import annotations

import streamlit as st
from markupsafe import Markup

from mssm.plan import Plan
from mssm.scenario import Scenario
from mssm.ui.widgets import cells, html
from mssm.ui.widgets.cells import NONE
from mssm.view import timeline, wording
from mssm.view.etics import Outlook, outlooks
from mssm.view.goes import tightest
from mssm.view.work import work_orders

_CHOSEN = "tail-shown"


@st.fragment
def draw(scenario: Scenario, plan: Plan) -> None:
    """Under the report's rules, the table of who flies what already says it all."""
    if plan.rules == "report" or not scenario.aircraft:
        return
    with st.container(horizontal=True, vertical_alignment="center"):
        st.html(html.heading("Why is it ready when it is?"), width="content")
        chosen = st.selectbox(
            "Tail to explain",
            scenario.aircraft,
            index=None,
            placeholder="Choose a tail",
            key=_CHOSEN,
            label_visibility="collapsed",
            width=220,
        )
    if tail := chosen or _most_asked_about(plan):
        with st.container(key="one-tail"):
            st.html(story(scenario, plan, outlooks(scenario, plan)[scenario.aircraft_index[tail]]))


def _most_asked_about(plan: Plan) -> str | None:
    flights = [*(flight for flight in plan.lines if not flight.made), tightest(plan)]
    return next((flight.aircraft for flight in flights if flight and flight.aircraft), None)


def story(scenario: Scenario, plan: Plan, outlook: Outlook) -> Markup:
    clock, tail = scenario.clock, outlook.tail.aircraft
    courses = timeline.courses(scenario, plan, tail)
    deferred = {
        w for order in work_orders(scenario, plan) if order.job.aircraft == tail for w in order.deferred
    }

    def row(course: timeline.Course) -> list[str]:
        write_up, steps = course.write_up, timeline.steps(scenario, course)
        if write_up in deferred:
            steps.insert(0, "Its line does not need it" if steps else "Deferred: its line does not need it")
        elif not write_up.is_known:
            steps.append("Not planned while a figure is unknown")
        return [
            cells.write_up(write_up, "in work" * write_up.in_work),
            scenario.shop_of(write_up) or NONE,
            wording.repair_hours(write_up),
            wording.part(write_up, clock),
            NONE if course.cleared is None else html.tag("b", clock.brief(course.cleared)),
            html.join(steps, "<br>"),
        ]

    why = html.tag(
        "p",
        html.join([cells.status(outlook.tail), timeline.why_ready(scenario, plan, outlook, courses)], " "),
    )
    header = ("Write-up", "Shop", "Repair", "Part", "Cleared", "What happens")
    return why + (
        html.table("Write-ups of the tail", header, map(row, courses), (2, 3, 4)) if courses else ""
    )
