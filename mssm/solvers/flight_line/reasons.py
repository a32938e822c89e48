"""Why a sortie is missed, in one sentence: the tail, the margin, the cause, and whether another could do."""

from __future__ import annotations

import math
from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping, Sequence
from functools import cached_property

import numpy as np

from mssm.model.availability import Availability, Obstacle, Window
from mssm.model.flying import Leg
from mssm.scenario import Ints, Scenario
from mssm.solvers.flight_line import turns
from mssm.solvers.flight_line.chances import Chances
from mssm.solvers.flight_line.delays import hours, one_after_another, own_cause, time
from mssm.solvers.flight_line.lineup import Outcome
from mssm.solvers.flight_line.repairs import Repairs, cured
from mssm.solvers.flight_line.roster import Spans
from mssm.text import counted, duration, listed

_MOST_NAMED = 3
_EVERY_TAIL: Mapping[Obstacle, str] = {
    "taken out": "is taken out",
    "away": "is away on another sortie",
    "unavailable": "is unavailable",
    "config": "has another configuration",
    "phase": "has too few hours to phase",
    "no ETIC": "has no ETIC for it",
}


def is_unavailable(scenario: Scenario, window: Window) -> str:
    """Return a clause such as 'is unavailable from Tue 11:00 until Tue 15:00 (Wash)'."""
    since = f" from {scenario.clock.brief(window.begins)}" if window.begins > 0 else ""
    until = "further notice" if window.until == math.inf else scenario.clock.brief(window.until)
    return f"is unavailable{since} until {until}" + (f" ({window.reason})" if window.reason else "")


def has_config(tail: Availability, leg: Leg) -> str:
    """Return a clause that sets a tail's configuration against a sortie's."""
    return f"has the configuration {tail.config}, not {leg.config}"


def has_hours_left(tail: Availability) -> str:
    """Return a clause with a tail's hours to phase."""
    return f"has only {duration(max(0, tail.minutes_to_phase) / 60)} to phase"


class Reasons:
    """Gives the reasons of one plan. "No plan makes it" is said only where `Chances` proves it."""

    def __init__(self, repairs: Repairs, lines: Sequence[Outcome], spans: Mapping[int, Spans]) -> None:
        self._repairs, self._scenario, self._lines, self._spans = repairs, repairs.scenario, lines, spans
        self._line_of = {(each.aircraft, each.line.day): each for each in lines if each.aircraft is not None}

    def of_lost(self, leg: Leg) -> str:
        """Return the reason for a sortie whose take-off has passed."""
        before = -self._scenario.clock.tenths_down(self._scenario.flying[leg.at].take_off)
        return f"Its take-off is {hours(before)} before the start, so no plan makes it."

    def of(self, each: Outcome, leg: Leg) -> str:
        """Return the reason for a sortie still to fly that its line misses."""
        column = self._column[leg.at]
        able, in_time = (
            np.flatnonzero(grid[:, column]).tolist()
            for grid in (self._chances.can_take, self._chances.can_make)
        )
        if each.aircraft is None:
            cause, names_others = self._uncovered(each, leg, able)
        else:
            cause, names_others = self._late(each, each.aircraft, leg), False
        clauses = [cause, *self._kept_out(each, leg)]
        if in_time and not names_others:
            clauses += self._others(each, leg, in_time)
        elif able and not in_time:
            clauses.append(self._none_in_time(each, leg))
        return "; ".join(clauses) + ("." if in_time else ", so no plan makes it.")

    def _late(self, each: Outcome, aircraft: int, leg: Leg) -> str:
        repairs, tail = self._repairs, self._scenario.aircraft[aircraft]
        if each.ready > leg.due:
            state, until = "ready", each.ready
            cause = own_cause(repairs, [repairs.jobs[j] for j in each.jobs], leg.due) or self._queue(
                each, leg
            )
        else:
            state, until = "held until", each.held[each.line.legs.index(leg)]
            cause = f"its {self._holding(aircraft, until)} is in work"
        margin = hours(until - (leg.need_by or 0))
        return f"Tail {tail} is {state} {time(repairs, until)}, {margin} late, because {cause}"

    def _holding(self, aircraft: int, until: int) -> str:
        """Name the subsystem of the job that holds an aircraft until this time."""
        jobs = {j: self._repairs.jobs[j] for j in self._repairs.jobs_of[aircraft]}
        holding = [job for job in jobs.values() if job.holds == until]
        holding += [jobs[j] for j in jobs if j in self._spans and cured(jobs[j], self._spans[j]) == until]
        return self._scenario.subsystems[holding[0].subsystem]

    def _queue(self, each: Outcome, leg: Leg) -> str:
        """With its shops to itself and nothing to fly the tail would be in time, so say what holds it up."""
        jobs, spans = self._repairs.jobs, self._spans
        last = max(each.jobs, key=lambda j: cured(jobs[j], spans.get(j)))
        if cured(jobs[last], spans.get(last)) < each.ready:  # Only a flight can put off a cure.
            return "a cure has to wait for its other flying"
        shop, start = jobs[last].shop, spans[last][0][0]
        flights = (
            other
            for other in self._lines
            if other.aircraft == each.aircraft and other.made and other is not each
        )
        flown = [other.line for other in flights if jobs[last].release < other.line.legs[-1].back <= start]
        if flown:
            name, back = (
                self._scenario.subsystems[jobs[last].subsystem],
                max(line.legs[-1].back for line in flown),
            )
            return f"its {name} waits until it is back from other flying, {time(self._repairs, back)}"
        own = [jobs[j] for j in each.jobs if jobs[j].shop == shop]
        job, begins, ends = self._worked[shop].T
        in_the_way = (begins < min(spans[last][-1][0], leg.due)) & (
            ends > min(j.release for j in own if j.hours)
        )
        others = set(job[in_the_way].tolist()).difference(each.jobs)
        if not others:
            return one_after_another(own)
        begun = sorted({jobs[j].aircraft for j in others if jobs[j].held})
        lined = [other for other in self._lines if any(j in others and not jobs[j].held for j in other.jobs)]
        given_to = [f"work under way on {self._tails(begun)}"] if begun else []
        given_to += [_lines(lined, each)] if lined else []
        return f"the {shop} crews are given to {' and to '.join(given_to)}"

    def _uncovered(self, each: Outcome, leg: Leg, able: Sequence[int]) -> tuple[str, bool]:
        """Return the cause, and whether it tells what the aircraft that could take the sortie do instead."""
        line = each.line
        if line.kept and each.follows[0] is not None:
            return f"It turns tail {line.kept}, which {self._cannot_turn(each)}", False
        if not able:
            return f"There are too few aircraft: every tail {self._ruled_out(leg)}", True
        if any((aircraft, leg.day) not in self._line_of for aircraft in able):
            return "There are too few aircraft that are free and ready", False
        today = [other for other in self._lines if other.line.day == leg.day]
        short = f"{sum(other.aircraft is None for other in today):,} short for {counted(len(today), 'line')}"
        those = "the one that can fly it is" if len(able) == 1 else f"the {len(able):,} that can fly it are"
        lines = _lines((self._line_of[aircraft, leg.day] for aircraft in able), each)
        return f"There are too few aircraft, {short}: {those} given to {lines}", True

    def _cannot_turn(self, each: Outcome) -> str:
        """Say why the tail that has taken off on this line may not fly the rest of it, as printed."""
        first = each.line.legs[0]
        tail = self._scenario.availability[each.line.kept]
        legs = next(line.legs for line in self._scenario.lines if line.legs[0].at == first.at)
        obstacle, last = tail.obstacle(legs), tail.flown[-1]
        if last.at != first.turns_from:
            return f"has since flown {last.number}"
        if obstacle == "away" and not first.can_follow(last):
            return (
                f"lands {self._scenario.clock.brief(last.lands or 0)}, after the take-off of {first.number}"
            )
        if obstacle == "pinned":
            return "may not fly all of its line, for a pin"
        return self._limit(tail, legs) or _EVERY_TAIL[obstacle or "away"]

    def _ruled_out(self, leg: Leg) -> str:
        """List what keeps the tails from a sortie that none can take."""
        line = self._chances.least_lines[self._column[leg.at]]
        tails = self._scenario.availability.values()
        found = {tail.obstacle(line.legs) for tail in tails}
        clauses = [clause for obstacle, clause in _EVERY_TAIL.items() if obstacle in found]
        if None in found:
            locked = turns.locks_on(self._scenario, leg.day)
            free = [i in locked for i, tail in enumerate(tails) if not tail.obstacle(line.legs)]
            clauses += ["is locked to another type"] if any(free) else []
            clauses += [] if all(free) else ["would change a turn"]
        return " or ".join(filter(None, [", ".join(clauses[:-1]), *clauses[-1:]])) or "is lacking"

    def _kept_out(self, each: Outcome, leg: Leg) -> Iterator[str]:
        """Name the tails that are free and might be in time, but for a window, a configuration or phase."""
        scenario, column = self._scenario, self._column[leg.at]
        wanted, limits = self._chances.least_lines[column].legs, []
        for aircraft in self._limited:
            tail = scenario.availability[scenario.aircraft[aircraft]]
            is_named = each.aircraft == aircraft or (
                each.aircraft is None and each.follows[0] is not None and each.line.kept == tail.tail
            )
            if leg.pinned or is_named or not self._chances.is_in_time[aircraft, column]:
                continue
            legs = [*self._given.get(aircraft, ()), *wanted]
            but_for_limits = tail._replace(windows=(), config="", hours_to_phase=None)
            if not but_for_limits.obstacle(legs) and (limit := self._limit(tail, legs)):
                limits.append(f"tail {tail.tail} {limit}")
        yield from limits[:_MOST_NAMED]
        if len(limits) > _MOST_NAMED:
            yield f"such limits keep out {len(limits) - _MOST_NAMED:,} more"

    def _limit(self, tail: Availability, legs: Sequence[Leg]) -> str | None:
        """Word the window, configuration or phase limit that keeps a tail from these sorties, if one does."""
        for leg in (leg for leg in legs if not leg.pinned):
            if window := tail.window_during(leg):
                return is_unavailable(self._scenario, window)
            if not tail.has_config_for(leg):
                return has_config(tail, leg)
        return has_hours_left(tail) if tail.obstacle(legs) == "phase" else None

    def _others(self, each: Outcome, leg: Leg, in_time: Sequence[int]) -> list[str]:
        """Say what the other aircraft that might be in time do instead, if all have a line."""
        if each.aircraft in in_time or any((aircraft, leg.day) not in self._line_of for aircraft in in_time):
            return []
        lines = _lines((self._line_of[aircraft, leg.day] for aircraft in in_time), each)
        return [f"every aircraft that might be in time is given to {lines}"]

    def _none_in_time(self, each: Outcome, leg: Leg) -> str:
        if leg.pinned:
            return "it is pinned to that tail"
        if each.line.kept and leg.at not in self._chances.changeable:
            return "the line keeps that tail for its turn"
        # Some tails may be ready and have no room for it, which only the longer wording allows for.
        is_ready = self._chances.is_in_time[:, self._column[leg.at]].any()
        tail = "tail that could take it can be ready" if is_ready else "tail can be ready for it"
        return f"no {tail} by {time(self._repairs, leg.due)}"

    def _tails(self, aircraft: Iterable[int]) -> str:
        return listed([self._scenario.aircraft[i] for i in aircraft], _MOST_NAMED)

    @cached_property
    def _missed(self) -> Sequence[Leg]:
        return [leg for each in self._lines for leg in each.line.legs if leg not in each.made]

    @cached_property
    def _chances(self) -> Chances:
        return Chances(self._repairs, self._missed)

    @cached_property
    def _column(self) -> dict[int, int]:
        return {leg.at: column for column, leg in enumerate(self._missed)}

    @cached_property
    def _limited(self) -> list[int]:
        tails = enumerate(self._scenario.availability.values())
        return [i for i, tail in tails if tail.windows or tail.config or tail.hours_to_phase is not None]

    @cached_property
    def _given(self) -> Mapping[int | None, Sequence[Leg]]:
        given: dict[int | None, list[Leg]] = defaultdict(list)
        for each in self._lines:
            given[each.aircraft] += each.line.legs
        return given

    @cached_property
    def _worked(self) -> Mapping[str, Ints]:
        """For each shop, a row for each span: the job, the start and the end."""
        rows: dict[str, list[tuple[int, int, int]]] = defaultdict(list)
        for j, job in self._repairs.jobs.items():
            rows[job.shop] += [(j, *span) for span in ((0, job.held), *self._spans.get(j, ()))]
        return {shop: np.array(spans) for shop, spans in rows.items()}


def _lines(others: Iterable[Outcome], missed: Outcome) -> str:
    """Name some lines. They are called weightier only if they all are."""
    lines = sorted((each.line for each in others), key=lambda line: line.legs[0].at)
    weightier = all(line.weight > missed.line.weight for line in lines)
    numbers = listed([line.number for line in lines], _MOST_NAMED)
    if len(lines) == 1:
        return f"{'a weightier' if weightier else 'another'} line ({numbers})"
    return f"{'weightier' if weightier else 'other'} lines ({numbers})"
