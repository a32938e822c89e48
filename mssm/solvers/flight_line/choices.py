"""Which aircraft may still take which line, and between which times it may then be ready."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from mssm.model.roster import FOREVER
from mssm.scenario import Bools, Ints
from mssm.solvers.flight_line.day import Day
from mssm.solvers.flight_line.earliest import earliest_ready
from mssm.solvers.flight_line.pairing import Pairing
from mssm.solvers.flight_line.schedule import Tails, miss_price

_CLOSED = -1


@dataclass(frozen=True)
class Choices:
    """The rows are the aircraft, and then a stand-in for each line that may be uncovered.

    The columns are the lines, and then one for being spare. A pair is open if `earliest <= latest`.
    """

    day: Day
    earliest: Ints
    latest: Ints

    @classmethod
    def every(cls, day: Day) -> Choices:
        """Those of every plan. They also allow some pairings that leave a line uncovered against the rule."""
        aircraft, lines = day.can_fly.shape
        able = day.can_fly.sum(axis=0)
        # If a line that somebody can fly is uncovered, each aircraft that can fly all such lines has one.
        sure_to_fly = day.can_fly.sum(axis=1) == np.count_nonzero(able)
        sure_to_fly[day.locked] = True
        stand_ins = lines - min(np.count_nonzero(able), np.count_nonzero(sure_to_fly))
        is_open = np.ones((aircraft + stand_ins, lines + 1), dtype=np.bool_)
        is_open[:aircraft, :lines] = day.can_fly
        is_open[aircraft:, :lines] = able < lines  # Otherwise the other lines cannot use them all.
        is_open[day.locked, lines] = False
        earliest = np.pad(earliest_ready(day), ((0, stand_ins), (0, 1)))
        return cls(day, earliest, np.where(is_open, FOREVER, _CLOSED))

    @cached_property
    def open(self) -> Bools:
        return self.earliest <= self.latest

    def only(self, pairs: Bools) -> Choices:
        return replace(self, latest=np.where(pairs, self.latest, _CLOSED))

    def paired_as(self, tails: Tails) -> Choices:
        return self.only(self.columns(tails)[:, None] == np.arange(len(tails) + 1))

    def columns(self, tails: Tails) -> Ints:
        """Each row's column."""
        stand_ins = iter(range(len(self.day.can_fly), len(self.earliest)))
        column_of = np.full(len(self.earliest), len(tails))
        column_of[[next(stand_ins) if tail is None else tail for tail in tails]] = range(len(tails))
        return column_of

    def tails(self, column_of: Sequence[int] | Ints) -> Tails:
        flown = {int(column): row for row, column in enumerate(column_of[: len(self.day.can_fly)])}
        return tuple(flown.get(line) for line in range(len(self.day.lines)))

    def least_loss(self) -> Ints:
        """Rows × columns, like the next."""
        lines = range(len(self.day.lines))
        spare = np.zeros(len(self.earliest), dtype=np.int64)
        return np.column_stack([*(self._loss(line, self.earliest[:, line]) for line in lines), spare])

    def least_twct(self) -> Ints:
        return self.earliest * np.array([*self.day.weights, 0], dtype=np.int64)

    def with_loss_up_to(self, limit: int, least: Pairing) -> Choices:
        """Keep a pair, and a time, only if its loss and the least of all the others are within the limit."""
        left = limit - least.others
        latest = np.where(left >= 0, FOREVER, _CLOSED)
        for line in range(len(self.day.lines)):
            latest[:, line] = _CLOSED
            for time in self.day.need_bys(line):
                latest[self._loss(line, time) <= left[:, line], line] = time
        return replace(self, latest=np.minimum(self.latest, latest))

    def with_twct_up_to(self, limit: int, least: Pairing) -> Choices:
        """Likewise."""
        latest = (limit - least.others) // np.array([*self.day.weights, 1])
        return replace(self, latest=np.minimum(self.latest, latest))

    def _loss(self, line: int, ready: Ints | int) -> Ints:
        """`line_cost`'s, for every row at once."""
        day, rows = self.day, np.arange(len(self.earliest))
        weight, printed = day.weights[line], day.printed[line]
        late = (leg.weight * (ready > leg.due) for leg in day.lines[line].legs if leg.need_by is not None)
        missed = np.where(rows < len(day.can_fly), sum(late), weight)
        swapped = (missed < weight) & (rows != printed) & (printed is not None)
        loss: Ints = missed * miss_price(day) + swapped
        return loss
