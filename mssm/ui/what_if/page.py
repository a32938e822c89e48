"""The What-if page: changes on the left, and what comes of them on the right."""

from __future__ import annotations

import streamlit as st

from mssm.text import TWCT_EXPLAINED
from mssm.ui.state import results, session
from mssm.ui.what_if import baseline, cann, moves, quick_changes, risk
from mssm.ui.widgets import answer, html
from mssm.what_if.baseline import Difference

_VIEWS = {
    "Best next move": moves.draw,
    "Cann a part": cann.draw,
    "Against the baseline": baseline.draw,
    "How sure is it?": risk.draw,
}


def draw() -> None:
    scenario = session.scenario()
    left, right = st.columns([1, 3], gap="medium")
    with left:
        quick_changes.draw(scenario)
    with right:
        with st.container():
            # A what-if compares best plans: a rule of thumb can get worse when a change helps.
            plan = results.plan("optimal")
            baseline = session.baseline()
            before = results.baseline_plan() if plan and baseline else None
            if plan:
                since = Difference.between(baseline, before, scenario, plan) if before and baseline else None
                by_clock = ", by the clock" if since and since.elapsed else ""
                compared = f"Changes are against the baseline{by_clock}. " * bool(since)
                optimal = "This page always uses the optimal solver. " * (results.method() != "optimal")
                st.html(
                    answer.tiles(scenario.clock, plan, since)
                    + html.caption(optimal + compared + TWCT_EXPLAINED)
                )
        tabs = st.tabs(list(_VIEWS), key="what-if-tab", on_change="rerun")
        for tab, view in zip(tabs, _VIEWS.values(), strict=True):
            if tab.open and plan:
                with tab:
                    view(scenario, plan, before)
