"""How sure a plan is: replay it under random overruns, with its pairing and its order of work."""

from __future__ import annotations

import math
from collections import defaultdict
from collections.abc import Collection, Iterator, Sequence
from dataclasses import dataclass
from itertools import takewhile
from threading import Event
from typing import NamedTuple

import numpy as np

from mssm.errors import InputError, out_of_range
from mssm.model.roster import FOREVER
from mssm.plan import Plan
from mssm.progress import Progress, ignore_progress
from mssm.scenario import Bools, Floats, Scenario, tenths
from mssm.solvers.flight_line.roster import FreeCrews, Roster
from mssm.view.plan_view import PlanView

MAX_REPLAYS = 10_000
MAX_OVERRUN = 10.0


@dataclass(frozen=True)
class Assumptions:
    """Each repair and each awaited part overruns on its own, and never comes in early.

    An overrun is a share of the planned time, exponentially distributed with the given mean.
    """

    repair_chance: float = 0.3
    repair_overrun: float = 0.5
    parts_chance: float = 0.2
    parts_overrun: float = 0.5
    replays: int = 2_000
    seed: int = 1

    def __post_init__(self) -> None:
        problems = out_of_range(
            ("Chance that a repair overruns", self.repair_chance, 0, 1),
            ("Mean repair overrun", self.repair_overrun, 0, MAX_OVERRUN),
            ("Chance that a part is late", self.parts_chance, 0, 1),
            ("Mean parts overrun", self.parts_overrun, 0, MAX_OVERRUN),
            ("Replays", self.replays, 1, MAX_REPLAYS),
            ("Seed", self.seed, 0, 2**32),
        )
        if problems:
            raise InputError(*problems)


class Overruns:
    """Turns planned times into drawn ones: a row for each, and a column for each replay."""

    def __init__(self, assumptions: Assumptions) -> None:
        self.replays = assumptions.replays
        self._assumptions, self._random = assumptions, np.random.default_rng(assumptions.seed)

    def repairs(self, planned: Sequence[float]) -> Floats:
        return self._drawn(planned, self._assumptions.repair_chance, self._assumptions.repair_overrun)

    def waits(self, planned: Sequence[float]) -> Floats:
        return self._drawn(planned, self._assumptions.parts_chance, self._assumptions.parts_overrun)

    def _drawn(self, planned: Sequence[float], chance: float, mean_overrun: float) -> Floats:
        shape = (len(planned), self.replays)
        overrun = (self._random.random(shape) < chance) * self._random.exponential(mean_overrun, shape)
        return np.asarray(np.reshape(planned, (-1, 1)) * (1 + overrun))


@dataclass(frozen=True, eq=False)
class Replay:
    finishes: Floats
    """ETICs: today's assignments × replays."""
    made: Bools
    """Today's sorties × replays."""

    def etic(self, confidence: float) -> Floats:
        """For each assignment, the hour that it meets in this share of replays: 0.5 is the median."""
        return np.asarray(np.quantile(self.finishes, confidence, axis=1, method="inverted_cdf"))

    def chance(self, missions: int, hour: float) -> float:
        """The share of replays with at least this many missions ready by this hour."""
        return float(((self.finishes <= hour).sum(axis=0) >= missions).mean())

    def chance_of_sorties(self, sorties: int) -> float:
        """The share of replays that make at least this many."""
        return float((self.made.sum(axis=0) >= sorties).mean())

    @property
    def sortie_chances(self) -> Floats:
        return np.asarray(self.made.mean(axis=1))


def replay(
    view: PlanView,
    assumptions: Assumptions,
    *,
    progress: Progress = ignore_progress,
    stop: Event | None = None,
) -> Replay | None:
    """The plan flown many times. None if it was stopped."""
    finishes = np.zeros((len(view.orders), assumptions.replays))
    holds = np.zeros_like(finishes)
    overruns, flights = Overruns(assumptions), view.today.lines
    # Either fills in the arrays that it is given, and yields its progress.
    steps = _by_shift(view, overruns, finishes, holds) if flights else _by_crew(view, overruns, finishes)
    for done, total in steps:
        if stop is not None and stop.is_set():
            return None
        progress(done, total)
    free = dict(zip(view.orders, np.maximum(finishes, holds), strict=True))
    made = np.zeros((len(flights), assumptions.replays), dtype=np.bool_)
    for row, flight in enumerate(flights):
        if flight.aircraft and flight.made:
            made[row] = flight.need_by is None or free[flight.aircraft] <= max(flight.need_by, 0)
    return Replay(finishes, made)


def _by_crew(view: PlanView, overruns: Overruns, finishes: Floats) -> Iterator[tuple[int, int]]:
    """Under the report's rules, one crew does all of an aircraft's work, and keeps its order."""
    orders = view.orders.values()
    free_at: dict[int | None, Floats] = {}
    # Assignments come by finish, which within a crew is the order of work.
    for row, order in enumerate(orders):
        waits = overruns.waits([wait for w in order.to_do if (wait := w.wait(view.clock))])
        work = overruns.repairs([w.hours for w in order.to_do if w.hours])
        start = np.maximum(waits.max(axis=0, initial=0), free_at.get(order.job.crew, -math.inf))
        finishes[row] = (start + work.sum(axis=0)).round(1)
        if order.job.crew is not None:
            free_at[order.job.crew] = finishes[row]
        yield row + 1, len(orders)


class _Queued(NamedTuple):
    """A job's place in its shop's queue."""

    start: int
    until: int
    """The shift change at which it ends, or `FOREVER` for a job's last."""
    job: int


def _by_shift(
    view: PlanView, overruns: Overruns, finishes: Floats, holds: Floats
) -> Iterator[tuple[int, int]]:
    """Each shop takes the plan's pieces of work in the planned order, and none before its planned time.

    A job is laid down where the plan lays it down, and its last piece takes all that is left, through as many
    shifts as that needs. A job that the plan finishes before its tail flies `holds` the tail, even if
    the line does not need it. Times are tenths of an hour.
    """
    scenario, rows = view.scenario, {tail: row for row, tail in enumerate(view.orders)}
    due = {row.flight.aircraft: row.leg.due / 10 for row in reversed(view.line_up) if row.flight.made}
    # For each job that a tail waits for, the times of that tail which it can make later.
    row_of: dict[int, Floats] = {}
    for j, repair in enumerate(view.repairs):
        tail = repair.write_up.aircraft
        if tail in rows and repair.write_up in view.orders[tail].to_do:
            row_of[j] = finishes[rows[tail]]
        elif repair.is_worked_off and repair.cleared <= due.get(tail, -1):
            row_of[j] = holds[rows[tail]]
    rosters = {shop: Roster(scenario.stretches(shop)) for shop in scenario.shop_names}
    queues = _queues(scenario, view.plan, rosters, needed=row_of)
    for j, row in row_of.items():
        if not (write_up := scenario.write_ups[j]).hours:
            wait = write_up.wait(scenario.clock) or 0
            cleared = np.maximum(overruns.waits([wait])[0] + write_up.cure, view.repairs[j].cleared)
            np.maximum(row, cleared.round(1), out=row)

    for at, (shop, queue) in enumerate(queues.items()):
        jobs = list(dict.fromkeys(queued.job for queued in queue))
        write_ups = [scenario.write_ups[j] for j in jobs]
        parts = tenths(overruns.waits([w.wait(scenario.clock) or 0 for w in write_ups]))
        hours = tenths(overruns.repairs([w.hours or 0 for w in write_ups]))
        done = np.zeros_like(hours)
        for n in range(overruns.replays):
            drawn = (dict(zip(jobs, times[:, n].tolist(), strict=True)) for times in (parts, hours))
            done[:, n] = list(_played(queue, FreeCrews(rosters[shop]), *drawn).values())
            yield (at * overruns.replays + n + 1) // len(queues), overruns.replays
        for j, write_up, times in zip(jobs, write_ups, done, strict=True):
            if j in row_of:
                np.maximum(row_of[j], (times / 10 + write_up.cure).round(1), out=row_of[j])


def _queues(
    scenario: Scenario, plan: Plan, rosters: dict[str, Roster], needed: Collection[int]
) -> dict[str, list[_Queued]]:
    """By shop, in order. Work that no line needs holds a crew only if under way, until the shift changes."""
    spans: dict[tuple[str, int], list[tuple[int, int]]] = defaultdict(list)
    for piece in plan.work:
        if piece.shop is not None and piece.write_up is not None and piece.finish > piece.start:
            worked = rosters[piece.shop].cut(round(piece.start * 10), round(piece.finish * 10))
            spans[piece.shop, piece.write_up] += worked
    queues: dict[str, list[_Queued]] = defaultdict(list)
    for (shop, j), worked in spans.items():
        *earlier, (last, _) = sorted(worked)
        if j in needed:
            queues[shop] += [*(_Queued(*span, j) for span in earlier), _Queued(last, FOREVER, j)]
        elif scenario.write_ups[j].in_work and not min(worked)[0] and (first := rosters[shop].at(0)):
            queues[shop].append(_Queued(0, first.end, j))
    return {shop: sorted(queue) for shop, queue in queues.items()}


def _played(
    queue: Sequence[_Queued], free: FreeCrews, could_start: dict[int, int], left: dict[int, int]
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
