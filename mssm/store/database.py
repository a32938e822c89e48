"""The SQLite file: a line of steps, each a whole desk, and a head that undo and redo move along it."""

from __future__ import annotations

import sqlite3
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path

from mssm.plan import Plan
from mssm.scenario import Scenario
from mssm.store import document
from mssm.store.desk import Desk

FORMAT_VERSION = 1
UNDO_STEPS = 100

_APPLICATION_ID = int.from_bytes(b"MSSM")
_SCHEMA = (
    """CREATE TABLE scenario (
        id INTEGER PRIMARY KEY AUTOINCREMENT, fingerprint TEXT NOT NULL, document BLOB NOT NULL)""",
    "CREATE TABLE held_plan (fingerprint TEXT PRIMARY KEY, document BLOB NOT NULL)",
    "CREATE TABLE step (id INTEGER PRIMARY KEY, label TEXT NOT NULL)",
    """CREATE TABLE desk (
        step INTEGER NOT NULL REFERENCES step ON DELETE CASCADE,
        position INTEGER NOT NULL,  -- 0: the working scenario, 1: the baseline, from 2: the saved ones
        scenario INTEGER NOT NULL REFERENCES scenario,
        PRIMARY KEY (step, position))""",
    "CREATE TABLE head (step INTEGER NOT NULL, revision INTEGER NOT NULL)",
    "CREATE TABLE preference (name TEXT PRIMARY KEY, value TEXT NOT NULL)",
    "INSERT INTO head VALUES (0, 0)",
    f"PRAGMA application_id = {_APPLICATION_ID}",
    f"PRAGMA user_version = {FORMAT_VERSION}",
)


class ConflictError(Exception):
    """The desk has changed since the revision that the writer saw."""


class NewerFormatError(Exception):
    """A later release of MSSM wrote this file."""


@dataclass(frozen=True)
class Snapshot:
    desk: Desk
    revision: int
    """Rises with every write, undo and redo."""
    undo: str | None
    """The label of the step that undo would take back."""
    redo: str | None


class Database:
    """Each method is one transaction, so a killed process leaves whole steps. One thread at a time."""

    def __init__(self, path: Path | None, first: Desk, revision: int = 0) -> None:
        """Open a file, or memory for None. A new one starts with the desk `first`, just after `revision`."""
        self._db = sqlite3.connect(path or ":memory:", isolation_level=None, check_same_thread=False)
        self._scenarios: dict[int, Scenario] = {}  # the last desk read; an id is never used twice
        try:
            self._db.execute("PRAGMA foreign_keys = ON")
            if not self._has_tables():
                self._create(first, revision)
            with self._transaction():
                if (finding := self._db.execute("PRAGMA quick_check(1)").fetchone()[0]) != "ok":
                    raise ValueError(finding)
        except BaseException:
            self.close()
            raise

    def close(self) -> None:
        self._db.close()

    def read(self) -> Snapshot:
        with self._transaction():
            return self._snapshot()

    def write(self, desk: Desk, label: str, seen: int) -> Snapshot:
        """Add a step, unless the revision is no longer `seen`."""
        with self._transaction("IMMEDIATE"):
            self._append(self._head(seen) + 1, desk, label)
            return self._snapshot()

    def move(self, steps: int, seen: int) -> Snapshot:
        """Undo with -1 and redo with 1. At either end of the history, stay."""
        with self._transaction("IMMEDIATE"):
            if self._label(step := self._head(seen) + steps) is not None:
                self._set_head(step)
            return self._snapshot()

    def preference(self, name: str) -> str | None:
        with self._transaction():
            row = self._db.execute("SELECT value FROM preference WHERE name = ?", (name,)).fetchone()
        return row[0] if row else None

    def set_preference(self, name: str, value: str) -> None:
        with self._transaction("IMMEDIATE"):
            self._db.execute("REPLACE INTO preference VALUES (?, ?)", (name, value))

    def held_plan(self, scenario: Scenario) -> Plan | None:
        with self._transaction():
            query = "SELECT document FROM held_plan WHERE fingerprint = ?"
            row = self._db.execute(query, (scenario.fingerprint,)).fetchone()
        return document.decode_plan(row[0]) if row else None

    def hold_plan(self, scenario: Scenario, plan: Plan) -> None:
        with self._transaction("IMMEDIATE"):
            self._db.execute(
                "REPLACE INTO held_plan VALUES (?, ?)", (scenario.fingerprint, document.encode_plan(plan))
            )

    def _has_tables(self) -> bool:
        return self._db.execute("SELECT 1 FROM sqlite_master").fetchall() != []

    def _create(self, first: Desk, revision: int) -> None:
        with self._transaction("IMMEDIATE"):
            if not self._has_tables():  # Another process may have been quicker.
                for statement in _SCHEMA:
                    self._db.execute(statement)
                self._db.execute("UPDATE head SET revision = ?", (revision,))
                self._append(1, first, "Start")

    @contextmanager
    def _transaction(self, mode: str = "DEFERRED") -> Iterator[None]:
        with self._db:  # commits, or rolls back on an exception
            self._db.execute(f"BEGIN {mode}")
            self._check_format()  # every time: a later release may be running beside this one
            yield

    def _check_format(self) -> None:
        (application,) = self._db.execute("PRAGMA application_id").fetchone()
        (version,) = self._db.execute("PRAGMA user_version").fetchone()
        if version > FORMAT_VERSION:
            raise NewerFormatError(f"its format is {version}, and this release reads up to {FORMAT_VERSION}")
        if application != _APPLICATION_ID and self._has_tables():
            raise ValueError("it is another program's database")

    def _head(self, seen: int) -> int:
        row = self._db.execute("SELECT step FROM head WHERE revision = ?", (seen,)).fetchone()
        if row is None:
            raise ConflictError
        return int(row[0])

    def _set_head(self, step: int) -> None:
        self._db.execute("UPDATE head SET step = ?, revision = revision + 1", (step,))

    def _label(self, step: int) -> str | None:
        row = self._db.execute("SELECT label FROM step WHERE id = ?", (step,)).fetchone()
        return row[0] if row else None

    def _append(self, step: int, desk: Desk, label: str) -> None:
        self._db.execute("DELETE FROM step WHERE id >= ? OR id < ?", (step, step - UNDO_STEPS))
        self._db.execute("INSERT INTO step VALUES (?, ?)", (step, label))
        # By identity, since scenarios that differ only in name are equal.
        stored = {id(scenario): number for number, scenario in self._scenarios.items()}
        for position, scenario in enumerate((desk.working, desk.baseline, *desk.saved)):
            if id(scenario) not in stored:
                insert = "INSERT INTO scenario (fingerprint, document) VALUES (?, ?)"
                row = self._db.execute(insert, (scenario.fingerprint, document.encode(scenario)))
                stored[id(scenario)] = row.lastrowid or 0
            self._db.execute("INSERT INTO desk VALUES (?, ?, ?)", (step, position, stored[id(scenario)]))
        self._db.execute("DELETE FROM scenario WHERE id NOT IN (SELECT scenario FROM desk)")
        self._db.execute("DELETE FROM held_plan WHERE fingerprint NOT IN (SELECT fingerprint FROM scenario)")
        self._set_head(step)

    def _snapshot(self) -> Snapshot:
        [(step, revision)] = self._db.execute("SELECT step, revision FROM head").fetchall()
        rows = self._db.execute("SELECT scenario FROM desk WHERE step = ? ORDER BY position", (step,))
        numbers = [number for (number,) in rows]
        self._scenarios = {n: self._scenarios.get(n) or self._load(n) for n in set(numbers)}
        working, baseline, *saved = (self._scenarios[number] for number in numbers)
        undo = self._label(step) if self._label(step - 1) is not None else None
        return Snapshot(Desk(working, baseline, tuple(saved)), revision, undo, redo=self._label(step + 1))

    def _load(self, number: int) -> Scenario:
        [(data,)] = self._db.execute("SELECT document FROM scenario WHERE id = ?", (number,)).fetchall()
        return document.decode(data)
