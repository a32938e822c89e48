"""What a page says above all else: a refused change, a trial, a store in trouble, a failure."""

from __future__ import annotations

from functools import partial

import streamlit as st

from mssm import log
from mssm.store import Workspace, backups
from mssm.ui import upload_warnings
from mssm.ui.editing import editors
from mssm.ui.state import session
from mssm.ui.widgets import controls, html
from mssm.what_if.input_changes import input_changes

_WHILE_IN_TROUBLE = 2  # seconds
_HARDLY_EVER = 24 * 60 * 60
_UNMARKED = "no-marking-is-needed"
_MOST_NAMED = 2


def draw(*, briefing: bool) -> None:
    tab = session.tab()
    with st.container(key="messages"):  # Always there, so that a message does not rebuild the page below it.
        # A browser redraws a page that has a timer as soon as it finds MSSM again after a restart. Without
        # one it would wait for a click, which the new process could not act on.
        passing = tab.store.trouble and tab.store.trouble.passing
        st.fragment(_store, run_every=_WHILE_IN_TROUBLE if passing else _HARDLY_EVER)()
        # Another page's refusal waits for the presenter's return.
        if (refusal := tab.refusal) and (refusal.page == tab.page or not briefing):
            with st.container(horizontal=True, vertical_alignment="center", key="refusal", wrap=False):
                st.html(html.note(refusal.kind, refusal.title, refusal.lines))
                if refusal.retry:
                    st.button("Make my change too", on_click=controls.callback(refusal.retry))
                st.button("Dismiss", on_click=tab.dismiss)
        if not briefing:  # There every slide says so.
            _trial_banner()
        editors.report_refused()
        upload_warnings.draw()
    if briefing:
        _missing_marking()
    if news := tab.take_news():
        st.toast(html.literal(news))


def failure(error: BaseException) -> None:
    lines = ["The fault is MSSM's. If you were making a change, check that it was made.", log.record(error)]
    with st.container(horizontal=True, vertical_alignment="center", wrap=False):
        st.html(html.note("refused", "Something went wrong", lines))
        st.button("Show the page again", key=f"after-failure-{id(error)}")


def _store() -> None:
    store = session.tab().store
    if (trouble := store.trouble) and trouble.passing:
        held = "Your changes are held in memory, and will be written as soon as the file allows."
        st.html(html.note("conflict", "Changes are not being kept yet", [str(trouble), held]))
    elif trouble:
        kept = "The file is left untouched. You can still plan: download what you want to keep."
        st.html(html.note("conflict", "Changes are not being kept", [str(trouble), kept]))
        if trouble.damaged:
            _ways_out()
    if store.notices:
        with st.container(horizontal=True, vertical_alignment="center", wrap=False):
            st.html(html.note("conflict", "Where your scenarios are", store.notices))
            if st.button("Dismiss", key="dismiss-store"):
                store.notices = ()
                st.rerun()


def _ways_out() -> None:
    """Offer the latest backup in place of a damaged file."""
    tab = session.tab()
    latest = next(iter(backups.listed(tab.store)), None)
    with st.container(horizontal=True, vertical_alignment="center", gap="xsmall"):
        is_restored = latest and st.button(html.literal(f"Restore {latest.stem}"), type="primary")
        is_afresh = st.button("Start afresh")
        first = "That is the latest backup. Either one" if latest else "There is no backup. This"
        st.html(html.caption(f"{first} sets the damaged file aside, and keeps what is in the menu now."))
    if is_restored or is_afresh:
        tab.restore(latest if is_restored else None)
        st.rerun()


def _missing_marking() -> None:
    """Unlike the other messages, this shows with the menu closed: slides must not go unmarked unnoticed."""
    store = session.tab().store
    unknown = not store.knows_preferences and store.preference(session.MARKING) is None
    if unknown and _UNMARKED not in st.session_state:
        with st.container(horizontal=True, vertical_alignment="center", wrap=False):
            cause = "The file that would hold it cannot be read. If the slides need one, type it under Menu."
            st.html(html.note("conflict", "The marking is not known", [cause]))
            st.button("No marking is needed", on_click=partial(st.session_state.update, {_UNMARKED: True}))


def trial_badge() -> None:
    mark = html.badge("Trial", "caution") if session.is_trial() else html.badge("As it stands", "quiet")
    st.html(html.tag("span", mark, "mssm-standing"), width="content")


def _trial_banner() -> None:
    tab = session.tab()
    if not session.is_trial():
        return
    differences = input_changes(session.day(), session.scenario())
    more = f" And {len(differences) - _MOST_NAMED:,} more." if len(differences) > _MOST_NAMED else ""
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
