"""What every page has around it: the bar, with its links, its menu of scenarios and Undo.

Each page calls `start` itself, since a deep link runs a page alone, without app.py.
"""

from __future__ import annotations

from pathlib import Path

import streamlit as st

from mssm import streamlit_internals
from mssm.ui import menu, messages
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
        menu.draw()
        for name, step, action in (
            ("Undo", tab.snapshot.undo, tab.undo),
            ("Redo", tab.snapshot.redo, tab.redo),
        ):
            hint = html.literal(f"{name}: {step}") if step else f"Nothing to {name.lower()}"
            st.button(name, key=name, on_click=action, disabled=step is None, help=hint)
