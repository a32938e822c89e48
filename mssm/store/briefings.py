"""The day as it was briefed, each time. Like a preference, it outlasts a restart and is no part of undo."""

from __future__ import annotations

import json
from base64 import b64decode, b64encode
from dataclasses import dataclass
from datetime import datetime
from functools import lru_cache

from mssm.plan import Plan
from mssm.scenario import Scenario
from mssm.store import document
from mssm.store.keeper import Store

MOST_KEPT = 12

_PREFERENCE = "briefings"
_MOST_CHARACTERS = 500_000  # Preferences are read on every click, so a very large fleet keeps fewer.
_FEWEST_KEPT = 2


@dataclass(frozen=True)
class Briefing:
    scenario: Scenario
    plan: Plan
    given: datetime
    """On the computer's clock, with a zone."""


def briefings(store: Store) -> tuple[Briefing, ...]:
    """The latest first."""
    return _decoded(store.preference(_PREFERENCE) or "[]")


def keep(store: Store, briefing: Briefing) -> None:
    """The same day shown again is the same briefing."""
    earlier = briefings(store)
    if earlier and (earlier[0].scenario, earlier[0].plan) == (briefing.scenario, briefing.plan):
        return
    others = (each for each in earlier if each.scenario != briefing.scenario)
    entries = [_entry(each) for each in (briefing, *others)][:MOST_KEPT]
    while len(text := json.dumps(entries[::-1])) > _MOST_CHARACTERS and len(entries) > _FEWEST_KEPT:
        entries.pop()
    store.set_preference(_PREFERENCE, text)


def _entry(briefing: Briefing) -> dict[str, str]:
    return {
        "scenario": b64encode(document.encode(briefing.scenario)).decode(),
        "plan": b64encode(document.encode_plan(briefing.plan)).decode(),
        "given": briefing.given.isoformat(),
    }


def _briefing(entry: dict[str, str]) -> Briefing:
    scenario, plan = (
        document.decode(b64decode(entry["scenario"])),
        document.decode_plan(b64decode(entry["plan"])),
    )
    return Briefing(scenario, document.with_its_days(plan, scenario), datetime.fromisoformat(entry["given"]))


@lru_cache(maxsize=1)
def _decoded(text: str) -> tuple[Briefing, ...]:
    """If they cannot be read, there have been none: the next briefing begins the record again."""
    try:
        return tuple(map(_briefing, reversed(json.loads(text))))
    except (ValueError, LookupError, TypeError):
        return ()
