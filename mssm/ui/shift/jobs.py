"""Start, Done and Running late, for each write-up."""

from __future__ import annotations

import math
from functools import partial

import streamlit as st
from markupsafe import Markup

from mssm.advancing import events, reports, wording
from mssm.advancing.events import Report
from mssm.errors import InputError
from mssm.scenario import WriteUp
from mssm.ui.editing import fields
from mssm.ui.shift import age, facts
from mssm.ui.state import session
from mssm.ui.widgets import controls, html
from mssm.view.plan_view import PlanView
from mssm.view.repairs import Repair
from mssm.view.wording import title

_WIDTH, _A_PAGE = 650, 12
_LATE = "late-by"


def draw(view: PlanView) -> None:
    day = view.scenario
    more = st.session_state.get(_LATE, 1.0)
    with st.container(width=_WIDTH, gap="xsmall", key="jobs"):
        with st.container(horizontal=True, vertical_alignment="bottom"):
            tails = list(dict.fromkeys(w.aircraft for w in day.write_ups))
            tail = st.selectbox("Tail", tails, None, key="jobs-tail", placeholder="All tails", width=160)
            label = "Running late adds (h)"
            fields.hours(label, more, "late-hours", partial(st.session_state.__setitem__, _LATE), width=160)
            when = f"as of {day.clock.time(0)}" if day.start else "at hour zero"
            said = "These count from now." if age.now(day) else f"These are recorded {when}."
            st.html(html.caption(said + (" The list leaves out your trial." if session.is_trial() else "")))
        listed = [at for at, w in enumerate(day.write_ups) if tail in (None, w.aircraft)]
        listed.sort(key=lambda at: _soonest(view.repairs[at]))
        if not listed:
            st.html(html.caption("No write-up is open."))
        rows = st.container(gap="xsmall")
        page = controls.page_of("jobs", len(listed), _A_PAGE)
        with rows:
            for place, at in enumerate(listed[page]):
                _row(view, at, more, key=f"{place}-{hash(day.write_ups[at])}")


def name(write_up: WriteUp) -> Markup:
    """On one line, and whole when pointed at."""
    markup = Markup('<div class="mssm-job" title="{1}"><b>{0}</b> {1}</div>')
    return markup.format(write_up.aircraft, title(write_up))


def _soonest(repair: Repair) -> tuple[bool, float]:
    return not repair.write_up.in_work, repair.pieces[0].start if repair.pieces else math.inf


def _row(view: PlanView, at: int, more: float, key: str) -> None:
    day, repair = view.scenario, view.repairs[at]
    write_up = repair.write_up

    def button(label: str, report: Report, *, disabled: bool = False) -> None:
        st.button(
            label, key=f"{label}-{key}", on_click=_record, args=(view, at, report, more), disabled=disabled
        )

    state = wording.state(day, day.clock, write_up)
    if repair.pieces and not write_up.in_work:
        state += f". Planned {'for' if day.start else 'at'} {day.clock.brief(repair.pieces[0].start)}"
    with st.container(
        horizontal=True, vertical_alignment="center", gap="xsmall", wrap=False, key=f"job-{key}"
    ):
        st.html(name(write_up) + html.tag("small", state, "mssm-muted"))
        if reports.can_stop(day, write_up):
            button("Stop", "stop")
        else:
            button("Start", "start", disabled=not reports.can_start(day, repair))
        button("Done", "done")
        button("Running late", "late", disabled=write_up.hours is None)


def _record(view: PlanView, at: int, report: Report, more: float) -> None:
    try:
        happened = events.reported(view, at, age.now(view.scenario), report, more)
    except InputError as error:
        session.tab().refuse("Record it", *map(str, error.problems))
    else:
        facts.record(view, happened)
