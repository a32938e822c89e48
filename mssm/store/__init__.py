"""Scenarios that last: the workspace, its undo history, and the SQLite file that keeps them."""

from mssm.store.database import ConflictError, Snapshot
from mssm.store.keeper import Store, default_path
from mssm.store.workspace import Workspace

__all__ = ["ConflictError", "Snapshot", "Store", "Workspace", "default_path"]
