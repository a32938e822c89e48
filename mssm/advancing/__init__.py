"""Keeping a scenario true as time passes: what its plan says has happened, and what happened instead."""

from __future__ import annotations

from datetime import datetime

from mssm.advancing.rest import rest_of_plan
from mssm.advancing.times import tenths_until
from mssm.advancing.update import Update
from mssm.plan import Plan
from mssm.scenario import Scenario
from mssm.solvers import DEFAULT_TIME_LIMIT, solve


def advance(
    scenario: Scenario,
    to: datetime | float,
    plan: Plan | None = None,
    *,
    time_limit: float = DEFAULT_TIME_LIMIT,
) -> Scenario:
    """The scenario at a later time, or so many hours on, if all goes by `plan`, or else by the best."""
    elapsed = tenths_until(scenario, to)
    return Update(scenario, plan or solve(scenario, time_limit=time_limit), elapsed).result


def remainder(scenario: Scenario, to: datetime | float, plan: Plan) -> Plan:
    """What is left of `plan` then, in the advanced scenario's terms: to `keep`, or to advance along again."""
    return rest_of_plan(Update(scenario, plan, tenths_until(scenario, to)))
