"""A store that always works: while its file cannot be used, it says why and carries on in memory."""

from __future__ import annotations

import atexit
import os
import sqlite3
import time
from collections.abc import Callable, Iterator, Sequence
from contextlib import closing, contextmanager, suppress
from dataclasses import dataclass
from pathlib import Path
from threading import Event, RLock, Thread
from typing import TypeVar

from mssm.errors import InputError, Problem
from mssm.plan import Plan
from mssm.resources import data_folder, earlier_data_folders
from mssm.scenario import Scenario
from mssm.store import disk
from mssm.store.database import FAULTS, Database, NewerFormatError, Snapshot, copy_in_memory
from mssm.store.document import with_its_days
from mssm.store.memory import MemoryDatabase
from mssm.store.workspace import Workspace

_FILE_NAME = "scenarios.sqlite3"
_HELD = ("SQLITE_BUSY", "SQLITE_LOCKED")
_SPOILT = ("SQLITE_ERROR", "SQLITE_CORRUPT")  # the first for a missing table, say
T = TypeVar("T")

PATIENCE = 2.0
"""Seconds that one click waits for a busy file. Those that follow do not wait at all."""
RETRY_EVERY = 1.0

_NEVER_READ = 0  # a revision that no file has


@dataclass(frozen=True)
class Trouble(Problem):
    passing: bool = False
    """Worth trying again."""
    busy: bool = False
    damaged: bool = False


def _explain(path: Path, fault: Exception) -> Trouble:
    place, code = str(path), getattr(fault, "sqlite_errorname", "")
    if isinstance(fault, NewerFormatError):
        return Trouble(place, f"a newer MSSM wrote this file ({fault}).", "Update MSSM to open it.")
    if code.startswith(_HELD):
        cause = "this file is busy: another program, such as a backup or a virus scanner, is holding it."
        return Trouble(place, cause, "Carry on, and leave MSSM running.", passing=True, busy=True)
    if isinstance(fault, OSError | sqlite3.OperationalError) and not code.startswith(_SPOILT):
        # Windows reports a file that another program has opened for itself in this way too.
        remedy = (
            "If no other program is holding it, make room or allow writing there, "
            "or set MSSM_DATA_DIR to another folder for the next start."
        )
        return Trouble(place, f"this file cannot be written ({fault}).", remedy, passing=True)
    remedy = "Restore a backup, or start afresh."
    return Trouble(place, f"this file is damaged ({fault}).", remedy, damaged=True)


def default_path() -> Path:
    return data_folder() / _FILE_NAME


def earlier_paths() -> list[Path]:
    """The stores that earlier releases left in other folders, the last to be written first."""
    paths = (folder / _FILE_NAME for folder in earlier_data_folders())
    return sorted(filter(os.path.isfile, paths), key=os.path.getmtime, reverse=True)


class Store:
    """Safe to share between threads, and its file between processes.

    `write`, `undo` and `redo` take the revision last seen, and raise `ConflictError` if it is old.
    """

    def __init__(self, path: Path, first: Workspace, earlier: Sequence[Path] = ()) -> None:
        """If there is no file yet, it starts with all that the `earlier` ones hold, or else at `first`."""
        self.path, self._earlier = path, earlier
        self.trouble: Trouble | None = None
        """Why nothing is being kept on disk."""
        self.notices: tuple[str, ...] = ()
        """What became of work that was held in memory, or in another file. Clear it once it is read."""
        self._first = Snapshot(first, revision=1, undo=None, redo=None)
        self._lock = RLock()
        self._closed = Event()
        # What memory starts from if the file cannot even be read.
        self._last = Snapshot(first, _NEVER_READ, undo=None, redo=None)
        self._preferences: dict[str, str] | None = None
        self._plans: dict[str, Plan] = {}
        try:
            self._database = self._open(PATIENCE)
        except FAULTS as fault:
            self._carry_on_in_memory(fault)
        self.read()

    def close(self) -> None:
        with self._lock:
            self._try_the_file()
            self._closed.set()
            self._database.close()

    def read(self) -> Snapshot:
        with self._lock:
            snapshot = self._step(lambda database: database.read())
            self._read_preferences()
            return snapshot

    def write(self, workspace: Workspace, label: str, seen: int) -> Snapshot:
        return self._step(lambda database: database.write(workspace, label, seen))

    def undo(self, seen: int) -> Snapshot:
        return self._step(lambda database: database.move(-1, seen))

    def redo(self, seen: int) -> Snapshot:
        return self._step(lambda database: database.move(1, seen))

    def preference(self, name: str) -> str | None:
        return self._read_preferences().get(name)

    @property
    def knows_preferences(self) -> bool:
        """False while there is a file whose preferences have never been read: it may hold a marking."""
        return self._preferences is not None

    def set_preference(self, name: str, value: str) -> None:
        with self._lock:
            self._use(lambda database: database.set_preferences({name: value}))
            self._read_preferences()

    def held_plan(self, scenario: Scenario) -> Plan | None:
        """Of a scenario's equally good plans, the one that its user last settled on."""
        with self._lock:
            if plan := self._use(lambda database: database.held_plan(scenario.fingerprint)):
                plan = self._plans[scenario.fingerprint] = with_its_days(plan, scenario)
            return plan

    def hold_plan(self, scenario: Scenario, plan: Plan) -> None:
        with self._lock:
            self._use(lambda database: database.hold_plans({scenario.fingerprint: plan}))
            self._plans[scenario.fingerprint] = plan

    def as_bytes(self) -> bytes:
        return self._use(lambda database: database.as_bytes())

    def replace_damaged_file(self) -> None:
        """Set it aside, and write what is in memory in its place. Raises `InputError`."""
        with self._lock:
            if not (self.trouble and self.trouble.damaged):  # Another tab was quicker.
                return
            if _is_sound(self.path):
                raise InputError(Problem(str(self.path), "this file has been mended since.", "Restart MSSM."))
            memory, now = self._database, self._database.read()
            memory.set_head(now.step, now.revision + 1)
            try:
                aside = disk.set_aside(self.path)
                disk.write_new(self.path, memory.as_bytes())
                self._database = self._open(PATIENCE)
            except FAULTS as fault:
                remedy = "Close any program that holds it, allow writing there, and try again."
                raise InputError(
                    Problem(str(self.path), f"this file cannot be replaced ({fault}).", remedy)
                ) from None
            memory.close()
            self.trouble = None
            self.notices += (f"The damaged file is set aside as {aside}.",)

    def _read_preferences(self) -> dict[str, str]:
        with self._lock:
            preferences = self._use(lambda database: database.preferences())
            if self.trouble is None:
                self._preferences = preferences
            return preferences

    def _step(self, action: Callable[[Database], Snapshot]) -> Snapshot:
        with self._lock:
            if self.trouble and self.trouble.busy:  # Asking costs next to nothing.
                self._try_the_file()
            self._last = self._use(action)
            workspace = self._last.workspace
            at_hand = {scenario.fingerprint for scenario in workspace.scenarios}
            self._plans = {key: plan for key, plan in self._plans.items() if key in at_hand}
            return self._last

    def _use(self, action: Callable[[Database], T]) -> T:
        with self._lock:
            try:
                return action(self._database)
            except FAULTS as fault:
                if self.trouble or self._closed.is_set():
                    raise  # The file is not to blame.
                self._database.close()
                self._carry_on_in_memory(fault)
                return action(self._database)

    def _open(self, patience: float) -> Database:
        if not self.path.exists():
            self._create(patience)
        with _closed_on_failure(Database(self.path, patience)) as file:
            file.check()
            file.migrate()
        return file

    def _create(self, patience: float) -> None:
        """The file is never seen half made, so an empty one can only be a damaged one."""
        found, told = [], []
        for path in self._earlier:
            try:
                found.append(copy_in_memory(path, patience))
                told.append(f"The scenarios in {path} are now kept in {self.path}.")
            except FAULTS as fault:
                if (trouble := _explain(path, fault)).busy:
                    raise
                told.append(f"Nothing was taken from {path}: {trouble.fault}")
        if not found:
            found.append(Database(None))
            found[0].start_at(self._first)
        new, *others = found
        for other in others:
            now = new.read()
            joined, _ = now.workspace.take_in_all(other.read().workspace, "older")
            if joined is not now.workspace:
                new.write(joined, "Add the scenarios of another Python", now.revision)
        with suppress(FileExistsError):  # Another process was quicker.
            disk.write_new(self.path, new.as_bytes())
            self.notices += tuple(told)
        for each in found:
            each.close()

    def _carry_on_in_memory(self, fault: Exception) -> None:
        self.trouble = _explain(self.path, fault)
        self._salvage_preferences()
        memory = self._copy_of_the_file() if self.trouble.passing else None
        if memory is None:
            memory = MemoryDatabase()
            memory.start_at(self._last)
            memory.begin(self._preferences or {}, self._plans)
        self._database = memory
        if self.trouble.passing:
            Thread(target=self._keep_trying, args=(memory,), daemon=True).start()

    def _salvage_preferences(self) -> None:
        with suppress(*FAULTS):
            if not self.path.exists():
                self._preferences = self._preferences or (None if self._earlier else {})
                return
            with closing(Database(self.path)) as file:
                self._preferences = file.preferences()

    def _copy_of_the_file(self) -> MemoryDatabase | None:
        """A file that cannot be written can often be read, with its steps of undo and its held plans."""
        with suppress(*FAULTS):
            if self.path.exists():
                memory = MemoryDatabase()
                with closing(Database(self.path)) as file:
                    memory.fill_from(file)
                memory.begin({}, {})
                return memory
        return None

    def _keep_trying(self, memory: MemoryDatabase) -> None:
        """So that work reaches the file even if its user does nothing more, or ends MSSM."""
        atexit.register(last_try := lambda: self._try_the_file())
        pause = RETRY_EVERY
        while not self._closed.wait(pause) and self._database is memory:
            began = time.monotonic()
            self._try_the_file()
            pause = max(RETRY_EVERY, 10 * (time.monotonic() - began))  # A slow failure must not slow clicks.
        atexit.unregister(last_try)

    def _try_the_file(self) -> None:
        with self._lock:
            memory = self._database
            if self._closed.is_set() or not (self.trouble and self.trouble.passing):
                return
            assert isinstance(memory, MemoryDatabase)
            # Exclusive, so that another program's reading stops this at once, and not at its commit.
            mode = "EXCLUSIVE" if memory.has_news else "DEFERRED"
            try:
                with _closed_on_failure(self._open(patience=0)) as file, file.transaction(mode):
                    told = memory.hand_back(file) if memory.has_news else []
                    found = file.read(), file.preferences()
            except FAULTS as fault:
                self.trouble = _explain(self.path, fault)
                return
            memory.close()
            file.wait_for_others(PATIENCE)
            self._database, (self._last, self._preferences) = file, found
            self.trouble, self.notices = None, (*self.notices, *told)


def _is_sound(path: Path) -> bool:
    with suppress(*FAULTS):
        copy_in_memory(path).close()
        return True
    return False


@contextmanager
def _closed_on_failure(database: Database) -> Iterator[Database]:
    try:
        yield database
    except BaseException:
        database.close()
        raise
