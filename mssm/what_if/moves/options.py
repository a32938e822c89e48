"""What there is to try: for each tail or shop a family of options, and for each option its ways.

Families and options have a *ceiling*: a change at least as good as any of theirs. Where it buys nothing,
they need not be tried. Under the flight-line rules more can be worse, so each says why it holds.
"""

from __future__ import annotations

from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from functools import reduce

from mssm.scenario import Scenario, WriteUp
from mssm.what_if.moves.move import Change, Kind


@dataclass(frozen=True)
class Step:
    """One way to make a move, not yet valued."""

    kind: Kind
    action: str
    change: Change
    aircraft: str | None = None
    subsystem: str | None = None
    donor: str | None = None
    shop: str | None = None
    parts: tuple[WriteUp, ...] = ()
    """Those that it gets now."""
    put_off: Callable[[Scenario, float], Scenario] | None = None
    """The change, if its parts come, or its cann begins, only at this hour."""
    particulars: str = ""
    """The part of `action` that the tail and the subsystem can do without."""
    begins: float = 0
    """It changes nothing before this hour."""


@dataclass(frozen=True, eq=False)
class Option:
    """A move. Of its ways, such as a cann's donors, only one is listed."""

    kind: Kind
    ceiling: Change
    ways: Callable[[], Iterable[Step]]
    """The one to prefer among equals first."""
    write_ups: tuple[WriteUp, ...] = ()
    """Those whose parts it changes."""
    begins: float = 0
    """It changes nothing before this hour."""

    @classmethod
    def only(cls, step: Step) -> Option:
        return cls(step.kind, step.change, lambda: [step], step.parts, step.begins)


@dataclass(frozen=True, eq=False)
class Family:
    ceiling: Change
    options: Sequence[Option]
    bounds_twct: bool = True
    """If not, its ceiling and its options' hold for sorties and swaps alone."""


def in_turn(*changes: Change) -> Change:
    return lambda scenario: reduce(lambda changed, change: change(changed), changes, scenario)
