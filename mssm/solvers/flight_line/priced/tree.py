"""Branch and price, the lowest bound first. Where the mix is torn over nothing, CP-SAT settles the rest."""

from __future__ import annotations

import heapq
import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field, replace

import numpy as np

from mssm.scenario import Floats
from mssm.solvers.base import Budget
from mssm.solvers.flight_line.choices import Choices
from mssm.solvers.flight_line.day import Tails
from mssm.solvers.flight_line.pairing import cheapest
from mssm.solvers.flight_line.priced.branching import Record, Split
from mssm.solvers.flight_line.priced.crew_time import CrewTime
from mssm.solvers.flight_line.priced.master import Column
from mssm.solvers.flight_line.priced.options import Menu, Options
from mssm.solvers.flight_line.priced.prices import LARGEST_SUM
from mssm.solvers.flight_line.priced.relaxation import Start, relax
from mssm.solvers.flight_line.sat.aims import lower_twct
from mssm.solvers.flight_line.sat.outline import Outline, TooLargeError, outline
from mssm.solvers.flight_line.schedule import Progress, jobs_by_line, list_schedule

_MOST_OPTIONS = _MOST_TICKS = 1_000_000
_MOST_STEPS = 50_000_000
"""Of all quotes together. Within these, one valuation takes well under a second."""
_FIRST_EFFORT = 0.1
_WORK_AN_EFFORT = 30_000
"""What CP-SAT's turn counts for."""


@dataclass(order=True, frozen=True)
class _Node:
    bound: float
    """In ticks. The heap keeps equal ones in an order that depends only on the input."""
    options: Options = field(compare=False)
    start: Start = field(compare=False)
    made_by: Split | None = field(compare=False, default=None)
    effort: float = field(compare=False, default=_FIRST_EFFORT)


class Tree:
    """Of the plans that beat the best one's TWCT. Its loss must be proven."""

    def __init__(self, progress: Progress, whole: Outline) -> None:
        self._progress, self._record = progress, Record()
        self._menu, self._time = Menu(whole, progress.cost.loss), CrewTime(whole)
        self._open = [_Node(0, Options.every(self._menu), Start.cold(self._menu, self._time))]
        self._work_left = 0.0

    @classmethod
    def of(cls, progress: Progress, choices: Choices) -> Tree | None:
        """None if there is too much to price, or nothing."""
        try:
            whole = outline(choices, progress.budget, timed=True)
        except TooLargeError:
            return None
        return cls(progress, whole) if _can_price(whole) else None

    def grow(self, work: float) -> None:
        """It goes on where it stopped, and gains from any better plan that was found meanwhile."""
        self._work_left = work
        while self._work_left > 0 and not self._progress.over:
            for node in self._expand(heapq.heappop(self._open)):
                heapq.heappush(self._open, node)
            least = min(self._open[0].bound if self._open else math.inf, self._target + 1)
            self._progress.prove(twct=math.ceil(least) * self._menu.tick)

    @property
    def _target(self) -> int:
        return (self._progress.cost.twct - 1) // self._menu.tick

    def _expand(self, node: _Node) -> Iterator[_Node]:
        budget = self._progress.budget
        relaxed = relax(node.options, self._time, node.start, self._target, self._work_left, budget)
        self._work_left -= relaxed.work
        if node.made_by:
            self._record.note(node.made_by, min(relaxed.bound, self._target + 1) - node.bound)
        node = _Node(max(node.bound, relaxed.bound), relaxed.options, relaxed.start, effort=node.effort)
        if node.bound <= self._target and relaxed.in_use:
            self._round_off(relaxed.in_use)
        if node.bound > self._target:
            return
        if self._work_left <= 0 or budget.spent:
            yield node
        elif split := self._record.best_split(node.options, relaxed.in_use):
            yield from (replace(node, options=side, made_by=split) for side in split.sides(node.options))
        else:
            bound = lower_twct(self._progress, node.options.as_choices(), node.effort) / self._menu.tick
            self._work_left -= node.effort * _WORK_AN_EFFORT
            if bound <= self._target:
                yield replace(node, bound=max(node.bound, bound), effort=4 * node.effort)

    def _round_off(self, in_use: Sequence[tuple[Column, float]]) -> None:
        """Offer the pairing that is nearest to the mix, with its jobs in the order of the mix's times."""
        progress, choices, time = self._progress, self._menu.choices, self._time
        day, shares = choices.day, np.zeros(choices.open.shape)
        starts: dict[int, float] = {}
        ends: dict[int, float] = {}
        for column, amount in sorted(in_use, key=lambda used: used[1]):  # The largest has the last word.
            mode, first = self._menu.modes[column.mode], 0
            shares[mode.pairs] += amount
            for j in mode.jobs:
                hours = time.tasks[j].hours
                starts[j], first = time.times[column.places[first : first + hours]].min(), first + hours
                ends[j] = column.ready * self._menu.tick - day.jobs[j].cure
        tails = _nearest_pairing(choices, shares, progress.budget)
        if tails is not None:
            jobs = jobs_by_line(day, tails, range(len(tails)))
            for times in (starts, ends, {j: end - day.jobs[j].hours for j, end in ends.items()}):
                order = sorted((times.get(j, math.inf), j) for j in jobs)
                progress.offer(list_schedule(day, tails, [j for _, j in order]))


def _nearest_pairing(choices: Choices, shares: Floats, budget: Budget) -> Tails | None:
    """Pair the rows with the lines that they have most of. Of lines that overlap, the most used is taken."""
    day, taken = choices.day, set[int]()
    columns = []
    for line in np.argsort(-shares[:, :-1].sum(axis=0), kind="stable").tolist():
        sorties = [leg.at for leg in day.lines[line].legs]
        if taken.isdisjoint(sorties) and choices.open[:, line].any():
            taken.update(sorties)
            columns.append(line)
    columns = [*sorted(columns), len(day.lines)]
    if len(taken) < day.base - 1 or len(columns) - 1 > len(shares):
        return None
    pairing = cheapest(np.rint(-100 * shares[:, columns]).astype(np.int64), choices.open[:, columns], budget)
    return choices.tails(np.array(columns)[pairing.column_of]) if pairing else None


def _can_price(whole: Outline) -> bool:
    day, tick = whole.choices.day, whole.tick
    ticks = {j: sum(end - start for start, end in spans) // tick for j, spans in whole.windows.items()}
    steps = sum(ticks[j] * day.jobs[j].hours // tick for j, spans in whole.windows.items() if len(spans) > 1)
    return (
        0 < sum(ticks.values()) <= _MOST_TICKS
        and steps <= _MOST_STEPS
        and sum((mode.latest - mode.earliest) // tick + 1 for mode in whole.modes) <= _MOST_OPTIONS
        and max(mode.weight * mode.latest for mode in whole.modes) * day.base <= LARGEST_SUM
    )
