"""A bare schedule, what it costs, and the list scheduler that makes one from a pairing and an order."""

from __future__ import annotations

from collections.abc import Container, Iterable, Mapping, Sequence
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from mssm.solvers.flight_line.day import Day, Job
from mssm.solvers.flight_line.roster import FreeCrews, Spans

Tails = tuple[int | None, ...]
"""The aircraft of each line, or None where it is uncovered."""


class Schedule(NamedTuple):
    tails: Tails
    spans: Mapping[int, Spans]
    """Of each job that a line needs and that has hours left to place."""


class Cost(NamedTuple):
    """The three aims as two numbers. The lesser cost is the better."""

    loss: int
    """The missed weight times `miss_price`, plus the swaps."""
    twct: int


def miss_price(day: Day) -> int:
    """More than all the swaps there can be, so that no number of them outweighs a missed sortie."""
    return len(day.lines) + 1


def line_cost(day: Day, line: int, aircraft: int | None, ready: int) -> Cost:
    """It never falls as `ready` grows: a line stops being a swap only by missing one more sortie."""
    weight, missed = day.weights[line], 0
    if aircraft is None:
        return Cost(weight * miss_price(day), 0)
    for leg in day.lines[line].legs:
        if leg.need_by is not None and ready > leg.due:
            missed += leg.weight
    swapped = missed < weight and day.printed[line] not in (None, aircraft)
    return Cost(missed * miss_price(day) + swapped, weight * ready)


def cost(day: Day, schedule: Schedule) -> Cost:
    readies = enumerate(zip(schedule.tails, ready_times(day, schedule), strict=True))
    costs = [line_cost(day, line, aircraft, ready) for line, (aircraft, ready) in readies]
    return Cost(sum(c.loss for c in costs), sum(c.twct for c in costs))


def leaves_none_idle(day: Day, tails: Tails) -> bool:
    """Whether each uncovered line is so only because every aircraft that could fly it has another."""
    wanted = day.can_fly[:, [line for line, tail in enumerate(tails) if tail is None]].any(axis=1)
    return set(tails).issuperset(np.flatnonzero(wanted).tolist())


def cured(job: Job, spans: Spans | None) -> int:
    """When a job is done and cured. One with no hours to place has no spans."""
    return (spans[-1][1] if spans else job.release) + job.cure


def ready_times(day: Day, schedule: Schedule) -> list[int]:
    """For each line. 0 where it is uncovered."""
    return [
        max((cured(day.jobs[j], schedule.spans.get(j)) for j in day.needed(aircraft, line)), default=0)
        for line, aircraft in enumerate(schedule.tails)
    ]


def pauses(job: Job, spans: Spans) -> int:
    """How often the job is laid down."""
    worked = ((0, job.held), *spans) if job.held else spans
    return sum(end < start for (_, end), (start, _) in pairwise(worked))


def jobs_by_line(day: Day, tails: Tails, lines: Iterable[int]) -> list[int]:
    """The jobs to place if the lines are worked in this order."""
    return [j for line in lines for j in day.needed(tails[line], line) if day.jobs[j].hours]


def place(day: Day, jobs: Iterable[int], free: Mapping[str, FreeCrews]) -> dict[int, Spans]:
    """Book each job in turn as soon as it fits. A later one may fill a gap, but delays no earlier one."""
    placed = {}
    for j in jobs:
        job = day.jobs[j]
        placed[j] = spans = free[job.shop].fit(job.release, job.hours)
        free[job.shop].book(spans)
    return placed


def list_schedule(day: Day, tails: Tails, jobs: Sequence[int]) -> Schedule:
    """`jobs` are all those that the lines need placed, in order of priority."""
    return Schedule(tails, place(day, jobs, day.free_crews()))


def left_free(day: Day, spans: Mapping[int, Spans]) -> dict[str, FreeCrews]:
    free = day.free_crews()
    for j, booked in spans.items():
        free[day.jobs[j].shop].book(booked)
    return free


def hasten(day: Day, schedule: Schedule, *, pinned: Container[int] = (), add_pauses: bool = True) -> Schedule:
    """Bring each job forward as far as the others allow, until none can move. None ends later."""
    spans, free = dict(schedule.spans), left_free(day, schedule.spans)
    moved = True
    while moved:
        moved = False
        for j in sorted((j for j in spans if j not in pinned), key=spans.__getitem__):
            job, old = day.jobs[j], spans[j]
            shop = free[job.shop]
            shop.book(old, -1)
            new = shop.fit(job.release, job.hours)
            while not add_pauses and pauses(job, new) > pauses(job, old) and new[-1][1] < old[-1][1]:
                new = shop.fit(new[0][1], job.hours)
            if new[-1][1] < old[-1][1]:
                spans[j], moved = new, True
            shop.book(spans[j])
    return Schedule(schedule.tails, spans)
