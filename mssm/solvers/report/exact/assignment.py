"""Choose the jobs with the crews left out: a transportation problem."""

from __future__ import annotations

import numpy as np
from ortools.graph.python.min_cost_flow import SimpleMinCostFlow

from mssm.scenario import Ints
from mssm.solvers.base import Budget
from mssm.solvers.report.exact.problem import Problem

# The flow solver cannot be interrupted, so it only starts with this much time in hand.
_SECONDS_A_JOB = 4e-6


def cheapest_jobs(problem: Problem, costs: Ints, budget: Budget) -> Ints | None:
    """The jobs that meet every demand at the least total of `costs`. A job repeats for each aircraft.

    None if time is too short, or if the costs are too large for the solver's integers.
    """
    if budget.seconds_left < _SECONDS_A_JOB * len(costs):
        return None
    groups, roles = len(problem.supply), len(problem.demand)
    flow = SimpleMinCostFlow()
    arcs = flow.add_arcs_with_capacity_and_unit_cost(
        problem.group, groups + problem.role, problem.supply[problem.group], costs
    )
    flow.set_nodes_supplies(np.arange(groups + roles), np.concatenate([problem.supply, -problem.demand]))
    if flow.solve_max_flow_with_min_cost() != flow.OPTIMAL:
        return None
    return np.repeat(problem.every_job, flow.flows(arcs))
