"""The flight line's rules of flying (4, and 9 to 13), the backlog's extent, and the plan's figures."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Mapping, Sequence
from dataclasses import replace

from mssm.model.flying import Line
from mssm.plan import Assignment, Flight, Plan
from mssm.scenario import Scenario
from mssm.solvers.checks.verdict import require
from mssm.solvers.checks.work import Job


def check(scenario: Scenario, plan: Plan, jobs: Sequence[Job]) -> None:
    """`jobs` have passed the rules of work. Times are whole tenths of an hour."""
    numbers = [leg.number for leg in scenario.legs if leg.state == "to fly"]
    require([flight.line for flight in plan.lines] == numbers, "the sorties are not those of the schedule")
    flights = {flight.line: flight for flight in plan.lines}
    covered = [(tail, line) for line in scenario.lines if (tail := flights[line.number].aircraft) is not None]
    require(len(dict(covered)) == len(covered), "an aircraft has two lines")
    assignments = {assignment.aircraft: assignment for assignment in plan.assignments}
    require(assignments.keys() == dict(covered).keys(), "the assignments are not those of the lines")

    on_tail, unknown = defaultdict(list), defaultdict(set)
    for job in jobs:
        on_tail[job.write_up.aircraft].append(job)
    for write_up in scenario.detailed_write_ups:
        if not write_up.is_known:
            unknown[write_up.aircraft].add(write_up.subsystem)

    missed = swaps = twct = 0
    for line in scenario.lines:
        tail, needs, ready = flights[line.number].aircraft, _needs(scenario, line), None
        if tail is None:
            idle = {line.kept}.difference(scenario.taken_out) if line.kept else plan.spares
            could = (spare for spare in idle if needs.isdisjoint(unknown[spare]))
            require(next(could, None) is None, "a line is uncovered while an aircraft could fly it")
        else:
            require(needs.isdisjoint(unknown[tail]), "an aircraft flies with no ETIC")
            stays = tail == line.kept if line.kept else tail not in scenario.flown
            require(stays, "a tail that has taken off does not stay with its line")
            needed = _needed_jobs(on_tail.pop(tail, []), needs)
            ready = max((job.cured for job in needed), default=0)
            _check_assignment(assignments[tail], line, needed, ready)
            twct += line.weight * ready
        made = _made_weight(flights, line, tail, ready)
        missed += line.weight - made
        swaps += bool(made and line.printed and line.printed != tail)
    for no_line in on_tail.values():
        _check_backlog(no_line)
    require(plan.missed_weight == missed, "the missed weight is wrong")
    require(plan.swaps == swaps, "the swaps are wrong")
    require(plan.twct == twct / 10, "the TWCT is wrong")


def _needs(scenario: Scenario, line: Line) -> set[str]:
    types = [scenario.mission_index[leg.mission] for leg in line.legs]
    return {scenario.subsystems[j] for j in scenario.mesl[:, types].nonzero()[0].tolist()}


def _needed_jobs(jobs: Sequence[Job], needs: set[str]) -> list[Job]:
    """Of a tail with a line."""
    for job in jobs:
        require(not any(span.in_backlog for span in job.spans), "the backlog has a tail with a line")
        if job.write_up.subsystem in needs:
            require(not job.left, "a job that a line needs is not done")
        else:
            require(job.write_up.in_work or not job.spans, "the plan has work that no line needs")
    return [job for job in jobs if job.write_up.subsystem in needs]


def _check_backlog(jobs: Sequence[Job]) -> None:
    """Of a tail with no line."""
    for job in jobs:
        planned = any(not span.in_backlog for span in job.spans)
        require(job.write_up.in_work or not planned, "the plan has work that no line needs")
        require(not job.left, "the backlog leaves a job undone")


def _check_assignment(given: Assignment, line: Line, needed: Sequence[Job], ready: int) -> None:
    starts = [job.spans[0].start / 10 for job in needed if job.spans]
    true = replace(
        given,
        mission=line.mission,
        weight=line.weight,
        ready=max((job.part for job in needed), default=0) / 10,
        hours=sum(job.hours for job in needed) / 10,
        crew=None,
        start=min(starts, default=given.start),
        finish=ready / 10,
    )
    require(given == true and 0 <= given.start <= given.finish, "an assignment's figures are wrong")


def _made_weight(flights: Mapping[str, Flight], line: Line, tail: str | None, ready: int | None) -> int:
    weight = 0
    for leg in line.legs:
        given = flights[leg.number]
        made = ready is not None and (leg.need_by is None or ready <= leg.due)
        require(given.aircraft == tail, "a line's sorties have different aircraft")
        require(given.made == made, "a sortie is wrongly called made or missed")
        require(given.reason is None if made else given.reason, "a reason is lacking or out of place")
        true = Flight(
            line=leg.number,
            mission=leg.mission,
            aircraft=tail,
            need_by=None if leg.need_by is None else leg.need_by / 10,
            ready=None if ready is None else ready / 10,
            made=made,
            reason=given.reason,
            weight=leg.weight,
            take_off=leg.take_off,
            printed=line.printed or None,
            first=line.number,
        )
        require(given == true, "a sortie's figures are wrong")
        weight += leg.weight * made
    return weight
