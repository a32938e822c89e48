"""Where a pasted block goes: by its names if it has any, else by position, and in doubt nowhere."""

from __future__ import annotations

import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from typing import Any, NamedTuple

from mssm.errors import InputError
from mssm.files import blocks, typed
from mssm.files.findings import Findings, refusal
from mssm.files.formats.sheet import Sheet, quoted, shown
from mssm.files.layout.grid_frame import CORNERS
from mssm.files.layout.headings import Column as FileColumn
from mssm.files.layout.headings import Headings, candidates
from mssm.files.layout.labels import Label, label_of
from mssm.files.layout.records import all_records
from mssm.files.layout.values import BadValueError
from mssm.scenario import Scenario
from mssm.text import listed
from mssm.ui.editing.matrix import CORNER, Matrix
from mssm.ui.editing.records import Records
from mssm.ui.editing.table import Column, Table, Typed

_Lines = Sequence[Sequence[str]]


class Cursor(NamedTuple):
    column: str
    keys: Sequence[str | None]
    """Of the rows from the cursor's down. A row that is not yet in the plan has None."""


class Placed(NamedTuple):
    down: int | None
    """How far below the cursor its row is, if it goes by position onto a row that is there."""
    typed: Typed


@dataclass(frozen=True)
class Paste:
    rows: Sequence[Placed] = ()
    """To be taken as if they were typed."""
    changes: Sequence[Any] = ()
    """Whole records from the file reader, for the table's `write`."""
    told: Sequence[str] = field(default_factory=list)


def place(text: str, table: Table, scenario: Scenario, cursor: Cursor) -> Paste:
    """Raises `InputError` if nothing can be pasted."""
    block = blocks.block_of(text)
    if isinstance(table, Matrix):
        return _in_a_grid(block, table, cursor)
    assert isinstance(table, Records)
    headings = _headings(block, table.as_file.columns)
    if headings is None:
        return _by_position(_lines(block), table, _from_cursor(table, cursor), cursor)
    if table.pasted and not headings.lacking(table.as_file.columns):
        return _as_a_file(block, table, scenario)
    return _by_headings(block, table, cursor)


def _lines(block: Sheet) -> list[list[str]]:
    return [[shown(cell) for cell in row] for row in block.rows]


def _from_cursor(table: Table, cursor: Cursor) -> Sequence[Column]:
    ids = [column.id for column in table.columns]
    if cursor.column not in ids:
        raise _nothing("its column is no longer shown.", "Paste it again.")
    return table.columns[ids.index(cursor.column) :]


def _nothing(fault: str, remedy: str) -> InputError:
    return refusal(blocks.PLACE, fault, remedy)


def _is_total(text: str) -> bool:
    return label_of(text) is Label.TOTAL


def _by_position(lines: _Lines, table: Table, targets: Sequence[Column | None], cursor: Cursor) -> Paste:
    """Lay lines over the rows from the cursor down. Where a line has its row's name, that counts instead."""
    width = max((at + 1 for line in lines for at, text in enumerate(line) if text), default=0)
    if width > len(targets):
        fault = f"it has {width} columns, and there is room for {len(targets)} from here."
        raise _nothing(fault, "Start further left, or copy its headings too.")
    first = table.columns[0]
    ids = [column.id for column in table.columns]
    standing = {row.key: dict(zip(ids, row.cells, strict=True)) for row in table.rows()}
    rows, told = [], []
    for down, line in enumerate(lines):
        texts = {column.id: text for column, text in zip(targets, line, strict=False) if column}
        is_there = down < len(cursor.keys)
        if any(map(_is_total, line[:1])) and line[0] not in standing:
            told.append(f"Skipped: the row {quoted(line[0])}.")
        elif not any(line) and (first in targets or not is_there):
            continue
        elif table.look.named and first in targets:
            name = texts[first.id] if texts.get(first.id) in standing else None
            rows.append(Placed(None, Typed(name, _changed(texts, standing.get(name or "", {})))))
        elif not is_there and not table.look.grows:
            raise _nothing(f"it has more rows than the {len(cursor.keys)} from here.", "Start further up.")
        else:
            key = cursor.keys[down] if is_there else None
            rows.append(
                Placed(down if is_there else None, Typed(key, _changed(texts, standing.get(key or "", {}))))
            )
    if any(row.typed.key and first.id in row.typed.texts for row in rows) and width < len(targets):
        told.append("It went over rows that were there, and their other cells are kept. Undo takes it back.")
    rows = [row for row in rows if row.typed.texts]
    return Paste(rows, told=told if rows else ["The paste changed nothing.", *told])


def _changed(texts: Mapping[str, str], standing: Mapping[str, str]) -> dict[str, str]:
    return {column: text for column, text in texts.items() if standing.get(column) != text}


def _headings(block: Sheet, columns: Sequence[FileColumn]) -> Headings | None:
    """Return the row of a list's headings, if the block has one above some other row."""
    for headings in candidates(block, columns):
        found = sum(len(places) for places in headings.found.values())
        filled = sum(map(bool, headings.texts))
        if found >= max(min(2, filled), filled / 3) and next(block.used_rows(headings.row + 1), None):
            return headings
    return None


def _as_a_file(block: Sheet, table: Records[Any], scenario: Scenario) -> Paste:
    """Add whole records, wherever the cursor is. One that is there already takes its own place."""
    assert table.pasted
    try:
        records, told = table.pasted(block)
    except BadValueError as bad:
        raise _nothing(bad.fault, bad.remedy) from None
    identity = table.identity or table.key
    standing = list(table.get(scenario))
    changes = []
    for record in records:
        old = next((each for each in standing if identity(each) == identity(record)), None)
        if old is not None:
            standing.remove(old)
        changes.append((old, record))
    added = sum(old is None for old, _ in changes)
    said = f"Read by its headings: {added:,} added, and {len(changes) - added:,} there already."
    return Paste(changes=changes, told=[said, *told])


def _by_headings(block: Sheet, table: Records[Any], cursor: Cursor) -> Paste:
    """Paste some of a list's columns. Titles, totals, ditto marks and units are the file reader's work."""
    headings = _headings(block, table.as_file.columns)
    assert headings
    given = [replace(column, required=True, unless=()) for column in headings.found]
    titles = {column.title: column for column in table.columns}
    if absent := [
        quoted(headings.texts[at[0]]) for c, at in headings.found.items() if c.heading not in titles
    ]:
        fault = f"{listed(absent)} could change the plan, and has no column here."
        raise _nothing(fault, "Copy all of the table's columns, or upload the sheet.")
    first = table.columns[0]
    if first.title not in (column.heading for column in given):
        known = {at[0]: titles[column.heading] for column, at in headings.found.items()}
        if len(known) < sum(map(bool, headings.texts)):  # The one that says whose each row is, perhaps.
            raise _nothing(f"no column is headed {first.title}.", "Head it so, or leave out the others.")
        lines = _lines(block)[headings.row + 1 :]
        return _by_position(lines, table, [known.get(at) for at in range(len(headings.texts))], cursor)
    findings = Findings()
    records = all_records(block, sorted(given, key=lambda column: column.heading != first.title), findings)
    if findings.problems:
        raise findings.error()
    lines = [[shown(records.cell(row, column)) for column in records.columns] for row in records.rows]
    targets = [titles[column.heading] for column in records.columns]
    paste = _by_position(lines, table, targets, cursor._replace(keys=()))
    return replace(paste, told=[*findings.warnings(), *(f"Skipped: {what}" for what in findings.skipped)])


class _Frame(NamedTuple):
    """Where a block has a grid's names, if it is read this way round."""

    lines: _Lines
    named: Sequence[int]
    """The lines that surely begin with the name of a row."""
    corner: int
    header: int | None
    """The line that surely has the names of columns."""
    score: tuple[int, int]


def _in_a_grid(block: Sheet, table: Matrix, cursor: Cursor) -> Paste:
    width = max(map(len, block.rows))
    upright = [line + [""] * (width - len(line)) for line in _lines(block)]
    turned = list(zip(*upright, strict=True))
    frame = max((_frame(lines, table) for lines in (upright, turned)), key=lambda frame: frame.score)
    if not frame.score[0]:
        if _runs_through(upright[0], table.across) or (
            _runs_through(turned[0], table.down) and cursor.column != CORNER
        ):
            raise _nothing("it may begin with tails or with hours.", "Copy the subsystems' names with it.")
        if cursor.column == CORNER and width != len(table.columns):
            raise _whose()
        return _by_position(_lines(block), table, _from_cursor(table, cursor), cursor)

    lines, corner, header = frame.lines, frame.corner, _header(frame, table)
    if (header is None or corner < 0) and lines is not upright:  # It would go by position, the wrong way.
        raise _whose()
    # With names on one side only, 120 hours could pass for tail 88-0120. Then its neighbours are no tails.
    side = lines[header] if header is not None else [text for line in lines for text in line[: corner + 1]]
    names, kind = (table.across, table.kinds[1]) if header is not None else (table.down, table.kinds[0])
    if (header is None or corner < 0) and any(t[:1].isdigit() and not _is_sure(t, names, kind) for t in side):
        raise _nothing("it may hold tails or hours.", "Copy the names above and beside it too.")
    if corner < 0 and any(text[:1].isdigit() for line in lines[:header] for text in line[1:]):
        raise _whose()
    body = lines[frame.named[0] if header is None else header + 1 :]
    targets: list[Column | None] = [None] * (corner + 1)
    if header is not None:
        targets += (_column(text, table) for text in lines[header][corner + 1 :])
        if any(line[at] and not lines[header][at] for line in body for at in range(corner + 1, len(line))):
            raise _nothing("some of its figures are under no heading.", "Give each column its name.")
    elif cursor.column != CORNER:
        targets += _from_cursor(table, cursor)
    elif width - corner == len(table.columns):
        targets += table.columns[1:]
    else:
        raise _whose()
    _refuse_repeats([column.title for column in targets if column])
    if corner >= 0:
        targets[corner] = table.columns[0]
        body = _named_lines(body, corner, table)
    return _by_position(body, table, targets, cursor)


def _whose() -> InputError:
    return _nothing("nothing says whose figures these are.", "Copy the names above and beside them too.")


def _header(frame: _Frame, table: Matrix) -> int | None:
    """Above the first row that is named, short tails are headings only if their corner says so."""
    above = [at for at in range(min(frame.named, default=0)) if any(frame.lines[at][frame.corner + 1 :])]
    if frame.header is not None or not above:
        return frame.header
    corner = frame.lines[above[-1]][frame.corner]
    if corner and label_of(corner) not in CORNERS:
        remedy = f"If it begins the headings, make it {table.columns[0].title}. If not, mend the name."
        raise _nothing(f"{quoted(corner)} could begin the headings or a row.", remedy)
    return above[-1]


def _named_lines(body: _Lines, corner: int, table: Matrix) -> _Lines:
    """Leave out totals and notes, and spell each name in full. One that is unknown is refused as its row."""
    kept = []
    for line in body:
        name = None if _is_total(line[corner]) else _name(line[corner], table.down, table.kinds[0])
        if name or line[corner] in table.down or (any(line[corner + 1 :]) and not _is_total(line[corner])):
            kept.append([*line[:corner], name or line[corner], *line[corner + 1 :]])
    _refuse_repeats([line[corner] for line in kept])
    return kept


def _frame(lines: _Lines, table: Matrix) -> _Frame:
    """Find the column with the most rows' names, and above them the line with the most columns' names."""
    down_kind, across_kind = table.kinds
    top = range(min(len(lines), 8))
    firsts = range(min(len(lines[0]), 3))
    named = [[r for r, line in enumerate(lines) if _is_sure(line[c], table.down, down_kind)] for c in firsts]
    corner = max(firsts, key=lambda c: len(named[c]))
    if named[corner]:
        top = range(named[corner][0])
    else:
        corner = -1
    heads = [
        [c for c, text in enumerate(lines[r]) if c > corner and _is_sure(text, table.across, across_kind)]
        for r in top
    ]
    header = max(top, key=lambda r: len(heads[r]), default=None)
    if header is None or not heads[header]:
        return _Frame(lines, named[corner], corner, None, (len(named[corner]), -corner))
    if corner < 0:  # Short tails stand left of the first heading, if anything does.
        blank = lines[header][0] == "" or label_of(lines[header][0]) in CORNERS
        return _Frame(lines, (), 0 if blank else -1, header, (len(heads[header]), -header))
    return _Frame(lines, named[corner], corner, header, (len(named[corner]) + len(heads[header]), -corner))


def _is_sure(text: str, names: Sequence[str], kind: str) -> bool:
    """Only a word or a long whole number is surely a name, since tails may be called 1, 2 and 3."""
    is_long = len(text) > 2 and not re.fullmatch(r"\d*[.,:]\d+", text)
    return (is_long or (text.isalpha() and text in names)) and bool(_name(text, names, kind))


def _name(text: str, names: Sequence[str], kind: str) -> str | None:
    try:
        return typed.match(text, names, kind)
    except BadValueError:
        return None


def _column(heading: str, table: Matrix) -> Column | None:
    columns = {column.title: column for column in table.columns[1:]}
    if not heading or (heading not in columns and label_of(heading) in (Label.TOTAL, Label.REMARK)):
        return None
    try:
        return columns[typed.match(heading, table.across, table.kinds[1])]
    except BadValueError as bad:
        raise _nothing(bad.fault, bad.remedy) from None


def _refuse_repeats(names: Sequence[str | None]) -> None:
    if twice := [name for at, name in enumerate(names) if name and name in names[:at]]:
        raise _nothing(f"it has {quoted(twice[0])} twice.", "Keep one of them.")


def _runs_through(texts: Sequence[str], names: Sequence[str]) -> bool:
    """Tell whether three or more texts are names, in the table's own order."""
    texts = texts[not texts[0] :]
    return len(texts) > 2 and any(
        list(names[at : at + len(texts)]) == list(texts) for at in range(len(names))
    )
