"""The rules of lines and turns, as the flight-line methods use them. Sorties are named by their positions."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from datetime import date
from itertools import pairwise

import numpy as np

from mssm.model.availability import Availability
from mssm.model.flying import Leg, Line, in_order, printed_lines
from mssm.scenario import Bools, Scenario

Given = Mapping[int, int]
"""The aircraft of each sortie that has one."""


def legs_to_fly(scenario: Scenario, days: Iterable[date | None]) -> tuple[Leg, ...]:
    """Return the sorties still to fly on these days, by take-off."""
    days = set(days)
    return in_order(leg for leg in scenario.legs if leg.state == "to fly" and leg.day in days)


def legs_by_aircraft(scenario: Scenario, given: Given) -> dict[int, list[Leg]]:
    """Return the sorties of each aircraft that is given any, by take-off."""
    own = defaultdict(list)
    for leg in in_order(scenario.legs[at] for at in given):
        own[given[leg.at]].append(leg)
    return dict(own)


def formed_lines(scenario: Scenario, given: Given, days: Iterable[date | None]) -> dict[Line, int | None]:
    """Return each line with its aircraft, in the schedule's order. Those with none stay as printed."""
    lined: dict[tuple[int, date | None], list[Leg]] = defaultdict(list)
    uncovered: list[Leg] = []
    for leg in legs_to_fly(scenario, days):
        (lined[given[leg.at], leg.day] if leg.at in given else uncovered).append(leg)
    lines: list[tuple[Line, int | None]] = [(line, None) for line in printed_lines(uncovered)]
    lines += ((Line(tuple(legs)), aircraft) for (aircraft, _), legs in lined.items())
    return dict(sorted(lines, key=lambda entry: min(leg.at for leg in entry[0].legs)))


def first_lines(scenario: Scenario, day: date | None, given: Given) -> list[Line]:
    """Return a day's printed lines, formed anew only where a pin asks. `given` is of the days before."""
    printed = [line for line in scenario.lines if line.day == day]
    pinned = {leg.at: leg.pinned for line in printed for leg in line.legs if leg.pinned}
    if not pinned:
        return printed
    taken = {at: scenario.aircraft_index[tail] for at, tail in pinned.items()}
    before = legs_by_aircraft(scenario, given)
    for tail in dict.fromkeys(pinned.values()):
        aircraft = scenario.aircraft_index[tail]
        own = (line for line in printed if tail in (line.kept, *(leg.pinned for leg in line.legs)))
        rest = [leg for line in own for leg in line.legs if leg.at not in taken]
        if not scenario.availability[tail].obstacle([*before.get(aircraft, ()), *rest]):
            taken |= {leg.at: aircraft for leg in rest}
    return list(formed_lines(scenario, taken, [day]))


def possible_lines(legs: Sequence[Leg], most_changes: int) -> Iterator[Line]:
    """Yield every line of these sorties with at most so many changed turns after its first sortie."""
    growing: list[tuple[tuple[Leg, ...], int]] = [((leg,), 0) for leg in legs]
    while growing:
        line, changes = growing.pop()
        yield Line(line)
        for leg in legs:
            more = changes + (leg.turns_from != line[-1].at)
            if more <= most_changes and leg.can_follow(line[-1]):
                growing.append(((*line, leg), more))


def changeable(scenario: Scenario) -> set[int]:
    """Return the sorties whose turns may change: all, or those of the printed lines that a pin upsets."""
    pinned = {(leg.pinned, leg.day) for leg in scenario.legs if leg.pinned and leg.state == "to fly"}
    return {
        leg.at
        for line in scenario.lines
        if scenario.change_turns or (line.kept, line.day) in pinned or any(leg.pinned for leg in line.legs)
        for leg in line.legs
    }


def stranded(scenario: Scenario) -> set[int]:
    """Return the first sortie of each printed line whose tail has taken off, and may not fly the rest.

    Such a sortie can be left uncovered without a changed turn, and no other aircraft has to take it.
    """
    firsts = set()
    for line in scenario.lines:
        if line.kept:
            tail, first = scenario.availability[line.kept], line.legs[0]
            if last_flown(tail, line.day) != first.turns_from or tail.obstacle(line.legs):
                firsts.add(first.at)
    return firsts


def last_flown(tail: Availability, day: date | None) -> int | None:
    """Return the sortie that a tail's line on this day would follow."""
    last = tail.last_flown(day)
    return last.at if last else None


def changed_within(line: Line) -> list[int]:
    """Return the sorties after a line's first that follow another than the schedule says."""
    return [leg.at for before, leg in pairwise(line.legs) if leg.turns_from != before.at]


def stands_by(tail: Availability, legs: Sequence[Leg]) -> bool:
    """Whether a tail must take a line, if it could, rather than leave it uncovered. `legs` are one day's."""
    return not tail.last_flown(legs[0].day) and not (tail.windows and any(map(tail.window_during, legs)))


def locks_on(scenario: Scenario, day: date | None) -> dict[int, str]:
    """Return the type that each locked aircraft's line must begin with. Locks hold on the first day."""
    locks = scenario.locks if (day,) == scenario.days_to_fly[:1] else ()
    return {scenario.aircraft_index[tail]: mission for tail, mission in locks}


def spare_rank(scenario: Scenario, day: date | None) -> list[int]:
    """For each aircraft, return how many of the day's printed spares a swap should take before it."""
    spares = scenario.spares_printed_for(day)
    ranks = [len(spares)] * len(scenario.aircraft)
    for rank, tail in enumerate(spares):
        ranks[scenario.aircraft_index[tail]] = rank
    return ranks


def least_spare_ranks(scenario: Scenario, day: date | None, swaps: int) -> int:
    """Return what the ranks of so many swaps add up to if they take the first printed spares."""
    return sum(sorted(spare_rank(scenario, day))[:swaps])


def by_aircraft(scenario: Scenario, row_of: Callable[[Availability], list[bool]], columns: int) -> Bools:
    """Return a row of answers for each aircraft. Those with the same limits are asked only once."""
    rows: dict[Availability, int] = {}
    answers: list[list[bool]] = []
    positions = []
    for tail in scenario.availability.values():
        # The name counts only where a sortie may be pinned to it, or print it against its configuration.
        limits = tail if tail.pins or tail.config else tail._replace(tail="")
        if limits not in rows:
            rows[limits] = len(answers)
            answers.append(row_of(tail))
        positions.append(rows[limits])
    return np.array(answers, dtype=np.bool_).reshape(len(answers), columns)[positions]
