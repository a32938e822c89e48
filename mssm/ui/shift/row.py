"""The time that the plan stands at, and the two ways to bring it up to date."""

from __future__ import annotations

from pathlib import Path

import streamlit as st

from mssm.ui.shift import age, facts, jobs, sortie, update
from mssm.ui.state import results, session
from mssm.ui.widgets import html
from mssm.view.plan_view import PlanView

_EVERY_MINUTE = 60
_VIEW = "sortie-view"


def draw() -> None:
    day = session.day()
    if not day.aircraft:
        return
    with st.container(horizontal=True, vertical_alignment="center", gap="small", key="shift"):
        st.button("Update to now", on_click=update.begin, icon=":material/update:", key="update")
        reports = st.popover("Start, done or late", key="reports", on_change="rerun")
        if day.schedule:
            st.button("Add a sortie", on_click=sortie.begin, args=(None,))
        st.fragment(_as_of, run_every=_EVERY_MINUTE if day.start else None)()
    if not sortie.is_open():
        st.session_state.pop(_VIEW, None)
    if not (reports.open or update.is_open() or sortie.is_open() or facts.is_answered(day)):
        return
    st.html(Path(__file__).with_name("shift.css"))
    plan = results.day_plan()
    if plan:
        facts.answer(PlanView(day, plan))
    if update.is_open():
        update.draw(day, plan)
    elif sortie.is_open():
        # The last view serves until there is a new plan, since Streamlit forgets a field that is not drawn.
        if view := PlanView(day, plan) if plan else st.session_state.get(_VIEW):
            st.session_state[_VIEW] = view
            sortie.draw(view)
    elif plan and reports.open:
        with reports:
            jobs.draw(PlanView(day, plan))


def _as_of() -> None:
    day = session.day()
    if not day.start:
        return
    said = f"As of {day.clock.stamp(0)}" + (" (the sample's own date)" if age.is_sample_day(day) else "")
    old = age.too_old(day, day.clock.now())
    st.html(html.tag("span", html.join([old and html.badge(old, "caution"), said], " "), "mssm-caption"))
