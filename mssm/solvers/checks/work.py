"""The flight line's rules of work and crews (1 to 8), over the plan's work and its backlog together."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Mapping, Sequence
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


@dataclass
class Job:
    """A write-up whose figures are known, and what the plan does about it."""

    write_up: WriteUp
    hours: int
    part: int
    spans: list[Span] = field(default_factory=list)
    """In order of time."""

    @property
    def left(self) -> int:
        return self.hours - sum(span.finish - span.start for span in self.spans)

    @property
    def cured(self) -> int:
        """Rule 3. Without hours, the cure begins as the part comes in."""
        return (self.spans[-1].finish if self.spans else self.part) + _tenths(self.write_up.cure)


def checked_jobs(scenario: Scenario, plan: Plan) -> list[Job]:
    """Raise unless crews can do the pieces as they stand. Whether they are the right ones is not asked."""
    jobs = {
        at: Job(write_up, _tenths(write_up.hours), _tenths(wait))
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
    """Rule 7. Nobody can be at work on a job whose part is not in."""
    in_work = [job for job in jobs if job.write_up.in_work and not job.part]
    crews = sum(duty.at(0).crews.values())
    for job in in_work[:crews]:
        begun = job.spans and job.spans[0].start == 0 and not job.spans[0].in_backlog
        require(begun, "a job in work has no crew at hour zero")
    require(len(in_work) <= crews or plan.notices, "a job in work waits without a notice")


def _one_at_a_time(spans: Sequence[Span]) -> bool:
    return all(first.finish <= second.start for first, second in pairwise(spans))


def _tenths(hours: float) -> int:
    require(abs(hours * 10 - round(hours * 10)) < 1e-6, "a time is not a whole tenth of an hour")
    return round(hours * 10)
