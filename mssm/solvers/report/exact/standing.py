"""Where a search stands."""

from __future__ import annotations

from dataclasses import dataclass

from mssm.solvers.base import Budget
from mssm.solvers.report.exact.problem import Problem, Schedule


@dataclass
class Standing:
    """The best schedule found and the best bound proven for `problem`. Every stage works on the same one."""

    problem: Problem
    budget: Budget
    best: Schedule
    bound: int = 0

    def offer(self, schedule: Schedule) -> None:
        if schedule.cost < self.best.cost:
            self.best = schedule

    def prove(self, bound: int) -> None:
        """Record that no schedule better than the best so far costs less than `bound`."""
        self.bound = max(self.bound, min(bound, self.best.cost))

    @property
    def over(self) -> bool:
        return self.bound >= self.best.cost or self.budget.spent
