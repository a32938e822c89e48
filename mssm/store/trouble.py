"""Why the file cannot be used, in its user's words, and whether that may pass."""

from __future__ import annotations

import sqlite3
from dataclasses import dataclass
from pathlib import Path

from mssm.errors import Problem
from mssm.store.schema import NewerFormatError

FAULTS = (sqlite3.Error, OSError, ValueError, NewerFormatError)

_HELD = ("SQLITE_BUSY", "SQLITE_LOCKED")
_SPOILT = ("SQLITE_ERROR", "SQLITE_CORRUPT")  # the first for a missing table, say


@dataclass(frozen=True)
class Trouble(Problem):
    passing: bool = False
    """Worth trying again."""
    busy: bool = False


def explain(path: Path, fault: Exception) -> Trouble:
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
    remedy = "Restore a backup, or move it away, and restart MSSM."
    return Trouble(place, f"this file is damaged ({fault}).", remedy)
