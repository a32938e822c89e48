"""A scenario as the flight-line methods see it. Times are tenths of an hour, and names are positions."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np

from mssm.model.flying import Line
from mssm.model.roster import FOREVER
from mssm.scenario import Bools, Scenario
from mssm.solvers.flight_line.roster import FreeCrews, Roster


class Job(NamedTuple):
    """A write-up whose figures are known."""

    aircraft: int
    subsystem: int
    shop: str
    release: int
    hours: int
    cure: int
    held: int = 0
    """For a job in work, how long it keeps its crew from hour zero: until done, or the first shift change.

    Nothing is to be decided about that time, so `release` and `hours` are those of what is left after it.
    """


@dataclass(frozen=True, eq=False)
class Day:
    scenario: Scenario
    jobs: Mapping[int, Job]
    """By position in the scenario's write-ups."""
    rosters: Mapping[str, Roster]
    needs: Bools
    """Lines × subsystems."""
    can_fly: Bools
    """Aircraft × lines: not taken out, not tied to another type or line, with every needed figure known."""

    @classmethod
    def of(cls, scenario: Scenario) -> Day:
        rosters = {shop: Roster(scenario.stretches(shop)) for shop in scenario.shop_names}
        needs = np.array([scenario.needs(line) for line in scenario.lines], dtype=np.bool_)
        needs = needs.reshape(len(scenario.lines), len(scenario.subsystems))
        return cls(scenario, dict(_jobs(scenario, rosters)), rosters, needs, _can_fly(scenario, needs))

    @property
    def lines(self) -> tuple[Line, ...]:
        return self.scenario.lines

    @cached_property
    def weights(self) -> list[int]:
        return [line.weight for line in self.lines]

    @cached_property
    def printed(self) -> list[int | None]:
        return [self.scenario.aircraft_index.get(line.printed) for line in self.lines]

    @cached_property
    def locked(self) -> list[int]:
        return [self.scenario.aircraft_index[lock.aircraft] for lock in self.scenario.locks]

    @cached_property
    def jobs_of(self) -> Sequence[Sequence[int]]:
        """Each aircraft's jobs, the longest with its cure first."""
        jobs_of: list[list[int]] = [[] for _ in self.scenario.aircraft]
        for j, job in sorted(self.jobs.items(), key=lambda entry: -entry[1].hours - entry[1].cure):
            jobs_of[job.aircraft].append(j)
        return jobs_of

    def needed(self, aircraft: int | None, line: int) -> list[int]:
        """The jobs that stand between this aircraft and this line."""
        if aircraft is None:
            return []
        return [j for j in self.jobs_of[aircraft] if self.needs[line, self.jobs[j].subsystem]]

    def need_bys(self, line: int) -> list[int]:
        """The ready times past which the line misses more, in order, and last `FOREVER`."""
        return sorted({FOREVER, *(leg.due for leg in self.lines[line].legs)})

    def last_need_by(self, line: int) -> int:
        """Negative if the line is never late."""
        return max([-1, *self.need_bys(line)[:-1]])

    def free_crews(self) -> dict[str, FreeCrews]:
        """Each shop with nothing booked but the work under way, for the caller to book on."""
        return {shop: free.copy() for shop, free in self._free_crews.items()}

    @cached_property
    def _free_crews(self) -> dict[str, FreeCrews]:
        shops = {shop: FreeCrews(roster) for shop, roster in self.rosters.items()}
        for job in self.jobs.values():
            if job.held:
                shops[job.shop].book([(0, job.held)])
        return shops


def _jobs(scenario: Scenario, rosters: Mapping[str, Roster]) -> Iterator[tuple[int, Job]]:
    at_work: Counter[str] = Counter()
    for j, write_up in enumerate(scenario.write_ups):
        wait = write_up.wait(scenario.clock)
        if write_up.hours is None or wait is None:
            continue
        shop, release, hours, held = (
            scenario.shop_of(write_up),
            round(wait * 10),
            round(write_up.hours * 10),
            0,
        )
        if write_up.in_work and hours and not release:
            first = rosters[shop].at(0)
            if first and at_work[shop] < first.crews:
                at_work[shop] += 1
                release = held = min(hours, first.end)
        place = scenario.aircraft_index[write_up.aircraft], scenario.subsystem_index[write_up.subsystem]
        yield j, Job(*place, shop, release, hours - held, round(write_up.cure * 10), held)


def _can_fly(scenario: Scenario, needs: Bools) -> Bools:
    row = scenario.aircraft_index
    able = np.ones((len(scenario.aircraft), len(needs)), dtype=np.bool_)
    for write_up in scenario.detailed_write_ups:
        if not write_up.is_known:
            able[row[write_up.aircraft]] &= ~needs[:, scenario.subsystem_index[write_up.subsystem]]
    types = np.array([scenario.mission_index[line.mission] for line in scenario.lines])
    for tail, mission in scenario.locks:
        able[row[tail]] &= types == scenario.mission_index[mission]
    kept = np.array([row.get(line.kept, -1) for line in scenario.lines], dtype=np.int64)
    has_flown = np.array([tail in scenario.flown for tail in scenario.aircraft], dtype=np.bool_)
    able &= kept == np.where(has_flown, np.arange(len(able)), -1)[:, None]
    able[[row[tail] for tail in scenario.taken_out]] = False
    return able
