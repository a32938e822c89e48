"""Pairs of moves that save a sortie which no single move saves."""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Sequence
from itertools import combinations_with_replacement

from mssm.view.readiness import last_need_by
from mssm.what_if.moves.move import Move
from mssm.what_if.moves.options import Family, Option, in_turn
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
