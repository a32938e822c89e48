"""The status board: each tail's status, its driving write-up and its ETIC."""

from __future__ import annotations

from collections import Counter
from collections.abc import Sequence

import streamlit as st
from markupsafe import Markup

from mssm.clock import Clock
from mssm.plan import Plan
from mssm.scenario import Scenario
from mssm.ui.widgets import cells, controls, html
from mssm.ui.widgets.cells import NONE, STATUS_TONES
from mssm.view import wording
from mssm.view.capability import CAUSES_EXPLAINED, MESL_ONLY, STATUS_MEANINGS
from mssm.view.plan_view import PlanView
from mssm.view.status import ETIC_EXPLAINED, BoardRow, Etic

_BY_TYPE = "Under each mission type: the soonest that the tail could fly it, if crews were free."


def board(scenario: Scenario, plan: Plan | None) -> None:
    """The totals, then a row for each tail. `plan` is None while it is being worked out."""
    rows = list((PlanView(scenario, plan) if plan else PlanView.unplanned(scenario)).board.values())
    counts = Counter(row.tail.status for row in rows)
    totals = (
        html.join([html.badge(f"{counts[status]:,} {status}", STATUS_TONES[status]), meaning], " ")
        for status, meaning in STATUS_MEANINGS.items()
    )
    st.html(html.tag("div", html.join(totals, "&emsp; ")) + html.caption(f"{CAUSES_EXPLAINED} {_BY_TYPE}"))
    st.html(table(scenario, rows[controls.page_of("status-board", len(rows))]))
    st.html(html.caption(f"{ETIC_EXPLAINED} {MESL_ONLY}"))


def table(scenario: Scenario, rows: Sequence[BoardRow]) -> Markup:
    clock = scenario.clock

    def soonest(hours: float | None) -> str:
        if hours is None:
            return html.tag("span", wording.NO_ETIC, "mssm-muted")
        return clock.brief(hours) if hours else html.badge("now", "good")

    def row(each: BoardRow) -> list[str]:
        tail, driver = each.tail, each.etic.driver
        notes = "taken out" if tail.taken_out else "", each.whereabouts
        return [
            html.join(
                [html.tag("b", tail.aircraft), *(html.badge(note, "quiet") for note in notes if note)], " "
            ),
            cells.status(tail),
            cells.write_up(driver, f"repair {wording.repair_hours(driver)}") if driver else NONE,
            wording.part(driver, clock) if driver else NONE,
            _etic(clock, each.etic) if driver else NONE,
            *map(soonest, tail.hours_to),
        ]

    header = ["Tail", "Status", "Driving write-up", "Part", "ETIC", *cells.swatches(scenario).values()]
    return html.table("Status board", header, map(row, rows), numeric=range(3, len(header)))


def _etic(clock: Clock, etic: Etic) -> str:
    if etic.hours is None:
        return html.badge(wording.NO_ETIC, "bad")
    hours = html.tag("b", cells.moment(clock, etic.hours))
    return html.join([hours, html.tag("small", etic.caveat)], "<br>") if etic.caveat else hours
