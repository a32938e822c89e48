"""Every move that gives a better plan, and the pairs that save a sortie which no single move saves."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Mapping, Sequence
from itertools import combinations_with_replacement
from threading import Event

from mssm.errors import InputError, Problem
from mssm.limits import MAX_HOURS
from mssm.plan import Plan
from mssm.progress import Progress, ignore_progress
from mssm.scenario import Scenario
from mssm.solvers import DEFAULT_TIME_LIMIT
from mssm.view.answer import last_need_by
from mssm.what_if.moves.move import Aims, Family, Move, Option, Ranking, Step, in_turn
from mssm.what_if.moves.options import crew_families, part_families
from mssm.what_if.moves.trials import Trials
from mssm.what_if.moves.valuing import valued

_ORDER = ("part", "all_parts", "cann", "crew", "shift_crew", "hold")
"""In which a pair is made, so that getting a tail's parts never fills the hole that a cann left in it."""


class Pairs:
    """A pair must save more weight than its two moves do apart. Every ceiling holds for the missed weight."""

    def __init__(self, trials: Trials, singles: Mapping[Option, Move]) -> None:
        self._trials, self._singles, plan = trials, singles, trials.baseline
        self._last_need_by = last_need_by(plan)
        self._unsaved = {f.line for f in plan.lines if not f.made and (f.need_by or 0) >= 0}
        self._unsaved.difference_update(*(move.saved for move in singles.values()))

    def families(self, families: Sequence[Family]) -> list[tuple[Family, Family]]:
        """The couples to look in."""
        return list(combinations_with_replacement(families, 2)) if self._unsaved else []

    def between(self, one: Family, other: Family) -> Iterator[Move]:
        trials, missed = self._trials, self._trials.baseline.missed_weight
        if not trials.beats(in_turn(one.ceiling, other.ceiling), missed, ceiling=True):
            return
        for at, first in enumerate(firsts := self._in_time(one)):
            left = missed - self._gain(first)
            if trials.beats(in_turn(first.ceiling, other.ceiling), left, ceiling=True):
                for second in firsts[at:] if one is other else self._in_time(other):
                    if _go_together(first, second) and (move := self._pair(first, second)):
                        yield move

    def _pair(self, *options: Option) -> Move | None:
        """With the first donor, and the least hold, that make it work."""
        trials, (first, second) = self._trials, sorted(options, key=lambda option: _ORDER.index(option.kind))
        apart = max(0, trials.baseline.missed_weight - sum(map(self._gain, options)))
        if not trials.beats(in_turn(first.ceiling, second.ceiling), apart, ceiling=True):
            return None
        for one in first.ways():
            if trials.beats(in_turn(one.change, second.ceiling), apart, ceiling=True):
                for other in second.ways():
                    if trials.beats(in_turn(one.change, other.change), apart):
                        move = valued(trials, one, other)
                        return move if move and self._unsaved.intersection(move.saved) else None
        return None

    def _gain(self, option: Option) -> int:
        move = self._singles.get(option)
        return self._trials.baseline.missed_weight - move.missed_weight if move else 0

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
        moves.sort(key=lambda move: move.aims)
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
        if trials.beats(family.ceiling, trials.baseline.missed_weight, ceiling=True):
            yield family
        else:
            rest.append(family)
    yield from rest


def _moves(trials: Trials, family: Family) -> Iterator[tuple[Option, Move]]:
    if family.bounds_twct and trials.aims(family.ceiling, ceiling=True, likely=True) >= trials.to_beat:
        return
    for option in family.options:
        if (step := _best_way(trials, option, family.bounds_twct)) and (move := valued(trials, step)):
            yield option, move


def _best_way(trials: Trials, option: Option, bounds_twct: bool) -> Step | None:
    """The first of the best. A hold that saves a sortie or a swap is not made longer for the TWCT."""

    def worth(aims: Aims) -> Aims:
        return (aims[0], aims[1], 0) if option.kind == "hold" and aims[:2] < trials.to_beat[:2] else aims

    limit: Aims = (0, 0, 0)
    if bounds_twct and option.kind in ("cann", "hold"):  # Any other is its own ceiling.
        limit = worth(trials.aims(option.ceiling, ceiling=True))
    chosen, best = None, trials.to_beat
    for step in option.ways() if limit < best else ():
        aims = worth(trials.aims(step.change, likely=option.kind != "cann"))
        if aims < best and (bounds_twct or not _only_grounds_the_donor(trials, step, aims)):
            chosen, best = step, aims
        if best <= limit or trials.stopped:
            break
    return chosen


def _only_grounds_the_donor(trials: Trials, step: Step, aims: Aims) -> bool:
    """A donor with no ETIC can leave a missed line uncovered. That lowers the TWCT, and gains nothing."""
    if step.donor is None or aims[:2] < trials.to_beat[:2]:
        return False
    return len(trials.plan(step.change).assignments) < len(trials.baseline.assignments)
