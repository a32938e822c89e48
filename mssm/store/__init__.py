"""Scenarios that last: the workspace, its undo history, and the SQLite file that keeps them."""

from mssm.store.database import ConflictError, Snapshot
from mssm.store.keeper import Store, default_path, earlier_paths
from mssm.store.workspace import Saved, Workspace

__all__ = ["ConflictError", "Saved", "Snapshot", "Store", "Workspace", "default_path", "earlier_paths"]
