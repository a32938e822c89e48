"""One tail's write-ups, and why it is ready when it is."""

from __future__ import annotations

import math

import streamlit as st
from markupsafe import Markup

from mssm.ui.widgets import cells, html
from mssm.ui.widgets.cells import NONE
from mssm.view import timeline, wording
from mssm.view.plan_view import PlanView

_CHOSEN = "tail-shown"


@st.fragment
def draw(view: PlanView) -> None:
    if not view.board:
        return
    with st.container(horizontal=True, vertical_alignment="center"):
        st.html(html.heading("Why is it ready when it is?"), width="content")
        chosen = st.selectbox(
            "Tail to explain",
            view.scenario.aircraft,
            index=None,
            placeholder="Choose a tail",
            key=_CHOSEN,
            label_visibility="collapsed",
            width=220,
        )
    if tail := chosen or _most_asked_about(view):
        with st.container(key="one-tail"):
            st.html(explanation(view, tail))


def _most_asked_about(view: PlanView) -> str | None:
    flights = [*view.missed, view.tightest.flight if view.tightest else None]
    return next((flight.aircraft for flight in flights if flight and flight.aircraft), None)


def explanation(view: PlanView, tail: str) -> Markup:
    on_the_board, stories = view.board[tail], timeline.stories(view, tail)

    def row(story: timeline.Story) -> list[str]:
        repair, steps = story.repair, timeline.steps(view.scenario, story)
        write_up = repair.write_up
        if on_the_board.job and not repair.needed:
            steps.insert(0, "Its line does not need it" if steps else "Deferred: its line does not need it")
        elif not write_up.is_known:
            steps.append("Not planned while a figure is unknown")
        return [
            cells.write_up(write_up, "in work" if write_up.in_work else ""),
            view.scenario.shop_of(write_up) or NONE,
            wording.repair_hours(write_up),
            wording.part(write_up, view.clock),
            html.tag("b", view.clock.brief(repair.cleared)) if repair.cleared < math.inf else NONE,
            html.join(steps, "<br>"),
        ]

    why = html.join([cells.status(on_the_board.tail), timeline.why_ready(view, on_the_board)], " ")
    header = ("Write-up", "Shop", "Repair", "Part", "Cleared", "What happens")
    table = html.table("Write-ups of the tail", header, map(row, stories), (2, 3, 4))
    return html.tag("p", why) + (table if stories else "")
