"""By when each job is done, in some best plan.

Once all of a shop's parts are in, its crews need never idle while a job waits: whatever starts next can start
sooner, and nothing then ends later. So each moment on duty goes either to this job or wholly to the others.
"""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterable

from mssm.solvers.flight_line.day import Day


def horizons(day: Day, jobs: Iterable[int]) -> dict[int, int]:
    """`jobs` are all that the plan might have to place."""
    by_shop = defaultdict(list)
    for j in sorted(jobs, key=lambda j: day.jobs[j].release):
        by_shop[day.jobs[j].shop].append(j)
    free, done = day.free_crews(), {}
    for shop, queue in by_shop.items():
        releases, hours = [day.jobs[j].release for j in queue], [day.jobs[j].hours for j in queue]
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
