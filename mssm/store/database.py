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
from mssm.store import disk, document
from mssm.store.workspace import Saved, Workspace, with_one_scenario_a_name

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
        position INTEGER NOT NULL,  -- 0: working, 1: baseline, -1: the day beneath a trial,
                                    -- from 2: a saved day, and below -1: that day's trial
        scenario INTEGER NOT NULL REFERENCES scenario,
        PRIMARY KEY (step, position))""",
    "CREATE TABLE head (step INTEGER NOT NULL, revision INTEGER NOT NULL)",
    "CREATE TABLE preference (name TEXT PRIMARY KEY, value TEXT NOT NULL)",
    f"PRAGMA application_id = {_APPLICATION_ID}",
    f"PRAGMA user_version = {FORMAT_VERSION}",
)


class ConflictError(Exception):
    """The workspace has changed since the revision that the writer saw."""


class NewerFormatError(Exception):
    """A later release of MSSM wrote this file."""


FAULTS = (sqlite3.Error, OSError, ValueError, NewerFormatError)
"""All that a file which cannot be used may raise."""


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
        """A file that exists, or memory for None."""
        if path:
            disk.guard(path)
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

    def check(self) -> None:
        with self.transaction():
            if (finding := self._db.execute("PRAGMA quick_check(1)").fetchone()[0]) != "ok":
                raise ValueError(finding)

    def migrate(self) -> None:
        """Bring an earlier file to this format."""
        if _checked_version(self._db) < FORMAT_VERSION:
            with self.transaction("IMMEDIATE"):  # Every write begins with that.
                pass

    def start_at(self, first: Snapshot) -> None:
        """Fill an empty database in memory."""
        with self.transaction("IMMEDIATE"):
            _create(self._db)
            self._db.execute("INSERT INTO head VALUES (?, ?)", (first.step, first.revision))
            self.put(first.step, first.workspace, "Start")

    def as_bytes(self) -> bytes:
        """Return what a file of it would hold."""
        with self.transaction():
            return self._db.serialize()

    def fill_from(self, other: Database) -> None:
        """In place of `start_at`: start as a copy."""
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
            if self._path and not version:
                raise ValueError("it is empty")
            if mode != "DEFERRED" and self._path:
                if version < FORMAT_VERSION:  # With the write lock held, so that the copy is made once.
                    _copy_aside(self._path, f"{self._path.stem}.format-{version}")
                # Each format only adds to the last, so its number is all that a migration changes. Written
                # every time, it puts the header first in the journal, where `disk.guard` looks for it.
                self._db.execute(f"PRAGMA user_version = {FORMAT_VERSION}")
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
        placed = {position: self._scenarios[number] for position, number in numbers.items()}
        if not placed.keys() >= {0, 1}:
            raise ValueError("a step has no scenario")
        saved = tuple(Saved(day, placed.get(-position)) for position, day in placed.items() if position > 1)
        return with_one_scenario_a_name(Workspace(placed[0], placed[1], saved, placed.get(_STANDING)))

    def put(self, step: int, workspace: Workspace, label: str) -> None:
        """Make this the last step. Scenarios that the workspace last read also has are not stored again."""
        self._db.execute("DELETE FROM step WHERE id >= ? OR id < ?", (step, step - UNDO_STEPS))
        self._db.execute("INSERT INTO step VALUES (?, ?)", (step, label))
        # With the name, since scenarios that differ only in that are equal.
        stored = {(scenario, scenario.name): number for number, scenario in self._scenarios.items()}
        placed = {0: workspace.working, 1: workspace.baseline, _STANDING: workspace.standing}
        for position, (day, trial) in enumerate(workspace.saved, start=2):
            placed |= {position: day, -position: trial}
        for position, scenario in placed.items():
            if scenario is None:
                continue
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


def copy_in_memory(path: Path, patience: float = 0) -> Database:
    """Read a store of any format that this release knows, and leave its file as it is."""
    copy = Database(None)
    with closing(Database(path, patience)) as file:
        file.check()
        copy.fill_from(file)
    copy.read()
    return copy


def _is_empty(db: sqlite3.Connection) -> bool:
    return db.execute("SELECT 1 FROM sqlite_master").fetchall() == []


def _create(db: sqlite3.Connection) -> None:
    for statement in _SCHEMA:
        db.execute(statement)


def _checked_version(db: sqlite3.Connection) -> int:
    """Return the format, which is 0 for an empty database. Raise unless this release can read it."""
    (application,) = db.execute("PRAGMA application_id").fetchone()
    (version,) = db.execute("PRAGMA user_version").fetchone()
    if application != _APPLICATION_ID and not _is_empty(db):
        raise ValueError("it is another program's database")
    if version > FORMAT_VERSION:
        raise NewerFormatError(f"its format is {version}, and this release reads up to {FORMAT_VERSION}")
    return int(version)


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
