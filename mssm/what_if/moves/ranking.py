"""Every move that gives a better plan, and the pairs that save a sortie which no single move saves."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Mapping, Sequence
from itertools import combinations_with_replacement
from threading import Event

import numpy as np

from mssm.errors import InputError, Problem
from mssm.limits import MAX_HOURS
from mssm.plan import Plan, Rank
from mssm.progress import Progress, ignore_progress
from mssm.scenario import Scenario
from mssm.solvers import DEFAULT_TIME_LIMIT
from mssm.view.answer import before_twct, last_need_by
from mssm.view.sorties import sortie_key
from mssm.what_if.moves.move import Family, Move, Option, Ranking, Step, in_turn
from mssm.what_if.moves.options import crew_families, part_families
from mssm.what_if.moves.trials import BEST, Trials
from mssm.what_if.moves.valuing import valued

_ORDER = ("part", "all_parts", "cann", "crew", "shift_crew", "hold")
"""In which a pair is made, so that getting a tail's parts never fills the hole that a cann left in it."""


class Pairs:
    """A pair must save more weight than its two moves do apart. Every ceiling holds for the missed weight."""

    def __init__(self, trials: Trials, singles: Mapping[Option, Move]) -> None:
        self._trials, self._singles, plan = trials, singles, trials.baseline
        self._last_need_by = last_need_by(plan)
        self._unsaved = {sortie_key(f) for f in plan.lines if not (f.made or f.is_lost)}
        self._unsaved.difference_update(*(move.saved_keys for move in singles.values()))

    def families(self, families: Sequence[Family]) -> list[tuple[Family, Family]]:
        """The couples to look in."""
        return list(combinations_with_replacement(families, 2)) if self._unsaved else []

    def between(self, one: Family, other: Family) -> Iterator[Move]:
        trials, missed = self._trials, self._left()
        if not trials.beats(in_turn(one.ceiling, other.ceiling), missed, ceiling=True):
            return
        for at, first in enumerate(firsts := self._in_time(one)):
            left = self._left(first)
            if trials.beats(in_turn(first.ceiling, other.ceiling), left, ceiling=True):
                for second in firsts[at:] if one is other else self._in_time(other):
                    if _go_together(first, second) and (move := self._pair(first, second)):
                        yield move

    def _pair(self, *options: Option) -> Move | None:
        """With the first donor, and the least hold, that make it work."""
        trials, (first, second) = self._trials, sorted(options, key=lambda option: _ORDER.index(option.kind))
        apart = self._left(*options)
        if not trials.beats(in_turn(first.ceiling, second.ceiling), apart, ceiling=True):
            return None
        for one in first.ways():
            if trials.beats(in_turn(one.change, second.ceiling), apart, ceiling=True):
                for other in second.ways():
                    if trials.beats(in_turn(one.change, other.change), apart):
                        move = valued(trials, one, other)
                        return move if move and self._unsaved.intersection(move.saved_keys) else None
        return None

    def _left(self, *options: Option) -> tuple[int, ...]:
        """Each day's missed weight, less what these options save when each is taken alone."""
        before = np.array(self._trials.to_beat.missed_weights)
        gains = (
            before - self._singles[each].rank.missed_weights for each in options if each in self._singles
        )
        return tuple(np.maximum(before - sum(gains), 0).tolist())

    def _in_time(self, family: Family) -> list[Option]:
        """What changes only after the last need-by time saves no sortie."""
        return [option for option in family.options if option.begins <= self._last_need_by]


def _go_together(first: Option, second: Option) -> bool:
    if first is second:
        return first.kind in ("crew", "shift_crew")
    return set(first.write_ups).isdisjoint(second.write_ups)


DEFAULT_CANN_HOURS = 4.0


def rank_moves(
    scenario: Scenario,
    *,
    cann_hours: float = DEFAULT_CANN_HOURS,
    time_limit: float = DEFAULT_TIME_LIMIT,
    keep: Plan | None = None,
    progress: Progress = ignore_progress,
    found: Callable[[Ranking], None] = lambda so_far: None,
    stop: Event | None = None,
) -> Ranking:
    """Try each move on parts and on crews, and then pairs. `found` gets the ranking so far as it grows."""
    if not (0 <= cann_hours <= MAX_HOURS and round(cann_hours, 1) == cann_hours):
        remedy = f"Use hours from 0 to {MAX_HOURS:,}, exact to a tenth."
        raise InputError(Problem("Cann time", f"{cann_hours} is not allowed.", remedy))
    trials = Trials(scenario, time_limit, keep, stop)
    plan, moves, singles = trials.baseline, list[Move](), dict[Option, Move]()

    def add(move: Move) -> None:
        if any(move.description == other.description for other in moves):  # as from two like rows of a roster
            return
        moves.append(move)
        moves.sort(key=lambda move: move.rank)
        found(Ranking(plan, tuple(moves), complete=False))

    crews, parts = list(crew_families(scenario, plan)), list(part_families(scenario, plan, cann_hours))
    families = [*parts, *crews] if plan.lines else [*crews, *parts]
    for done, family in enumerate(_savers_first(trials, families)):
        progress(done, len(families))
        for option, move in _moves(trials, family):
            singles[option] = move
            add(move)

    pairs = Pairs(trials, singles)
    couples = pairs.families(families)
    steps = len(families) + len(couples)
    for done, couple in enumerate(couples, start=len(families)):
        progress(done, steps)
        for move in pairs.between(*couple):
            add(move)
    progress(steps, steps)
    return Ranking(plan, tuple(moves), complete=trials.all_proven and not trials.stopped)


def _savers_first(trials: Trials, families: list[Family]) -> Iterator[Family]:
    """Those that may save a sortie, each as soon as that is known, and then the rest."""
    rest = []
    for family in families:
        if trials.beats(family.ceiling, trials.to_beat.missed_weights, ceiling=True):
            yield family
        else:
            rest.append(family)
    yield from rest


def _moves(trials: Trials, family: Family) -> Iterator[tuple[Option, Move]]:
    if family.bounds_twct and trials.rank(family.ceiling, ceiling=True, likely=True) >= trials.to_beat:
        return
    for option in family.options:
        if (step := _best_way(trials, option, family.bounds_twct)) and (move := valued(trials, step)):
            yield option, move


def _best_way(trials: Trials, option: Option, bounds_twct: bool) -> Step | None:
    """The first of the best. A hold that saves a sortie or a swap is not made longer for the TWCT."""

    def worth(rank: Rank) -> Rank:
        is_enough = option.kind == "hold" and before_twct(rank) < before_twct(trials.to_beat)
        return rank._replace(twct=0) if is_enough else rank

    limit = BEST
    if bounds_twct and option.kind in ("cann", "hold"):  # Any other is its own ceiling.
        limit = worth(trials.rank(option.ceiling, ceiling=True))
    chosen, best = None, trials.to_beat
    for step in option.ways() if limit < best else ():
        rank = worth(trials.rank(step.change, likely=option.kind != "cann"))
        if rank < best and (bounds_twct or not _only_grounds_the_donor(trials, step, rank)):
            chosen, best = step, rank
        if best <= limit or trials.stopped:
            break
    return chosen


def _only_grounds_the_donor(trials: Trials, step: Step, rank: Rank) -> bool:
    """A donor with no ETIC can leave a missed line uncovered. That lowers the TWCT, and gains nothing."""
    if step.donor is None or before_twct(rank) < before_twct(trials.to_beat):
        return False
    return len(trials.plan(step.change).assignments) < len(trials.baseline.assignments)
