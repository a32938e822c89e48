"""A look over a worksheet's XML before calamine reads it.

Calamine gives values quickly, but no styles, formulas or errors. It also makes room for the whole block
of cells at once, and ends the process if it cannot. So the block is measured here, and the few cells that
need more than their value are noted. Rows spelled as Excel spells them are searched as they stand, which
is several times as fast as parsing them. Any other spelling is parsed and respelled first.
"""

from __future__ import annotations

import re
from collections.abc import Container, Iterator
from copy import deepcopy
from functools import lru_cache
from html import escape
from typing import NamedTuple

from mssm.files.formats.sheet import Position, Span, column_letters
from mssm.files.formats.workbooks.builder import Builder
from mssm.files.formats.workbooks.markup import Element, child, is_true, name_of, parsed, streamed

Stored = tuple[bytes, bytes, bytes, bytes, bytes, bytes]
"""A cell's column, row, style and type; then its value if it has nothing else, or all that it has."""

_CELL = re.compile(
    rb'<c r="([A-Z]{1,3})([1-9][0-9]{0,6})"(?: s="([0-9]+)")?(?: t="([a-zA-Z]+)")? ?'
    rb"(?:/>|><v>([^<]++)</v></c>|>((?:[^<]++|<(?!/?c))*+)</c>)"
)
_UNUSUAL = [  # apart, since each is then found by its first letters
    re.compile(pattern)
    for pattern in (rb":(?:c|row|v|f|is|t)[\s/>]", rb'<row(?! r="[0-9]+"[^\'<>]*>)', rb'"inlineStr"><v')
]
_HIDDEN_ROW = re.compile(rb'<row r="([0-9]+)"[^<>]*?\s(?:hidden="(?:1|true)"|ht="0(?:\.[0-9]*)?")')
_ADDRESS = re.compile(r"\$?([A-Za-z]{1,3})\$?([1-9][0-9]{0,6})")
_KEPT = {"f", "v", "is", "r", "rPr", "strike", "t"}
_BYTES_AT_ONCE = 2**22


class Notable(NamedTuple):
    """What makes a cell need more than its value, as the XML spells it."""

    styles: Container[bytes]
    fills: Container[bytes]
    strings: Container[bytes]


class Survey(NamedTuple):
    frame: Element
    """The worksheet without its rows."""
    rows: bytes
    notable: list[Stored]


def survey(xml: bytes, notable: Notable, sheet: Builder) -> Survey:
    """Tells `sheet` its size, which may be refused, and its hidden rows."""
    frame, rows = _as_it_stands(xml) or _respelled(xml)
    if (cells := _notable_cells(rows, notable, sheet)) is None:
        frame, rows = _respelled(xml)
        if (cells := _notable_cells(rows, notable, sheet)) is None:
            raise ValueError("A cell is malformed.")
    sheet.hidden_rows += [range(int(number) - 1, int(number)) for number in _HIDDEN_ROW.findall(rows)]
    return Survey(frame, rows, cells)


@lru_cache(maxsize=1024)
def column_number(letters: bytes) -> int:
    return sum((letter - ord("@")) * 26**power for power, letter in enumerate(reversed(letters))) - 1


def span_of(reference: str) -> Span:
    first, _, last = reference.partition(":")
    return Span(*_position(first), *_position(last or first))


def _position(address: str) -> Position:
    if not (found := _ADDRESS.fullmatch(address)):
        raise ValueError("An address is malformed.")
    return int(found[2]) - 1, column_number(found[1].upper().encode())


def _as_it_stands(xml: bytes) -> tuple[Element, bytes] | None:
    head, _, rest = xml.partition(b"<sheetData>")
    rows, closed, tail = rest.partition(b"</sheetData>")
    if not closed or b"<!" in xml or b"<?" in rows or b"<extLst" in rows:
        return None
    frame = parsed(head + tail)
    unusual = frame.getroottree().docinfo.encoding.lower() != "utf-8" or any(p.search(rows) for p in _UNUSUAL)
    return None if unusual else (frame, rows)


def _notable_cells(rows: bytes, notable: Notable, sheet: Builder) -> list[Stored] | None:
    """None if a cell is spelled in another way, and so has not been measured."""
    styles, fills, strings = notable
    noted: list[Stored] = []
    for stretch in _stretches(rows):
        cells: list[Stored] = _CELL.findall(stretch)
        if len(cells) != stretch.count(b"<c"):
            return None
        held = [cell for cell in cells if cell[4] or cell[5]]
        height = max(map(int, {cell[1] for cell in held}), default=0)
        sheet.reach(height, 1 + max(map(column_number, {cell[0] for cell in held}), default=-1))
        noted += [
            cell
            for cell in held
            if cell[5] or cell[2] in styles or cell[3] in (b"e", b"d") or cell[4] in strings
        ]
        noted += [
            cell
            for cell in cells
            if cell[2] in fills
            and not (cell[4] or cell[5])
            and int(cell[1]) <= sheet.height
            and column_number(cell[0]) < sheet.width
        ]
    return noted


def _stretches(rows: bytes) -> Iterator[bytes]:
    """Cut between cells, so that a large sheet's are never all in memory."""
    start = 0
    while (end := rows.find(b"<c ", start + _BYTES_AT_ONCE)) > 0:
        yield rows[start:end]
        start = end
    yield rows[start:]


def _respelled(xml: bytes) -> tuple[Element, bytes]:
    """With no prefixes, every address given, and the attributes in Excel's order."""
    rows: list[bytes] = []
    number = 0
    for name, element in streamed(xml, "row", "worksheet"):
        if name == "worksheet":
            return deepcopy(element), b"".join(rows)
        if name_of(element.getparent()) == "sheetData":
            number = int(element.get("r") or number + 1)
            hidden = is_true(element.get("hidden")) or float(element.get("ht") or 1) < 1
            cells = "".join(_respelled_cells(element, number - 1))
            rows.append(f'<row r="{number}" hidden="{hidden:d}">{cells}</row>'.encode())
    raise ValueError("This is not a worksheet.")


def _respelled_cells(stored: Element, row: int) -> Iterator[str]:
    column = -1
    for cell in stored.iterchildren("{*}c"):
        row, column = _position(cell.get("r")) if cell.get("r") else (row, column + 1)
        kind = "inlineStr" if child(cell, "is") is not None else cell.get("t", "").replace("inlineStr", "str")
        style, kind = int(cell.get("s") or 0), kind and f' t="{escape(kind)}"'
        if style or len(cell):
            yield f'<c r="{column_letters(column)}{row + 1}" s="{style}"{kind}>{_content(cell)}</c>'


def _content(element: Element) -> str:
    parts = []
    for part in element:
        if (name := name_of(part)) in _KEPT:
            value = f' val="{is_true(part.get("val", "1")):d}"' if name == "strike" else ""
            inside = escape(part.text or "") if name in ("f", "v", "t") else _content(part)
            parts.append(f"<{name}{value}>{inside}</{name}>")
    return "".join(parts)
