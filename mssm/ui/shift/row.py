"""The time that the plan stands at, and the two ways to bring it up to date."""

from __future__ import annotations

from pathlib import Path

import streamlit as st

from mssm.plan import Plan
from mssm.text import counted
from mssm.ui.shift import age, jobs, update
from mssm.ui.state import results, session
from mssm.ui.widgets import html

_EVERY_MINUTE = 60


def draw(shown: Plan | None) -> None:
    """`shown` is the working scenario's plan, if it has one yet. Facts go by that of the day as it stands."""
    day = session.day()
    if not day.aircraft:
        return
    with st.container(horizontal=True, vertical_alignment="center", gap="small", key="shift"):
        st.button("Update to now", on_click=update.begin, icon=":material/update:", key="update")
        reports = st.popover("Start, done or late", key="reports", on_change="rerun")
        st.fragment(_as_of, run_every=_EVERY_MINUTE if day.start else None)()
    if not (reports.open or update.is_open()):
        return
    st.html(Path(__file__).with_name("shift.css"))
    plan = results.day_plan() if session.is_trial() else shown
    if update.is_open():
        update.draw(day, plan)
    elif plan:
        with reports:
            jobs.draw(day, plan)


def _as_of() -> None:
    day = session.day()
    if not day.start:
        return
    said = f"As of {day.clock.stamp(0)}" + (" (the sample's own date)" if age.is_sample_day(day) else "")
    if gone := sum(bool(sortie.flown_by) for sortie in day.schedule):
        said += f" · {counted(gone, 'sortie')} gone, and not counted here"
    old = age.too_old(day, day.clock.now())
    st.html(html.tag("span", html.join([old and html.badge(old, "caution"), said], " "), "mssm-caption"))
