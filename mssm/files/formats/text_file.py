"""A CSV or tab-separated file as a sheet, whatever its encoding and separator."""

from __future__ import annotations

import codecs
import csv
import io
import locale
import re
import sys
from contextlib import suppress
from itertools import chain, islice

from mssm import limits
from mssm.files.findings import Findings, refusal
from mssm.files.formats.sheet import Cell, Sheet, check_size, quoted, trimmed

SAVE_AGAIN = "In Excel, save it as an Excel Workbook (.xlsx) or as CSV UTF-8."

_MARKS = (  # UTF-32's begins with UTF-16's, so it goes first.
    ((codecs.BOM_UTF32_LE, codecs.BOM_UTF32_BE), "utf-32"),
    ((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE), "utf-16"),
    ((codecs.BOM_UTF8,), "utf-8-sig"),
)
_NOT_TEXT = re.compile(r"[\x00-\x08\x0e-\x19]|\A\s*(%PDF|\{)")
_DECLARED_DELIMITER = re.compile(r'"?sep=([,;|\t])"?[,;\t]*(?=[\r\n])', re.IGNORECASE)
_QUOTED = re.compile(r'"[^"]*"')
_COMMA_OUTSIDE_NUMBER = re.compile(r"(?<!\d),|,(?!\d)")
_LINES_SAMPLED = 60
_END = "\x03"


def read_text(name: str, data: bytes, findings: Findings) -> Sheet:
    text = decoded(name, data, findings).rstrip("\x1a")  # DOS's end-of-file mark
    if declared := _DECLARED_DELIMITER.match(text):
        text, delimiter = text[declared.end() :], declared[1]
    else:
        delimiter = _delimiter(text)
    if text.count(delimiter) > limits.MAX_SHEET_CELLS:
        remedy = "Delete what lies outside the table."
        raise refusal(name, f"it has more than {limits.MAX_SHEET_CELLS:,} cells.", remedy)
    return Sheet(name, _rows(name, text, delimiter), delimiter=delimiter)


def _rows(name: str, text: str, delimiter: str) -> list[list[Cell]]:
    rows: list[list[Cell]] = []
    widest = 0
    # An unclosed quote swallows the rest of the file, and shows by swallowing this last line too.
    lines = chain(io.StringIO(text, newline=""), [_END])
    try:
        for row in csv.reader(lines, delimiter=delimiter, skipinitialspace=True):
            if row == [_END]:
                return rows
            widest = max(widest, len(row))
            check_size(name, len(rows) + 1, widest)
            rows.append(list(map(trimmed, row)))
    except csv.Error:  # The cell has outgrown the reader's limit.
        rows.append([])
    fault = 'a cell never ends, most likely after a stray quotation mark (").'
    raise refusal(f"{name}, row {len(rows)}", fault, "Remove the mark, or close it.")


def decoded(name: str, data: bytes, findings: Findings, declared: str | None = None) -> str:
    """`declared` is the encoding that the file names. Many that name a code page are UTF-8 all the same."""
    encoding = _marked_encoding(data)
    with suppress(UnicodeDecodeError):
        return _if_text(name, data.decode(encoding or "utf-8"))
    if declared and not encoding:
        with suppress(UnicodeDecodeError, LookupError):  # As in browsers, Latin-1 means Windows' superset.
            return _if_text(name, data.decode("cp1252" if declared.lower() == "iso-8859-1" else declared))
    # The file does not say which code page it is in. Excel would take this computer's.
    encoding = encoding or (locale.getencoding() if sys.platform == "win32" else "cp1252")
    text = _if_text(name, data.decode(encoding, errors="replace"))
    _report_code_page(name, text, encoding, findings)
    return text


def _if_text(name: str, text: str) -> str:
    if _NOT_TEXT.search(text):
        raise refusal(name, "this is not a workbook or a CSV file, or it is damaged.", SAVE_AGAIN)
    return text


def _marked_encoding(data: bytes) -> str | None:
    for marks, encoding in _MARKS:
        if data.startswith(marks):
            return encoding
    # Unmarked UTF-16 shows in the zero half of each digit and separator.
    even, odd = data[0:400:2].count(0), data[1:400:2].count(0)
    if abs(even - odd) > len(data[:400]) / 8:
        return "utf-16-be" if even > odd else "utf-16-le"
    return None


def _report_code_page(name: str, text: str, encoding: str, findings: Findings) -> None:
    if (at := text.find("\ufffd")) >= 0:
        row = text.count("\n", 0, at) + 1
        raise refusal(f"{name}, row {row}", f"the text is not readable as {encoding}.", SAVE_AGAIN)
    if sample := re.search(r"\w{0,20}[^\x00-\x7f]+\w*", text):
        findings.notices.append(
            f"{name} is not Unicode, and was read in the Windows code page {encoding}. "
            f"If {quoted(sample[0])} looks wrong, save the file as CSV UTF-8."
        )


def _delimiter(text: str) -> str:
    """Not `csv.Sniffer`, which title rows and decimal commas lead astray."""
    every_line = io.StringIO(_QUOTED.sub("q", text), newline=None)
    lines = list(islice((line for line in every_line if line.strip(" \n")), _LINES_SAMPLED))
    counts = {mark: sum(mark in line for line in lines) for mark in "\t;|,"}
    rival = max("\t;|", key=counts.__getitem__)
    commas = counts[","]
    if counts[rival] > len(lines) / 2:  # Commas between digits are then likely to be decimal.
        commas = sum(bool(_COMMA_OUTSIDE_NUMBER.search(line)) for line in lines)
    return rival if counts[rival] >= max(commas, 1) else ","
