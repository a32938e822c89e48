"""The Briefing page. Its facts are worked out in the background: the plan first, the rest as it comes."""

from __future__ import annotations

from functools import partial
from pathlib import Path
from threading import Event

import streamlit as st

from mssm.output.briefing import describe, web
from mssm.output.briefing.describe import interlude
from mssm.output.briefing.facts import Facts, Showing, best_moves
from mssm.output.briefing.slides import Slide
from mssm.plan import Plan
from mssm.progress import Progress
from mssm.scenario import Scenario
from mssm.solvers import solve
from mssm.text import counted
from mssm.ui import upload_warnings
from mssm.ui.briefing import menu
from mssm.ui.state import background, briefed, results, session
from mssm.ui.widgets import html
from mssm.view.plan_view import PlanView
from mssm.view.week import week
from mssm.what_if.comparison import compare

_HERE = Path(__file__).parent
_WAIVED = "briefing-waived-warnings"

# All the slides go to the browser at once, so that stepping through them never waits for Python.
_stage = st.components.v2.component(
    "mssm_briefing",
    html=web.asset("show.html"),
    css=web.asset("show.css"),
    js=web.asset("show.js") + (_HERE / "stage.js").read_text(encoding="utf-8"),
)


def draw() -> None:
    st.html(_HERE / "page.css")
    showing, marking = menu.showing(), menu.marking()
    with st.container(key="briefing-unchecked"):  # Always there, so that the stage is not rebuilt.
        _unchecked_upload()
    stage = st.container(key="briefing-stage")
    with st.container(key="briefing-menu", gap="xsmall"):
        with st.container(key="briefing-progress", horizontal=True, vertical_alignment="center"):
            st.html(
                html.caption("Questions are answered on a copy: your scenario stays as it is."),
                width="content",
            )
            facts = _facts(showing)
        if facts and not facts.trial:
            briefed.note(facts.scenario, facts.plan)
        slides = _slides(facts, marking)
        menu.draw(showing, facts, slides)
    with stage:
        _stage(key="briefing-slides", data={"slides": web.to_markup(slides)})


def _unchecked_upload() -> None:
    """The warnings show only with the menu. This stands above the slides until the briefer answers it."""
    lines = list(upload_warnings.standing(session.tab().store, session.scenario()))
    if lines and st.session_state.get(_WAIVED) != lines:
        with st.container(horizontal=True, vertical_alignment="center", wrap=False):
            things = counted(len(lines), "thing")
            title = f"Before you brief, open Menu and check {things} in the upload that can change the plan"
            st.html(html.note("conflict", title))
            st.button("Brief anyway", on_click=partial(st.session_state.update, {_WAIVED: lines}))


def _slides(facts: Facts | None, marking: str) -> tuple[Slide, ...]:
    if facts is not None:
        return describe(facts, marking)
    if background.has_failed():
        return (interlude("There is no plan to brief", "Open Menu to see why, and what to do.", marking),)
    waiting = "The plan will appear here by itself. To settle for the best so far, open Menu and stop it."
    return (interlude("Planning…", waiting, marking),)


def _facts(showing: Showing) -> Facts | None:
    """None until there is a plan. Draws progress in place, as `background.run` does."""
    scenario = showing.scenario
    plan = _plan("briefing-plan", scenario, showing.keep if showing.what_ifs else None)
    before = _baseline(showing)
    if before is None or results.identity(before) == results.identity(scenario):
        plan_before = plan
    else:
        plan_before = _plan("briefing-baseline", before)
    if plan is None or plan_before is None:
        background.abandon("comparison")
        background.abandon("ranking")
        return None

    limit, cann_hours = results.time_limit(), results.cann_hours()
    key = (results.identity(scenario), plan, limit)
    comparing = partial(compare, scenario, beside=plan, time_limit=limit)
    ranking = partial(best_moves, scenario, plan, time_limit=limit, cann_hours=cann_hours)
    view = PlanView(scenario, plan)
    # Each has a place of its own, so that its progress stays put when another's ends.
    with st.container():
        comparison = background.run("comparison", ("briefed methods", key), comparing, "Running each method")
    with st.container():
        moves_key = "briefed moves", key, cann_hours
        moves = background.run("ranking", moves_key, ranking, "Trying moves", patience=0.05)
    with st.container():
        outlook = results.outlook(view, results.assumptions()) if week(view) else None
    return Facts(
        view=view,
        outlook=outlook,
        made=showing.since,
        comparison=comparison,
        ranking=moves,
        baseline=PlanView(before, plan_before) if before else None,
        what_ifs=showing.what_ifs,
        trial=session.is_trial() and showing.source == showing.first.source,
    )


def _baseline(showing: Showing) -> Scenario | None:
    """A what-if is set against the scenario that it was asked of."""
    if showing.what_ifs:
        return showing.origin
    return session.baseline() if showing.source == showing.first.source else None


def _plan(slot: str, scenario: Scenario, keep: Plan | None = None) -> Plan | None:
    """Where the other pages show a plan for this scenario, that very plan."""
    method, limit = results.method(), results.time_limit()
    keep = keep or session.tab().store.held_plan(scenario)
    if results.identity(scenario) == results.identity(session.scenario()):
        background.abandon(slot)
        return results.plan()
    if scenario == session.baseline() and method == "optimal":
        background.abandon(slot)
        return results.baseline_plan()

    def work(*, progress: Progress, stop: Event) -> Plan:
        return solve(scenario, method, limit, keep=keep, stop=stop)

    return background.run(
        slot, ("briefed plan", results.identity(scenario), method, limit, keep), work, "Planning"
    )
