"""Start, Done and Running late, for each write-up."""

from __future__ import annotations

import math
from collections.abc import Callable
from functools import partial

import streamlit as st
from markupsafe import Markup

from mssm.advancing import reports, wording
from mssm.plan import Plan
from mssm.scenario import Scenario, WriteUp
from mssm.text import duration
from mssm.ui.editing import fields
from mssm.ui.state import session
from mssm.ui.widgets import controls, html
from mssm.view.plan_view import PlanView
from mssm.view.repairs import Repair
from mssm.view.wording import title

_WIDTH, _A_PAGE = 650, 12
_LATE = "late-by"


def draw(day: Scenario, plan: Plan) -> None:
    more = st.session_state.get(_LATE, 1.0)
    with st.container(width=_WIDTH, gap="xsmall", key="jobs"):
        with st.container(horizontal=True, vertical_alignment="bottom"):
            tails = list(dict.fromkeys(w.aircraft for w in day.write_ups))
            tail = st.selectbox("Tail", tails, None, key="jobs-tail", placeholder="All tails", width=160)
            label = "Running late adds (h)"
            fields.hours(label, more, "late-hours", partial(st.session_state.__setitem__, _LATE), width=160)
            when = f"as of {day.clock.time(0)}" if day.start else "at hour zero"
            said = f"These are recorded {when}. If time has passed, update to now first."
            st.html(html.caption(said + (" The list leaves out your trial." if session.is_trial() else "")))
        listed = [r for r in PlanView(day, plan).repairs if tail in (None, r.write_up.aircraft)]
        listed.sort(key=lambda r: (not r.write_up.in_work, r.pieces[0].start if r.pieces else math.inf))
        if not listed:
            st.html(html.caption("No write-up is open."))
        rows = st.container(gap="xsmall")
        page = controls.page_of("jobs", len(listed), _A_PAGE)
        with rows:
            for place, repair in enumerate(listed[page]):
                _row(day, plan, repair, more, key=f"{place}-{hash(repair.write_up)}")


def name(write_up: WriteUp) -> Markup:
    """On one line, and whole when pointed at."""
    markup = Markup('<div class="mssm-job" title="{1}"><b>{0}</b> {1}</div>')
    return markup.format(write_up.aircraft, title(write_up))


def _row(day: Scenario, plan: Plan, repair: Repair, more: float, key: str) -> None:
    write_up = repair.write_up

    def button(label: str, step: str, report: Callable[[Scenario], Scenario], *, disabled: bool) -> None:
        said = f"Tail {write_up.aircraft}'s {write_up.subsystem} {step}"
        st.button(label, key=f"{label}-{key}", on_click=_record, args=(said, report, plan), disabled=disabled)

    state = wording.state(day, day.clock, write_up)
    if repair.pieces and not write_up.in_work:
        state += f". Planned {'for' if day.start else 'at'} {day.clock.brief(repair.pieces[0].start)}"
    with st.container(
        horizontal=True, vertical_alignment="center", gap="xsmall", wrap=False, key=f"job-{key}"
    ):
        st.html(name(write_up) + html.tag("small", state, "mssm-muted"))
        if reports.can_stop(day, write_up):
            button("Stop", "is laid down", partial(reports.stop, write_up=write_up), disabled=False)
        else:
            start = partial(reports.start, repair=repair)
            button("Start", "is started", start, disabled=not reports.can_start(day, repair))
        button("Done", "is done", partial(reports.done, write_up=write_up), disabled=False)
        late = partial(reports.running_late, write_up=write_up, more=more)
        button("Running late", f"needs {duration(more)} more", late, disabled=write_up.hours is None)


def _record(label: str, report: Callable[[Scenario], Scenario], plan: Plan) -> None:
    session.record(label, report, keep=plan)
