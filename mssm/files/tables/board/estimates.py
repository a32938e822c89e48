"""A write-up's hours and part, from hours and waits or from an ETIC and a delivery date."""

from __future__ import annotations

from collections.abc import Callable
from datetime import datetime
from functools import cache, partial

from mssm import limits
from mssm.clock import Clock
from mssm.files.formats.sheet import Cell, quoted
from mssm.files.layout import figures, values
from mssm.files.layout.figures import Part
from mssm.files.layout.headings import Column
from mssm.files.layout.records import Records
from mssm.files.layout.values import Understood
from mssm.files.tables.board import status
from mssm.files.tables.board.columns import CURE, DUE, ETA, ETIC, HOURS, PARTS, WAIT
from mssm.text import date_and_time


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
