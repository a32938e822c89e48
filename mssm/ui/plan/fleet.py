"""The fleet behind the lines: how many aircraft will be able to fly, and which can stand by for each go."""

from __future__ import annotations

from collections.abc import Sequence

import streamlit as st
from markupsafe import Markup

from mssm.clock import Clock
from mssm.output.charts.summaries import capable_aircraft
from mssm.text import listed
from mssm.ui.widgets import controls, html
from mssm.view.plan_view import PlanView
from mssm.view.sorties import SPARES_EXPLAINED, Go
from mssm.view.status import HOURS_PROJECTED, PROJECTION_EXPLAINED, projection
from mssm.view.wording import within

_MOST_TAILS = 12


def draw(view: PlanView) -> None:
    scenario = view.scenario
    if not scenario.aircraft:
        return
    left, right = st.columns(2, gap="large") if view.goes else (st.container(), None)
    with left:
        counts, then = projection(view.capable_from), within(view.clock, HOURS_PROJECTED)
        title = f"Mission capable: {counts[0].capable:,} now, {counts[-1].capable:,} {then}"
        st.html(html.heading(title) + html.caption(PROJECTION_EXPLAINED))
        controls.chart(capable_aircraft(counts, len(scenario.aircraft), view.clock), "projection", title)
    if right:
        taken_out = html.named_list("Taken out", scenario.taken_out) if scenario.taken_out else ""
        right.html(html.heading("Spares for each go") + html.caption(SPARES_EXPLAINED))
        right.html(spares_table(view.clock, view.goes) + taken_out)


def spares_table(clock: Clock, its_goes: Sequence[Go]) -> Markup:
    def row(go: Go) -> list[str]:
        def marked(tail: str) -> str:
            return f"{tail} (printed)" if tail in go.printed else tail

        partial = [f"{tail} ({', '.join(only)})" for tail, only in go.partial_spares.items()]
        spares = [listed(list(map(marked, go.spares)), _MOST_TAILS) or html.badge("none", "caution")]
        if unable := [tail for tail in go.printed if tail not in go.cover]:
            spares.append(html.tag("small", f"Printed, but cannot stand in: {listed(unable, _MOST_TAILS)}"))
        if partial:
            spares.append(html.tag("small", f"For some sorties only: {listed(partial, _MOST_TAILS)}"))
        if go.in_work:
            spares.append(html.tag("small", f"Able, but in work then: {listed(go.in_work, _MOST_TAILS)}"))
        return [
            html.tag("b", clock.brief(go.first)),
            f"{sum(flight.made for flight in go.flights):,} of {len(go.flights):,}",
            html.join(spares, "<br>"),
        ]

    return html.table("Spares", ("First take-off", "Covered", "Spares"), map(row, its_goes), numeric=(1,))
