"""The file's tables, and the way from an earlier format to this one."""

from __future__ import annotations

import filecmp
import sqlite3
from contextlib import closing, suppress
from itertools import count
from pathlib import Path

FORMAT_VERSION = 2
TABLES = ("scenario", "held_plan", "step", "desk", "head", "preference")
"""Each after those that it refers to."""

_APPLICATION_ID = int.from_bytes(b"MSSM")
_SCHEMA = (
    """CREATE TABLE scenario (
        id INTEGER PRIMARY KEY AUTOINCREMENT, fingerprint TEXT NOT NULL, document BLOB NOT NULL)""",
    "CREATE TABLE held_plan (fingerprint TEXT PRIMARY KEY, document BLOB NOT NULL)",
    "CREATE TABLE step (id INTEGER PRIMARY KEY, label TEXT NOT NULL)",
    """CREATE TABLE desk (
        step INTEGER NOT NULL REFERENCES step ON DELETE CASCADE,
        position INTEGER NOT NULL,  -- 0: working, 1: baseline, from 2: saved, -1: the day beneath a trial
        scenario INTEGER NOT NULL REFERENCES scenario,
        PRIMARY KEY (step, position))""",
    "CREATE TABLE head (step INTEGER NOT NULL, revision INTEGER NOT NULL)",
    "CREATE TABLE preference (name TEXT PRIMARY KEY, value TEXT NOT NULL)",
    f"PRAGMA application_id = {_APPLICATION_ID}",
    f"PRAGMA user_version = {FORMAT_VERSION}",
)


class NewerFormatError(Exception):
    """A later release of MSSM wrote this file."""


def is_empty(db: sqlite3.Connection) -> bool:
    return db.execute("SELECT 1 FROM sqlite_master").fetchall() == []


def create(db: sqlite3.Connection) -> None:
    for statement in _SCHEMA:
        db.execute(statement)


def checked_version(db: sqlite3.Connection) -> int:
    """0 for a new file. Raises unless this release can read it."""
    (application,) = db.execute("PRAGMA application_id").fetchone()
    (version,) = db.execute("PRAGMA user_version").fetchone()
    if application != _APPLICATION_ID and not is_empty(db):
        raise ValueError("it is another program's database")
    if version > FORMAT_VERSION:
        raise NewerFormatError(f"its format is {version}, and this release reads up to {FORMAT_VERSION}")
    return int(version)


def migrate(db: sqlite3.Connection, path: Path, version: int) -> None:
    """Call while holding the write lock: the copy is then of the very file migrated, and made once.

    Format 2 only adds keys to the documents, so no row changes. The new number keeps out release 1, which
    would drop those keys.
    """
    _copy_aside(path, f"{path.stem}.format-{version}")
    db.execute(f"PRAGMA user_version = {FORMAT_VERSION}")


def _copy_aside(path: Path, stem: str) -> None:
    """The copy gets its name only once it is whole, and never the name of an earlier, different one."""
    draft = path.with_name(f"{stem}.partial")
    try:
        draft.unlink(missing_ok=True)  # left by a process that was killed
        with closing(sqlite3.connect(path)) as source, closing(sqlite3.connect(draft)) as target:
            target.execute("PRAGMA journal_mode = OFF")
            source.backup(target)
        for number in count(1):
            copy = path.with_name(stem + (f"-{number}" if number > 1 else "") + path.suffix)
            if not copy.exists():
                draft.rename(copy)
                return
            if filecmp.cmp(draft, copy, shallow=False):
                return
    finally:
        with suppress(OSError):
            draft.unlink(missing_ok=True)
