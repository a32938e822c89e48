"""Update to now: the plan's proposal, the user's corrections, and one step of undo."""

from __future__ import annotations

from dataclasses import dataclass, replace
from uuid import uuid4

import streamlit as st

from mssm.advancing import wording
from mssm.advancing.rest import rest_of_plan
from mssm.advancing.times import later_time, tenths_until
from mssm.advancing.update import Update
from mssm.errors import InputError, Problem
from mssm.plan import Plan
from mssm.scenario import Scenario
from mssm.text import date_and_time, duration
from mssm.ui.shift import age, corrections
from mssm.ui.shift.form import Form
from mssm.ui.state import session
from mssm.ui.widgets import html

_OPEN = "updating"


@dataclass
class _Sitting:
    """Fixed once the dialog is up, so that neither a better plan nor the clock moves a row under the user."""

    prefix: str
    day: Scenario | None = None
    plan: Plan | None = None
    now: str = ""


def begin() -> None:
    st.session_state[_OPEN] = _Sitting(f"update-{uuid4().hex[:8]}")


def is_open() -> bool:
    return _OPEN in st.session_state


def draw(day: Scenario, plan: Plan | None) -> None:
    sitting: _Sitting = st.session_state[_OPEN]
    if sitting.day not in (None, day):  # Another tab has changed it, and the corrections may not fit.
        begin()
        sitting = st.session_state[_OPEN]
    if sitting.plan is None and plan:
        now = day.clock.now()
        is_live = (age.hours_old(day, now) or 0) > 0
        sitting.day, sitting.plan, sitting.now = day, plan, date_and_time(now) * is_live
    if sitting.plan:
        _dialog(day, sitting.plan, sitting)


def _close() -> None:
    st.session_state.pop(_OPEN, None)


@st.dialog("Update to now", width="large", dismissible=False)
def _dialog(day: Scenario, plan: Plan, sitting: _Sitting) -> None:
    form = Form(sitting.prefix)
    with st.container(horizontal=True, vertical_alignment="bottom", wrap=False):
        label, hint = ("Update to", "1000, or Tue 1000") if day.start else ("Hours that have passed", "4.5")
        form.field("to", label, hint, 220, value=sitting.now, label_visibility="visible")
        told = st.container()
    elapsed, update = _elapsed(form, day), None
    with st.container(key="update-rows", gap="small"):
        form.remarks("to")
        if elapsed is not None:
            update = _proposal(form, Update(day, plan, elapsed))
    told.html(html.caption(_heading(day, update)))
    with st.container(horizontal=True, vertical_alignment="center", wrap=False):
        # Keyed by the time, so that a click that also ends the typing of one confirms nothing unseen.
        confirmed = st.button(
            "Confirm", type="primary", key=form.key(f"confirm-{elapsed}"), disabled=not update
        )
        if st.button("Cancel"):
            _close()
            st.rerun()
        if update and (faults := _faults(form, update)):
            st.html(html.tag("p", faults, "mssm-refused"))
        elif update and confirmed:
            _confirm(update)
        elif update:
            st.html(html.caption(f"To record: {wording.summary(update)}."))


def _elapsed(form: Form, day: Scenario) -> int | None:
    to = form.read("to", lambda text: later_time(text, day.clock), None)
    try:
        return None if to is None else tenths_until(day, to)
    except InputError as error:
        form.faults["to"] = " ".join(f"{problem.fault} {problem.remedy}" for problem in error.problems)
        return None


def _heading(day: Scenario, update: Update | None) -> str:
    trial = " Your trial stays on top of the result." if session.is_trial() else ""
    if update is None:
        since = f"The plan starts {day.clock.stamp(0)}. " if day.start else ""
        return f"{since}Type a later time and press Enter, to see what should have happened by then."
    hours = update.elapsed / 10
    when = f"by {update.clock.time(0)}, {duration(hours)} on" if day.start else f"in {duration(hours)}"
    return f"This is what should have happened {when}. Correct only what differs.{trial}"


def _proposal(form: Form, proposal: Update) -> Update:
    day, listed = proposal.scenario, corrections.rows(form, proposal)
    new = corrections.read_breaks(form, day, proposal.clock)
    update = replace(
        proposal, corrections=corrections.read(form, proposal, listed), breaks=list(new.values())
    )
    corrections.draw(form, update, listed)
    with st.container():
        update = _sorties(form, update)
    corrections.draw_breaks(form, day, proposal.clock, new)
    return update


def _sorties(form: Form, update: Update) -> Update:
    tails = {row.leg.at: row.flight.aircraft or "" for row in update.due}
    names = {row.leg.at: row.name for row in update.due}
    if not tails:
        return update
    # What the user has said of a sortie stands, whatever a later correction makes of the proposal.
    said: dict[int, bool] = st.session_state.setdefault(form.key("said"), {})
    gone, key = [at for at in tails if said.get(at, at in update.proposed_gone)], form.key("gone")

    def take_note() -> None:
        said.update({at: at not in gone for at in set(gone) ^ set(st.session_state[key])})

    st.session_state[key] = gone
    st.pills(
        "**Sorties gone** are marked. One that is not marked counts as lost.",
        list(tails),
        selection_mode="multi",
        format_func=lambda at: html.literal(f"{names[at]} · {tails[at]}"),
        key=key,
        on_change=take_note,
    )
    return replace(update, gone={at: tails[at] for at in gone})


def _faults(form: Form, update: Update) -> str:
    if form.faults:
        return "Mend what is marked in red, to confirm."
    try:
        _ = update.recorded
    except InputError as error:
        return " ".join(map(str, error.problems))
    return ""


def _confirm(update: Update) -> None:
    def edit(day: Scenario) -> Scenario:
        if day != update.scenario:
            fault = "the day has changed since the update was proposed."
            raise InputError(Problem("Update", fault, "Choose Update to now again."))
        return update.recorded

    hours = update.elapsed / 10
    label = f"Update to {update.clock.time(0)}" if update.clock.start else f"Update by {duration(hours)}"
    session.record(label, edit, keep=rest_of_plan(update), elapsed=hours)
    _close()
    st.rerun()
