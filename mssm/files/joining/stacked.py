"""Several tables on one sheet, one under another or side by side."""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import replace
from itertools import dropwhile, groupby, pairwise

from mssm.files.formats.sheet import Sheet, shown
from mssm.files.layout import values
from mssm.files.layout.headings import Headings, headings_at
from mssm.files.layout.labels import Label, label_of
from mssm.files.tables.board.columns import SHOP, STATUS
from mssm.files.tables.catalogue import FLIGHT_LINE, GRIDS, LISTS, table_named
from mssm.files.tables.grid_cells import or_nan
from mssm.files.tables.mesl import MESL
from mssm.files.tables.settings import SETTINGS
from mssm.files.tables.table import Table
from mssm.files.tables.write_ups import WRITE_UPS

_Parts = list[tuple[Sheet, Table | None]]

_MOST_BLOCKS = 200
_MOST_BESIDE = 10
_LONGEST_BESIDE = 1_000
_TITLE_AND_HEADINGS = 3


def list_headed(sheet: Sheet, row: int) -> Table | None:
    """The list of whose columns this row heads the most."""
    fits = [(table, headings_at(sheet, row, table.columns)) for table in LISTS]
    fits = [(table, headings) for table, headings in fits if _is_convincing(table, headings)]
    if fits:
        return max(fits, key=lambda fit: (fit[0] not in FLIGHT_LINE, len(fit[1].found)))[0]
    return SETTINGS if {Label.SETTING, Label.VALUE} <= set(map(label_of, sheet.rows[row])) else None


def parted(sheet: Sheet, named: Table | None) -> _Parts:
    """Each table as a sheet on which the others' cells are blank."""
    beside = _side_by_side(sheet, named) or [(sheet, named)]
    return [part for each in beside for part in _unstacked(*each) or [each]]


def _side_by_side(sheet: Sheet, named: Table | None) -> _Parts:
    """Empty unless there are several. An empty column may as well be a spacer within one table."""
    if named in GRIDS or len(sheet.rows) > _LONGEST_BESIDE:
        return []
    blocks = _runs(sorted({column for row in sheet.used_rows() for column in sheet.filled(row)}))
    if not 1 < len(blocks) <= _MOST_BESIDE:
        return []
    starts: list[tuple[int, Table | None]] = []
    for block in blocks:
        part = _columns(sheet, block[0], block[-1] + 1)
        table = next(filter(None, (_table_of(part, rows) for rows in _runs(part.top_rows()))), None)
        if table and table not in (earlier for _, earlier in starts):
            starts.append((block[0] if starts else 0, table))
        elif starts and starts[-1][1] is WRITE_UPS and not table and _is_tally(part):
            starts.append((block[0], None))
    if len(starts) < 2:
        return []
    edges = pairwise([*(column for column, _ in starts), blocks[-1][-1] + 1])
    return [(_columns(sheet, *edge), table) for edge, (_, table) in zip(edges, starts, strict=True)]


def _is_tally(part: Sheet) -> bool:
    """Such as Status and Count, whose rows have nothing to do with the board's."""
    return any(
        len(part.filled(row)) == 2
        and label_of(part.cell(row, part.filled(row)[1])) in (Label.COUNT, Label.TOTAL, Label.CREWS)
        and headings_at(part, row, WRITE_UPS.columns).found.keys() <= {STATUS, SHOP}
        for row in part.top_rows()[:_TITLE_AND_HEADINGS]
    )


def _unstacked(sheet: Sheet, named: Table | None) -> _Parts:
    """Empty unless there are several."""
    blocks = _runs(sheet.used_rows())
    if not 1 < len(blocks) <= _MOST_BLOCKS:
        return []
    starts: list[tuple[int, Table | None]] = []
    for block in blocks:
        table = _table_of(sheet, block)
        if table and not starts and named in GRIDS:
            return []
        if table and (not starts or table is not starts[-1][1]):  # Long printouts repeat their headings.
            starts.append((block[0] if starts else 0, table))
        elif not starts and len(block) > _TITLE_AND_HEADINGS and len(sheet.filled(block[-1])) > 2:
            starts.append(
                (0, named)
            )  # A table that is not understood must not pass for the next one's title.
    if len(starts) < 2:
        return []
    edges = pairwise([*(row for row, _ in starts), len(sheet.rows)])
    return [(_part(sheet, *edge), table) for edge, (_, table) in zip(edges, starts, strict=True)]


def _is_convincing(table: Table, headings: Headings) -> bool:
    """Two known headings among many others are chance."""
    found, filled = len(headings.found), sum(map(bool, headings.texts))
    return not headings.lacking(table.columns) and (found >= 3 or 2 * found > filled)


def _table_of(sheet: Sheet, block: list[int]) -> Table | None:
    for at, row in enumerate(block[:_TITLE_AND_HEADINGS]):
        if table := list_headed(sheet, row):
            return table
        if len(filled := _from_corner(sheet, row)) > 1:
            titles = (table_named(shown(sheet.cell(r, sheet.filled(r)[0]))) for r in block[:at])
            if titled := next((table for table in titles if table in {*GRIDS, MESL}), None):
                return titled
            cells = {sheet.cell(r, column) for r in block[at + 1 :] for column in filled[1:]}
            by_words = not any(shown(sheet.cell(row, column))[-1].isdigit() for column in filled[1:])
            return MESL if by_words and all(or_nan(values.mark, cell) <= 1 for cell in cells) else None
    return None


def _from_corner(sheet: Sheet, row: int) -> list[int]:
    """The filled columns, from the one headed Subsystem on."""
    return list(dropwhile(lambda at: label_of(sheet.cell(row, at)) is not Label.SUBSYSTEM, sheet.filled(row)))


def _runs(numbers: Iterable[int]) -> list[list[int]]:
    return [[at for _, at in run] for _, run in groupby(enumerate(numbers), lambda pair: pair[1] - pair[0])]


def _columns(sheet: Sheet, left: int, end: int) -> Sheet:
    return _part(sheet.transposed(), left, end).transposed()


def _part(sheet: Sheet, top: int, end: int) -> Sheet:
    looks = sheet.looks
    looks = replace(
        looks,
        merged=tuple(span for span in looks.merged if top <= span.top < end),
        struck=frozenset(at for at in looks.struck if top <= at[0] < end),
        partly_struck={at: text for at, text in looks.partly_struck.items() if top <= at[0] < end},
    )
    return replace(sheet, rows=[*([] for _ in range(top)), *sheet.rows[top:end]], looks=looks)
