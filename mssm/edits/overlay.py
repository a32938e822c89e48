"""A fact, carried between two versions of a scenario: the day as it stands, and a trial of it."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Callable, Hashable, Iterable, Iterator, Sequence
from dataclasses import fields, replace
from datetime import datetime
from itertools import count
from typing import Any, TypeVar

import numpy as np

from mssm.model.fields import SETTINGS, TABLES
from mssm.model.matching import earlier_positions
from mssm.scenario import Scenario, WriteUp

T = TypeVar("T")
Keyed = dict[Hashable, Any]


def carry(
    before: Scenario, after: Scenario, onto: Scenario, elapsed: float = 0, *, retyped: bool = False
) -> Scenario:
    """`onto`, changed as `before` was to make `after`. Where both differ in one figure, the change wins.

    `elapsed` is the hours that the change moved on, for a scenario with no start to tell by. `retyped`
    says that `after` was typed over `before`, so that a write-up may only have been given other words.
    Raises `InputError` if the outcome cannot be planned.
    """
    three = before, after, onto
    joined = {name: _one(*(getattr(each, name) for each in three)) for name in SETTINGS}
    for name, (key, _) in TABLES.items():
        joined[name] = tuple(_table(*(_keyed(getattr(each, name), key) for each in three)).values())
    needs = _table(*map(_needs, three))
    types = [name for name, _, _ in joined["missions"]]
    mesl = [[needs.get((name, mission), True) for mission in types] for name in joined["subsystems"]]
    faults = _comparable(before, elapsed), _comparable(after, 0), _comparable(onto, elapsed)
    return Scenario(
        name=onto.name,
        mesl=np.reshape(mesl, (len(joined["subsystems"]), len(types))),
        write_ups=list(_table(*(_matched(faults[0], each, retyped) for each in faults)).values()),
        **joined,
    )


def _comparable(scenario: Scenario, elapsed: float) -> list[WriteUp]:
    """A wait that is shorter only because time has passed has not changed."""

    def part(wait: float) -> float | datetime:
        clock = scenario.clock
        return clock.wall(clock.at(wait)) if clock.start else max(0, round(wait - elapsed, 1))

    return [
        replace(w, part=part(w.part)) if w.part and isinstance(w.part, float) else w
        for w in scenario.write_ups
    ]


def _one(before: T, after: T, onto: T) -> T:
    return onto if after == before else after


def _table(before: Keyed, after: Keyed, onto: Keyed) -> Keyed:
    rows = {key: _row(before.get(key), after.get(key), onto.get(key)) for key in after | onto}
    return {key: row for key, row in rows.items() if row is not None}


def _row(before: Any, after: Any, onto: Any) -> Any:
    """Field by field, if both have changed a record."""
    if None in (before, after, onto) or before in (after, onto) or isinstance(before, str | bool):
        return _one(before, after, onto)
    if isinstance(before, tuple):
        return tuple(map(_one, before, after, onto))
    names = (field.name for field in fields(before))
    return replace(onto, **{n: _one(getattr(before, n), getattr(after, n), getattr(onto, n)) for n in names})


def _keyed(rows: Iterable[T], key: Callable[[T], Hashable]) -> Keyed:
    """Rows with one key are told apart by their order."""
    counters: dict[Hashable, Iterator[int]] = defaultdict(count)
    return {(key(row), next(counters[key(row)])): row for row in rows}


def _needs(scenario: Scenario) -> Keyed:
    rows = zip(scenario.subsystems, scenario.mesl.tolist(), strict=True)
    return {
        (name, m.name): need for name, row in rows for m, need in zip(scenario.missions, row, strict=True)
    }


def _matched(old: Sequence[WriteUp], new: Sequence[WriteUp], retyped: bool) -> Keyed:
    """Each of `new` by the position of the old write-up that it is. One that is none is its own key."""
    was = earlier_positions(old, new, retyped=retyped)
    places = _keyed(enumerate(new), lambda entry: was.get(*entry))
    return {key: write_up for key, (_, write_up) in places.items()}
