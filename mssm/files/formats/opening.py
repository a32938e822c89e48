"""Files from the disk or from an upload, opened by what they hold and not by what they are called."""

from __future__ import annotations

import codecs
import csv
import io
import locale
import re
import sys
from collections.abc import Callable
from contextlib import suppress
from itertools import chain, islice
from pathlib import Path, PureWindowsPath
from typing import NamedTuple

from mssm import limits
from mssm.errors import InputError
from mssm.files.findings import Findings, refusal
from mssm.files.formats.sheet import Cell, Sheet, check_size, quoted, trimmed

_SPREADSHEETS = (".csv", ".tsv", ".txt", ".xlsx", ".xlsm", ".xls", ".xlsb", ".ods")
_PAGES = (".htm", ".html", ".mht", ".mhtml", ".xml")  # In a folder, most are not input: a briefing is one.
"""Of the files that may hold a table."""

_CLUTTER = re.compile(r"~\$.*|\..*|thumbs\.db|desktop\.ini|read ?me(\.\w+)?|.*(~|\.bak|\.tmp)", re.IGNORECASE)
_WORKBOOK = re.compile(
    rb"""(?P<ole>\xd0\xcf\x11\xe0)
    | (?:\xef\xbb\xbf|\xff\xfe|\xfe\xff)? \s* (?:  # which web servers put before any kind of file
        (?P<zip>PK\x03\x04)
        | (?P<mime>(?:[\w-]+:.*+\s++){0,9}? MIME-Version:)
        | (?P<markup><[?!] | <(?:html|head|body|style|table|(?:ss:)?workbook)[\s>] | <\w(?s:.*)<table[\s>])
    )""",
    re.IGNORECASE | re.VERBOSE,
)
_BEFORE_EXCEL_95 = (b"\x09\x00\x04\x00", b"\x09\x02\x06\x00", b"\x09\x04\x06\x00", b"\x09\x08\x08\x00")
_OTHER_FILES = {
    b"%PDF": "a PDF",
    b"{\\rtf": "a rich text document",
    b"\x89PNG": "a picture",
    b"\xff\xd8\xff": "a picture",
    b"SQLite format 3": "a database",
}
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


class Upload(NamedTuple):
    name: str
    data: bytes


def stem(name: str) -> str:
    return PureWindowsPath(name).stem  # which takes either kind of slash


def is_clutter(name: str) -> bool:
    """Lock files, backups and the like, which nobody means as input."""
    return bool(_CLUTTER.fullmatch(PureWindowsPath(name).name.strip()))


def from_disk(path: Path) -> Upload:
    try:
        with path.open("rb") as stream:  # One byte too many is enough to refuse it.
            return Upload(path.name, stream.read(limits.MAX_FILE_BYTES + 1))
    except FileNotFoundError:
        raise refusal(str(path), "there is no such file or folder.", "Check the path.") from None
    except (OSError, ValueError) as error:
        raise unreadable(path, error) from None


def spreadsheets_in(folder: Path, findings: Findings, names_table: Callable[[str], object]) -> list[Path]:
    """The files of a folder that could hold a table."""
    paths = []
    for path in sorted(folder.iterdir()):
        if path.is_file() and not is_clutter(path.name):
            suffix = path.suffix.strip().lower()
            if suffix in _SPREADSHEETS or (suffix in ("", *_PAGES) and names_table(path.stem)):
                paths.append(path)
            else:
                findings.skip(path.name, "not a workbook or a CSV file")
    return paths


def unreadable(path: Path, error: Exception) -> InputError:
    fault = f"it cannot be read ({getattr(error, 'strerror', None) or error})."
    return refusal(str(path), fault, "Check the path and your access, and close it in other programs.")


def sheets_of(
    upload: Upload, findings: Findings, names_table: Callable[[str], object] | None = None
) -> list[Sheet]:
    """The sheets that hold anything: at least one."""
    name, data = upload
    if len(data) > limits.MAX_FILE_BYTES:
        fault = f"the file is larger than {limits.MAX_FILE_BYTES >> 20} MB."
        raise refusal(name, fault, "Keep only the scenario's tables in it.")
    for start, what in _OTHER_FILES.items():
        if data.startswith(start):
            remedy = "Use the workbook that it was made from, or type its table into the template."
            raise refusal(name, f"this is {what}, not a workbook or a CSV file.", remedy)
    if data.startswith(_BEFORE_EXCEL_95):
        raise refusal(name, "this workbook is in a format older than Excel 95's.", SAVE_AGAIN)
    if found := _WORKBOOK.match(data[:8192].replace(b"\0", b"")):  # which makes UTF-16 look like ASCII
        # Imported here, because the parsers take longer to load than a squadron takes to plan.
        from mssm.files.formats.workbooks.containers import read_workbook

        sheets = read_workbook(name, data, str(found.lastgroup), findings)
    elif data and name.lower().endswith(".xlsx") and b"\n" not in data:  # so not even a misnamed CSV file
        raise refusal(name, "the file is damaged, or not an Excel workbook.", SAVE_AGAIN)
    else:
        sheets = [read_text(name, data, findings)]
    if not any(sheet.top_rows() for sheet in sheets):
        raise refusal(name, "the file is empty.", "Fill it in, or choose another file.")
    # An empty sheet that is named as a table is kept, so that it is refused and not overlooked.
    return [sheet for sheet in sheets if sheet.top_rows() or (names_table and names_table(sheet.tab or ""))]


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
