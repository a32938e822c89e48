"""The sheets of an Excel 97–2003 workbook, by their saved values."""

from __future__ import annotations

import io
from datetime import datetime
from typing import Any

import xlrd

from mssm.files.formats.number_formats import as_formatted
from mssm.files.formats.sheet import Cell, Sheet, check_size, trimmed

_EPOCHS = (datetime(1899, 12, 30), datetime(1904, 1, 1))


def read_xls(name: str, data: bytes) -> list[Sheet]:
    sheets = []
    # Without a log file of its own, xlrd prints warnings into the output of `--json`.
    with xlrd.open_workbook(
        file_contents=data, formatting_info=True, on_demand=True, ragged_rows=True, logfile=io.StringIO()
    ) as book:
        for stored in book:
            sheet = Sheet(name, [], tab=stored.name)
            check_size(sheet.place(), stored.nrows, stored.ncols)
            sheet.rows.extend([_cell(cell, book) for cell in row] for row in stored.get_rows())
            sheets.append(sheet)
            book.unload_sheet(stored.name)
    return sheets


def _cell(stored: Any, book: Any) -> Cell:
    match stored.ctype:
        case xlrd.XL_CELL_NUMBER | xlrd.XL_CELL_DATE:
            number_format = book.format_map[book.xf_list[stored.xf_index].format_key].format_str
            # The East Asian date formats are known by number only.
            unnamed = "yyyy-mm-dd" if stored.ctype == xlrd.XL_CELL_DATE else "General"
            return as_formatted(float(stored.value), number_format or unnamed, _EPOCHS[book.datemode])
        case xlrd.XL_CELL_BOOLEAN:
            return "TRUE" if stored.value else "FALSE"
        case xlrd.XL_CELL_ERROR:
            return str(xlrd.error_text_from_code.get(stored.value, "#N/A"))
        case _:
            return trimmed(stored.value)
