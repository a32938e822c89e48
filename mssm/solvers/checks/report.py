"""The report's rules, checked from the raw grids."""

from __future__ import annotations

from collections import Counter
from itertools import pairwise

import numpy as np

from mssm.plan import Assignment, Plan
from mssm.scenario import Scenario, tenths
from mssm.solvers.checks.verdict import require


def check(scenario: Scenario, plan: Plan) -> None:
    _check_fleet(scenario, plan)
    jobs = plan.assignments
    flies = {job.aircraft: job.mission for job in jobs}
    wanted = Counter({mission.name: mission.count for mission in scenario.missions})
    require(Counter(flies.values()) == wanted, "the mission counts are not met")
    for write_up in scenario.detailed_write_ups:
        if not write_up.is_known and write_up.aircraft in flies:
            needs = scenario.needed_by(write_up)[scenario.mission_index[flies[write_up.aircraft]]]
            require(not needs, "an aircraft flies with no ETIC")

    rows = [scenario.aircraft_index[job.aircraft] for job in jobs]
    types = [scenario.mission_index[job.mission] for job in jobs]
    needed = scenario.mesl.T[types]
    times = np.array([(job.ready, job.hours, job.start, job.finish) for job in jobs]).reshape(-1, 4)
    ready, hours, start, finish = tenths(times).T
    true_hours = tenths((scenario.repair_hours[rows] * needed).sum(axis=1))
    true_ready = tenths((scenario.parts_wait[rows] * needed).max(axis=1, initial=0))
    require(np.array_equal(hours, true_hours), "a job's hours are wrong")
    require(np.array_equal(ready, true_ready), "a job's ready time is wrong")
    require(bool((start >= ready).all()), "a job starts before its parts arrive")
    require(np.array_equal(finish, start + hours), "a job's finish is wrong")
    _check_crews(scenario, jobs)
    _check_under_way(scenario, plan)

    weights = [scenario.missions[k].weight for k in types]
    require(weights == [job.weight for job in jobs], "a weight is wrong")
    total = sum(weight * end for weight, end in zip(weights, finish.tolist(), strict=True))
    require(plan.twct == total / 10, "the TWCT is wrong")


def _check_fleet(scenario: Scenario, plan: Plan) -> None:
    flies = {job.aircraft: job.mission for job in plan.assignments}
    require(len(flies) == len(plan.assignments), "an aircraft has two missions")
    require(flies.keys() <= scenario.aircraft_index.keys(), "an aircraft is unknown")
    require(all(flies.get(tail) == mission for tail, mission in scenario.locks), "a lock is broken")
    require(flies.keys().isdisjoint(scenario.taken_out), "an aircraft that is taken out flies")
    spares = set(scenario.aircraft).difference(flies, scenario.taken_out)
    require(sorted(plan.spares) == sorted(spares), "the spares are wrong")


def _check_under_way(scenario: Scenario, plan: Plan) -> None:
    for tail, mission, crew, notice in scenario.under_way:
        job = next((job for job in plan.assignments if job.aircraft == tail), None)
        require(not mission or (job and job.mission == mission), "a tail in work has lost its mission")
        require(not crew or (job and (job.crew, job.start) == (crew, 0)), "a tail in work has lost its crew")
        require(not notice or notice in plan.notices, "a tail in work waits without a notice")


def _check_crews(scenario: Scenario, jobs: tuple[Assignment, ...]) -> None:
    shifts = []
    for job in jobs:
        if job.hours == 0:
            require(job.crew is None and job.start == job.ready, "a zero-hour job has a crew or waits")
        else:
            require(job.crew is not None and 1 <= job.crew <= scenario.crews, "a job has no crew")
            shifts.append((job.crew, job.start, job.finish))
    for (crew, _, finish), (next_crew, next_start, _) in pairwise(sorted(shifts)):
        require(crew != next_crew or finish <= next_start, "a crew works two aircraft at once")
