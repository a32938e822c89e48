"""What there is to try, and what comes of it: a move with what it buys, and the ranking of them all.

Each tail or shop has a family of options, and each option its ways. Families and options have a *ceiling*: a
change at least as good as any of theirs. Where it buys nothing, they need not be tried. Under the flight-line
rules more can be worse, so each says why it holds.
"""

from __future__ import annotations

from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from functools import reduce
from typing import Literal

from mssm.plan import Plan, Rank
from mssm.scenario import Scenario, WriteUp
from mssm.view.answer import ranked_by
from mssm.view.sorties import SortieKey

Kind = Literal["crew", "part", "all_parts", "cann", "shift_crew", "hold", "pair"]
Change = Callable[[Scenario], Scenario]


@dataclass(frozen=True)
class Move:
    """One thing that could be done, with what it buys."""

    kind: Kind
    action: str
    """What to do: 'Get tail 5's Radar Warning Receiver now'."""
    effect: str
    """What comes of it: 'Tail 5 is ready 96 h sooner'."""
    saving: float
    """Of TWCT. Negative where that is the price of a sortie or a swap."""
    twct: float
    rank: Rank
    """Of the plan after the move."""
    proven: bool
    """Both plans are proven best, so what it buys is exact."""
    apply: Change
    """Makes the move in the scenario that it was ranked for."""
    aircraft: str | None = None
    subsystem: str | None = None
    donor: str | None = None
    missed_weight: int = 0
    """After the move, like `changed_turns` and `swaps`."""
    changed_turns: int = 0
    swaps: int = 0
    shop: str | None = None
    buys: str = ""
    """Its gain in the first aim that it betters: 'saves sortie 110', 'avoids 1 swap'."""
    saved: tuple[str, ...] = ()
    """The missed sorties that are made after it, if it lowers the missed weight."""
    saved_keys: tuple[SortieKey, ...] = ()
    """The same with their days, as numbers may repeat."""
    latest: float | None = None
    """The last hour for its parts to come, or its cann to begin, and still save those sorties, or swaps."""
    deadline: str = ""
    """`latest` in words."""
    begins: float = 0
    """The hour at which it takes effect: a shift's start, or its usual end."""
    brief: str = ""
    """`action` without the descriptions and job numbers that it can do without."""
    steps: tuple[str, ...] = ()
    """A pair's two actions."""

    @property
    def description(self) -> str:
        return " ".join(f"{words}." for words in (self.action, self.effect, self.deadline) if words)

    @property
    def group(self) -> str:
        return f"Tail {self.aircraft}" if self.aircraft else self.shop or "Crews"


@dataclass(frozen=True)
class Ranking:
    """The moves that better a plan."""

    baseline: Plan
    moves: tuple[Move, ...]
    """Best first. Each is valued against the baseline alone, so what they buy does not add up."""
    complete: bool
    """False if under way or stopped, or if a solve went unproven and so may hide a gain."""

    @property
    def rule(self) -> str:
        return ranked_by(self.baseline)

    @property
    def groups(self) -> dict[str, list[Move]]:
        """The moves by tail, or else by shop, in the order of each group's best."""
        groups: dict[str, list[Move]] = {}
        for move in self.moves:
            groups.setdefault(move.group, []).append(move)
        return groups

    @property
    def leaders(self) -> tuple[Move, ...]:
        return tuple(moves[0] for moves in self.groups.values())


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
