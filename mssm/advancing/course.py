"""When a plan has a crew on each write-up, under either rules. Times are tenths of an hour."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from typing import NamedTuple

from mssm.errors import InputError, Problem
from mssm.plan import Plan
from mssm.scenario import Scenario, WriteUp


class Spell(NamedTuple):
    """One crew on one write-up, without a break."""

    start: int
    finish: int
    crew: int
    team: tuple[str | None, str | None] = (None, None)
    """The shop and shift within which the crew has its number."""
    mission: str = ""
    """What the work is for, under the report's rules."""


def spells(scenario: Scenario, plan: Plan) -> Mapping[int, Sequence[Spell]]:
    """By position in the write-ups, in order of time. Raises `InputError` for another scenario's plan."""
    _require(plan.rules == scenario.rules)
    _require(all(job.aircraft in scenario.aircraft_index for job in plan.assignments))
    found = defaultdict(list)
    for at, spell in (_in_turn if plan.rules == "report" else _of_pieces)(scenario, plan):
        found[at].append(spell)
    return {at: sorted(own, key=lambda spell: spell.start) for at, own in found.items()}


def rank(scenario: Scenario, write_up: WriteUp) -> tuple[bool, int, int, str, str, float, str]:
    """An order that owes nothing to how the write-ups came to be listed: those in work lead."""
    cell = scenario.aircraft_index[write_up.aircraft], scenario.subsystem_index[write_up.subsystem]
    words = write_up.job_number, write_up.description
    return not write_up.in_work, *cell, *words, write_up.hours or 0, repr(write_up)


def tenths(hours: float | None) -> int:
    return round((hours or 0) * 10)


def _of_pieces(scenario: Scenario, plan: Plan) -> Iterator[tuple[int, Spell]]:
    write_ups = dict(enumerate(scenario.write_ups))
    left = {at: tenths(write_up.hours) for at, write_up in write_ups.items()}
    for piece in (*plan.work, *plan.backlog):
        at = -1 if piece.write_up is None else piece.write_up
        _require(at in left)
        spell = Spell(tenths(piece.start), tenths(piece.finish), piece.crew or 0, (piece.shop, piece.shift))
        left[at] -= spell.finish - spell.start
        _require((write_ups[at].aircraft, write_ups[at].subsystem) == (piece.aircraft, piece.subsystem))
        yield at, spell
    _require(all(left[piece.write_up or 0] == 0 for piece in (*plan.work, *plan.backlog)))


def _in_turn(scenario: Scenario, plan: Plan) -> Iterator[tuple[int, Spell]]:
    """The report has one piece for all that a mission needs. Its crew takes the write-ups one by one."""
    of_tail = defaultdict(list)
    for at, write_up in enumerate(scenario.write_ups):
        if write_up.hours:
            of_tail[write_up.aircraft].append((at, write_up))
    for job in plan.assignments:
        _require(job.mission in scenario.mission_index)
        now, k = tenths(job.start), scenario.mission_index[job.mission]
        for at, write_up in sorted(of_tail[job.aircraft], key=lambda entry: rank(scenario, entry[1])):
            if scenario.needed_by(write_up)[k]:
                yield at, Spell(now, now := now + tenths(write_up.hours), job.crew or 0, mission=job.mission)
        _require(now == tenths(job.finish))


def _require(fits: bool) -> None:
    if not fits:
        fault = "it was not made for this scenario as it now stands."
        raise InputError(Problem("Plan", fault, "Solve the scenario again, and use that plan."))
