"""Write-ups as records and as the report's two grids, and what becomes of the records when a grid changes."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from datetime import datetime
from functools import cached_property
from typing import overload

import numpy as np

from mssm.clock import Clock
from mssm.model.arrays import Floats, frozen, tenths

Cell = tuple[int, int]
"""An aircraft and a subsystem, by position."""
SHARED_CELL_RULE = (
    "Where write-ups share a cell, it shows the sum of their hours and their longest wait. "
    "More hours go to the last write-up, and fewer come off the last first. "
    "A shorter wait brings every later part forward, and a longer one delays the last part."
)


@dataclass(frozen=True)
class WriteUp:
    """One open fault."""

    aircraft: str
    subsystem: str
    hours: float | None
    """Of repair, still to do. None if unknown."""
    part: float | datetime | None = 0
    """When the part is in: hours from the start, or a date and time. 0 if on hand, None if unknown."""
    description: str = ""
    job_number: str = ""
    cure: float = 0
    """Hours after the repair, which need no crew. This and `shop` count under the flight-line rules."""
    in_work: bool = False
    """Under the report's rules, it counts only with a `mission` or a lock."""
    shop: str = ""
    """Overrides the subsystem's shop."""
    crew: int = 0
    """The number of the crew that has it in work, or 0 if that is not on record."""
    mission: str = ""
    """Under the report's rules, the type that its tail is in work for."""
    cann_from: str = ""
    """The tail that its part is taken from."""
    cann_for: str = ""
    """The tail that its part was taken for."""

    @property
    def is_known(self) -> bool:
        """Whether it has the figures that an ETIC needs."""
        return self.hours is not None and self.part is not None

    @property
    def is_plain(self) -> bool:
        """Whether a cell of each grid can say all there is to say of it."""
        numbers = self.is_known and not isinstance(self.part, datetime)
        words = self.description or self.job_number or self.shop or self.cann_from or self.cann_for
        return numbers and not (words or self.cure or self.in_work)

    def wait(self, clock: Clock) -> float | None:
        """Hours until the part is in, rounded up to a tenth. None if unknown."""
        return max(0, clock.tenths_up(self.part)) / 10 if isinstance(self.part, datetime) else self.part


class WriteUps(Sequence[WriteUp]):
    """A scenario's write-ups: those in work in the order given, then the rest by aircraft and subsystem.

    Records are kept only for cells that the grids cannot tell in full, so large grids stay cheap.
    """

    def __init__(
        self,
        aircraft: tuple[str, ...],
        subsystems: tuple[str, ...],
        clock: Clock,
        repair_hours: Floats,
        parts_wait: Floats,
        detailed: tuple[WriteUp, ...],
    ) -> None:
        self.aircraft, self.subsystems, self.clock = aircraft, subsystems, clock
        self.repair_hours, self.parts_wait = repair_hours, parts_wait
        self.detailed = detailed
        """Every write-up of each cell that has several, or one that is not plain."""

    @cached_property
    def _records(self) -> tuple[WriteUp, ...]:
        cells = by_cell(self.detailed, self.aircraft, self.subsystems)
        open_cells = (self.repair_hours + self.parts_wait) > 0
        for cell in cells:
            open_cells[cell] = True
        rows, columns = np.nonzero(open_cells)
        figures = (self.repair_hours[open_cells].tolist(), self.parts_wait[open_cells].tolist())
        records = [w for w in self.detailed if w.in_work]
        for i, j, hours, wait in zip(rows.tolist(), columns.tolist(), *figures, strict=True):
            if (i, j) in cells:
                records += (w for w in cells[i, j] if not w.in_work)
            else:
                records.append(WriteUp(self.aircraft[i], self.subsystems[j], hours, wait))
        return tuple(records)

    @overload
    def __getitem__(self, index: int) -> WriteUp: ...
    @overload
    def __getitem__(self, index: slice) -> tuple[WriteUp, ...]: ...
    def __getitem__(self, index: int | slice) -> WriteUp | tuple[WriteUp, ...]:
        return self._records[index]

    def __iter__(self) -> Iterator[WriteUp]:
        return iter(self._records)

    def __len__(self) -> int:
        cells = by_cell(self.detailed, self.aircraft, self.subsystems)
        told_twice = sum(bool(self.repair_hours[cell] or self.parts_wait[cell]) for cell in cells)
        return int(np.count_nonzero(self.repair_hours + self.parts_wait)) + len(self.detailed) - told_twice

    def __eq__(self, other: object) -> bool:
        return self is other or (isinstance(other, Sequence) and self._records == tuple(other))

    def __hash__(self) -> int:
        return hash(self._records)

    def __repr__(self) -> str:
        return repr(self._records)


def gather(
    aircraft: tuple[str, ...],
    subsystems: tuple[str, ...],
    clock: Clock,
    records: Iterable[WriteUp],
    repair_hours: Floats | None = None,
    parts_wait: Floats | None = None,
) -> WriteUps:
    """Join records and grids. A cell that has records takes its figures from them."""
    shape = len(aircraft), len(subsystems)
    hours, waits = (np.zeros(shape) if g is None else tenths(g) / 10 for g in (repair_hours, parts_wait))
    faults = [w for w in (_spelled(w, clock) for w in records) if not _is_blank(w)]
    cells = by_cell(faults, aircraft, subsystems)
    waiting: list[WriteUp] = []
    for cell, shared in sorted(cells.items()):
        hours[cell], waits[cell] = cell_figures(shared, clock)
        if len(shared) > 1 or not shared[0].is_plain:
            waiting += (w for w in shared if not w.in_work)
    detailed = (*(w for w in faults if w.in_work), *waiting)
    return WriteUps(aircraft, subsystems, clock, frozen(hours), frozen(waits), detailed)


def cell_figures(shared: Sequence[WriteUp], clock: Clock) -> tuple[float, float]:
    """a_ij and rho_ij: the sum of the known hours, and the longest known wait."""
    hours = round(sum(w.hours or 0 for w in shared), 1)
    return hours, max((w.wait(clock) or 0 for w in shared), default=0)


def by_cell(
    records: Iterable[WriteUp], aircraft: Sequence[str], subsystems: Sequence[str]
) -> Mapping[Cell, Sequence[WriteUp]]:
    cells: dict[Cell, list[WriteUp]] = defaultdict(list)
    if records := tuple(records):
        rows, columns = ({name: at for at, name in enumerate(names)} for names in (aircraft, subsystems))
        for write_up in records:
            cells[rows[write_up.aircraft], columns[write_up.subsystem]].append(write_up)
    return dict(cells)


def _is_blank(write_up: WriteUp) -> bool:
    return write_up.is_plain and not write_up.hours and not write_up.part


def _spelled(write_up: WriteUp, clock: Clock) -> WriteUp:
    """One spelling for equal write-ups: the nearest tenth, and a date only where a wait would say less."""
    part = write_up.part
    if isinstance(part, datetime):
        exact = clock.tenths_down(part) == (wait := clock.tenths_up(part)) and wait > 0
        part = wait / 10 if exact else clock.wall(part)
    elif part is not None:
        part = _tenth(part)
    hours = None if write_up.hours is None else _tenth(write_up.hours)
    in_work = bool(write_up.in_work)
    crew, mission = (int(write_up.crew), write_up.mission) if in_work else (0, "")
    cure = _tenth(write_up.cure)
    return replace(write_up, hours=hours, part=part, cure=cure, in_work=in_work, crew=crew, mission=mission)


def _tenth(hours: float) -> float:
    return round(float(hours) * 10) / 10


def carried_over(
    before: WriteUps, aircraft: Sequence[str], subsystems: Sequence[str], clock: Clock
) -> Iterator[WriteUp]:
    """Give the detailed records with their new names and old waits, less those of what was removed."""
    if not before.detailed:
        return
    tails, names = _successors(before.aircraft, aircraft), _successors(before.subsystems, subsystems)
    for write_up in before.detailed:
        if write_up.aircraft in tails and write_up.subsystem in names:
            part, wait = write_up.part, write_up.wait(before.clock)
            if isinstance(part, datetime) and (clock.start is None or write_up.wait(clock) != wait):
                part = wait
            yield replace(
                write_up,
                aircraft=tails[write_up.aircraft],
                subsystem=names[write_up.subsystem],
                part=part,
                cann_from=tails.get(write_up.cann_from, write_up.cann_from),
                cann_for=tails.get(write_up.cann_for, write_up.cann_for),
            )


def under_grids(
    records: Sequence[WriteUp],
    aircraft: Sequence[str],
    subsystems: Sequence[str],
    clock: Clock,
    repair_hours: Floats | None,
    parts_wait: Floats | None,
) -> list[WriteUp]:
    """Return the records in order, changed by `SHARED_CELL_RULE` until they add up to the grids given."""
    if not records:
        return []
    rows, columns = ({name: at for at, name in enumerate(names)} for names in (aircraft, subsystems))
    places: dict[tuple[int, int], list[int]] = defaultdict(list)
    for place, write_up in enumerate(records):
        places[rows[write_up.aircraft], columns[write_up.subsystem]].append(place)

    changed: dict[int, WriteUp] = {}
    for cell, among in places.items():
        shared = [records[place] for place in among]
        if repair_hours is not None:
            shared = _with_hours(shared, round(float(repair_hours[cell]), 1), clock)
        if parts_wait is not None:
            shared = _with_wait(shared, round(float(parts_wait[cell]), 1), clock)
        changed.update(zip(among, shared, strict=True))
    # An edit that leaves a write-up nothing to do and nothing to wait for has closed it.
    return [
        changed[at]
        for at, old in enumerate(records)
        if changed[at] == old or not _is_done(changed[at], clock)
    ]


def _with_hours(shared: list[WriteUp], total: float, clock: Clock) -> list[WriteUp]:
    more = round(total - cell_figures(shared, clock)[0], 1)
    # Unknown hours stay unknown, unless the cell has no others: then the edit supplies the figure.
    known = [at for at, w in enumerate(shared) if w.hours is not None] or [0]
    shared = list(shared)
    for at in reversed(known):
        if more:
            old = shared[at].hours or 0
            new = max(0.0, round(old + more, 1))
            shared[at], more = replace(shared[at], hours=new), round(more - (new - old), 1)
    return shared


def _with_wait(shared: list[WriteUp], longest: float, clock: Clock) -> list[WriteUp]:
    waits = {at: wait for at, w in enumerate(shared) if (wait := w.wait(clock)) is not None} or {0: 0.0}
    last = max(waits, key=lambda at: (waits[at], at))
    moved = {at for at, wait in waits.items() if wait > longest or (at == last and wait < longest)}
    return [replace(w, part=longest) if at in moved else w for at, w in enumerate(shared)]


def _is_done(write_up: WriteUp, clock: Clock) -> bool:
    return write_up.hours == write_up.wait(clock) == write_up.cure == 0


def _successors(old: Sequence[str], new: Sequence[str]) -> dict[str, str]:
    """Say what each old name is called now. A new name in the very place of one that is gone is a rename."""
    was, kept = set(old), set(new)
    renamed = zip(old, new, strict=True) if len(old) == len(new) else ()
    return {name: name for name in was & kept} | {a: b for a, b in renamed if a not in kept and b not in was}
