"""What crews and locks are worth, found by solving again."""

from __future__ import annotations

from dataclasses import dataclass, replace
from threading import Event

from mssm.limits import MAX_CREWS
from mssm.plan import Plan
from mssm.progress import Progress, ignore_progress
from mssm.scenario import Scenario
from mssm.solvers import DEFAULT_TIME_LIMIT, solve


@dataclass(frozen=True)
class LockCost:
    twct: float
    """How much lower the TWCT would be with no locks."""
    proven: bool
    sorties_or_swaps: bool = False
    """With no locks, less would be missed or swapped, which counts before any TWCT."""


def lock_cost(
    scenario: Scenario, *, time_limit: float = DEFAULT_TIME_LIMIT, stop: Event | None = None
) -> LockCost:
    locked, free = (
        solve(s, time_limit=time_limit, stop=stop) for s in (scenario, replace(scenario, locks=()))
    )
    # A locked plan is also a plan without locks, so an unfinished search cannot make the cost negative.
    twct = max(0.0, round(locked.twct - free.twct, 1)) if free.aims[:2] == locked.aims[:2] else 0.0
    return LockCost(twct, locked.status == free.status == "optimal", free.aims[:2] < locked.aims[:2])


def crew_curve(
    scenario: Scenario,
    *,
    time_limit: float = DEFAULT_TIME_LIMIT,
    progress: Progress = ignore_progress,
    stop: Event | None = None,
) -> dict[int, Plan]:
    """The best plan for up to five crews fewer and three more, by rising number. If stopped, those done."""
    counts = range(max(1, scenario.crews - 5), min(scenario.crews + 3, MAX_CREWS) + 1)
    plans = {}
    for crews in sorted(counts, key=lambda count: abs(count - scenario.crews)):
        if stop is not None and stop.is_set():
            break
        plans[crews] = solve(replace(scenario, crews=crews), time_limit=time_limit, stop=stop)
        progress(len(plans), len(counts))
    return dict(sorted(plans.items()))
