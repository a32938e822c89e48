"""The pairing's variables: how many aircraft of a group fly lines of a kind, making the same sorties."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Hashable, Iterable, Iterator, Mapping
from typing import Any, NamedTuple

import numpy as np

from mssm.scenario import Ints
from mssm.solvers.flight_line.choices import Choices
from mssm.solvers.flight_line.day import Day, Tails
from mssm.solvers.flight_line.schedule import line_cost

Alike = tuple[int, ...]
"""Rows, or lines, that can change places in any plan at no cost."""


class Mode(NamedTuple):
    rows: Alike
    lines: Alike
    earliest: int
    latest: int
    """Between these two ready times, the same sorties are made."""
    loss: int
    weight: int
    jobs: tuple[int, ...]
    """Those to place. An aircraft that has any is in a group by itself."""

    @property
    def pairs(self) -> tuple[Ints, ...]:
        """As an index into rows × columns. A mode with no lines is that of being spare."""
        return np.ix_(self.rows, self.lines or [-1])


def groups(choices: Choices, named: Mapping[int, int]) -> tuple[list[Alike], list[Alike]]:
    """The rows and the lines. `named` gives a line a favourite aircraft, as a printed tail does."""
    day, aircraft = choices.day, len(choices.day.can_fly)
    spares = (day.scenario.aircraft_index[spare.tail] for spare in day.scenario.printed_spares)
    broken = (job.aircraft for job in day.jobs.values() if job.hours or job.holds)
    special = {*day.leg_arrays.printed.tolist(), *named.values(), *spares, *broken}
    grids = day.can_fly, day.must_cover, day.changes, choices.earliest, choices.latest
    rows = (
        row
        if row in special
        else (row < aircraft, *(grid[row].tobytes() for grid in grids[0 if row < aircraft else 3 :]))
        for row in range(len(choices.earliest))
    )
    needs = day.needs[:, [job.subsystem for job in day.jobs.values()]].T
    lines = (
        (
            (day.is_formed or at, named.get(at), *((leg.due, leg.weight, leg.printed) for leg in line.legs)),
            *(grid[:, at].tobytes() for grid in (needs, *grids)),
        )
        for at, line in enumerate(day.lines)
    )
    return _alike(rows), _alike(lines)


def modes(choices: Choices, rows: Alike, lines: Alike) -> Iterator[Mode]:
    day, row, line = choices.day, rows[0], lines[0]
    aircraft = row if row < len(day.can_fly) else None
    jobs = tuple(j for j in day.needed(aircraft, line) if day.jobs[j].hours)
    earliest, latest = int(choices.earliest[row, line]), int(choices.latest[row, line])
    if not jobs:
        latest = min(earliest, latest)
    for need_by in day.need_bys(line):
        if earliest <= min(need_by, latest):
            loss = line_cost(day, line, aircraft, earliest).loss
            yield Mode(rows, lines, earliest, min(need_by, latest), loss, day.weights[line], jobs)
            earliest = need_by + 1


def filled_by(day: Day, kind: Alike) -> list[int]:
    """Return the sorties whose quotas such a line fills. In formed lines, the first stands for all."""
    legs = day.lines[kind[0]].legs if kind else ()
    return [leg.at for leg in (legs[:1] if day.is_formed else legs)]


def quotas(day: Day, lines: Iterable[Alike]) -> dict[int, int]:
    """Return how many of a plan's lines have each of those sorties, or one that is like it."""
    return {sortie: len(kind) for kind in lines for sortie in filled_by(day, kind)}


def pair(
    model: Any, choices: Choices, rows: Iterable[Alike], lines: Iterable[Alike], chosen: Mapping[Mode, Any]
) -> None:
    """Each sortie has a row. Each row has at most one line, and exactly one if it may not be spare."""
    day = choices.day
    of_rows, of_sorties, uncovered = defaultdict(list), defaultdict(list), defaultdict(list)
    for mode, count in chosen.items():
        of_rows[mode.rows].append(count)
        for sortie in filled_by(day, mode.lines):
            of_sorties[sortie].append(count)
        if mode.rows[0] >= len(day.can_fly):
            uncovered[mode.lines].append(count)
    for sortie, count in quotas(day, lines).items():
        model.add(sum(of_sorties[sortie]) == count)
    is_short = {kind: model.new_bool_var("") for kind in uncovered}
    for kind, counts in uncovered.items():
        model.add(sum(counts) <= len(kind) * is_short[kind])
    for group in rows:
        flying = sum(of_rows[group])
        model.add(flying <= len(group) if choices.open[group[0], -1] else flying == len(group))
        for kind in uncovered:
            # A line is uncovered only if every aircraft that would have to take it has another.
            if group[0] < len(day.can_fly) and day.must_cover[group[0], kind[0]]:
                model.add(flying >= len(group) * is_short[kind])


def tails(choices: Choices, counts: Mapping[Mode, int]) -> Tails:
    column_of = [len(choices.day.lines)] * len(choices.earliest)
    rows, lines = {m.rows: iter(m.rows) for m in counts}, {m.lines: iter(m.lines) for m in counts}
    for mode, count in counts.items():
        for _ in range(count):
            column_of[next(rows[mode.rows])] = next(lines[mode.lines])
    return choices.tails(column_of)


def _alike(signatures: Iterable[Hashable]) -> list[Alike]:
    alike = defaultdict(list)
    for at, signature in enumerate(signatures):
        alike[signature].append(at)
    return [tuple(group) for group in alike.values()]
