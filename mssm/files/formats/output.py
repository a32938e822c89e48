"""Writing cells so that a spreadsheet shows text as text, and never runs it as a formula."""

from __future__ import annotations

import csv
import io
import re
from collections.abc import Iterable, Sequence
from typing import Any

from mssm.files.formats.sheet import LITERAL
from mssm.text import plain_number

Value = str | float

HEADING = {"bold": True, "font_color": "#FFFFFF", "bg_color": "#1F3A5F", "valign": "vcenter"}

_FORMULA_START = re.compile(r"\s*[=+\-@＝＋－＠]")
_OTHER_DELIMITERS = re.compile("[;|]")


def csv_bytes(rows: Iterable[Sequence[Value]]) -> bytes:
    """UTF-8, with the byte-order mark that Excel needs only where there is more than ASCII."""
    out = io.StringIO()
    plain, quoting = csv.writer(out), csv.writer(out, quoting=csv.QUOTE_NONNUMERIC)
    for row in rows:
        # Quotes keep a name's semicolon from passing for the separator.
        risky = any(isinstance(value, str) and _OTHER_DELIMITERS.search(value) for value in row)
        (quoting if risky else plain).writerow(map(_csv_cell, row))
    text = out.getvalue()
    return text.encode("utf-8" if text.isascii() else "utf-8-sig")


def _csv_cell(value: Value) -> Value:
    if isinstance(value, str):
        return LITERAL + value if _FORMULA_START.match(value) else value
    return plain_number(value)


def new_workbook(out: io.BytesIO) -> Any:
    import xlsxwriter  # only when a workbook is asked for

    return xlsxwriter.Workbook(out, {"in_memory": True})


def put(worksheet: Any, row: int, column: int, value: Value, style: Any = None) -> None:
    if not isinstance(value, str):
        worksheet.write_number(row, column, value, style)
    elif not value:
        worksheet.write_blank(row, column, None, style)
    elif value.startswith("<r>") and value.endswith("</r>"):  # XlsxWriter would take it for its own markup.
        worksheet.write_rich_string(row, column, value[0], value[1], value[2:], *filter(None, [style]))
    else:
        worksheet.write_string(row, column, value, style)
