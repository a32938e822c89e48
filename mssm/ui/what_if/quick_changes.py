"""The changes that supervisors ask about most, each a click or two."""

from __future__ import annotations

from collections import Counter
from collections.abc import Callable, Sequence
from dataclasses import replace
from datetime import datetime
from functools import partial

import streamlit as st

from mssm import changes
from mssm.analysis import wording
from mssm.scenario import Scenario, WriteUp
from mssm.text import duration, number
from mssm.ui.editing import editors, start_time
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
            ("Show clock times", start_time.draw),
        ):
            section = st.expander(title, key=title, on_change="rerun")
            if section.open:
                with section:
                    form(scenario)
    _in_force(scenario)


def _part(scenario: Scenario) -> None:
    clock = scenario.clock
    if not (chosen := _write_up("Part", scenario.write_ups, lambda w: w.wait(clock) != 0)):
        return
    name, old = chosen
    due = wording.part_due(old, clock)

    def commit(part: float | datetime | None) -> None:
        told = wording.part(replace(old, part=part), clock)
        session.change(
            f"Set the part for {name} to {told}", partial(changes.set_part, write_up=old, part=part)
        )

    if clock.start is None:
        controls.hours("Arrives in (hours)", due, f"part-{name}", commit)
        return
    shown = None if due is None else clock.at(due).replace(tzinfo=None)
    binding = controls.bound(f"part-at-{name}", shown, commit)
    st.datetime_input("Arrives", shown, datetime.min, datetime.max, **binding)
    st.html(html.caption(f"The part is {'due ' + clock.when(due) if due else wording.part(old, clock)}."))


def _repair(scenario: Scenario) -> None:
    if not (chosen := _write_up("Repair", scenario.write_ups, lambda w: w.hours != 0)):
        return
    name, old = chosen

    def commit(hours: float) -> None:
        change = partial(changes.edit_write_up, old=old, new=replace(old, hours=hours))
        session.change(f"Set the repair of {name} to {duration(hours)}", change)

    controls.hours("Takes (hours)", old.hours, f"hours-{name}", commit)


def _write_up(
    label: str, candidates: Sequence[WriteUp], likely: Callable[[WriteUp], bool]
) -> tuple[str, WriteUp] | None:
    """Chosen by a name without figures, so that the choice outlasts a change to them."""
    named: dict[str, WriteUp] = {}
    seen: Counter[str] = Counter()
    for write_up in candidates:
        name = f"{write_up.aircraft}: {wording.title(write_up)}"
        seen[name] += 1
        named[name + f" #{seen[name]}" * (seen[name] > 1)] = write_up
    options = sorted(named, key=lambda name: not likely(named[name]))
    hint = "Choose a write-up" if named else "No write-ups"
    choice = st.selectbox(label, options, None, "Tail {}".format, key=label, placeholder=hint)
    return (f"tail {choice}", named[choice]) if choice in named else None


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
        if cost.sorties_or_swaps:
            amount = "cost a sortie or a swap"
        st.html(html.note("notice", f"The locks {amount}" + " (not proven)" * (not cost.proven)))
