"""The pairing and the work, joined by each aircraft's ready time."""

from __future__ import annotations

import math
from collections import defaultdict
from collections.abc import Iterable, Mapping, Sequence
from typing import Any

from ortools.sat.python import cp_model

from mssm.model.roster import FOREVER
from mssm.solvers.base import Budget
from mssm.solvers.flight_line.choices import Choices
from mssm.solvers.flight_line.day import Day
from mssm.solvers.flight_line.horizon import horizons
from mssm.solvers.flight_line.roster import Span
from mssm.solvers.flight_line.sat import modes, work
from mssm.solvers.flight_line.sat.modes import Mode
from mssm.solvers.flight_line.schedule import Schedule, jobs_by_line, left_free, place

_MOST_MODES = 30_000
_MOST_SLOTS = 5_000
"""Larger models take CP-SAT seconds to load, in which it cannot be stopped, and it would prove nothing."""


class TooLargeError(Exception):
    """For the solver, or for the time that is left."""


class Model:
    """`loss` and `twct` are at least those of the schedule that a solution stands for.

    Unless `timed`, there is no `twct`, and a line that misses all it can is left without its work.
    """

    def __init__(
        self,
        choices: Choices,
        budget: Budget,
        *,
        timed: bool,
        named: Mapping[int, int] | None = None,
        leeway: int = 0,
        times: Iterable[int] = (),
    ) -> None:
        """`named` lines keep their aircraft apart. Horizons get `leeway`, and `times` fall on whole ticks."""
        self.cp, self._choices, self._budget = cp_model.CpModel(), choices, budget
        day = choices.day
        rows, lines = modes.groups(choices, named or {})
        is_open = choices.open[[group[0] for group in rows]][:, [kind[0] for kind in lines]]
        self._require(is_open.sum() <= _MOST_MODES)
        every = [
            mode if timed or mode.latest <= day.last_need_by(kind[0]) else mode._replace(jobs=())
            for at, group in enumerate(rows)
            for kind in (lines[k] for k in is_open[at].nonzero()[0])
            for mode in modes.modes(choices, group, kind)
        ]
        self._require(len(every) <= _MOST_MODES)
        done = {j: time + leeway for j, time in horizons(day, {j for m in every for j in m.jobs}).items()}
        every = [mode for mode in (_within(choices, m, done) for m in every) if mode.earliest <= mode.latest]
        windows, slots = {}, 0
        for j, deadline in _deadlines(day, every, done).items():
            windows[j] = day.rosters[day.jobs[j].shop].on_duty(day.jobs[j].release, deadline)
            slots += len(windows[j])
            self._require(slots <= _MOST_SLOTS)
        self.tick = _tick(day, windows, times)
        self._require(sum(day.weights[m.lines[0]] * m.latest * len(m.lines) for m in every if timed) < 2**53)

        self.chosen = {m: self.cp.new_int_var(0, min(len(m.rows), len(m.lines)), "") for m in every}
        modes.pair(self.cp, choices, rows, lines, self.chosen)
        self.work = {}
        for j, on_duty in windows.items():
            self._require(True)
            self.work[j] = work.add_job(self.cp, day, j, on_duty, self.tick)
        work.share_crews(self.cp, day, self.work, self.tick)

        by_aircraft = defaultdict(list)
        for mode in every:
            if mode.jobs:
                by_aircraft[mode.rows[0]].append(mode)
        delays = [self._add_ready_time(own, timed) for own in by_aircraft.values()]
        self.loss = self._total({mode: mode.loss for mode in every})
        if timed:
            at_earliest = self._total({m: day.weights[m.lines[0]] * self._up(m.earliest) for m in every})
            self.twct = at_earliest + sum(delays)
            """In ticks."""

    def schedule(self, solver: Any) -> Schedule:
        day = self._choices.day
        tails = modes.tails(self._choices, {mode: solver.value(n) for mode, n in self.chosen.items()})
        spans = {j: w.spans(solver, self.tick) for j, w in self.work.items() if solver.value(w.is_needed)}
        weightiest = sorted(range(len(tails)), key=lambda line: -day.weights[line])
        left_out = [j for j in jobs_by_line(day, tails, weightiest) if j not in spans]
        return Schedule(tails, spans | place(day, left_out, left_free(day, spans)))

    def _add_ready_time(self, own: Sequence[Mode], timed: bool) -> Any:
        """Tie one aircraft's modes to its jobs. Returns its weighted delay past its mode's earliest."""
        self._require(True)
        day, tick = self._choices.day, self.tick
        ready = self.cp.new_int_var(0, max(mode.latest for mode in own) // tick, "")
        for j in dict.fromkeys(j for mode in own for j in mode.jobs):
            job = self.work[j]
            self.cp.add(job.is_needed == self._total({mode: 1 for mode in own if j in mode.jobs}))
            self.cp.add(ready >= job.finish + day.jobs[j].cure // tick * job.is_needed)
        for mode in own:
            self.cp.add(ready <= mode.latest // tick).only_enforce_if(self.chosen[mode])
        if not timed:
            self.cp.add(ready <= self._total({mode: mode.latest // tick for mode in own}))
            return 0
        delays = {}
        for weight in dict.fromkeys(day.weights[mode.lines[0]] for mode in own):
            room = {
                m: m.latest // tick - self._up(m.earliest) for m in own if day.weights[m.lines[0]] == weight
            }
            delays[weight] = self.cp.new_int_var(0, max(0, *room.values()), "")
            self.cp.add(delays[weight] <= self._total(room))
        self.cp.add(ready == self._total({m: self._up(m.earliest) for m in own}) + sum(delays.values()))
        return sum(weight * delay for weight, delay in delays.items())

    def _total(self, values: Mapping[Mode, int]) -> Any:
        return cp_model.LinearExpr.weighted_sum([self.chosen[mode] for mode in values], list(values.values()))

    def _up(self, tenths: int) -> int:
        return -(-tenths // self.tick)

    def _require(self, fits: bool) -> None:
        if not fits or self._budget.spent:
            raise TooLargeError


def _within(choices: Choices, mode: Mode, done: Mapping[int, int]) -> Mode:
    """No later than its jobs' horizons make it."""
    soonest = int(choices.earliest[mode.rows[0], mode.lines[0]])
    cured = max((done[j] + choices.day.jobs[j].cure for j in mode.jobs), default=FOREVER)
    return mode._replace(latest=min(mode.latest, max(soonest, cured)))


def _deadlines(day: Day, every: Iterable[Mode], done: Mapping[int, int]) -> dict[int, int]:
    """For each job, the last moment at which any mode can have it end."""
    deadlines: dict[int, int] = defaultdict(int)
    for mode in every:
        for j in mode.jobs:
            deadlines[j] = max(deadlines[j], min(done[j], mode.latest - day.jobs[j].cure))
    return deadlines


def _tick(day: Day, windows: Mapping[int, Sequence[Span]], times: Iterable[int]) -> int:
    """The largest unit that divides every figure and shift change.

    Work that cannot be brought forward starts with a part, a shift or another job's end, and so on a tick.
    """
    figures = (time for job in day.jobs.values() for time in (job.release, job.hours, job.cure, job.held))
    edges = (
        time
        for j, on_duty in windows.items()
        for start, end in on_duty
        for time in (start, end * (end in day.rosters[day.jobs[j].shop].changes))
    )
    return math.gcd(*figures, *edges, *times) or 1
