"""Every way to give the sorties to the aircraft that the rules of lines, pins and locks allow."""

from __future__ import annotations

import math
from collections import Counter, defaultdict
from collections.abc import Callable, Hashable, Iterator, Sequence
from datetime import date
from typing import NamedTuple

from mssm.model.flying import Leg, Line, in_order, printed_lines
from mssm.scenario import Scenario


class Pairing(NamedTuple):
    """One such way."""

    lines: Sequence[tuple[str, Line]]
    """Each line that has an aircraft, with its tail."""
    changed_turns: int
    """On the first day."""


def pairings(
    scenario: Scenario, is_hopeless: Callable[[int, int], bool] = lambda *_: False
) -> Iterator[Pairing]:
    """Try each aircraft, and none, on each sortie in turn. Sorties that are alike are dealt in one order.

    `is_hopeless` is asked about the first day's uncovered weight and changed turns so far.
    """
    legs, tails = _to_fly(scenario), [*scenario.availability.values(), None]
    may_change, stranded = _may_change(scenario), _stranded(scenario)
    own: dict[str, list[Leg]] = {tail: [] for tail in scenario.aircraft}
    uncovered: list[Leg] = []
    first_day, kinds = next(iter(scenario.days_to_fly), None), _kinds(legs)
    last_dealt: dict[Hashable, int] = defaultdict(int)

    def follows(leg: Leg, tail: str | None) -> int | None:
        if tail is None:
            stays = leg.at in stranded or any(other.at == leg.turns_from for other in uncovered)
            return leg.turns_from if stays else None
        before = (*scenario.availability[tail].flown, *own[tail])
        return next((other.at for other in reversed(before) if other.day == leg.day), None)

    def deal(count: int, changed: int) -> Iterator[Pairing]:
        if is_hopeless(sum(leg.weight for leg in uncovered if leg.day == first_day), changed):
            return
        if count == len(legs):
            if _locks_hold(scenario, own) and _none_is_passed_over(scenario, own, uncovered, stranded):
                yield Pairing(list(_lines(own)), changed)
            return
        leg, kind = legs[count], kinds[count]
        first = last_dealt[kind]
        for at, tail in enumerate(tails[first:], start=first):
            given = own[tail.tail] if tail else uncovered
            is_changed = follows(leg, tail.tail if tail else None) != leg.turns_from
            is_barred = tail.obstacle([*given, leg]) if tail else leg.pinned
            if not is_barred and (leg.at in may_change or not is_changed):
                given.append(leg)
                last_dealt[kind] = at
                yield from deal(count + 1, changed + (is_changed and leg.day == first_day))
                given.pop()
        last_dealt[kind] = first

    return deal(0, 0)


def pairings_by_go(scenario: Scenario) -> list[int]:
    """For each set of sorties that are in the air together, count the ways to cover as many as can be."""
    fleet, may_change = len(scenario.aircraft) - len(scenario.taken_out), _may_change(scenario)
    legs = _to_fly(scenario)
    goes: list[Counter[Hashable]] = []
    lands = -math.inf
    for leg, kind in zip(legs, _kinds(legs), strict=True):
        if not leg.pinned and (leg.at in may_change or leg.turns_from is None):
            if (leg.take_off or 0) >= lands:
                goes.append(Counter())
                lands = math.inf
            goes[-1][kind] += 1
            lands = min(lands, leg.lands or math.inf)
    counts = []
    for go in goes:
        ways = Counter({0: 1})  # by how many sorties have an aircraft so far
        for alike in go.values():
            before, ways = ways, Counter()
            for covered, count in before.items():
                for more in range(min(alike, fleet - covered) + 1):
                    ways[covered + more] += count * math.comb(fleet - covered, more)
        counts.append(ways[max(ways)])
    return counts


def _to_fly(scenario: Scenario) -> Sequence[Leg]:
    return in_order(leg for leg in scenario.legs if leg.state == "to fly")


def _kinds(legs: Sequence[Leg]) -> list[Hashable]:
    """Sorties are alike if they differ only in their numbers, and nothing turns from them."""
    turned_from = {leg.turns_from for leg in legs}
    return [leg if leg.at in turned_from else leg._replace(at=0, number="") for leg in legs]


def _may_change(scenario: Scenario) -> set[int]:
    free: set[int] = set()
    for line in scenario.lines:
        pins = scenario.availability[line.kept].pins if line.kept else ()
        if scenario.change_turns or any(leg.pinned and leg.day == line.day for leg in (*line.legs, *pins)):
            free.update(leg.at for leg in line.legs)
    return free


def _stranded(scenario: Scenario) -> set[int]:
    """Find the turns whose tail has taken off, and may not go on as printed."""
    kept = ((scenario.availability[line.kept], line) for line in scenario.lines if line.kept)
    return {
        line.legs[0].at
        for tail, line in kept
        if tail.obstacle(line.legs)
        or tail.last_flown(line.day) != scenario.legs[line.legs[0].turns_from or 0]
    }


def _locks_hold(scenario: Scenario, own: dict[str, list[Leg]]) -> bool:
    return all(
        [leg.mission for leg in own[tail] if leg.day == scenario.days_to_fly[0]][:1] == [mission]
        for tail, mission in scenario.locks
    )


def _none_is_passed_over(
    scenario: Scenario, own: dict[str, list[Leg]], uncovered: Sequence[Leg], stranded: set[int]
) -> bool:
    """A line is uncovered only if every aircraft that could fly it, and is there all day, has another."""
    for line in printed_lines(uncovered):
        for tail in scenario.availability.values() if line.legs[0].at not in stranded else ():
            if all(leg.day != line.day for leg in (*tail.flown, *own[tail.tail])):
                today = (leg for leg in scenario.legs if leg.day == line.day and leg.state == "to fly")
                if not (tail.obstacle([*own[tail.tail], *line.legs]) or any(map(tail.window_during, today))):
                    return False
    return True


def _lines(own: dict[str, list[Leg]]) -> Iterator[tuple[str, Line]]:
    for tail, legs in own.items():
        by_day: dict[date | None, list[Leg]] = defaultdict(list)
        for leg in legs:
            by_day[leg.day].append(leg)
        yield from ((tail, Line(tuple(today))) for today in by_day.values())
