"""What follows from letting no line wait for another's crew: a bound on each aim, and fewer choices."""

from __future__ import annotations

from functools import cached_property

from mssm.solvers.base import Budget
from mssm.solvers.flight_line.choices import Choices
from mssm.solvers.flight_line.pairing import Pairing, cheapest


class Bounds:
    """Short of time, a bound is zero and no choice is dropped."""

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
            return self.choices.with_loss_up_to(loss, least) if least else self.choices
        left, least = self._up_to(loss)
        return left.with_twct_up_to(twct, least) if least and not self._budget.spent else left

    @cached_property
    def _by_loss(self) -> Pairing | None:
        return cheapest(self.choices.least_loss(), self.choices.open, self._budget)

    def _up_to(self, loss: int) -> tuple[Choices, Pairing | None]:
        if self._by_twct is None or self._by_twct[0] != loss:
            left = self.within(loss)
            self._by_twct = loss, left, cheapest(left.least_twct(), left.open, self._budget)
        return self._by_twct[1:]
