"""The facts about what is showing, worked out in the background: the plan first, the rest as it comes."""

from __future__ import annotations

from functools import partial
from threading import Event

from mssm.output.briefing.facts import Baseline, Facts, best_moves, other_methods
from mssm.output.briefing.questions import Showing
from mssm.plan import Plan
from mssm.progress import Progress
from mssm.scenario import Scenario
from mssm.solvers import solve
from mssm.ui.state import background, results, session


def facts(showing: Showing) -> Facts | None:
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
    comparing = partial(other_methods, scenario, plan, time_limit=limit)
    ranking = partial(best_moves, scenario, plan, time_limit=limit, cann_hours=cann_hours)
    return Facts(
        scenario=scenario,
        plan=plan,
        made=showing.since,
        comparison=background.run("comparison", ("briefed methods", key), comparing, "Running each method"),
        ranking=background.run(
            "ranking", ("briefed moves", key, cann_hours), ranking, "Trying moves", patience=0.05
        ),
        baseline=Baseline(before, plan_before) if before else None,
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
