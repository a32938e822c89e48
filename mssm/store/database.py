"""The SQLite file: its tables, the way from an earlier format, and the steps that undo moves along."""

from __future__ import annotations

import filecmp
import sqlite3
from collections.abc import Iterator, Mapping
from contextlib import closing, contextmanager, suppress
from dataclasses import dataclass
from itertools import count
from pathlib import Path

from mssm.plan import Plan
from mssm.scenario import Scenario
from mssm.store import document
from mssm.store.workspace import Workspace

UNDO_STEPS = 100
_STANDING = -1  # the position of the day beneath a trial
FORMAT_VERSION = 3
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


class ConflictError(Exception):
    """The workspace has changed since the revision that the writer saw."""


@dataclass(frozen=True)
class Snapshot:
    workspace: Workspace
    revision: int
    """Rises with every write, undo and redo."""
    undo: str | None
    """The label of the step that undo would take back."""
    redo: str | None
    step: int = 1


class Database:
    """Each method is one transaction, so a killed process leaves whole steps. One thread at a time.

    After any error but a conflict, close it.
    """

    def __init__(self, path: Path | None, patience: float = 0) -> None:
        """A file, or memory for None. Nothing is read yet."""
        self._path = path
        self._db = sqlite3.connect(
            path or ":memory:", patience, isolation_level=None, check_same_thread=False
        )
        self._db.execute("PRAGMA foreign_keys = ON")
        self._scenarios: dict[int, Scenario] = {}  # the last workspace read; an id is never used twice

    def close(self) -> None:
        self._db.close()

    def wait_for_others(self, seconds: float) -> None:
        """How long another program may hold the file before it counts as busy."""
        self._db.execute(f"PRAGMA busy_timeout = {round(seconds * 1000)}")

    def prepare(self, first: Snapshot) -> None:
        """Start a new file at `first`. Check an old one, and bring it to this format."""
        with self.transaction():
            if (finding := self._db.execute("PRAGMA quick_check(1)").fetchone()[0]) != "ok":
                raise ValueError(finding)
            if _checked_version(self._db) == FORMAT_VERSION:
                return
        with self.transaction("IMMEDIATE"):
            if _is_empty(self._db):  # Another process may have been quicker.
                _create(self._db)
                self._db.execute("INSERT INTO head VALUES (?, ?)", (first.step, first.revision))
                self.put(first.step, first.workspace, "Start")

    def fill_from(self, other: Database) -> None:
        """In place of `prepare`: start as a copy."""
        with self.transaction("IMMEDIATE"), other.transaction():
            _create(self._db)
            for table in TABLES:
                rows = other._db.execute(f"SELECT * FROM {table}")
                marks = ", ".join("?" * len(rows.description))
                self._db.executemany(f"INSERT INTO {table} VALUES ({marks})", rows)

    @contextmanager
    def transaction(self, mode: str = "DEFERRED") -> Iterator[None]:
        """One that is begun within another is part of it."""
        if self._db.in_transaction:
            yield
            return
        with self._db:  # commits, or rolls back on an exception
            self._db.execute(f"BEGIN {mode}")
            version = _checked_version(self._db)  # every time: another release may be running too
            if mode == "IMMEDIATE" and self._path and 0 < version < FORMAT_VERSION:
                _migrate(self._db, self._path, version)
            yield

    def read(self) -> Snapshot:
        with self.transaction():
            [(step, revision)] = self._db.execute("SELECT step, revision FROM head").fetchall()
            undo = self.label(step) if self.label(step - 1) is not None else None
            return Snapshot(self.workspace(step), revision, undo, self.label(step + 1), step)

    def write(self, workspace: Workspace, label: str, seen: int) -> Snapshot:
        """Add a step, unless the revision is no longer `seen`."""
        with self.transaction("IMMEDIATE"):
            step = self._head(seen) + 1
            self.put(step, workspace, label)
            self.set_head(step, seen + 1)
            return self.read()

    def move(self, steps: int, seen: int) -> Snapshot:
        """Undo with -1 and redo with 1. At either end of the history, stay."""
        with self.transaction("IMMEDIATE"):
            if self.label(step := self._head(seen) + steps) is not None:
                self.set_head(step, seen + 1)
            return self.read()

    def preferences(self) -> dict[str, str]:
        """Whatever else may be wrong with the file, so that a marking is found if it can be."""
        return dict(self._db.execute("SELECT name, value FROM preference"))

    def set_preferences(self, values: Mapping[str, str]) -> None:
        with self.transaction("IMMEDIATE"):
            self._db.executemany("REPLACE INTO preference VALUES (?, ?)", values.items())

    def held_plan(self, fingerprint: str) -> Plan | None:
        with self.transaction():
            query = "SELECT document FROM held_plan WHERE fingerprint = ?"
            row = self._db.execute(query, (fingerprint,)).fetchone()
        return document.decode_plan(row[0]) if row else None

    def hold_plans(self, plans: Mapping[str, Plan]) -> None:
        """By the fingerprints of their scenarios."""
        with self.transaction("IMMEDIATE"):
            rows = ((fingerprint, document.encode_plan(plan)) for fingerprint, plan in plans.items())
            self._db.executemany("REPLACE INTO held_plan VALUES (?, ?)", rows)

    # The parts of a transaction, for whoever holds one.

    def labels_from(self, step: int) -> dict[int, str]:
        return dict(self._db.execute("SELECT id, label FROM step WHERE id >= ? ORDER BY id", (step,)))

    def label(self, step: int) -> str | None:
        row = self._db.execute("SELECT label FROM step WHERE id = ?", (step,)).fetchone()
        return row[0] if row else None

    def workspace(self, step: int) -> Workspace:
        query = "SELECT position, scenario FROM desk WHERE step = ? ORDER BY position"
        numbers = dict(self._db.execute(query, (step,)))
        self._scenarios = {n: self._scenarios.get(n) or self._load(n) for n in set(numbers.values())}
        standing = self._scenarios.get(numbers.pop(_STANDING, None))
        working, baseline, *saved = (self._scenarios[number] for number in numbers.values())
        return Workspace(working, baseline, tuple(saved), standing)

    def put(self, step: int, workspace: Workspace, label: str) -> None:
        """Make this the last step. Scenarios that the workspace last read also has are not stored again."""
        self._db.execute("DELETE FROM step WHERE id >= ? OR id < ?", (step, step - UNDO_STEPS))
        self._db.execute("INSERT INTO step VALUES (?, ?)", (step, label))
        # With the name, since scenarios that differ only in that are equal.
        stored = {(scenario, scenario.name): number for number, scenario in self._scenarios.items()}
        placed = dict(enumerate((workspace.working, workspace.baseline, *workspace.saved)))
        for position, scenario in (
            placed | ({_STANDING: workspace.standing} if workspace.standing else {})
        ).items():
            if (key := (scenario, scenario.name)) not in stored:
                insert = "INSERT INTO scenario (fingerprint, document) VALUES (?, ?)"
                row = self._db.execute(insert, (scenario.fingerprint, document.encode(scenario)))
                stored[key] = row.lastrowid or 0
            self._db.execute("INSERT INTO desk VALUES (?, ?, ?)", (step, position, stored[key]))
        self._db.execute("DELETE FROM scenario WHERE id NOT IN (SELECT scenario FROM desk)")
        self._db.execute("DELETE FROM held_plan WHERE fingerprint NOT IN (SELECT fingerprint FROM scenario)")
        self.workspace(step)  # What cannot be read back must not be committed.

    def set_head(self, step: int, revision: int) -> None:
        self._db.execute("UPDATE head SET step = ?, revision = ?", (step, revision))

    def _head(self, seen: int) -> int:
        row = self._db.execute("SELECT step FROM head WHERE revision = ?", (seen,)).fetchone()
        if row is None:
            raise ConflictError
        return int(row[0])

    def _load(self, number: int) -> Scenario:
        [(data,)] = self._db.execute("SELECT document FROM scenario WHERE id = ?", (number,)).fetchall()
        return document.decode(data)


class NewerFormatError(Exception):
    """A later release of MSSM wrote this file."""


def _is_empty(db: sqlite3.Connection) -> bool:
    return db.execute("SELECT 1 FROM sqlite_master").fetchall() == []


def _create(db: sqlite3.Connection) -> None:
    for statement in _SCHEMA:
        db.execute(statement)


def _checked_version(db: sqlite3.Connection) -> int:
    """Return the format, which is 0 for a new file. Raise unless this release can read it."""
    (application,) = db.execute("PRAGMA application_id").fetchone()
    (version,) = db.execute("PRAGMA user_version").fetchone()
    if application != _APPLICATION_ID and not _is_empty(db):
        raise ValueError("it is another program's database")
    if version > FORMAT_VERSION:
        raise NewerFormatError(f"its format is {version}, and this release reads up to {FORMAT_VERSION}")
    return int(version)


def _migrate(db: sqlite3.Connection, path: Path, version: int) -> None:
    """Call while holding the write lock: the copy is then of the very file migrated, and made once.

    Each format only adds keys to the documents, so no row changes. The new number keeps out an earlier
    release, which would drop those keys.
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
