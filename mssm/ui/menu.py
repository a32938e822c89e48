"""The bar's menu: the scenarios by name, the samples, and backups."""

from __future__ import annotations

from collections.abc import Callable
from datetime import datetime
from functools import partial

import streamlit as st

from mssm import edits
from mssm.files.samples import SAMPLES, load_sample
from mssm.scenario import Scenario
from mssm.store import Saved, Workspace, backups
from mssm.text import counted
from mssm.ui.state import session
from mssm.ui.widgets import html

_WIDTH = 480
_MENU = "scenario-menu"
_CHOSEN = "saved-scenario"
_BACKUP = "backup"


def draw() -> None:
    workspace = session.workspace()
    status = "Saved in memory only" if session.tab().store.trouble else "Saved"
    st.html(html.tag("span", status, "mssm-caption"), width="content")
    name = workspace.working.name
    label = html.literal(
        name if len(name) <= 32 else f"{name[:23]}…{name[-8:]}"
    )  # The end tells copies apart.
    menu = st.popover(label, key=_MENU, on_change="rerun", icon=":material/folder_open:")
    if menu.open:
        with menu, st.container(width=_WIDTH, key="scenarios", gap="xsmall"):
            st.html(html.tag("b", "Whatever you leave is kept under its name."))
            _naming("This scenario's name", name, "Rename", "Rename it to", Workspace.rename)
            copy = workspace.free_name("copy")
            _naming("Save a copy as", copy, "Save a copy", "Save a copy as", Workspace.save_copy)
            if workspace.saved:
                _others(workspace)
            _samples()
            _backups()


def _naming(
    label: str, name: str, button: str, step: str, edit: Callable[[Workspace, str], Workspace]
) -> None:
    def submit() -> None:
        typed = st.session_state[key].strip()
        _close()
        session.tab().update(f"{step} {typed}", lambda workspace: edit(workspace, typed), confirm=True)

    key = f"{button}-{name}"
    with st.form(button, border=False), st.container(horizontal=True, vertical_alignment="bottom"):
        st.text_input(label, name, key=key, autocomplete="off")
        st.form_submit_button(button, on_click=submit, width=120)


def _others(workspace: Workspace) -> None:
    def act(verb: str, edit: Callable[[Workspace, str], Workspace]) -> None:
        name = st.session_state[_CHOSEN]  # Read now: the choice may have changed since the page was drawn.
        is_done = session.tab().update(f"{verb} {name}", lambda now: edit(now, name), confirm=True)
        if verb == "Open" or not is_done:  # It would cover the reason.
            _close()

    with st.container(horizontal=True, vertical_alignment="bottom", gap="xsmall"):
        chosen = st.selectbox("Other scenarios", workspace.names[1:], key=_CHOSEN)
        st.button("Open", on_click=act, args=("Open", Workspace.go_to), type="primary")
        st.button("Delete", on_click=act, args=("Delete", Workspace.delete), help="Undo brings it back.")
    st.html(html.caption(_described(workspace.get(chosen))))


def _described(saved: Saved) -> str:
    day = saved.day
    fleet = counted(len(day.aircraft), "aircraft", "aircraft")
    return (
        fleet
        + (f", as of {day.clock.stamp(0)}" if day.start else "")
        + (", with a trial." if saved.trial else ".")
    )


def _samples() -> None:
    def start(scenario: Callable[[], Scenario]) -> None:
        _close()
        session.open_scenario(scenario())

    with st.container(horizontal=True, gap="xsmall"):
        st.html(html.caption("Start a new one from"), width=_WIDTH)
        for key, sample in SAMPLES.items():
            st.button(
                sample.title, help=sample.description, on_click=start, args=(partial(load_sample, key),)
            )
        st.button(
            "Empty scenario",
            help="No aircraft yet. The F-16's subsystems and MESL are filled in.",
            on_click=start,
            args=(lambda: edits.without_fleet(load_sample("report-example"), "New scenario"),),
        )


def _backups() -> None:
    def back_up() -> None:
        if not tab.back_up(datetime.now()):
            _close()
        st.session_state.pop(_BACKUP, None)  # The latest is then the one that is chosen.

    def restore() -> None:
        _close()
        tab.restore(found[st.session_state[_BACKUP]])

    tab = session.tab()
    found = {path.stem: path for path in backups.listed(tab.store)}
    with st.container(horizontal=True, vertical_alignment="bottom", gap="xsmall"):
        st.selectbox("Backups", list(found), key=_BACKUP, placeholder="None yet", disabled=not found)
        hint = "Adds the backup's scenarios to yours, and replaces none."
        st.button("Restore", on_click=restore, disabled=not found, help=hint)
        st.button("Back up", on_click=back_up, help="Makes a backup of every scenario.")
    st.html(html.caption(f"They are in {backups.folder(tab.store)}. Copy that folder to another disk too."))


def _close() -> None:
    st.session_state[_MENU] = False
