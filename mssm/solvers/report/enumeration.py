"""Total enumeration (section 6.1): every assignment, in every order, with no pruning.

It is the other methods' oracle, so it shares no search code with them. Trying orders is enough:
take a best plan's jobs by start time and give each to the crew that is free first, and none starts later.
"""

from __future__ import annotations

import math
from collections.abc import Iterator, Sequence
from decimal import Decimal
from itertools import combinations, islice, permutations
from typing import TypeVar

import numpy as np

from mssm.errors import InputError, Problem
from mssm.scenario import Ints, Scenario
from mssm.solvers.base import Booking, Request, Solution, free_aircraft, held_crews, locked_pairs, open_counts

# Both take about five seconds: plans are costed in NumPy, assignments are listed in Python.
MAX_PLANS = 30_000_000
MAX_ASSIGNMENTS = 1_000_000

_PLANS_AT_ONCE = 40_320

T = TypeVar("T")


def plan_count(scenario: Scenario) -> int:
    """Return how many plans enumeration has to try."""
    return _assignment_count(scenario) * math.factorial(scenario.mission_count - len(held_crews(scenario)))


def can_finish(scenario: Scenario) -> bool:
    return _assignment_count(scenario) <= MAX_ASSIGNMENTS and plan_count(scenario) <= MAX_PLANS


def solve(request: Request) -> Solution:
    scenario = request.scenario
    if not can_finish(scenario):
        count = plan_count(scenario)
        shown = f"{count:,}" if count < 10**15 else f"{Decimal(count):.1e}"
        fault = f"this scenario has {shown} plans to try, too many to finish."
        remedy = "Use the optimal method, which also proves its plan."
        raise InputError(Problem("Total enumeration", fault, remedy))

    locked = locked_pairs(scenario)
    under_way = [Booking(i, locked[i], 0, crew) for i, crew in held_crews(scenario).items()]
    best_twct = math.inf
    best: list[Booking] = []
    for aircraft, missions in _all_plans(scenario):
        if best_twct < math.inf and request.budget.spent:
            return Solution(under_way + best, cut_short=True)
        twcts, starts, crews = _work_in_order(scenario, under_way, aircraft, missions)
        row = twcts.argmin()
        if twcts[row] < best_twct:
            best_twct = int(twcts[row])
            jobs = np.stack([aircraft[row], missions[row], starts[row], crews[row]], axis=1).tolist()
            best = [Booking(i, k, start, crew or None) for i, k, start, crew in jobs]
    settled = sum(scenario.missions[k].weight * int(scenario.work_tenths[i, k]) for i, k, _, _ in under_way)
    return Solution(under_way + best, lower_bound=settled + int(best_twct))


def _assignment_count(scenario: Scenario) -> int:
    count, left = 1, len(free_aircraft(scenario))
    for needed in open_counts(scenario):
        count *= math.comb(left, needed)
        left -= needed
    return count


def _all_plans(scenario: Scenario) -> Iterator[tuple[Ints, Ints]]:
    """Yield batches of plans, one a row: the aircraft in the order of work, and their mission types."""
    held, counts = held_crews(scenario), open_counts(scenario)
    locked = {i: k for i, k in locked_pairs(scenario).items() if i not in held}
    types = np.array([*locked.values(), *np.repeat(range(len(counts)), counts)], dtype=np.int64)
    for orders in _batches(permutations(range(len(types))), _PLANS_AT_ONCE):
        order = np.array(orders, dtype=np.int64)
        fleets = _fleets(tuple(locked), free_aircraft(scenario), [count for count in counts if count])
        for batch in _batches(fleets, _PLANS_AT_ONCE // len(orders)):
            chosen = np.array(batch, dtype=np.int64)
            chosen = chosen[scenario.can_fly[chosen, types].all(axis=1)]
            if len(chosen):
                yield np.concatenate(chosen[:, order]), np.tile(types[order], (len(chosen), 1))


def _fleets(chosen: tuple[int, ...], free: Sequence[int], counts: Sequence[int]) -> Iterator[tuple[int, ...]]:
    """Yield every way to go on choosing `counts[0]` aircraft, then `counts[1]` of the rest, and so on."""
    if not counts:
        yield chosen
        return
    for group in combinations(free, counts[0]):
        rest = [i for i in free if i not in group] if counts[1:] else []
        yield from _fleets(chosen + group, rest, counts[1:])


def _work_in_order(
    scenario: Scenario, under_way: Sequence[Booking], aircraft: Ints, missions: Ints
) -> tuple[Ints, Ints, Ints]:
    """Return each row's TWCT, and its jobs' starts and crews (0 for none)."""
    hours, ready = scenario.work_tenths[aircraft, missions], scenario.ready_tenths[aircraft, missions]
    weights = np.array([mission.weight for mission in scenario.missions], dtype=np.int64)[missions]
    plans, jobs = aircraft.shape
    rows = np.arange(plans)
    busy = {crew: scenario.work_tenths[i, k] for i, k, _, crew in under_way if crew}
    enough = min(scenario.crews, max(busy, default=0) + jobs)
    free_at = np.tile(np.array([busy.get(crew + 1, 0) for crew in range(enough)], dtype=np.int64), (plans, 1))
    starts, crews = np.zeros_like(aircraft), np.zeros_like(aircraft)
    for job in range(jobs):
        crew = free_at.argmin(axis=1)
        free, needs_crew = free_at[rows, crew], hours[:, job] > 0
        starts[:, job] = np.maximum(ready[:, job], free * needs_crew)
        crews[:, job] = (crew + 1) * needs_crew
        free_at[rows, crew] = np.where(needs_crew, starts[:, job] + hours[:, job], free)
    return (weights * (starts + hours)).sum(axis=1), starts, crews


def _batches(items: Iterator[T], size: int) -> Iterator[list[T]]:
    while batch := list(islice(items, size)):
        yield batch
