"""Questions from the room. Each is answered on a copy, so the scenario that was brought in stays as it is."""

from __future__ import annotations

from dataclasses import dataclass, field, replace
from datetime import UTC, datetime

from mssm import edits
from mssm.plan import Plan
from mssm.scenario import Scenario
from mssm.text import counted
from mssm.what_if.moves import Move


@dataclass(frozen=True)
class Showing:
    """What the room is looking at, and the way back from it."""

    source: str
    """How the presenter's menu names `origin`."""
    origin: Scenario
    """The scenario before any what-if."""
    scenario: Scenario
    moves: tuple[str, ...] = ()
    keep: Plan | None = None
    """The plan that the room saw last. Tails stay on its missions unless a change gains something."""
    before: Showing | None = None
    since: datetime = field(default_factory=lambda: datetime.now(UTC))

    @classmethod
    def of(cls, source: str, scenario: Scenario) -> Showing:
        return cls(source, scenario, scenario)

    @property
    def what_ifs(self) -> tuple[str, ...]:
        crews = self.scenario.crews
        if crews == self.origin.crews:
            return self.moves
        each = " in each shop" if self.scenario.has_several_shops else ""
        return *self.moves, f"{counted(crews, 'crew')}{each}, not {self.origin.crews:,}"

    @property
    def first(self) -> Showing:
        """Before all questions."""
        showing = self
        while showing.before:
            showing = showing.before
        return showing

    def with_crews(self, crews: int, seen: Plan | None) -> Showing:
        return self._then(edits.set_crews(self.scenario, crews), self.moves, seen)

    def with_move(self, move: Move, seen: Plan | None) -> Showing:
        after = move.apply(self.scenario)
        told: tuple[str, ...] = (move.brief,)
        if after.crews != self.scenario.crews:  # `what_ifs` tells the crews, which can be changed again.
            told = move.steps[:1] if move.aircraft else ()
        return self._then(after, (*self.moves, *told), seen)

    def switched_to(self, source: str, scenario: Scenario) -> Showing:
        return Showing(source, scenario, scenario, before=self, since=self.since)

    def _then(self, scenario: Scenario, moves: tuple[str, ...], seen: Plan | None) -> Showing:
        return replace(self, scenario=scenario, moves=moves, keep=seen or self.keep, before=self)
