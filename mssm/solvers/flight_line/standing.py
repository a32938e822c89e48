"""Where a search stands."""

from __future__ import annotations

from dataclasses import dataclass, field

from mssm.solvers.base import Budget
from mssm.solvers.flight_line.day import Day
from mssm.solvers.flight_line.schedule import Cost, Schedule, cost, leaves_none_idle


@dataclass
class Standing:
    """The best schedule found and the bounds proven. Every stage works on the same one."""

    day: Day
    budget: Budget
    best: Schedule
    cost: Cost = field(init=False)
    bound: Cost = field(default=Cost(0, 0))
    """No plan has a lower loss, and none with at most the best's loss has a lower TWCT."""

    def __post_init__(self) -> None:
        self.cost = cost(self.day, self.best)

    def offer(self, schedule: Schedule) -> None:
        if (offered := cost(self.day, schedule)) < self.cost and leaves_none_idle(self.day, schedule.tails):
            self.best, self.cost = schedule, offered

    def prove(self, *, loss: int = 0, twct: int = 0) -> None:
        """Record bounds that hold for every plan that is better than the best so far."""
        self.bound = Cost(
            max(self.bound.loss, min(loss, self.cost.loss)), max(self.bound.twct, min(twct, self.cost.twct))
        )

    @property
    def loss_is_proven(self) -> bool:
        return self.bound.loss == self.cost.loss

    @property
    def over(self) -> bool:
        return self.bound == self.cost or self.budget.spent
