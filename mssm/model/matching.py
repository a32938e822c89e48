"""Which write-ups of two lists are the same fault, and whether two scenarios tell of the same fleet."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Callable, Hashable, Sequence

from mssm.model.draft import Draft
from mssm.model.write_ups import WriteUp
from mssm.text import name_key

Pair = tuple[WriteUp | None, WriteUp | None]
"""As it was, and as it is. A side is None for one that is new, or closed."""

# What two write-ups of one tail must share, surest first. A blank matches nothing.
_CLUES: tuple[Callable[[WriteUp], Hashable], ...] = (
    lambda w: w,
    lambda w: w.job_number and (name_key(w.job_number), w.subsystem),
    lambda w: name_key(w.job_number),
    lambda w: (w.subsystem, name_key(w.description), w.hours),
    lambda w: (w.subsystem, name_key(w.description)),
    lambda w: (w.subsystem, w.hours),
    lambda w: w.subsystem,
)


def paired(old: Sequence[WriteUp], new: Sequence[WriteUp]) -> list[Pair]:
    """By tail and job number, or else by tail, subsystem and text. In the order of `old`, then `new`."""
    come, became = dict(enumerate(new)), dict[int, WriteUp]()
    for clue in _CLUES:
        candidates: dict[Hashable, list[int]] = defaultdict(list)
        for at, now in come.items():
            if clue(now):
                candidates[now.aircraft, clue(now)].append(at)
        for place, was in enumerate(old):
            alike = [] if place in became else candidates.get((was.aircraft, clue(was)), [])
            if (found := next((at for at in alike if not _told_apart(was, new[at])), None)) is not None:
                alike.remove(found)
                became[place] = come.pop(found)
    return [*((was, became.get(at)) for at, was in enumerate(old)), *((None, now) for now in come.values())]


def same_fleet(one: Draft, other: Draft) -> bool:
    """Whether most of the tails of each are in the other."""
    shared = len(one.aircraft_index.keys() & other.aircraft_index.keys())
    return 2 * shared > max(len(one.aircraft), len(other.aircraft))


def hours_between(before: Draft, after: Draft) -> float:
    """From one start to the other. Zero unless both have one."""
    if before.start is None or after.start is None:
        return 0
    return before.clock.hours_to(after.clock.local(after.start))


def _told_apart(was: WriteUp, now: WriteUp) -> bool:
    """By their job numbers if both have one, or else by their texts."""
    for one, other in ((was.job_number, now.job_number), (was.description, now.description)):
        if one and other:
            return name_key(one) != name_key(other)
    return False
