"""Backups: whole copies of the store in a folder beside it. Restoring one adds, and replaces nothing."""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import closing, contextmanager, suppress
from datetime import datetime
from pathlib import Path

from mssm.errors import InputError, Problem
from mssm.store import disk
from mssm.store.database import FAULTS, Database, copy_in_memory
from mssm.store.document import with_its_days
from mssm.store.keeper import Store
from mssm.store.workspace import Workspace

_MARK = "restored"


def folder(store: Store) -> Path:
    return store.path.with_name("backups")


def listed(store: Store) -> list[Path]:
    """The latest first. Any store that is put in the folder counts, as does a migration's copy."""
    found = []
    with suppress(OSError):
        paths = [*folder(store).glob("*.sqlite3"), *store.path.parent.glob(f"{store.path.stem}.format-*3")]
        found = sorted(paths, key=lambda path: (path.stat().st_mtime, path.stem), reverse=True)
    return found


def back_up(store: Store, now: datetime) -> Path:
    """Write all that the store holds, even if that is only in memory. Raises `InputError`."""
    try:
        path = disk.free_path(folder(store) / f"MSSM {now:%Y-%m-%d %H%M}.sqlite3")
        disk.write_new(path, store.as_bytes())
    except OSError as fault:
        remedy = "Make room or allow writing there, and try again."
        raise InputError(
            Problem(str(folder(store)), f"the backup cannot be written ({fault}).", remedy)
        ) from None
    return path


def restored(workspace: Workspace, backup: Path) -> Workspace:
    """Add the scenarios in which a backup differs, and open the one that it had open. Raises `InputError`."""
    with _opened(backup) as database:
        workspace, names = workspace.take_in_all(database.read().workspace, _MARK)
    return workspace.go_to(names[0])


def restore_preferences(store: Store, backup: Path) -> None:
    """Bring back those that the store lacks, such as the marking. Raises `InputError`."""
    with _opened(backup) as database:
        preferences = database.preferences()
    for name, value in preferences.items():
        if store.preference(name) is None:
            store.set_preference(name, value)


def restore_plans(store: Store, backup: Path) -> None:
    """Bring back the held plans that the store lacks. Call once their scenarios are in it."""
    with suppress(InputError), _opened(backup) as database:
        for scenario in database.read().workspace.scenarios:
            if (plan := database.held_plan(scenario.fingerprint)) and not store.held_plan(scenario):
                store.hold_plan(scenario, with_its_days(plan, scenario))


@contextmanager
def _opened(backup: Path) -> Iterator[Database]:
    try:
        with closing(copy_in_memory(backup)) as database:
            yield database
    except FAULTS as fault:
        remedy = "Choose another under Restore, in the menu."
        raise InputError(Problem(str(backup), f"this backup cannot be read ({fault}).", remedy)) from None
