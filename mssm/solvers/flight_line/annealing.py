"""Local search over the pairing and the order of the jobs, by simulated annealing. It proves nothing."""

from __future__ import annotations

import math
from random import Random

from mssm.solvers.flight_line.choices import Choices
from mssm.solvers.flight_line.schedule import (
    Cost,
    list_schedule,
    miss_price,
)
from mssm.solvers.flight_line.standing import Standing
from mssm.solvers.flight_line.walk import Walk

_HOTTEST, _COLDEST = 0.4, 0.01
"""As shares of what one job of mean length costs one line of mean weight."""
_FINES = 0.3, 3, 100
"""The least, the first and the most for each unit of missed weight, as multiples of the first heat."""
_FINE_STEP = 1.003


def anneal(standing: Standing, choices: Choices, steps: int) -> None:
    """The walk may pass through plans with more loss, for a fine that grows while it stays there."""
    day, random = standing.day, Random(steps)
    walk, price = Walk(choices, standing.best, random), miss_price(day)
    hours = [day.jobs[j].hours for j in standing.best.spans] or [1]
    heat = _HOTTEST * sum(hours) / len(hours) * sum(day.weights) / len(day.weights)
    least_fine, fine, most_fine = (heat * share for share in _FINES)
    least, best = standing.cost, None

    def accept(cost: Cost) -> bool:
        missed, swaps = divmod(cost.loss, price)
        missed_before, swaps_before = divmod(walk.cost.loss, price)
        rise = cost.twct - walk.cost.twct + fine * (missed - missed_before + (swaps - swaps_before) / 2)
        return cost < least or rise <= -heat * math.log(1 - random.random())

    for _ in range(steps):
        if least == standing.bound or standing.budget.spent:
            break
        walk.step(accept)
        if walk.cost < least:
            least, best = walk.cost, walk.position()
        heat *= (_COLDEST / _HOTTEST) ** (1 / steps)
        fine *= _FINE_STEP if walk.cost.loss > standing.bound.loss else 1 / _FINE_STEP
        fine = min(max(fine, least_fine), most_fine)
    if best:
        standing.offer(list_schedule(day, *best))
