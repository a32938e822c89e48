"""The search for the best plan of several flying days."""

from __future__ import annotations

import math
from functools import partial
from typing import TYPE_CHECKING

import numpy as np

from mssm.model.flying import Leg
from mssm.model.roster import FOREVER
from mssm.solvers.base import Budget
from mssm.solvers.flight_line import turns
from mssm.solvers.flight_line.chances import Chances
from mssm.solvers.flight_line.day import Day
from mssm.solvers.flight_line.earlier import Earlier
from mssm.solvers.flight_line.later_days import as_earlier, dispatched, near_the_print, with_later_days
from mssm.solvers.flight_line.lineup import (
    Aims,
    Days,
    Lineup,
    Result,
    aims_of,
    outcomes,
)
from mssm.solvers.flight_line.repairs import Repairs
from mssm.solvers.flight_line.search import DaySearch

if TYPE_CHECKING:
    from mssm.solvers.flight_line.sat.forming import Questions

_EFFORTS = 2.0, 16.0, math.inf
"""CP-SAT's, for each question in each round."""


class WeekSearch:
    """Proves each day's missed weight in turn, and then the first day's other aims among such weeks."""

    def __init__(self, repairs: Repairs, first: DaySearch, earlier: Earlier, budget: Budget) -> None:
        """`first` has lowered its loss. What it proves of the first day alone holds in the week too."""
        self._repairs, self._first, self._earlier, self._budget = repairs, first, earlier, budget
        self._days = repairs.scenario.days_to_fly
        self._base = len(turns.legs_to_fly(repairs.scenario, self._days[:1])) + 1
        self._best, self._rank = Lineup({}, {}), (FOREVER,) * (len(self._days) + 5)
        self._least_missed = [first.result().floor[0], *(0 for _ in self._days[1:])]
        self._least_changes = self._least_twct = 0
        self._needs_tidying = True
        """Whether the best week's later days were planned with no thought for the print."""
        self._follow(first.result().lineup)

    def result(self) -> Result:
        """Return the best plan so far. Any thread may ask."""
        # The bounds are read first, since they hold for later plans too.
        floor, twct = (*self._least_missed, *divmod(self._least_changes, self._base)), self._least_twct
        return Result(self._best, floor, twct)

    def run(self) -> None:
        """Search in rounds of growing effort. Each step leaves some of the time for those after it."""
        before = self._first.result()
        self._first.lower_twct(self._share(1 / 3))
        self._first.break_ties(self._share(1 / 3))
        alone = self._first.result()
        if alone.lineup != before.lineup:
            self._follow(alone.lineup)
        for effort in _EFFORTS:
            self.lower_misses(effort, self._share(2 / 3))
            self._learn_from(alone)
            # Mostly the best first day leaves the later ones as good as they can be.
            if self._needs_tidying or self._first_day() != alone.lineup:
                self._keep_to_the_print(alone.lineup, effort / 4)
                self._learn_from(alone)
            if not self.is_proven and not self._budget.spent:
                self._lower_the_first_day(effort, alone)
            if self._needs_tidying and self._first_day() != alone.lineup:
                self._keep_to_the_print(self._first_day(), _EFFORTS[0] / 4)
            if self.is_proven or self._budget.spent:
                break
        if not self.is_proven:
            self._offer(dispatched(Day.first(self._repairs)))

    @property
    def is_proven(self) -> bool:
        result = self.result()
        return (*result.floor, result.least_twct) == self._aims

    @property
    def _aims(self) -> Aims:
        return self._rank[:-2]

    @property
    def _misses_are_proven(self) -> bool:
        return tuple(self._least_missed) == self._aims[:-3]

    @property
    def _changes(self) -> int:
        return self._aims[-3] * self._base + self._aims[-2]

    def lower_misses(self, effort: float, budget: Budget) -> None:
        """A day's least missed weight depends only on the days up to it."""
        scenario = self._repairs.scenario
        for at, day in enumerate(self._days):
            least = self._least_missed[at]
            if least < self._aims[at] and not budget.spent:
                least = max(
                    least, Chances(self._repairs, turns.legs_to_fly(scenario, [day])).least_missed(budget)
                )
            if least < self._aims[at] and not budget.spent:
                questions = self._questions(self._days[: at + 1], budget, effort)
                lineup, least = questions.fewer_misses(self._aims[: at + 1], least, self._best.given)
                if lineup:
                    self._offer(
                        with_later_days(self._repairs, lineup, at + 1, partial(near_the_print, self._earlier))
                    )
            if tuple(self._least_missed[:at]) == self._aims[:at]:
                self._least_missed[at] = max(self._least_missed[at], least)

    def _learn_from(self, alone: Result) -> None:
        """Take over the bounds of the first day alone, once the week is as good on the aims before each."""
        missed, changed, swaps = alone.floor
        if self._misses_are_proven and missed == self._aims[0]:
            self._least_changes = max(self._least_changes, changed * self._base + swaps)
            may_uncover_more = missed and _may_leave_more_uncovered(self._repairs, changed)
            if (changed, swaps) == self._aims[-3:-1] and not may_uncover_more:
                self._least_twct = max(self._least_twct, alone.least_twct or 0)

    def _lower_the_first_day(self, effort: float, alone: Result) -> None:
        if self._least_changes < self._changes:
            questions = self._questions(self._days, self._share(1 / 2), effort)
            near = {**self._best.given, **alone.lineup.given}
            lineup, least = questions.fewer_changes(self._aims, self._least_changes, near)
            self._offer(lineup)
            if self._misses_are_proven:
                self._least_changes = max(self._least_changes, least)
            self._learn_from(alone)
        if self._least_twct < self._aims[-1]:
            questions = self._questions(self._days, self._share(2 / 3), effort)
            lineup, least = questions.lower_twct(self._aims, self._least_twct)
            self._offer(lineup)
            if self._misses_are_proven and self._least_changes == self._changes:
                self._least_twct = max(self._least_twct, least)

    def _follow(self, first: Lineup) -> None:
        """Try the quick ways to add the later days to a first day."""
        week = with_later_days(self._repairs, first, 1, partial(near_the_print, self._earlier))
        self._offer(week, is_tidy=True)
        if self._earlier.given:
            self._offer(as_earlier(self._repairs, first, self._earlier), is_tidy=True)

    def _keep_to_the_print(self, first: Lineup, effort: float) -> None:
        questions = self._questions(self._days, self._share(1 / 2), effort)
        self._offer(
            questions.later_days(first, self._aims[:-3], self._best.given, self._earlier.given), is_tidy=True
        )

    def _first_day(self) -> Lineup:
        lines = outcomes(self._repairs, self._best, self._days[:1])
        given = {
            leg.at: each.aircraft for each in lines if each.aircraft is not None for leg in each.line.legs
        }
        spans = self._best.spans
        return Lineup(given, {j: spans[j] for each in lines for j in each.jobs if j in spans})

    def _offer(self, lineup: Lineup | None, *, is_tidy: bool = False) -> None:
        """Among weeks with the same aims, the later days' changed turns and swaps decide."""
        if lineup and (rank := self._rank_of(lineup)) <= self._rank:
            self._best, self._rank, self._needs_tidying = lineup, rank, not is_tidy

    def _rank_of(self, lineup: Lineup) -> Aims:
        """Return a week's aims, and then the changed turns and the swaps of all its days."""
        scenario, lines = self._repairs.scenario, outcomes(self._repairs, lineup, self._days)
        changed = sum(each.changed_turns for each in lines)
        swaps = sum(each.is_swap(scenario) for each in lines)
        return *aims_of(scenario, lines, self._days), changed, swaps

    def _share(self, share: float) -> Budget:
        return self._budget.at_most(share * self._budget.seconds_left)

    def _questions(self, days: Days, budget: Budget, effort: float) -> Questions:
        from mssm.solvers.flight_line.sat.forming import Questions

        return Questions(self._repairs, days, budget, effort)


def _may_leave_more_uncovered(repairs: Repairs, changed_turns: int) -> bool:
    """Whether a week might leave a first day's line uncovered that the day alone could not.

    That takes a tail that is kept from the line by its later days: by a sortie that is needed before the line
    lands, or by hours to phase that can run out. And the other tails must be so few that all can have a line.
    """
    scenario, days = repairs.scenario, repairs.scenario.days_to_fly
    first, later = turns.legs_to_fly(scenario, days[:1]), turns.legs_to_fly(scenario, days[1:])
    if max(leg.lands or 0 for leg in first) > min(leg.away_from or 0 for leg in later):
        return True
    most: dict[Leg, int] = {}  # The most minutes that one tail can fly, up to and with each sortie.
    for leg in turns.legs_to_fly(scenario, days):
        most[leg] = leg.minutes + max(
            (minutes for other, minutes in most.items() if leg.can_follow(other)), default=0
        )
    has_enough = [tail.minutes_to_give >= max(most.values()) for tail in scenario.availability.values()]
    if all(has_enough):
        return False
    others = np.array(has_enough) & [not tail.pins for tail in scenario.availability.values()]
    day = Day.of(repairs, (line for line in scenario.lines if line.day == days[0]))
    return bool((day.must_cover[others].sum(axis=0) < len(day.lines) + changed_turns).any())
