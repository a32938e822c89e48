"""How soon an aircraft could be ready if no other wanted a crew, and how late a job need ever end."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterable, Mapping

import numpy as np

from mssm.model.roster import FOREVER
from mssm.scenario import Bools, Ints
from mssm.solvers.flight_line.repairs import Job, Repairs, soonest_cured
from mssm.solvers.flight_line.roster import Supply


def earliest_ready(repairs: Repairs, needs: Bools) -> Ints:
    """Return aircraft × lines: no plan has the aircraft ready sooner. `needs` is lines × subsystems."""
    free = repairs.free_crews()
    alone = {j: soonest_cured(job, None, free) for j, job in repairs.jobs.items()}
    ready = last_of(repairs, needs, alone)

    queues: dict[str, dict[int, list[Job]]] = defaultdict(lambda: defaultdict(list))
    for job in repairs.jobs.values():
        if job.hours:
            queues[job.shop][job.aircraft].append(job)
    for shop, by_aircraft in queues.items():
        if shared := [jobs for jobs in by_aircraft.values() if len(jobs) > 1]:
            last_part = max(job.release for jobs in shared for job in jobs)
            supply = free[shop].supply(last_part, max(sum(job.hours for job in jobs) for jobs in shared))
            for jobs in shared:
                row = ready[jobs[0].aircraft]
                np.maximum(row, _together(needs, jobs, supply), out=row)
    return ready


def last_of(repairs: Repairs, needs: Bools, times: Mapping[int, int]) -> Ints:
    """Aircraft × lines: the latest of these times over the jobs that the line needs."""
    last = np.zeros((len(repairs.scenario.aircraft), len(needs)), dtype=np.int64)
    needed_by = np.ascontiguousarray(needs.T)
    for j, job in repairs.jobs.items():
        row = last[job.aircraft]
        np.maximum(row, times[j], out=row, where=needed_by[job.subsystem])
    return last


def _together(needs: Bools, jobs: list[Job], supply: Supply) -> Ints:
    """One aircraft's jobs in one shop: from each part on, the crews must supply all that is still to come."""
    jobs = sorted(jobs, key=lambda job: -job.release)
    needed = needs[:, [job.subsystem for job in jobs]]
    release, hours, cure = np.array([(job.release, job.hours, job.cure) for job in jobs]).T
    done = supply.done(release, np.cumsum(needed * hours, axis=1))
    least_cure = np.minimum.accumulate(np.where(needed, cure, FOREVER), axis=1)
    bound: Ints = np.where(needed, done + least_cure, 0).max(axis=1)
    return bound


def horizons(repairs: Repairs, jobs: Iterable[int]) -> dict[int, int]:
    """Return by when each job is done in some best plan. `jobs` are all that it might have to place.

    Once all of a shop's parts are in, its crews need never idle while a job waits: whatever starts next can
    start sooner, and nothing then ends later. So each moment on duty goes to this job, or wholly to others.
    """
    by_shop = defaultdict(list)
    for j in sorted(jobs, key=lambda j: repairs.jobs[j].release):
        by_shop[repairs.jobs[j].shop].append(j)
    free, done = repairs.free_crews(), {}
    for shop, queue in by_shop.items():
        releases, hours = [repairs.jobs[j].release for j in queue], [repairs.jobs[j].hours for j in queue]
        supply = free[shop].supply(releases[-1], sum(hours))
        beside = supply.most_crews - 1  # the crews that may idle while one does the job
        first = work = longest = 0
        for last, release in enumerate(releases):
            work, longest = work + hours[last], max(longest, hours[last])
            # Jobs that are all done before the next part comes are a batch by themselves, so that a part
            # that is months away stretches no other job's horizon.
            if last + 1 == len(queue) or supply.done(release, work + beside * longest) <= releases[last + 1]:
                for at in range(first, last + 1):
                    done[queue[at]] = int(supply.done(release, work + beside * hours[at]))
                first, work, longest = last + 1, 0, 0
    return done
