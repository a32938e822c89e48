"""A sheet in the making: where every kind of workbook meets the same limits and gets the same looks."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, field
from datetime import datetime
from itertools import product
from typing import NamedTuple

from mssm import limits
from mssm.files.findings import refusal
from mssm.files.formats.sheet import Cell, Looks, Position, Sheet, Span, check_size, trimmed
from mssm.files.formats.workbooks.number_formats import EPOCH_1900, as_formatted

COPY_OUT = "Copy the scenario's tables to a new workbook."
STRUCK_BY_RULE = (
    "conditional formatting strikes cells through, and MSSM cannot tell which, so it reads them as live. "
    "Delete the rows that no longer count."
)
NEVER_CALCULATED = (
    "every formula holds 0 or nothing, so it may never have been calculated. "
    "Open the workbook in Excel and save it."
)
ERRORS = {0: "#NULL!", 7: "#DIV/0!", 15: "#VALUE!", 23: "#REF!", 29: "#NAME?", 36: "#NUM!", 42: "#N/A"}
"""By their codes in the binary formats."""


class Style(NamedTuple):
    number_format: str = "General"
    struck: bool = False
    fill: str | None = None


PLAIN = Style()

Run = tuple[str, bool | None]
"""A stretch of a cell's text, and whether it is struck through. None leaves that to the cell's style."""


@dataclass
class Book:
    """What a workbook's sheets share."""

    name: str
    epoch: datetime = EPOCH_1900
    cells: int = 0

    def spend(self, cells: int) -> None:
        self.cells += cells
        if self.cells > limits.MAX_WORKBOOK_CELLS:
            fault = f"its used ranges hold more than {limits.MAX_WORKBOOK_CELLS:,} cells."
            raise refusal(self.name, fault, COPY_OUT)


@dataclass
class Builder:
    """Ranges may be given at any size. They are cut to the block that holds values."""

    book: Book
    tab: str | None
    hidden: bool = False
    rows: list[list[Cell]] = field(default_factory=list)
    height: int = 0
    width: int = 0
    merged: list[Span] = field(default_factory=list)
    hidden_rows: list[range] = field(default_factory=list)
    hidden_columns: list[range] = field(default_factory=list)
    filtered: bool = False
    fills: list[tuple[Span, str]] = field(default_factory=list)
    untold: list[str] = field(default_factory=list)
    formulas: int = 0
    idle_formulas: set[Position] = field(default_factory=set)
    _standing: dict[Position, str] = field(default_factory=dict)

    def reach(self, height: int, width: int) -> None:
        """Call before making room for a block of this size."""
        if height > self.height or width > self.width:
            height, width = max(height, self.height), max(width, self.width)
            check_size(Sheet(self.book.name, [], self.tab).place(), height, width)
            self.book.spend(height * width - self.height * self.width)
            self.height, self.width = height, width

    def put(
        self,
        row: int,
        column: int,
        value: Cell,
        style: Style = PLAIN,
        *,
        formula: bool = False,
        runs: Sequence[Run] = (),
    ) -> None:
        if isinstance(value, str):
            value = trimmed(value)
        self.formulas += formula
        if formula and value in ("", 0):
            self.idle_formulas.add((row, column))
        elif isinstance(value, float):
            value = as_formatted(value, style.number_format, self.book.epoch)
        if value == "":
            if style.fill:
                self.fills.append((Span(row, column, row, column), style.fill))
            return
        self.reach(row + 1, column + 1)
        self.rows.extend([] for _ in range(row + 1 - len(self.rows)))
        self.rows[row] += [""] * (column + 1 - len(self.rows[row]))
        self.rows[row][column] = value
        if (standing := _left_standing(runs, style)) is not None:
            self._standing[row, column] = standing

    def doubt_idle_formulas(self) -> None:
        """For a file whose writer may have put 0 or nothing in place of each formula's result."""
        if 0 < self.formulas == len(self.idle_formulas):
            self.untold.append(NEVER_CALCULATED)

    def sheet(self) -> Sheet:
        merged = [span for span in self._clipped(self.merged) if span[:2] != span[2:]]
        fills = [(cut, colour) for span, colour in self.fills for cut in self._clipped([span])]
        for spans in merged, [span for span, _ in fills]:
            if sum((s.bottom + 1 - s.top) * (s.right + 1 - s.left) for s in spans) > limits.MAX_SHEET_CELLS:
                raise ValueError("Ranges overlap.")
        covered = {at for span in merged for at in _positions(span) if at != span[:2]}
        for row, column in covered:  # What lies under a merge is not on show.
            if row < len(self.rows) and column < len(self.rows[row]):
                self.rows[row][column] = ""
        for cells in self.rows:
            while cells and cells[-1] == "":
                cells.pop()
        standing = {at: text for at, text in self._standing.items() if at not in covered}
        looks = Looks(
            merged=tuple(merged),
            hidden_rows=_within(self.hidden_rows, self.height),
            hidden_columns=_within(self.hidden_columns, self.width),
            filtered=self.filtered,
            struck=frozenset(at for at, text in standing.items() if not text),
            partly_struck={at: text for at, text in standing.items() if text},
            coloured={at: colour for span, colour in fills for at in _positions(span) if at not in covered},
            idle_formulas=frozenset(self.idle_formulas),
            untold=tuple(dict.fromkeys(self.untold)),
        )
        return Sheet(self.book.name, self.rows, self.tab, hidden=self.hidden, looks=looks)

    def _clipped(self, spans: Iterable[Span]) -> Iterator[Span]:
        for top, left, bottom, right in spans:
            bottom, right = min(bottom, self.height - 1), min(right, self.width - 1)
            if 0 <= top <= bottom and 0 <= left <= right:
                yield Span(top, left, bottom, right)


def runs_between(text: str, starts: Iterable[tuple[int, bool]]) -> list[Run]:
    """From where each font takes over, as the binary formats give it."""
    marks: list[tuple[int, bool | None]] = [(0, None), *starts]
    ends = [start for start, _ in marks[1:]] + [len(text)]
    return [(text[start:end], struck) for (start, struck), end in zip(marks, ends, strict=True)]


def _left_standing(runs: Sequence[Run], style: Style) -> str | None:
    """The text that is not struck through, or None if nothing is struck."""
    if not runs:
        return "" if style.struck else None
    settled = [(text, style.struck if struck is None else struck) for text, struck in runs]
    if not any(struck and text.strip() for text, struck in settled):
        return None
    return " ".join("".join(" " if struck else text for text, struck in settled).split())


def _positions(span: Span) -> Iterator[Position]:
    return product(range(span.top, span.bottom + 1), range(span.left, span.right + 1))


def _within(ranges: Iterable[range], size: int) -> frozenset[int]:
    inside: list[int] = []
    for stretch in sorted(ranges, key=lambda stretch: stretch.start):
        inside += range(max(stretch.start, inside[-1] + 1 if inside else 0), min(stretch.stop, size))
    return frozenset(inside)
