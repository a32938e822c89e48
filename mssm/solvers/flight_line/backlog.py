"""The work that no line needs, fitted into the crew time that the lines leave idle."""

from __future__ import annotations

import math
from collections.abc import Mapping, Sequence
from dataclasses import replace

import numpy as np

from mssm.solvers.flight_line.day import Day
from mssm.solvers.flight_line.earlier import Earlier
from mssm.solvers.flight_line.roster import FreeCrews, Spans
from mssm.solvers.flight_line.schedule import Schedule, cured, left_free, place, ready_times

_AWAY = 40
"""How long after its last take-off a tail is taken to be back, since a schedule gives no landings."""
_MOST_TRIALS = 2_000
"""Up to 44 tails, each is tried again for every place in the order. Beyond, only the front of the queue."""


def fill_idle_time(
    day: Day, schedule: Schedule, earlier: Earlier
) -> tuple[dict[int, Spans], dict[int, Spans]]:
    """The plan's work with the rest of every job in work, and then the backlog.

    Tails with no line keep their earlier times, unless a fresh start has them fixed sooner all told.
    """
    day = _once_landed(day)
    work, backlog = _afresh(day, schedule)
    fresh = work | backlog
    idle = [j for j in fresh if day.jobs[j].aircraft not in schedule.tails]
    if not idle or not earlier.all_spans:
        return work, backlog
    kept = {j: spans for j, spans in work.items() if j not in idle}
    free = left_free(day, kept)
    kept |= {j: spans for j in idle if (spans := earlier.book_again(day, j, free))}
    kept |= place(day, sorted((j for j in idle if j not in kept), key=fresh.__getitem__), free)

    def etics(placed: Mapping[int, Spans]) -> int:
        tails = {day.jobs[j].aircraft for j in idle}
        return sum(max(cured(day.jobs[j], placed.get(j)) for j in day.jobs_of[i]) for i in tails)

    best = min(kept, fresh, key=etics)
    return {j: best[j] for j in work}, {j: best[j] for j in backlog}


def _once_landed(day: Day) -> Day:
    """No job begins on a tail that is away. One that has a fault its last sortie could not take is back."""
    scenario, jobs = day.scenario, dict(day.jobs)
    gone = sorted(
        (s for s in scenario.flying if s.flown_by), key=lambda s: scenario.clock.hours_to(s.take_off)
    )
    for tail, last in {sortie.flown_by: sortie for sortie in gone}.items():
        own, needs = (
            day.jobs_of[scenario.aircraft_index[tail]],
            scenario.mesl[:, scenario.mission_index[last.mission]],
        )
        if not any(jobs[j].held or needs[jobs[j].subsystem] for j in own):
            back = scenario.clock.tenths_up(last.take_off) + _AWAY
            jobs |= {j: jobs[j]._replace(release=max(jobs[j].release, back)) for j in own if jobs[j].hours}
    return replace(day, jobs=jobs) if gone else day


def _afresh(day: Day, schedule: Schedule) -> tuple[dict[int, Spans], dict[int, Spans]]:
    free = left_free(day, schedule.spans)
    work = {**schedule.spans, **_rest_of_work_under_way(day, schedule, free)}

    flying = set(schedule.tails)
    tails = [i for i, jobs in enumerate(day.jobs_of) if jobs and i not in flying]
    placed = dict(work)
    # First what makes each tail capable of some mission, and then what makes it capable of all.
    _soonest_first(day, [_least_to_fly(day, i, free) for i in tails], placed, free)
    _soonest_first(day, [day.jobs_of[i] for i in tails], placed, free)
    return work, {j: spans for j, spans in placed.items() if j not in work}


def _rest_of_work_under_way(day: Day, schedule: Schedule, free: Mapping[str, FreeCrews]) -> dict[int, Spans]:
    """On a tail that flies, a job is finished before the tail is needed, or else after it is back."""
    flights = {
        tail: [leg for leg in line.legs if leg.need_by is not None and ready <= leg.need_by]
        for tail, line, ready in zip(schedule.tails, day.lines, ready_times(day, schedule), strict=True)
    }
    placed = {}
    for j, job in day.jobs.items():
        if job.held and job.hours and j not in schedule.spans:
            spans, legs = free[job.shop].fit(job.release, job.hours), flights.get(job.aircraft)
            if legs and spans[-1][1] > (legs[0].need_by or 0):
                back = math.ceil(10 * (legs[-1].take_off or 0)) + _AWAY
                spans = free[job.shop].fit(max(job.release, back), job.hours)
            free[job.shop].book(spans)
            placed[j] = spans
    return placed


def _least_to_fly(day: Day, aircraft: int, free: Mapping[str, FreeCrews]) -> list[int]:
    """The jobs of the mission type that looks soonest for this aircraft. None if no type has an ETIC."""
    types = np.flatnonzero(day.scenario.can_fly[aircraft])
    if not len(types):
        return []
    own = day.jobs_of[aircraft]
    jobs = [day.jobs[j] for j in own]
    needed = day.scenario.mesl[[job.subsystem for job in jobs]][:, types].T
    alone = [cured(job, free[job.shop].fit(job.release, job.hours) if job.hours else None) for job in jobs]
    soonest = np.lexsort((needed @ [job.hours for job in jobs], (needed * alone).max(axis=1)))[0]
    return [j for j, needs in zip(own, needed[soonest], strict=True) if needs]


def _soonest_first(
    day: Day, batches: Sequence[Sequence[int]], placed: dict[int, Spans], free: Mapping[str, FreeCrews]
) -> None:
    """Keep placing the batch of jobs that would be done and cured first."""

    def unplaced(batch: Sequence[int]) -> list[int]:
        return [j for j in batch if day.jobs[j].hours and j not in placed]

    def etic(batch: Sequence[int]) -> int:
        jobs = unplaced(batch)
        trial = place(day, jobs, {shop: free[shop].copy() for shop in {day.jobs[j].shop for j in jobs}})
        return max(cured(day.jobs[j], trial.get(j) or placed.get(j)) for j in batch)

    queue = sorted(filter(unplaced, batches), key=etic)
    while queue:
        front = queue[: _MOST_TRIALS // len(batches)]
        batch = min(front, key=etic) if len(front) > 1 else queue[0]
        queue.remove(batch)
        placed |= place(day, unplaced(batch), free)
