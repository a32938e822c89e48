"""The changes that supervisors ask about most, each a click or two."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from functools import partial

import streamlit as st

from mssm import changes
from mssm.analysis.write_ups import WriteUp, write_ups
from mssm.scenario import Scenario
from mssm.text import duration, number
from mssm.ui.editing import editors
from mssm.ui.editing.edits import Change
from mssm.ui.state import results, session
from mssm.ui.widgets import controls, html

_MOST_LISTED = 20


def draw(scenario: Scenario) -> None:
    with st.container(horizontal=True, vertical_alignment="bottom"):
        st.html(html.title("What if…"))
        controls.crews(scenario)
    with st.container(gap="xsmall", key="quick-changes"):
        for title, form in (
            ("A part comes earlier or later", _part),
            ("A repair runs long", _repair),
            ("An aircraft is taken out", _take_out),
            ("A tail is locked to a mission", _lock),
            ("The missions change", partial(editors.missions, name="quick-missions")),
            ("Show clock times", controls.start_time),
        ):
            section = st.expander(title, key=title, on_change="rerun")
            if section.open:
                with section:
                    form(scenario)
    _in_force(scenario)


def _part(scenario: Scenario) -> None:
    if part := _write_up("Part", sorted(write_ups(scenario), key=lambda write_up: not write_up.wait)):
        change = partial(changes.set_write_up, tail=part.aircraft, subsystem=part.subsystem)
        subject = f"the wait for tail {part.aircraft}'s {part.subsystem}"
        _hours("Arrives in (hours)", part.wait, subject, lambda hours: partial(change, wait=hours))


def _repair(scenario: Scenario) -> None:
    if repair := _write_up("Repair", [write_up for write_up in write_ups(scenario) if write_up.hours]):
        change = partial(changes.set_write_up, tail=repair.aircraft, subsystem=repair.subsystem)
        subject = f"the repair of tail {repair.aircraft}'s {repair.subsystem}"
        _hours("Takes (hours)", repair.hours, subject, lambda hours: partial(change, hours=hours))


def _write_up(label: str, candidates: Sequence[WriteUp]) -> WriteUp | None:
    # Chosen by name, so that the choice outlasts a change to its hours.
    named = {f"Tail {w.aircraft}: {w.subsystem}": w for w in candidates}
    return named.get(st.selectbox(label, list(named), key=label, placeholder="No write-ups"))


def _hours(label: str, value: float, subject: str, change_to: Callable[[float], Change]) -> None:
    def commit(hours: float) -> None:
        session.change(f"Set {subject} to {duration(hours)}", change_to(hours))

    controls.hours(label, value, f"hours-{subject}", commit)


def _take_out(scenario: Scenario) -> None:
    def take_out() -> None:
        tail, dropped = st.session_state["out-tail"], st.session_state.get("out-mission")
        session.change(f"Take out tail {tail}", partial(changes.take_out, tail=tail, drop_mission=dropped))

    with st.form("take-out", border=False):
        tail = _available_tail(scenario, "Tail to take out", "out-tail")
        controls.mission_to_drop(scenario, "out-mission")
        st.form_submit_button("Take out", on_click=take_out, disabled=tail is None)


def _lock(scenario: Scenario) -> None:
    def lock() -> None:
        tail, mission = st.session_state["lock-tail"], st.session_state["lock-mission"]
        session.change(
            f"Lock tail {tail} to {mission}", partial(changes.set_lock, tail=tail, mission=mission)
        )

    with st.form("lock", border=False):
        tail = _available_tail(scenario, "Tail to lock", "lock-tail")
        mission = st.selectbox("Must fly", list(scenario.mission_index), key="lock-mission")
        st.form_submit_button("Lock", on_click=lock, disabled=None in (tail, mission))


def _available_tail(scenario: Scenario, label: str, key: str) -> str | None:
    out = set(scenario.taken_out)
    tails = [tail for tail in scenario.aircraft if tail not in out]
    return st.selectbox(label, tails, key=key, placeholder="No aircraft")


def _in_force(scenario: Scenario) -> None:
    """Locks and taken-out aircraft, each with its way back."""
    entries = [
        *(
            (f"Tail {t} is taken out", "Put back", t, partial(changes.put_back, tail=t))
            for t in scenario.taken_out
        ),
        *(
            (f"Tail {t} is locked to {mission}", "Unlock", t, partial(changes.set_lock, tail=t, mission=None))
            for t, mission in scenario.locks
        ),
    ]
    for text, verb, tail, change in entries[controls.page_of("in-force", len(entries), _MOST_LISTED)]:
        with st.container(horizontal=True, vertical_alignment="center", wrap=False):
            st.html(html.tag("span", text))
            label = f"{verb} tail {tail}"
            st.button(verb, key=label, on_click=controls.callback(session.change, label, change))
    if scenario.locks and (cost := results.lock_cost()):
        amount = f"add {number(cost.twct)} to the TWCT" if cost.twct else "cost nothing"
        st.html(html.note("notice", f"The locks {amount}" + " (not proven)" * (not cost.proven)))
