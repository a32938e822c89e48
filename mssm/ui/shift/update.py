"""Update to now: the plan's proposal, the user's corrections, and one step of undo."""

from __future__ import annotations

from dataclasses import dataclass, field, replace
from uuid import uuid4

import streamlit as st

from mssm.advancing import wording
from mssm.advancing.rest import rest_of_plan
from mssm.advancing.times import later_time, tenths_until
from mssm.advancing.update import Update
from mssm.errors import InputError
from mssm.plan import Plan
from mssm.scenario import Scenario
from mssm.store import Workspace
from mssm.store.workspace import only_from
from mssm.text import date_and_time, duration
from mssm.ui.shift import age, corrections
from mssm.ui.shift.form import Form
from mssm.ui.shift.jobs import name
from mssm.ui.state import session
from mssm.ui.widgets import html

_OPEN = "updating"


@dataclass
class _Sitting:
    """Fixed once the dialog is up, so that neither a better plan nor the clock moves a row under the user."""

    form: str = field(default_factory=lambda: f"update-{uuid4().hex[:8]}")
    """The prefix of its fields."""
    seen: Workspace | None = None
    plan: Plan | None = None
    now: str = ""
    notes: tuple[str, ...] = ()
    """What another tab has done to it."""


def begin() -> None:
    st.session_state[_OPEN] = _Sitting()


def is_open() -> bool:
    return _OPEN in st.session_state


def draw(day: Scenario, plan: Plan | None) -> None:
    sitting: _Sitting = st.session_state[_OPEN]
    workspace = session.workspace()
    if plan and sitting.seen is None:
        now = day.clock.now()
        is_live = (age.hours_old(day, now) or 0) > 0
        sitting.seen, sitting.plan, sitting.now = workspace, plan, date_and_time(now) * is_live
    elif plan and sitting.seen and not workspace.has_left(sitting.seen) and day != sitting.seen.day:
        sitting = st.session_state[_OPEN] = _carried(sitting, sitting.seen.day, workspace, plan)
    # The old form stays up until there is a new one, since Streamlit forgets a field that is not drawn.
    if sitting.seen and sitting.plan:
        _dialog(sitting.seen, sitting.plan, sitting)


def _carried(sitting: _Sitting, before: Scenario, workspace: Workspace, plan: Plan) -> _Sitting:
    """Another tab has changed the day. Return a sitting for the new one, with all that was typed."""
    day, carried = workspace.day, _Sitting(seen=workspace, plan=plan)
    old, new = Form(sitting.form), Form(carried.form)
    carried.now = old.text("to")
    if before.start and day.start != before.start and (elapsed := _elapsed(old, before)):
        carried.now = date_and_time(before.clock.at(elapsed / 10))  # A bare time could now mean tomorrow's.
    closed = corrections.carry(old, before, new, day)
    places = {(leg.day, leg.number): leg.at for leg in day.legs}
    said = {(before.legs[at].day, before.legs[at].number): gone for at, gone in old.value("said", {}).items()}
    st.session_state[new.key("said")] = {places[key]: gone for key, gone in said.items() if key in places}
    carried.notes = (
        "What you typed is kept, and the rest is worked out again. Check it, and confirm.",
        *(
            f"{name(write_up).striptags()} is closed, so your correction to it is left out."
            for write_up in closed
        ),
    )
    return carried


def _close() -> None:
    st.session_state.pop(_OPEN, None)


@st.dialog("Update to now", width="large", dismissible=False)
def _dialog(seen: Workspace, plan: Plan, sitting: _Sitting) -> None:
    form, day = Form(sitting.form), seen.day
    with st.container():  # Always there, so that a message does not rebuild the fields below it.
        is_current = _other_tabs_work(seen, sitting)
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
            "Confirm",
            type="primary",
            key=form.key(f"confirm-{elapsed}"),
            disabled=not (update and is_current),
        )
        if st.button("Cancel"):
            _close()
            st.rerun()
        if update and (faults := _faults(form, update)):
            st.html(html.tag("p", faults, "mssm-refused"))
        elif update and confirmed:
            _confirm(update, seen)
        elif update:
            st.html(html.caption(f"To record: {wording.summary(update)}."))


def _other_tabs_work(seen: Workspace, sitting: _Sitting) -> bool:
    """Say what another tab has done since the dialog came up. False if the update must wait for that."""
    workspace, mine = session.workspace(), seen.day.name
    if workspace.has_left(seen):
        lines = [
            f"This update is of '{mine}'" + ("." if workspace.find(mine) else ", which has been deleted.")
        ]
        st.html(html.note("conflict", f"Another tab has opened '{workspace.day.name}'", lines))
        if workspace.find(mine) and st.button(html.literal(f"Go back to {mine}")):
            session.tab().update(f"Open {mine}", lambda now: now.go_to(mine))
            st.rerun()
        return False
    is_current = workspace.day == seen.day
    if sitting.notes or not is_current:
        lines = list(sitting.notes) if is_current else ["It is being planned again."]
        st.html(html.note("conflict", "Not recorded yet: another tab has changed the day", lines))
    return is_current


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


def _confirm(update: Update, seen: Workspace) -> None:
    """The dialog stays until the update is recorded."""
    hours, tab = update.elapsed / 10, session.tab()
    label = f"Update to {update.clock.time(0)}" if update.clock.start else f"Update by {duration(hours)}"
    tab.refresh()
    if not session.workspace().has_left(seen) and session.day() == update.scenario:
        edit = only_from(update.scenario, update.recorded)
        if tab.record(label, edit, keep=rest_of_plan(update), elapsed=hours):
            _close()
        elif tab.refusal and tab.refusal.kind == "refused":
            st.html(html.tag("p", " ".join(tab.refusal.lines), "mssm-refused"))
            return
    st.rerun()
