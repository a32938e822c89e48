"""What makes a tail late even if it has its shops to itself. Each cause is a clause, to follow 'because'."""

from __future__ import annotations

from collections.abc import Sequence
from itertools import islice, permutations, product

from mssm.solvers.flight_line.repairs import Job, Repairs
from mssm.solvers.flight_line.roster import FreeCrews
from mssm.text import duration

_MOST_TRIES = 24
"""Of orders, and of windows of time. That is all there are for four jobs in one shop."""


def own_cause(repairs: Repairs, jobs: Sequence[Job], need_by: int) -> str | None:
    """None if some order of its jobs would have it ready in time."""
    jobs = sorted(jobs, key=lambda job: -(job.release + job.hours + job.cure))
    if jobs[0].release + jobs[0].hours + jobs[0].cure > need_by:
        return _part_or_hours(repairs, jobs[0], need_by)
    for job in jobs:
        if job.hours and _done(FreeCrews(repairs.rosters[job.shop]), [job]) > need_by:
            return _off_duty(repairs, job, need_by - job.cure)
    by_shop = [
        [job for job in jobs if job.shop == shop and job.hours + job.held]
        for shop in dict.fromkeys(job.shop for job in jobs if job.hours)
    ]
    too_much = [own for own in by_shop if not _fits_in_some_order(repairs, own, need_by)]
    proven = filter(None, (_more_than_the_shifts_give(repairs, own, need_by) for own in too_much))
    return next(proven, one_after_another(too_much[0])) if too_much else None


def one_after_another(jobs: Sequence[Job]) -> str:
    """For a tail's jobs in one shop. It does not claim that they could not be done sooner."""
    work = hours(sum(job.held + job.hours for job in jobs))
    return f"its {work} of work for {jobs[0].shop} are done one job after another"


def hours(tenths: int) -> str:
    return duration(tenths / 10)


def time(repairs: Repairs, tenths: int) -> str:
    return repairs.scenario.clock.brief(tenths / 10)


def _part_or_hours(repairs: Repairs, job: Job, need_by: int) -> str:
    name, wait = repairs.scenario.subsystems[job.subsystem], job.release - job.held
    steps = (job.held + job.hours, "work"), (job.cure, "cure")
    left = " and ".join(f"{hours(length)} of {what}" for length, what in steps if length)
    if wait > need_by or (wait and job.hours + job.cure <= need_by):
        late = f"its {name} part comes too late" if wait == job.part else f"it lands too late for its {name}"
        return f"{late}, {time(repairs, wait)}" + (f", with {left} to follow" if left else "")
    return f"its {name} has more work than the time allows: {left} in {hours(need_by - wait)}"


def _off_duty(repairs: Repairs, job: Job, deadline: int) -> str:
    roster = repairs.rosters[job.shop]
    gaps = [span for span in roster.cut(job.release, deadline) if not roster.at(span[0])]
    gone, _ = max(gaps, key=lambda span: span[1] - span[0])
    [(back, _)] = FreeCrews(roster).fit(gone, 1)
    when, name = (
        f"from {time(repairs, gone)} to {time(repairs, back)}",
        repairs.scenario.subsystems[job.subsystem],
    )
    return f"{job.shop} has nobody on duty {when}, which holds up its {name}"


def _fits_in_some_order(repairs: Repairs, jobs: Sequence[Job], need_by: int) -> bool:
    free = FreeCrews(repairs.rosters[jobs[0].shop])
    free.book((0, job.held) for job in jobs if job.held)
    to_place = sorted((job for job in jobs if job.hours), key=lambda job: (job.release, -job.cure))
    orders = islice(permutations(to_place), _MOST_TRIES if len(to_place) < _MOST_TRIES else 1)
    return any(_done(free.copy(), order) <= need_by for order in orders)


def _more_than_the_shifts_give(repairs: Repairs, jobs: Sequence[Job], need_by: int) -> str | None:
    """The jobs that can neither start before one time nor end after another need more than lies between."""
    shop, supply = jobs[0].shop, FreeCrews(repairs.rosters[jobs[0].shop]).supply(need_by, 1)
    windows = product(sorted({job.release - job.held for job in jobs}), sorted({job.cure for job in jobs}))
    for start, cure in islice(windows, _MOST_TRIES):
        work = sum(j.held + j.hours for j in jobs if j.release - j.held >= start and j.cure >= cure)
        if work and work > (given := int(supply.until(need_by - cure) - supply.until(start))):
            window = f"from {time(repairs, start)} to {time(repairs, need_by - cure)}"
            figures = f"{hours(work)} for {shop}, whose shifts give {hours(given)} {window}"
            return f"it has more work than the time allows: {figures}"
    return None


def _done(free: FreeCrews, jobs: Sequence[Job]) -> int:
    last = 0
    for job in jobs:
        free.book(spans := free.fit(job.release, job.hours))
        last = max(last, spans[-1][1] + job.cure)
    return last
