"""From a bare schedule to the plan that people read: crews, pieces, flights, the backlog and notices."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import replace
from typing import NamedTuple

from mssm.plan import Assignment, Flight, Method, Piece, Plan
from mssm.scenario import Scenario
from mssm.solvers.flight_line.backlog import fill_idle_time
from mssm.solvers.flight_line.crews import Crews, hand_out
from mssm.solvers.flight_line.day import Day
from mssm.solvers.flight_line.earlier import Earlier
from mssm.solvers.flight_line.notices import notices
from mssm.solvers.flight_line.reasons import Reasons
from mssm.solvers.flight_line.roster import Spans
from mssm.solvers.flight_line.schedule import Cost, Schedule, cost, jobs_by_line, miss_price, ready_times


class Result(NamedTuple):
    """What a method returns."""

    schedule: Schedule
    bound: Cost | None = None
    """No plan has a lower loss, and none with at most this schedule's loss has a lower TWCT."""
    cut_short: bool = False


def plan_of(day: Day, method: Method, result: Result, earlier: Earlier) -> Plan:
    schedule, bound, cut_short = result
    scenario, (loss, twct), ready = day.scenario, cost(day, schedule), ready_times(day, schedule)
    missed_weight, swaps = divmod(loss, miss_price(day))
    least_loss = bound.loss if bound else 0

    placed, backlog = fill_idle_time(day, schedule, earlier)
    work = placed | {j: ((0, job.held), *placed.get(j, ())) for j, job in day.jobs.items() if job.held}
    crews = hand_out(day, work, backlog, earlier.crews)
    busy = {scenario.aircraft[i] for i in schedule.tails if i is not None}.union(
        scenario.taken_out, scenario.flown
    )
    return Plan(
        rules="flight-line",
        method=method,
        missed_weight=missed_weight,
        swaps=swaps,
        twct=twct / 10,
        missed_proven=least_loss >= loss - swaps,
        swaps_proven=least_loss >= loss or not swaps,
        lower_bound=bound.twct / 10 if bound else None,
        cut_short=cut_short,
        assignments=tuple(
            sorted(_assignments(day, schedule, work, ready), key=lambda job: (job.finish, -job.weight))
        ),
        spares=tuple(tail for tail in scenario.aircraft if tail not in busy),
        lines=_flights(day, schedule, ready),
        work=_pieces(day, work, crews),
        backlog=_pieces(day, backlog, crews),
        notices=tuple(notices(day)),
    )


def plan_from_times(
    scenario: Scenario,
    method: Method,
    tails: Sequence[int | None],
    times: Mapping[int, Iterable[tuple[int, int]]],
    *,
    proven: bool,
) -> Plan:
    """For a search that shares no code with this folder. If not `proven`, it was cut short.

    `tails` has each line's aircraft, and `times` each needed write-up's intervals of work in tenths.
    """
    day, spans = Day.of(scenario), {}
    for j in jobs_by_line(day, tuple(tails), range(len(tails))):
        job, joined = day.jobs[j], list[tuple[int, int]]()
        for start, end in sorted(times[j]):
            joined.append((joined.pop()[0] if joined and joined[-1][1] == start else start, end))
        cuts = (day.rosters[job.shop].cut(max(start, job.held), end) for start, end in joined)
        spans[j] = tuple(span for cut in cuts for span in cut)
    schedule = Schedule(tuple(tails), spans)
    result = Result(schedule, cost(day, schedule) if proven else None, cut_short=not proven)
    return plan_of(day, method, result, Earlier())


def _assignments(
    day: Day, schedule: Schedule, work: Mapping[int, Spans], ready: Sequence[int]
) -> Iterator[Assignment]:
    for line, aircraft in enumerate(schedule.tails):
        if aircraft is not None:
            jobs = {j: day.jobs[j] for j in day.needed(aircraft, line)}
            last_part = max((job.release - job.held for job in jobs.values()), default=0)
            yield Assignment(
                aircraft=day.scenario.aircraft[aircraft],
                mission=day.lines[line].mission,
                weight=day.weights[line],
                ready=last_part / 10,
                hours=sum(job.held + job.hours for job in jobs.values()) / 10,
                crew=None,
                start=min((work[j][0][0] for j in jobs if j in work), default=last_part) / 10,
                finish=ready[line] / 10,
            )


def _flights(day: Day, schedule: Schedule, ready: Sequence[int]) -> tuple[Flight, ...]:
    reasons, flights = Reasons(day, schedule), {}
    for at, (line, aircraft) in enumerate(zip(day.lines, schedule.tails, strict=True)):
        for leg in line.legs:
            made = aircraft is not None and (leg.need_by is None or ready[at] <= leg.due)
            flights[leg.number] = Flight(
                line=leg.number,
                mission=leg.mission,
                aircraft=None if aircraft is None else day.scenario.aircraft[aircraft],
                need_by=None if leg.need_by is None else leg.need_by / 10,
                ready=None if aircraft is None else ready[at] / 10,
                made=made,
                reason=None if made else reasons.of(at, leg, ready[at]),
                weight=leg.weight,
                take_off=leg.take_off,
                printed=line.printed or None,
                first=line.number,
            )
    return tuple(
        flights[number] for number in [leg.number for leg in day.scenario.legs if leg.state == "to fly"]
    )


def _pieces(day: Day, spans: Mapping[int, Spans], crews: Crews) -> tuple[Piece, ...]:
    """By start. Spans that one crew works without a break make one piece."""
    pieces: list[Piece] = []
    for j, worked in spans.items():
        job, before = day.jobs[j], None
        for start, end in worked:
            stretch = day.rosters[job.shop].at(start)
            assert stretch is not None
            crew = crews[j, stretch.start]
            if before == (crew, start):
                pieces[-1] = replace(pieces[-1], finish=end / 10)
            else:
                piece = Piece(
                    aircraft=day.scenario.aircraft[job.aircraft],
                    subsystem=day.scenario.subsystems[job.subsystem],
                    shop=job.shop,
                    shift=crew.shift,
                    crew=crew.number,
                    start=start / 10,
                    finish=end / 10,
                    write_up=j,
                )
                pieces.append(piece)
            before = crew, end
    return tuple(sorted(pieces, key=lambda piece: (piece.start, piece.finish, piece.write_up)))
