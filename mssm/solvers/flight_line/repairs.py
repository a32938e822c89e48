"""A scenario's repairs as the flight-line methods see them, and the ways to book them on the crews.

Times are tenths of an hour. Aircraft, subsystems and jobs are positions in the scenario.
"""

from __future__ import annotations

from collections import Counter
from collections.abc import Container, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import pairwise
from types import MappingProxyType
from typing import NamedTuple

import numpy as np

from mssm.model.flying import Line
from mssm.scenario import Bools, Ints, Scenario
from mssm.solvers.flight_line.roster import FreeCrews, Roster, Span, Spans

Away = Mapping[int, Sequence[Span]]
"""For each aircraft, the times in which the sorties that it makes leave no room for work, in order."""
_NEVER_AWAY: Away = MappingProxyType({})


class Job(NamedTuple):
    """A write-up whose figures are known."""

    aircraft: int
    subsystem: int
    shop: str
    part: int
    release: int
    """When its part is in and its aircraft has landed."""
    hours: int
    cure: int
    held: int = 0
    """For a job in work, how long it keeps its crew from hour zero: until done, or the first shift change.

    Nothing is to be decided about that time, so `release` and `hours` are those of what is left after it.
    """
    holds: int = 0
    """For a job in work, how long it keeps its aircraft: until it is done and cured, or can be laid down."""


@dataclass(frozen=True, eq=False)
class Repairs:
    """The jobs, and the shops that do them."""

    scenario: Scenario
    jobs: Mapping[int, Job]
    """By position in the scenario's write-ups."""
    rosters: Mapping[str, Roster]

    @cached_property
    def jobs_of(self) -> Sequence[Sequence[int]]:
        """Each aircraft's jobs, the longest with its cure first."""
        jobs_of: list[list[int]] = [[] for _ in self.scenario.aircraft]
        for j, job in sorted(self.jobs.items(), key=lambda entry: -entry[1].hours - entry[1].cure):
            jobs_of[job.aircraft].append(j)
        return jobs_of

    @cached_property
    def holds(self) -> Ints:
        """For each aircraft, until when its jobs in work keep it from any sortie."""
        holds = np.zeros(len(self.scenario.aircraft), dtype=np.int64)
        for job in self.jobs.values():
            if job.holds:
                holds[job.aircraft] = max(holds[job.aircraft], job.holds)
        return holds

    def needs_of(self, lines: Sequence[Line]) -> Bools:
        """Return lines × subsystems: true where a sortie of the line needs the subsystem."""
        index = self.scenario.mission_index
        has_type = np.zeros((len(lines), len(index)))
        for at, line in enumerate(lines):
            for leg in line.legs:
                has_type[at, index[leg.mission]] = 1
        needs: Bools = has_type @ self.scenario.mesl.T > 0
        return needs

    def jobs_for(self, aircraft: int, line: Line) -> list[int]:
        """Return the jobs that stand between an aircraft and a line."""
        mesl, types = self.scenario.mesl, [self.scenario.mission_index[leg.mission] for leg in line.legs]
        return [j for j in self.jobs_of[aircraft] if any(mesl[self.jobs[j].subsystem, k] for k in types)]

    def free_crews(self, booked: Mapping[int, Spans] | None = None) -> dict[str, FreeCrews]:
        """Return each shop with only the work under way and these jobs booked, for the caller to book on."""
        shops = {shop: free.copy() for shop, free in self._free_crews.items()}
        for j, spans in booked.items() if booked else ():
            shops[self.jobs[j].shop].book(spans)
        return shops

    @cached_property
    def _free_crews(self) -> dict[str, FreeCrews]:
        shops = {shop: FreeCrews(roster) for shop, roster in self.rosters.items()}
        for job in self.jobs.values():
            if job.held:
                shops[job.shop].book([(0, job.held)])
        return shops


def repairs_of(scenario: Scenario) -> Repairs:
    """Read a scenario's write-ups and roster. The result is for one thread, as its rosters unroll in use."""
    rosters = {shop: Roster(scenario.stretches(shop)) for shop in scenario.shop_names}
    return Repairs(scenario, dict(_jobs(scenario, rosters)), rosters)


def cured(job: Job, spans: Spans | None) -> int:
    """Return when a job is done and cured. One with no hours to place has no spans."""
    return (spans[-1][1] if spans else job.release) + job.cure


def soonest_cured(
    job: Job, spans: Spans | None, free: Mapping[str, FreeCrews], away: Away = _NEVER_AWAY
) -> int:
    """Return when a job is cured, at its times if it has any, and else if it is the next to be booked."""
    return cured(job, spans or (_fit(job, free[job.shop], away) if job.hours else None))


def pauses(job: Job, spans: Spans) -> int:
    """Count how often a job is laid down."""
    worked = ((0, job.held), *spans) if job.held else spans
    return sum(end < start for (_, end), (start, _) in pairwise(worked))


def place(
    repairs: Repairs, jobs: Iterable[int], free: Mapping[str, FreeCrews], away: Away = _NEVER_AWAY
) -> dict[int, Spans]:
    """Book each job in turn as soon as it fits. A later one may fill a gap, but delays no earlier one."""
    placed = {}
    for j in jobs:
        job = repairs.jobs[j]
        placed[j] = spans = _fit(job, free[job.shop], away)
        free[job.shop].book(spans)
    return placed


def brought_forward(
    repairs: Repairs,
    booked: Mapping[int, Spans],
    away: Away = _NEVER_AWAY,
    *,
    fixed: Container[int] = (),
    add_pauses: bool = True,
) -> dict[int, Spans]:
    """Move each job as far forward as the others allow, until none can move. None ends later."""
    spans, free = dict(booked), repairs.free_crews(booked)
    moved = True
    while moved:
        moved = False
        for j in sorted((j for j in spans if j not in fixed), key=spans.__getitem__):
            job, old = repairs.jobs[j], spans[j]
            shop = free[job.shop]
            shop.book(old, -1)
            new = _fit(job, shop, away)
            while not add_pauses and pauses(job, new) > pauses(job, old) and new[-1][1] < old[-1][1]:
                new = _fit(job._replace(release=new[0][1]), shop, away)
            if new[-1][1] < old[-1][1]:
                spans[j], moved = new, True
            shop.book(spans[j])
    return spans


def _fit(job: Job, free: FreeCrews, away: Away) -> Spans:
    """Find the soonest way to have a job done and cured without its aircraft flying meanwhile."""
    spans = free.fit(job.release, job.hours)
    for leaves, back in away.get(job.aircraft, ()):
        if spans[0][0] < back and leaves < cured(job, spans):
            spans = free.fit(back, job.hours)
    return spans


def _jobs(scenario: Scenario, rosters: Mapping[str, Roster]) -> Iterator[tuple[int, Job]]:
    back = {tail: scenario.availability[tail].back for tail in scenario.flown}
    at_work: Counter[str] = Counter()
    for j, write_up in enumerate(scenario.write_ups):
        wait = write_up.wait(scenario.clock)
        if write_up.hours is None or wait is None:
            continue
        shop, part = scenario.shop_of(write_up), round(wait * 10)
        hours, cure = round(write_up.hours * 10), round(write_up.cure * 10)
        release, held, holds = max(part, back.get(write_up.aircraft, 0)), 0, 0
        if write_up.in_work and not release:
            first = rosters[shop].at(0) if hours else None
            if first and at_work[shop] < first.crews:
                at_work[shop] += 1
                release = held = min(hours, first.end)
            holds = held + cure if held == hours else held
        cell = scenario.aircraft_index[write_up.aircraft], scenario.subsystem_index[write_up.subsystem]
        yield j, Job(*cell, shop, part, release, hours - held, cure, held, holds)
