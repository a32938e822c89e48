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
    if scenario.rules == "report":
        report.check(scenario, plan)
    else:
        lines.check(scenario, plan, work.checked_jobs(scenario, plan))
    require(plan.lower_bound is None or plan.lower_bound <= plan.twct, "the bound exceeds the TWCT")
