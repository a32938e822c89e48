"""The What-if page: changes on the left, and what comes of them on the right."""

from __future__ import annotations

import streamlit as st

from mssm.text import TWCT_EXPLAINED
from mssm.ui.state import results, session
from mssm.ui.what_if import baseline, cann, moves, quick_changes, risk
from mssm.ui.widgets import answer, html
from mssm.view.plan_view import PlanView
from mssm.what_if.baseline import Difference

_TABS = {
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
            view = PlanView(scenario, plan) if plan else None
            since = (
                Difference.between(PlanView(baseline, before), view) if view and baseline and before else None
            )
            if view:
                st.html(answer.tiles(view, since) + html.caption(_how_compared(since)))
        tabs = st.tabs(list(_TABS), key="what-if-tab", on_change="rerun")
        for tab, draw_tab in zip(tabs, _TABS.values(), strict=True):
            if tab.open and view:
                with tab:
                    draw_tab(view, since)


def _how_compared(since: Difference | None) -> str:
    notes = [] if results.method() == "optimal" else ["This page always uses the optimal solver."]
    if since:
        notes.append(f"Changes are against the baseline{', by the clock' if since.elapsed else ''}.")
    return " ".join([*notes, TWCT_EXPLAINED])
