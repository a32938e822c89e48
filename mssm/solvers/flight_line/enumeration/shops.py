"""A shop's time on duty and its jobs. Times are whole tenths of an hour."""

from __future__ import annotations

from bisect import bisect_right
from typing import NamedTuple

from mssm.model.roster import Stretch
from mssm.scenario import Scenario


class Job(NamedTuple):
    """A write-up's work. One that is in work over a shift change is two jobs, before it and after it."""

    write_up: int
    """Its position in `Scenario.write_ups`."""
    tail: str
    hours: int
    release: int
    cure: int
    types: frozenset[str]
    """The mission types that need it."""
    under_way: bool
    """It goes on from hour zero, whether or not a line needs it, and holds its aircraft meanwhile."""


class Shop:
    """Its stretches are read only as far as they are asked for."""

    def __init__(self, scenario: Scenario, name: str) -> None:
        self.jobs: list[Job] = []
        self._stretches: list[Stretch] = []
        self._to_come = scenario.stretches(name)

    def stretch(self, now: int) -> Stretch:
        """Return the stretch that holds this moment, or else the next."""
        while not self._stretches or self._stretches[-1].end <= now:
            self._stretches.append(next(self._to_come))
        return self._stretches[bisect_right(self._stretches, now, key=lambda stretch: stretch.end)]

    def done(self, now: int, hours: int) -> int:
        """Return when these hours are done at the soonest, with nothing else in the way."""
        while hours:
            start, end, *_ = self.stretch(now)
            worked = min(hours, end - max(now, start))
            now, hours = max(now, start) + worked, hours - worked
        return now

    def add(self, job: Job, *, in_work: bool) -> None:
        """Take in a job. One that is marked in work is under way if it can be."""
        if not in_work or job.release or (job.hours and not self._has_crew_to_spare()):
            self.jobs.append(job)
        elif job.hours and (change := self.stretch(0).end) < job.hours:
            self.jobs.append(job._replace(hours=change, cure=0, under_way=True))
            self.jobs.append(job._replace(hours=job.hours - change, release=change))
        else:
            self.jobs.append(job._replace(under_way=True))

    def _has_crew_to_spare(self) -> bool:
        first = self.stretch(0)
        return first.start == 0 and sum(job.under_way and job.hours > 0 for job in self.jobs) < first.crews


def shops_of(scenario: Scenario) -> list[Shop]:
    """Return each shop with its write-ups that have their figures."""
    shops: dict[str, Shop] = {}
    for at, write_up in enumerate(scenario.write_ups):
        if write_up.hours is not None and (wait := write_up.wait(scenario.clock)) is not None:
            if (name := scenario.shop_of(write_up)) not in shops:
                shops[name] = Shop(scenario, name)
            hours, part, cure = (round(10 * figure) for figure in (write_up.hours, wait, write_up.cure))
            release = max(part, scenario.availability[write_up.aircraft].back)
            needs = zip(scenario.missions, scenario.needed_by(write_up), strict=True)
            types = frozenset(mission.name for mission, is_needed in needs if is_needed)
            job = Job(at, write_up.aircraft, hours, release, cure, types, under_way=False)
            shops[name].add(job, in_work=write_up.in_work)
    return list(shops.values())
