"""Recording an event as one step of undo, and answering it in a sentence once the new plan is known."""

from __future__ import annotations

from typing import NamedTuple

import streamlit as st
from markupsafe import Markup

from mssm.advancing import wording
from mssm.advancing.events import Happened
from mssm.advancing.rest import rest_of_plan
from mssm.scenario import Scenario
from mssm.store.workspace import only_from
from mssm.ui.shift.form import Form
from mssm.ui.state import session
from mssm.ui.widgets import html
from mssm.view.plan_view import PlanView

_LAST = "last-event"


def record(before: PlanView, happened: Happened, *remarks: str) -> bool:
    """`before` is the day and the plan from which the event was worked out."""
    session.tab().refresh_the_same()
    update = happened.update
    keep = rest_of_plan(update) if update.elapsed else before.plan
    is_done = session.record(
        happened.said, only_from(before.scenario, happened.day), keep=keep, elapsed=update.elapsed / 10
    )
    if is_done:
        if session.tab().news == f"Done: {happened.said}":  # The answer says it.
            session.tab().take_news()
        told = [*remarks, wording.taken_as_planned(update)]
        st.session_state[_LAST] = _Last(happened.day, before, happened.said, " ".join(filter(None, told)))
    return is_done


def record_from(form: Form, before: PlanView, happened: Happened, *remarks: str) -> bool:
    """Record what a dialog says. False if that must stay up with all that was typed, to be asked again."""
    tab = session.tab()
    if record(before, happened, *remarks) or not (tab.refusal and tab.refusal.kind == "refused"):
        return True  # Or the page offers to make it in the scenario that another tab has left.
    st.session_state[form.key("refusal")] = tab.refusal
    tab.dismiss()
    return False


def refusal(form: Form) -> None:
    """Say in a dialog why `record_from` kept it up."""
    with st.container():  # Always there, so that a message does not rebuild the fields below it.
        if refused := form.value("refusal"):
            st.html(html.note("conflict", refused.title, refused.lines))


class _Last(NamedTuple):
    """The last event, for as long as the day stands as it left it."""

    day: Scenario
    before: PlanView
    said: str
    remarks: str


def is_answered(day: Scenario) -> bool:
    """Whether the day stands as the last event left it."""
    return _LAST in st.session_state and st.session_state[_LAST].day == day


def answer(view: PlanView) -> None:
    if is_answered(view.scenario):
        last: _Last = st.session_state[_LAST]
        follows = html.tag("b", " ".join(wording.consequences(last.before, view)))
        words = html.join([f"{last.said}.", follows, html.tag("span", last.remarks, "mssm-muted")], " ")
        st.html(Markup('<p class="mssm-answer" role="status">{}</p>').format(words))
