"""The search for the best first day, from its cheapest stages to its dearest.

Most stages pair and schedule one set of lines, at first the printed ones. Other lines are formed only where
those leave a sortie missed or a turn changed. Each stage runs only while a gap is left. Stages share the work
by counting it, not by the clock, so the same input takes the same path.
"""

from __future__ import annotations

import math
from functools import cached_property
from itertools import islice
from typing import TYPE_CHECKING, NamedTuple

import numpy as np

from mssm.solvers.base import Budget
from mssm.solvers.flight_line import turns
from mssm.solvers.flight_line.annealing import anneal
from mssm.solvers.flight_line.chances import Chances
from mssm.solvers.flight_line.choices import Bounds, Choices
from mssm.solvers.flight_line.day import Day
from mssm.solvers.flight_line.earlier import Earlier
from mssm.solvers.flight_line.lineup import Aims, Lineup, Result
from mssm.solvers.flight_line.pairing import cheapest
from mssm.solvers.flight_line.priced.tree import Tree
from mssm.solvers.flight_line.report_methods import hours_and_waits
from mssm.solvers.flight_line.sat import aims
from mssm.solvers.flight_line.schedule import (
    Cost,
    Progress,
    Schedule,
    compacted,
    cost,
    formed,
    in_own_lines,
    jobs_by_line,
    list_schedule,
)
from mssm.solvers.flight_line.steadiness import as_before, steadiest

if TYPE_CHECKING:
    from mssm.solvers.flight_line.sat.forming import Questions


class Round(NamedTuple):
    """How much each stage may do before the next has its turn."""

    steps: int
    """The annealing's, for each line and job."""
    effort: float
    """CP-SAT's."""
    work: float
    """The priced tree's."""


_ROUNDS = (
    Round(4, 0.03, 15_000),
    Round(50, 0.7, 80_000),
    Round(300, 4.0, 300_000),
    Round(2_000, 16.0, 1_000_000),
    Round(5_000, math.inf, math.inf),
)
_MOST_PAIRS = 30_000
"""Of an aircraft and a line that could be formed."""
_LEAST_EFFORT_TO_FORM = 4.0
"""With less, the model that forms the lines would mostly be built for nothing."""
_EFFORT_FOR_TIES = 0.3


class DaySearch:
    """Plans the first day as if it were the only one: `lower_loss`, then `lower_twct`, then `break_ties`."""

    def __init__(self, progress: Progress, earlier: Earlier, *, keep_pairing: bool = False) -> None:
        """With `keep_pairing` only the work is scheduled anew, and the bounds hold for that pairing alone."""
        self._progress, self._earlier, self._keep_pairing = progress, earlier, keep_pairing
        choices = Choices.every(progress.day)
        self._bounds = Bounds(
            choices.paired_as(progress.best.tails) if keep_pairing else choices, progress.budget
        )
        self._of_any_lines = Cost(0, 0)
        """The bounds that are proven for any lines. Those of `_progress` hold for its own."""
        self._rounds: tuple[Round, ...] = _ROUNDS
        self._annealed: tuple[Round, Cost] | None = None
        self._tree: Tree | None = None

    @property
    def cost(self) -> Cost:
        return self._progress.cost

    @property
    def bound(self) -> Cost:
        """No plan has a lower loss, and none with at most the best's loss has a lower TWCT."""
        progress, proven = self._progress, self._of_any_lines
        bound = progress.bound
        missed, changed, _ = progress.day.aims_of(progress.cost.loss)
        # With no fewer misses, only a plan with no changed turn could beat one, and it has the same lines.
        if (not changed and proven.loss >= progress.day.loss(missed, 0, 0)) or not self._has_other_lines:
            return Cost(max(bound.loss, proven.loss), bound.twct)
        return proven

    def result(self) -> Result:
        """Return the best plan so far. Any thread may ask."""
        bound = self.bound  # It is read first, since a bound holds for later plans too.
        return Result(self._lineup, self._progress.day.aims_of(bound.loss), bound.twct)

    def lower_loss(self) -> None:
        """Find the least missed weight, then changed turns, then swaps, and prove them."""
        _open(self._progress, self._bounds)
        for at, each in enumerate(_ROUNDS):
            self._rounds, progress = _ROUNDS[at:], self._progress
            if at or not progress.loss_is_proven:
                self._anneal(each)
            if not progress.over and not progress.loss_is_proven:
                aims.lower_loss(progress, self._bounds.within(progress.cost.loss - 1), each.effort)
            if not at:
                self._offer_earlier_lines()
            if at or progress.over or progress.loss_is_proven:
                self._form_lines_that_miss_less(max(each.effort, _LEAST_EFFORT_TO_FORM))
                self._form_lines_that_change_less(max(each.effort, _LEAST_EFFORT_TO_FORM))
            if self._loss_is_settled:
                return

    def lower_twct(self, budget: Budget) -> None:
        """Among the plans with that loss, find the least TWCT, and prove it."""
        self._progress.budget = budget
        for each in self._rounds:
            self._progress.prove(loss=self.bound.loss)
            self._anneal(each)
            if self.bound != self.cost and not budget.spent:
                if self._other_lines_may_tie and self.bound.loss == self.cost.loss:
                    self._lower_twct_in_any_lines(each)
                elif self._progress.loss_is_proven:
                    self._lower_twct_in_these_lines(each)
            if self.bound == self.cost or budget.spent:
                return

    def break_ties(self, budget: Budget) -> None:
        """Among the plans that are as good, take the one that disturbs least."""
        self._progress.budget = budget
        has_wishes = self._earlier.given or self._progress.day.scenario.printed_spares
        if has_wishes and self._other_lines_may_tie and not budget.spent:
            questions = self._questions(_EFFORT_FOR_TIES)
            self._offer(questions.calmer_lines(self._lineup, self._aims, self._earlier.given))
        progress = self._progress
        steady = steadiest(progress, self._bounds, self._earlier)
        progress.best, progress.cost = steady, cost(progress.day, steady)

    @property
    def _lineup(self) -> Lineup:
        progress = self._progress
        tails, spans = progress.best
        return Lineup(progress.day.given_by(tails), spans)

    @property
    def _least_missed(self) -> int:
        return self._progress.day.aims_of(self._of_any_lines.loss)[0]

    @property
    def _aims(self) -> Aims:
        return *self._progress.day.aims_of(self.cost.loss), self.cost.twct

    @property
    def _loss_is_settled(self) -> bool:
        to_beat = self._progress.loss_to_beat
        if to_beat is not None and not self.bound.loss < to_beat <= self.cost.loss:
            return True
        return self.bound.loss == self.cost.loss or self._progress.budget.spent

    @cached_property
    def _has_other_lines(self) -> bool:
        """Whether a turn may change, and some aircraft could take two sorties or is printed on two."""
        day = self._progress.day
        legs = [leg for line in day.lines for leg in line.legs]
        if self._keep_pairing or turns.changeable(day.scenario).isdisjoint(leg.at for leg in legs):
            return False
        planned = {leg.at for leg in legs}
        return any(leg.turns_from in planned or any(map(leg.can_follow, legs)) for leg in legs)

    @property
    def _other_lines_may_tie(self) -> bool:
        return self._aims[1] > 0 and self._has_other_lines

    def _form_lines_that_miss_less(self, effort: float) -> None:
        day, budget, to_beat = self._progress.day, self._progress.budget, self._progress.loss_to_beat
        if self._least_missed == self._aims[0] or self._loss_is_settled or not self._has_other_lines:
            return
        chances = Chances(day, turns.legs_to_fly(day.scenario, [day.date]))
        self._prove_loss(day.loss(chances.least_missed(budget), 0, 0))
        # Where only a loss is to be beaten, plans that miss more than that one are of no interest.
        missed = self._aims[0] if to_beat is None else min(self._aims[0], day.aims_of(to_beat - 1)[0] + 1)
        if self._least_missed < missed and not self._loss_is_settled:
            found = self._questions(effort).fewer_misses((missed,), self._least_missed, self._lineup.given)
            self._offer(found.lineup)
            self._prove_loss(day.loss(found.bound, 0, 0))

    def _form_lines_that_change_less(self, effort: float) -> None:
        if self._least_missed < self._aims[0] or not self._other_lines_may_tie or self._loss_is_settled:
            return
        wide = self._in_any_lines()
        if wide and aims.lower_loss(wide, Choices.as_good_as(wide.day, self.cost.loss - 1), effort):
            self._change_lines(*in_own_lines(wide.day, wide.best))
            self._prove_loss(wide.bound.loss)
        else:
            for_misses = self._progress.day.loss(self._least_missed, 0, 0)
            least = self._of_any_lines.loss - for_misses
            found = self._questions(effort).fewer_changes(self._aims, least, self._lineup.given)
            self._offer(found.lineup)
            self._prove_loss(for_misses + found.bound)

    def _lower_twct_in_these_lines(self, each: Round) -> None:
        progress = self._progress
        if not progress.over:
            choices = self._bounds.within(progress.cost.loss, progress.cost.twct - 1)
            self._tree = self._tree or Tree.of(progress, choices)
            if self._tree:
                self._tree.grow(each.work)
            else:
                progress.prove(twct=aims.lower_twct(progress, choices, each.effort))

    def _lower_twct_in_any_lines(self, each: Round) -> None:
        """Price all the lines that could be formed. If they are too many, CP-SAT has to form them."""
        if self._tree_of_all_lines:
            wide, tree = self._tree_of_all_lines
            wide.offer(self._as_schedule_of(wide.day))
            tree.grow(each.work)
            self._change_lines(*in_own_lines(wide.day, wide.best))
            least = wide.bound.twct
        else:
            self._lower_twct_in_these_lines(each)
            lineup, least = self._questions(max(each.effort, _EFFORT_FOR_TIES)).lower_twct(
                self._aims, self.bound.twct
            )
            self._offer(lineup)
        self._of_any_lines = Cost(self.cost.loss, max(self.bound.twct, least))

    @cached_property
    def _tree_of_all_lines(self) -> tuple[Progress, Tree] | None:
        wide, (loss, twct) = self._in_any_lines(), self.cost
        tree = wide and Tree.of(wide, Choices.as_good_as(wide.day, loss).with_twct_up_to(twct - 1, 0))
        return (wide, tree) if wide and tree else None

    def _in_any_lines(self) -> Progress | None:
        """Set the best plan among all the lines that one as good could have. None if they are too many."""
        day, budget = self._progress.day, self._progress.budget
        possible = turns.possible_lines(turns.legs_to_fly(day.scenario, [day.date]), self._aims[1])
        most = _MOST_PAIRS // len(day.can_fly)
        lines = list(islice(possible, most + 1))
        if len(lines) > most:
            return None
        all_lines = Day.of(day, lines)
        return Progress(all_lines, budget, self._as_schedule_of(all_lines), bound=Cost(self.bound.loss, 0))

    def _as_schedule_of(self, all_lines: Day) -> Schedule:
        tails, spans = self._progress.best
        paired = dict(zip(self._progress.day.lines, tails, strict=True))
        return Schedule(tuple(map(paired.get, all_lines.lines)), spans)

    def _prove_loss(self, loss: int) -> None:
        self._of_any_lines = Cost(max(self._of_any_lines.loss, loss), 0)

    def _questions(self, effort: float) -> Questions:
        from mssm.solvers.flight_line.sat.forming import Questions

        day = self._progress.day
        return Questions(day, [day.date], self._progress.budget, effort)

    def _offer_earlier_lines(self) -> None:
        day = self._progress.day
        if self._earlier.given and self._has_other_lines:
            other, (tails, _) = formed(day, self._earlier.given, {})
            if set(other.lines) != set(day.lines) and other.allows(tails):
                self._change_lines(other, compacted(other, as_before(other, tails, self._earlier)))

    def _offer(self, lineup: Lineup | None) -> None:
        if lineup:
            self._change_lines(*formed(self._progress.day, *lineup))

    def _change_lines(self, day: Day, schedule: Schedule) -> None:
        """Go on with these lines, if this schedule of them is no worse than the best."""
        old = self._progress
        progress = Progress(day, old.budget, schedule, old.loss_to_beat)
        if progress.cost <= old.cost:
            self._of_any_lines = self.bound
            progress.prove(loss=self._of_any_lines.loss, twct=self._of_any_lines.twct)
            self._progress, self._bounds = progress, Bounds(Choices.every(day), old.budget)
            self._annealed = self._tree = None

    def _anneal(self, each: Round) -> None:
        progress, bounds = self._progress, self._bounds
        if not progress.over:
            progress.prove(twct=bounds.twct(progress.cost.loss))
        if not progress.over and self._annealed != (each, progress.cost):
            loss, twct = progress.cost
            # While the loss may still fall, a plan with a higher TWCT may be the better one.
            choices = bounds.within(loss, twct if progress.loss_is_proven else None)
            anneal(progress, choices, each.steps * (len(progress.best.tails) + len(progress.best.spans)))
            self._annealed = each, progress.cost
        if not progress.over:
            progress.prove(twct=bounds.twct(progress.cost.loss))


def _open(progress: Progress, bounds: Bounds) -> None:
    """Bound the loss, and try the pairings that would meet that bound if nobody waited for a crew."""
    if not progress.over:
        progress.prove(loss=bounds.loss)
    if not progress.over:
        _try_pairings(progress, bounds.within(bounds.loss), bounds.twct(bounds.loss))


def _try_pairings(progress: Progress, choices: Choices, least_twct: int) -> None:
    """Pair with a growing charge for each hour of work."""
    day = progress.day
    hours = np.zeros_like(choices.earliest)
    hours[: len(day.can_fly), :-1] = np.rint(10 * hours_and_waits(day)[0])
    tried = []
    for charge in (1, 4 * max(day.weights), 16 * max(day.weights)):
        pairing = cheapest(16 * choices.least_twct() + charge * hours, choices.open, progress.budget)
        if pairing is None:
            return
        tails = choices.tails(pairing.column_of)
        flown = {line: (tail, line) for line, tail in enumerate(tails) if tail is not None}
        ratio = {line: choices.earliest[pair] / day.weights[line] for line, pair in flown.items()}
        due = {line: (choices.latest[pair], ratio[line]) for line, pair in flown.items()}
        for order in (sorted(flown, key=ratio.__getitem__), sorted(flown, key=due.__getitem__)):
            jobs = jobs_by_line(day, tails, order)
            if (tails, jobs) not in tried:
                tried.append((tails, jobs))
                progress.offer(list_schedule(day, tails, jobs))
        # If that meets the least that any pairing costs, no other charge can do better.
        if progress.cost == (progress.bound.loss, least_twct):
            return
