"""The line-up as the users draw it: a row for each tail, with its goes across. Each sortie can be clicked."""

from __future__ import annotations

import math
from collections import defaultdict
from datetime import date
from pathlib import Path

import streamlit as st
from markupsafe import Markup

from mssm.text import DAYS
from mssm.ui.shift import sortie
from mssm.ui.widgets import cells, html
from mssm.view.plan_view import PlanView
from mssm.view.record import SortieRecord, in_goes
from mssm.view.sorties import SortieRow, sortie_key

_KEY = "day-board"
_ONE_TABLE = 5  # rows; more than these stand in two tables, side by side
_NO_TAIL = "No tail"

# It only listens. What a component draws itself appears late, after the page's charts.
_clicks = st.components.v2.component(
    "mssm_day_board", js=Path(__file__).with_name("day_board.js").read_text(encoding="utf-8")
)


def draw(view: PlanView) -> None:
    """Once the day in hand has flown, the next day's line-up follows it."""

    def clicked() -> None:
        if chosen := st.session_state[_KEY].get("clicked"):
            day, number = chosen.split(" ", 1)
            sortie.begin((date.fromisoformat(day), number))

    days = sorted(filter(None, {view.day_in_hand, view.date}))
    with st.container(key="day-line-up", gap="xxsmall"):
        _clicks(key=_KEY, on_clicked_change=clicked)
        st.html(html.join(markup(view, day, dated=len(days) > 1) for day in days))
        to_mend = [
            row for row, *_ in view.missed_lines if row.flight.date == view.date and not row.flight.is_lost
        ]
        if to_mend:
            first, more = (
                to_mend[0],
                f" {len(to_mend) - 1:,} more are explained below." if to_mend[1:] else "",
            )
            words = html.join(
                [html.tag("b", f"{first.name} is missed."), f"{first.flight.reason}{more}"], " "
            )
            st.html(html.tag("p", words, "mssm-why"))
    sortie.let_the_answer_show()


def markup(view: PlanView, day: date, *, dated: bool = False) -> Markup:
    planned = {sortie_key(row.flight): row for row in view.sorties}
    goes = in_goes(each for each in view.history if each.day == day)
    chips: dict[str, list[list[Markup]]] = defaultdict(lambda: [[] for _ in goes])
    for at, go in enumerate(goes):
        for each in go:
            row = planned.get((each.day, each.number))
            tail = each.tail or (row and row.flight.aircraft) or _NO_TAIL
            chips[tail][at].append(_chip(view, each, row))
    tails = sorted(chips, key=lambda tail: tail == _NO_TAIL)
    weekday = f"{DAYS[day.weekday()]} " if dated else ""
    header = ["Tail", *(f"{weekday}{go[0].take_off:%H:%M}" for go in goes)]

    def row_of(tail: str) -> list[str]:
        status = [cells.status(view.board[tail].tail)] if tail in view.board else []
        return [html.join([html.tag("b", tail), *status], " "), *map(html.join, chips[tail])]

    half = len(tails) if len(tails) <= _ONE_TABLE or len(goes) > 3 else math.ceil(len(tails) / 2)
    tables = (
        html.table("Tails and their goes", header, map(row_of, part))
        for part in (tails[:half], tails[half:])
        if part
    )
    return html.tag("div", html.join(tables), "mssm-day")


def _chip(view: PlanView, sortie: SortieRecord, row: SortieRow | None) -> Markup:
    look, state = sortie.outcome, sortie.outcome
    if sortie.lands and view.clock.hours_to(sortie.lands) > 0.1:
        look, state = "airborne", f"due {sortie.lands:%H:%M}"
    elif sortie.lands or sortie.cause:
        state = sortie.code or sortie.cause.lower() or state
    elif row and row.margin is not None and (row.can_slip or not row.flight.made):
        state = f"{row.margin_text} margin" if row.margin >= 0 else row.margin_text
    marks = {"swap": sortie.is_swap, "new turn": row and row.changed_turn, "pinned": row and row.leg.pinned}
    printed = f" Printed for {sortie.printed_tail}." if sortie.is_swap else ""
    return Markup(
        '<button class="{}" data-sortie="{} {}" title="{}"><b>{}</b> {} {} <small>{}</small>{}</button>'
    ).format(
        look,
        sortie.day.isoformat(),
        sortie.number,
        f"{sortie.number} is {sortie.outcome}.{printed} Click to say what happens to it.",
        sortie.number,
        sortie.mission,
        f"{sortie.take_off:%H:%M}",
        state,
        html.join(html.tag("i", mark) for mark, is_so in marks.items() if is_so),
    )
