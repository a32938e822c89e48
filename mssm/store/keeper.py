"""A store that always works: when its file cannot be used, it says why and carries on in memory."""

from __future__ import annotations

import os
import sqlite3
from collections.abc import Callable
from pathlib import Path
from threading import Lock
from typing import TypeVar

import platformdirs

from mssm.errors import Problem
from mssm.plan import Plan
from mssm.scenario import Scenario
from mssm.store.database import Database, NewerFormatError, Snapshot
from mssm.store.desk import Desk

T = TypeVar("T")

_FAULTS = (sqlite3.Error, OSError, ValueError, NewerFormatError)


def default_path() -> Path:
    folder = os.environ.get("MSSM_DATA_DIR") or platformdirs.user_data_dir("MSSM", appauthor=False)
    return Path(folder).expanduser() / "scenarios.sqlite3"


class Store:
    """Safe to share between threads, and its file between processes.

    `write`, `undo` and `redo` take the revision last seen, and raise `ConflictError` if it is old.
    """

    def __init__(self, path: Path, first: Desk) -> None:
        self.path = path
        self.trouble: Problem | None = None
        """Why nothing is being kept on disk."""
        self._lock = Lock()
        self._last = Snapshot(first, revision=1, undo=None, redo=None)
        try:
            path.parent.mkdir(parents=True, exist_ok=True)
            self._database = Database(path, first)
        except _FAULTS as fault:
            self._carry_on_in_memory(fault)
        self.read()

    def close(self) -> None:
        self._database.close()

    def read(self) -> Snapshot:
        return self._use(Database.read)

    def write(self, desk: Desk, label: str, seen: int) -> Snapshot:
        return self._use(lambda database: database.write(desk, label, seen))

    def undo(self, seen: int) -> Snapshot:
        return self._use(lambda database: database.move(-1, seen))

    def redo(self, seen: int) -> Snapshot:
        return self._use(lambda database: database.move(1, seen))

    def preference(self, name: str) -> str | None:
        return self._use(lambda database: database.preference(name))

    def set_preference(self, name: str, value: str) -> None:
        self._use(lambda database: database.set_preference(name, value))

    def held_plan(self, scenario: Scenario) -> Plan | None:
        """Of a scenario's equally good plans, the one that its user last settled on."""
        return self._use(lambda database: database.held_plan(scenario))

    def hold_plan(self, scenario: Scenario, plan: Plan) -> None:
        self._use(lambda database: database.hold_plan(scenario, plan))

    def _use(self, action: Callable[[Database], T]) -> T:
        with self._lock:
            try:
                result = action(self._database)
            except _FAULTS as fault:
                self._database.close()
                self._carry_on_in_memory(fault)
                result = action(self._database)
            if isinstance(result, Snapshot):
                self._last = result
            return result

    def _carry_on_in_memory(self, fault: Exception) -> None:
        self.trouble = Problem(str(self.path), *_explain(fault))
        self._database = Database(None, self._last.desk, self._last.revision - 1)


def _explain(fault: Exception) -> tuple[str, str]:
    if isinstance(fault, NewerFormatError):
        return f"a newer MSSM wrote this file ({fault}).", "Update MSSM to open it."
    if isinstance(fault, OSError | sqlite3.OperationalError):
        remedy = "Make room or allow writing there, or set MSSM_DATA_DIR to another folder, and restart MSSM."
        return f"this file cannot be written ({fault}).", remedy
    return f"this file is damaged ({fault}).", "Restore a backup, or move it away, and restart MSSM."
