"""Every way to work one pairing's jobs, shop after shop. Times are whole tenths of an hour.

No aim gains from a later aircraft, and no job is the worse for having fewer hours left. So some best plan
begins every piece as early as its crew and its part allow: at a shift change, as a part comes in, or as
another piece ends. At each such moment, every set of waiting jobs is tried on the free crews. Keeping a crew
idle is tried too, while a part is still due before the next shift change. Otherwise it cannot pay: the
crew's next job could begin at once, and if it has none, any job would be laid down in time.

An aircraft with lines on several days can also have a job wait until one of them has landed. Each such choice
is tried. A job then keeps the aircraft from all its later lines until it is done and cured.
"""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Sequence
from itertools import combinations, product
from typing import NamedTuple

from mssm.scenario import Scenario
from mssm.solvers.flight_line.enumeration.pairings import Pairing
from mssm.solvers.flight_line.enumeration.shops import Job, Shop

Aims = tuple[int, ...]
"""Each day's missed weight, and then the first day's changed turns, swaps and TWCT."""


class Step(NamedTuple):
    """These write-ups each had a crew from `start` to `finish`."""

    write_ups: tuple[int, ...]
    start: int
    finish: int
    before: Step | None


class State(NamedTuple):
    """A schedule so far: finished in the shops before `shop`, and up to `now` in that one."""

    aims: Aims
    """As if `times` came true. Nothing that follows from this state does better."""
    times: tuple[tuple[int, int], ...]
    """For each line, when its aircraft would be ready and when free, if no job had to wait for a crew now."""
    shop: int
    now: int
    left: dict[Job, int]
    """The hours to go of the shop's unfinished jobs."""
    at_work: frozenset[Job]
    last: Step | None


def schedules_of(scenario: Scenario, shops: Sequence[Shop], pairing: Pairing) -> Iterator[Schedules]:
    """Yield the schedules for each choice of the landings that the jobs wait for."""
    choices = {}
    for job in (job for shop in shops for job in shop.jobs):
        lines = [line for tail, line in pairing.lines if tail == job.tail]
        if job.under_way or any(leg.mission in job.types for line in lines for leg in line.legs):
            landings = [line.legs[-1].back for line in lines] if len(lines) > 1 and not job.under_way else []
            choices[job] = [job, *(job._replace(release=back) for back in landings if back > job.release)]
    for chosen in product(*choices.values()):
        jobs = dict(zip(choices, chosen, strict=True))
        yield Schedules(
            scenario, pairing, [(shop, [jobs[j] for j in shop.jobs if j in jobs]) for shop in shops]
        )


class Schedules:
    """The states of one pairing, whose jobs and their releases are given."""

    def __init__(self, scenario: Scenario, pairing: Pairing, shops: Sequence[tuple[Shop, list[Job]]]) -> None:
        self._scenario, self._pairing, self._shops = scenario, pairing, shops
        self._seen: dict[object, Aims] = {}

    def first(self) -> State:
        """Return the state in which nothing is decided."""
        times = ((0, 0),) * len(self._pairing.lines)
        for shop, jobs in self._shops:
            times = self._soonest(times, shop, 0, {job: job.hours for job in jobs})
        return self._open(State(self._aims(times), times, -1, 0, {}, frozenset(), None))

    def following(self, state: State) -> Iterator[State]:
        """Go on to the next moment of choice. A state with nothing `left` is a whole schedule."""
        shop, _ = self._shops[state.shop]
        stretch = shop.stretch(now := max(state.now, min(job.release for job in state.left)))
        now = max(now, stretch.start)
        next_event = min([stretch.end, *(job.release for job in state.left if job.release > now)])
        waiting = [job for job in state.left if job.release <= now and job not in state.at_work]
        most = min(len(waiting), stretch.crews - len(state.at_work))
        for count in range(most, -1, -1) if next_event < stretch.end else [most]:
            for chosen in combinations(waiting, count):
                busy = state.at_work.union(chosen)
                then = min([next_event, *(now + state.left[job] for job in busy)])
                left = {job: hours - (then - now) * (job in busy) for job, hours in state.left.items()}
                left = {job: hours for job, hours in left.items() if hours}
                times = self._soonest(state.times, shop, then, left)
                at_work = busy.intersection(left) if then < stretch.end else frozenset()
                step = Step(tuple(job.write_up for job in busy), now, then, state.last)
                yield self._open(State(self._aims(times), times, state.shop, then, left, at_work, step))

    def is_news(self, state: State) -> bool:
        """False if the same future was met before, after a past that was as good."""
        unfinished = {job.tail for job in state.left}
        unfinished.update(job.tail for _, jobs in self._shops[state.shop + 1 :] for job in jobs)
        lines = zip(self._pairing.lines, state.times, strict=True)
        times = tuple(own for (tail, _), own in lines if tail in unfinished)
        future = state.shop, state.now, tuple(state.left.items()), state.at_work, times
        if future in self._seen and self._seen[future] <= state.aims:
            return False
        self._seen[future] = state.aims
        return True

    def _open(self, state: State) -> State:
        """Once a shop is done, go back to hour zero in the next that has work."""
        while not state.left and state.shop + 1 < len(self._shops):
            left = {job: job.hours for job in self._shops[state.shop + 1][1] if job.hours}
            under_way = frozenset(job for job in left if job.under_way)
            state = state._replace(shop=state.shop + 1, now=0, left=left, at_work=under_way)
        return state

    def _soonest(
        self, times: Sequence[tuple[int, int]], shop: Shop, now: int, left: Mapping[Job, int]
    ) -> tuple[tuple[int, int], ...]:
        later = list(times)
        for job, hours in left.items():
            cured = shop.done(max(now, job.release), hours) + job.cure
            for at, (tail, line) in enumerate(self._pairing.lines):
                if tail == job.tail:
                    ready, free = later[at]
                    if any(leg.mission in job.types for leg in line.legs):
                        later[at] = max(ready, cured), max(free, cured)
                    elif job.release < line.legs[-1].back:
                        later[at] = ready, max(free, cured)
        return tuple(later)

    def _aims(self, times: Sequence[tuple[int, int]]) -> Aims:
        days = self._scenario.days_to_fly
        missed, swaps, twct = dict.fromkeys(days, 0), 0, 0
        for line in self._scenario.lines:
            missed[line.day] += line.weight
        for (tail, line), (ready, free) in zip(self._pairing.lines, times, strict=True):
            made = [leg for leg in line.legs if free <= leg.due]
            missed[line.day] -= sum(leg.weight for leg in made)
            if line.day == days[0]:
                swaps += any(leg.printed not in ("", tail) for leg in made)
                twct += line.weight * ready
        return *missed.values(), self._pairing.changed_turns, swaps, twct
