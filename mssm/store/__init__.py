"""Scenarios that last: the desk, its undo history, and the SQLite file that keeps them."""

from mssm.store.database import ConflictError, Snapshot
from mssm.store.desk import Desk
from mssm.store.keeper import Store, default_path

__all__ = ["ConflictError", "Desk", "Snapshot", "Store", "default_path"]
