"""Putting a scenario on disk, all of it or none."""

from __future__ import annotations

import os
import secrets
from collections.abc import Collection, Iterator, Mapping
from contextlib import ExitStack, suppress
from pathlib import Path

from mssm.errors import InputError, Problem
from mssm.files.findings import Findings, refusal
from mssm.files.formats import opening
from mssm.files.joining.identify import named_sheets
from mssm.files.tables.catalogue import TABLES, table_named
from mssm.files.tables.settings import read_settings
from mssm.files.writing import scenario_files, scenario_workbook
from mssm.scenario import Scenario

_NOT_FOLDERS = {".csv", ".tsv", ".txt", ".xls", ".xlsm", ".xlsb", ".ods", ".json", ".zip", ".pdf", ".dat"}


def save(scenario: Scenario, path: str | os.PathLike[str]) -> None:
    """Write a workbook if `path` ends in .xlsx, and otherwise a folder of CSV files.

    An earlier save is replaced, with the tables that this one has no use for. No other file is touched.
    """
    path = Path(path)
    try:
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
    except InputError:
        raise
    except (OSError, ValueError) as error:
        fault = f"it cannot be written ({getattr(error, 'strerror', None) or error})."
        raise refusal(str(path), fault, "Close it in Excel, or choose another place.") from None


def _stale(folder: Path, files: Collection[str]) -> list[str]:
    """The other tables of an earlier save, which is known by the format version in its settings."""
    with suppress(InputError):
        sheet, *_ = opening.sheets_of(opening.from_disk(folder / "settings.csv"), Findings())
        if read_settings(sheet, None, Findings()).versioned:
            names = (f"{table.name}.csv" for table in TABLES)
            return [name for name in names if name not in files and (folder / name).is_file()]
    return []


def _rivals(folder: Path, files: Collection[str]) -> Iterator[Problem]:
    """Files that would be read along with ours. They are the user's, so they are not ours to delete."""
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
