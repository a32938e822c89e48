"""What the one editor needs to know of a table. No Streamlit here.

Every cell is text. A table reads typed text into entries, which name what they change by its content and
never by its position, so they hold whatever has happened to the scenario since it was drawn.
"""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any, Literal, NamedTuple, Protocol

from mssm.files.layout.values import BadValueError
from mssm.scenario import Scenario


@dataclass(frozen=True)
class Column:
    id: str
    title: str
    width: int
    """The least, in pixels."""
    kind: Literal["text", "number", "cell", "mark"] = "text"
    hint: str = ""
    example: str = ""
    """Stands faintly in the blank row."""
    options: Sequence[str] = ()
    """Names to show as they match what is being typed."""


@dataclass(frozen=True)
class Row:
    key: str
    """Rows with one key are interchangeable."""
    cells: Sequence[str]
    notes: Mapping[str, str] = field(default_factory=dict)
    """By column: what a cell's text leaves unsaid."""
    faint: Mapping[str, str] = field(default_factory=dict)
    """By column: what follows from the row, drawn faintly after the text."""


@dataclass(frozen=True)
class Look:
    title: str
    thing: str
    """What one entry changes, for the label of an undo step."""
    hint: str
    grows: bool = False
    """Rows can be added and removed."""
    named: bool = False
    """The first column names the rows. A pasted row goes to the row of its name."""
    about_faults: bool = False
    """An edit may leave too few aircraft for the missions."""


class Typed(NamedTuple):
    """What the user did to one row."""

    key: str | None
    """None for a new row."""
    texts: Mapping[str, str]
    """By column."""
    remove: bool = False


class Entry(NamedTuple):
    """Typed text that has been read, and stands or falls together."""

    columns: tuple[str, ...]
    label: str
    change: Any
    """For the table's `write`."""
    key: str | None
    """Of the row, afterwards."""
    doubt: str = ""
    """What had to be assumed in reading it."""


class Fault(NamedTuple):
    """Typed text that is not applied."""

    columns: tuple[str, ...]
    """Whose text stays on screen."""
    message: str
    column: str | None = None
    """The cell at fault, if it is one."""


class Table(Protocol):
    """A part of one scenario."""

    @property
    def look(self) -> Look: ...

    @property
    def columns(self) -> Sequence[Column]: ...

    def rows(self) -> Sequence[Row]: ...

    def read(self, typed: Typed) -> Iterator[Entry | Fault]: ...

    def write(self, scenario: Scenario, changes: Sequence[Any]) -> Scenario:
        """Raises `InputError` if the result could not be planned."""


def said_at(place: str, bad: BadValueError) -> str:
    """A parser does not know where its text came from."""
    return f"{place[:1].upper()}{place[1:]}: {bad.fault} {bad.remedy}".strip()


def width_for(names: Sequence[str], most: int = 270) -> int:
    return min(most, 22 + 7 * max([4, *map(len, names)]))
