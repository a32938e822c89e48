"""The exact search, which the optimal method and the heuristic's scheduling share. See `docs/method.md`.

This module turns a scenario into the search's problem, and the best schedule back into bookings.
"""

from __future__ import annotations

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from mssm.scenario import Bools, Ints, Scenario
from mssm.solvers.base import Booking, Budget, Solution, Watch, held_crews, unwatched
from mssm.solvers.report import crews
from mssm.solvers.report.exact.problem import BestSoFar, Problem, Schedule, by_start
from mssm.solvers.report.exact.search import minimise

_MOST_SURCHARGE = 10**11
"""Past this, floating point would blur the TWCT. A lesser urge still gives a true bound."""


class Options(NamedTuple):
    """Each entry is one way to use an aircraft. They are sorted by aircraft, and `ready` is in tenths."""

    aircraft: Ints
    mission: Ints
    ready: Ints
    penalty: Bools
    """Among plans of equal TWCT, the fewer of these the better."""


def options(scenario: Scenario, fixed: Mapping[int, int]) -> Options:
    """A fixed aircraft has its one mission type; the others have each type with missions left and an ETIC."""
    allowed = scenario.can_fly & (_unfilled(scenario, fixed) > 0)
    allowed[[*fixed, *(scenario.aircraft_index[tail] for tail in scenario.taken_out)]] = False
    allowed[list(fixed), list(fixed.values())] = True
    aircraft, mission = np.nonzero(allowed)
    return Options(aircraft, mission, scenario.ready_tenths[allowed], np.zeros(len(aircraft), dtype=np.bool_))


def best_bookings(
    scenario: Scenario,
    fixed: Mapping[int, int],
    start: Sequence[Booking],
    budget: Budget,
    choices: Options | None = None,
    watch: Watch[Solution] = unwatched,
) -> Solution:
    """Find the best plan in which the `fixed` aircraft fly those types. It is never worse than `start`."""
    if not start:
        return Solution([], lower_bound=0)
    encoding = encode(scenario, fixed, options(scenario, fixed) if choices is None else choices)
    so_far = BestSoFar(encoding.problem, budget, encoding.schedule(start))

    def solution() -> Solution:
        bound, best = encoding.twct_tenths(so_far.bound), so_far.best
        bookings = crews.hand_out(scenario, encoding.bookings(best))
        return Solution(bookings, bound, cut_short=bound < encoding.twct_tenths(best.cost))

    watch(solution)
    minimise(so_far)
    return solution()


@dataclass(frozen=True)
class Encoding:
    """This is a scenario as the search's problem, with the way back from a schedule to bookings."""

    problem: Problem
    tick: int
    """In tenths: the largest that divides all times, so whole hours pay nothing for tenths."""
    scale: int
    """Weights are multiplied by this, so that all penalties together count less than any change in TWCT."""
    members: Sequence[Sequence[int]]
    """The aircraft of each group."""
    mission: Ints
    """The mission type of each job."""
    surcharge: int
    """What the urge on work under way adds to a schedule that starts all of it at once."""

    def twct_tenths(self, cost: int) -> int:
        return max(0, cost - self.surcharge) // self.scale * self.tick

    def schedule(self, bookings: Iterable[Booking]) -> Schedule:
        """Return the same assignments in the same order, each started as early as it can be."""
        group_of = {aircraft: group for group, members in enumerate(self.members) for aircraft in members}
        groups, missions, starts = np.array([(group_of[i], k, start) for i, k, start, _ in bookings]).T
        types = self.mission.max() + 1
        jobs = np.searchsorted(self.problem.group * types + self.mission, groups * types + missions)
        return by_start(self.problem, jobs, starts)

    def bookings(self, schedule: Schedule) -> list[Booking]:
        """Hand out each group's aircraft in order of start. They have no crews yet."""
        problem, jobs = self.problem, schedule.jobs
        unused = [iter(members) for members in self.members]
        facts = np.array([schedule.starts, problem.hours[jobs], problem.group[jobs], self.mission[jobs]])
        return [
            Booking(next(unused[group]), k, start * self.tick, crew=None)
            for start, _, group, k in sorted(facts.T.tolist())
        ]


def encode(scenario: Scenario, fixed: Mapping[int, int], choices: Options) -> Encoding:
    hours = scenario.work_tenths[choices.aircraft, choices.mission]
    facts = np.stack([choices.mission, hours, choices.ready, choices.penalty], axis=1)

    # Aircraft with the same options are interchangeable, so the search need not tell them apart.
    alike: dict[tuple[bool, bool, bytes], list[int]] = {}
    held = held_crews(scenario)
    leads = np.zeros(len(hours), dtype=np.bool_)
    aircraft, begins = np.unique(choices.aircraft, return_index=True)
    for i, (begin, end) in zip(aircraft.tolist(), pairwise([*begins.tolist(), len(hours)]), strict=True):
        members = alike.setdefault((i in fixed, i in held, facts[begin:end].tobytes()), [])
        leads[begin:end] = not members
        members.append(i)
    groups = list(alike.values())
    group = np.searchsorted([members[0] for members in groups], choices.aircraft[leads])
    mission, hours, ready, penalty = np.ascontiguousarray(facts[leads].T)

    # A fixed group is its own role, which makes every one of its aircraft fly.
    supply = np.array([len(members) for members in groups])
    is_fixed = np.array([members[0] in fixed for members in groups])
    serves = np.where(is_fixed[group], len(scenario.missions) + group, mission)
    roles, role = np.unique(serves, return_inverse=True)

    tick = int(np.gcd(np.gcd.reduce(hours), np.gcd.reduce(ready))) or 1
    scale = scenario.mission_count + 1 if penalty.any() else 1
    # Work under way is urged by a weight at which a tick's delay costs more than all others could gain by it.
    is_held = np.array([members[0] in held for members in groups])[group]
    held_ticks = [int(scenario.work_tenths[i, fixed[i]]) // tick for i in held]
    enough = max(held_ticks, default=0) * sum(m.count * m.weight for m in scenario.missions) + 1
    urge = scale * min(enough, _MOST_SURCHARGE // (scale * sum(held_ticks) or 1))
    problem = Problem(
        group=group,
        role=role,
        hours=hours // tick,
        ready=ready // tick,
        weight=np.array([m.weight * scale for m in scenario.missions])[mission] + urge * is_held,
        extra=penalty,
        supply=supply,
        demand=np.concatenate([_unfilled(scenario, fixed), supply])[roles],
        crews=min(scenario.crews, scenario.mission_count),
    )
    return Encoding(problem, tick, scale, groups, mission, urge * sum(held_ticks))


def _unfilled(scenario: Scenario, fixed: Mapping[int, int]) -> Ints:
    filled = np.bincount(np.array(list(fixed.values()), dtype=np.int64), minlength=len(scenario.missions))
    return np.asarray([mission.count for mission in scenario.missions] - filled)
