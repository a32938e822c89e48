"""Every tick of crew time that some job could use, shop after shop on one axis, and what a job pays on it."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from mssm.scenario import Floats, Ints
from mssm.solvers.flight_line.sat.outline import Outline


class Task(NamedTuple):
    """A job, in ticks."""

    hours: int
    windows: Sequence[tuple[int, int]]
    """Its time on duty, as ranges of the axis. Each but the last ends at a shift change."""
    cured: Ints
    """For each tick of its windows, when it is cured if that tick is its last."""


class CrewTime:
    def __init__(self, outline: Outline) -> None:
        day, tick = outline.choices.day, outline.tick
        by_shop: dict[str, dict[int, list[tuple[int, int]]]] = defaultdict(dict)
        for j, windows in outline.windows.items():
            by_shop[day.jobs[j].shop][j] = [(a // tick, b // tick) for a, b in windows if b - a >= tick]

        self.tasks: dict[int, Task] = {}
        self.times = self.crews = nothing = np.zeros(0, dtype=np.int64)
        """For each place on the axis, its tick, and the crews that work under way leaves free."""
        for shop, jobs in by_shop.items():
            own = {j: np.concatenate([nothing, *(np.arange(*w) for w in jobs[j])]) for j in jobs}
            times, roster = np.unique(np.concatenate(list(own.values()))), day.rosters[shop]
            for j, ticks in own.items():
                places = (len(self.times) + np.searchsorted(times, jobs[j])).tolist()
                self.tasks[j] = Task(day.jobs[j].hours // tick, places, ticks + 1 + day.jobs[j].cure // tick)
            crews = np.array(roster.crews)[np.searchsorted(roster.times, times * tick, "right") - 1]
            crews -= sum(
                times * tick < job.held for job in day.jobs.values() if job.held and job.shop == shop
            )
            self.times, self.crews = np.append(self.times, times), np.append(self.crews, crews)


class Quote:
    """The least that one job pays for its crew, by when it is cured.

    A job is laid down only at a shift change, so it takes the end of some windows and then one last piece.
    Window by window, `paid[q]` is the least that `q` ticks of such ends cost.
    """

    def __init__(self, task: Task, total: Floats, cured_by: int) -> None:
        """`total[i]` is the price of the axis before place `i`."""
        self._task, self._total, hours = task, total, task.hours
        self._tables: list[tuple[Floats, Floats]] = []
        paid, prices = np.zeros(1), [np.array([np.inf])]
        ticks_left = int(np.searchsorted(task.cured, cured_by, "right"))
        for first, last in task.windows:
            # [q, t]: with q ticks done, the last piece ends with tick t. This is less the price of its end.
            starts = _shifted(-total[first:last], hours - 1, len(paid), last - first)
            self._tables.append((paid, starts))
            prices.append((starts + paid[:, None]).min(axis=0) + total[first + 1 : last + 1])
            ticks_left -= last - first
            if ticks_left <= 0 or prices[-1].min() == 0:  # It is never cheaper than free.
                break
            most = min(last - first, hours - 1)
            ends = total[last] - total[last - most : last + 1]
            paid = (_shifted(paid, most, most + 1, min(hours, len(paid) + most)) + ends[:, None]).min(axis=0)
        self._prices = np.concatenate(prices)
        self._least = np.minimum.accumulate(self._prices)

    @property
    def work(self) -> int:
        return len(self._tables)

    def within(self, ticks: Ints) -> Floats:
        """If it is done within this many ticks of its windows. Infinite if it cannot be."""
        return self._least.take(ticks, mode="clip")

    def places(self, cured_by: int) -> Ints:
        """The places on the axis that it pays for."""
        task = self._task
        end = int(self._prices[: np.searchsorted(task.cured, cured_by, "right") + 1].argmin())
        window = 0
        while end > (length := task.windows[window][1] - task.windows[window][0]):
            window, end = window + 1, end - length
        paid, starts = self._tables[window]
        done = int((paid + starts[:, end - 1]).argmin())
        pieces = [task.windows[window][0] + np.arange(end - task.hours + done, end)]
        while done:
            window -= 1
            (first, last), (paid, _) = task.windows[window], self._tables[window]
            before = np.arange(max(0, done - last + first), min(done + 1, len(paid)))
            size = done - int(before[(paid[before] - self._total[last - done + before]).argmin()])
            pieces.append(np.arange(last - size, last))
            done -= size
        return np.concatenate(pieces)


def _shifted(values: Floats, by: int, rows: int, columns: int) -> Floats:
    """A view whose [r, c] is `values[r + c - by]`, and infinite beyond them."""
    padded = np.full(by + len(values) + rows + columns, np.inf)
    padded[by : by + len(values)] = values
    return np.ndarray((rows, columns), np.float64, padded, strides=2 * padded.strides)
