"""How two scenarios' write-ups differ. A part that kept its clock time is no change."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence
from itertools import islice

import numpy as np

from mssm.analysis import wording
from mssm.analysis.baseline import hours_between
from mssm.scenario import Scenario, WriteUp
from mssm.text import duration

_MOST_LISTED = 200
_HALF_A_MINUTE = 1 / 120

# What makes two write-ups of one cell the same fault, surest first.
_SAME_FAULT: tuple[Callable[[WriteUp, WriteUp], bool], ...] = (
    lambda was, now: was.job_number == now.job_number != "",
    lambda was, now: was.description == now.description and not (was.job_number and now.job_number),
    lambda was, now: not (was.job_number and now.job_number) and not (was.description and now.description),
)


def write_up_changes(before: Scenario, after: Scenario) -> Iterator[str]:
    """On the tails and subsystems that both have."""
    elapsed = hours_between(before, after)
    cells = _cells_to_look_at(before, after, elapsed)
    old, new = _finder(before), _finder(after)
    sentences = (
        sentence
        for cell in cells
        for sentence in _in_one_cell(before, after, old(*cell), new(*cell), elapsed)
    )
    yield from islice(sentences, _MOST_LISTED)
    if next(sentences, None):
        yield "More write-ups changed than are listed here"


def shared_names(before: dict[str, int], after: dict[str, int]) -> tuple[list[str], list[int], list[int]]:
    """The names on both sides, with their positions in each."""
    names = [name for name in after if name in before]
    return names, [before[name] for name in names], [after[name] for name in names]


def _cells_to_look_at(before: Scenario, after: Scenario, elapsed: float) -> Iterator[tuple[str, str]]:
    """The grids rule out most cells, so that large fleets need no records made."""
    tails, old_rows, new_rows = shared_names(before.aircraft_index, after.aircraft_index)
    subsystems, old_columns, new_columns = shared_names(before.subsystem_index, after.subsystem_index)
    old_hours, old_waits = (g[old_rows][:, old_columns] for g in (before.repair_hours, before.parts_wait))
    new_hours, new_waits = (g[new_rows][:, new_columns] for g in (after.repair_hours, after.parts_wait))
    suspect = (old_hours != new_hours) | (old_waits + new_waits > 0 if elapsed else old_waits != new_waits)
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


def _in_one_cell(
    before: Scenario, after: Scenario, old: Sequence[WriteUp], new: Sequence[WriteUp], elapsed: float
) -> Iterator[str]:
    clock = after.clock

    def differences(was: WriteUp, now: WriteUp) -> Iterator[str]:
        if was.hours != now.hours:
            yield f"repair {wording.repair_hours(was)} → {wording.repair_hours(now)}"
        due = wording.part_due(was, before.clock)
        if not _same_arrival(due, wording.part_due(now, clock), elapsed):
            told = clock.brief(due - elapsed) if due else wording.part(was, before.clock)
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

    for was, now in _paired(old, new, lambda was, now: not any(differences(was, now))):
        if was and now:
            yield f"{_subject(now)}: {'; '.join(differences(was, now))}"
        elif now:
            figures = f"repair {wording.repair_hours(now)}, part {wording.part(now, clock)}"
            yield f"{_subject(now)}: new write-up, {figures}"
        elif was:
            yield f"{_subject(was)}: closed"


def _paired(
    old: Sequence[WriteUp], new: Sequence[WriteUp], unchanged: Callable[[WriteUp, WriteUp], bool]
) -> Iterator[tuple[WriteUp | None, WriteUp | None]]:
    """Each write-up that changed with what it became. A side is None for one that is new, or closed."""
    gone, come = list(old), list(new)

    def match(same: Callable[[WriteUp, WriteUp], bool]) -> list[tuple[WriteUp, WriteUp]]:
        pairs = []
        for was in list(gone):
            if now := next((now for now in come if same(was, now)), None):
                gone.remove(was)
                come.remove(now)
                pairs.append((was, now))
        return pairs

    match(unchanged)
    for same in _SAME_FAULT:
        yield from match(same)
    yield from ((was, None) for was in gone)
    yield from ((None, now) for now in come)


def _same_arrival(before: float | None, after: float | None, elapsed: float) -> bool:
    """Each is in hours from its own start. A part that was due by now, and is on hand, kept its time."""
    if before is None or after is None:
        return before is after
    return abs(max(before - elapsed, 0, -elapsed) - max(after, -elapsed)) < _HALF_A_MINUTE


def _subject(write_up: WriteUp) -> str:
    return f"Tail {write_up.aircraft}, {wording.title(write_up)}"
