"""Whether the screen shows the day as it stands or a trial, and the two ways to end a trial."""

from __future__ import annotations

import streamlit as st

from mssm.store import Workspace
from mssm.ui.state import session
from mssm.ui.widgets import controls, html
from mssm.what_if.input_changes import input_changes

_MOST_NAMED = 2


def badge() -> None:
    mark = html.badge("Trial", "caution") if session.is_trial() else html.badge("As it stands", "quiet")
    st.html(html.tag("span", mark, "mssm-standing"), width="content")


def banner() -> None:
    tab = session.tab()
    if not session.is_trial():
        return
    differences = input_changes(session.day(), session.scenario())
    more = f" And {len(differences) - _MOST_NAMED:,} more." * (len(differences) > _MOST_NAMED)
    said = " ".join(f"{each.rstrip('.')}." for each in differences[:_MOST_NAMED]) + more
    if tab.entering_data:
        said += " What you enter here is a fact, and outlasts the trial."
    with st.container(horizontal=True, vertical_alignment="center", wrap=False, gap="xsmall", key="trial"):
        st.html(html.join([html.tag("b", "A trial, not the day as it stands."), said], " "))
        st.button("Adopt", on_click=_adopt, help="Make this the day as it stands.")
        drop = controls.callback(tab.update, "Drop the trial", Workspace.drop)
        st.button(
            "Drop", on_click=drop, help="Go back to the day as it stands, with every fact recorded since."
        )


def _adopt() -> None:
    session.tab().hold_plan()
    session.tab().update("Adopt the trial", Workspace.adopt)
