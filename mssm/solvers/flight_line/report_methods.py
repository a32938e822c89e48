"""The pairings of the report's two methods, with lines in the place of missions.

A line weighs what its sorties do together. Like the report, both know nothing of take-offs or printed tails.
They keep the printed turns, and change one only for a line that would else have no aircraft.
"""

from __future__ import annotations

from collections.abc import Callable, Mapping

import numpy as np

from mssm.model.filling import MissionFiller
from mssm.scenario import Bools, Floats
from mssm.solvers.flight_line.day import Day
from mssm.solvers.flight_line.schedule import Schedule, jobs_by_line, list_schedule
from mssm.solvers.report import dispatch, heuristic

Picks = Mapping[int, int]
"""The aircraft of each covered line, in the order in which they were picked."""


def by_dispatching_rule(day: Day, first: Picks | None = None) -> Picks:
    """Lines by falling weight each take the free aircraft with the lowest index.

    The pairs in `first` are taken before that, as far as they are allowed.
    """
    queue = np.argsort(dispatch.indices(day.scenario), kind="stable")
    is_free, pick = np.ones(len(queue), dtype=np.bool_), picker(day)
    picks = {}
    for line, aircraft in (first or {}).items():
        if is_free[aircraft] and day.can_fly[aircraft, line] and pick(aircraft, line):
            picks[line], is_free[aircraft] = aircraft, False
    for able in (_keeps_its_turn(day), day.can_fly):
        for line in sorted(
            set(range(len(day.lines))) - set(picks), key=lambda line: (-day.weights[line], line)
        ):
            for aircraft in queue[(is_free & able[:, line])[queue]].tolist():
                if pick(aircraft, line):
                    picks[line], is_free[aircraft] = aircraft, False
                    break
    return picks


def by_heuristic(day: Day) -> Picks:
    """Keep taking the free aircraft and open line with the highest w / (p + √r), locked tails first."""
    if not day.can_fly.any():
        return {}
    weights = np.array(day.weights)
    inverse = np.where(_keeps_its_turn(day), heuristic.inverse_ratio(*hours_and_waits(day), weights), np.inf)
    picks: dict[int, int] = {}
    pick, lines = picker(day), np.arange(len(weights))
    for aircraft in (day.must_fly, sorted(set(range(len(inverse))) - set(day.must_fly))):
        left = inverse[aircraft].T.copy()
        left[list(picks)] = np.inf
        best = left.argmin(axis=1) if aircraft else None  # for each line
        while best is not None:
            line = int(np.lexsort((best, -weights, left[lines, best]))[0])
            row = best[line]
            if left[line, row] == np.inf:
                break
            if pick(aircraft[row], line):
                picks[line] = aircraft[row]
                left[line] = left[:, row] = np.inf
            left[line, row] = np.inf
            stale = np.flatnonzero(best == row)
            best[stale] = left[stale].argmin(axis=1)
    return picks if len(picks) == len(day.lines) else by_dispatching_rule(day, picks)


def hours_and_waits(day: Day) -> tuple[Floats, Floats]:
    """The report's p and r, as aircraft × lines."""
    scenario = day.scenario
    hours, waits = np.zeros((2, *day.can_fly.shape))
    for i, j in np.argwhere(scenario.repair_hours + scenario.parts_wait).tolist():
        hours[i] += scenario.repair_hours[i, j] * day.needs[:, j]
        waits[i] = np.maximum(waits[i], scenario.parts_wait[i, j] * day.needs[:, j])
    return hours.round(1), waits


def played_out(day: Day, picks: Picks) -> Schedule:
    """Each shop takes the aircraft in the order of picking."""
    tails = tuple(picks.get(line) for line in range(len(day.lines)))
    return list_schedule(day, tails, jobs_by_line(day, tails, picks))


def _keeps_its_turn(day: Day) -> Bools:
    """Return the pairs in which a line begins as it is printed, or its aircraft has no choice."""
    keeps: Bools = ~day.first_is_changed[:-1]
    keeps[day.must_fly] = True
    return keeps & day.can_fly


def picker(day: Day) -> Callable[[int, int], bool]:
    """`pick(aircraft, line)` takes the pair, or declines it if a tail that must fly would have no line."""
    if not day.must_fly:
        return lambda aircraft, line: True
    seats = {aircraft: seat for seat, aircraft in enumerate(day.must_fly)}
    filler = MissionFiller(day.can_fly[day.must_fly].T, [1] * len(seats))
    declined: set[tuple[int, int]] = set()

    def pick(aircraft: int, line: int) -> bool:
        pair = line, seats.get(aircraft, len(seats))  # All the free aircraft share the last seat.
        if pair in declined or not filler.fix(*pair):
            declined.add(pair)
        return pair not in declined

    return pick
