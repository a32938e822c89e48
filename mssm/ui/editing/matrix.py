"""A table with a name on each row and each column. Every cell is applied or refused by itself."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Any

from mssm.files.layout.values import BadValueError
from mssm.files.typed import match
from mssm.scenario import Scenario
from mssm.ui.editing.table import Column, Entry, Fault, Look, Row, Typed, said_at

CORNER = "name"
_ACROSS = "of "  # Keeps a column called 'name' apart from the corner.

Cell = tuple[str, str]
"""A row's name and a column's."""


@dataclass(frozen=True, kw_only=True)
class Matrix:
    look: Look
    columns: Sequence[Column]
    """The corner's id is `CORNER`, and each other's is `column_id` of its name."""
    rows: Callable[[], Sequence[Row]]
    """Each keyed by its name."""
    down: Sequence[str]
    """The names that a row may have, on this page or another."""
    kinds: tuple[str, str]
    """What the rows and the columns are named after, such as 'tail'."""
    parse: Callable[[Cell, str], object]
    put: Callable[[Scenario, Mapping[Cell, Any]], Scenario]
    describe: Callable[[Cell], str]

    @cached_property
    def across(self) -> list[str]:
        return [column.title for column in self.columns[1:]]

    def read(self, typed: Typed) -> Iterator[Entry | Fault]:
        try:
            name = (
                typed.key
                if typed.key is not None
                else match(typed.texts.get(CORNER, ""), self.down, self.kinds[0])
            )
        except BadValueError as bad:
            yield Fault(tuple(typed.texts), said_at(self.columns[0].title, bad), CORNER)
            return
        for column, text in typed.texts.items():
            if column != CORNER:
                cell = name, column.removeprefix(_ACROSS)
                place = self.describe(cell)
                try:
                    yield Entry((column,), f"Edit {place}", (cell, self.parse(cell, text)), typed.key)
                except BadValueError as bad:
                    kept = (column, CORNER) if typed.key is None else (column,)
                    yield Fault(kept, said_at(place, bad), column)

    def write(self, scenario: Scenario, changes: Sequence[tuple[Cell, Any]]) -> Scenario:
        return self.put(scenario, dict(changes))


def column_id(name: str) -> str:
    return _ACROSS + name
