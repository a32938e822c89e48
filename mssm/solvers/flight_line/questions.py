"""What a ranking of moves asks of each changed day. The search ends with the answer, and makes no plan."""

from __future__ import annotations

from dataclasses import dataclass

from mssm.solvers.base import Request
from mssm.solvers.flight_line.bounds import Bounds
from mssm.solvers.flight_line.choices import Choices
from mssm.solvers.flight_line.day import Day
from mssm.solvers.flight_line.earlier import Earlier
from mssm.solvers.flight_line.schedule import hasten, miss_price
from mssm.solvers.flight_line.search import minimise
from mssm.solvers.flight_line.standing import Standing
from mssm.solvers.flight_line.steadiness import resumed


def best_aims(request: Request) -> tuple[tuple[int, int, float], bool]:
    """The missed weight, the swaps and the TWCT of the best plan found, and whether they are proven."""
    day = Day.of(request.scenario)
    standing = Standing(day, request.budget, hasten(day, resumed(day, Earlier.of(day, request.keep))))
    minimise(standing, Bounds(Choices.every(day), request.budget))
    missed, swaps = divmod(standing.cost.loss, miss_price(day))
    return (missed, swaps, standing.cost.twct / 10), standing.bound == standing.cost


def can_beat(request: Request, missed: int, swaps: int) -> bool | None:
    """Whether a plan misses less weight, or as much with fewer swaps. None if time ran out first."""
    day = Day.of(request.scenario)
    loss, bounds = missed * miss_price(day) + swaps, Bounds(Choices.every(day), request.budget)
    if bounds.loss >= loss:
        return False
    start = hasten(day, resumed(day, Earlier.of(day, request.keep)))
    standing = _UntilAnswered(day, request.budget, start, loss_to_beat=loss)
    minimise(standing, bounds)
    return standing.answer


@dataclass
class _UntilAnswered(Standing):
    loss_to_beat: int = 0

    @property
    def answer(self) -> bool | None:
        if self.cost.loss < self.loss_to_beat:
            return True
        return False if self.bound.loss >= self.loss_to_beat else None

    @property
    def over(self) -> bool:
        return self.answer is not None or self.budget.spent
