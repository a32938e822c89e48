"""What there is to say of a table: how it is known, how it is read, and how it is written."""

from __future__ import annotations

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from datetime import date, time
from typing import Any

from mssm.clock import Clock
from mssm.files.findings import Findings
from mssm.files.formats.sheet import Sheet
from mssm.files.layout.alignment import resolve
from mssm.files.layout.headings import Column
from mssm.files.layout.names import Axis, Name
from mssm.scenario import Scenario

Rows = list[list[str | float | date | time]]


def headed(columns: Sequence[Column], rows: Rows) -> Rows:
    """Nothing, if there are no rows."""
    return rows and [[column.heading for column in columns], *rows]


@dataclass(frozen=True)
class Known:
    """What the scenario's other tables have settled."""

    clock: Clock
    names: Mapping[str, Axis]
    """By kind: 'tail', 'subsystem' and 'mission type'."""
    in_use: bool
    """False under the report's rules, where a flight-line table need not fit the others."""

    def spelled(self, names: Sequence[Name | None], kind: str, findings: Findings) -> list[str]:
        """As the other tables spell them. None becomes a blank."""
        given = [name for name in names if name]
        found = resolve(
            given, self.names[kind], kind, findings if self.in_use else Findings(findings.answers)
        )
        texts = dict(zip(given, found, strict=True))
        return [(texts[name] or name.text) if name else "" for name in names]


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
    read: Callable[[Sheet, Known, Findings], tuple[Any, ...]] | None = None
    """For a flight-line table: gives the field of `Scenario` that has the table's name.

    The other tables depend on one another, and `joining` reads them together.
    """
    is_timed: bool = False
    """Whether it needs a start time."""
