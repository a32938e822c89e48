"""One shop's crews over time, and what is left of them as jobs are booked. Times are tenths of an hour."""

from __future__ import annotations

from bisect import bisect_left, bisect_right
from collections.abc import Iterable, Iterator
from itertools import pairwise

import numpy as np

from mssm.model.roster import Stretch
from mssm.scenario import Ints

Span = tuple[int, int]
"""A start and an end, with no shift change between them."""
Spans = tuple[Span, ...]
"""When a job is worked, in order. By rule, each span but the last ends at a shift change."""


class Roster:
    """The shop's endless calendar, unrolled only as far as anyone has looked.

    From `times[i]` to `times[i + 1]` it has `crews[i]` on duty, which is 0 between stretches.
    """

    def __init__(self, stretches: Iterator[Stretch]) -> None:
        self._coming = stretches
        self._by_start: dict[int, Stretch] = {}
        self.times = [0]
        self.crews: list[int] = []
        self.changes: set[int] = set()
        """The times at which a stretch ends."""

    def unroll(self, past: int) -> None:
        while self.times[-1] <= past:
            stretch = next(self._coming)
            if stretch.start > self.times[-1]:
                self.times.append(stretch.start)
                self.crews.append(0)
            self.times.append(stretch.end)
            self.crews.append(stretch.crews)
            self.changes.add(stretch.end)
            self._by_start[stretch.start] = stretch

    def at(self, time: int) -> Stretch | None:
        """None if nobody is on duty."""
        self.unroll(time)
        return self._by_start.get(self.times[bisect_right(self.times, time) - 1])

    def cut(self, start: int, end: int) -> list[Span]:
        """The time from `start` to `end`, on duty or not, in parts that each hold no shift change."""
        if start >= end:
            return []
        self.unroll(end - 1)
        inside = self.times[bisect_right(self.times, start) : bisect_left(self.times, end)]
        return list(pairwise([start, *inside, end]))

    def on_duty(self, start: int, end: int) -> list[Span]:
        return [span for span in self.cut(start, end) if self.at(span[0])]


class FreeCrews:
    """How many of a shop's crews have no job, as a step function like the roster's."""

    def __init__(self, roster: Roster) -> None:
        self.roster = roster
        self._times = [0]
        self._free: list[int] = []
        self._steps_seen = 0

    def copy(self) -> FreeCrews:
        twin = FreeCrews(self.roster)
        twin._times, twin._free, twin._steps_seen = self._times.copy(), self._free.copy(), self._steps_seen
        return twin

    def fit(self, release: int, hours: int) -> Spans:
        """The soonest way to do a job in the free time. It is laid down only at a shift change."""
        times, free, changes = self._times, self._free, self.roster.changes
        if times[-1] <= release:
            self._look_past(release)
        step, start = bisect_right(times, release), release
        spans: list[Span] = []
        while True:
            if step == len(times):
                self._look_past(times[-1])
            end = times[step]
            if not free[step - 1]:
                start = end
            elif end - start >= hours:
                return (*spans, (start, start + hours))
            elif end in changes:
                spans.append((start, end))
                start, hours = end, hours - (end - start)
            step += 1

    def book(self, spans: Iterable[Span], crews: int = 1) -> None:
        """Take a crew for these spans, or give it back with -1."""
        times, free = self._times, self._free
        for start, end in spans:
            if times[-1] <= end:
                self._look_past(end)
            first, last = self._step_at(start), self._step_at(end)
            for step in range(first, last):
                free[step] -= crews
            # Joining the steps with nobody free lets `fit` pass a long queue in one stride.
            for step in range(last, (first or 1) - 1, -1):
                if not (free[step] or free[step - 1]):
                    del times[step], free[step]

    def supply(self, start: int, hours: int) -> Supply:
        """The free crew time from hour zero, until one crew could have worked `hours` from `start`."""
        steps = bisect_left(self._times, self.fit(start, hours)[-1][1])
        return Supply(np.array(self._times[: steps + 1]), np.array(self._free[:steps]))

    def _step_at(self, time: int) -> int:
        step = bisect_left(self._times, time)
        if self._times[step] != time:
            self._times.insert(step, time)
            self._free.insert(step, self._free[step - 1])
        return step

    def _look_past(self, time: int) -> None:
        self.roster.unroll(time)
        self._times += self.roster.times[self._steps_seen + 1 :]
        self._free += self.roster.crews[self._steps_seen :]
        self._steps_seen = len(self.roster.crews)


class Supply:
    """Crew time added up from hour zero, for bounds that let any number of crews share a job."""

    def __init__(self, times: Ints, crews: Ints) -> None:
        self._times, self._crews = times, crews
        self._total = np.concatenate([[0], np.cumsum(np.diff(times) * crews)])

    @property
    def most_crews(self) -> int:
        return int(self._crews.max())

    def until(self, time: Ints | int) -> Ints:
        step = np.searchsorted(self._times[1:-1], time)
        total: Ints = self._total[step] + (time - self._times[step]) * self._crews[step]
        return total

    def done(self, start: Ints | int, work: Ints | int) -> Ints:
        """When the crews have given this much work since `start`."""
        total = self.until(start) + work
        step = np.searchsorted(self._total[1:-1], total)
        time: Ints = self._times[step] - (self._total[step] - total) // np.maximum(self._crews[step], 1)
        return time
