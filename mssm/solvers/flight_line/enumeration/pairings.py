"""Every way to give the lines their aircraft (rules 11 and 14)."""

from __future__ import annotations

import math
from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence
from itertools import combinations

from mssm.scenario import Scenario

Pairing = dict[str, int]
"""The line of each tail that has one, as a position in `Scenario.lines`."""


def pairing_count(scenario: Scenario) -> int:
    """How many `pairings` has to try."""
    fleet, gaps = _fleet(scenario)
    ways = Counter({0: 1})  # by how many lines are covered so far
    for alike in _kinds(scenario):
        before, ways = ways, Counter()
        for covered, count in before.items():
            for more in range(min(len(alike), len(fleet) - covered) + 1):
                ways[covered + more] += count * math.comb(len(fleet) - covered, more)
    return sum(count for covered, count in ways.items() if covered >= len(scenario.lines) - gaps)


def pairings(scenario: Scenario) -> Iterator[Pairing]:
    fleet, gaps = _fleet(scenario)
    barred = {
        (write_up.aircraft, at)
        for at, line in enumerate(scenario.lines)
        for write_up in scenario.detailed_write_ups
        if not write_up.is_known and scenario.needs(line)[scenario.subsystem_index[write_up.subsystem]]
    }
    barred |= {
        (tail, at)
        for at, line in enumerate(scenario.lines)
        for tail in fleet
        if line.kept != (tail if tail in scenario.flown else "")
    }
    for pairing in _deal(fleet, _kinds(scenario), gaps):
        types = {(tail, scenario.lines[at].mission) for tail, at in pairing.items()}
        uncovered = set(range(len(scenario.lines))).difference(pairing.values())
        passed_over = ((tail, at) for at in uncovered for tail in fleet if tail not in pairing)
        if (
            types >= {*scenario.locks}
            and barred.isdisjoint(pairing.items())
            and barred.issuperset(passed_over)
        ):
            yield pairing


def _fleet(scenario: Scenario) -> tuple[list[str], int]:
    """With the most lines that can be uncovered: a tail whose figures are all known could fly any."""
    fleet = [tail for tail in scenario.aircraft if tail not in scenario.taken_out]
    certain = set(fleet).difference(w.aircraft for w in scenario.detailed_write_ups if not w.is_known)
    turning = sum(line.kept in certain for line in scenario.lines)
    open_lines = sum(not line.kept for line in scenario.lines)
    return fleet, len(scenario.lines) - turning - min(open_lines, len(certain - scenario.flown))


def _kinds(scenario: Scenario) -> list[list[int]]:
    """Lines that differ only in their numbers, so that it cannot matter which tail has which."""
    kinds = defaultdict(list)
    for at, line in enumerate(scenario.lines):
        kinds[line.printed, line.kept, *((leg.mission, leg.need_by) for leg in line.legs)].append(at)
    return list(kinds.values())


def _deal(fleet: Sequence[str], kinds: Sequence[Sequence[int]], gaps: int) -> Iterator[Pairing]:
    if not kinds:
        yield {}
    elif sum(map(len, kinds)) <= len(fleet) + gaps:
        for uncovered in range(min(gaps, len(kinds[0])) + 1):
            for hand in combinations(fleet, len(kinds[0]) - uncovered):
                rest = [tail for tail in fleet if tail not in hand] if kinds[1:] else []
                for others in _deal(rest, kinds[1:], gaps - uncovered):
                    yield dict(zip(hand, kinds[0], strict=False)) | others
