"""Rows of cells and how they look, the same whether they came from a text file or a workbook."""

from __future__ import annotations

import re
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field, replace
from datetime import datetime, timedelta
from functools import cached_property
from itertools import islice, zip_longest
from typing import NamedTuple

from mssm import limits
from mssm.files.findings import refusal

Position = tuple[int, int]
"""A row and a column, from zero."""
LITERAL = "'"
"""As in Excel, a leading apostrophe means that the rest is text, exactly as it stands."""

_PADDING = " \t\r\n\xa0\u2007\u2009\u200b\u202f\u3000\ufeff"
_TOP_ROWS = 50
_PLAIN_DECIMAL = re.compile(r"\d+([.,])(?:\d{1,2}|\d{4,})")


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


@dataclass(frozen=True)
class Unsaved:
    """A formula whose result is not in the file."""

    formula: str


Cell = str | float | timedelta | datetime | Unsaved
"""A blank is the empty string. A number that its format makes a name, such as 88-0412, is that text."""


@dataclass(frozen=True, eq=False)
class Sheet:
    """Rows and columns count from zero. Rows may differ in length."""

    file: str
    rows: list[list[Cell]]
    tab: str | None = None
    delimiter: str | None = None
    turned: bool = False
    """The rows here are the file's columns."""
    hidden: bool = False
    looks: Looks = field(default_factory=Looks)

    def cell(self, row: int, column: int) -> Cell:
        cells = self.rows[row] if row < len(self.rows) else []
        return cells[column] if column < len(cells) else ""

    def filled(self, row: int) -> list[int]:
        """The columns in which a row is not blank."""
        return [column for column, cell in enumerate(self.rows[row]) if cell != ""]

    def used_rows(self, start: int = 0) -> Iterator[int]:
        return (r for r in range(start, len(self.rows)) if self.rows[r].count("") < len(self.rows[r]))

    def top_rows(self) -> list[int]:
        """The rows in which headings are looked for."""
        return list(islice(self.used_rows(), _TOP_ROWS))

    def transposed(self) -> Sheet:
        columns = [list(column) for column in zip_longest(*self.rows, fillvalue="")]
        return replace(self, rows=columns, turned=not self.turned, looks=self.looks.transposed())

    def place(self, row: int | None = None, column: int | None = None) -> str:
        """'Monday.xlsx, sheet a_ij, row 7, column C', as Excel counts."""
        if self.turned:
            row, column = column, row
        parts = (
            self.file,
            self.tab and f"sheet {self.tab}",
            row is not None and f"row {row + 1}",
            column is not None and f"column {column_letters(column)}",
        )
        return ", ".join(part for part in parts if part)

    @cached_property
    def distinct_cells(self) -> frozenset[Cell]:
        return frozenset().union(*self.rows)

    @cached_property
    def decimal_mark(self) -> str | None:
        """The mark that the sheet's unmistakable numbers, such as 1,5, agree on."""
        texts = (cell for cell in self.distinct_cells if isinstance(cell, str))
        marks = {found[1] for text in texts if (found := _PLAIN_DECIMAL.fullmatch(text))}
        if not marks and self.delimiter == ",":  # Excel separates by commas only where decimals use points.
            return "."
        return marks.pop() if len(marks) == 1 else None


def trimmed(text: str) -> str:
    return text if text[:1] == LITERAL else text.strip(_PADDING)


def shown(cell: Cell) -> str:
    """A cell as its owner would know it."""
    match cell:
        case float():
            return f"{cell:.15g}"
        case datetime():
            return cell.isoformat(" ", "minutes").removesuffix(" 00:00")
        case timedelta():
            hours, minutes = divmod(round(abs(cell) / timedelta(minutes=1)), 60)
            return f"{'-' if cell < timedelta() else ''}{hours}:{minutes:02}"
        case Unsaved():
            return cell.formula
        case _:
            return cell


def quoted(cell: Cell) -> str:
    """A cell for a message: on one line, and not too long."""
    text = "".join(letter if letter.isprintable() else " " for letter in shown(cell)[:81])
    return f"'{text[:80]}…'" if len(text) > 80 else f"'{text}'"


def column_letters(column: int) -> str:
    before, last = divmod(column, 26)
    return (column_letters(before - 1) if before else "") + chr(ord("A") + last)


def check_size(place: str, rows: int, columns: int) -> None:
    if rows > limits.MAX_SHEET_ROWS or rows * columns > limits.MAX_SHEET_CELLS:
        raise refusal(
            place,
            f"the used range is too large: it reaches row {rows:,} and spans {columns:,} columns.",
            f"Delete what lies outside the table. The limit is {limits.MAX_SHEET_ROWS:,} rows "
            f"and {limits.MAX_SHEET_CELLS:,} cells.",
        )
