"""The questions that the searches put to the model in which the lines are still to be formed.

Each takes the aims of the best plan so far, and asks only about plans that are as good on the earlier aims.
"""

from __future__ import annotations

import math
from collections.abc import Mapping
from typing import Any, NamedTuple

from mssm.solvers.base import Budget
from mssm.solvers.flight_line import turns
from mssm.solvers.flight_line.lineup import Aims, Days, Lineup, finished, outcomes
from mssm.solvers.flight_line.repairs import Repairs
from mssm.solvers.flight_line.roster import Spans
from mssm.solvers.flight_line.sat.backend import minimise
from mssm.solvers.flight_line.sat.lines import LineModel
from mssm.solvers.flight_line.sat.outline import TooLargeError


class Found(NamedTuple):
    """The answer to a question."""

    lineup: Lineup | None = None
    """A better plan, if one was found."""
    bound: int = 0
    """No plan that is as good on the earlier aims does better than this on the one in question."""


class Questions:
    """A model that is too large, or for which there is no time, finds and proves nothing."""

    def __init__(self, repairs: Repairs, days: Days, budget: Budget, effort: float) -> None:
        self._repairs, self._days, self._budget, self._effort = repairs, days, budget, effort
        self._base = len(turns.legs_to_fly(repairs.scenario, days[:1])) + 1

    def fewer_misses(self, missed: Aims, least: int, near: turns.Given) -> Found:
        """Lower the last day's missed weight, which is known to be at least `least`."""
        model = self._model(missed[:-1], misses_only=True)
        if model is None:
            return Found()
        model.hint(near)
        return self._lower(model, model.missed_weight(self._days[-1]), least, missed[-1])

    def fewer_changes(self, aims: Aims, least: int, near: turns.Given) -> Found:
        """Lower the first day's changed turns and then its swaps, joined as `Day.loss` joins them."""
        *missed, changed, swaps, _ = aims
        model = self._model(tuple(missed))
        if model is None:
            return Found()
        model.hint(near)
        return self._lower(model, self._changes(model), least, changed * self._base + swaps)

    def lower_twct(self, aims: Aims, least: int) -> Found:
        """Lower the first day's TWCT."""
        model = self._as_good(aims, aims[-1] - 1) if least < aims[-1] else None
        if model is None:
            return Found()
        most = -(-aims[-1] // model.tick)
        lineup, bound = self._lower(model, model.twct, least // model.tick, most)
        return Found(lineup, min(aims[-1], bound * model.tick))

    def calmer_lines(self, best: Lineup, aims: Aims, earlier: turns.Given) -> Lineup | None:
        """Among the first day's best plans, find one with earlier printed spares, or more earlier tails."""
        scenario, day = self._repairs.scenario, self._days[0]
        ranks, lines = turns.spare_rank(scenario, day), outcomes(self._repairs, best, [day])
        spares = sum(ranks[each.aircraft or 0] for each in lines if each.is_swap(scenario))
        legs = (leg for each in lines for leg in each.line.legs if leg.at in earlier)
        unrest = spares * self._base + sum(best.given.get(leg.at) != earlier[leg.at] for leg in legs)
        least = turns.least_spare_ranks(scenario, day, aims[-2]) * self._base
        model = self._as_good(aims, aims[-1]) if unrest > least else None
        if model is None:
            return None
        return self._lower(model, self._unrest(model, [day], earlier), least, unrest).lineup

    def later_days(
        self, first: Lineup, missed: Aims, near: turns.Given, earlier: turns.Given
    ) -> Lineup | None:
        """Around this first day, miss no more than `missed`, and keep the later days near to the print."""
        model = self._model(missed, fixed=first.spans)
        if model is None:
            return None
        model.fix(self._days[0], first.given)
        model.hint({**near, **first.given})
        later = self._days[1:]
        changed = sum(model.changed_turns(day) for day in later)
        swaps = sum(swap for day in later for swap in model.swaps(day).values())
        # A weighted sum is quicker to lower than a strict order, and nothing is claimed of the result.
        departures = 16 * changed + 8 * swaps + self._unrest(model, later, earlier, base=1)
        solver = minimise(model.cp, departures, self._budget, self._effort, forms_lines=True).solver
        return finished(self._repairs, model.lineup(solver), self._days, first.spans) if solver else None

    def _model(
        self,
        missed: Aims,
        *,
        misses_only: bool = False,
        most_twct: int | None = None,
        fixed: Mapping[int, Spans] | None = None,
    ) -> LineModel | None:
        try:
            model = LineModel(
                self._repairs,
                self._days,
                self._budget,
                misses_only=misses_only,
                most_twct=most_twct,
                fixed=fixed,
            )
        except TooLargeError:
            return None
        for day, most in zip(self._days, missed, strict=False):
            model.cp.add(model.missed_weight(day) <= most)
        return model

    def _as_good(self, aims: Aims, most_twct: int) -> LineModel | None:
        *missed, changed, swaps, _ = aims
        model = self._model(tuple(missed), most_twct=most_twct)
        if model:
            model.cp.add(model.changed_turns(self._days[0]) <= changed)
            model.cp.add(sum(model.swaps(self._days[0]).values()) <= swaps)
        return model

    def _changes(self, model: LineModel) -> Any:
        day = self._days[0]
        return self._base * model.changed_turns(day) + sum(model.swaps(day).values())

    def _unrest(self, model: LineModel, days: Days, earlier: turns.Given, base: int | None = None) -> Any:
        """Return the printed spares that the swaps pass over, and then the sorties that lose their tails."""
        scenario, spares = self._repairs.scenario, []
        for day in days:
            ranks = turns.spare_rank(scenario, day)
            spares += [ranks[aircraft] * swap for aircraft, swap in model.swaps(day).items()]
        legs = [leg.at for leg in turns.legs_to_fly(scenario, days) if leg.at in earlier]
        return (base or self._base) * sum(spares) + sum(
            1 - model.given[earlier[at]].get(at, 0) for at in legs
        )

    def _lower(self, model: LineModel, aim: Any, least: int, now: int) -> Found:
        model.cp.add(aim >= least)
        model.cp.add(aim < now)
        solver, bound, _ = minimise(model.cp, aim, self._budget, self._effort, forms_lines=True)
        lineup = finished(self._repairs, model.lineup(solver), self._days) if solver else None
        return Found(lineup, now if bound == math.inf else max(least, round(bound)))
