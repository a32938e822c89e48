"""What is left of a plan after an update, at the same times of day. It claims no proof."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace

from mssm.advancing.update import Update
from mssm.plan import Assignment, Flight, Piece, Plan
from mssm.scenario import Scenario
from mssm.view.sorties import line_key, with_sorties


def rest_of_plan(update: Update) -> Plan:
    """After corrections it need not be feasible, and still tells a new plan what to keep."""
    plan, later, flights = update.plan, update.result, tuple(_flights(update))
    pieces = sorted(_pieces(update, (*plan.work, *plan.backlog)), key=lambda piece: piece.start)
    lined = {flight.aircraft for flight in flights}
    in_work = {at for at, (_, write_up) in enumerate(update.open_write_ups) if write_up.in_work}
    work = tuple(piece for piece in pieces if piece.aircraft in lined or piece.write_up in in_work)
    has_sorties = plan.rules != "report"
    jobs = _of_lines(later, flights, work) if has_sorties else _of_missions(update)
    assignments = sorted(jobs, key=lambda job: (job.finish, -job.weight))
    rest = Plan(
        method=plan.method,
        rules=plan.rules,
        twct=sum(job.weight * _tenths(job.finish) for job in assignments) / 10,
        lower_bound=None,
        missed_proven=not has_sorties,
        turns_proven=not has_sorties,
        swaps_proven=not has_sorties,
        assignments=tuple(assignments),
        spares=_spares(later, flights) if has_sorties else plan.spares,
        work=work,
        backlog=tuple(p for p in pieces if p.aircraft not in lined and p.write_up not in in_work),
    )
    return with_sorties(rest, flights) if has_sorties else rest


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


def _spares(scenario: Scenario, flights: Sequence[Flight]) -> tuple[str, ...]:
    return scenario.tails_to_spare({flight.aircraft for flight in flights if flight.date == scenario.today})


def _of_missions(update: Update) -> Iterator[Assignment]:
    for job in update.plan.assignments:
        ready, start, finish = (_from_now(update, hours) for hours in (job.ready, job.start, job.finish))
        crew = job.crew if finish else None
        yield replace(job, ready=ready, hours=round(finish - start, 1), crew=crew, start=start, finish=finish)


def _flights(update: Update) -> Iterator[Flight]:
    """The sorties that have not gone, in the later scenario's hours. One whose take-off is past is lost."""
    left = [(row.flight, update.result.legs[row.leg.at]) for row in update.view.sorties]
    to_fly = sorted(
        (each for each in left if each[1].state == "to fly"), key=lambda each: each[1].take_off or 0
    )
    firsts = {line_key(flight): flight.line for flight, _ in reversed(to_fly)}
    for flight, leg in left:
        need_by = None if leg.need_by is None else leg.need_by / 10
        timed = replace(flight, need_by=need_by, take_off=leg.take_off, lands=leg.lands)
        if leg.state == "lost":
            unplanned = replace(timed, aircraft=None, ready=None, held_until=None, turns_from=None)
            reason = flight.reason or "Its take-off has passed."
            yield replace(unplanned, made=False, reason=reason, first=flight.line, changed_turn=False)
        elif leg.state == "to fly":
            ready, held = (hour and _from_now(update, hour) for hour in (flight.ready, flight.held_until))
            yield replace(timed, ready=ready, held_until=held or None, first=firsts[line_key(flight)])


def _of_lines(scenario: Scenario, flights: Sequence[Flight], work: Sequence[Piece]) -> Iterator[Assignment]:
    for first in (flight for flight in flights if flight.line == flight.first):
        if first.aircraft is None:
            continue
        line = [flight for flight in flights if line_key(flight) == line_key(first)]
        types = [scenario.mission_index[flight.mission] for flight in line]
        needed = {
            at: w
            for at, w in enumerate(scenario.write_ups)
            if w.aircraft == first.aircraft and scenario.needed_by(w)[types].any()
        }
        ready = max((w.wait(scenario.clock) or 0 for w in needed.values()), default=0)
        yield Assignment(
            aircraft=first.aircraft,
            mission=first.mission,
            weight=sum(flight.weight for flight in line),
            ready=ready,
            hours=sum(_tenths(w.hours) for w in needed.values()) / 10,
            crew=None,
            start=min((piece.start for piece in work if piece.write_up in needed), default=ready),
            finish=first.ready or 0,
        )
