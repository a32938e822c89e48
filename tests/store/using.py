"""A store's file as MSSM and other programs use it."""

import sqlite3
from contextlib import closing, contextmanager
from dataclasses import replace


def write(store, edit, label="Edit"):
    seen = store.read()
    return store.write(edit(seen.workspace), label, seen.revision)


def with_crews(crews):
    return lambda workspace: replace(workspace, working=replace(workspace.working, crews=crews))


def saved(workspace):
    """The days that are not open, by name."""
    return {each.name: each.day for each in workspace.saved}


def run_sql(path, statement):
    with closing(sqlite3.connect(path)) as database, database:
        return database.execute(statement).fetchall()


@contextmanager
def held(path, how="EXCLUSIVE"):
    """DEFERRED is a reader, as a backup is. It and IMMEDIATE let others read."""
    with closing(sqlite3.connect(path, isolation_level=None)) as other:
        other.execute(f"BEGIN {how}")
        other.execute("SELECT * FROM head").fetchall()
        yield
