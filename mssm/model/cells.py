"""What becomes of the records when a scenario is given new grids, new names or a new start."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import replace
from datetime import datetime

from mssm.clock import Clock
from mssm.model.arrays import Floats
from mssm.model.write_ups import WriteUp, WriteUps, cell_figures

SHARED_CELL_RULE = (
    "Where write-ups share a cell, it shows the sum of their hours and their longest wait. "
    "More hours go to the last write-up, and fewer come off the last first. "
    "A shorter wait brings every later part forward, and a longer one delays the last part."
)


def carried_over(
    before: WriteUps, aircraft: Sequence[str], subsystems: Sequence[str], clock: Clock
) -> Iterator[WriteUp]:
    """The detailed records, following renames, dropping what was removed, and keeping waits in hours."""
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
    """The records in the same order, changed by `SHARED_CELL_RULE` until they add up to the grids given."""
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
    """What each old name is called now. A new name in the very place of one that is gone is a rename."""
    was, kept = set(old), set(new)
    renamed = zip(old, new, strict=True) if len(old) == len(new) else ()
    return {name: name for name in was & kept} | {a: b for a, b in renamed if a not in kept and b not in was}
