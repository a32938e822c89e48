"""How two scenarios' write-ups differ. A part that kept its clock time is no change."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator
from itertools import groupby, islice
from operator import itemgetter
from typing import Literal, NamedTuple

import numpy as np

from mssm.clock import Clock
from mssm.model.matching import Pair, hours_between, paired
from mssm.scenario import Scenario, WriteUp
from mssm.text import duration
from mssm.view import wording

_MOST_LISTED = 200
_HALF_A_MINUTE = 1 / 120


class WriteUpChange(NamedTuple):
    kind: Literal["new", "closed", "changed"]
    write_up: WriteUp
    """As it is, or if closed as it was."""
    details: str = ""
    """A new one's figures, or how another has changed."""


def write_up_changes(before: Scenario, after: Scenario) -> Iterator[str]:
    """In sentences, on the tails and subsystems that both have."""
    changes = _changes(before, after, _pairs_to_look_at(before, after))
    for kind, write_up, details in islice(changes, _MOST_LISTED):
        told = {"new": f"new write-up, {details}", "closed": "closed", "changed": details}[kind]
        yield f"Tail {write_up.aircraft}, {wording.title(write_up)}: {told}"
    if next(changes, None):
        yield "More write-ups changed than are listed here"


def all_write_up_changes(before: Scenario, after: Scenario) -> list[WriteUpChange]:
    """Those of tails and subsystems that only one has too. In the order of the fleet."""
    order = {tail: at for at, tail in enumerate(dict.fromkeys([*after.aircraft, *before.aircraft]))}
    changes = _changes(before, after, paired(before.write_ups, after.write_ups))
    return sorted(changes, key=lambda change: order[change.write_up.aircraft])


def _changes(before: Scenario, after: Scenario, pairs: Iterable[Pair]) -> Iterator[WriteUpChange]:
    elapsed = hours_between(before, after)
    for was, now in pairs:
        if was and now:
            if details := "; ".join(_differences(was, now, before.clock, after.clock, elapsed)):
                yield WriteUpChange("changed", now, details)
        elif now:
            figures = f"repair {wording.repair_hours(now)}, part {wording.part(now, after.clock)}"
            yield WriteUpChange("new", now, figures)
        elif was:
            yield WriteUpChange("closed", was)


def shared_names(before: dict[str, int], after: dict[str, int]) -> tuple[list[str], list[int], list[int]]:
    """The names on both sides, with their positions in each."""
    names = [name for name in after if name in before]
    return names, [before[name] for name in names], [after[name] for name in names]


def _pairs_to_look_at(before: Scenario, after: Scenario) -> Iterator[Pair]:
    finders = _finder(before), _finder(after)
    for _, of_one_tail in groupby(_cells_to_look_at(before, after), key=itemgetter(0)):
        cells = list(of_one_tail)
        yield from paired(*([w for cell in cells for w in find(*cell)] for find in finders))


def _cells_to_look_at(before: Scenario, after: Scenario) -> Iterator[tuple[str, str]]:
    """The grids rule out most cells, so that large fleets need no records made."""
    tails, old_rows, new_rows = shared_names(before.aircraft_index, after.aircraft_index)
    subsystems, old_columns, new_columns = shared_names(before.subsystem_index, after.subsystem_index)
    old_hours, old_waits = (g[old_rows][:, old_columns] for g in (before.repair_hours, before.parts_wait))
    new_hours, new_waits = (g[new_rows][:, new_columns] for g in (after.repair_hours, after.parts_wait))
    waits_differ = old_waits + new_waits > 0 if hours_between(before, after) else old_waits != new_waits
    suspect = (old_hours != new_hours) | waits_differ
    rows, columns = ({name: at for at, name in enumerate(names)} for names in (tails, subsystems))
    for w in (*before.detailed_write_ups, *after.detailed_write_ups):
        if w.aircraft in rows and w.subsystem in columns:
            suspect[rows[w.aircraft], columns[w.subsystem]] = True
    return ((tails[i], subsystems[j]) for i, j in np.argwhere(suspect))


def _finder(scenario: Scenario) -> Callable[[str, str], list[WriteUp]]:
    detailed: dict[tuple[str, str], list[WriteUp]] = {}
    for write_up in scenario.detailed_write_ups:
        detailed.setdefault((write_up.aircraft, write_up.subsystem), []).append(write_up)

    def find(tail: str, subsystem: str) -> list[WriteUp]:
        cell = scenario.aircraft_index[tail], scenario.subsystem_index[subsystem]
        hours, wait = float(scenario.repair_hours[cell]), float(scenario.parts_wait[cell])
        return detailed.get((tail, subsystem), [WriteUp(tail, subsystem, hours, wait)] * bool(hours or wait))

    return find


def _differences(was: WriteUp, now: WriteUp, then: Clock, clock: Clock, elapsed: float) -> Iterator[str]:
    if was.subsystem != now.subsystem:
        yield f"was under {was.subsystem}"
    if was.hours != now.hours:
        yield f"repair {wording.repair_hours(was)} → {wording.repair_hours(now)}"
    due = wording.part_due(was, then)
    if not _same_arrival(due, wording.part_due(now, clock), elapsed):
        told = clock.brief(due - elapsed) if due else wording.part(was, then)
        yield f"{'part' if clock.start else 'parts wait'} {told} → {wording.part(now, clock)}"
    if was.cure != now.cure:
        yield f"cure {duration(was.cure)} → {duration(now.cure)}"
    if was.in_work != now.in_work:
        yield "now in work" if now.in_work else "no longer in work"
    if was.shop != now.shop:
        yield f"shop {was.shop or 'as usual'} → {now.shop or 'as usual'}"
    if wording.cann(was) != wording.cann(now):
        yield wording.cann(now) or "no longer a cann"
    if (was.description, was.job_number) != (now.description, now.job_number):
        yield f"was {wording.particulars(was) or 'not described'}"


def _same_arrival(before: float | None, after: float | None, elapsed: float) -> bool:
    """Each is in hours from its own start. A part that was due by now, and is on hand, kept its time."""
    if before is None or after is None:
        return before is after
    return abs(max(before - elapsed, 0, -elapsed) - max(after, -elapsed)) < _HALF_A_MINUTE
