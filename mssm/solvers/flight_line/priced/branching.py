"""Split the options in two by a question about one aircraft, on which the best mix of columns is torn."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterator, Sequence
from statistics import fmean
from typing import NamedTuple

import numpy as np

from mssm.scenario import Bools, Floats, Ints
from mssm.solvers.flight_line.priced.master import Column
from mssm.solvers.flight_line.priced.options import Menu, Options

_A_MISS, _A_SWAP = 100, 20
"""As if the line were so many tenths later. Only a first guess of what a question is worth."""


class Split(NamedTuple):
    group: int
    question: str
    stake: float
    """Roughly, the TWCT that the mix gains by being torn."""
    cut: Ints
    """For each mode, the last ready time on the first side."""

    def sides(self, options: Options) -> tuple[Options, Options]:
        """Every option of the group is on exactly one side."""
        menu, earliest, latest = options.menu, options.earliest, options.latest
        is_own = menu.group == self.group
        return (
            Options(menu, earliest, np.where(is_own, np.minimum(latest, self.cut), latest)),
            Options(menu, np.where(is_own, np.maximum(earliest, self.cut + 1), earliest), latest),
        )


class Record:
    """How much each question has raised the bound so far, for each unit at stake."""

    def __init__(self) -> None:
        self._gains: dict[str, list[float]] = defaultdict(lambda: [0.1])
        self._own_gains: dict[tuple[int, str], list[float]] = defaultdict(list)

    def note(self, split: Split, gain: float) -> None:
        for gains in (self._gains[split.question], self._own_gains[split.group, split.question]):
            gains.append(max(gain, 0) / split.stake)

    def best_split(self, options: Options, in_use: Sequence[tuple[Column, float]]) -> Split | None:
        usual = {question: fmean(gains) for question, gains in self._gains.items()}
        return max(
            _splits(options, in_use),
            key=lambda s: (
                s.stake * fmean([usual.get(s.question, 0.1), *self._own_gains[s.group, s.question]])
            ),
            default=None,
        )


def _splits(options: Options, in_use: Sequence[tuple[Column, float]]) -> Iterator[Split]:
    """Only columns that are still options count, so both sides hold some, and the search ends."""
    menu, mixes = options.menu, defaultdict(list)
    for (mode, time, _), amount in in_use:
        if menu.sizes[menu.group[mode]] == 1 and options.earliest[mode] <= time <= options.latest[mode]:
            mixes[int(menu.group[mode])].append((mode, time, amount))
    for group, mix in mixes.items():
        modes, ready, shares = map(np.array, zip(*mix, strict=True))
        shares /= shares.sum()
        if ready.min() < ready.max():
            mean = shares @ ready
            stake = max(shares @ menu.weight[modes], 1) * (shares @ abs(ready - mean))
            yield Split(group, "ready", stake, np.full(len(menu.modes), min(int(mean), ready.max() - 1)))
        if modes.min() < modes.max():
            for question, answers, worth in _questions(menu, modes, max(shares @ ready, 1)):
                mean = shares @ answers[modes]
                if (stake := worth * (shares @ abs(answers[modes] - mean))) > 1e-4:
                    yield Split(group, question, stake, np.where(answers <= mean, options.latest, -1))


def _questions(menu: Menu, modes: Ints, ready: float) -> Iterator[tuple[str, Ints | Bools | Floats, float]]:
    """Each with every mode's answer, and what a difference of one in the answer is worth."""
    day = menu.choices.day
    a_tenth = fmean(day.weights) / menu.tick
    yield "weight", menu.weight, ready / 2
    missed, changed, swaps = menu.shares[:, -3:].T
    yield "missed", missed > 0, a_tenth * _A_MISS
    yield "changed", changed, a_tenth * _A_SWAP
    yield "swapped", swaps, a_tenth * _A_SWAP
    for j in sorted({j for mode in modes for j in menu.modes[mode].jobs}):
        yield "job", menu.needs(j), a_tenth * day.jobs[j].hours
