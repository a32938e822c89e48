"""Hand out crews to jobs that have their starts. Crews are alike, so any free one leads to a valid plan."""

from __future__ import annotations

from collections import defaultdict, deque
from collections.abc import Sequence

import numpy as np

from mssm.plan import Plan
from mssm.scenario import Floats, Scenario
from mssm.solvers.base import Booking, held_crews

_NOBODY = 0
"""This stands for the crew of a tail that had none. It is never free."""


def hand_out(scenario: Scenario, bookings: Sequence[Booking], earlier: Plan | None = None) -> list[Booking]:
    """In order of start, each job gets its crew in `earlier` if that is free, and otherwise another.

    Few tails change crew this way, though not always the fewest.
    """
    hours = {i: int(scenario.work_tenths[i, k]) for i, k, _, _ in bookings}
    # By all three, so that the same starts give the same crews however the bookings are listed.
    work = sorted((start, hours[i], i, k) for i, k, start, _ in bookings if hours[i])
    if held := held_crews(scenario):  # Work under way comes before all else.
        work = [(0, *job[1:]) for job in work if job[2] in held] + [job for job in work if job[2] not in held]
    before = earlier.assignments if earlier else ()
    had = {job.aircraft: job.crew for job in before if job.crew and job.crew <= scenario.crews}
    wishes = [held.get(i) or had.get(scenario.aircraft[i], _NOBODY) for _, _, i, _ in work]

    claims: defaultdict[int, deque[int]] = defaultdict(deque)
    for (start, *_), wish in zip(work, wishes, strict=True):
        claims[wish].append(start)

    def next_claim(crew: int) -> float:
        return claims[crew][0] if claims[crew] else np.inf

    crews = range(1 + max([min(scenario.crews, len(work)), *wishes]))
    claimed_at = np.array([next_claim(crew) for crew in crews], dtype=np.float64)
    free_at = np.zeros(len(crews))
    free_at[_NOBODY] = np.inf

    handed = [job for job in bookings if not hours[job.aircraft]]
    for (planned, length, i, k), wish in zip(work, wishes, strict=True):
        claims[wish].popleft()
        claimed_at[wish] = next_claim(wish)
        crew = wish if free_at[wish] <= planned else _least_missed(free_at, claimed_at, planned)
        # A search that was cut short may have left the job waiting for nothing.
        start = int(max(free_at[crew], scenario.ready_tenths[i, k]))
        free_at[crew] = start + length
        handed.append(Booking(i, k, start, crew))
    return handed


def _least_missed(free_at: Floats, claimed_at: Floats, now: int) -> int:
    """Of the free crews, return the one that its own tails need last, and then the one idle longest."""
    claims = np.where(free_at <= now, claimed_at, -1)
    return int(np.where(claims == claims.max(), free_at, np.inf).argmin())
