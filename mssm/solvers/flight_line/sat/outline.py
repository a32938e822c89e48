"""What a model has to hold, worked out before a variable is made, so that one too large costs little."""

from __future__ import annotations

import math
from collections import defaultdict
from collections.abc import Iterable, Mapping, Sequence
from typing import NamedTuple

from mssm.model.roster import FOREVER
from mssm.solvers.base import Budget
from mssm.solvers.flight_line.choices import Choices
from mssm.solvers.flight_line.day import Day
from mssm.solvers.flight_line.earlier import Earlier
from mssm.solvers.flight_line.ready_times import horizons
from mssm.solvers.flight_line.repairs import Repairs
from mssm.solvers.flight_line.roster import Span
from mssm.solvers.flight_line.sat.modes import Alike, Mode, groups, modes

_MOST_MODES = 30_000
_MOST_WINDOWS = 5_000
"""Larger models take CP-SAT seconds to load, in which it cannot be stopped, and it would prove nothing."""
_LARGEST_SUM = 2**53
"""CP-SAT reports its bound as a float."""
_LEEWAY = 720
"""To break a tie, a job with time to spare may end this long past its horizon: a weekend."""


class TooLargeError(Exception):
    """For the solver, or for the time that is left."""


class Outline(NamedTuple):
    choices: Choices
    timed: bool
    """If not, only the loss counts, and a line that misses all it can is left without its work."""
    rows: Sequence[Alike]
    lines: Sequence[Alike]
    modes: Sequence[Mode]
    windows: Mapping[int, Sequence[Span]]
    """For each job, the time on duty between its part and its deadline."""
    tick: int


def outline(choices: Choices, budget: Budget, *, timed: bool, ties: Earlier | None = None) -> Outline:
    """It holds a best plan, if the choices do. With `ties`, also the plans that are as good and calmer."""
    day = choices.day
    require_time(budget)
    rows, lines = groups(choices, ties.tails(day) if ties else {})
    is_open = choices.open[[group[0] for group in rows]][:, [kind[0] for kind in lines]]
    require_modes(int(is_open.sum()))
    every = [
        mode if timed or mode.latest <= day.last_need_by(lines[k][0]) else mode._replace(jobs=())
        for g, k in zip(*is_open.nonzero(), strict=True)
        for mode in modes(choices, rows[g], lines[k])
    ]
    require_modes(len(every))
    require_time(budget)

    done = horizons(day, {j for mode in every for j in mode.jobs})
    done = {j: time + _LEEWAY for j, time in done.items()} if ties else done
    every = [mode for mode in (_within(choices, m, done) for m in every) if mode.earliest <= mode.latest]
    _require(not timed or sum(m.weight * m.latest * len(m.lines) for m in every) < _LARGEST_SUM)
    windows, count = {}, 0
    for j, deadline in _deadlines(day, every, done).items():
        windows[j] = day.rosters[day.jobs[j].shop].on_duty(day.jobs[j].release, deadline)
        count += len(windows[j])
        require_windows(count)
    kept = [time for spans in ties.spans.values() for time in (spans[0][0], spans[-1][1])] if ties else []
    return Outline(choices, timed, rows, lines, every, windows, math.gcd(tick_of(day, windows), *kept) or 1)


def require_time(budget: Budget) -> None:
    _require(not budget.spent)


def require_modes(count: int) -> None:
    _require(count <= _MOST_MODES)


def require_windows(count: int) -> None:
    _require(count <= _MOST_WINDOWS)


def _require(fits: bool) -> None:
    if not fits:
        raise TooLargeError


def _within(choices: Choices, mode: Mode, done: Mapping[int, int]) -> Mode:
    """No later than its jobs' horizons, or the waits that need no crew, make it."""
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


def tick_of(repairs: Repairs, windows: Mapping[int, Sequence[Span]]) -> int:
    """The largest unit that divides every figure and shift change.

    Work that cannot be brought forward starts with a part, a shift or another job's end, and so on a tick.
    """
    figures = (time for job in repairs.jobs.values() for time in (job.release, job.hours, job.cure, job.held))
    starts = (start for on_duty in windows.values() for start, _ in on_duty)
    ends = (
        end
        for j, on_duty in windows.items()
        for _, end in on_duty
        if end in repairs.rosters[repairs.jobs[j].shop].changes
    )
    return math.gcd(*figures, *starts, *ends)
