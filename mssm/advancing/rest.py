"""What is left of a plan after an update, at the same times of day. It claims no proof."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace

from mssm.advancing.update import Update
from mssm.plan import Assignment, Flight, Piece, Plan
from mssm.view.sorties import swapped_lines


def rest_of_plan(update: Update) -> Plan:
    """After corrections it need not be feasible, and still tells a new plan what to keep."""
    plan, flights = update.plan, tuple(_flights(update))
    pieces = sorted(_pieces(update, (*plan.work, *plan.backlog)), key=lambda piece: piece.start)
    lined = {flight.aircraft for flight in flights}
    in_work = {at for at, (_, write_up) in enumerate(update.open_write_ups) if write_up.in_work}
    work = tuple(piece for piece in pieces if piece.aircraft in lined or piece.write_up in in_work)
    jobs = _of_missions(update) if plan.rules == "report" else _of_lines(update, flights, work)
    assignments = sorted(jobs, key=lambda job: (job.finish, -job.weight))
    busy = {job.aircraft for job in assignments}.union(update.result.taken_out, update.result.flown)
    return Plan(
        method=plan.method,
        rules=plan.rules,
        twct=sum(job.weight * _tenths(job.finish) for job in assignments) / 10,
        missed_weight=sum(flight.weight for flight in flights if not flight.made),
        swaps=len(swapped_lines(flights)),
        lower_bound=None,
        missed_proven=plan.rules == "report",
        swaps_proven=plan.rules == "report",
        assignments=tuple(assignments),
        spares=tuple(tail for tail in update.result.aircraft if tail not in busy),
        lines=flights,
        work=work,
        backlog=tuple(p for p in pieces if p.aircraft not in lined and p.write_up not in in_work),
    )


def _tenths(hours: float | None) -> int:
    return round((hours or 0) * 10)


def _from_now(update: Update, hours: float) -> float:
    return max(0, _tenths(hours) - update.elapsed) / 10


def _pieces(update: Update, pieces: Iterable[Piece]) -> tuple[Piece, ...]:
    position = {old: new for new, (old, _) in enumerate(update.open_write_ups) if old is not None}
    return tuple(
        replace(p, start=_from_now(update, p.start), finish=finish, write_up=position[p.write_up])
        for p in pieces
        if p.write_up in position and (finish := _from_now(update, p.finish))
    )


def _of_missions(update: Update) -> Iterator[Assignment]:
    for job in update.plan.assignments:
        ready, start, finish = (_from_now(update, hours) for hours in (job.ready, job.start, job.finish))
        crew = job.crew if finish else None
        yield replace(job, ready=ready, hours=round(finish - start, 1), crew=crew, start=start, finish=finish)


def _flights(update: Update) -> Iterator[Flight]:
    if update.plan.rules == "report":
        return
    legs = {leg.number: (line, leg) for line in update.result.lines for leg in line.legs}
    for flight in update.plan.lines:
        if flight.line in legs:
            line, leg = legs[flight.line]
            yield replace(
                flight,
                need_by=None if leg.need_by is None else leg.need_by / 10,
                ready=flight.ready and _from_now(update, flight.ready),
                take_off=leg.take_off,
                first=line.number,
            )


def _of_lines(update: Update, flights: Sequence[Flight], work: Sequence[Piece]) -> Iterator[Assignment]:
    scenario, by_number = update.result, {flight.line: flight for flight in flights}
    for line in scenario.lines:
        if (flight := by_number.get(line.number)) and (tail := flight.aircraft):
            needs = scenario.needs(line)
            needed = {
                at: w
                for at, w in enumerate(scenario.write_ups)
                if w.aircraft == tail and needs[scenario.subsystem_index[w.subsystem]]
            }
            ready = max((w.wait(scenario.clock) or 0 for w in needed.values()), default=0)
            yield Assignment(
                aircraft=tail,
                mission=line.mission,
                weight=line.weight,
                ready=ready,
                hours=sum(_tenths(w.hours) for w in needed.values()) / 10,
                crew=None,
                start=min((piece.start for piece in work if piece.write_up in needed), default=ready),
                finish=flight.ready or 0,
            )
