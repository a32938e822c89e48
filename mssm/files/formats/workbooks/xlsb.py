"""The sheets of an Excel binary workbook, by their saved values.

Calamine gives none of its formats, errors or looks, and cannot be told to stop at a far-away cell. So every
record has to be visited here, and its value is then at hand.
"""

from __future__ import annotations

import struct
from collections.abc import Iterator
from enum import IntEnum
from typing import NamedTuple

from mssm.files.formats.sheet import Cell, Sheet, Span
from mssm.files.formats.workbooks.builder import (
    ERRORS,
    PLAIN,
    STRUCK_BY_RULE,
    Book,
    Builder,
    Run,
    Style,
    runs_between,
)
from mssm.files.formats.workbooks.number_formats import BUILT_IN, EPOCH_1904
from mssm.files.formats.workbooks.package import Package


class Record(IntEnum):
    ROW, BLANK, PACKED, ERROR, BOOLEAN, REAL, TEXT, SHARED = range(8)
    STRING, FONT, FORMAT, FILL, STYLE, COLUMNS, RICH = 19, 43, 44, 45, 47, 60, 62
    END_OF_CELLS, PROPERTIES, SHEET, FILTER, MERGE = 146, 153, 156, 163, 176
    RULE, RULE_STYLE, CELL_STYLES = 463, 507, 617


_FORMULAS = {8: Record.TEXT, 9: Record.REAL, 10: Record.BOOLEAN, 11: Record.ERROR}  # by their results
_NEXT_CELLS = range(12, 19)  # as BLANK to SHARED, but in the next column, which they do not name
_STRIKE_PROPERTY = struct.pack("<HHB", 0x1D, 5, 1)


class _Shared(NamedTuple):
    styles: list[Style]
    struck_fonts: list[bool]
    striking_rules: list[bool]
    strings: list[tuple[str, list[Run]]]


def read_xlsb(package: Package, part: str) -> list[Sheet]:
    book, links, sheets = Book(package.name), package.links(part), []
    styles, strings = (
        package.read(found) if (found := package.linked(part, kind, f"xl/{kind.lower()}.bin")) else b""
        for kind in ("styles", "sharedStrings")
    )
    shared = _styles(styles)
    shared.strings.extend(
        _rich(record, shared) for kind, record in _records(strings) if kind == Record.STRING
    )
    for kind, record in _records(package.read(part)):
        if kind == Record.PROPERTIES and record[0] & 1:
            book.epoch = EPOCH_1904
        elif kind == Record.SHEET and record[8:12] != b"\xff" * 4:  # which would be a module of macros
            link, end = _text(record, 8)
            if links[link].kind == "worksheet":
                sheet = Builder(book, _text(record, end)[0], hidden=bool(record[0]))
                _fill(sheet, package.read(links[link].part), shared)
                sheets.append(sheet.sheet())
    return sheets


def _styles(data: bytes) -> _Shared:
    shared, formats, fills = _Shared([], [], [], []), dict(BUILT_IN), []
    for kind, record in _records(data):
        if kind == Record.FORMAT:
            formats[int.from_bytes(record[:2], "little")] = _text(record, 2)[0]
        elif kind == Record.FONT:
            shared.struck_fonts.append(bool(record[2] & 8))
        elif kind == Record.FILL:
            blank = record[0] == 0 or (record[0] == 1 and record[8:11] == b"\xff\xff\xff")
            fills.append(None if blank else record[:12].hex())
        elif kind == Record.CELL_STYLES:  # Those before it were the named styles.
            shared.styles.clear()
        elif kind == Record.STYLE:
            number, font, fill = struct.unpack_from("<HHH", record, 2)
            shared.styles.append(
                Style(formats.get(number, "General"), shared.struck_fonts[font], fills[fill])
            )
        elif kind == Record.RULE_STYLE:
            shared.striking_rules.append(_STRIKE_PROPERTY in record)
    return shared


def _fill(sheet: Builder, data: bytes, shared: _Shared) -> None:
    row, column, whole = 0, -1, False
    for kind, record in _records(data):
        if kind == Record.ROW:
            row, column = _number(record), -1
            if record[11] & 0x10:
                sheet.hidden_rows.append(range(row, row + 1))
        elif kind in _NEXT_CELLS:
            column += 1
            _put(sheet, row, column, kind - _NEXT_CELLS.start + Record.BLANK, record, shared)
        elif kind < _NEXT_CELLS.start or kind == Record.RICH:
            column = _number(record)
            _put(sheet, row, column, kind, record[4:], shared)
        elif kind == Record.COLUMNS:
            first, last, width, flags = struct.unpack_from("<III4xH", record)
            if flags & 1 or not width:
                sheet.hidden_columns.append(range(first, last + 1))
        elif kind == Record.MERGE:
            top, bottom, left, right = struct.unpack_from("<4I", record)
            sheet.merged.append(Span(top, left, bottom, right))
        elif kind == Record.RULE and any(shared.striking_rules[_number(record, 8) :][:1]):
            sheet.untold.append(STRUCK_BY_RULE)
        sheet.filtered |= kind == Record.FILTER
        whole |= kind == Record.END_OF_CELLS
    if not whole:
        raise ValueError("The sheet is cut short.")


def _put(sheet: Builder, row: int, column: int, kind: int, record: bytes, shared: _Shared) -> None:
    style = int.from_bytes(record[:3], "little")
    value: Cell = ""
    runs: list[Run] = []
    match _FORMULAS.get(kind, kind):
        case Record.BLANK:
            sheet.book.spend(column >= sheet.width or row >= sheet.height)  # Their fills take room.
        case Record.PACKED:
            value = _unpacked(record[4:8])
        case Record.ERROR:
            value = ERRORS.get(record[4], "#N/A")
        case Record.BOOLEAN:
            value = "TRUE" if record[4] else "FALSE"
        case Record.REAL:
            (value,) = struct.unpack_from("<d", record, 4)
        case Record.TEXT:
            value, _ = _text(record, 4)
        case Record.SHARED:
            value, runs = shared.strings[_number(record, 4)]
        case Record.RICH:
            value, runs = _rich(record[4:], shared)
    looks = shared.styles[style] if style < len(shared.styles) else PLAIN
    sheet.put(row, column, value, looks, formula=kind in _FORMULAS, runs=runs)


def _unpacked(four: bytes) -> float:
    """Thirty bits of an integer or of a float, perhaps in hundredths."""
    bits = int.from_bytes(four, "little", signed=True)
    value = float(bits >> 2 if bits & 2 else struct.unpack("<d", struct.pack("<4xi", bits & ~3))[0])
    return value / 100 if bits & 1 else value


def _rich(record: bytes, shared: _Shared) -> tuple[str, list[Run]]:
    text, end = _text(record, 1)
    if not record[0] & 1:
        return text, []
    fonts = struct.iter_unpack("<HH", record[end + 4 : end + 4 + 4 * _number(record, end)])
    return text, runs_between(text, [(start, shared.struck_fonts[font]) for start, font in fonts])


def _number(record: bytes, at: int = 0) -> int:
    return int(struct.unpack_from("<I", record, at)[0])


def _text(record: bytes, at: int) -> tuple[str, int]:
    """The text here, and where it ends."""
    end = at + 4 + 2 * _number(record, at)
    return record[at + 4 : end].decode("utf-16-le", "replace"), end


def _records(data: bytes) -> Iterator[tuple[int, bytes]]:
    at = 0
    while at < len(data):
        kind, at = _seven_bits_at_a_time(data, at)
        size, at = _seven_bits_at_a_time(data, at)
        yield kind, data[at : at + size]
        at += size


def _seven_bits_at_a_time(data: bytes, at: int) -> tuple[int, int]:
    number = 0
    for place in range(4):
        number |= (data[at + place] & 0x7F) << 7 * place
        if data[at + place] < 0x80:
            break
    return number, at + place + 1
