"""A row for each write-up, standing in for both grids. A status board is such a list."""

from __future__ import annotations

from datetime import datetime

from mssm.files.findings import refusal
from mssm.files.layout import figures
from mssm.files.layout.names import written
from mssm.files.layout.tails import written_tails
from mssm.files.tables.board import columns
from mssm.files.tables.board.status import literal_if_closing, literal_if_word
from mssm.files.tables.table import Rows, Table
from mssm.scenario import Scenario, WriteUp

_MOST_WRITTEN = 200_000
"""More would pass the limits on a file that is read."""
_ALWAYS = columns.TAIL, columns.SUBSYSTEM, columns.HOURS, columns.WAIT


def _rows(scenario: Scenario) -> Rows:
    """Only if the grids cannot tell all. Columns that no write-up uses are left out."""
    if not scenario.detailed_write_ups:
        return []
    if len(scenario.write_ups) > _MOST_WRITTEN:
        fault = f"{len(scenario.write_ups):,} are too many for a list, and grids cannot hold their details."
        raise refusal("Write-ups", fault, f"Keep at most {_MOST_WRITTEN:,}.")
    tails = dict(zip(scenario.aircraft, written_tails(scenario.aircraft), strict=True))
    listing = [
        {columns.TAIL: tails[entry]}
        if isinstance(entry, str)
        else {columns.TAIL: tails[entry.aircraft], **_cells(entry)}
        for entry in _in_order(scenario)
    ]
    used = [c for c in columns.WRITTEN if c in _ALWAYS or any(row.get(c) for row in listing)]
    rows: Rows = [[row.get(column, "") for column in used] for row in listing]
    return [[column.heading for column in used], *rows]


def _in_order(scenario: Scenario) -> list[WriteUp | str]:
    """Tail by tail, unless that would lose the order of the jobs in work: then the fleet stands first."""
    of_tail: dict[str, list[WriteUp | str]] = {tail: [] for tail in scenario.aircraft}
    for write_up in scenario.write_ups:
        of_tail[write_up.aircraft].append(write_up)
    in_work = [scenario.aircraft_index[w.aircraft] for w in scenario.detailed_write_ups if w.in_work]
    if in_work != sorted(in_work):
        return [*scenario.aircraft, *scenario.write_ups]
    return [entry for tail, own in of_tail.items() for entry in own or [tail]]


def _cells(write_up: WriteUp) -> dict[columns.Column, str | float | datetime]:
    part = write_up.part
    return {
        columns.SUBSYSTEM: literal_if_word(written(write_up.subsystem)),
        columns.HOURS: figures.written(write_up.hours),
        **({columns.DUE: part} if isinstance(part, datetime) else {columns.WAIT: figures.written(part)}),
        columns.CURE: write_up.cure or "",
        columns.IN_WORK: "yes" if write_up.in_work else "",
        columns.SHOP: written(write_up.shop),
        columns.DISCREPANCY: literal_if_closing(written(write_up.description)),
        columns.JOB_NUMBER: written(write_up.job_number),
        columns.CREW: write_up.crew or "",
        columns.MISSION: written(write_up.mission),
        columns.CANN_FROM: written(write_up.cann_from),
        columns.CANN_FOR: written(write_up.cann_for),
    }


WRITE_UPS = Table(
    "writeups",
    "Write-ups or status board",
    r"\bwrite ?ups?\b",
    "In place of both grids: a row for each write-up, and a tail alone for a sound aircraft. "
    "Only the first three columns are needed.",
    _rows,
    columns.ALL,
)
