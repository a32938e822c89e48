"""Typing into a table without a browser."""

from mssm.ui.editing.applying import apply
from mssm.ui.editing.table import Typed


def typed_row(table, row, texts):
    """`row` is a position, or None for a new row. `texts` are by column title, or None to remove the row."""
    ids = {column.title: column.id for column in table.columns}
    key = None if row is None else table.rows()[row].key
    return Typed(key, {ids[title]: text for title, text in (texts or {}).items()}, remove=texts is None)


def type_rows(declare, scenario, *rows, accept=False):
    table = declare(scenario)
    typed = {str(at): typed_row(table, *row) for at, row in enumerate(rows)}
    return apply(table, scenario, typed, accepted=list(typed) if accept else [])


def new(declare, scenario, line):
    """A new row, from its cells parted by tabs."""
    titles = [column.title for column in declare(scenario).columns]
    return None, dict(zip(titles, line.split("\t"), strict=False))


def add(declare, scenario, *lines):
    outcome = type_rows(declare, scenario, *(new(declare, scenario, line) for line in lines))
    assert messages(outcome) == []
    return outcome.scenario


def messages(outcome):
    return [fault.message for verdict in outcome.verdicts.values() for fault in verdict.faults]


def texts(table):
    return [list(row.cells) for row in table.rows()]
