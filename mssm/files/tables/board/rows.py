"""The rows of a board: whose each is, whether it still counts, and what its figures come to."""

from __future__ import annotations

from collections.abc import Callable, Collection, Iterator, Sequence
from datetime import datetime
from functools import cache, partial
from itertools import pairwise
from typing import NamedTuple

from mssm import limits
from mssm.clock import Clock
from mssm.files.formats.sheet import LITERAL, Cell, quoted, shown
from mssm.files.layout import figures, tails, values
from mssm.files.layout.figures import Part
from mssm.files.layout.grid_frame import skip_rows
from mssm.files.layout.headings import Column
from mssm.files.layout.marks import is_band, is_marking
from mssm.files.layout.names import Name, name_at
from mssm.files.layout.records import Records, check_count
from mssm.files.layout.values import Understood
from mssm.files.tables.aircraft import TAIL
from mssm.files.tables.board import status
from mssm.files.tables.board.columns import (
    CLOSED,
    CURE,
    DUE,
    ETA,
    ETIC,
    HOURS,
    JOB_STATUS,
    PARTS,
    STATUS,
    SUBSYSTEM,
    WAIT,
)
from mssm.text import date_and_time, listed, name_key


class Row(NamedTuple):
    at: int
    tail: Name
    """The same for all rows of one aircraft."""
    status: Cell
    """Its own, or its section's."""


def open_rows(records: Records, fleet: Collection[str]) -> tuple[list[Name], list[Row], list[Row]]:
    """Return the aircraft, the open rows, and all the rows that show. `fleet` has the tails known before."""
    rows = _one_name_each(records, list(_with_tails(records, _bands(records, fleet))), fleet)
    closed = {row.at for row in rows if _is_closed(records, row)}
    skip_rows(records.sheet, sorted(closed), "closed", records.findings)
    live = [row for row in rows if row.at not in closed]
    records.warn_of_hidden(
        {row.at: f"{row.tail.text} {shown(records.cell(row.at, SUBSYSTEM))}".strip() for row in live}
    )

    # A closed write-up shows that an aircraft is sound only if the board still shows it.
    shown_rows = [row for row in rows if row.at not in closed & records.sheet.looks.hidden_rows]
    aircraft = dict.fromkeys(row.tail for row in shown_rows)
    working = {row.tail for row in live}
    unknown = [
        tail
        for tail in dict.fromkeys(row.tail for row in rows)
        if tail not in working and tail.text not in fleet
    ]
    for kept, what in ((True, "read as sound aircraft"), (False, "hidden, and left out of the fleet")):
        if names := [tail for tail in unknown if (tail in aircraft) == kept]:
            told = f"with only closed write-ups, and {what}: {listed([name.text for name in names])}."
            records.findings.warn(names[0].place, told)
    return list(aircraft), live, shown_rows


def _bands(records: Records, fleet: Collection[str]) -> set[int]:
    """The rows whose tail is none."""
    names = [name_at(records.sheet, row, records.columns[TAIL]) for row in records.rows]
    faulty = {n for n in names if n.row is not None and not status.is_sound(records.cell(n.row, SUBSYSTEM))}
    # A legend or a signature has words beside it, and no figures.
    faulty -= {
        name
        for name in faulty
        if (is_band(name.cell) or status.heads_section(name.cell))
        and all(records.cell(name.row or 0, column) == "" for column in (HOURS, ETIC))
    }
    sections = {name for name in names if name not in faulty and status.heads_section(name.cell)}
    skip_rows(records.sheet, sorted(n.row or 0 for n in sections), "a band", records.findings)
    # A status beside it vouches for a tail, and a subtotal beside it does not for a band.
    vouched = {
        n
        for n in names
        if any(map(str.isalpha, shown(records.cell(n.row or 0, STATUS)))) and not is_band(n.cell)
    } | faulty
    lone = [name for name in names if name.text and name not in vouched and name not in sections]
    sure = {name.text for name in vouched if name.text} | set(fleet)
    gone = sections | tails.strays(lone, sure, records.findings)
    gone |= tails.stamps([name for name in names if name.text and name not in gone], sure, records.findings)
    return {name.row or 0 for name in gone}


def _with_tails(records: Records, bands: Collection[int]) -> Iterator[Row]:
    """A blank tail is the one just above, unless the list otherwise repeats its tails."""
    may_carry = not _repeats_tails(records)
    breaks, struck = {*bands, *records.notes}, set(records.struck)
    carried: list[Row] = []
    owner, previous = None, records.header
    section: Cell = ""
    for at in sorted({*records.rows, *breaks, *struck}):
        cell = records.cell(at, TAIL)
        if at in breaks:
            owner = None
            if status.heads_section(cell):
                section = cell
            elif is_band(cell) and not is_marking(cell):
                section = ""
            if status.is_closed(cell):
                records.findings.warn(records.place(at, TAIL), "the rows under this band are read as closed.")
        elif cell != "" or not may_carry or at > previous + 1:
            owner = at
        previous = at
        if at in breaks or at in struck:
            continue
        name = name_at(records.sheet, at if owner is None else owner, records.columns[TAIL])
        own = records.cell(at, STATUS) or status.after_tail(cell)
        row = Row(at, name, section if own == "" or status.is_closed(section) else own)
        if name.row != at:
            carried.append(row)
        yield row
    if len(carried) == 1:  # It may as well have been forgotten.
        told = f"the tail is blank, and is read as {carried[0].tail.text} from above."
        records.findings.warn(records.place(carried[0].at, TAIL), told)
    elif carried:
        records.findings.notices.append(f"{records.sheet.place()}: a blank tail is read as the one above it.")


def _repeats_tails(records: Records) -> bool:
    return any(
        records.cell(upper, TAIL) == records.cell(lower, TAIL) != ""
        and (lower, records.columns[TAIL]) not in records.copied
        for upper, lower in pairwise(records.rows)
    )


def _one_name_each(records: Records, rows: Sequence[Row], fleet: Collection[str]) -> list[Row]:
    first: dict[str, Name | None] = {}
    for row in rows:
        if first.get(key := name_key(row.tail.text)) is None:
            if row.tail.text and row.tail.is_placeholder:
                records.findings.refuse(row.tail.place, f"'{row.tail.text}' is no tail.", "Type the tail.")
            first[key] = records.name(row.tail.row or 0, TAIL, "tail")
    names = [name for name in first.values() if name]
    check_count(records.sheet.place(), len(names), "tail", limits.MAX_AIRCRAFT)
    fullest = tails.twins(names, records.findings)
    aircraft = [name for name in names if name not in fullest]
    tails.check_odd(aircraft, fleet, records.findings)
    if not all(name.text in fleet for name in aircraft):
        tails.warn_of_near_twins(aircraft, records.findings)
    for name, meant in fullest.items():
        told = f"'{name.text}' and '{meant.text}' are read as one aircraft."
        records.findings.warn(name.place, f"{told} If they are two, type this one as {LITERAL}{name.text}.")
    named = ((row, first[name_key(row.tail.text)]) for row in rows)
    return [row._replace(tail=fullest.get(name, name)) for row, name in named if name]


def _is_closed(records: Records, row: Row) -> bool:
    of_job = records.cell(row.at, JOB_STATUS)
    says = row.status, of_job, records.cell(row.at, ETIC), records.cell(row.at, HOURS)
    if any(map(status.is_closed, says)) or of_job in ("C", "c"):
        return True
    cell = records.cell(row.at, CLOSED)  # A tick, or the date on which it was closed.
    if values.says_nothing(cell) or values.is_unknown(cell) or values.plain_text(cell) == "open":
        return False
    if status.is_closed(cell) or (
        len(shown(cell)) > 3 and any(map(str.isdigit, shown(cell))) and "%" not in shown(cell)
    ):
        return True
    return bool(records.value(row.at, CLOSED, values.yes_or_no))


class Estimates:
    """The figures of each row, not yet rounded. A refused cell counts as zero, since nothing is planned."""

    def __init__(self, records: Records, clock: Clock) -> None:
        self._records, self._clock = records, clock
        mark = records.sheet.decimal_mark
        wait, due = (
            cache(partial(f, clock=clock, decimal_mark=mark)) for f in (figures.part_wait, figures.part_due)
        )

        def either(column: Column) -> Callable[[Cell], Understood[Part]]:
            cells = {records.cell(row, column) for row in records.rows}
            in_hours = figures.are_waits(cells) or (column is ETA and clock.start is None)
            return partial(_doubted, wait) if in_hours else due

        self._hours = cache(partial(figures.hours, decimal_mark=mark))
        self._cure = cache(partial(values.hours, decimal_mark=mark))
        self._moments: dict[Column, Callable[[Cell], Understood[Part]]]
        self._moments = {WAIT: wait, DUE: due, ETA: either(ETA), ETIC: either(ETIC)}

    def any_given(self, row: int) -> bool:
        cells = (self._records.cell(row, column) for column in (HOURS, ETIC, *PARTS))
        return not all(
            status.is_sound(cell) or values.is_idle(cell) or values.is_unknown(cell) for cell in cells
        )

    def has_hours(self, row: int) -> bool:
        return not all(values.says_nothing(self._records.cell(row, column)) for column in (HOURS, ETIC))

    def cure(self, row: int) -> float:
        blank = values.says_nothing(self._records.cell(row, CURE))
        return 0.0 if blank else self._records.value(row, CURE, self._cure) or 0.0

    def part(self, row: int) -> Part:
        """The latest that any column gives."""
        parts = [self._moment(row, column) for column in PARTS if self._records.cell(row, column) != ""]
        known = [part for part in parts if part is not None]
        return max(known, key=self._hours_to, default=0.0) if len(known) == len(parts) else None

    def hours(self, row: int, part: Part, cure: float) -> float | None:
        """Its repair hours outrank a write-up's ETIC."""
        records = self._records
        if not values.says_nothing(records.cell(row, HOURS)):
            understood = records.understood(row, HOURS, self._hours)
            if understood is None or understood.value is not None:
                return understood.value if understood else 0.0
        elif part and ETIC not in records.columns:  # as in a grid, where a wait may have no hours
            return 0.0
        if values.says_nothing(records.cell(row, ETIC)) or part is None:
            return None
        if (etic := self._moment(row, ETIC)) is None:
            return None
        ready, begins = self._hours_to(etic), max(0.0, self._hours_to(part))
        if ready <= 0 or ready < begins + cure:
            if ready > 0:  # One before the start has been doubted already.
                told = f"the ETIC {quoted(records.cell(row, ETIC))} leaves no time after the part is in."
                records.findings.warn(records.place(row, ETIC), told)
            return None
        start = f" ({date_and_time(self._clock.at(0))})" if self._clock.start else ""
        records.findings.warn(
            records.sheet.place(column=records.columns[ETIC]),
            f"repair hours are taken as the ETIC less the later of the start{start} and the part. "
            "Where an ETIC includes waiting for a crew, give the repair hours as well.",
        )
        return min(ready - begins - cure, limits.MAX_HOURS)

    def _moment(self, row: int, column: Column) -> Part:
        understood = self._records.understood(row, column, self._moments[column])
        return understood.value if understood else 0.0

    def _hours_to(self, part: float | datetime) -> float:
        return self._clock.hours_to(part) if isinstance(part, datetime) else part


def _doubted(wait: Callable[[Cell], Understood[Part]], cell: Cell) -> Understood[Part]:
    """Where the heading does not say, 14:00 is hours only because its neighbours are, or no start is set."""
    understood = wait(cell)
    if isinstance(understood.value, float) and ":" in values.plain_text(cell):
        told = f"{quoted(cell)} is read as {understood.shown} from the start, and not as a time of day."
        return understood._replace(doubt=f"{told} For that, set Start and give the whole column as times.")
    return understood
