"""Puts the page together."""

from __future__ import annotations

from functools import partial
from pathlib import Path

import streamlit as st

from mssm.output.briefing import Facts, describe, web
from mssm.output.briefing.describe import interlude
from mssm.output.briefing.slides import Slide
from mssm.text import counted
from mssm.ui import upload_warnings
from mssm.ui.briefing import answers, menu
from mssm.ui.state import background, briefed, session
from mssm.ui.widgets import html

_HERE = Path(__file__).parent
_WAIVED = "briefing-waived-warnings"

# All the slides go to the browser at once, so that stepping through them never waits for Python.
_stage = st.components.v2.component(
    "mssm_briefing",
    html=web.asset("show.html"),
    css=web.asset("show.css"),
    js=web.asset("show.js") + (_HERE / "stage.js").read_text(encoding="utf-8"),
)


def draw() -> None:
    st.html(_HERE / "page.css")
    showing, marking = menu.showing(), menu.marking()
    with st.container(key="briefing-unchecked"):  # Always there, so that the stage is not rebuilt.
        _unchecked_upload()
    stage = st.container(key="briefing-stage")
    with st.container(key="briefing-menu", gap="xsmall"):
        with st.container(key="briefing-progress", horizontal=True, vertical_alignment="center"):
            st.html(
                html.caption("Questions are answered on a copy: your scenario stays as it is."),
                width="content",
            )
            facts = answers.facts(showing)
        if facts and not facts.trial:
            briefed.note(facts.scenario, facts.plan)
        slides = _slides(facts, marking)
        menu.draw(showing, facts, slides)
    with stage:
        _stage(key="briefing-slides", data={"slides": web.to_markup(slides)})


def _unchecked_upload() -> None:
    """The warnings show only with the menu. This stands above the slides until the briefer answers it."""
    lines = list(upload_warnings.standing(session.tab().store, session.scenario()))
    if lines and st.session_state.get(_WAIVED) != lines:
        with st.container(horizontal=True, vertical_alignment="center", wrap=False):
            things = counted(len(lines), "thing")
            title = f"Before you brief, open Menu and check {things} in the upload that can change the plan"
            st.html(html.note("conflict", title))
            st.button("Brief anyway", on_click=partial(st.session_state.update, {_WAIVED: lines}))


def _slides(facts: Facts | None, marking: str) -> tuple[Slide, ...]:
    if facts is not None:
        return describe(facts, marking)
    if background.has_failed():
        return (interlude("There is no plan to brief", "Open Menu to see why, and what to do.", marking),)
    waiting = "The plan will appear here by itself. To settle for the best so far, open Menu and stop it."
    return (interlude("Planning…", waiting, marking),)
