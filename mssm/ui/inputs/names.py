"""Adding, renaming and removing aircraft, subsystems and mission types."""

from __future__ import annotations

import re
from collections.abc import Callable, Sequence
from typing import NamedTuple

import streamlit as st

from mssm import changes
from mssm.scenario import Scenario
from mssm.text import listed
from mssm.ui import controls, html, session
from mssm.ui.sheets import in_turn
from mssm.ui.tab import Message


class _Kind(NamedTuple):
    title: str
    singular: str
    plural: str
    hint: str
    add: Callable[[Scenario, str], Scenario]
    rename: Callable[[Scenario, str, str], Scenario]
    remove: Callable[[Scenario, str], Scenario]


_AIRCRAFT = _Kind(
    "Aircraft",
    "tail",
    "tails",
    "They start with no write-ups.",
    changes.add_aircraft,
    changes.rename_aircraft,
    changes.remove_aircraft,
)
_SUBSYSTEMS = _Kind(
    "Subsystems",
    "subsystem",
    "subsystems",
    "Every mission type needs them until you change the MESL.",
    changes.add_subsystem,
    changes.rename_subsystem,
    changes.remove_subsystem,
)
_MISSION_TYPES = _Kind(
    "Mission types",
    "mission type",
    "mission types",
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
        if names and _change(f"Add {listed(names)}", in_turn(_naming(kind.add, name) for name in names)):
            st.session_state[key] = ""

    with st.form(f"{key}-form", border=False):
        hint = f"One a line, or paste from Excel. {kind.hint}"
        st.text_area(f"New {kind.plural}", key=key, placeholder=hint, height=90)
        st.form_submit_button(f"Add {kind.plural}", on_click=add)


def _rename_or_remove(scenario: Scenario, kind: _Kind, names: Sequence[str]) -> None:
    name = st.selectbox(f"{kind.singular.capitalize()} to change", names, key=f"chosen-{kind.singular}")
    key = f"rename-{kind.singular}"

    def rename() -> None:
        new = st.session_state[key].strip()
        if _change(f"Rename {name} to {new}", lambda scenario: kind.rename(scenario, name, new)):
            st.session_state[key], st.session_state[f"chosen-{kind.singular}"] = "", new

    with st.form(f"{key}-form", border=False), st.container(horizontal=True):
        st.text_input(
            f"New name of the {kind.singular}", key=key, placeholder="New name", label_visibility="collapsed"
        )
        st.form_submit_button("Rename", on_click=rename)

    steps = [_naming(kind.remove, name)]
    if kind is _AIRCRAFT and (dropped := controls.mission_to_drop(scenario, name)):
        free = _naming(lambda scenario, tail: changes.set_lock(scenario, tail, None), name)
        steps = [free, _naming(changes.drop_one_mission, dropped), *steps]
    st.button(
        f"Remove {kind.singular}", on_click=controls.callback(_change, f"Remove {name}", in_turn(steps))
    )


def _naming(change: Callable[[Scenario, str], Scenario], name: str) -> Callable[[Scenario], Scenario]:
    return lambda scenario: change(scenario, name)


def _change(label: str, edit: Callable[[Scenario], Scenario]) -> bool:
    """These changes do not show on this tab of the page, so each is confirmed."""
    if done := session.change(label, edit):
        session.tab().message = Message("done", f"Done: {label}")
    return done
