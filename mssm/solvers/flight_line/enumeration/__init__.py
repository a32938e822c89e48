"""Total enumeration of a tiny day.

It is the other methods' oracle, so it shares no search code with them: it reads the scenario for itself, and
borrows only the step that turns its times into a plan.
"""

from __future__ import annotations

from collections import defaultdict

from mssm.errors import InputError, Problem
from mssm.plan import Plan
from mssm.scenario import Scenario
from mssm.solvers.base import Request
from mssm.solvers.flight_line.enumeration.search import best_schedule
from mssm.solvers.flight_line.enumeration.size import excess
from mssm.solvers.flight_line.plans import plan_from_times


def can_finish(scenario: Scenario) -> bool:
    return excess(scenario) is None


def solve(request: Request) -> Plan:
    scenario = request.scenario
    if too_many := excess(scenario):
        fault = f"this scenario has {too_many}, too many to finish."
        raise InputError(
            Problem("Total enumeration", fault, "Use the optimal method, which also proves its plan.")
        )
    pairing, state, cut_short = best_schedule(scenario, request.budget)
    aircraft = {line: scenario.aircraft_index[tail] for tail, line in pairing.items()}
    times = defaultdict(list)
    step = state.last
    while step:
        for write_up in step.write_ups:
            times[write_up].append((step.start, step.finish))
        step = step.before
    tails = [aircraft.get(line) for line in range(len(scenario.lines))]
    return plan_from_times(scenario, "enumeration", tails, times, proven=not cut_short)
