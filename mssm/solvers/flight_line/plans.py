"""From a bare lineup to the plan that people read: crews, pieces, flights, the backlog and notices."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import replace
from datetime import date
from typing import Any

from mssm.model.flying import Leg
from mssm.plan import Assignment, Flight, FlyingDay, Method, Piece, Plan
from mssm.scenario import Scenario
from mssm.solvers.flight_line.backlog import fill_idle_time
from mssm.solvers.flight_line.crews import Crews, hand_out
from mssm.solvers.flight_line.earlier import Earlier
from mssm.solvers.flight_line.lineup import Lineup, Outcome, Result, aims_of, outcomes
from mssm.solvers.flight_line.notices import notices
from mssm.solvers.flight_line.reasons import Reasons
from mssm.solvers.flight_line.repairs import Repairs, repairs_of
from mssm.solvers.flight_line.roster import Spans


def plan_of(repairs: Repairs, method: Method, result: Result, earlier: Earlier) -> Plan:
    """Make the whole plan. Its figures are worked out afresh, and only its proofs are the method's word."""
    scenario, lineup = repairs.scenario, result.lineup
    lines = outcomes(repairs, lineup, scenario.days_to_fly)
    aims, days = aims_of(scenario, lines, scenario.days_to_fly), _days(scenario, lines)
    *_, changed, swaps, first_twct = aims
    twct = sum(each.twct for each in lines)
    floor = (*result.floor, *[0] * len(aims))

    placed, backlog = fill_idle_time(repairs, lineup.spans, lines, earlier)
    work = placed | {j: ((0, job.held), *placed.get(j, ())) for j, job in repairs.jobs.items() if job.held}
    crews = hand_out(repairs, work, backlog, earlier.crews)
    flying_today = {
        scenario.aircraft[i] for at, i in lineup.given.items() if scenario.legs[at].day == scenario.today
    }
    assignments = _assignments(repairs, lines, work)
    return Plan(
        rules="flight-line",
        method=method,
        missed_weight=sum(lost_weights(scenario).values()) + sum(each.missed_weight for each in lines),
        changed_turns=sum(each.changed_turns for each in lines),
        swaps=sum(each.is_swap(scenario) for each in lines),
        twct=twct / 10,
        days=days,
        missed_proven=floor >= aims[:-3],
        turns_proven=floor >= aims[:-2] or not changed,
        swaps_proven=floor >= aims[:-1] or not swaps,
        lower_bound=None if result.least_twct is None else (twct - first_twct + result.least_twct) / 10,
        cut_short=result.cut_short,
        assignments=tuple(sorted(assignments, key=lambda job: (job.finish, -job.weight))),
        spares=scenario.tails_to_spare(flying_today),
        lines=_flights(scenario, lines, Reasons(repairs, lines, lineup.spans)),
        work=_pieces(repairs, work, crews),
        backlog=_pieces(repairs, backlog, crews),
        notices=tuple(notices(repairs, lines)),
    )


def plan_from_times(
    scenario: Scenario,
    method: Method,
    given: Mapping[int, int],
    times: Mapping[int, Iterable[tuple[int, int]]],
    proven: Sequence[int] | None,
) -> Plan:
    """Make the plan of a search that shares no code with this folder.

    `given` has each sortie's aircraft, and `times` each needed write-up's intervals of work in tenths.
    `proven` are the least aims, or None if the search was cut short.
    """
    repairs, spans = repairs_of(scenario), {}
    lines = outcomes(repairs, Lineup(given, {}), scenario.days_to_fly)
    for j in dict.fromkeys(j for each in lines for j in each.jobs if repairs.jobs[j].hours):
        job, joined = repairs.jobs[j], list[tuple[int, int]]()
        for start, end in sorted(times[j]):
            joined.append((joined.pop()[0] if joined and joined[-1][1] == start else start, end))
        cuts = (repairs.rosters[job.shop].cut(max(start, job.held), end) for start, end in joined)
        spans[j] = tuple(span for cut in cuts for span in cut)
    lineup = Lineup(given, spans)
    result = Result(lineup, tuple(proven[:-1]), proven[-1]) if proven else Result(lineup, cut_short=True)
    return plan_of(repairs, method, result, Earlier())


def lost_weights(scenario: Scenario) -> dict[date | None, int]:
    """Return the weight of the lost sorties on each day that has a sortie lost or to fly, in order."""
    legs = [leg for leg in scenario.legs if leg.state in ("lost", "to fly")]
    weights = dict.fromkeys(sorted({leg.day for leg in legs}, key=lambda day: day or date.min), 0)
    for leg in legs:
        if leg.state == "lost":
            weights[leg.day] += leg.weight
    return weights


def _days(scenario: Scenario, lines: Sequence[Outcome]) -> tuple[FlyingDay, ...]:
    days = []
    for day, lost in lost_weights(scenario).items():
        if day is not None:
            missed, changed, swaps, twct = aims_of(scenario, lines, [day])
            days.append(
                FlyingDay(
                    date=day, missed_weight=lost + missed, changed_turns=changed, swaps=swaps, twct=twct / 10
                )
            )
    return tuple(days)


def _assignments(
    repairs: Repairs, lines: Iterable[Outcome], work: Mapping[int, Spans]
) -> Iterator[Assignment]:
    for each in lines:
        if each.aircraft is not None:
            jobs = {j: repairs.jobs[j] for j in each.jobs}
            last_part = max((job.part for job in jobs.values()), default=0)
            yield Assignment(
                aircraft=repairs.scenario.aircraft[each.aircraft],
                mission=each.line.mission,
                weight=each.line.weight,
                ready=last_part / 10,
                hours=sum(job.held + job.hours for job in jobs.values()) / 10,
                crew=None,
                start=min((work[j][0][0] for j in jobs if j in work), default=last_part) / 10,
                finish=each.ready / 10,
            )


def _flights(scenario: Scenario, lines: Iterable[Outcome], reasons: Reasons) -> tuple[Flight, ...]:
    flights = {
        leg.at: _flight(leg, reason=reasons.of_lost(leg)) for leg in scenario.legs if leg.state == "lost"
    }
    for each in lines:
        for at, (leg, follows) in enumerate(zip(each.line.legs, each.follows, strict=True)):
            is_made = leg in each.made
            flights[leg.at] = _flight(
                leg,
                aircraft=None if each.aircraft is None else scenario.aircraft[each.aircraft],
                ready=None if each.aircraft is None else each.ready / 10,
                held_until=each.held[at] / 10 if each.held and each.held[at] > each.ready else None,
                made=is_made,
                reason=None if is_made else reasons.of(each, leg),
                first=each.line.number,
                turns_from=None if follows is None else scenario.legs[follows].number,
                changed_turn=follows != leg.turns_from,
            )
    return tuple(flights[at] for at in sorted(flights))


def _flight(leg: Leg, **outcome: Any) -> Flight:
    """Join what the schedule says of a sortie with what becomes of it, which by default is nothing."""
    unflown: dict[str, Any] = {"aircraft": None, "ready": None, "made": False, "first": leg.number}
    return Flight(
        line=leg.number,
        mission=leg.mission,
        weight=leg.weight,
        date=leg.day,
        need_by=None if leg.need_by is None else leg.need_by / 10,
        take_off=leg.take_off,
        lands=leg.lands,
        printed=leg.printed or None,
        **unflown | outcome,
    )


def _pieces(repairs: Repairs, spans: Mapping[int, Spans], crews: Crews) -> tuple[Piece, ...]:
    """By start. Spans that one crew works without a break make one piece."""
    pieces: list[Piece] = []
    for j, worked in spans.items():
        job, before = repairs.jobs[j], None
        for start, end in worked:
            stretch = repairs.rosters[job.shop].at(start)
            assert stretch is not None
            crew = crews[j, stretch.start]
            if before == (crew, start):
                pieces[-1] = replace(pieces[-1], finish=end / 10)
            else:
                piece = Piece(
                    aircraft=repairs.scenario.aircraft[job.aircraft],
                    subsystem=repairs.scenario.subsystems[job.subsystem],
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
