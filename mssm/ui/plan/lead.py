"""What stands under the headline: the figures that it does not give, the proof, and the plan's notices."""

from __future__ import annotations

from collections.abc import Iterator

import streamlit as st

from mssm.files.samples import SAMPLES, load_sample
from mssm.plan import Plan
from mssm.scenario import Scenario
from mssm.text import TWCT_EXPLAINED, duration, number
from mssm.ui import shell
from mssm.ui.state import results, session
from mssm.ui.widgets import answer, controls, html
from mssm.view.answer import aims_proven, last_ready, missions_wanted, ready_by
from mssm.view.plan_view import PlanView
from mssm.view.sorties import swapped_lines
from mssm.view.wording import numbered

_LONGER_SEARCH = 120.0  # seconds


def draw(view: PlanView) -> None:
    scenario, plan = view.scenario, view.plan
    if missions_wanted(plan):
        st.html(html.tiles(tiles(view)))
        with st.container(horizontal=True, vertical_alignment="center", key="under-tiles"):
            st.html(html.caption(f"{aims_proven(plan)} {TWCT_EXPLAINED}" if view.line_up else TWCT_EXPLAINED))
            if view.later_note:
                st.html(html.tag("b", view.later_note), width="content")
            _offer_longer_search(plan)
            _offer_flying_day(scenario)
    elif not view.all_gone:
        label = "Add aircraft and missions on Inputs"
        st.page_link(shell.PAGES["Inputs"], label=label, icon=":material/arrow_forward:")
    with st.container():
        if plan.notices:
            st.html(html.note("notice", "About this plan", plan.notices))


def tiles(view: PlanView) -> list[html.Tile]:
    leading = _of_sorties(view) if view.line_up else _of_missions(view)
    return [*leading, html.Tile("TWCT", answer.twct(view.today), answer.verdict(view.plan))]


def _of_sorties(view: PlanView) -> Iterator[html.Tile]:
    plan, swapped = view.today, swapped_lines(view.today.lines)
    tails = [f"{flight.aircraft} for {flight.printed}" for flight in swapped.values()]
    yield html.Tile(
        "Swaps",
        f"{plan.swaps:,}",
        tails[0] if len(tails) == 1 else numbered("line", [line for _, line in swapped], 4),
    )
    if changed := [row.name for row in view.line_up if row.changed_turn]:
        yield html.Tile("Changed turns", f"{len(changed):,}", numbered("sortie", changed, 4))
    yield answer.tightest_margin(view.tightest)
    missed = [flight.line for flight in view.missed]
    yield html.Tile("Weight missed", f"{plan.missed_weight:,}", numbered("sortie", missed, 4))


def _of_missions(view: PlanView) -> Iterator[html.Tile]:
    """The headline gives the last ETIC if all are ready within a day, and otherwise that day's count."""
    clock, plan = view.clock, view.plan
    total, last = missions_wanted(plan), last_ready(plan)
    all_ready = ready_by(plan, 24) == total
    if last > 12:
        yield answer.ready_tile(clock, plan, 12)
    if last > 48:
        yield answer.ready_tile(clock, plan, 48)
    else:
        work = [job.hours for job in plan.assignments if job.hours]
        yield html.Tile("Tails to repair", f"{len(work):,}", f"{duration(sum(work))} of work" if work else "")
    if all_ready:
        yield html.Tile("Spares", f"{len(view.idle['spare']):,}")
    else:
        yield answer.last_ready_tile(clock, plan)


def _offer_longer_search(plan: Plan) -> None:
    limit = results.time_limit()
    if plan.cut_short and plan.seconds >= limit * 0.9 and limit < _LONGER_SEARCH:
        label = f"Search for up to {number(_LONGER_SEARCH / 60)} minutes"
        st.button(label, on_click=results.allow_time, args=(_LONGER_SEARCH,))


def _offer_flying_day(scenario: Scenario) -> None:
    """Only in place of the untouched example on which MSSM opens, so that the click costs nobody any work."""
    if scenario == load_sample("report-example"):
        st.button(
            "See a flying day, with shifts and take-offs",
            help=SAMPLES["flying-day"].description,
            icon=":material/arrow_forward:",
            type="tertiary",
            on_click=controls.callback(lambda: session.open_scenario(load_sample("flying-day"))),
        )
