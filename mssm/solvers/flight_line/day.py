"""One flying day with its lines formed, so that what is left is to pair them and to schedule the work."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from datetime import date
from functools import cached_property
from typing import NamedTuple

import numpy as np

from mssm.model.flying import Line
from mssm.model.roster import FOREVER
from mssm.scenario import Bools, Ints, Scenario
from mssm.solvers.flight_line import turns
from mssm.solvers.flight_line.repairs import Repairs

Tails = tuple[int | None, ...]
"""The aircraft of each line, or None where it is uncovered."""


class LegArrays(NamedTuple):
    """A day's sorties, line after line."""

    line: Ints
    due: Ints
    weight: Ints
    printed: Ints
    """The aircraft, or -1."""
    firsts: Ints
    """For each line, where its sorties begin."""


@dataclass(frozen=True, eq=False)
class Day(Repairs):
    """The grids are aircraft × lines. Lines are named by their positions here.

    For the last proof the lines may also be all that could be formed. A plan then has some of them, and
    its pairing has None for the others too.
    """

    lines: Sequence[Line]
    given: turns.Given
    """What the aircraft were given on the days before."""

    @classmethod
    def of(cls, repairs: Repairs, lines: Iterable[Line], given: turns.Given | None = None) -> Day:
        return cls(repairs.scenario, repairs.jobs, repairs.rosters, tuple(lines), given or {})

    @classmethod
    def first(cls, repairs: Repairs) -> Day:
        """The first day that has a sortie to fly, with its lines as near to the print as the pins allow."""
        days = repairs.scenario.days_to_fly
        return cls.of(repairs, turns.first_lines(repairs.scenario, days[0], {}) if days else ())

    @property
    def date(self) -> date | None:
        return self.lines[0].day if self.lines else None

    @cached_property
    def weights(self) -> list[int]:
        return [line.weight for line in self.lines]

    @cached_property
    def needs(self) -> Bools:
        """Lines × subsystems."""
        return self.needs_of(self.lines)

    @cached_property
    def leg_arrays(self) -> LegArrays:
        index = self.scenario.aircraft_index
        legs = [
            (at, leg.due, leg.weight, index.get(leg.printed, -1))
            for at, line in enumerate(self.lines)
            for leg in line.legs
        ]
        line, due, weight, printed = np.array(legs, dtype=np.int64).reshape(-1, 4).T
        return LegArrays(line, due, weight, printed, np.searchsorted(line, np.arange(len(self.lines))))

    def needed(self, aircraft: int | None, line: int) -> list[int]:
        """Return the jobs that stand between this aircraft and this line."""
        if aircraft is None:
            return []
        return [j for j in self.jobs_of[aircraft] if self.needs[line, self.jobs[j].subsystem]]

    def need_bys(self, line: int) -> list[int]:
        """Return the ready times past which the line misses more, in order, and last `FOREVER`."""
        return sorted({FOREVER, *(leg.due for leg in self.lines[line].legs)})

    def last_need_by(self, line: int) -> int:
        """Return the last of those but `FOREVER`, or -1 if the line is never late."""
        return max([-1, *self.need_bys(line)[:-1]])

    @cached_property
    def changes(self) -> Ints:
        """The changed turns of each pair. One more row has those of a line that is uncovered."""
        within = np.array([len(turns.changed_within(line)) for line in self.lines], dtype=np.int64)
        changes: Ints = within + self.first_is_changed
        return changes

    @cached_property
    def first_is_changed(self) -> Bools:
        """Whether a line's first sortie is a changed turn, with the same rows."""
        scenario, none = self.scenario, -1
        follows = np.full(len(scenario.aircraft) + 1, none)
        for tail in scenario.flown:
            if last := scenario.availability[tail].last_flown(self.date):
                follows[scenario.aircraft_index[tail]] = last.at
        firsts = (line.legs[0].turns_from for line in self.lines)
        is_changed: Bools = follows[:, None] != np.array([none if at is None else at for at in firsts])
        is_changed[-1] &= ~self._is_stranded
        return is_changed

    @cached_property
    def can_fly(self) -> Bools:
        """Whether the rules let the aircraft be given the line, in time or not."""
        able = self._has_no_obstacle & self._may_change[:-1]
        for aircraft, lines in self._must_fly_one_of.items():
            able[aircraft] &= lines
        return able

    @cached_property
    def must_fly(self) -> list[int]:
        """The aircraft that must have a line: by a lock, by a pin, or for a turn that may not change."""
        return list(self._must_fly_one_of)

    @cached_property
    def must_cover(self) -> Bools:
        """Whether the line may be uncovered only while the aircraft has another."""
        legs = [leg for line in self.lines for leg in line.legs]
        standing_by = [
            bool(legs) and turns.stands_by(tail, legs) for tail in self.scenario.availability.values()
        ]
        must: Bools = self.can_fly & ~self._is_stranded & np.array(standing_by, dtype=np.bool_)[:, None]
        return must

    @cached_property
    def may_be_uncovered(self) -> Bools:
        """For each line. Sorties that have no aircraft stay as they are printed."""
        may: Bools = self._may_change[-1] & (self.changes[-1] == self.first_is_changed[-1])
        return may

    def may_leave_uncovered(self, tails: Tails) -> bool:
        """Whether each line with no aircraft may be so, and all that would have to take it have another."""
        uncovered = [line for line, tail in enumerate(tails) if tail is None]
        if not uncovered:
            return True
        wanted = np.flatnonzero(self.must_cover[:, uncovered].any(axis=1)).tolist()
        return bool(self.may_be_uncovered[uncovered].all()) and set(tails).issuperset(wanted)

    def allows(self, tails: Tails) -> bool:
        """Whether a pairing keeps every rule."""
        can_fly = all(tail is None or self.can_fly[tail, line] for line, tail in enumerate(tails))
        return can_fly and set(tails).issuperset(self.must_fly) and self.may_leave_uncovered(tails)

    def given_by(self, tails: Tails) -> turns.Given:
        """Return the aircraft of each sortie under this pairing, with those of the days before."""
        pairs = ((line, tail) for line, tail in zip(self.lines, tails, strict=True) if tail is not None)
        return {**self.given, **{leg.at: tail for line, tail in pairs for leg in line.legs}}

    def loss(self, missed: int, changed: int, swaps: int) -> int:
        """Return the first three aims as one number, in which no later aim can outweigh an earlier one."""
        return (missed * self.base + changed) * self.base + swaps

    def aims_of(self, loss: int) -> tuple[int, int, int]:
        """Return the missed weight, the changed turns and the swaps that make up a loss."""
        rest, swaps = divmod(loss, self.base)
        return *divmod(rest, self.base), swaps

    @cached_property
    def base(self) -> int:
        """More than all the changed turns, or all the swaps, that the day can have in any lines."""
        return len({leg.at for line in self.lines for leg in line.legs}) + 1

    @cached_property
    def is_formed(self) -> bool:
        """Whether each sortie is in one line only, so that a plan has all the lines."""
        return self.base == sum(len(line.legs) for line in self.lines) + 1

    @cached_property
    def _has_no_obstacle(self) -> Bools:
        scenario = self.scenario
        able = turns.by_aircraft(
            scenario, lambda tail: [not tail.obstacle(line.legs) for line in self.lines], len(self.lines)
        )
        for aircraft, before in turns.legs_by_aircraft(scenario, self.given).items():
            tail = scenario.availability[scenario.aircraft[aircraft]]
            able[aircraft] = tail.can_add(before, self.lines, able[aircraft].tolist())
        return able

    @cached_property
    def _may_change(self) -> Bools:
        """Whether the changed turns of each pair are allowed, with the rows of `changes`."""
        within = [self._changeable.issuperset(turns.changed_within(line)) for line in self.lines]
        first = [line.legs[0].at in self._changeable for line in self.lines]
        may: Bools = (~self.first_is_changed | np.array(first, dtype=np.bool_)) & np.array(
            within, dtype=np.bool_
        )
        return may

    @cached_property
    def _changeable(self) -> set[int]:
        return turns.changeable(self.scenario)

    @cached_property
    def _is_stranded(self) -> Bools:
        stranded = turns.stranded(self.scenario)
        return np.array([line.legs[0].at in stranded for line in self.lines], dtype=np.bool_)

    @cached_property
    def _must_fly_one_of(self) -> dict[int, list[bool]]:
        scenario, index = self.scenario, self.scenario.aircraft_index
        lines = {
            aircraft: [line.mission == mission for line in self.lines]
            for aircraft, mission in turns.locks_on(scenario, self.date).items()
        }
        for at, line in enumerate(self.lines):
            is_fixed = line.kept and line.legs[0].at not in self._changeable and not self._is_stranded[at]
            if is_fixed and self._has_no_obstacle[index[line.kept], at]:
                lines[index[line.kept]] = [other.legs[0] is line.legs[0] for other in self.lines]
        for tail in dict.fromkeys(leg.pinned for line in self.lines for leg in line.legs if leg.pinned):
            lines[index[tail]] = [_has_all_pins(scenario, tail, line) for line in self.lines]
        return lines


def _has_all_pins(scenario: Scenario, tail: str, line: Line) -> bool:
    return all(leg in line.legs for leg in scenario.availability[tail].pins if leg.day == line.day)
