"""The best next move, and what crews are worth."""

from __future__ import annotations

import streamlit as st
from markupsafe import Markup

from mssm.output.charts.summaries import twct_by_crews
from mssm.plan import Plan
from mssm.scenario import Scenario
from mssm.text import counted, number
from mssm.ui.editing import fields
from mssm.ui.state import results, session
from mssm.ui.widgets import controls, html
from mssm.view.answer import before_twct, departures, ranked_by
from mssm.view.plan_view import PlanView
from mssm.what_if.baseline import Difference
from mssm.what_if.moves import Move, Ranking

_GROUPS_A_PAGE = 8
_UNFOLDED = "unfolded-moves"


def draw(view: PlanView, since: Difference | None) -> None:
    scenario, plan = view.scenario, view.plan
    with st.container(horizontal=True, vertical_alignment="center", wrap=False):
        summary = st.container()
        st.html(html.caption("A cann takes (hours)"), width="content")
        fields.hours(
            "Cann time",
            results.cann_hours(),
            "cann",
            results.choose_cann_hours,
            label_visibility="collapsed",
            width=90,
        )
    with st.container(key="moves", gap="xxsmall"):
        if (ranking := results.ranking()) is None:
            how = f"{ranked_by(plan)} Each move is valued by planning again.".strip()
            summary.html(html.caption(how))
            _as_found(scenario)
            return
        summary.html(_summary(ranking))
        groups = list(ranking.groups.values())
        listed = st.container(gap="xxsmall")
        page = controls.page_of("moves", len(groups), _GROUPS_A_PAGE)
        with listed:
            _groups(scenario, ranking.baseline, groups[page])
    if plan.twct and not plan.lines:  # With sorties to miss, a lower TWCT need not be a better plan.
        _crew_curve(scenario)


@st.fragment(run_every=0.5)
def _as_found(scenario: Scenario) -> None:
    if session.scenario() != scenario:  # One was applied, which redraws only this fragment.
        st.rerun()
    if so_far := results.ranking_so_far():
        _groups(scenario, so_far.baseline, list(so_far.groups.values())[:_GROUPS_A_PAGE])


def _groups(scenario: Scenario, plan: Plan, groups: list[list[Move]]) -> None:
    """Each tail's or shop's best, with its others folded under it."""
    unfolded: set[str] = st.session_state.setdefault(_UNFOLDED, set())
    for best, *others in groups:
        is_open = best.group in unfolded
        for move in [best, *others] if is_open else [best]:
            # Named by the move and not by its place, which changes as others are found.
            name = f"{scenario.fingerprint}-{hash(move.description)}"
            row = f"move-{'best' if move is best else 'other'}-{name}"
            with st.container(
                horizontal=True, vertical_alignment="center", key=row, wrap=False, gap="xsmall"
            ):
                st.html(_sentence(move, plan))
                with st.container(width=64):
                    if move is best and others:
                        st.button(
                            "Fewer" if is_open else f"{len(others):,} more",
                            key=f"more-{name}",
                            type="tertiary",
                            on_click=unfolded.symmetric_difference_update,
                            args=({best.group},),
                            width="stretch",
                        )
                    else:
                        st.html(html.tag("span", ""))
                st.button("Apply", key=f"apply-{name}", on_click=_apply, args=(scenario, move))


def _crew_curve(scenario: Scenario) -> None:
    st.html(html.heading("TWCT by number of crews"))
    if curve := results.crew_curve():
        controls.chart(twct_by_crews(curve, scenario.crews), "crew-curve", "TWCT by number of crews")
        if any(each.status != "optimal" for each in curve.values()):
            st.html(html.caption("* Not proven best: the true figure may be lower."))


def _summary(ranking: Ranking) -> Markup:
    incomplete = "" if ranking.complete else html.badge("search cut short: there may be more", "caution")
    notes = [ranking.rule] if ranking.rule else []
    if len(ranking.moves) > 1:
        notes.append(
            f"{'They' if notes else 'Savings'} don't add up: apply one, and the rest are ranked again."
        )
    return html.join([html.tag("strong", _found(ranking)), " ", incomplete, html.caption(" ".join(notes))])


def _found(ranking: Ranking) -> str:
    plan, moves = ranking.baseline, ranking.moves
    if savers := sum(bool(move.saved) for move in moves):
        return f"{counted(savers, 'move')} would save a sortie"
    if not moves and not ranking.complete:
        return "No move found so far"
    lead = ""
    if any(not (flight.made or flight.is_lost) for flight in plan.lines):
        lead = (
            "No move or pair of moves saves a sortie. " if ranking.complete else "None found saves a sortie. "
        )
    if closer := sum(before_twct(move.rank) < before_twct(plan.rank) for move in moves):
        aim = "a changed turn or a swap" if plan.rank.changed_turns else "a swap"
        return f"{lead}{counted(closer, 'move')} would avoid {aim}"
    return lead + (
        f"{counted(len(moves), 'move')} would lower the TWCT" if moves else "No single move lowers the TWCT"
    )


def _sentence(move: Move, plan: Plan) -> Markup:
    unproven = "" if move.proven else html.badge("not proven", "caution")
    pair = html.badge("only together", "quiet") if move.steps else ""
    action = Markup('<strong title="{}">{}</strong>').format(move.action, move.brief)
    deadline = html.tag("b", f" {move.deadline}.") if move.deadline else ""
    words = action + html.tag("span", html.join([f"{move.effect}.", deadline]))
    departs = move.swaps or move.changed_turns or plan.swaps or plan.changed_turns
    after = (f"{departures(move.rank)}, " if departs else "") + f"TWCT {number(move.twct)}"
    figures = html.tag("strong", move.buys) + html.tag("span", after)
    return html.tag(
        "div", html.join([html.tag("div", words), pair, unproven, html.tag("div", figures)]), "mssm-move"
    )


def _apply(ranked_for: Scenario, move: Move) -> None:
    if session.scenario() == ranked_for:  # not so on the second click of a double click
        session.change(move.action, move.apply)
