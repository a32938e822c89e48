"""Puts the page together."""

from __future__ import annotations

from pathlib import Path

import streamlit as st

from mssm.briefing import Facts, describe, web
from mssm.briefing.describe import interlude
from mssm.briefing.slides import Slide
from mssm.ui.briefing import answers, menu
from mssm.ui.state import briefed
from mssm.ui.widgets import html

_HERE = Path(__file__).parent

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


def _slides(facts: Facts | None, marking: str) -> tuple[Slide, ...]:
    if facts is not None:
        return describe(facts, marking)
    waiting = "The plan will appear here by itself. To settle for the best so far, open Menu and stop it."
    return (interlude("Planning…", waiting, marking),)
