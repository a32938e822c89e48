"""Several flying days: a quick way to add the later ones to a first day, and the search for the best week."""

from __future__ import annotations

import math
from collections.abc import Callable
from typing import TYPE_CHECKING

from mssm.scenario import Scenario
from mssm.solvers.base import Budget
from mssm.solvers.flight_line import turns
from mssm.solvers.flight_line.chances import Chances
from mssm.solvers.flight_line.day import Day
from mssm.solvers.flight_line.lineup import Aims, Days, Lineup, Result, aims_of, away_times, outcomes
from mssm.solvers.flight_line.repairs import Repairs, place
from mssm.solvers.flight_line.report_methods import Picks, by_dispatching_rule, played_out
from mssm.solvers.flight_line.schedule import jobs_by_line
from mssm.solvers.flight_line.search import DaySearch

if TYPE_CHECKING:
    from mssm.solvers.flight_line.sat.forming import Questions

_EFFORTS = 2.0, 16.0, math.inf
"""CP-SAT's, for each question in each round."""
_EFFORT_FOR_THE_PRINT = 0.5


def with_later_days(repairs: Repairs, lineup: Lineup, planned: int, pair: Callable[[Day], Picks]) -> Lineup:
    """Add each day after the first `planned` in turn, with its lines as printed and paired by a rule."""
    days = repairs.scenario.days_to_fly
    for at in range(planned, len(days)):
        day = Day.of(repairs, turns.first_lines(repairs.scenario, days[at], lineup.given), lineup.given)
        picks = pair(day)
        tails = tuple(map(picks.get, range(len(day.lines))))
        jobs = [j for j in jobs_by_line(day, tails, picks) if j not in lineup.spans]
        away = away_times(outcomes(repairs, lineup, days[:at]))
        spans = place(repairs, jobs, repairs.free_crews(lineup.spans), away)
        lineup = Lineup(day.given_by(tails), {**lineup.spans, **spans})
    return lineup


def dispatched(day: Day) -> Lineup:
    """Plan the first day, and then each later one, by the dispatching rule."""
    tails, spans = played_out(day, by_dispatching_rule(day))
    return with_later_days(day, Lineup(day.given_by(tails), spans), 1, by_dispatching_rule)


def by_print(day: Day) -> Picks:
    """Give each line its printed tail if it may have it, and the other lines the dispatching rule's."""
    index = day.scenario.aircraft_index
    tails = (line.kept or line.legs[0].printed for line in day.lines)
    return by_dispatching_rule(day, {line: index[tail] for line, tail in enumerate(tails) if tail})


class WeekSearch:
    """Proves each day's missed weight in turn, and then the first day's other aims among such weeks."""

    def __init__(self, repairs: Repairs, first: DaySearch, earlier: turns.Given, budget: Budget) -> None:
        """`first` has lowered its loss. What it proves of the first day alone holds in the week too."""
        self._repairs, self._first, self._earlier, self._budget = repairs, first, earlier, budget
        self._days = repairs.scenario.days_to_fly
        self._base = len(turns.legs_to_fly(repairs.scenario, self._days[:1])) + 1
        alone = first.result()
        self._best = with_later_days(repairs, alone.lineup, 1, by_print)
        self._aims = self._aims_of(self._best)
        self._offer(dispatched(Day.first(repairs)))
        self._least_missed = [alone.floor[0], *(0 for _ in self._days[1:])]
        self._least_changes = self._least_twct = 0

    def result(self) -> Result:
        """Return the best plan so far. Any thread may ask."""
        floor, twct = (*self._least_missed, *divmod(self._least_changes, self._base)), self._least_twct
        return Result(self._best, floor, twct)

    def run(self) -> None:
        """Search in rounds of growing effort. Each step leaves some of the time for those after it."""
        for at, effort in enumerate(_EFFORTS):
            self._lower_misses(effort, self._share(2 / 3))
            if not at:
                self._first.lower_twct(self._share(1 / 2))
                self._first.break_ties(self._share(1 / 2))
            # Mostly the best first day leaves the later ones as good as they can be.
            alone = self._first.result()
            self._offer(with_later_days(self._repairs, alone.lineup, 1, by_print))
            self._keep_to_the_print(alone.lineup, _EFFORT_FOR_THE_PRINT if not at else effort / 8)
            self._learn_from(alone)
            if (
                self._aims[-3:]
                != aims_of(
                    self._repairs.scenario,
                    outcomes(self._repairs, alone.lineup, self._days[:1]),
                    self._days[:1],
                )[-3:]
                or not self.is_proven
            ):
                before = self._best
                self._lower_the_first_day(effort, alone)
                if self._best is not before or not at:
                    self._keep_to_the_print(self._first_day(), _EFFORT_FOR_THE_PRINT)
            if self.is_proven or self._budget.spent:
                return

    @property
    def is_proven(self) -> bool:
        result = self.result()
        return (*result.floor, result.least_twct) == self._aims

    @property
    def _misses_are_proven(self) -> bool:
        return tuple(self._least_missed) == self._aims[:-3]

    @property
    def _changes(self) -> int:
        return self._aims[-3] * self._base + self._aims[-2]

    def _lower_misses(self, effort: float, budget: Budget) -> None:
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
                    self._offer(with_later_days(self._repairs, lineup, at + 1, by_print))
            if tuple(self._least_missed[:at]) == self._aims[:at]:
                self._least_missed[at] = max(self._least_missed[at], least)

    def _learn_from(self, alone: Result) -> None:
        """Take over the bounds of the first day alone, once the week is as good on the aims before each."""
        missed, changed, swaps = alone.floor
        if self._misses_are_proven and missed == self._aims[0]:
            self._least_changes = max(self._least_changes, changed * self._base + swaps)
            may_uncover_more = missed and _later_days_may_keep_a_tail_idle(self._repairs.scenario)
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

    def _keep_to_the_print(self, first: Lineup, effort: float) -> None:
        questions = self._questions(self._days, self._share(1 / 2), effort)
        self._offer(questions.later_days(first, self._aims[:-3], self._best.given, self._earlier))

    def _first_day(self) -> Lineup:
        lines = outcomes(self._repairs, self._best, self._days[:1])
        given = {
            leg.at: each.aircraft for each in lines if each.aircraft is not None for leg in each.line.legs
        }
        spans = self._best.spans
        return Lineup(given, {j: spans[j] for each in lines for j in each.jobs if j in spans})

    def _offer(self, lineup: Lineup | None) -> None:
        """Among weeks with the same aims, the later days' changed turns and swaps decide."""
        if lineup and self._rank(lineup) <= self._rank(self._best):
            self._best, self._aims = lineup, self._aims_of(lineup)

    def _rank(self, lineup: Lineup) -> Aims:
        scenario, lines = self._repairs.scenario, outcomes(self._repairs, lineup, self._days)
        changed, swaps = (
            sum(each.changed_turns for each in lines),
            sum(each.is_swap(scenario) for each in lines),
        )
        return *aims_of(scenario, lines, self._days), changed, swaps

    def _aims_of(self, lineup: Lineup) -> Aims:
        return self._rank(lineup)[:-2]

    def _share(self, share: float) -> Budget:
        return self._budget.at_most(share * self._budget.seconds_left)

    def _questions(self, days: Days, budget: Budget, effort: float) -> Questions:
        from mssm.solvers.flight_line.sat.forming import Questions

        return Questions(self._repairs, days, budget, effort)


def _later_days_may_keep_a_tail_idle(scenario: Scenario) -> bool:
    """Whether a tail that must cover a line on the first day alone might be kept from it in a week.

    That takes a sortie that lands after a later day's is needed, or hours to phase that can run out.
    """
    first, later = (
        turns.legs_to_fly(scenario, days) for days in (scenario.days_to_fly[:1], scenario.days_to_fly[1:])
    )
    if max(leg.lands or 0 for leg in first) > min(leg.away_from or 0 for leg in later):
        return True
    longest: dict[float | None, int] = {}
    for leg in (*first, *later):
        longest[leg.take_off] = max(longest.get(leg.take_off, 0), leg.minutes)
    return any(tail.minutes_to_give < sum(longest.values()) for tail in scenario.availability.values())
