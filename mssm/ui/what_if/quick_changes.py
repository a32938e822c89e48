"""The changes that supervisors ask about most, each a click or two."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from functools import partial

import streamlit as st

from mssm import edits
from mssm.scenario import Scenario
from mssm.text import number
from mssm.ui.editing import editors, fields, start_time
from mssm.ui.state import results, session
from mssm.ui.what_if import forms
from mssm.ui.widgets import controls, html

_MOST_LISTED = 20


def draw(scenario: Scenario) -> None:
    with st.container(horizontal=True, vertical_alignment="bottom"):
        st.html(html.title("What if…"))
        fields.crews(scenario)
    with st.container(gap="xsmall", key="quick-changes"):
        for title, form in _forms(scenario):
            section = st.expander(title, key=title, on_change="rerun")
            if section.open:
                with section:
                    form(scenario)
    _in_force(scenario)


def _forms(scenario: Scenario) -> Iterator[tuple[str, Callable[[Scenario], None]]]:
    flying, rostered = scenario.schedule, scenario.roster
    yield "A part comes earlier or later", forms.part
    yield "A repair runs long", forms.repair
    yield "A new break is written up", editors.new_write_ups
    if flying:
        yield "A take-off slips", forms.take_off
    if rostered:
        yield "A crew is lost or added", forms.crew
    yield "An aircraft is taken out", _take_out
    yield "A tail is locked to a mission", _lock
    missions = partial(editors.missions, name="quick-missions")
    yield "A mission's weight changes" if flying else "The missions change", missions
    yield "Plan from another time" if flying or rostered else "Show clock times", start_time.draw


def _take_out(scenario: Scenario) -> None:
    def take_out(tail: str) -> None:
        dropped = st.session_state.get("out-mission")
        session.change(f"Take out tail {tail}", partial(edits.take_out, tail=tail, drop_mission=dropped))

    tail = _available_tail(scenario, "Tail to take out", "out-tail")
    controls.mission_to_drop(scenario, "out-mission")
    st.button("Take out", on_click=take_out, args=(tail,), disabled=tail is None)


def _lock(scenario: Scenario) -> None:
    def lock(tail: str, mission: str) -> None:
        label = f"Lock tail {tail} to {mission}"
        session.change(label, partial(edits.set_lock, tail=tail, mission=mission))

    tail = _available_tail(scenario, "Tail to lock", "lock-tail")
    mission = st.selectbox(
        "Must fly", list(scenario.mission_index), None, key="lock-mission", placeholder="Choose a type"
    )
    st.button("Lock", on_click=lock, args=(tail, mission), disabled=None in (tail, mission))


def _available_tail(scenario: Scenario, label: str, key: str) -> str | None:
    """None is preselected: a select box drops what is typed on Tab, and would keep its first tail."""
    out = set(scenario.taken_out)
    tails = [tail for tail in scenario.aircraft if tail not in out]
    return st.selectbox(label, tails, None, key=key, placeholder="Choose a tail" if tails else "No aircraft")


def _in_force(scenario: Scenario) -> None:
    """Locks and taken-out aircraft, each with its way back."""
    entries = [
        *(
            (f"Tail {t} is taken out", "Put back", t, partial(edits.put_back, tail=t))
            for t in scenario.taken_out
        ),
        *(
            (f"Tail {t} is locked to {mission}", "Unlock", t, partial(edits.set_lock, tail=t, mission=None))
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
        if cost.sorties_or_swaps:
            amount = "cost a sortie, a changed turn or a swap"
        st.html(html.note("notice", f"The locks {amount}" + ("" if cost.proven else " (not proven)")))
