"""The check that every plan passes. It trusts nothing of a solver's, and shares no code with one."""

from __future__ import annotations

from mssm.plan import Plan
from mssm.scenario import Scenario
from mssm.solvers.checks import lines, report, work
from mssm.solvers.checks.verdict import InfeasiblePlanError, require

__all__ = ["InfeasiblePlanError", "check"]


def check(scenario: Scenario, plan: Plan) -> None:
    """Raise `InfeasiblePlanError` unless the plan obeys every rule, and all its figures are true."""
    require(plan.rules == scenario.rules, "the plan follows other rules")
    _check_fleet(scenario, plan)
    if scenario.rules == "report":
        report.check(scenario, plan)
    else:
        lines.check(scenario, plan, work.checked_jobs(scenario, plan))
    require(plan.lower_bound is None or plan.lower_bound <= plan.twct, "the bound exceeds the TWCT")


def _check_fleet(scenario: Scenario, plan: Plan) -> None:
    flies = {job.aircraft: job.mission for job in plan.assignments}
    require(len(flies) == len(plan.assignments), "an aircraft has two missions")
    require(flies.keys() <= scenario.aircraft_index.keys(), "an aircraft is unknown")
    require(all(flies.get(tail) == mission for tail, mission in scenario.locks), "a lock is broken")
    require(flies.keys().isdisjoint(scenario.taken_out), "an aircraft that is taken out flies")
    spares = set(scenario.aircraft).difference(flies, scenario.taken_out, scenario.flown)
    require(sorted(plan.spares) == sorted(spares), "the spares are wrong")
