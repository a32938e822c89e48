"""A scenario as tables that read back identically, and the way to put them on disk, all or none."""

from __future__ import annotations

import errno
import io
import os
import secrets
from collections.abc import Collection, Iterator, Mapping, Sequence
from contextlib import ExitStack, contextmanager, suppress
from datetime import date, datetime, time
from pathlib import Path
from typing import Any

from mssm import edits
from mssm.errors import InputError, Problem
from mssm.files.findings import Findings, refusal
from mssm.files.formats import opening
from mssm.files.formats.output import HEADING, Value, csv_bytes, new_workbook, put
from mssm.files.joining.identify import named_sheets
from mssm.files.layout.labels import Label
from mssm.files.layout.names import excel_proof
from mssm.files.reading import f16
from mssm.files.tables.board import columns
from mssm.files.tables.board.listing import WRITE_UPS
from mssm.files.tables.catalogue import FLIGHT_LINE, GRIDS, TABLES, table_named
from mssm.files.tables.missions import MESL
from mssm.files.tables.record import RECORD
from mssm.files.tables.roster import SHOPS
from mssm.files.tables.settings import SETTINGS, WORDS, read_settings
from mssm.files.tables.table import Rows, Table
from mssm.scenario import Scenario

_SPARE_COLUMNS = 100
"""Formatted ahead, so that a tail typed there keeps its leading zero."""
_FAULT = {"bg_color": "#FDE3E0", "font_color": "#8C1D18", "bold": True}
_GUIDE = [
    ["Sheet", "What to fill in"],
    *([table.name, table.guide] for table in TABLES if table not in FLIGHT_LINE),
    ["Hours", "1.5, 1:30 and 2 h all work, and TBD is unknown. In a grid, a blank is zero."],
    ["", ""],
    ["Optional", "The sheets below count only if the setting Rules is Flight line. Otherwise leave them be."],
    *([table.name, table.guide] for table in FLIGHT_LINE),
]
_NOT_FOLDERS = {".csv", ".tsv", ".txt", ".xls", ".xlsm", ".xlsb", ".ods", ".json", ".zip", ".pdf", ".dat"}
_NOT_IN_NAMES = '<>:"|?*' if os.name == "nt" else ""
_CLOSE_IT = "Close it if another program has it open, or choose a place where you may write."
_REMEDIES = {
    **dict.fromkeys((errno.EACCES, errno.EPERM, errno.EBUSY), _CLOSE_IT),
    **dict.fromkeys((errno.ENOTDIR, errno.EEXIST), "A file has the name of a folder here. Choose another."),
    **dict.fromkeys((errno.ENAMETOOLONG, errno.EINVAL), "Choose a shorter, plainer name."),
    errno.ENOENT: "Name a place in a folder that exists, by a path that is not too long.",
    errno.ENOSPC: "Make room on the disk, or choose another.",
}


def scenario_files(scenario: Scenario) -> dict[str, bytes]:
    """The contents of a scenario folder, by file name."""
    return {
        f"{table.name}.csv": csv_bytes([_for_csv(cell) for cell in row] for row in rows)
        for table, rows in _tables(scenario).items()
    }


def scenario_workbook(scenario: Scenario) -> bytes:
    return _workbook(_tables(scenario))


def blank_template() -> bytes:
    """The F-16's subsystems and mission types, with no aircraft yet, and the other tables' headings."""
    tables = _tables(edits.without_fleet(f16(), "Template"))
    # A filled-in copy is called what its file is called, and is in the zone of the computer that reads it.
    left_out = WORDS[Label.NAME], WORDS[Label.TIME_ZONE]
    tables[SETTINGS] = [row for row in tables[SETTINGS] if row[0] not in left_out]
    tables[SETTINGS].insert(2, [WORDS[Label.START], ""])
    tables[WRITE_UPS] = [[column.heading for column in columns.WRITTEN]]
    for table in FLIGHT_LINE:
        tables[table] = [[column.heading for column in table.columns if not column.repeats]]
    tables[SHOPS] += ([subsystem] for subsystem, *_ in tables[MESL][1:])
    return _workbook({table: tables[table] for table in TABLES if table is not RECORD}, guide_first=True)


def _tables(scenario: Scenario) -> dict[Table, Rows]:
    return {table: rows for table in TABLES if (rows := table.rows_of(scenario))}


def _for_csv(cell: str | float | date | time) -> Value:
    """Excel saves again as it was what it takes for text, and so it takes 2026-12-08T14:00."""
    return excel_proof(cell) if isinstance(cell, str) else _plain(cell, "T")


def _plain(cell: str | float | date | time, separator: str = " ") -> Value:
    if isinstance(cell, datetime | time):
        exactness = "auto" if cell.second or cell.microsecond else "minutes"
        return (
            cell.isoformat(separator, exactness) if isinstance(cell, datetime) else cell.isoformat(exactness)
        )
    return f"{cell.isoformat()}{'T00:00' if separator == 'T' else ''}" if isinstance(cell, date) else cell


def _workbook(tables: Mapping[Table, Rows], *, guide_first: bool = False) -> bytes:
    out = io.BytesIO()
    with new_workbook(out) as book:
        for table, rows in tables.items():
            sheet = _add_sheet(book, table.name, rows, is_hours=table in GRIDS)
            if table is SETTINGS or table.columns:
                _widen(book, sheet, table, rows[0])
            if table in FLIGHT_LINE:
                sheet.set_tab_color("#9AA5B1")
        guide = _add_sheet(book, "Read me", _GUIDE, is_hours=False)
        guide.set_column(1, 1, 160)
        if guide_first:
            guide.activate()
    return out.getvalue()


def _add_sheet(
    book: Any, title: str, rows: Sequence[Sequence[str | float | date | time]], *, is_hours: bool
) -> Any:
    sheet = book.add_worksheet(title)
    as_text = {"num_format": "@"}
    heading, label = book.add_format(HEADING | as_text), book.add_format(as_text)
    for r, row in enumerate(rows):
        for c, cell in enumerate(row):
            if cell != 0 or not is_hours:  # Faults stand out among blanks.
                value = _plain(cell)
                put(sheet, r, c, value, heading if r == 0 else label if isinstance(value, str) else None)
    last = len(rows[0]) - 1 + (_SPARE_COLUMNS if is_hours else 0)
    sheet.set_row(0, None, heading)
    sheet.set_column(0, 0, min(60, max(12, *(len(str(row[0])) + 2 for row in rows))), label)
    sheet.set_column(1, max(last, 1), 10)
    sheet.freeze_panes(1, 1)
    if is_hours and len(rows) > 1:
        rule = {"type": "cell", "criteria": ">", "value": 0, "format": book.add_format(_FAULT)}
        sheet.conditional_format(1, 1, len(rows) - 1, last, rule)
    return sheet


def _widen(book: Any, sheet: Any, table: Table, headings: list[str | float | date | time]) -> None:
    """Columns of names are text, so that 0412 and 01-7050 stay as they are typed."""
    figures = {column.heading for column in table.columns if column.has_units}
    as_text = book.add_format({"num_format": "@"})
    for at, heading in enumerate(headings[1:], 1):
        sheet.set_column(at, at, *((17,) if heading in figures else (28, as_text)))


def save(scenario: Scenario, path: str | os.PathLike[str]) -> None:
    """Write a workbook if `path` ends in .xlsx, and otherwise a folder of CSV files.

    An earlier save is replaced, with the tables that this one has no use for. No other file is touched.
    """
    path = Path(path)
    with refusing_to_write(path):
        if path.suffix.lower() == ".xlsx":
            _write(path.parent, {path.name: scenario_workbook(scenario)})
        elif path.is_file() or (path.suffix.lower() in _NOT_FOLDERS and not path.is_dir()):
            raise refusal(str(path), "a scenario cannot be saved as this.", "Name a folder or an .xlsx file.")
        else:
            files = scenario_files(scenario)
            stale = _stale(path, files)
            if path.is_dir() and (rivals := list(_rivals(path, [*files, *stale]))):
                raise InputError(*rivals)
            _write(path, files, stale)


@contextmanager
def refusing_to_write(path: Path) -> Iterator[None]:
    """Refuse a path that cannot be written, before the block or as it fails, with a remedy that fits."""
    names = "".join(path.parts[1:] if path.anchor else path.parts)
    # Windows would take "Mon 07:00.xlsx" for a hidden part of a file called "Mon 07".
    if bad := next((sign for sign in names if sign in _NOT_IN_NAMES or not _can_be_in_a_name(sign)), None):
        raise refusal(str(path), f"a name cannot have {bad!r} in it.", "Choose a name without it.")
    try:
        if not Path(path.anchor).exists():
            raise refusal(str(path), "there is no such drive.", "Connect it, or choose another.")
        yield
    except OSError as error:
        remedy = _REMEDIES.get(error.errno or 0, "Choose another place.")
        raise refusal(str(path), f"it cannot be written ({error.strerror or error}).", remedy) from None


def _can_be_in_a_name(sign: str) -> bool:
    try:
        return os.fsencode(sign) != b"\0"
    except UnicodeError:
        return False


def _stale(folder: Path, files: Collection[str]) -> list[str]:
    """List the other tables of an earlier save, which is known by the format version in its settings."""
    with suppress(InputError):
        sheet, *_ = opening.sheets_of(opening.from_disk(folder / "settings.csv"), Findings())
        if read_settings(sheet, None, Findings()).version:
            names = (f"{table.name}.csv" for table in TABLES)
            return [name for name in names if name not in files and (folder / name).is_file()]
    return []


def _rivals(folder: Path, files: Collection[str]) -> Iterator[Problem]:
    """Name the files that would be read with ours. They are the user's, so we may not delete them."""
    ours = [folder / name for name in files if (folder / name).exists()]
    for path in opening.spreadsheets_in(folder, Findings(), table_named):
        if not any(path.samefile(own) for own in ours) and _holds_table(path):
            fault = "it holds a table that would clash with the saved ones."
            yield Problem(str(path), fault, "Move it away, or save to another folder.")


def _holds_table(path: Path) -> bool:
    with suppress(InputError):
        if any(table for _, table in named_sheets(opening.from_disk(path), Findings())):
            return True
    return table_named(path.stem) is not None


def _write(folder: Path, files: Mapping[str, bytes], stale: Collection[str] = ()) -> None:
    """Stage every file beside its target, then swap them in. Any failure puts the old ones back."""
    token = secrets.token_hex(4)
    targets = [folder / name for name in files]
    staged = {target: folder / f".{token}-{at}.new" for at, target in enumerate(targets)}
    for target in targets:
        if target.is_dir():
            raise refusal(str(target), "a folder has this name.", "Choose another name.")
    # One file swaps in a single step. Of several, the first leaves first and arrives last, so that even
    # after a power cut the folder is refused as incomplete, and never read as a mixture of old and new.
    old = {t: staged[t].with_suffix(".old") for t in targets if len(targets) > 1 and t.exists()}
    old |= {folder / name: folder / f".{token}-{name}.old" for name in stale}
    with ExitStack() as undo:
        for missing in reversed([each for each in (folder, *folder.parents) if not each.exists()]):
            missing.mkdir(exist_ok=True)
            undo.callback(missing.rmdir)
        for target, data in zip(targets, files.values(), strict=True):
            with staged[target].open("xb") as stream:
                undo.callback(staged[target].unlink, missing_ok=True)
                stream.write(data)
                stream.flush()
                os.fsync(stream.fileno())
        for target, backup in old.items():
            target.replace(backup)
            undo.callback(backup.replace, target)
        for target in reversed(targets):
            staged[target].replace(target)
            undo.callback(target.unlink)
        undo.pop_all()
    for backup in old.values():
        with suppress(OSError):  # The save stands, and a hidden leftover is never read.
            backup.unlink()
