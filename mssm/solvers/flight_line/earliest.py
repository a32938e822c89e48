"""How soon each aircraft could be ready for each line, if no other line wanted a crew."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Mapping

import numpy as np

from mssm.model.roster import FOREVER
from mssm.scenario import Ints
from mssm.solvers.flight_line.day import Day, Job
from mssm.solvers.flight_line.roster import Supply
from mssm.solvers.flight_line.schedule import cured


def earliest_ready(day: Day) -> Ints:
    """Aircraft × lines. No plan has it ready sooner."""
    free = day.free_crews()
    alone = {
        j: cured(job, free[job.shop].fit(job.release, job.hours) if job.hours else None)
        for j, job in day.jobs.items()
    }
    ready = last_of(day, alone)

    queues: dict[str, dict[int, list[Job]]] = defaultdict(lambda: defaultdict(list))
    for job in day.jobs.values():
        if job.hours:
            queues[job.shop][job.aircraft].append(job)
    for shop, by_aircraft in queues.items():
        if shared := [jobs for jobs in by_aircraft.values() if len(jobs) > 1]:
            last_part = max(job.release for jobs in shared for job in jobs)
            supply = free[shop].supply(last_part, max(sum(job.hours for job in jobs) for jobs in shared))
            for jobs in shared:
                row = ready[jobs[0].aircraft]
                np.maximum(row, _together(day, jobs, supply), out=row)
    return ready


def last_of(day: Day, times: Mapping[int, int]) -> Ints:
    """Aircraft × lines: the latest of these times over the jobs that the line needs."""
    last = np.zeros(day.can_fly.shape, dtype=np.int64)
    needed_by = np.ascontiguousarray(day.needs.T)
    for j, job in day.jobs.items():
        row = last[job.aircraft]
        np.maximum(row, times[j], out=row, where=needed_by[job.subsystem])
    return last


def _together(day: Day, jobs: list[Job], supply: Supply) -> Ints:
    """One aircraft's jobs in one shop: from each part on, the crews must supply all that is still to come."""
    jobs = sorted(jobs, key=lambda job: -job.release)
    needed = day.needs[:, [job.subsystem for job in jobs]]
    release, hours, cure = np.array([(job.release, job.hours, job.cure) for job in jobs]).T
    done = supply.done(release, np.cumsum(needed * hours, axis=1))
    least_cure = np.minimum.accumulate(np.where(needed, cure, FOREVER), axis=1)
    bound: Ints = np.where(needed, done + least_cure, 0).max(axis=1)
    return bound
