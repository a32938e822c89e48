"""What changed since a baseline, in the inputs and in the plan."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import dataclass

import numpy as np

from mssm.plan import Assignment, Plan
from mssm.scenario import Scenario
from mssm.text import date_and_time, duration, listed

_MOST_CELLS_LISTED = 200


@dataclass(frozen=True)
class TailChange:
    """A tail whose mission or ETIC differs. A side is None where the tail has no mission."""

    aircraft: str
    before: Assignment | None
    after: Assignment | None

    @property
    def new_mission(self) -> bool:
        return not (self.before and self.after and self.before.mission == self.after.mission)

    @property
    def hours_sooner(self) -> float | None:
        """Negative if later."""
        return round(self.before.finish - self.after.finish, 1) if self.before and self.after else None


def tail_changes(before: Plan, after: Plan) -> tuple[TailChange, ...]:
    old, new = ({job.aircraft: job for job in plan.assignments} for plan in (before, after))
    changes = (TailChange(tail, old.get(tail), new.get(tail)) for tail in new | old)
    return tuple(change for change in changes if change.new_mission or change.hours_sooner)


def twct_saving(before: Plan, after: Plan) -> float:
    """Negative if the TWCT rose."""
    return round(before.twct - after.twct, 1)


def input_changes(before: Scenario, after: Scenario) -> tuple[str, ...]:
    """One short sentence for each difference, matching aircraft, subsystems and types by name."""
    return (
        *_settings(before, after),
        *_names("Aircraft", before.aircraft, after.aircraft),
        *_names("Subsystems", before.subsystems, after.subsystems),
        *_names("Mission types", list(before.mission_index), list(after.mission_index)),
        *_missions(before, after),
        *_availability(before, after),
        *_write_ups(before, after),
    )


def _settings(before: Scenario, after: Scenario) -> Iterator[str]:
    if before.crews != after.crews:
        yield f"Crews: {before.crews} → {after.crews}"
    if before.start != after.start:
        old, new = (date_and_time(s.start) if s.start else "not set" for s in (before, after))
        yield f"Start time: {old} → {new}"


def _names(kind: str, before: Sequence[str], after: Sequence[str]) -> Iterator[str]:
    for verb, names, others in (("added", after, set(before)), ("removed", before, set(after))):
        if differing := [name for name in names if name not in others]:
            yield f"{kind} {verb}: {listed(differing)}"


def _missions(before: Scenario, after: Scenario) -> Iterator[str]:
    subsystems, old_rows, new_rows = _shared(before.subsystem_index, after.subsystem_index)
    for name, old_k, new_k in zip(*_shared(before.mission_index, after.mission_index), strict=True):
        old, new = before.missions[old_k], after.missions[new_k]
        if old.count != new.count:
            yield f"{name} missions: {old.count} → {new.count}"
        if old.weight != new.weight:
            yield f"{name} weight: {old.weight} → {new.weight}"
        needed, needs = before.mesl[old_rows, old_k], after.mesl[new_rows, new_k]
        for verb, differs in (("now needs", needs & ~needed), ("no longer needs", needed & ~needs)):
            if differs.any():
                yield f"{name} {verb} {listed([subsystems[j] for j in np.flatnonzero(differs)])}"


def _availability(before: Scenario, after: Scenario) -> Iterator[str]:
    was_out, is_out = set(before.taken_out), set(after.taken_out)
    old_locks, new_locks = dict(before.locks), dict(after.locks)
    for tail in after.aircraft:
        if (tail in was_out) != (tail in is_out):
            yield f"Tail {tail} is {'taken out' if tail in is_out else 'put back'}"
        if tail in new_locks and new_locks[tail] != old_locks.get(tail):
            yield f"Tail {tail} is locked to {new_locks[tail]}"
        elif tail in old_locks and tail not in new_locks:
            yield f"Tail {tail} is no longer locked to {old_locks[tail]}"


def _write_ups(before: Scenario, after: Scenario) -> Iterator[str]:
    tails, old_rows, new_rows = _shared(before.aircraft_index, after.aircraft_index)
    subsystems, old_columns, new_columns = _shared(before.subsystem_index, after.subsystem_index)
    for label, old_grid, new_grid in (
        ("repair", before.repair_hours, after.repair_hours),
        ("parts wait", before.parts_wait, after.parts_wait),
    ):
        old, new = old_grid[old_rows][:, old_columns], new_grid[new_rows][:, new_columns]
        cells = np.argwhere(old != new)
        for i, j in cells[:_MOST_CELLS_LISTED]:
            yield f"Tail {tails[i]}, {subsystems[j]}: {label} {duration(old[i, j])} → {duration(new[i, j])}"
        if len(cells) > _MOST_CELLS_LISTED:
            yield f"{len(cells) - _MOST_CELLS_LISTED:,} more {label} times changed"


def _shared(before: dict[str, int], after: dict[str, int]) -> tuple[list[str], list[int], list[int]]:
    """The names on both sides, with their positions in each."""
    names = [name for name in after if name in before]
    return names, [before[name] for name in names], [after[name] for name in names]
