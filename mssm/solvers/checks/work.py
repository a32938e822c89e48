"""The flight line's rules of work and crews, over the plan's work and its backlog together."""

from __future__ import annotations

import math
from collections import defaultdict
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from itertools import pairwise
from typing import NamedTuple

from mssm.plan import Piece, Plan
from mssm.scenario import Scenario, WriteUp
from mssm.solvers.checks.duty import Duty
from mssm.solvers.checks.verdict import require


class Span(NamedTuple):
    """A piece of work, in whole tenths of an hour like all times here."""

    start: int
    finish: int
    in_backlog: bool


@dataclass(eq=False)
class Job:
    """A write-up whose figures are known, and what the plan does about it."""

    write_up: WriteUp
    hours: int
    part: int
    landed: int
    """When its aircraft is back from the sorties that have gone."""
    under_way: int = 0
    """How long it keeps a crew from hour zero."""
    holds: int = 0
    """How long it keeps its aircraft from hour zero."""
    spans: list[Span] = field(default_factory=list)
    """In order of time."""

    @property
    def left(self) -> int:
        return self.hours - sum(span.finish - span.start for span in self.spans)

    @property
    def open(self) -> tuple[float, float]:
        """From when the plan takes it up until it is done and cured. What is under way does not count."""
        starts = [max(span.start, self.under_way) for span in self.spans if span.finish > self.under_way]
        return (starts[0], math.inf if self.left else self.cured(())) if starts else (0, 0)

    def cured(self, away: Iterable[tuple[int, int]]) -> int:
        """Without hours, the cure begins as soon as it can and has time to end before the aircraft leaves."""
        cure = _tenths(self.write_up.cure)
        if self.spans:
            return self.spans[-1].finish + cure
        start = max(self.part, self.landed)
        for leaves, back in sorted(away):
            start = back if leaves - cure < start < back else start
        return start + cure


def checked_jobs(scenario: Scenario, plan: Plan) -> list[Job]:
    """Raise unless crews can do the pieces as they stand. Whether they are the right ones is not asked."""
    jobs = {
        at: Job(
            write_up, _tenths(write_up.hours), _tenths(wait), scenario.availability[write_up.aircraft].back
        )
        for at, write_up in enumerate(scenario.write_ups)
        if write_up.hours is not None and (wait := write_up.wait(scenario.clock)) is not None
    }
    duties = {shop: Duty(scenario, shop) for shop in scenario.shop_names}
    bookings = defaultdict(list)
    for in_backlog, pieces in ((False, plan.work), (True, plan.backlog)):
        for piece in pieces:
            job = _job_of(scenario, piece, jobs)
            span = Span(_tenths(piece.start), _tenths(piece.finish), in_backlog)
            require(span.start < span.finish, "a piece of work has no length")
            require(span.start >= job.part, "a job starts before its part is in")
            require(span.start >= job.landed, "a job starts before its aircraft has landed")
            there = duties[str(piece.shop)].has(piece.shift, piece.crew or 0, span.start, span.finish)
            require(there, "a crew works when it is not on duty")
            job.spans.append(span)
            bookings[piece.shop, piece.shift, piece.crew].append(span)
    for spans in bookings.values():
        require(_one_at_a_time(sorted(spans)), "a crew works two jobs at once")

    by_shop = defaultdict(list)
    for job in jobs.values():
        job.spans.sort()
        if job.hours:
            by_shop[scenario.shop_of(job.write_up)].append(job)
        elif job.write_up.in_work and not (job.part or job.landed):
            job.holds = job.cured(())
    for shop, own in by_shop.items():
        for job in own:
            _check_pauses(job, duties[shop])
        _check_in_work(plan, own, duties[shop])
    return list(jobs.values())


def _job_of(scenario: Scenario, piece: Piece, jobs: Mapping[int, Job]) -> Job:
    at = -1 if piece.write_up is None else piece.write_up
    require(at in jobs and jobs[at].hours, "a piece of work is for no write-up that a crew can do")
    write_up = jobs[at].write_up
    named = (piece.aircraft, piece.subsystem) == (write_up.aircraft, write_up.subsystem)
    require(named, "a piece of work names another write-up")
    require(piece.shop == scenario.shop_of(write_up), "a job is in the wrong shop")
    return jobs[at]


def _check_pauses(job: Job, duty: Duty) -> None:
    require(_one_at_a_time(job.spans), "two crews work one job at once")
    require(job.left >= 0, "a job gets more than its hours")
    for span in job.spans if job.left else job.spans[:-1]:
        require(duty.at(span.finish).is_shift_change, "a job is laid down between shift changes")


def _check_in_work(plan: Plan, jobs: Sequence[Job], duty: Duty) -> None:
    """Nobody can be at work on a job whose part is not in, or whose aircraft is away."""
    in_work = [job for job in jobs if job.write_up.in_work and not (job.part or job.landed)]
    crews = sum(duty.at(0).crews.values())
    for job in in_work[:crews]:
        begun = job.spans and job.spans[0].start == 0 and not job.spans[0].in_backlog
        require(begun, "a job in work has no crew at hour zero")
        job.under_way = int(min(job.hours, duty.first_change()))
        job.holds = job.cured(()) if job.under_way == job.hours else job.under_way
    require(len(in_work) <= crews or plan.notices, "a job in work waits without a notice")


def _one_at_a_time(spans: Sequence[Span]) -> bool:
    return all(first.finish <= second.start for first, second in pairwise(spans))


def _tenths(hours: float) -> int:
    require(abs(hours * 10 - round(hours * 10)) < 1e-6, "a time is not a whole tenth of an hour")
    return round(hours * 10)
