"""Files from the disk or from an upload, opened by what they hold and not by what they are called."""

from __future__ import annotations

import re
from collections.abc import Callable
from pathlib import Path, PureWindowsPath
from typing import NamedTuple

from mssm import limits
from mssm.errors import InputError
from mssm.files.findings import Findings, refusal
from mssm.files.formats.sheet import Sheet
from mssm.files.formats.text_file import SAVE_AGAIN, read_text

_SPREADSHEETS = (".csv", ".tsv", ".txt", ".xlsx", ".xlsm", ".xls", ".xlsb", ".ods")
_PAGES = (".htm", ".html", ".mht", ".mhtml", ".xml")  # In a folder, most are not input: a briefing is one.
EXTENSIONS = _SPREADSHEETS + _PAGES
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
