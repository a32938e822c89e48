"""The week at a glance: tails down, and days across."""

from __future__ import annotations

import streamlit as st

from mssm.text import odds
from mssm.ui.state import results
from mssm.ui.widgets import controls, html
from mssm.view.plan_view import PlanView
from mssm.view.week import Use, WeekCell, week
from mssm.what_if.risk import assumed

_TONES: dict[Use, html.Tone] = {"flies": "good", "misses": "bad", "part": "caution", "repair": "caution"}


@st.fragment
def draw(view: PlanView) -> None:
    """The chances take a while, and so are worked out only on request."""
    if not (days := week(view)):
        return
    with st.container(horizontal=True, vertical_alignment="center"):
        st.html(html.heading("The week"))
        is_asked = st.toggle("With each day's chance", key="week-chances")
    found = results.outlook(view, results.assumptions()) if is_asked else None
    totals = {
        "Jets needed": [f"{day.needed:,}" for day in days],
        "Jets available": [f"{day.available:,}" for day in days],
        **({"Chance of all": [odds(day.all_made) for day in found.days]} if found else {}),
    }

    def cell(each: WeekCell) -> str:
        return each.words and html.badge(each.words, _TONES.get(each.use, "quiet"))

    tails = view.scenario.aircraft[controls.page_of("week", len(view.scenario.aircraft))]
    rows = [[html.tag("b", text) for text in (name, *figures)] for name, figures in totals.items()]
    table = html.table(
        "The week",
        ["Tail", *(day.title for day in days)],
        [*rows, *([tail, *(cell(day.tails[tail]) for day in days)] for tail in tails)],
    )
    st.html(table + html.caption(assumed(view.scenario) if found else "As planned, if nothing else breaks."))
