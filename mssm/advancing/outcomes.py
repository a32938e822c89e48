"""What becomes of one write-up as time passes: by the plan, and as its user corrects that."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, replace
from datetime import datetime
from types import EllipsisType
from typing import Literal

from mssm.advancing.course import Spell, tenths
from mssm.scenario import Scenario, WriteUp

State = Literal["planned", "untouched", "started", "done"]


@dataclass(frozen=True)
class Correction:
    """How a write-up differs from the plan. Left as it is, it changes nothing."""

    state: State = "planned"
    more: float = 0
    """Hours of repair beyond those that would be left."""
    part: float | datetime | EllipsisType | None = ...
    """When the part is in after all. A wait counts from the new start."""


@dataclass(frozen=True)
class Course:
    """A write-up, its spells in the plan, and the tenths that have elapsed. None stands for closed."""

    scenario: Scenario
    write_up: WriteUp
    spells: Sequence[Spell]
    elapsed: int

    @property
    def in_hand(self) -> Spell | None:
        """The spell under way. Work that is only about to begin, or to be picked up again, is not."""
        now, begun = self.elapsed, self.last_begun
        if begun and begun.finish >= now:
            return next((spell for spell in self.spells if spell.start <= now < spell.finish), None)
        return None

    @property
    def last_begun(self) -> Spell | None:
        return next((spell for spell in reversed(self.spells) if spell.start < self.elapsed), None)

    @property
    def cleared(self) -> int | None:
        """When it is done and cured, if the plan sees to that."""
        write_up, wait = self.write_up, self.write_up.wait(self.scenario.clock)
        if self.spells:
            return self.spells[-1].finish + self._cure
        # With nothing to do and nothing to wait for it is a mere remark, which stays.
        return (tenths(wait) + self._cure or None) if write_up.hours == 0 and wait is not None else None

    def untouched(self) -> WriteUp:
        """Only its part has come closer."""
        part, wait = self.write_up.part, self.write_up.wait(self.scenario.clock)
        if wait is not None and (tenths(wait) <= self.elapsed or not isinstance(part, datetime)):
            part = max(0, tenths(wait) - self.elapsed) / 10
        return replace(self.write_up, part=part)

    def as_planned(self) -> WriteUp | None:
        write_up, cleared = self.untouched(), self.cleared
        if not self.elapsed or not write_up.is_known:
            return write_up
        if cleared is not None and cleared <= self.elapsed:
            return None
        if cleared is not None and cleared - self._cure <= self.elapsed:
            return with_crew(replace(write_up, hours=0, cure=(cleared - self.elapsed) / 10), None)
        worked = sum(max(0, min(spell.finish, self.elapsed) - spell.start) for spell in self.spells)
        return with_crew(replace(write_up, hours=(tenths(write_up.hours) - worked) / 10), self.in_hand)

    def corrected(self, correction: Correction) -> WriteUp | None:
        state, more, part = correction.state, correction.more, correction.part
        planned, untouched = self.as_planned(), self.untouched()
        if state == "done":
            is_curing = planned is not None and planned.hours == 0 and not planned.part
            return None if planned is None or is_curing else repaired(self.scenario, untouched)
        if part is not ...:
            untouched = replace(untouched, part=part)
            if part != 0:  # Nothing can have been done without it.
                return _longer(with_crew(untouched, None), more)
            planned = planned and replace(planned, part=0)
        if state == "untouched":
            return _longer(untouched, more)
        if state == "planned" and not more:
            return planned
        # A repair that goes on has all its cure still to come.
        left = replace(untouched, hours=planned.hours if planned else 0)
        if state == "started":
            left = replace(left, hours=left.hours or (0 if more else untouched.hours), part=0)
            spell = self.in_hand or self.last_begun or next(iter(self.spells), None)
            return _longer(replace(with_crew(left, spell), in_work=True), more)
        return _longer(with_crew(left, self.in_hand if left.hours else self.last_begun), more)

    @property
    def _cure(self) -> int:
        return 0 if self.scenario.rules == "report" else tenths(self.write_up.cure)


def repaired(scenario: Scenario, write_up: WriteUp) -> WriteUp | None:
    """Once the repair is done, all that can be left is the cure."""
    if scenario.rules == "report" or not write_up.cure:
        return None
    return with_crew(replace(write_up, hours=0, part=0), None)


def with_crew(write_up: WriteUp, spell: Spell | None) -> WriteUp:
    if spell is None:
        return replace(write_up, in_work=False, crew=0, mission="")
    return replace(write_up, in_work=True, crew=spell.crew, mission=spell.mission)


def _longer(write_up: WriteUp, more: float) -> WriteUp:
    """Hours that were unknown become those given."""
    return replace(write_up, hours=round((write_up.hours or 0) + more, 1)) if more else write_up
