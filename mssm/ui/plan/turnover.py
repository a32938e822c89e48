"""The turnover: what has happened since the last briefing, its printable page, and the next day."""

from __future__ import annotations

from functools import partial

import streamlit as st

from mssm.advancing.recording import close_day, with_note
from mssm.limits import MAX_NOTE
from mssm.output.briefing import web
from mssm.output.briefing.turnover import sheet
from mssm.plan import Plan
from mssm.scenario import Scenario
from mssm.store.briefings import Briefing
from mssm.text import DAYS, counted
from mssm.ui import shell
from mssm.ui.shift import age
from mssm.ui.state import briefed, results, session
from mssm.ui.widgets import controls, html
from mssm.view.plan_view import PlanView
from mssm.what_if.baseline import Since

_OPEN = "turnover-open"
_NOTE = "turnover-note"
_MOST_ROWS = 60
_WHAT_COUNTS = (
    "A briefing is the day as the Briefing page showed it, or as you marked it here. A trial is never one."
)


def button() -> None:
    if st.button("Turnover", icon=":material/swap_horiz:") or st.session_state.get(_OPEN):
        st.session_state[_OPEN] = True  # Else it would close when work in the background ends.
        _dialog(session.day(), results.day_plan())


def _close() -> None:
    st.session_state.pop(_OPEN, None)


@st.dialog("Turnover", width="large", on_dismiss=_close)
def _dialog(day: Scenario, plan: Plan | None) -> None:
    if session.day() != day:  # A note has been added, which redraws only this dialog.
        st.rerun()
    if session.is_trial():
        st.html(
            html.note("notice", "This is the day as it stands. Your trial is not in it until you adopt it.")
        )
    if plan is None:
        st.html(html.caption("Planning…"))
        return
    marking, earlier = session.preference(session.MARKING), briefed.of_the_day(session.tab().store, day)
    with st.container(horizontal=True, vertical_alignment="bottom"):
        last = _choose(earlier)
        view = PlanView(day, plan)
        told = sheet(view, Since(PlanView(last.scenario, last.plan), view) if last else None)
        with st.container(width=170):
            controls.download(
                "Printable page", partial(web.to_turnover_page, told, marking), told.title, "html"
            )
        is_marked = any(each.scenario == day for each in earlier)
        label = "Briefed as it stands" if is_marked else "Mark as briefed"
        st.button(label, on_click=briefed.note, args=(day, plan), disabled=is_marked, help=_WHAT_COUNTS)
        with st.popover("Next day"):
            _next_day(view)
    if day.keeps_record:
        hint = "A note for the next shift"
        st.text_input(
            hint,
            key=_NOTE,
            on_change=_add_note,
            args=(plan,),
            placeholder=hint,
            label_visibility="collapsed",
            max_chars=MAX_NOTE,
        )
    if not earlier:
        st.html(html.caption(_WHAT_COUNTS))
    st.html(web.to_turnover_view(told, marking, _MOST_ROWS))


def _add_note(plan: Plan) -> None:
    day, words = session.day(), st.session_state[_NOTE]
    if words.strip():
        session.record(
            "Add a note",
            partial(with_note, words=words, at=age.now(day) or day.clock.wall(day.clock.at(0))),
            keep=plan,
        )
    st.session_state[_NOTE] = ""


def _choose(earlier: list[Briefing]) -> Briefing | None:
    def name(at: int) -> str:
        clock = earlier[at].scenario.clock
        given = clock.local(earlier[at].given)
        shown = f"{DAYS[given.weekday()]} {given:%H:%M}"
        return f"{clock.time(0)} (shown {shown})" if clock.start else shown

    if len(earlier) < 2:
        return earlier[0] if earlier else None
    return earlier[st.selectbox("Since the briefing of", range(len(earlier)), format_func=name, width=300)]


def _next_day(view: PlanView) -> None:
    day = view.scenario
    if day.schedule:
        today = "Today's sorties go into the record, and its locks are cleared. Any later day's sorties stay."
    else:
        today = "Today's locks are cleared, and you give the missions."
    lines = [f"The open write-ups, the work under way and the crews stay. {today}"]
    if view.tally and (to_fly := sum(sortie.state == "to fly" for sortie in view.tally.sorties)):
        fate = "be recorded as lost" if to_fly < len(view.tally.sorties) else "no longer be planned"
        lines.append(f"{counted(to_fly, 'sortie')} not yet gone would {fate}.")
    if day.start:
        lines.append(f"The start stays {day.clock.time(0)}. If that is old, update the plan first.")
    with st.container(width=380):
        st.html(html.join(html.tag("p", line) for line in lines))
        if st.button("Start the next day", type="primary"):
            _close()
            if session.record("Start the next day", close_day):
                _go_to_what_is_needed(had_schedule=bool(day.schedule))
            st.rerun()


def _go_to_what_is_needed(*, had_schedule: bool) -> None:
    if not session.day().schedule or not session.day().lines:
        st.session_state[shell.INPUTS_TAB_WANTED] = (
            "Flying schedule" if had_schedule else "Missions and crews"
        )
        st.switch_page(shell.PAGES["Inputs"])
