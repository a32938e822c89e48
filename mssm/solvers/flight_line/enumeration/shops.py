"""A shop's time on duty and its jobs. Times are whole tenths of an hour."""

from __future__ import annotations

from bisect import bisect_right
from typing import NamedTuple

from mssm.model.roster import Stretch
from mssm.scenario import Scenario


class Job(NamedTuple):
    write_up: int
    """Its position in `Scenario.write_ups`."""
    tail: str
    hours: int
    part: int
    cure: int
    lines: frozenset[int]
    """Those that would need it."""
    under_way: bool
    """It has a crew from hour zero (rule 7)."""


class Shop:
    def __init__(self, scenario: Scenario, name: str) -> None:
        self.jobs: list[Job] = []
        self._stretches: list[Stretch] = []
        self._to_come = scenario.stretches(name)

    def stretch(self, now: int) -> Stretch:
        """The one that holds this moment, or else the next."""
        while not self._stretches or self._stretches[-1].end <= now:
            self._stretches.append(next(self._to_come))
        return self._stretches[bisect_right(self._stretches, now, key=lambda stretch: stretch.end)]

    def done(self, now: int, hours: int) -> int:
        """When these hours are done at the soonest, with nothing else in the way."""
        while hours:
            start, end, *_ = self.stretch(now)
            worked = min(hours, end - max(now, start))
            now, hours = max(now, start) + worked, hours - worked
        return now

    def has_crew_to_spare(self) -> bool:
        """At hour zero."""
        first = self.stretch(0)
        return first.start == 0 and sum(job.under_way for job in self.jobs) < first.crews


def shops_of(scenario: Scenario) -> list[Shop]:
    """Each with its write-ups that have their figures."""
    needs = [scenario.needs(line) for line in scenario.lines]
    needed_by = [
        frozenset(at for at, needed in enumerate(needs) if needed[j]) for j in range(len(scenario.subsystems))
    ]
    shops: dict[str, Shop] = {}
    for at, write_up in enumerate(scenario.write_ups):
        if write_up.hours is not None and (wait := write_up.wait(scenario.clock)) is not None:
            if (name := scenario.shop_of(write_up)) not in shops:
                shops[name] = Shop(scenario, name)
            hours, part, cure = (round(10 * figure) for figure in (write_up.hours, wait, write_up.cure))
            under_way = write_up.in_work and hours > 0 and part == 0 and shops[name].has_crew_to_spare()
            lines = needed_by[scenario.subsystem_index[write_up.subsystem]]
            shops[name].jobs.append(Job(at, write_up.aircraft, hours, part, cure, lines, under_way))
    return list(shops.values())
