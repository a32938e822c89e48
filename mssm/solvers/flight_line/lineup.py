"""A plan in the bare, over any number of flying days: what it comes to, and how to finish a partial one."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Container, Iterable, Iterator, Mapping, Sequence
from datetime import date
from typing import NamedTuple

from mssm.model.flying import Leg, Line, in_order
from mssm.model.roster import FOREVER
from mssm.scenario import Scenario
from mssm.solvers.flight_line import turns
from mssm.solvers.flight_line.repairs import Away, Job, Repairs, brought_forward, cured, place
from mssm.solvers.flight_line.roster import Span, Spans

Days = Sequence[date | None]
"""The first so many of the days that have a sortie to fly."""
Aims = tuple[int, ...]
"""What is minimised, in order: each day's missed weight, then the first day's changed turns, swaps, TWCT."""


class Lineup(NamedTuple):
    """Who is given each sortie, and when the work is done. The lines follow from that."""

    given: turns.Given
    spans: Mapping[int, Spans]
    """Of each job that a line needs and that has hours left to place."""


class Result(NamedTuple):
    """What a method returns."""

    lineup: Lineup
    floor: Aims = ()
    """No plan's aims come before these in order. They stop short of the TWCT, or sooner."""
    least_twct: int | None = None
    """Of the first day, in any plan that is as good as this one on the other aims."""
    cut_short: bool = False


class Outcome(NamedTuple):
    """What becomes of one line. Times are tenths of an hour."""

    line: Line
    aircraft: int | None
    follows: Sequence[int | None]
    """For each of its sorties, the position of the one before."""
    jobs: Sequence[int] = ()
    """Those that it needs."""
    ready: int = 0
    held: Sequence[int] = ()
    """For each of its sorties, until when other jobs hold the aircraft."""
    made: Sequence[Leg] = ()

    @property
    def missed_weight(self) -> int:
        return self.line.weight - sum(leg.weight for leg in self.made)

    @property
    def changed_turns(self) -> int:
        return sum(leg.turns_from != before for leg, before in zip(self.line.legs, self.follows, strict=True))

    @property
    def twct(self) -> int:
        return self.line.weight * self.ready

    def is_swap(self, scenario: Scenario) -> bool:
        tail = "" if self.aircraft is None else scenario.aircraft[self.aircraft]
        return any(leg.printed not in ("", tail) for leg in self.made)


def outcomes(repairs: Repairs, lineup: Lineup, days: Days) -> list[Outcome]:
    """Work out each line of these days, in the schedule's order. A job with no times is never done."""
    scenario = repairs.scenario
    lines, stranded = turns.formed_lines(scenario, lineup.given, days), turns.stranded(scenario)
    found, own = {}, defaultdict(list)
    for line, aircraft in lines.items():
        first = line.legs[0]
        if aircraft is None:
            found[first.at] = Outcome(
                line, None, _follows(line, first.turns_from if first.at in stranded else None)
            )
        else:
            own[aircraft].append(line)
    for aircraft, its_lines in own.items():
        found |= {each.line.legs[0].at: each for each in _fly(repairs, aircraft, its_lines, lineup.spans)}
    return [found[line.legs[0].at] for line in lines]


def aims_of(scenario: Scenario, lines: Sequence[Outcome], days: Days) -> Aims:
    """Add up the outcomes of these days. Lost sorties are left out, as they are the same in every plan."""
    missed = (sum(each.missed_weight for each in lines if each.line.day == day) for day in days)
    first = [each for each in lines if each.line.day == days[0]]
    swaps = sum(each.is_swap(scenario) for each in first)
    return *missed, sum(each.changed_turns for each in first), swaps, sum(each.twct for each in first)


def away_times(lines: Iterable[Outcome]) -> Away:
    """Return when the sorties that are made leave no room for work."""
    away = defaultdict(list)
    for each in lines:
        if each.aircraft is not None and each.made:
            away[each.aircraft].append(min(_away(each.line, leg) for leg in each.made))
    return {aircraft: sorted(spans) for aircraft, spans in away.items()}


def finished(repairs: Repairs, lineup: Lineup, days: Days, fixed: Container[int] = ()) -> Lineup:
    """Cover the lines that may not stay uncovered, and fit in the work that is lacking.

    That work gets in the way of no sortie that is made. All but the `fixed` jobs are brought forward.
    """
    given = _covered(repairs.scenario, lineup.given, days)
    lines = outcomes(repairs, Lineup(given, lineup.spans), days)
    lines.sort(key=lambda each: (days.index(each.line.day), -each.line.weight))
    needed, away = (
        dict.fromkeys(j for each in lines for j in each.jobs if repairs.jobs[j].hours),
        away_times(lines),
    )
    spans = brought_forward(
        repairs, {j: lineup.spans[j] for j in needed if j in lineup.spans}, away, fixed=fixed
    )
    spans |= place(repairs, [j for j in needed if j not in spans], repairs.free_crews(spans), away)
    return Lineup(given, spans)


def _fly(
    repairs: Repairs, aircraft: int, lines: Sequence[Line], spans: Mapping[int, Spans]
) -> Iterator[Outcome]:
    """Take one aircraft through its sorties in order, since each that it makes can put off a cure."""
    tail = repairs.scenario.availability[repairs.scenario.aircraft[aircraft]]
    line_on = {line.day: line for line in lines}
    needed = {line.day: repairs.jobs_for(aircraft, line) for line in lines}
    begun = [
        (spans[j][0][0], cured(repairs.jobs[j], spans[j])) for j in repairs.jobs_of[aircraft] if j in spans
    ]
    away: list[Span] = []

    def ready(day: date | None) -> int:
        return max((_cured(repairs.jobs[j], spans.get(j), away) for j in needed[day]), default=0)

    held, made = {}, set()
    for leg in in_order(leg for line in lines for leg in line.legs):
        held[leg.at] = repairs.holds.item(aircraft)
        if max(ready(leg.day), held[leg.at]) <= leg.due:
            leaves, back = _away(line_on[leg.day], leg)
            in_the_way = [end for start, end in begun if start < back and leaves < end]
            if in_the_way:
                held[leg.at] = max(in_the_way)
            else:
                made.add(leg.at)
                away.append((leaves, back))
    for line in lines:
        yield Outcome(
            line,
            aircraft,
            _follows(line, turns.last_flown(tail, line.day)),
            needed[line.day],
            ready(line.day),
            [held[leg.at] for leg in line.legs],
            [leg for leg in line.legs if leg.at in made],
        )


def _away(line: Line, leg: Leg) -> Span:
    """No repair is planned between a line's sorties, so one that is made ends the work until all are back."""
    return leg.due, line.legs[-1].back


def _cured(job: Job, spans: Spans | None, away: Iterable[Span]) -> int:
    """A job that needs no crew cures in the first time on the ground that is long enough."""
    if job.hours:
        return cured(job, spans) if spans else FOREVER
    start = job.release
    for leaves, back in sorted(away):
        if start < back and leaves < start + job.cure:
            start = back
    return start + job.cure


def _follows(line: Line, first: int | None) -> list[int | None]:
    return [first, *(leg.at for leg in line.legs[:-1])]


def _covered(scenario: Scenario, given: turns.Given, days: Days) -> turns.Given:
    """Give each uncovered line to an idle aircraft that would have to take it, its printed one if it can."""
    given, stranded = dict(given), turns.stranded(scenario)
    tails = list(scenario.availability.values())
    for day in days:
        lines, legs = turns.formed_lines(scenario, given, [day]), turns.legs_to_fly(scenario, [day])
        uncovered = [line for line in lines if lines[line] is None and line.legs[0].at not in stranded]
        if not uncovered:
            continue
        own, busy = turns.legs_by_aircraft(scenario, given), set(lines.values())
        idle = [i for i, tail in enumerate(tails) if i not in busy and turns.stands_by(tail, legs)]
        for line in sorted(uncovered, key=lambda line: -line.weight):
            able = [i for i in idle if not tails[i].obstacle([*own.get(i, ()), *line.legs])]
            if able:
                printed = scenario.aircraft_index.get(line.legs[0].printed, -1)
                idle.remove(aircraft := printed if printed in able else able[0])
                given |= {leg.at: aircraft for leg in line.legs}
    return given
