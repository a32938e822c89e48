"""Adding, renaming and removing aircraft, subsystems and mission types."""

from __future__ import annotations

import re
from collections.abc import Callable, Sequence
from functools import partial, reduce
from typing import NamedTuple

import streamlit as st

from mssm import edits
from mssm.edits.flight_line import Change
from mssm.errors import InputError, Problem
from mssm.files.layout.matching import Fleet, either
from mssm.scenario import Scenario
from mssm.text import counted, listed
from mssm.ui.editing import cells
from mssm.ui.inputs import forms
from mssm.ui.state import session
from mssm.ui.widgets import controls, html

_QUOTED = re.compile(r'"(.+)"')
_TAIL = re.compile(r"\S*\d\S*\d\S*\d\S*")
_AS_IT_IS = "To keep it as it is, put it in double quotes."
_MOST_LISTED = 12


def split_tails(text: str, fleet: Sequence[str] = ()) -> list[str]:
    """Split at lines, tabs, commas or semicolons, and at spaces where each side is a tail number."""
    known, found = Fleet(fleet), list[str]()
    for entry in _entries(text):
        if quoted := _QUOTED.fullmatch(entry):
            found.append(quoted[1])
            continue
        for piece in filter(None, map(str.strip, re.split("[,;]", entry))):
            words = [word for word in piece.split() if word not in ("and", "&")]
            for tail in words if words and all(map(_TAIL.fullmatch, words)) else [piece]:
                # One aircraft under two spellings would leave a phantom with no faults, the first to fly.
                if tail not in fleet and (same := known.meant_by(tail)):
                    raise InputError(Problem("Tails", f"'{tail}' looks like {either(same)}.", _AS_IT_IS))
                found.append(tail)
    return found


def split_names(text: str, place: str) -> list[str]:
    """Split at lines or tabs. A name may hold a comma, so one line with a comma could mean two things."""
    entries = _entries(text)
    if len(entries) == 1 and re.search("[,;]", entries[0]) and not _QUOTED.fullmatch(entries[0]):
        fault = f"'{entries[0]}' could be one name or several."
        raise InputError(Problem(place, fault, f"Put each on a line of its own. {_AS_IT_IS}"))
    return [quoted[1] if (quoted := _QUOTED.fullmatch(entry)) else entry for entry in entries]


def _entries(text: str) -> list[str]:
    return [entry.strip() for entry in re.split(r"[\r\n\t]", text) if entry.strip()]


class _Kind(NamedTuple):
    title: str
    singular: str
    hint: str
    split: Callable[[str, Sequence[str]], list[str]]
    """From typed text, beside the other names of the kind."""
    add: Callable[[Scenario, str], Scenario]
    rename: Callable[[Scenario, str, str], Scenario]
    remove: Callable[[Scenario, str], Scenario]


_AIRCRAFT = _Kind(
    "Aircraft",
    "tail",
    "They start with no write-ups.",
    split_tails,
    edits.add_aircraft,
    edits.rename_aircraft,
    edits.remove_aircraft,
)
_SUBSYSTEMS = _Kind(
    "Subsystems",
    "subsystem",
    "Every mission type needs them until you change the MESL.",
    lambda text, _: split_names(text, "Subsystems"),
    edits.add_subsystem,
    edits.rename_subsystem,
    edits.remove_subsystem,
)
_MISSION_TYPES = _Kind(
    "Mission types",
    "mission type",
    "They start with a count of 0, and need every subsystem.",
    lambda text, _: split_names(text, "Mission types"),
    edits.add_mission_type,
    edits.rename_mission_type,
    edits.remove_mission_type,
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
            _add(kind, list(names))
            if names:
                _rename_or_remove(scenario, kind, list(names))


def first_aircraft() -> None:
    steps = "Upload a workbook above, or add tail numbers here. Then enter write-ups and mission counts."
    st.html(html.heading("There are no aircraft yet") + html.caption(steps))
    with st.container(width=480):
        _add(_AIRCRAFT, [])


def _add(kind: _Kind, known: Sequence[str]) -> None:
    key = f"add-{kind.singular}"

    def add() -> None:
        with forms.refusals_kept(key):
            names = kind.split(st.session_state[key], known)
            if session.change(f"Add {listed(names)}", partial(reduce, kind.add, names), confirm=True):
                st.session_state[key] = ""

    with st.form(f"{key}-form", border=False):
        hint = f"One a line, or paste from Excel. {kind.hint}"
        st.text_area(f"New {kind.singular}s", key=key, placeholder=hint, height=90)
        st.form_submit_button(f"Add {kind.singular}s", on_click=add)
        forms.show_refusal(key)


def _rename_or_remove(scenario: Scenario, kind: _Kind, names: Sequence[str]) -> None:
    chosen, renamed, dropped = (f"{field}-{kind.singular}" for field in ("chosen", "rename", "drop"))
    label = f"{kind.singular.capitalize()} to change"

    def act(change_of: Callable[[str], tuple[str, Change]]) -> None:
        with forms.refusals_kept(chosen):
            name = forms.Texts({label: st.session_state[chosen]}).read(
                label, cells.one_of(names, kind.singular)
            )
            if session.change(*change_of(name), confirm=True):
                st.session_state.update({chosen: "", renamed: ""})

    def rename(name: str) -> tuple[str, Change]:
        new = kind.split(st.session_state[renamed], [other for other in names if other != name])
        if len(new) != 1:
            fault = f"it holds {counted(len(new), 'name')}."
            raise InputError(Problem("New name", fault, "Type one, in double quotes if it has a comma."))
        return f"Rename {name} to {new[0]}", lambda now: kind.rename(now, name, new[0])

    def remove(name: str) -> tuple[str, Change]:
        mission = st.session_state.get(dropped)

        def removed(now: Scenario) -> Scenario:
            if mission is not None and name not in now.taken_out:
                now = edits.drop_one_mission(edits.set_lock(now, name, None), mission)
            return kind.remove(now, name)

        return f"Remove {name}", removed

    with st.form(f"{renamed}-form", border=False):
        enough = "Its last digits are enough" if kind is _AIRCRAFT else "Any word of it is enough"
        st.text_input(
            label, key=chosen, placeholder=enough, autocomplete="off"
        )  # A select box drops text on Tab.
        with st.container(horizontal=True):
            new = f"New name of the {kind.singular}"
            st.text_input(new, key=renamed, placeholder="New name", label_visibility="collapsed")
            st.form_submit_button("Rename", on_click=act, args=(rename,))
        with st.container(horizontal=True, vertical_alignment="bottom"):
            if kind is _AIRCRAFT:
                controls.mission_to_drop(scenario, dropped)
            st.form_submit_button(f"Remove {kind.singular}", on_click=act, args=(remove,))
        forms.show_refusal(chosen)
    st.html(html.caption(listed(names, most=_MOST_LISTED)))
