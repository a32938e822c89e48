"""Files from the disk or from an upload, opened by what they hold and not by what they are called."""

from __future__ import annotations

import re
from pathlib import Path, PureWindowsPath
from typing import NamedTuple

from mssm import limits
from mssm.errors import InputError
from mssm.files.findings import Findings, refusal
from mssm.files.formats.sheet import Sheet
from mssm.files.formats.text_file import SAVE_AGAIN, read_text
from mssm.files.layout.labels import table_named

_SPREADSHEETS = {".csv", ".tsv", ".txt", ".xlsx", ".xlsm", ".xls", ".xlsb", ".ods"}
_CLUTTER = re.compile(r"~\$.*|\..*|thumbs\.db|desktop\.ini|read ?me(\.\w+)?|.*(~|\.bak|\.tmp)", re.IGNORECASE)
_ZIP, _OLE = b"PK\x03\x04", b"\xd0\xcf\x11\xe0"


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


def spreadsheets_in(folder: Path, findings: Findings) -> list[Path]:
    """The files of a folder that could hold a table."""
    paths = []
    for path in sorted(folder.iterdir()):
        if path.is_file() and not is_clutter(path.name):
            suffix = path.suffix.strip().lower()
            if suffix in _SPREADSHEETS or (not suffix and table_named(path.name)):
                paths.append(path)
            else:
                findings.skip(path.name, "not a workbook or a CSV file")
    return paths


def unreadable(path: Path, error: Exception) -> InputError:
    fault = f"it cannot be read ({getattr(error, 'strerror', None) or error})."
    return refusal(str(path), fault, "Check the path and your access, and close it in other programs.")


def sheets_of(upload: Upload, findings: Findings) -> list[Sheet]:
    """The sheets that hold anything: at least one."""
    name, data = upload
    if len(data) > limits.MAX_FILE_BYTES:
        fault = f"the file is larger than {limits.MAX_FILE_BYTES >> 20} MB."
        raise refusal(name, fault, "Keep only the scenario's tables in it.")
    if data.startswith((_ZIP, _OLE)) or (data and name.lower().endswith(".xlsx")):
        sheets = _workbook(name, data)
    else:
        sheets = [read_text(name, data, findings)]
    if not any(sheet.top_rows() for sheet in sheets):
        raise refusal(name, "the file is empty.", "Fill it in, or choose another file.")
    # An empty sheet that is named as a table is kept, so that it is refused and not overlooked.
    return [sheet for sheet in sheets if sheet.top_rows() or table_named(sheet.tab or "")]


def _workbook(name: str, data: bytes) -> list[Sheet]:
    # Imported here, because openpyxl takes longer to load than a squadron takes to plan.
    from mssm.files.formats.xls_file import read_xls
    from mssm.files.formats.xlsx_file import read_xlsx

    try:
        return read_xls(name, data) if data.startswith(_OLE) else read_xlsx(name, data)
    except InputError:
        raise
    except Exception as error:  # On a damaged file, the parsers raise nearly every kind there is.
        fault = "the file is damaged, protected by a password, or not an Excel workbook."
        raise refusal(name, fault, f"{SAVE_AGAIN} Leave the password off.") from error
