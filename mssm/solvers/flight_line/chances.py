"""Which aircraft could take each sortie, and have it in time, whatever lines are formed."""

from __future__ import annotations

from collections.abc import Sequence
from functools import cached_property

import numpy as np

from mssm.model.availability import Availability
from mssm.model.flying import Leg, Line
from mssm.scenario import Bools, Ints
from mssm.solvers.base import Budget
from mssm.solvers.flight_line import turns
from mssm.solvers.flight_line.pairing import cheapest
from mssm.solvers.flight_line.ready_times import earliest_ready
from mssm.solvers.flight_line.repairs import Repairs


class Chances:
    """The grids are aircraft × these sorties. Whatever any plan does is within them, so they give proofs."""

    def __init__(self, repairs: Repairs, legs: Sequence[Leg]) -> None:
        """`legs` are still to fly."""
        self.repairs, self.legs, scenario = repairs, legs, repairs.scenario
        self.changeable = turns.changeable(scenario)
        printed = {leg.at: line for line in scenario.lines for leg in line.legs}
        self.least_lines = [Line((leg,)) if leg.at in self.changeable else printed[leg.at] for leg in legs]
        """For each sortie, the sorties that its aircraft is sure to be given: itself, or its printed line."""

    @cached_property
    def can_take(self) -> Bools:
        """Whether some line with this sortie might be given to the aircraft."""
        scenario = self.repairs.scenario
        able = turns.by_aircraft(
            scenario, lambda tail: [self._can_take(tail, line) for line in self.least_lines], len(self.legs)
        )
        for column, line in enumerate(self.least_lines):
            for aircraft, mission in turns.locks_on(scenario, line.day).items():
                able[aircraft, column] &= line.mission == mission or self._can_come_second(line)
        return able

    @cached_property
    def earliest(self) -> Ints:
        """No plan that gives the sortie to the aircraft has it ready sooner."""
        return earliest_ready(self.repairs, self.repairs.needs_of(self.least_lines))

    @cached_property
    def is_in_time(self) -> Bools:
        """Whether the aircraft's repairs might be done in time, were it given the sortie."""
        due = np.array([leg.due for leg in self.legs], dtype=np.int64)
        in_time: Bools = np.maximum(self.earliest, self.repairs.holds[:, None]) <= due
        return in_time

    @cached_property
    def can_make(self) -> Bools:
        return self.can_take & self.is_in_time

    def least_missed(self, budget: Budget) -> int:
        """Bound the missed weight, as if each go had the whole fleet and nobody waited for a crew."""
        goes: list[list[int]] = []
        for column, leg in enumerate(self.legs):
            if goes and all(_overlap(self.legs[other], leg) for other in goes[-1]):
                goes[-1].append(column)
            else:
                goes.append([column])
        return sum(self._least_missed_of(go, budget) for go in goes)

    def _least_missed_of(self, go: Sequence[int], budget: Budget) -> int:
        """Pair aircraft with the sorties. One more row for each sortie stands for missing it."""
        aircraft = len(self.can_make)
        allowed = np.ones((aircraft + len(go), len(go) + 1), dtype=np.bool_)
        allowed[:aircraft, :-1] = self.can_make[:, go]
        costs = np.zeros(allowed.shape, dtype=np.int64)
        costs[aircraft:, :-1] = [self.legs[column].weight for column in go]
        pairing = cheapest(costs, allowed, budget)
        return pairing.total if pairing else 0

    def _can_take(self, tail: Availability, line: Line) -> bool:
        first, obstacle = line.legs[0], tail.obstacle(line.legs)
        if first.at not in self.changeable:
            return not obstacle and turns.last_flown(tail, line.day) == first.turns_from
        # A printed turn needs no lead time, so it may fit behind a sortie that it could not follow directly.
        return not obstacle or (
            obstacle == "away" and quick_turn_from(self.repairs.scenario.legs, first) is not None
        )

    def _can_come_second(self, line: Line) -> bool:
        first = line.legs[0]
        if first.at not in self.changeable:
            return False
        return any(leg.day == first.day and first.can_follow(leg) for leg in self.repairs.scenario.legs)


def quick_turn_from(legs: Sequence[Leg], leg: Leg) -> Leg | None:
    """Return the sortie still to fly that this one is printed to follow, if it lands within the lead time."""
    before = None if leg.turns_from is None else legs[leg.turns_from]
    if (
        before
        and before.state == "to fly"
        and (leg.away_from or 0) < (before.lands or 0)
        and leg.can_follow(before)
    ):
        return before
    return None


def _overlap(earlier: Leg, later: Leg) -> bool:
    """Whether the two are in the air together. Without a schedule, all are."""
    return earlier.lands is None or (later.take_off or 0) < earlier.lands
