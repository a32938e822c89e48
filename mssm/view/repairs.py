"""What a plan does about each write-up: whether a mission needs it, who works it, and when it is cleared."""

from __future__ import annotations

import math
from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from mssm.plan import Assignment, Piece, Plan
from mssm.scenario import Bools, Scenario, WriteUp


@dataclass(frozen=True)
class WorkOrder:
    """An assignment with the write-ups that its flying needs cleared, and those that can wait."""

    job: Assignment
    needs: Bools
    """For each subsystem, whether the tail's flying needs it."""
    to_do: tuple[WriteUp, ...]
    deferred: tuple[WriteUp, ...]


class Repair(NamedTuple):
    """One write-up, as the plan deals with it."""

    write_up: WriteUp
    needed: bool
    """Whether its tail's flying, on any day, has to wait for it."""
    pieces: Sequence[Piece]
    """The work on it, the backlog's too, in order of time."""
    cleared: float
    """The hour at which it is done and cured. It is infinite if the plan does not see to that."""
    mission: str = ""
    """Under the report's rules, the type that its crew is readying the tail for."""

    @property
    def is_worked_off(self) -> bool:
        """Whether the plan has crews do it all, and so does more than wait for its part or its cure."""
        return bool(self.pieces) and self.cleared < math.inf


def work_orders(scenario: Scenario, plan: Plan) -> Iterator[WorkOrder]:
    """There is one for each of the plan's assignments, in the same order."""
    of_tail: dict[str, list[WriteUp]] = defaultdict(list)
    for write_up in scenario.write_ups:
        of_tail[write_up.aircraft].append(write_up)
    needs_of = _needs(scenario, plan)
    for job in plan.assignments:
        needs = needs_of[job.aircraft]
        to_do = tuple(w for w in of_tail[job.aircraft] if needs[scenario.subsystem_index[w.subsystem]])
        deferred = tuple(w for w in of_tail[job.aircraft] if not needs[scenario.subsystem_index[w.subsystem]])
        yield WorkOrder(job, needs, to_do, deferred)


def repairs(scenario: Scenario, plan: Plan) -> Iterator[Repair]:
    """There is one for each of the scenario's write-ups, in the same order."""
    needs = _needs(scenario, plan)
    needed = [
        w.aircraft in needs and bool(needs[w.aircraft][scenario.subsystem_index[w.subsystem]])
        for w in scenario.write_ups
    ]
    whole_tails = {job.aircraft: job for job in plan.assignments} if plan.rules == "report" else {}
    pieces = _taken_in_turn(scenario, whole_tails, needed) if whole_tails else (*plan.work, *plan.backlog)
    of_write_up: dict[int | None, list[Piece]] = defaultdict(list)
    for piece in sorted(pieces, key=lambda piece: piece.start):
        of_write_up[piece.write_up].append(piece)
    for at, write_up in enumerate(scenario.write_ups):
        own = of_write_up.get(at, ())
        mission = whole_tails[write_up.aircraft].mission if own and whole_tails else ""
        yield Repair(write_up, needed[at], own, _cleared(scenario, write_up, own), mission)


def is_plan_of(scenario: Scenario, plan: Plan) -> bool:
    """Whether the plan's tails, missions and hours of work are this scenario's, as it now stands."""
    missions = {each.mission for each in plan.lines or plan.assignments}
    if plan.rules != scenario.rules or not missions <= scenario.mission_index.keys():
        return False
    if any(job.aircraft not in scenario.aircraft_index for job in plan.assignments):
        return False
    sorties = {(flight.date, flight.line) for flight in plan.lines}
    if sorties and not sorties <= {(leg.day, leg.number) for leg in scenario.legs}:
        return False
    if plan.rules == "report":
        tail, mission = scenario.aircraft_index, scenario.mission_index
        return all(
            round(job.hours * 10) == scenario.work_tenths[tail[job.aircraft], mission[job.mission]]
            for job in plan.assignments
        )
    worked: dict[tuple[int | None, str, str | None], float] = defaultdict(float)
    for piece in (*plan.work, *plan.backlog):
        worked[piece.write_up, piece.aircraft, piece.subsystem] += piece.finish - piece.start
    wanted: dict[object, float] = {
        (at, w.aircraft, w.subsystem): w.hours or 0 for at, w in enumerate(scenario.write_ups)
    }
    return all(wanted.get(job) == round(hours, 1) for job, hours in worked.items())


def rank(scenario: Scenario, write_up: WriteUp) -> tuple[bool, int, int, str, str, float, str]:
    """The order in which one crew takes write-ups. It owes nothing to how they came to be listed."""
    cell = scenario.aircraft_index[write_up.aircraft], scenario.subsystem_index[write_up.subsystem]
    words = write_up.job_number, write_up.description
    return not write_up.in_work, *cell, *words, write_up.hours or 0, repr(write_up)


def _needs(scenario: Scenario, plan: Plan) -> dict[str, Bools]:
    """For each tail that flies, whether its flying needs each subsystem."""
    flies: dict[str | None, list[int]] = defaultdict(list)
    for each in plan.lines or plan.assignments:
        flies[each.aircraft].append(scenario.mission_index[each.mission])
    return {tail: np.asarray(scenario.mesl[:, types].any(axis=1)) for tail, types in flies.items() if tail}


def _taken_in_turn(
    scenario: Scenario, jobs: Mapping[str, Assignment], needed: Sequence[bool]
) -> Iterator[Piece]:
    """The report has one piece for all that a mission needs. Its crew takes the write-ups one by one."""
    free_at = {tail: job.start for tail, job in jobs.items()}
    to_do = [(at, w) for at, w in enumerate(scenario.write_ups) if needed[at] and w.hours]
    for at, write_up in sorted(to_do, key=lambda entry: rank(scenario, entry[1])):
        tail = write_up.aircraft
        start, finish = free_at[tail], round(free_at[tail] + (write_up.hours or 0), 1)
        free_at[tail] = finish
        yield Piece(aircraft=tail, crew=jobs[tail].crew, start=start, finish=finish, write_up=at)


def _cleared(scenario: Scenario, write_up: WriteUp, pieces: Sequence[Piece]) -> float:
    wait = write_up.wait(scenario.clock)
    if wait is None or write_up.hours != round(sum(piece.finish - piece.start for piece in pieces), 1):
        return math.inf
    cure = scenario.cure_of(write_up)
    landed = scenario.availability[write_up.aircraft].back / 10 if cure else 0  # No cure runs in the air.
    return round(max([wait, landed, *(piece.finish for piece in pieces)]) + cure, 1)
