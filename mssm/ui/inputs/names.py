"""Adding, renaming and removing aircraft, subsystems and mission types."""

from __future__ import annotations

import re
from collections.abc import Callable, Sequence
from functools import partial, reduce
from typing import NamedTuple

import streamlit as st

from mssm import changes
from mssm.scenario import Scenario
from mssm.text import listed
from mssm.ui.state import session
from mssm.ui.widgets import controls, html


class _Kind(NamedTuple):
    title: str
    singular: str
    hint: str
    add: Callable[[Scenario, str], Scenario]
    rename: Callable[[Scenario, str, str], Scenario]
    remove: Callable[[Scenario, str], Scenario]


_AIRCRAFT = _Kind(
    "Aircraft",
    "tail",
    "They start with no write-ups.",
    changes.add_aircraft,
    changes.rename_aircraft,
    changes.remove_aircraft,
)
_SUBSYSTEMS = _Kind(
    "Subsystems",
    "subsystem",
    "Every mission type needs them until you change the MESL.",
    changes.add_subsystem,
    changes.rename_subsystem,
    changes.remove_subsystem,
)
_MISSION_TYPES = _Kind(
    "Mission types",
    "mission type",
    "They start with a count of 0, and need every subsystem.",
    changes.add_mission_type,
    changes.rename_mission_type,
    changes.remove_mission_type,
)


def draw(scenario: Scenario) -> None:
    kinds = {
        _AIRCRAFT: scenario.aircraft,
        _SUBSYSTEMS: scenario.subsystems,
        _MISSION_TYPES: scenario.mission_index,
    }
    for column, (kind, names) in zip(st.columns(len(kinds), gap="large"), kinds.items(), strict=True):
        with column, st.container(key=f"names-{kind.singular}"):
            st.html(html.heading(f"{kind.title} ({len(names):,})"))
            _add(kind)
            if names:
                _rename_or_remove(scenario, kind, list(names))


def first_aircraft() -> None:
    steps = "Upload a workbook above, or add tail numbers here. Then enter write-ups and mission counts."
    st.html(html.heading("There are no aircraft yet") + html.caption(steps))
    with st.container(width=480):
        _add(_AIRCRAFT)


def _add(kind: _Kind) -> None:
    key = f"add-{kind.singular}"

    def add() -> None:
        names = [name.strip() for name in re.split(r"[\n\t]", st.session_state[key]) if name.strip()]
        if session.change(f"Add {listed(names)}", partial(reduce, kind.add, names), confirm=True):
            st.session_state[key] = ""

    with st.form(f"{key}-form", border=False):
        hint = f"One a line, or paste from Excel. {kind.hint}"
        st.text_area(f"New {kind.singular}s", key=key, placeholder=hint, height=90)
        st.form_submit_button(f"Add {kind.singular}s", on_click=add)


def _rename_or_remove(scenario: Scenario, kind: _Kind, names: Sequence[str]) -> None:
    chosen, typed, dropped = (f"{field}-{kind.singular}" for field in ("chosen", "rename", "drop"))

    def rename() -> None:
        name, new = st.session_state[chosen], st.session_state[typed].strip()
        if session.change(f"Rename {name} to {new}", lambda now: kind.rename(now, name, new), confirm=True):
            st.session_state.update({typed: "", chosen: new})

    def remove() -> None:
        name, mission = st.session_state[chosen], st.session_state.get(dropped)

        def removed(now: Scenario) -> Scenario:
            if mission is not None and name not in now.taken_out:
                now = changes.drop_one_mission(changes.set_lock(now, name, None), mission)
            return kind.remove(now, name)

        session.change(f"Remove {name}", removed, confirm=True)

    st.selectbox(f"{kind.singular.capitalize()} to change", names, key=chosen)
    with st.form(f"{typed}-form", border=False), st.container(horizontal=True):
        label = f"New name of the {kind.singular}"
        st.text_input(label, key=typed, placeholder="New name", label_visibility="collapsed")
        st.form_submit_button("Rename", on_click=rename)
    with st.container(horizontal=True, vertical_alignment="bottom"):
        if kind is _AIRCRAFT:
            controls.mission_to_drop(scenario, dropped)
        st.button(f"Remove {kind.singular}", on_click=remove)
