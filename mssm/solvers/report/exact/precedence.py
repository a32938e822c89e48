"""Once all parts are in, a job need not start before one that is no longer and weighs no less.

Swap two such jobs. Their own cost does not rise, but one crew is then free sooner and the other as much
later. Give the sooner crew whichever of their two queues weighs more, and the rest costs no more either
(Elmaghraby and Park, 1974). A queue can only come forward if none of it waits for a part.
"""

from __future__ import annotations

import numpy as np

from mssm.scenario import Bools
from mssm.solvers.report.exact.prices import Bound
from mssm.solvers.report.exact.problem import NEVER


class Precedence:
    """In a branch's plans that cost `target` or less, once the zero-hour jobs have been chosen."""

    def __init__(self, bound: Bound, target: int) -> None:
        problem, jobs = bound.prices.problem, bound.jobs_within(target)
        groups, hours, weight = problem.group[jobs], problem.hours[jobs], problem.weight[jobs]
        crewed = hours > 0
        # A swap before a quota's tick could take the plan out of its branch.
        ticks = [quota.tick + 1 for quota, _ in bound.prices.tolls if quota.tick < NEVER]
        self.since = max([int(problem.ready[jobs[crewed]].max(initial=0)), *ticks])
        """The rule holds from this tick on."""

        # An aircraft has yet to choose its job, so it is taken at its longest and its lightest.
        longest, lightest = np.zeros_like(problem.supply), np.full_like(problem.supply, problem.weight.max())
        np.maximum.at(longest, groups, hours)
        np.minimum.at(lightest, groups[crewed], weight[crewed])
        # Only an aircraft that cannot stay spare is sure to come later in the plan.
        must_fly = (bound.value - bound.group_net > target) | (not problem.has_spares)
        self._flying = flying = np.flatnonzero(must_fly)[: problem.missions]
        longest, lightest = longest[flying, None], lightest[flying, None]
        wins_ties = (longest < hours) | (lightest > weight) | (flying[:, None] < groups)
        self._goes_first = ((longest <= hours) & (lightest >= weight) & wins_ties).astype(np.float32)

    def allows(self, waiting: Bools) -> Bools:
        """States × jobs: which may start next, given the groups that still have an aircraft left."""
        return np.asarray(waiting[:, self._flying].astype(np.float32) @ self._goes_first == 0)
