"""Every way to work one pairing's jobs, shop after shop. Times are whole tenths of an hour.

No aim gains from a later aircraft, and no job is the worse for having fewer hours left. So some best plan
begins every piece as early as its crew and its part allow: at a shift change, as a part comes in, or as
another piece ends. At each such moment, every set of waiting jobs is tried on the free crews. Keeping a crew
idle is tried too, while a part is still due before the next shift change. Otherwise it cannot pay: the
crew's next job could begin at once, and if it has none, any job would be laid down in time (rule 6).
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from itertools import combinations
from typing import NamedTuple

from mssm.scenario import Scenario
from mssm.solvers.flight_line.enumeration.pairings import Pairing
from mssm.solvers.flight_line.enumeration.shops import Job, Shop

Aims = tuple[int, int, int]
"""Missed weight, swaps and TWCT."""


class Step(NamedTuple):
    """These write-ups each had a crew from `start` to `finish`."""

    write_ups: tuple[int, ...]
    start: int
    finish: int
    before: Step | None


class State(NamedTuple):
    """A schedule so far: finished in the shops before `shop`, and up to `now` in that one."""

    aims: Aims
    """As if `ready` came true. Nothing that follows from this state does better."""
    ready: dict[str, int]
    """When each tail with a line would be ready, if no job had to wait for a crew from here on."""
    shop: int
    now: int
    left: dict[Job, int]
    """The hours to go of the shop's unfinished jobs."""
    at_work: frozenset[Job]
    last: Step | None


class Schedules:
    def __init__(self, scenario: Scenario, shops: Sequence[Shop], pairing: Pairing) -> None:
        self.pairing = pairing
        self._lines, self._shops = scenario.lines, shops
        self._needed = {job for shop in shops for job in shop.jobs if pairing.get(job.tail) in job.lines}
        self._seen: dict[object, Aims] = {}

    def first(self) -> State:
        ready = dict.fromkeys(self.pairing, 0)
        for shop in self._shops:
            ready = self._soonest(ready, shop, 0, {job: job.hours for job in shop.jobs})
        return self._open(State(self._aims(ready), ready, -1, 0, {}, frozenset(), None))

    def following(self, state: State) -> Iterator[State]:
        """Up to the next moment of choice. A state with nothing `left` is a whole schedule."""
        shop = self._shops[state.shop]
        stretch = shop.stretch(now := max(state.now, min(job.part for job in state.left)))
        now = max(now, stretch.start)
        next_event = min(stretch.end, *(job.part if job.part > now else stretch.end for job in state.left))
        waiting = [job for job in state.left if job.part <= now and job not in state.at_work]
        most = min(len(waiting), stretch.crews - len(state.at_work))
        for count in range(most, -1, -1) if next_event < stretch.end else [most]:
            for chosen in combinations(waiting, count):
                busy = state.at_work.union(chosen)
                then = min([next_event, *(now + state.left[job] for job in busy)])
                left = {job: hours - (then - now) * (job in busy) for job, hours in state.left.items()}
                left = {job: hours for job, hours in left.items() if hours}
                ready = self._soonest(state.ready, shop, then, left)
                at_work = busy.intersection(left) if then < stretch.end else frozenset()
                step = Step(tuple(job.write_up for job in busy), now, then, state.last)
                yield self._open(State(self._aims(ready), ready, state.shop, then, left, at_work, step))

    def is_news(self, state: State) -> bool:
        """False if the same future was met before, after a past that was as good."""
        unfinished = {job.tail for job in state.left}
        unfinished.update(job.tail for shop in self._shops[state.shop + 1 :] for job in shop.jobs)
        ready = tuple(hour for tail, hour in state.ready.items() if tail in unfinished)
        future = state.shop, state.now, tuple(state.left.items()), state.at_work, ready
        if future in self._seen and self._seen[future] <= state.aims:
            return False
        self._seen[future] = state.aims
        return True

    def _open(self, state: State) -> State:
        """Once a shop is done, go back to hour zero in the next that has work."""
        while not state.left and state.shop + 1 < len(self._shops):
            shop = self._shops[state.shop + 1]
            left = {job: job.hours for job in shop.jobs if job.hours and job in self._needed}
            under_way = frozenset(job for job in shop.jobs if job.under_way)
            for job in shop.jobs:
                if job.under_way and job not in left:  # No line needs it, so it is laid down if it can be.
                    left[job] = min(job.hours, shop.stretch(0).end)
            state = state._replace(shop=state.shop + 1, now=0, left=left, at_work=under_way)
        return state

    def _soonest(self, ready: dict[str, int], shop: Shop, now: int, left: dict[Job, int]) -> dict[str, int]:
        ready = dict(ready)
        for job, hours in left.items():
            if job in self._needed:
                ready[job.tail] = max(ready[job.tail], shop.done(max(now, job.part), hours) + job.cure)
        return ready

    def _aims(self, ready: dict[str, int]) -> Aims:
        missed, swaps, twct = sum(line.weight for line in self._lines), 0, 0
        for tail, hour in ready.items():
            line = self._lines[self.pairing[tail]]
            made = sum(leg.weight for leg in line.legs if leg.need_by is None or hour <= leg.due)
            missed -= made
            swaps += made > 0 and line.printed not in ("", tail)
            twct += line.weight * hour
        return missed, swaps, twct
