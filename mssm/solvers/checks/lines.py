"""The flight line's rules of sorties, lines and aircraft, the backlog's extent, and the plan's figures.

Each rule is one function. Times are whole tenths of an hour, and the jobs have passed the rules of work.
"""

from __future__ import annotations

from collections import Counter, defaultdict
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from datetime import date
from typing import Any

from mssm.model.availability import Obstacle
from mssm.model.flying import Leg, in_order
from mssm.plan import Assignment, Flight, Plan
from mssm.scenario import Scenario
from mssm.solvers.checks.verdict import require
from mssm.solvers.checks.work import Job

_BROKEN: Mapping[Obstacle, str] = {
    "taken out": "an aircraft that is taken out flies",
    "pinned": "a pin is broken",
    "unavailable": "an aircraft flies while it is unavailable",
    "config": "an aircraft has the wrong configuration",
    "no ETIC": "an aircraft flies with no ETIC",
    "phase": "an aircraft is given more than its hours to phase",
    "away": "an aircraft is given a sortie before it is back",
}


@dataclass(eq=False)
class _Line:
    """A line as the plan gives it, and what the check finds of it."""

    tail: str | None
    day: date | None
    legs: list[Leg] = field(default_factory=list)
    needed: list[Job] = field(default_factory=list)
    ready: int = 0
    follows: dict[int, int | None] = field(default_factory=dict)
    held: dict[int, float] = field(default_factory=dict)

    @property
    def weight(self) -> int:
        return sum(leg.weight for leg in self.legs)


def check(scenario: Scenario, plan: Plan, jobs: Sequence[Job]) -> None:
    """Raise unless the plan keeps these rules."""
    flights = _sorties_are_those_of_the_schedule(scenario, plan)
    lines = _an_aircraft_has_one_line_a_day(scenario, flights)
    lines_of, jobs_of = defaultdict(list), defaultdict(list)
    for line in lines:
        if line.tail is not None:
            lines_of[line.tail].append(line)
    for job in jobs:
        jobs_of[job.write_up.aircraft].append(job)

    for tail, own in lines_of.items():
        _nothing_keeps_it_from_its_sorties(scenario, tail, own)
        its_jobs = jobs_of.pop(tail, [])
        _the_work_is_what_its_lines_need(scenario, own, its_jobs)
        _a_sortie_is_made_if_its_aircraft_is_ready_and_free(own, its_jobs, flights)
    for others in jobs_of.values():
        _the_backlog_does_all_the_rest(others)
    for line in lines:
        _turns_change_only_where_they_may(scenario, line)
        if line.tail is None:
            _no_idle_aircraft_could_fly_it(scenario, line, lines_of)
    _locks_hold(scenario, lines_of)

    _flights_are_true(scenario, lines, flights)
    _assignments_are_true(plan, lines)
    _spares_are_true(scenario, plan, lines)
    _totals_are_true(plan, lines, flights)


def _sorties_are_those_of_the_schedule(scenario: Scenario, plan: Plan) -> dict[int, Flight]:
    """One that has gone or is cancelled is left out. One that is lost is missed, and takes no tail."""
    legs = [leg for leg in scenario.legs if leg.state in ("to fly", "lost")]
    named = [(flight.date, flight.line) for flight in plan.lines]
    require(named == [(leg.day, leg.number) for leg in legs], "the sorties are not those of the schedule")
    for leg, flight in zip(legs, plan.lines, strict=True):
        if leg.state == "lost":
            require(flight.reason and flight == _flight(leg, flight), "a lost sortie is planned")
    return {leg.at: flight for leg, flight in zip(legs, plan.lines, strict=True)}


def _an_aircraft_has_one_line_a_day(scenario: Scenario, flights: Mapping[int, Flight]) -> list[_Line]:
    lines: dict[tuple[date | None, str], _Line] = {}
    for leg in in_order(leg for leg in scenario.legs if leg.state == "to fly"):
        flight = flights[leg.at]
        line = lines.setdefault((leg.day, flight.first), _Line(flight.aircraft, leg.day))
        require(flight.aircraft == line.tail, "a line's sorties have different aircraft")
        require(line.tail is None or line.tail in scenario.aircraft_index, "an aircraft is unknown")
        require(line.tail is not None or not leg.pinned, _BROKEN["pinned"])
        line.legs.append(leg)
    covered = [(line.tail, line.day) for line in lines.values() if line.tail is not None]
    require(len(set(covered)) == len(covered), "an aircraft has two lines")
    return list(lines.values())


def _nothing_keeps_it_from_its_sorties(scenario: Scenario, tail: str, lines: Sequence[_Line]) -> None:
    obstacle = scenario.availability[tail].obstacle([leg for line in lines for leg in line.legs])
    require(obstacle is None, _BROKEN[obstacle] if obstacle else "")


def _the_work_is_what_its_lines_need(scenario: Scenario, lines: Sequence[_Line], jobs: Sequence[Job]) -> None:
    for line in lines:
        types = [scenario.mission_index[leg.mission] for leg in line.legs]
        line.needed = [job for job in jobs if any(scenario.needed_by(job.write_up)[k] for k in types)]
    for job in jobs:
        require(not any(span.in_backlog for span in job.spans), "the backlog has a tail with a line")
        if any(job in line.needed for line in lines):
            require(not job.left, "a job that a line needs is not done")
        else:
            require(job.write_up.in_work or not job.spans, "the plan has work that no line needs")


def _a_sortie_is_made_if_its_aircraft_is_ready_and_free(
    lines: Sequence[_Line], jobs: Sequence[Job], flights: Mapping[int, Flight]
) -> None:
    """From a sortie that is made until its line's last landing, no job of the aircraft is open."""
    line_of, away = {leg.at: line for line in lines for leg in line.legs}, list[tuple[int, int]]()
    for leg in in_order(leg for line in lines for leg in line.legs):
        line, is_made = line_of[leg.at], flights[leg.at].made
        ready = max((job.cured(away) for job in line.needed), default=0)
        require(not is_made or ready <= leg.due, "a sortie is wrongly called made")
        line.held[leg.at] = held = max((job.holds for job in jobs), default=0)
        require(not is_made or held <= leg.due, "a job in work does not hold its aircraft")
        if max(ready, held) <= leg.due:
            back = line.legs[-1].back
            open_until = [end for start, end in (job.open for job in jobs) if start < back and leg.due < end]
            require(not (is_made and open_until), "a job is open while its aircraft is away")
            require(is_made or open_until, "a sortie is wrongly called missed")
            line.held[leg.at] = max([held, *open_until])
            away += [(leg.due, back)] if is_made else []
    for line in lines:
        line.ready = max((job.cured(away) for job in line.needed), default=0)


def _the_backlog_does_all_the_rest(jobs: Sequence[Job]) -> None:
    """These are the jobs of a tail with no line."""
    for job in jobs:
        planned = any(not span.in_backlog for span in job.spans)
        require(job.write_up.in_work or not planned, "the plan has work that no line needs")
        require(not job.left, "the backlog leaves a job undone")


def _turns_change_only_where_they_may(scenario: Scenario, line: _Line) -> None:
    """With `Change turns,No`, that is only in a printed line that has a pin, or whose tail has one."""
    first = line.legs[0]
    if line.tail is None:
        before = first.turns_from if _is_stranded(scenario, first) else None
    else:
        last = scenario.availability[line.tail].last_flown(line.day)
        before = last.at if last else None
    for leg in line.legs:
        line.follows[leg.at], before = before, leg.at
        if line.follows[leg.at] != leg.turns_from:
            require(line.tail is not None or leg is first, "an uncovered line is not as printed")
            require(scenario.change_turns or _is_upset_by_a_pin(scenario, leg), "a turn is changed")


def _no_idle_aircraft_could_fly_it(
    scenario: Scenario, line: _Line, lines_of: Mapping[str, Sequence[_Line]]
) -> None:
    """Those that have flown that day, or are unavailable for one of its sorties, need not."""
    if _is_stranded(scenario, line.legs[0]):
        return
    today = [leg for leg in scenario.legs if leg.state == "to fly" and leg.day == line.day]
    for name, tail in scenario.availability.items():
        given = [leg for other in lines_of.get(name, ()) for leg in other.legs]
        is_idle = not tail.taken_out and all(leg.day != line.day for leg in (*given, *tail.flown))
        could = (
            is_idle and not tail.obstacle([*given, *line.legs]) and not any(map(tail.window_during, today))
        )
        require(not could, "a line is uncovered while an aircraft could fly it")


def _locks_hold(scenario: Scenario, lines_of: Mapping[str, Sequence[_Line]]) -> None:
    for tail, mission in scenario.locks:
        first = [
            line.legs[0].mission for line in lines_of.get(tail, ()) if line.day == scenario.days_to_fly[0]
        ]
        require(first == [mission], "a lock is broken")


def _flights_are_true(scenario: Scenario, lines: Sequence[_Line], flights: Mapping[int, Flight]) -> None:
    for line in lines:
        for leg in line.legs:
            given, follows, held = flights[leg.at], line.follows[leg.at], line.held.get(leg.at, 0)
            require(line.tail is not None or not given.made, "a sortie is wrongly called made")
            require(
                given.reason is None if given.made else given.reason, "a reason is lacking or out of place"
            )
            true = _flight(
                leg,
                given,
                aircraft=line.tail,
                ready=None if line.tail is None else line.ready / 10,
                held_until=held / 10 if held > line.ready else None,
                made=given.made,
                first=line.legs[0].number,
                turns_from=None if follows is None else scenario.legs[follows].number,
                changed_turn=follows != leg.turns_from,
            )
            require(given == true, "a sortie's figures are wrong")


def _assignments_are_true(plan: Plan, lines: Sequence[_Line]) -> None:
    """With no work, an assignment may start at any time up to its finish."""
    covered = [line for line in lines if line.tail is not None]
    tails = Counter(job.aircraft for job in plan.assignments)
    require(tails == Counter(line.tail for line in covered), "the assignments are not those of the lines")
    require(
        all(0 <= job.start <= job.finish for job in plan.assignments), "an assignment's figures are wrong"
    )
    given = Counter(replace(job, start=0) if job.start and not job.hours else job for job in plan.assignments)
    true = Counter(
        Assignment(
            aircraft=str(line.tail),
            mission=line.legs[0].mission,
            weight=line.weight,
            ready=max((job.part for job in line.needed), default=0) / 10,
            hours=sum(job.hours for job in line.needed) / 10,
            crew=None,
            start=min((job.spans[0].start for job in line.needed if job.spans), default=0) / 10,
            finish=line.ready / 10,
        )
        for line in covered
    )
    require(given == true, "an assignment's figures are wrong")


def _spares_are_true(scenario: Scenario, plan: Plan, lines: Sequence[_Line]) -> None:
    today = [line for line in lines if line.day == scenario.today]
    legs, busy = [leg for line in today for leg in line.legs], {line.tail for line in today}
    spares = [
        name
        for name, tail in scenario.availability.items()
        if not (name in busy or tail.taken_out or tail.last_flown(scenario.today))
        if not (tail.windows and all(map(tail.window_during, legs)))
    ]
    require(sorted(plan.spares) == sorted(spares), "the spares are wrong")


def _totals_are_true(plan: Plan, lines: Sequence[_Line], flights: Mapping[int, Flight]) -> None:
    """The flights are known to be true by now."""

    def figures(days: Sequence[date | None]) -> tuple[int, int, int, float]:
        own = [flight for flight in flights.values() if flight.date in days]
        swaps = {(f.date, f.first) for f in own if f.made and f.printed not in (None, f.aircraft)}
        twct = sum(line.weight * line.ready for line in lines if line.day in days)
        return (
            sum(f.weight for f in own if not f.made),
            sum(f.changed_turn for f in own),
            len(swaps),
            twct / 10,
        )

    dates = sorted({flight.date for flight in flights.values() if flight.date})
    missed, changed, swaps, twct = figures([None, *dates])
    require(plan.missed_weight == missed, "the missed weight is wrong")
    require(plan.changed_turns == changed, "the changed turns are wrong")
    require(plan.swaps == swaps, "the swaps are wrong")
    require(plan.twct == twct, "the TWCT is wrong")
    days = [(day.date, day.missed_weight, day.changed_turns, day.swaps, day.twct) for day in plan.days]
    require(days == [(day, *figures([day])) for day in dates], "a day's figures are wrong")


def _flight(leg: Leg, given: Flight, **found: Any) -> Flight:
    """Return a sortie's true flight. What is not `found` is as if it had no line."""
    unflown: dict[str, Any] = {"aircraft": None, "ready": None, "made": False, "first": leg.number}
    return Flight(
        line=leg.number,
        mission=leg.mission,
        need_by=None if leg.need_by is None else leg.need_by / 10,
        reason=given.reason,
        weight=leg.weight,
        take_off=leg.take_off,
        printed=leg.printed or None,
        date=leg.day,
        lands=leg.lands,
        **unflown | found,
    )


def _printed_line(scenario: Scenario, leg: Leg) -> Sequence[Leg]:
    return next(line.legs for line in scenario.lines if leg in line.legs)


def _is_stranded(scenario: Scenario, leg: Leg) -> bool:
    """Whether it turns from a sortie that has gone, on a tail that may not fly the rest of that line."""
    if not leg.turning_tail:
        return False
    tail = scenario.availability[leg.turning_tail]
    has_flown_since = tail.last_flown(leg.day) != scenario.legs[leg.turns_from or 0]
    return has_flown_since or bool(tail.obstacle(_printed_line(scenario, leg)))


def _is_upset_by_a_pin(scenario: Scenario, leg: Leg) -> bool:
    legs = _printed_line(scenario, leg)
    pins = scenario.availability[legs[0].turning_tail].pins if legs[0].turning_tail else ()
    return any(other.pinned and other.day == leg.day for other in (*legs, *pins))
