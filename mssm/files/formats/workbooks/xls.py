"""The sheets of an Excel 97–2003 workbook, by their saved values.

Read with xlrd. Calamine gives no formats, fonts or hidden rows, and makes room for every sheet on opening.
"""

from __future__ import annotations

import io
import struct
from collections.abc import Iterator
from typing import Any

import xlrd
from xlrd.compdoc import CompDoc

from mssm.files.formats.sheet import Cell, Position, Sheet, Span
from mssm.files.formats.workbooks.builder import ERRORS, STRUCK_BY_RULE, Book, Builder, Style, runs_between
from mssm.files.formats.workbooks.number_formats import BUILT_IN, EPOCH_1900, EPOCH_1904

_FORMULA, _END, _SHEET, _FILTER_MODE, _RULE = 0x06, 0x0A, 0x85, 0x9B, 0x1B1
_BEGIN = 0x809
_WHITE = (255, 255, 255)


def read_xls(name: str, data: bytes) -> list[Sheet]:
    log = io.StringIO()  # Without one of its own, xlrd prints warnings into the output of `--json`.
    with xlrd.open_workbook(
        file_contents=data, formatting_info=True, on_demand=True, ragged_rows=True, logfile=log
    ) as stored:
        book = Book(name, EPOCH_1904 if stored.datemode else EPOCH_1900)
        styles = [_style(style, stored) for style in stored.xf_list]
        container = CompDoc(data, logfile=log)
        stream = container.get_named_stream("Workbook") or container.get_named_stream("Book")
        sheets = []
        for tab, start in zip(stored, _worksheet_starts(stream), strict=True):
            sheet = Builder(book, tab.name, hidden=bool(tab.visibility))
            _fill(sheet, tab, styles, _note_records(sheet, stream, start))
            sheet.doubt_idle_formulas()  # The format has no way to say that a result is missing.
            sheets.append(sheet.sheet())
            stored.unload_sheet(tab.name)
    return sheets


def _style(style: Any, book: Any) -> Style:
    number_format = book.format_map[style.format_key].format_str or BUILT_IN.get(style.format_key, "General")
    pattern, colour = style.background.fill_pattern, style.background.pattern_colour_index
    blank = pattern == 0 or (pattern == 1 and book.colour_map.get(colour) == _WHITE)
    return Style(number_format, _strikes(style.font_index, book), None if blank else f"{pattern} {colour}")


def _strikes(font: int, book: Any) -> bool:
    return font < len(book.font_list) and bool(book.font_list[font].struck_out)


def _fill(sheet: Builder, tab: Any, styles: list[Style], formulas: set[Position]) -> None:
    for row, cells in enumerate(tab.get_rows()):
        sheet.book.spend(max(0, len(cells) - sheet.width))  # Blanks take time, too.
        for column, cell in enumerate(cells):
            if cell.ctype != xlrd.XL_CELL_EMPTY:
                fonts = tab.rich_text_runlist_map.get((row, column), ())
                starts = [(start, _strikes(font, tab.book)) for start, font in fonts]
                runs = runs_between(cell.value, starts) if starts else ()
                is_formula = (row, column) in formulas
                sheet.put(row, column, _value(cell), styles[cell.xf_index], formula=is_formula, runs=runs)
    sheet.merged += [Span(top, left, below - 1, beyond - 1) for top, below, left, beyond in tab.merged_cells]
    sheet.hidden_rows += [range(at, at + 1) for at, row in tab.rowinfo_map.items() if row.hidden]
    sheet.hidden_columns += [
        range(at, at + 1) for at, column in tab.colinfo_map.items() if column.hidden or not column.width
    ]


def _value(cell: Any) -> Cell:
    match cell.ctype:
        case xlrd.XL_CELL_NUMBER | xlrd.XL_CELL_DATE:
            return float(cell.value)
        case xlrd.XL_CELL_BOOLEAN:
            return "TRUE" if cell.value else "FALSE"
        case xlrd.XL_CELL_ERROR:
            return ERRORS.get(cell.value, "#N/A")
        case _:
            return str(cell.value)


def _note_records(sheet: Builder, stream: bytes, start: int) -> set[Position]:
    """Note the filter and the conditional formats, and return where the formulas are. xlrd skips all that."""
    formulas = set()
    for kind, record in _records(stream, start):
        if kind == _FORMULA:
            formulas.add(struct.unpack_from("<HH", record))
        elif kind == _FILTER_MODE:
            sheet.filtered = True
        elif kind == _RULE and _rule_strikes(record):
            sheet.untold.append(STRUCK_BY_RULE)
    return formulas


def _rule_strikes(rule: bytes) -> bool:
    blocks, more = struct.unpack_from("<IH", rule, 6)
    has_format, has_font, named_format = blocks >> 25 & 1, blocks >> 26 & 1, more & 1
    font = 12 + has_format * (int.from_bytes(rule[12:14], "little") if named_format else 2)
    return bool(has_font and rule[font + 68] & 0x80 and not rule[font + 88] & 0x80)  # on, and not left as is


def _worksheet_starts(stream: bytes) -> list[int]:
    sheets = (struct.unpack_from("<IxB", record) for kind, record in _records(stream, 0) if kind == _SHEET)
    return [start for start, chart_or_macros in sheets if not chart_or_macros]


def _records(stream: bytes, at: int) -> Iterator[tuple[int, bytes]]:
    """Of the workbook or the sheet that begins here. A chart on a sheet begins and ends within it."""
    depth = 0
    while at + 4 <= len(stream):
        kind, size = struct.unpack_from("<HH", stream, at)
        depth += (kind == _BEGIN) - (kind == _END)
        if kind == _END and depth <= 0:
            return
        yield kind, stream[at + 4 : at + 4 + size]
        at += 4 + size
