"""What becomes of one write-up as time passes: by the plan, and as its user corrects that."""

from __future__ import annotations

import math
from dataclasses import dataclass, replace
from datetime import datetime
from types import EllipsisType
from typing import Literal

from mssm.plan import Piece
from mssm.scenario import Scenario, WriteUp
from mssm.view.repairs import Repair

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
class RepairSoFar:
    """A write-up once some hours of its plan have passed. Where a write-up is returned, None means closed."""

    scenario: Scenario
    repair: Repair
    now: float
    """The hours that have passed."""

    @property
    def write_up(self) -> WriteUp:
        return self.repair.write_up

    @property
    def in_hand(self) -> Piece | None:
        """The piece under way. Work that is only about to begin, or to be picked up again, is not."""
        begun = self.last_begun
        if begun and begun.finish >= self.now:
            return next((p for p in self.repair.pieces if p.start <= self.now < p.finish), None)
        return None

    @property
    def last_begun(self) -> Piece | None:
        return next((piece for piece in reversed(self.repair.pieces) if piece.start < self.now), None)

    @property
    def cleared(self) -> float:
        """When it closes. With nothing to do and nothing to wait for it is a mere remark, which stays."""
        return self.repair.cleared or math.inf

    def untouched(self) -> WriteUp:
        """The write-up if only its part has come closer."""
        part, wait = self.write_up.part, self.write_up.wait(self.scenario.clock)
        if wait is not None and (wait <= self.now or not isinstance(part, datetime)):
            part = max(0.0, round(wait - self.now, 1))
        return replace(self.write_up, part=part)

    def worked_until(self, hour: float) -> WriteUp:
        """The write-up with no crew on it, and with the hours left that the plan has not worked by then."""
        worked = sum(max(0, min(piece.finish, hour) - piece.start) for piece in self.repair.pieces)
        return laid_down(replace(self.untouched(), hours=round((self.write_up.hours or 0) - worked, 1) + 0.0))

    def as_planned(self) -> WriteUp | None:
        if not self.now or not self.write_up.is_known:
            return self.untouched()
        to_go = round(self.cleared - self.now, 1)
        if to_go <= 0:
            return None
        if to_go <= self.scenario.cure_of(self.write_up):
            return laid_down(replace(self.untouched(), hours=0, cure=to_go))
        return with_crew(self.worked_until(self.now), self.repair, self.in_hand)

    def corrected(self, correction: Correction) -> WriteUp | None:
        state, more, part = correction.state, correction.more, correction.part
        planned, untouched = self.as_planned(), self.untouched()
        if state == "done":
            is_curing = planned is not None and planned.hours == 0 and not planned.part
            return None if planned is None or is_curing else repaired(self.scenario, untouched)
        if part is not ...:
            untouched = replace(untouched, part=part)
            if part != 0:  # Nothing can have been done without it.
                return _longer(laid_down(untouched), more)
            planned = planned and replace(planned, part=0)
        if state == "untouched":
            return _longer(untouched, more)
        if state == "planned" and not more:
            return planned
        # A repair that goes on has all its cure still to come.
        left = replace(untouched, hours=planned.hours if planned else 0)
        if state == "started":
            left = replace(left, hours=left.hours or (0 if more else untouched.hours), part=0)
            piece = self.in_hand or self.last_begun or next(iter(self.repair.pieces), None)
            return _longer(replace(with_crew(left, self.repair, piece), in_work=True), more)
        return _longer(with_crew(left, self.repair, self.in_hand if left.hours else self.last_begun), more)


def repaired(scenario: Scenario, write_up: WriteUp) -> WriteUp | None:
    """Once the repair is done, all that can be left is the cure."""
    return laid_down(replace(write_up, hours=0, part=0)) if scenario.cure_of(write_up) else None


def is_curing(scenario: Scenario, write_up: WriteUp) -> bool:
    return write_up.hours == write_up.part == 0 and scenario.cure_of(write_up) > 0


def laid_down(write_up: WriteUp) -> WriteUp:
    return replace(write_up, in_work=False, crew=0, mission="")


def with_crew(write_up: WriteUp, repair: Repair, piece: Piece | None) -> WriteUp:
    """The write-up in the hands of the crew that has this piece of its repair. With none, it is laid down."""
    if piece is None:
        return laid_down(write_up)
    return replace(write_up, in_work=True, crew=piece.crew or 0, mission=repair.mission)


def _longer(write_up: WriteUp, more: float) -> WriteUp:
    """Hours that were unknown become those given."""
    return replace(write_up, hours=round((write_up.hours or 0) + more, 1)) if more else write_up
