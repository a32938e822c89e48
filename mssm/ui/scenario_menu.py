"""The bar's menu: save, open, copy, rename and delete scenarios, or start from a sample."""

from __future__ import annotations

from collections.abc import Callable

import streamlit as st

from mssm import changes
from mssm.files.samples import SAMPLES, load_sample
from mssm.scenario import Scenario
from mssm.store import Desk
from mssm.ui import html, session
from mssm.ui.tab import Message

_MENU = "scenario-menu"


def draw() -> None:
    desk = session.desk()
    status = "Saved" if desk.is_saved else "Edited" if desk.working != desk.baseline else "Not saved"
    st.html(html.tag("span", status, "mssm-caption"), width="content")
    name = desk.working.name
    label = html.literal(name if len(name) <= 32 else name[:31] + "…")
    menu = st.popover(label, key=_MENU, on_change="rerun", icon=":material/folder_open:")
    if menu.open:
        with menu, st.container(width=440, key="scenarios"):
            _save(desk)
            _saved(desk)
            _samples()


def _save(desk: Desk) -> None:
    def save() -> None:
        name = st.session_state[key].strip()
        _close()
        _update(f"Save {name}", lambda desk: desk.save(name), f"Saved as {name}")

    key = f"save-as-{desk.working.name}"
    with st.form("save", border=False), st.container(horizontal=True, vertical_alignment="bottom"):
        st.text_input("Save this scenario as", desk.working.name, key=key)
        st.form_submit_button("Save", type="primary", on_click=save)


def _saved(desk: Desk) -> None:
    if not desk.saved:
        return
    name = st.selectbox("Saved scenarios", [scenario.name for scenario in desk.saved])

    def rename() -> None:
        new = st.session_state["new-name"].strip()
        _update(f"Rename {name} to {new}", lambda desk: desk.rename(name, new), f"Renamed to {new}")

    with st.container(horizontal=True):
        st.button("Open", on_click=_open, args=(desk.find(name),))
        st.button("Copy", on_click=_update, args=(f"Copy {name}", lambda d: d.copy(name), f"Copied {name}"))
        deleted = f"Deleted {name}. Undo brings it back."
        st.button("Delete", on_click=_update, args=(f"Delete {name}", lambda d: d.delete(name), deleted))
    with st.form("rename", border=False, clear_on_submit=True), st.container(horizontal=True):
        st.text_input("New name", key="new-name", placeholder="New name", label_visibility="collapsed")
        st.form_submit_button("Rename", on_click=rename)


def _samples() -> None:
    with st.container(gap=None):
        st.html(html.caption("Start from"))
        for sample, scenario in zip(SAMPLES.values(), session.samples(), strict=True):
            st.button(
                sample.title, type="tertiary", help=sample.description, on_click=_open, args=(scenario,)
            )
        st.button(
            "Empty scenario",
            type="tertiary",
            help="No aircraft yet. The F-16's subsystems and MESL are filled in.",
            on_click=lambda: _open(changes.without_fleet(load_sample("report-example"), "New scenario")),
        )


def _open(scenario: Scenario) -> None:
    _close()
    session.open_scenario(scenario)


def _close() -> None:
    st.session_state[_MENU] = False


def _update(label: str, edit: Callable[[Desk], Desk], done: str) -> None:
    tab = session.tab()
    if tab.update(label, edit):
        tab.message = Message("done", done)
    else:
        _close()  # It would cover the reason.
