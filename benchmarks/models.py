"""The textbook models that the exact search is measured against. They share no code with it.

Each gets what a careful modeller would give it: the largest tick, mission types in place of single
missions, no types without missions, a tight horizon, and no optimality gap.
"""

from __future__ import annotations

import math
import os
from typing import Any, NamedTuple

import numpy as np
from ortools.sat.python import cp_model
from scipy import optimize, sparse

from mssm.scenario import Ints, Scenario
from mssm.solvers.report import heuristic


class Answer(NamedTuple):
    twct: float
    """Infinite if no plan was found."""
    bound: float


class _Jobs(NamedTuple):
    """Aircraft × mission types, in ticks."""

    hours: Ints
    ready: Ints
    latest: Ints
    weights: Ints
    counts: Ints
    hours_a_tick: float


def _jobs(scenario: Scenario) -> _Jobs:
    counts, weights = np.array([(mission.count, mission.weight) for mission in scenario.missions]).T
    hours, ready = scenario.work_tenths[:, counts > 0], scenario.ready_tenths[:, counts > 0]
    tick = int(np.gcd.reduce([hours, ready], axis=None)) or 1
    hours, ready = hours // tick, ready // tick
    # Once the last part is in, a job only waits while every crew is busy with the other aircraft.
    others = hours.max(axis=1).sum() - hours.max(axis=1, keepdims=True)
    latest = np.where(hours > 0, ready.max() + others // scenario.crews, ready)
    return _Jobs(hours, ready, latest, weights[counts > 0], counts[counts > 0], tick / 10)


def time_indexed(scenario: Scenario, time_limit: float) -> Answer:
    """One binary for each aircraft, mission type and start, on HiGHS."""
    jobs = _jobs(scenario)
    pair, start = _ranges(jobs.ready.ravel(), (jobs.latest - jobs.ready + 1).ravel())
    aircraft, mission = np.divmod(pair, len(jobs.counts))
    hours = jobs.hours[aircraft, mission]
    rows = [
        optimize.LinearConstraint(_one_in_each_column(aircraft), 0, 1),
        optimize.LinearConstraint(_one_in_each_column(mission), jobs.counts, jobs.counts),
        optimize.LinearConstraint(_covering(start, hours), 0, scenario.crews),
    ]
    return _highs(jobs.weights[mission] * (start + hours), rows, time_limit, jobs.hours_a_tick)


def per_crew(scenario: Scenario, time_limit: float) -> Answer:
    """The report's model of section 6.2 on HiGHS: the heuristic's jobs, one binary a job, crew and hour.

    It gets the tight horizon too. With the report's own, Σ(r + p), HiGHS can run out of 24 GB.
    """
    jobs = [(row.weight, row.hours, row.ready) for row in heuristic.worksheet(scenario)]
    weight, hours, ready = np.array(jobs, dtype=np.int64).T
    horizon = int(ready.max() + hours.sum() // scenario.crews + 1)
    job, crew, start = np.indices((len(jobs), scenario.crews, horizon)).reshape(3, -1)
    job, crew, start = np.array([job, crew, start])[:, start >= ready[job]]
    rows = [
        optimize.LinearConstraint(_one_in_each_column(job), 1, 1),
        optimize.LinearConstraint(_covering(crew * (horizon + hours.max()) + start, hours[job]), 0, 1),
    ]
    return _highs(weight[job] * (start + hours[job]), rows, time_limit, hours_a_tick=1)


def intervals(scenario: Scenario, time_limit: float) -> Answer:
    """An optional interval for each aircraft and mission type, under one cumulative, on CP-SAT."""
    jobs, model = _jobs(scenario), cp_model.CpModel()
    chosen = np.empty(jobs.hours.shape, dtype=object)
    work, costs = [], []
    for (i, k), hours in np.ndenumerate(jobs.hours):
        ready, latest = int(jobs.ready[i, k]), int(jobs.latest[i, k])
        flies = chosen[i, k] = model.new_bool_var("")
        delay = model.new_int_var(0, latest - ready, "")
        model.add(delay == 0).only_enforce_if(~flies)
        work.append(model.new_optional_fixed_size_interval_var(ready + delay, int(hours), flies, ""))
        costs.append(int(jobs.weights[k]) * ((ready + int(hours)) * flies + delay))
    for of_aircraft in chosen:
        model.add_at_most_one(of_aircraft)
    for of_type, count in zip(chosen.T, jobs.counts.tolist(), strict=True):
        model.add(sum(of_type) == count)
    model.add_cumulative(work, (jobs.hours.ravel() > 0).astype(int).tolist(), scenario.crews)
    model.minimize(sum(costs))

    solver = cp_model.CpSolver()
    solver.parameters.max_time_in_seconds = time_limit
    solver.parameters.num_workers = max(8, os.cpu_count() or 1)  # Its full portfolio needs eight.
    found = solver.solve(model) in (cp_model.OPTIMAL, cp_model.FEASIBLE)
    return _answer(solver.objective_value if found else None, solver.best_objective_bound, jobs.hours_a_tick)


def _ranges(firsts: Ints, lengths: Ints) -> tuple[Ints, Ints]:
    """Every member of every range, with the range's position."""
    owner = np.repeat(np.arange(len(firsts)), lengths)
    return owner, firsts[owner] + np.arange(len(owner)) - (lengths.cumsum() - lengths)[owner]


def _one_in_each_column(rows: Ints) -> Any:
    return sparse.csr_array((np.ones(len(rows)), (rows, np.arange(len(rows)))))


def _covering(starts: Ints, hours: Ints) -> Any:
    column, tick = _ranges(starts, hours)
    return sparse.csr_array(
        (np.ones(len(tick)), (tick, column)), shape=(tick.max(initial=0) + 1, len(starts))
    )


def _highs(costs: Ints, rows: list[Any], time_limit: float, hours_a_tick: float) -> Answer:
    options = {"time_limit": time_limit, "mip_rel_gap": 0}
    result = optimize.milp(costs, integrality=1, bounds=(0, 1), constraints=rows, options=options)
    return _answer(result.fun, result.mip_dual_bound or 0, hours_a_tick)


def _answer(cost: float | None, bound: float, hours_a_tick: float) -> Answer:
    twct = math.inf if cost is None else round(round(cost) * hours_a_tick, 1)
    return Answer(twct, round(math.ceil(max(0, bound) - 1e-4) * hours_a_tick, 1))
