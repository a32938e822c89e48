"""The one call by which every page sets itself up. A deep link runs a page alone, without app.py."""

from __future__ import annotations

from pathlib import Path

import streamlit as st

from mssm.ui import scenario_menu
from mssm.ui.state import results, session
from mssm.ui.widgets import controls, html

PAGES = {
    "Plan": "pages/1_Plan.py",
    "Inputs": "pages/2_Inputs.py",
    "Compare": "pages/3_Compare.py",
    "What-if": "pages/4_What-if.py",
    "Briefing": "pages/5_Briefing.py",
    "Study": "pages/6_Study.py",
}
"""Titles and scripts, for `st.page_link` and `st.switch_page`. A page's address is `/<title>`."""

_ASSETS = Path(__file__).parent / "assets"


def start(title: str, *, navigation: bool = True) -> None:
    """Call first. Sets the look, catches up with other tabs, and reports a refused change or a failing store.

    Without `navigation` nothing else is drawn: no bar, no menu and no Undo. There is never a sidebar.
    """
    st.set_page_config(f"{title} · MSSM", page_icon=_ASSETS / "icon.svg", layout="wide")
    st.html(_ASSETS / "style.css")
    session.tab().refresh()
    session.tab().entering_data = title == "Inputs"
    results.drop_outdated()
    if navigation:
        _bar(title)
    with st.container(key="messages"):  # Always there, so that a message does not rebuild the page below it.
        _messages()


def _bar(title: str) -> None:
    tab = session.tab()
    with st.container(key="bar", horizontal=True, vertical_alignment="center", gap="xsmall"):
        st.html(html.tag("span", "MSSM", "mssm-brand"), width="content")
        for name, script in PAGES.items():
            with st.container(key=f"here-{name}" if name == title else f"link-{name}", width="content"):
                st.page_link(script, label=name)
        st.space("stretch")
        scenario_menu.draw()
        for name, step, action in (
            ("Undo", tab.snapshot.undo, tab.undo),
            ("Redo", tab.snapshot.redo, tab.redo),
        ):
            hint = html.literal(f"{name}: {step}") if step else f"Nothing to {name.lower()}"
            st.button(name, key=name, on_click=action, disabled=step is None, help=hint)


def _messages() -> None:
    tab = session.tab()
    if trouble := tab.store.trouble:
        kept = "The file is left untouched. You can still plan: download what you want to keep."
        st.html(html.note("conflict", "Changes are not being kept", [str(trouble), kept]))
    if refusal := tab.refusal:
        with st.container(horizontal=True, vertical_alignment="center", key="refusal", wrap=False):
            st.html(html.note(refusal.kind, refusal.title, refusal.lines))
            if refusal.retry:
                st.button("Make my change too", on_click=controls.callback(refusal.retry))
            st.button("Dismiss", on_click=tab.dismiss)
    if news := tab.take_news():
        st.toast(html.literal(news))
