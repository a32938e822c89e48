"""The integer programme over the few columns that a plan of a given cost could use."""

from __future__ import annotations

from collections.abc import Iterable
from itertools import pairwise
from typing import Any

import numpy as np
from ortools.linear_solver import pywraplp

from mssm.scenario import Ints
from mssm.solvers.report.exact.backend import run
from mssm.solvers.report.exact.prices import Bound
from mssm.solvers.report.exact.problem import by_start
from mssm.solvers.report.exact.standing import Standing

# The prices have done the presolving, and cuts cost more than they close. Ctrl-C stays Python's.
_SCIP_SETTINGS = """
presolving/maxrounds = 0
presolving/maxrestarts = 0
separating/maxrounds = 0
separating/maxroundsroot = 0
misc/catchctrlc = FALSE
"""
_MOST_COLUMNS = 40_000
_MOST_STARTS_TRIED = 5_000_000


def search_columns(standing: Standing, bound: Bound, target: int) -> int | None:
    """Find the branch's best plan if it costs `target` or less, and return the branch's new bound.

    None if the programme is too large or time ran out.
    """
    if (columns := columns_within(bound, target)) is None:
        return None
    jobs, starts = columns
    mip, variables = _model(bound, target, jobs, starts)
    status = run(mip, standing.budget)
    if status in (mip.OPTIMAL, mip.FEASIBLE):
        copies = np.array([round(variable.solution_value()) for variable in variables])
        standing.offer(by_start(standing.problem, jobs.repeat(copies), starts.repeat(copies)))
    # Every plan up to the target is in the programme. If there is one, the best schedule is now as good.
    return target + 1 if status in (mip.OPTIMAL, mip.INFEASIBLE) else None


def columns_within(bound: Bound, target: int) -> tuple[Ints, Ints] | None:
    """The jobs and starts whose reduced cost fits between the bound and the target. None if too many."""
    prices, problem = bound.prices, bound.prices.problem
    jobs = bound.jobs_within(target)
    ready, hours = problem.ready[jobs], problem.hours[jobs]
    # Crew time is never priced below zero, so past this start the job's own cost is already too much.
    refunds = sum(toll for quota, toll in prices.tolls if quota.sign < 0)
    most_net = target - bound.value + bound.group_net[problem.group[jobs]] + refunds
    last = (most_net + prices.rewards[problem.role[jobs]]) // problem.weight[jobs] - hours + 1
    last = np.where(hours > 0, np.maximum(last, ready), ready)
    counts = (last - ready + 1).astype(np.int64)
    if counts.sum() > _MOST_STARTS_TRIED:
        return None
    jobs = jobs.repeat(counts)
    starts = np.arange(len(jobs)) + (ready - counts.cumsum() + counts).repeat(counts)
    fits = bound.value + bound.excess(jobs, prices.net(jobs, starts)) <= target
    return (jobs[fits], starts[fits]) if np.count_nonzero(fits) <= _MOST_COLUMNS else None


def _model(bound: Bound, target: int, jobs: Ints, starts: Ints) -> tuple[Any, list[Any]]:
    """The crews flow from start to start, along jobs or idle: four entries a column, however long the job."""
    problem = bound.prices.problem
    mip = pywraplp.Solver.CreateSolver("SCIP")
    mip.SetSolverSpecificParametersAsString(_SCIP_SETTINGS)
    objective = mip.Objective()

    def equal_to(values: Iterable[int]) -> list[Any]:
        return [mip.Constraint(value, value) for value in values]

    def add(most: int, cost: int, entries: Iterable[tuple[Any, int]]) -> Any:
        variable = mip.IntVar(0, most, "")
        objective.SetCoefficient(variable, cost)
        for row, coefficient in entries:
            row.SetCoefficient(variable, coefficient)
        return variable

    ticks = np.union1d(starts, [0])
    supply = problem.supply.tolist()
    groups, roles = equal_to(supply), equal_to(problem.demand.tolist())
    nodes = equal_to([problem.crews, *[0] * (len(ticks) - 1), -problem.crews])
    for node, following in pairwise(nodes):
        add(problem.crews, 0, [(node, 1), (following, -1)])

    # Taking the same amount off every column of a row changes no choice, and keeps SCIP's numbers small.
    group_shift, role_shift = (
        bound.group_net.round().astype(np.int64),
        bound.prices.rewards.round().astype(np.int64),
    )
    for group in np.flatnonzero(
        bound.value - bound.group_net <= target
    ).tolist():  # those that may stay spare
        add(supply[group], -int(group_shift[group]), [(groups[group], 1)])

    costs = problem.cost(jobs, starts) - group_shift[problem.group[jobs]] - role_shift[problem.role[jobs]]
    tails, heads = ticks.searchsorted(starts), ticks.searchsorted(starts + problem.hours[jobs])
    variables = []
    for cost, group, role, tail, head in np.array(
        [costs, problem.group[jobs], problem.role[jobs], tails, heads]
    ).T.tolist():
        arc = [(nodes[tail], 1), (nodes[head], -1)] if head > tail else []
        variables.append(add(supply[group], cost, [(groups[group], 1), (roles[role], 1), *arc]))
    for quota, _ in bound.prices.tolls:
        row = mip.Constraint(-mip.infinity(), quota.limit)
        for column in np.flatnonzero(quota.use(jobs, starts)).tolist():
            row.SetCoefficient(variables[column], quota.sign)
    return mip, variables
