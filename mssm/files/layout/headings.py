"""The headings of a list, on one row or two, and which of a table's columns each stands for."""

from __future__ import annotations

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import lru_cache
from typing import Literal, NamedTuple

from mssm.files.formats.sheet import LITERAL, Cell, Sheet, shown
from mssm.files.layout.labels import words
from mssm.files.layout.marks import merged_down

IN_HOURS = "(in)?(h|hrs?|hours)?"
LOCAL_TIME = "(dateandtime|datetime|date|time|dtg)?(l|local)?"

_UNIT = re.compile(r"(.+?)\W+(?:in )?(days|min|mins|minutes|z|zulu|utc|gmt|l|local)\W*", re.IGNORECASE)
_TIMES = re.compile(r"\d\d:?\d\d ?[-–] ?\d\d:?\d\d")
"""The only figures that a second row of headings may have: a shift's, under its name."""
_WIDEST = 300
"""A row with more cells than this is a grid's."""


@dataclass(frozen=True, eq=False)
class Column:
    heading: str
    patterns: Sequence[str]
    """For a heading in lower case, without spaces or punctuation. A later one counts if no earlier fits."""
    kind: Literal["name", "figure", "time", "text"]
    required: bool = False
    unless: Sequence[Column] = ()
    """Any of which may stand in for it."""
    most: int = 0
    """How many different values it may hold, if that is limited."""
    is_unique: bool = False
    """No two rows have the same value, so nothing in it is a ditto mark."""
    telltale: str = ""
    """A value that gives the column away, whatever its heading."""
    repeats: bool = False
    """There may be many, whose headings are values themselves, as Mon, Tue and Wed are."""

    @property
    def has_units(self) -> bool:
        return self.kind in ("figure", "time")


class Headings(NamedTuple):
    top: int
    row: int
    """The last of the heading rows."""
    texts: tuple[str, ...]
    """For each of the sheet's columns."""
    found: dict[Column, list[int]]
    """Where each column could be."""

    def lacking(self, columns: Sequence[Column]) -> list[Column]:
        if not any(column.kind == "name" for column in self.found):  # Nothing stands in for every name.
            return [c for c in columns if c.required and c not in self.found]
        return [c for c in columns if c.required and self.found.keys().isdisjoint([c, *c.unless])]


def unmerged(sheet: Sheet) -> Sheet:
    """The sheet on which a list is read."""
    return merged_down(sheet, sheet.looks.merged)


def candidates(sheet: Sheet, columns: Sequence[Column]) -> Iterator[Headings]:
    """Each of the top rows, read as headings."""
    return (headings_at(sheet, row, columns) for row in sheet.top_rows())


def headings_at(sheet: Sheet, row: int, columns: Sequence[Column]) -> Headings:
    upper = _texts(sheet, row)
    if len(upper) > _WIDEST:
        return Headings(row, row, upper, {})
    single = Headings(row, row, upper, matched([(text,) for text in upper], columns))
    lower = _texts(sheet, row + 1)
    if not any(upper) or not any(lower[1:]) or any(map(str.isdigit, _TIMES.sub("", " ".join(lower)))):
        return single  # A first cell alone is a band.
    width = max(len(upper), len(lower))
    upper, lower = (texts + ("",) * (width - len(texts)) for texts in (upper, lower))
    readings = list(_joined(upper, lower))
    double = Headings(row, row + 1, tuple(each[0] for each in readings), matched(readings, columns))
    if not any(top and bottom in ("", top) for top, bottom in zip(upper, lower, strict=True)):
        # Both rows are full: a title and its headings, unless the words only make sense together.
        alone = Headings(row, row, lower, matched([(text,) for text in lower], columns))
        return (
            double
            if single.lacking(columns) and alone.lacking(columns) and not double.lacking(columns)
            else single
        )
    is_merged = any(span.top == row < span.bottom for span in sheet.looks.merged)
    return double if is_merged or _yield(double) > _yield(single) else single


def matched(readings: Sequence[Sequence[str]], columns: Sequence[Column]) -> dict[Column, list[int]]:
    """Each heading has its readings, the fullest first."""
    ranked: dict[Column, list[tuple[int, int]]] = {}
    for at, texts in enumerate(readings):
        if fit := next(filter(None, (_fit(text, tuple(columns)) for text in texts if text)), None):
            ranked.setdefault(fit[0], []).append((fit[1], at))
    return {column: [at for rank, at in fits if rank == min(fits)[0]] for column, fits in ranked.items()}


def with_telltales(sheet: Sheet, headings: Headings, columns: Sequence[Column]) -> Headings:
    found = dict(headings.found)
    for column in (column for column in columns if column.telltale and column not in found):
        taken = {at for places in found.values() for at in places}
        for at, text in enumerate(headings.texts):
            # An order for a part can be closed, too.
            if (
                at not in taken
                and text
                and not re.search("part|supply|order|prev|last|yest", text.casefold())
            ):
                cells = {sheet.cell(row, at) for row in range(headings.row + 1, len(sheet.rows))}
                if any(re.fullmatch(column.telltale, shown(cell), re.IGNORECASE) for cell in cells):
                    found[column] = [at]
                    break
    return headings._replace(found=found)


def unit_of(heading: str) -> str:
    """'days', 'min', 'Z' or 'local', if the heading says so of all its cells."""
    if found := _UNIT.fullmatch(heading[:100]):
        return {"d": "days", "m": "min", "l": "local"}.get(found[2][0].casefold(), "Z")
    return "days" if "days" in words(heading)[:1] else ""


def _yield(headings: Headings) -> tuple[int, int, int]:
    """How much is understood: columns, their halves such as date and time, and units."""
    places = [at for each in headings.found.values() for at in each]
    return len(headings.found), len(places), sum(bool(unit_of(headings.texts[at])) for at in places)


def _joined(upper: Sequence[str], lower: Sequence[str]) -> Iterator[tuple[str, ...]]:
    above = ""
    for top, bottom in zip(upper, lower, strict=True):
        above = top or above  # as a heading that is merged sideways leaves its other cells blank
        yield (top,) if bottom in ("", top) else (f"{above} {bottom}".strip(), bottom)


@lru_cache(maxsize=4096)
def _fit(text: str, columns: tuple[Column, ...]) -> tuple[Column, int] | None:
    if text.startswith(LITERAL) or len(text) > 100:
        return None
    bare = _UNIT.fullmatch(text)
    for column in columns:
        forms = [text, bare[1]] if bare and column.has_units else [text]
        for rank, pattern in enumerate(column.patterns):
            if any(re.fullmatch(pattern, "".join(words(form))) for form in forms):
                return column, 2 * rank + (unit_of(text) == "Z")  # Of two clocks, the local one is read.
    return None


def _texts(sheet: Sheet, row: int) -> tuple[str, ...]:
    cells: list[Cell] = sheet.rows[row] if row < len(sheet.rows) else []
    return tuple(" ".join(shown(cell).split()) for cell in cells)
