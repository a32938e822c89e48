"""The textbook models of a flying day that the search is measured against. They share no code with it.

They hold what the drawn days need: known figures, no work under way, no locks and no limits on a tail. The
lines are the printed ones, which leaves out no plan if turns may not change or only one go is left to fly.
Both have kinds of lines, a horizon for each shop, each pair's earliest ready time, and one core.
"""

from __future__ import annotations

import math
import time
from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence
from typing import Any, NamedTuple

import numpy as np
from ortools.sat.python import cp_model
from scipy import optimize, sparse

from mssm.scenario import Scenario

Aims = tuple[float, ...]
"""The missed weight, the departures from the print, and the TWCT in tenths."""
A_CHANGED_TURN = 1_000
"""In departures from the print, of which a swap is one."""
_NO_PLAN = math.inf, math.inf, math.inf


class Verdict(NamedTuple):
    aims: Aims
    floor: Aims
    """No plan's aims come before these."""


class _Job(NamedTuple):
    tail: str
    subsystem: int
    shop: str
    hours: int
    cure: int
    windows: Sequence[tuple[int, int, int]]
    """From, to and the crews on duty, between its part and its shop's horizon."""

    @property
    def soonest(self) -> int:
        left = self.hours
        for start, end, _ in self.windows:
            if left <= end - start:
                return start + left + self.cure
            left -= end - start
        raise AssertionError("The horizon leaves room for every job.")


class _Pair(NamedTuple):
    tail: str
    """Blank for leaving a line uncovered."""
    kind: int
    legs: Sequence[tuple[int, int]]
    """Each sortie's need-by time and weight."""
    is_swap: bool
    jobs: Sequence[int]
    earliest: int
    changes_turn: bool

    @property
    def weight(self) -> int:
        return sum(weight for _, weight in self.legs)


class _Day(NamedTuple):
    jobs: Sequence[_Job]
    pairs: Sequence[_Pair]
    counts: Sequence[int]
    """Of each kind of line."""
    horizon: int
    standing_by: Sequence[str]
    """The tails that must all have a line before one is uncovered, unless that one's own tail is away."""


def _day(scenario: Scenario) -> _Day:
    jobs = [job for shop in scenario.shop_names for job in _jobs(scenario, shop)]
    horizon = max((job.windows[-1][1] + job.cure for job in jobs), default=0)
    kinds = Counter(
        (
            tuple((min(leg.due, horizon), leg.weight) for leg in line.legs),
            line.legs[0].printed,
            tuple(scenario.needs(line)),
            line.legs[0] if line.kept else None,
        )
        for line in scenario.lines
    )
    pairs = []
    for tail, availability in scenario.availability.items():
        own, last = [j for j, job in enumerate(jobs) if job.tail == tail], availability.flown[-1:]
        for kind, (legs, printed, needs, turn) in enumerate(kinds):
            needed = [j for j in own if needs[jobs[j].subsystem]]
            earliest = max((jobs[j].soonest for j in needed), default=0)
            is_own, is_back = (
                turn and turn.turning_tail == tail,
                not (turn and last) or turn.can_follow(last[0]),
            )
            if is_back:
                pairs.append(
                    _Pair(
                        tail,
                        kind,
                        legs,
                        printed not in ("", tail),
                        needed,
                        earliest,
                        bool(turn and not is_own),
                    )
                )
            if is_own:
                pairs.append(_Pair("", kind, [(-1, weight) for _, weight in legs], False, [], 0, is_back))
    standing_by = [tail for tail in scenario.aircraft if tail not in scenario.flown]
    return _Day(jobs, pairs, list(kinds.values()), horizon, standing_by)


def _jobs(scenario: Scenario, shop: str) -> Iterator[_Job]:
    own = [w for w in scenario.write_ups if scenario.shop_of(w) == shop]
    parts = [
        max(round(10 * (w.wait(scenario.clock) or 0)), scenario.availability[w.aircraft].back) for w in own
    ]
    hours = [round(10 * (w.hours or 0)) for w in own]
    duty, left = [], sum(hours)
    for stretch in scenario.stretches(shop):  # Once its last part is in, a shop need never idle.
        if left <= 0:
            break
        begins = max(stretch.start, *parts)
        duty.append((stretch.start, min(stretch.end, begins + left), stretch.crews))
        left -= max(0, stretch.end - begins)
    for w, part, size in zip(own, parts, hours, strict=True):
        windows = [(max(start, part), end, crews) for start, end, crews in duty if end > part]
        subsystem = scenario.subsystem_index[w.subsystem]
        yield _Job(w.aircraft, subsystem, shop, size, round(10 * w.cure), windows)


def intervals(scenario: Scenario, time_limit: float) -> Verdict:
    """An optional interval for each write-up and shift, and a cumulative for each shift, on CP-SAT."""
    deadline, day, model = time.perf_counter() + time_limit, _day(scenario), cp_model.CpModel()
    flies = [model.new_bool_var("") for _ in day.pairs]
    ready = {tail: model.new_int_var(0, day.horizon, "") for tail in scenario.aircraft}
    dearest = day.horizon * max(pair.weight for pair in day.pairs)
    costs = {tail: model.new_int_var(0, dearest, "") for tail in scenario.aircraft}
    chosen, missed, swaps = list(zip(day.pairs, flies, strict=True)), list[Any](), list[Any]()
    for pair, x in chosen:
        swaps.append(A_CHANGED_TURN * pair.changes_turn * x)
        if not pair.tail:
            missed.append(pair.weight * x)
            for tail in day.standing_by if pair.changes_turn else ():
                model.add_bool_or(~x, *(other for own, other in chosen if own.tail == tail))
            continue
        model.add(costs[pair.tail] >= pair.weight * ready[pair.tail]).only_enforce_if(x)
        swaps.append(model.new_bool_var(""))
        for need_by, weight in pair.legs:
            made = model.new_int_var(0, int(pair.earliest <= need_by), "")
            model.add(made <= x)
            model.add(ready[pair.tail] <= need_by).only_enforce_if(made)
            model.add(swaps[-1] >= made * int(pair.is_swap))
            missed.append(weight * (x - made))
    for kind, count in enumerate(day.counts):
        model.add(sum(x for pair, x in chosen if pair.kind == kind) == count)
    for tail, cost in costs.items():
        model.add_at_most_one(x for pair, x in chosen if pair.tail == tail)
        model.add(cost >= sum(pair.weight * pair.earliest * x for pair, x in chosen if pair.tail == tail))

    shifts = defaultdict(list)
    for j, job in enumerate(day.jobs):
        sizes, lasts = [], list[Any]()
        for first, last, crews in job.windows:
            start, end = model.new_int_var(first, last, ""), model.new_int_var(first, last, "")
            size = model.new_int_var(0, min(job.hours, last - first), "")
            is_used, is_last = model.new_bool_var(""), model.new_bool_var("")
            shifts[job.shop, last, crews].append(
                model.new_optional_interval_var(start, size, end, is_used, "")
            )
            model.add(size == 0).only_enforce_if(~is_used)
            model.add(size >= 1).only_enforce_if(is_used)
            model.add(end == last).only_enforce_if(is_used, ~is_last)
            model.add(ready[job.tail] >= end + job.cure).only_enforce_if(is_used)
            model.add_implication(is_last, is_used)
            model.add_at_most_one(is_used, *lasts)
            sizes.append(size)
            lasts.append(is_last)
        model.add(sum(sizes) == job.hours * sum(x for pair, x in chosen if j in pair.jobs))
    for (_, _, crews), booked in shifts.items():
        model.add_cumulative(booked, [1] * len(booked), crews)

    every, solver = (sum(missed), sum(swaps), sum(costs.values())), cp_model.CpSolver()
    solver.parameters.num_workers, solver.parameters.linearization_level = 1, 2
    aims: Aims = _NO_PLAN
    floor = [0.0, 0.0, 0.0]
    for at, aim in enumerate(every):
        model.minimize(aim)
        solver.parameters.max_time_in_seconds = max(0, deadline - time.perf_counter())
        status = solver.solve(model)
        floor[at] = max(0, round(solver.best_objective_bound))
        if status in (cp_model.OPTIMAL, cp_model.FEASIBLE):
            aims = min(aims, tuple(solver.value(each) for each in every))
        if status != cp_model.OPTIMAL:
            break
        model.add(aim == solver.value(aim))
        model.clear_hints()
        for index, value in enumerate(solver.response_proto.solution):
            model.add_hint(model.get_int_var_from_proto_index(index), value)
    return Verdict(aims, tuple(floor))


def time_indexed(scenario: Scenario, time_limit: float) -> Verdict:
    """For each write-up and tenth on duty, whether it is worked and whether it is unfinished, on HiGHS.

    It is only for days on which no sortie has gone.
    """
    deadline, day, model = time.perf_counter() + time_limit, _day(scenario), _Programme()
    flies = model.variables(len(day.pairs))
    ready = model.variables(len(day.pairs), day.horizon)  # Zero unless the pair is chosen.
    missed: dict[int, float] = {}
    swaps: dict[int, float] = {}
    for pair, x, r in zip(day.pairs, flies, ready, strict=True):
        model.at_most({x: pair.earliest, r: -1})
        swap, *made = model.variables(1 + len(pair.legs))
        missed[x], swaps[swap] = pair.weight, 1
        for is_made, (need_by, weight) in zip(made, pair.legs, strict=True):
            missed[is_made] = -weight
            model.at_most({is_made: 1, x: -(pair.earliest <= need_by)})
            model.at_most({r: 1, x: -day.horizon, is_made: day.horizon - need_by})
            model.at_most({is_made: pair.is_swap, swap: -1})
    for kind, count in enumerate(day.counts):
        model.exactly({x: 1 for pair, x in zip(day.pairs, flies, strict=True) if pair.kind == kind}, count)
    for tail in scenario.aircraft:
        model.at_most({x: 1 for pair, x in zip(day.pairs, flies, strict=True) if pair.tail == tail}, 1)

    busy: dict[tuple[str, int, int], dict[int, float]] = defaultdict(dict)
    for j, job in enumerate(day.jobs):
        ticks = [(t, crews, t + 1 == end) for start, end, crews in job.windows for t in range(start, end)]
        worked, unfinished = model.variables(len(ticks)), model.variables(len(ticks))
        needing = [at for at, pair in enumerate(day.pairs) if j in pair.jobs]
        model.exactly(dict.fromkeys(worked, 1) | {flies[at]: -job.hours for at in needing}, 0)
        model.exactly({unfinished[0]: 1} | {flies[at]: -1 for at in needing}, 0)
        for (t, crews, is_change), y, u in zip(ticks, worked, unfinished, strict=True):
            busy[job.shop, t, crews][y] = 1
            model.at_most({y: 1, u: -1})
            if y != worked[-1]:
                model.at_most({u + 1: 1, u: -1})
                if not is_change:  # It stops only when it is done.
                    model.at_most({y: 1, y + 1: -1, u: -1, u + 1: 1})
        steps = np.diff([t + 1 + job.cure for t, _, _ in ticks], prepend=0).tolist()
        model.at_most(dict(zip(unfinished, steps, strict=True)) | {ready[at]: -1 for at in needing})
    for (_, _, crews), working in busy.items():
        model.at_most(working, crews)

    every = missed, swaps, {r: float(pair.weight) for pair, r in zip(day.pairs, ready, strict=True)}
    aims: Aims = _NO_PLAN
    floor = [0.0, 0.0, 0.0]
    for at, aim in enumerate(every):
        result = model.minimise(aim, max(0, deadline - time.perf_counter()))
        floor[at] = math.ceil(max(0, result.mip_dual_bound or 0) - 1e-4)
        if result.x is not None:
            aims = min(aims, tuple(round(result.x[list(each)] @ list(each.values())) for each in every))
        if not result.success:
            break
        model.exactly(aim, aims[at])
    return Verdict(aims, tuple(floor))


class _Programme:
    """In whole numbers from zero."""

    def __init__(self) -> None:
        self._most: list[int] = []
        self._entries: list[tuple[int, int, float]] = []
        self._limits: list[tuple[float, float]] = []

    def variables(self, count: int, most: int = 1) -> range:
        self._most += [most] * count
        return range(len(self._most) - count, len(self._most))

    def at_most(self, terms: dict[int, Any], most: float = 0, least: float = -math.inf) -> None:
        self._entries += [(len(self._limits), variable, factor) for variable, factor in terms.items()]
        self._limits.append((least, most))

    def exactly(self, terms: dict[int, Any], total: float) -> None:
        self.at_most(terms, total, total)

    def minimise(self, aim: dict[int, float], seconds: float) -> Any:
        rows, columns, factors = np.array(self._entries, dtype=np.float64).T
        matrix = sparse.csr_array(
            (factors, (rows.astype(np.int32), columns.astype(np.int32))), (len(self._limits), len(self._most))
        )
        costs = np.zeros(len(self._most))
        costs[list(aim)] = list(aim.values())
        return optimize.milp(
            costs,
            integrality=1,
            bounds=(0, self._most),
            constraints=(matrix, *np.array(self._limits).T),
            options={"time_limit": seconds, "mip_rel_gap": 0},
        )
