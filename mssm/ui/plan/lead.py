"""What stands under the headline: the figures that it does not give, the proof, and the plan's notices."""

from __future__ import annotations

from collections.abc import Iterator

import streamlit as st
from markupsafe import Markup

from mssm.files.samples import SAMPLES, load_sample
from mssm.plan import Plan
from mssm.scenario import Scenario
from mssm.text import TWCT_EXPLAINED, counted, duration, listed, number, percent
from mssm.ui import shell
from mssm.ui.state import results, session
from mssm.ui.widgets import answer, controls, html
from mssm.ui.widgets.cells import NONE
from mssm.view.answer import aims_proven, last_ready, missions_wanted, ready_by
from mssm.view.plan_view import PlanView
from mssm.view.record import Tally
from mssm.view.wording import numbered

_LONGER_SEARCH = 120.0  # seconds


def draw(view: PlanView) -> None:
    scenario, plan = view.scenario, view.plan
    if missions_wanted(plan) or view.all_gone:
        st.html(html.tiles(tiles(view)))
        with st.container(horizontal=True, vertical_alignment="center", key="under-tiles"):
            st.html(_small_print(view))
            _offer_longer_search(plan)
            _offer_flying_day(scenario)
    else:
        label = "Add aircraft and missions on Inputs"
        st.page_link(shell.PAGES["Inputs"], label=label, icon=":material/arrow_forward:")
    with st.container():
        if plan.notices:
            st.html(html.note("notice", "About this plan", plan.notices))


def tiles(view: PlanView) -> list[html.Tile]:
    if view.tally and view.scenario.schedule:
        return list(_of_the_day(view, view.tally))
    return [*_of_missions(view), html.Tile("TWCT", answer.twct(view.plan), answer.verdict(view.plan))]


def _small_print(view: PlanView) -> Markup:
    """Beside sorties, the TWCT and the proof step back to here."""
    if not view.line_up:
        return html.caption("" if view.all_gone else TWCT_EXPLAINED)
    twct = Markup('<span title="{}">TWCT {}.</span>').format(TWCT_EXPLAINED, answer.twct(view.today))
    return html.caption(
        html.join(
            [html.tag("b", view.later_note), answer.verdict(view.plan), twct, aims_proven(view.plan)], " "
        )
    )


def _of_the_day(view: PlanView, tally: Tally) -> Iterator[html.Tile]:
    short = [sortie.number for sortie in tally.sorties if sortie.outcome in ("missed", "lost")]
    figure = f"{tally.count('flown') + tally.count('covered'):,} of {len(tally.sorties):,}"
    state = " or ".join(outcome for outcome in ("flown", "covered") if tally.count(outcome))
    yield html.Tile("Sorties", figure, f"not {listed(short, 3)}" if short else state)
    rate = percent(tally.capable / tally.fleet, 0) if tally.fleet else NONE
    yield html.Tile("Mission capable", rate, f"{tally.capable:,} of {tally.fleet:,}")
    if view.goes:
        go = view.goes[0]
        yield html.Tile(
            f"Spares for {view.clock.time(go.first)}", f"{len(go.cover):,}", listed(list(go.cover), 2)
        )
    swaps = [f"{tail} for {sortie.printed_tail}" for tail, sortie in tally.swaps.items()]
    numbers = sorted(sortie.number for sortie in tally.swaps.values())
    detail = swaps[0] if len(swaps) == 1 else numbered("line", numbers, 3)
    turns = view.today.changed_turns
    yield html.Tile(
        f"Swaps, and {counted(turns, 'changed turn')}" if turns else "Swaps", f"{len(swaps):,}", detail
    )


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
            help=SAMPLES["flying-week"].description,
            icon=":material/arrow_forward:",
            type="tertiary",
            on_click=controls.callback(lambda: session.open_scenario(load_sample("flying-week"))),
        )
