"""What every page has around it: the bar, with its links, its menu of scenarios and Undo.

Each page calls `start` itself, since a deep link runs a page alone, without app.py.
"""

from __future__ import annotations

from collections.abc import Callable
from pathlib import Path

import streamlit as st

from mssm import edits, streamlit_internals
from mssm.files.samples import SAMPLES, load_sample
from mssm.scenario import Scenario
from mssm.store import Workspace
from mssm.ui import messages
from mssm.ui.state import background, results, session
from mssm.ui.widgets import html

PAGES = {
    "Plan": "pages/1_Plan.py",
    "Inputs": "pages/2_Inputs.py",
    "Compare": "pages/3_Compare.py",
    "What-if": "pages/4_What-if.py",
    "Briefing": "pages/5_Briefing.py",
    "Study": "pages/6_Study.py",
}
"""Titles and scripts, for `st.page_link` and `st.switch_page`. A page's address is `/<title>`."""

INPUTS_TAB_WANTED = "inputs-tab-wanted"
"""Put a tab's title in the session state under this key, and Inputs opens on that tab."""

_ASSETS = Path(__file__).parent / "assets"
_WIDTH = 480
_MENU = "scenario-menu"
_CHOSEN = "saved-scenario"


def start(title: str, *, navigation: bool = True) -> None:
    """Call first. Sets the look, catches up with other tabs, and reports a refused change or a failing store.

    Without `navigation` nothing else is drawn: no bar, no menu and no Undo. There is never a sidebar.
    """
    streamlit_internals.show_failures_with(_failure)
    st.set_page_config(f"{title} · MSSM", page_icon=_ASSETS / "icon.svg", layout="wide")
    st.html(_ASSETS / "style.css")
    tab = session.tab()
    tab.refresh()
    tab.page, tab.entering_data = title, title == "Inputs"
    if streamlit_internals.drawn_by_another_session():
        tab.lost_touch()
    background.retry_failures()
    results.drop_outdated()
    if navigation:
        _bar(title)
    messages.draw(briefing=not navigation)


def _failure(error: BaseException) -> None:
    st.html(_ASSETS / "style.css")  # After a callback has failed, nothing else is drawn.
    messages.failure(error)


def _bar(title: str) -> None:
    tab = session.tab()
    with st.container(key="bar", horizontal=True, vertical_alignment="center", gap="xsmall"):
        st.html(html.tag("span", "MSSM", "mssm-brand"), width="content")
        for name, script in PAGES.items():
            with st.container(key=f"here-{name}" if name == title else f"link-{name}", width="content"):
                st.page_link(script, label=name)
        st.space("stretch")
        messages.trial_badge()
        _scenario_menu()
        for name, step, action in (
            ("Undo", tab.snapshot.undo, tab.undo),
            ("Redo", tab.snapshot.redo, tab.redo),
        ):
            hint = html.literal(f"{name}: {step}") if step else f"Nothing to {name.lower()}"
            st.button(name, key=name, on_click=action, disabled=step is None, help=hint)


def _scenario_menu() -> None:
    workspace = session.workspace()
    if workspace.is_saved:
        status = "Saved in memory only" if session.tab().store.trouble else "Saved"
    else:
        status = "Not saved" if workspace.working == workspace.baseline else "Edited"
    st.html(html.tag("span", status, "mssm-caption"), width="content")
    name = workspace.working.name
    label = html.literal(name if len(name) <= 32 else name[:31] + "…")
    menu = st.popover(label, key=_MENU, on_change="rerun", icon=":material/folder_open:")
    if menu.open:
        with menu, st.container(width=_WIDTH, key="scenarios"):
            _save(workspace)
            if workspace.saved:
                _saved(workspace)
            _samples()


def _save(workspace: Workspace) -> None:
    def save() -> None:
        name = st.session_state[key].strip()
        _close()
        session.tab().hold_plan()
        _update(f"Save {name}", lambda workspace: workspace.save(name))

    key = f"save-as-{workspace.working.name}"
    with st.form("save", border=False), st.container(horizontal=True, vertical_alignment="bottom"):
        hint = "Your work is kept as you go. Save it under a name to come back to it later."
        st.text_input("Save this scenario as", workspace.working.name, key=key, help=hint)
        st.form_submit_button("Save", type="primary", on_click=save)
    if workspace.find(workspace.working.name) and not workspace.is_saved:
        st.html(html.caption("Saving under the same name replaces the saved one."))


def _saved(workspace: Workspace) -> None:
    def act(verb: str, edit: Callable[[Workspace, str], Workspace]) -> None:
        name = st.session_state[_CHOSEN]  # Read now: the choice may have changed since the page was drawn.
        _update(f"{verb} {name}", lambda workspace: edit(workspace, name))

    def rename() -> None:
        new = st.session_state["new-name"]
        act("Rename", lambda workspace, name: workspace.rename(name, new))

    st.selectbox("Saved scenarios", [scenario.name for scenario in workspace.saved], key=_CHOSEN)
    with st.container(horizontal=True):
        st.button("Open", on_click=lambda: _open(workspace.get(st.session_state[_CHOSEN])))
        st.button("Copy", on_click=act, args=("Copy", Workspace.copy))
        st.button("Delete", on_click=act, args=("Delete", Workspace.delete), help="Undo brings it back.")
    with st.form("rename", border=False, clear_on_submit=True), st.container(horizontal=True):
        st.text_input("New name", key="new-name", placeholder="New name", label_visibility="collapsed")
        st.form_submit_button("Rename", on_click=rename)


def _samples() -> None:
    with st.container(horizontal=True, gap="xsmall"):
        st.html(html.caption("Start from"), width=_WIDTH)
        for sample, scenario in zip(SAMPLES.values(), session.samples(), strict=True):
            st.button(sample.title, help=sample.description, on_click=_open, args=(scenario,))
        st.button(
            "Empty scenario",
            help="No aircraft yet. The F-16's subsystems and MESL are filled in.",
            on_click=lambda: _open(edits.without_fleet(load_sample("report-example"), "New scenario")),
        )


def _open(scenario: Scenario) -> None:
    _close()
    session.open_scenario(scenario)


def _close() -> None:
    st.session_state[_MENU] = False


def _update(label: str, edit: Callable[[Workspace], Workspace]) -> None:
    tab, before = session.tab(), {scenario.name for scenario in session.saved()}
    if tab.update(label, edit, confirm=True):
        if new := [scenario.name for scenario in session.saved() if scenario.name not in before]:
            st.session_state[_CHOSEN] = new[0]
    else:
        _close()  # It would cover the reason.
