"""What a sheet says besides its values.

Cells may be merged, struck through, hidden or coloured, and bands, markings and ditto marks stand among the
data. None of those is an aircraft.
"""

from __future__ import annotations

import re
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import replace

import numpy as np

from mssm.files.findings import Findings
from mssm.files.formats.sheet import LITERAL, Cell, Position, Sheet, Span, quoted, trimmed
from mssm.scenario import Bools
from mssm.text import MONTHS, listed

_DITTOS = {'"', "'", "“", "”", "„", "″", "’’", "〃", '-"-', ",,", "^", "↑", "do.", "ditto", "same"}
_DITTOS |= {"same as above", "as above", "s/a", "cont", "cont.", "(cont)", "(cont.)", "cont'd", "continued"}
_DITTOS |= {"-do-", "saa", "...", "…", '""', '" "', "“”", "“ ”"}
_MARKING = re.compile(
    r"\W*(exercise|unclass(ified)?|cui|fouo|controlled|confidential|secret|(for )?official use only|draft"
    r"|page \d+( of \d+)?|end of (report|list|board)|/+signed/+|dsn[\d :-]+|fy ?\d\d|(rev\.? |v\d+\.)\d+"
    rf"|\d\d? ?({'|'.join(MONTHS)}) ?(20)?\d\d|\d{{4}}[lz])(\W+(exercise|cui|fouo|unclassified))*\W*",
    re.IGNORECASE,
)
_BAND = re.compile(
    r"\W*((\w{1,7}[ -])?(flight|flt|section|amu|amxs|squadron|sqn|fs|fgs|hangar|row|block)(\W+\w{1,7}|\d\d?)?"
    r"|(sub ?)?totals?\b.*|.+ (sub ?)?totals?|spares?|legend|(cao|as of|updated|printed|prepared by)\b.*"
    r"|(approved|signed|reviewed|poc|pro super|source|notes?):.*|\D+:|avg|average|assigned|possessed"
    r"|\d+ (aircraft|jets)|blk ?\d\d|\d+(fs|amu)|[a-z]{1,2}-\d\d[a-z]"
    r"|(\d(st|nd|rd|th)|first|second|third|am|pm|night) go)\W*",
    re.IGNORECASE,
)
_HOURS = re.compile(r"\W*(in )?(h|hrs?|hours?|h+:mm|local)\W*", re.IGNORECASE)
_TAIL = re.compile(
    r"\*?(\d{1,7}|(af ?)?\d\d[- ]\d{3,5}|[a-z]{1,2}[- ]?\d{3,5})( ?\(.*\)| ?\*+)?", re.IGNORECASE
)
_ALL_ZULU = re.compile(
    r"(?!.*\b(local|not)\b).*"
    r"(\btimes?\W+(are )?(in )?z\b|\bz times?\b|\(z\)|(?<!\d[05] )\b(zulu|utc|gmt)\b(?! ?[-+=] ?\d))",
    re.IGNORECASE,
)


def is_ditto(cell: Cell) -> bool:
    return isinstance(cell, str) and cell.casefold() in _DITTOS


def is_unit(cell: Cell) -> bool:
    """What a row under the headings says of hours. Any other unit would change the figures."""
    return _fits(_HOURS, cell)


def is_marking(cell: Cell) -> bool:
    """EXERCISE, CUI, Page 1 of 2 and the like, which may stand in any column."""
    return _fits(_MARKING, cell)


def is_band(cell: Cell) -> bool:
    """A marking, or what divides a fleet or sums it up, such as Flight 1."""
    return is_marking(cell) or _fits(_BAND, cell)


def says_zulu(cell: Cell) -> bool:
    """A title or a footer such as ALL TIMES ZULU. The zone of one time, as in CAO 0500 ZULU, is not that."""
    return isinstance(cell, str) and cell[:1] != LITERAL and bool(_ALL_ZULU.match(cell[:400]))


def looks_like_tail(text: str) -> bool:
    """Mostly a number, as 88-0412, A102 and 102 (CANN) are."""
    return bool(_TAIL.fullmatch(text))


def _fits(pattern: re.Pattern[str], cell: Cell) -> bool:
    return isinstance(cell, str) and len(cell) < 80 and cell[:1] != LITERAL and bool(pattern.fullmatch(cell))


def with_cells(sheet: Sheet, cells: Mapping[Position, Cell]) -> Sheet:
    if not cells:
        return sheet
    rows = [*sheet.rows, *([] for _ in range(max(cells)[0] + 1 - len(sheet.rows)))]
    for row in {row for row, _ in cells}:
        rows[row] = list(rows[row])
    for (row, column), cell in cells.items():
        if cell != "":
            rows[row] += [""] * (column + 1 - len(rows[row]))
        if column < len(rows[row]):
            rows[row][column] = cell
    return replace(sheet, rows=rows)


def merged_down(sheet: Sheet, spans: Iterable[Span]) -> Sheet:
    """A merged value on each of its rows, and in its first column only: sideways, it is a title or a band."""
    return merged_over(sheet, (span._replace(right=span.left) for span in spans if span.bottom > span.top))


def merged_over(sheet: Sheet, spans: Iterable[Span]) -> Sheet:
    """A merged value in every cell that it covers."""
    cells = {
        (row, column): value
        for top, left, bottom, right in spans
        if (value := sheet.cell(top, left)) != ""
        for row in range(top, bottom + 1)
        for column in range(left, right + 1)
    }
    return with_cells(sheet, cells)


def without_struck(sheet: Sheet, positions: Iterable[Position], findings: Findings) -> Sheet:
    """Of these cells, only what is left standing."""
    looks, cells = sheet.looks, {}
    for at in sorted(positions):
        if at in looks.struck:
            cells[at] = ""
            findings.warn(sheet.place(*at), f"{quoted(sheet.cell(*at))} is struck through, and is left out.")
        elif at in looks.partly_struck:
            cells[at] = trimmed(looks.partly_struck[at])
            findings.warn(sheet.place(*at), f"only {quoted(cells[at])} is read; the rest is struck through.")
    return with_cells(sheet, cells)


def struck_cells(sheet: Sheet) -> set[Position]:
    return {*sheet.looks.struck, *sheet.looks.partly_struck}


def warn_of_hidden(
    sheet: Sheet, rows: Mapping[int, str], columns: Mapping[int, str], findings: Findings
) -> None:
    """Of the rows and columns that are read, each by what it holds. A filter hides live data too."""
    for names, hidden, is_row in (
        (rows, sheet.looks.hidden_rows, True),
        (columns, sheet.looks.hidden_columns, False),
    ):
        if found := sorted(hidden.intersection(names)):
            place = sheet.place(found[0]) if is_row else sheet.place(column=found[0])
            what = listed(list(dict.fromkeys(names[at] for at in found)), most=12)
            findings.warn(place, f"hidden, and read all the same: {what}. Delete what no longer counts.")


def odd_colour(sheet: Sheet, rows: Sequence[int], columns: Sequence[int], empty: Bools) -> Position | None:
    """An empty cell of a grid whose colour may mean something, being neither a stripe nor the ground."""
    row_at, column_at = ({each: at for at, each in enumerate(axis)} for axis in (rows, columns))
    shades = np.zeros(empty.shape, dtype=np.int32)
    numbered: dict[str, int] = {}
    for (row, column), colour in sheet.looks.coloured.items():
        if row in row_at and column in column_at:
            shades[row_at[row], column_at[column]] = numbered.setdefault(colour, len(numbered) + 1)
    lowest, highest = np.where(empty, shades, len(numbered)), np.where(empty, shades, 0)
    is_striped = any((highest.max(axis) <= lowest.min(axis)).all() for axis in (0, 1))
    if not numbered or (is_striped and np.count_nonzero(shades) > 1):
        return None
    rarest = 1 + np.bincount(shades.ravel())[1:].argmin()
    i, j = np.argwhere(shades == rarest)[0]
    return rows[i], columns[j]
