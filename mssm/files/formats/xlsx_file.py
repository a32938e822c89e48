"""The sheets of an .xlsx workbook, by their saved values."""

from __future__ import annotations

import io
import re
import warnings
import zipfile
from collections.abc import Iterator
from contextlib import closing
from datetime import date, datetime, time, timedelta
from functools import partial
from typing import Any

import openpyxl
from openpyxl.cell.read_only import EMPTY_CELL
from openpyxl.utils.datetime import to_excel

from mssm import limits
from mssm.files.findings import refusal
from mssm.files.formats.number_formats import as_formatted
from mssm.files.formats.sheet import Cell, Sheet, Unsaved, check_size, trimmed
from mssm.files.formats.text_file import SAVE_AGAIN

_FORMULA = re.compile(rb"[<:]f[ >/]")
_SHEET_FOLDER = "xl/worksheets/"
_MAX_BYTES_HELD = 64 * 2**20  # Only the sheets are streamed; the other parts are loaded whole.
_COPY_OUT = "Copy the scenario's tables to a new workbook."


def read_xlsx(name: str, data: bytes) -> list[Sheet]:
    with zipfile.ZipFile(io.BytesIO(data)) as archive:
        _check_archive(name, archive)
        has_formulas = _has_formulas(archive)
    with warnings.catch_warnings():
        warnings.filterwarnings("ignore", module="openpyxl")  # about features that it would not write back
        sheets, valueless = _saved_values(name, data)
        if has_formulas and valueless:
            _mark_unsaved(data, sheets, valueless)
    return list(sheets.values())


def _check_archive(name: str, archive: zipfile.ZipFile) -> None:
    parts = archive.infolist()
    if not any(re.fullmatch(r"xl/workbook\w*\.xml", part.filename) for part in parts):
        remedy = f"{SAVE_AGAIN} If it is a zipped folder, unzip it first."
        raise refusal(name, "this is not an .xlsx or .xls workbook.", remedy)
    unpacked = sum(part.file_size for part in parts)
    held = sum(part.file_size for part in parts if not part.filename.startswith(_SHEET_FOLDER))
    for size, most, what in (
        (unpacked, limits.MAX_UNPACKED_BYTES, "it unpacks"),
        (held, _MAX_BYTES_HELD, "its text, styles and pictures unpack"),
    ):
        if size > most:
            raise refusal(name, f"{what} to {size >> 20:,} MB, and the limit is {most >> 20} MB.", _COPY_OUT)


def _has_formulas(archive: zipfile.ZipFile) -> bool:
    """A quick look that spares most workbooks a second, slow pass."""
    for part in archive.namelist():
        if part.startswith(_SHEET_FOLDER):
            with archive.open(part) as stream:
                overlap = b""
                for block in iter(partial(stream.read, 2**20), b""):
                    if _FORMULA.search(overlap + block):
                        return True
                    overlap = block[-2:]
    return False


def _stored_rows(data: bytes, *, formulas: bool) -> Iterator[tuple[str, Iterator[Any], datetime]]:
    book = openpyxl.load_workbook(io.BytesIO(data), read_only=True, data_only=not formulas, keep_links=False)
    with closing(book):
        worksheet: Any
        for worksheet in book.worksheets:
            worksheet.reset_dimensions()  # Some programs declare too small a range, which would hide rows.
            yield worksheet.title, worksheet.iter_rows(), book.epoch


def _saved_values(name: str, data: bytes) -> tuple[dict[str, Sheet], set[tuple[str, int]]]:
    """The sheets by title, and the rows in which a blank might be a formula with no saved value."""
    sheets, valueless = {}, set()
    budget = limits.MAX_WORKBOOK_CELLS
    for title, stored_rows, epoch in _stored_rows(data, formulas=False):
        sheet = sheets[title] = Sheet(name, [], tab=title)
        widest = 0
        for row, stored in enumerate(stored_rows):
            if (budget := budget - max(len(stored), 1)) < 0:
                fault = f"its used ranges hold more than {limits.MAX_WORKBOOK_CELLS:,} cells."
                raise refusal(name, fault, _COPY_OUT)
            cells = [_cell(cell, epoch) for cell in stored]
            if "" in cells and any(cell.value is None and cell is not EMPTY_CELL for cell in stored):
                valueless.add((title, row))
            while cells and cells[-1] == "":
                cells.pop()
            if cells:
                widest = max(widest, len(cells))
                check_size(sheet.place(), row + 1, widest)
                _grow(sheet, row)
                sheet.rows[row] = cells
    return sheets, valueless


def _mark_unsaved(data: bytes, sheets: dict[str, Sheet], valueless: set[tuple[str, int]]) -> None:
    """openpyxl gives a cell's formula or its value, never both, so the two are read side by side."""
    titles = {title for title, _ in valueless}
    passes = zip(_stored_rows(data, formulas=True), _stored_rows(data, formulas=False), strict=True)
    for (title, formula_rows, _), (_, value_rows, _) in passes:
        if title not in titles:
            continue
        sheet = sheets[title]
        for row, (formulas, values) in enumerate(zip(formula_rows, value_rows, strict=True)):
            for column, (formula, value) in enumerate(zip(formulas, values, strict=True)):
                # A formula that came to "" is saved too, as a string.
                if formula.data_type == "f" and value.value is None and value.data_type != "str":
                    check_size(sheet.place(), row + 1, column + 1)
                    _grow(sheet, row)
                    sheet.rows[row] += [""] * (column + 1 - len(sheet.rows[row]))
                    sheet.rows[row][column] = Unsaved(str(getattr(formula.value, "text", formula.value)))


def _grow(sheet: Sheet, row: int) -> None:
    sheet.rows.extend([] for _ in range(row + 1 - len(sheet.rows)))


def _cell(stored: Any, epoch: datetime) -> Cell:
    match value := stored.value:
        case None:
            return ""
        case bool():
            return str(value).upper()
        case int() | float():
            return as_formatted(float(value), stored.number_format, epoch) if value else 0.0
        case timedelta():
            return value
        case date() | time():
            serial = to_excel(value, epoch)  # type: ignore[no-untyped-call]
            return as_formatted(float(serial), stored.number_format, epoch)
        case _:
            return trimmed(str(value))
