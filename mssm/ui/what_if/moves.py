"""The best next move, and what crews are worth."""

from __future__ import annotations

import streamlit as st
from markupsafe import Markup

from mssm.analysis.moves import Move, Ranking
from mssm.charts.crews import twct_by_crews
from mssm.plan import Plan
from mssm.scenario import Scenario
from mssm.text import counted, number
from mssm.ui.editing import fields
from mssm.ui.state import results, session
from mssm.ui.widgets import controls, html

_MOVES_A_PAGE = 8


def draw(scenario: Scenario, plan: Plan, before: Plan | None) -> None:
    with st.container(horizontal=True, vertical_alignment="center"):
        summary = st.container()
        st.html(html.caption("A cann takes (hours)"), width="content")
        with st.container(width=130):
            fields.hours(
                "Cann time",
                results.cann_hours(),
                "cann",
                results.choose_cann_hours,
                label_visibility="collapsed",
            )
    with st.container(key="moves", gap=None):
        if (ranking := results.ranking()) is None:
            summary.html(html.caption("Each move is valued by planning again."))
            return
        summary.html(_summary(ranking))
        moves = list(enumerate(ranking.moves))
        pages = st.container()
        for at, move in moves[controls.page_of("moves", len(moves), _MOVES_A_PAGE)]:
            with (
                pages,
                st.container(horizontal=True, vertical_alignment="center", key=f"move-{at}", wrap=False),
            ):
                st.html(_sentence(move))
                st.button(
                    "Apply", key=f"apply-{scenario.fingerprint}-{at}", on_click=_apply, args=(scenario, move)
                )
    if plan.twct and not plan.lines:
        _crew_curve(scenario)


def _crew_curve(scenario: Scenario) -> None:
    st.html(html.heading("TWCT by number of crews"))
    if curve := results.crew_curve():
        controls.chart(twct_by_crews(curve, scenario.crews), "crew-curve", "TWCT by number of crews")
        if any(each.status != "optimal" for each in curve.values()):
            st.html(html.caption("* Not proven best: the true figure may be lower."))


def _summary(ranking: Ranking) -> Markup:
    count = len(ranking.moves)
    if count:
        found = f"{counted(count, 'move')} would lower the TWCT"
    else:
        found = "No single move lowers the TWCT" if ranking.complete else "No move found so far"
    incomplete = "" if ranking.complete else html.badge("search cut short: there may be more", "caution")
    caveat = (
        html.caption("Savings don't add up: apply one, and the rest are ranked again.") if count > 1 else ""
    )
    return html.join([html.tag("strong", found), " ", incomplete, caveat])


def _sentence(move: Move) -> Markup:
    unproven = "" if move.proven else html.badge("not proven", "caution")
    words = html.tag("strong", move.action) + html.tag("span", f"{move.effect}.")
    figures = html.tag("strong", f"saves {number(move.saving)}") + html.tag(
        "span", f"TWCT {number(move.twct)}"
    )
    return html.tag(
        "div", html.join([html.tag("div", words), unproven, html.tag("div", figures)]), "mssm-move"
    )


def _apply(ranked_for: Scenario, move: Move) -> None:
    if session.scenario() == ranked_for:  # not so on the second click of a double click
        session.change(move.action, move.apply)
