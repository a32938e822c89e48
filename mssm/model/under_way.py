"""Work under way under the report's rules, where one crew takes a tail through all that its mission needs."""

from __future__ import annotations

from collections.abc import Iterator, Mapping
from itertools import count
from typing import NamedTuple

from mssm.model.draft import Draft
from mssm.model.filling import MissionFiller
from mssm.text import counted, name_key


class UnderWay(NamedTuple):
    """A tail in work, and what it keeps. A later change may have left it less than its write-ups say."""

    aircraft: str
    mission: str | None
    crew: int | None
    """At work on it from hour zero until it is ready."""
    notice: str = ""
    """Why it keeps no mission, or no crew."""


def under_way(draft: Draft) -> tuple[UnderWay, ...]:
    """Where not all can keep a mission or a crew, those first in the list of write-ups do."""
    locks, wanted, had = dict(draft.locks), dict[str, str](), dict[str, int]()
    for write_up in draft.detailed_write_ups:
        if write_up.in_work and (mission := write_up.mission or locks.get(write_up.aircraft)):
            spelled = (name for name in draft.mission_index if name_key(name) == name_key(mission))
            wanted.setdefault(write_up.aircraft, next(spelled, mission))
            had.setdefault(write_up.aircraft, write_up.crew)
    if not wanted:
        return ()

    entries, at_work = [], dict[str, int]()
    for tail, mission, why in _seated(draft, wanted):
        if why:
            entries.append(UnderWay(tail, None, None, f"Tail {tail} is in work for {mission}, but {why}."))
            continue
        i, needs = draft.aircraft_index[tail], draft.mesl[:, draft.mission_index[mission]]
        if draft.repair_hours[i, needs].any():
            if wait := draft.parts_wait[i, needs].max():
                why = f"its last part is not in until {draft.clock.brief(wait)}"
            elif len(at_work) == draft.crews:
                why = f"more tails are in work than the {counted(draft.crews, 'crew')} can take"
            else:
                at_work[tail] = had[tail]
        notice = why and f"Tail {tail} is marked in work, but {why}, so it waits like any other."
        entries.append(UnderWay(tail, mission, None, notice))
    crews = _numbered(at_work, draft.crews)
    return tuple(entry._replace(crew=crews.get(entry.aircraft)) for entry in entries)


def _seated(draft: Draft, wanted: Mapping[str, str]) -> Iterator[tuple[str, str, str]]:
    """Each tail and mission, with the reason if it cannot have it."""
    locks, counts = dict(draft.locks), [mission.count for mission in draft.missions]
    for mission in locks.values():
        counts[draft.mission_index[mission]] -= 1
    free = [tail for tail in draft.aircraft if tail not in locks and tail not in draft.taken_out]
    rows = {tail: row for row, tail in enumerate(free)}
    filler = MissionFiller(draft.can_fly[[draft.aircraft_index[tail] for tail in free]], counts)
    for tail, mission in wanted.items():
        k = draft.mission_index.get(mission)
        if tail in locks:
            why = "" if locks[tail] == mission else f"it is locked to {locks[tail]}"
        elif tail not in rows:
            why = "it is taken out"
        elif k is None or not counts[k]:
            why = "no such mission is left for it"
        elif not draft.can_fly[draft.aircraft_index[tail], k]:
            why = "it has no ETIC for that"
        elif not filler.fix(rows[tail], k):
            why = "another mission cannot be filled without it"
        else:
            why, counts[k] = "", counts[k] - 1
        yield tail, mission, why


def _numbered(had: Mapping[str, int], crews: int) -> dict[str, int]:
    """Each tail has the crew on record, if that exists and is not taken, and else the first that is free."""
    owners = {crew: tail for tail, crew in reversed(list(had.items())) if 1 <= crew <= crews}
    kept = {tail: crew for crew, tail in owners.items()}
    free = (crew for crew in count(1) if crew not in owners)
    return {tail: kept.get(tail) or next(free) for tail in had}
