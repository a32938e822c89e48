"""How a table is known, read and written, and what the tables hold before they are joined."""

from __future__ import annotations

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from datetime import date, datetime, time
from typing import Any

import numpy as np

from mssm.clock import Clock, computer_time_zone
from mssm.files.findings import Findings
from mssm.files.formats.sheet import Sheet
from mssm.files.layout.headings import Column
from mssm.files.layout.matching import Fleet, resolve
from mssm.files.layout.names import Axis, Name
from mssm.files.layout.records import Records
from mssm.scenario import Floats, Rules, Scenario, WriteUp

Rows = list[list[str | float | date | time]]
Fields = dict[str, tuple[Any, ...]]
"""Tables of `Scenario`, by the name of the field."""
FORMAT_VERSION = 3
OPTIONS = ("sortie_hours", "change_turns", "break_rate", "abort_rate")
"""The settings that only the flight line has, by their names in `Scenario`."""
NOT_STATED = "Not stated"
"""The subsystem of a fault that names none. Every mission type needs it."""

_NO_NAMES = Axis(partial=True)


def headed(columns: Sequence[Column], rows: Rows) -> Rows:
    """Put the headings above the rows. With no rows there are no headings either."""
    return rows and [[column.heading for column in columns], *rows]


def with_used_columns(
    always: Sequence[Column], columns: Sequence[Column], rows: Sequence[Mapping[Column, Any]]
) -> Rows:
    """Lay out rows under their headings, without the columns that need not be there and are all blank."""
    used = [c for c in columns if c in always or any(row.get(c) for row in rows)]
    return headed(used, [[row.get(column, "") for column in used] for row in rows])


@dataclass(frozen=True)
class Known:
    """What the scenario's other tables have settled."""

    clock: Clock
    names: Mapping[str, Axis]
    """By kind: 'tail', 'subsystem', 'mission type' and, once any are named, 'shop'."""
    in_use: bool
    """False under the report's rules, where a flight-line table need not fit the others."""
    adds: Scenario | None = None
    """The scenario to whose rows these are added, as a paste's are."""

    @property
    def fleet(self) -> Fleet:
        return Fleet(self.names["tail"].texts)

    def spelled(self, names: Sequence[Name | None], kind: str, findings: Findings) -> list[str]:
        """As the other tables spell them. None becomes a blank."""
        given = [name for name in names if name]
        found = resolve(
            given, self.names[kind], kind, findings if self.in_use else Findings(findings.answers)
        )
        texts = dict(zip(given, found, strict=True))
        return [(texts[name] or name.text) if name else "" for name in names]

    def column(self, records: Records, rows: Sequence[int], column: Column, kind: str) -> dict[int, str]:
        """Read each row's name in a column, as the other tables spell it. An optional one may be blank."""
        read = records.name if column.required else records.optional_name
        given = (read(row, column, kind) for row in rows)
        names = [None if name and name.is_placeholder and not column.required else name for name in given]
        return dict(zip(rows, self.spelled(names, kind, records.findings), strict=True))


@dataclass(frozen=True, eq=False)
class Table:
    name: str
    """Under which it is saved."""
    title: str
    words: str
    """Searched for among the words of a name or a title, so that 'Monday a_ij (2)' is still a_ij."""
    guide: str
    """What to fill in, for the workbook's Read me."""
    rows_of: Callable[[Scenario], Rows]
    """With the headings first. Empty if the scenario has no use for the table."""
    columns: Sequence[Column] = ()
    """Of a list. A grid has none."""
    read: Callable[[Sheet, Known, Findings], Fields] | None = None
    """For a flight-line table: gives the `fields`.

    The other tables depend on one another, and `joining` reads them together.
    """
    is_timed: bool = False
    """Whether it needs a start time."""
    fields: Sequence[str] = ()
    """The fields of `Scenario` that a flight-line table holds."""
    fewest_headings: int = 0
    """If set, most units have no such table, and its headings are much like a status board's.

    A sheet with another name is then taken for it only with this many of its headings, and no others.
    """


@dataclass(frozen=True)
class Grid:
    """Subsystems by tails, or in the MESL by mission types. Empty, it clashes with no other table."""

    subsystems: Axis = _NO_NAMES
    across: Axis = _NO_NAMES
    values: Floats = field(default_factory=lambda: np.zeros((0, 0)))
    """Infinite where a figure is unknown."""


@dataclass(frozen=True)
class Grids:
    repair_hours: Grid = Grid()
    parts_wait: Grid = Grid()
    details: tuple[WriteUp, ...] = ()
    """Kept from the current scenario. The grids are laid over them."""


@dataclass(frozen=True)
class Listing:
    tails: Axis = _NO_NAMES
    subsystems: Axis = _NO_NAMES
    write_ups: tuple[WriteUp, ...] = ()
    """Named as on the axes, and not yet rounded."""
    grounded: Mapping[str, str] = field(default_factory=dict)
    """The tails that the list calls NMC, each with the place where."""
    airframes: Mapping[str, Mapping[str, Any]] = field(default_factory=dict)
    """For each tail, the fields of `Airframe` for which the list has a column."""
    about_airframes: Findings = field(default_factory=Findings)
    """What was found in those columns. How much it matters depends on the rules."""


@dataclass(frozen=True)
class Missions:
    types: Axis = _NO_NAMES
    counts: tuple[int, ...] | None = ()
    """None if they are left to the flying schedule."""
    weights: tuple[int, ...] = ()
    earlier_weights: Mapping[str, int] = field(default_factory=dict)
    """For the MESL's types that this table leaves out."""


@dataclass(frozen=True)
class Settings:
    """None is a setting that was not given."""

    crews: int | None = None
    name: str | None = None
    start: datetime | None = None
    time_zone: str | None = None
    rules: Rules | None = None
    ready_before: float | None = None
    locks: tuple[tuple[Name, Name], ...] = ()
    taken_out: tuple[Name, ...] = ()
    options: Mapping[str, Any] = field(default_factory=dict)
    """Those of the `OPTIONS` that were given."""
    version: int | None = None
    """With one, MSSM wrote these, so what they leave out is meant to be absent."""

    @property
    def clock(self) -> Clock:
        return Clock(self.start, self.time_zone or computer_time_zone())


@dataclass(frozen=True)
class Tables:
    faults: Grids | Listing
    mesl: Grid
    missions: Missions
    settings: Settings
    current: Scenario | None = None
    kept: Scenario | None = None
    """The current scenario, if the upload replaces only a part of it."""
