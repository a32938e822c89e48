"""Which aircraft may still take which line and when it may then be ready, and the bounds that narrow that."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import zip_longest

import numpy as np

from mssm.model.roster import FOREVER
from mssm.scenario import Bools, Ints
from mssm.solvers.base import Budget
from mssm.solvers.flight_line.day import Day, Tails
from mssm.solvers.flight_line.pairing import Pairing, cheapest
from mssm.solvers.flight_line.ready_times import earliest_ready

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
    def every(cls, day: Day, most_uncovered: int = FOREVER) -> Choices:
        """Those of every plan. They also allow some pairings that leave a line uncovered against the rule."""
        aircraft, lines = day.can_fly.shape
        obliged = day.must_cover.sum(axis=0)
        may_be_uncovered = day.may_be_uncovered & (obliged < lines)  # Or the others cannot use them all.
        # If a line that somebody would have to cover is uncovered, each that must cover all such has a line.
        sure_to_fly = day.must_cover.sum(axis=1) == np.count_nonzero(obliged)
        sure_to_fly[day.must_fly] = True
        stand_ins = max(
            np.count_nonzero(may_be_uncovered & (obliged == 0)), lines - np.count_nonzero(sure_to_fly)
        )
        stand_ins = min(stand_ins, np.count_nonzero(may_be_uncovered), most_uncovered)
        is_open = np.ones((aircraft + stand_ins, lines + 1), dtype=np.bool_)
        is_open[:aircraft, :lines] = day.can_fly
        is_open[aircraft:, :lines] = may_be_uncovered
        is_open[day.must_fly, lines] = False
        earliest = np.zeros(is_open.shape, dtype=np.int64)
        earliest[:aircraft, :lines] = earliest_ready(day, day.needs)
        return cls(day, earliest, np.where(is_open, FOREVER, _CLOSED))

    @classmethod
    def as_good_as(cls, day: Day, loss: int) -> Choices:
        """Those of the plans with this loss's misses and no more loss, by what each pair costs alone."""
        missed, changed, _ = day.aims_of(loss)
        choices = cls.every(day, most_uncovered=missed // min(day.weights))
        rows = np.minimum(np.arange(len(choices.earliest)), len(day.can_fly))
        few_changes = np.pad(day.changes[rows] <= changed, ((0, 0), (0, 1)), constant_values=True)
        return choices.only(few_changes).with_loss_up_to(loss, 0)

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
        return self.loss_at(self.earliest)

    def least_twct(self) -> Ints:
        return self.earliest * np.array([*self.day.weights, 0], dtype=np.int64)

    def with_loss_up_to(self, limit: int, others: Ints | int) -> Choices:
        """Keep a pair, and a time, only if its loss and the least of all the others are within the limit."""
        left = limit - others
        latest = np.full_like(self.latest, _CLOSED)
        need_bys = (self.day.need_bys(line) for line in range(len(self.day.lines)))
        for times in np.array(list(zip_longest(*need_bys, [FOREVER], fillvalue=FOREVER))):
            latest = np.where(self.loss_at(times[None, :]) <= left, times, latest)
        return replace(self, latest=np.minimum(self.latest, latest))

    def with_twct_up_to(self, limit: int, others: Ints | int) -> Choices:
        """Likewise."""
        latest = (limit - others) // np.array([*self.day.weights, 1])
        return replace(self, latest=np.minimum(self.latest, latest))

    def loss_at(self, ready: Ints) -> Ints:
        """Return what `line_cost` gives for every pair at once, at these ready times. Being spare is free."""
        day, (rows, columns) = self.day, self.earliest.shape
        loss, aircraft = np.zeros((rows, columns), dtype=np.int64), len(day.can_fly)
        if day.lines:
            legs, a_miss, a_turn = day.leg_arrays, day.loss(1, 0, 0), day.loss(0, 1, 0)
            is_late = np.maximum(ready[:aircraft, legs.line], day.holds[:, None]) > legs.due
            is_swap = ~is_late & (legs.printed >= 0) & (legs.printed != np.arange(aircraft)[:, None])
            missed = np.add.reduceat(is_late * legs.weight, legs.firsts, axis=1)
            swaps = np.logical_or.reduceat(is_swap, legs.firsts, axis=1)
            loss[:aircraft, :-1] = a_miss * missed + a_turn * day.changes[:-1] + swaps
            loss[aircraft:, :-1] = a_miss * np.array(day.weights) + a_turn * day.changes[-1]
        return loss


class Bounds:
    """What follows from letting no line wait for another's crew: a bound on each aim, and fewer choices.

    Short of time, a bound is zero and no choice is dropped.
    """

    def __init__(self, choices: Choices, budget: Budget) -> None:
        self.choices, self._budget = choices, budget
        self._by_twct: tuple[int, Choices, Pairing | None] | None = None

    @property
    def loss(self) -> int:
        return self._by_loss.total if self._by_loss else 0

    def twct(self, loss: int) -> int:
        """Of the plans with at most this loss."""
        _, least = self._up_to(loss)
        return least.total if least else 0

    def within(self, loss: int, twct: int | None = None) -> Choices:
        """The choices of the plans with at most this loss, and at most this TWCT."""
        if twct is None:
            least = None if self._budget.spent else self._by_loss
            return self.choices.with_loss_up_to(loss, least.others) if least else self.choices
        left, least = self._up_to(loss)
        return left.with_twct_up_to(twct, least.others) if least and not self._budget.spent else left

    @cached_property
    def _by_loss(self) -> Pairing | None:
        return cheapest(self.choices.least_loss(), self.choices.open, self._budget)

    def _up_to(self, loss: int) -> tuple[Choices, Pairing | None]:
        if self._by_twct is None or self._by_twct[0] != loss:
            left = self.within(loss)
            self._by_twct = loss, left, cheapest(left.least_twct(), left.open, self._budget)
        return self._by_twct[1:]
