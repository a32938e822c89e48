"""What a sheet shows its owner beyond the values in its cells."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from typing import NamedTuple

Position = tuple[int, int]
"""A row and a column, from zero."""


class Span(NamedTuple):
    """A block of cells, its last row and column included."""

    top: int
    left: int
    bottom: int
    right: int


@dataclass(frozen=True)
class Looks:
    """Facts only: what they mean for a table is for its reader to say."""

    merged: tuple[Span, ...] = ()
    """Each has its value in its top left cell, and is blank elsewhere."""
    hidden_rows: frozenset[int] = frozenset()
    """By hand, by a filter, in a collapsed group or with no height."""
    hidden_columns: frozenset[int] = frozenset()
    filtered: bool = False
    """A filter is in force, and may be what hides the rows."""
    struck: frozenset[Position] = frozenset()
    """Cells whose whole value is struck through."""
    partly_struck: Mapping[Position, str] = field(default_factory=dict)
    """What is left standing where only some of the text is struck through. The cell holds all of it."""
    coloured: Mapping[Position, str] = field(default_factory=dict)
    """Blank cells with a fill other than white. Equal colours have equal names, which are not for show."""
    idle_formulas: frozenset[Position] = frozenset()
    """Formulas that give "" or 0, as those filled down past the end of a list do."""
    untold: tuple[str, ...] = ()
    """What the file does not tell and could change the plan, as sentences that each end in a remedy."""

    def transposed(self) -> Looks:
        return replace(
            self,
            merged=tuple(Span(left, top, right, bottom) for top, left, bottom, right in self.merged),
            hidden_rows=self.hidden_columns,
            hidden_columns=self.hidden_rows,
            struck=frozenset((c, r) for r, c in self.struck),
            partly_struck={(c, r): text for (r, c), text in self.partly_struck.items()},
            coloured={(c, r): colour for (r, c), colour in self.coloured.items()},
            idle_formulas=frozenset((c, r) for r, c in self.idle_formulas),
        )
