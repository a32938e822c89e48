"""Which write-ups of two lists are the same fault, and whether two scenarios tell of the same fleet."""

from __future__ import annotations

import re
from collections import defaultdict
from collections.abc import Callable, Hashable, Sequence
from dataclasses import replace

from mssm.model.draft import Draft
from mssm.model.write_ups import WriteUp
from mssm.text import name_key

Pair = tuple[WriteUp | None, WriteUp | None]
"""One fault's earlier and later write-up. The first is None if it is new, and the second if it is closed."""

_FORMATTED = re.compile(r"([0-9]{1,3}(?:[,. ][0-9]{3})+|[0-9]+)(?:[.,]0+)?")


def _job_key(write_up: WriteUp) -> str:
    """Return the job number, blind to the zeros and separators that a spreadsheet drops or adds."""
    key = name_key(write_up.job_number)
    number = _FORMATTED.fullmatch(key)
    return (re.sub("[,. ]", "", number[1]).lstrip("0") or "0") if number else key


# What two write-ups of one tail must share, surest first. A blank matches nothing.
_CLUES: tuple[Callable[[WriteUp], Hashable], ...] = (
    lambda w: w,
    lambda w: w.job_number and (_job_key(w), w.subsystem),
    _job_key,
    lambda w: (w.subsystem, name_key(w.description), w.hours),
    lambda w: (w.subsystem, name_key(w.description)),
    lambda w: (w.subsystem, w.hours),
    lambda w: w.subsystem,
)


def paired(old: Sequence[WriteUp], new: Sequence[WriteUp]) -> list[Pair]:
    """Each of `old` with what it has become, and then those of `new` that are new faults."""
    origins = earlier_positions(old, new)
    became = {was: new[now] for now, was in origins.items()}
    return [
        *((write_up, became.get(at)) for at, write_up in enumerate(old)),
        *((None, write_up) for at, write_up in enumerate(new) if at not in origins),
    ]


def earlier_positions(
    old: Sequence[WriteUp], new: Sequence[WriteUp], *, retyped: bool = False
) -> dict[int, int]:
    """For each position in `new` that holds a known fault, that fault's position in `old`.

    Faults are matched by tail and job number, or else by tail, subsystem and text. If `new` is `old` as
    somebody `retyped` it, then one that differs in nothing but its words is the same fault too.
    """
    origins: dict[int, int] = {}
    for clue in (*_CLUES, _without_words) if retyped else _CLUES:
        candidates: dict[Hashable, list[int]] = defaultdict(list)
        for at, now in enumerate(new):
            if at not in origins and clue(now):
                candidates[now.aircraft, clue(now)].append(at)
        matched = set(origins.values())
        for place, was in enumerate(old):
            alike = [] if place in matched else candidates.get((was.aircraft, clue(was)), [])
            found = next(
                (at for at in alike if clue is _without_words or not _told_apart(was, new[at])), None
            )
            if found is not None:
                alike.remove(found)
                origins[found] = place
    return origins


def same_fleet(one: Draft, other: Draft) -> bool:
    """Whether most of the tails of each are in the other."""
    shared = len(one.aircraft_index.keys() & other.aircraft_index.keys())
    return 2 * shared > max(len(one.aircraft), len(other.aircraft))


def hours_between(before: Draft, after: Draft) -> float:
    """From one start to the other. Zero unless both have one."""
    if before.start is None or after.start is None:
        return 0
    return before.clock.hours_to(after.clock.local(after.start))


def _without_words(write_up: WriteUp) -> Hashable:
    return replace(write_up, description="", job_number="")


def _told_apart(was: WriteUp, now: WriteUp) -> bool:
    """By their job numbers if both have one, or else by their texts."""
    for key in (_job_key, lambda w: name_key(w.description)):
        if key(was) and key(now):
            return key(was) != key(now)
    return False
