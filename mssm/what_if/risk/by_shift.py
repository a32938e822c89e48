"""A replay under the flight-line rules. Times are tenths of an hour.

Each shop gives its crews to the plan's spells of work in the planned order, none before its planned time.
A job is laid down where the plan lays it down, and its last spell takes all that is left, through as many
shifts as that needs.
"""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterator, Sequence
from itertools import takewhile
from typing import NamedTuple

import numpy as np

from mssm.model.roster import FOREVER
from mssm.plan import Plan
from mssm.scenario import Floats, Scenario, tenths
from mssm.solvers.flight_line.roster import FreeCrews, Roster
from mssm.view.work import work_orders
from mssm.what_if.risk.overruns import Overruns


class _Spell(NamedTuple):
    start: int
    until: int
    """The shift change at which it ends, or `FOREVER` for a job's last."""
    job: int


def by_shift(
    scenario: Scenario, plan: Plan, overruns: Overruns, finishes: Floats
) -> Iterator[tuple[int, int]]:
    """Fills in `finishes`, and yields its progress."""
    orders = {order.job.aircraft: (row, order.needs) for row, order in enumerate(work_orders(scenario, plan))}
    row_of = {
        j: orders[w.aircraft][0]
        for j, w in enumerate(scenario.write_ups)
        if w.aircraft in orders and orders[w.aircraft][1][scenario.subsystem_index[w.subsystem]]
    }
    rosters = {shop: Roster(scenario.stretches(shop)) for shop in scenario.shop_names}
    spells = _spells(scenario, plan, rosters, needed=row_of)
    for j, row in row_of.items():
        if not (write_up := scenario.write_ups[j]).hours:
            part = overruns.waits([write_up.wait(scenario.clock) or 0])[0]
            np.maximum(finishes[row], (part + write_up.cure).round(1), out=finishes[row])

    for at, (shop, queue) in enumerate(spells.items()):
        jobs = list(dict.fromkeys(spell.job for spell in queue))
        write_ups = [scenario.write_ups[j] for j in jobs]
        parts = tenths(overruns.waits([w.wait(scenario.clock) or 0 for w in write_ups]))
        hours = tenths(overruns.repairs([w.hours or 0 for w in write_ups]))
        done = np.zeros_like(hours)
        for n in range(overruns.replays):
            drawn = (dict(zip(jobs, times[:, n].tolist(), strict=True)) for times in (parts, hours))
            done[:, n] = list(_played(queue, FreeCrews(rosters[shop]), *drawn).values())
            yield (at * overruns.replays + n + 1) // len(spells), overruns.replays
        for j, write_up, times in zip(jobs, write_ups, done, strict=True):
            if j in row_of:
                np.maximum(
                    finishes[row_of[j]], (times / 10 + write_up.cure).round(1), out=finishes[row_of[j]]
                )


def _spells(
    scenario: Scenario, plan: Plan, rosters: dict[str, Roster], needed: dict[int, int]
) -> dict[str, list[_Spell]]:
    """By shop, in order. Work that no line needs holds a crew only if under way, until the shift changes."""
    spans: dict[tuple[str, int], list[tuple[int, int]]] = defaultdict(list)
    for piece in plan.work:
        if piece.shop is not None and piece.write_up is not None and piece.finish > piece.start:
            worked = rosters[piece.shop].cut(round(piece.start * 10), round(piece.finish * 10))
            spans[piece.shop, piece.write_up] += worked
    spells: dict[str, list[_Spell]] = defaultdict(list)
    for (shop, j), worked in spans.items():
        *earlier, (last, _) = sorted(worked)
        if j in needed:
            spells[shop] += [*(_Spell(*span, j) for span in earlier), _Spell(last, FOREVER, j)]
        elif scenario.write_ups[j].in_work and not min(worked)[0] and (first := rosters[shop].at(0)):
            spells[shop].append(_Spell(0, first.end, j))
    return {shop: sorted(queue) for shop, queue in spells.items()}


def _played(
    queue: Sequence[_Spell], free: FreeCrews, could_start: dict[int, int], left: dict[int, int]
) -> dict[int, int]:
    """When each job's work ends. Both dictionaries are used up."""
    for start, until, job in queue:
        if left[job]:
            for begins, ends in (spans := _before(free.fit(max(start, could_start[job]), left[job]), until)):
                left[job] -= ends - begins
                could_start[job] = ends
            free.book(spans)
    return could_start


def _before(spans: Sequence[tuple[int, int]], until: int) -> list[tuple[int, int]]:
    return list(takewhile(lambda span: span[1] <= until, spans))
