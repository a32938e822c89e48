"""What a replay assumes, and the times that it draws."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from mssm.errors import InputError, out_of_range
from mssm.scenario import Floats

MAX_REPLAYS = 10_000
MAX_OVERRUN = 10.0


@dataclass(frozen=True)
class Assumptions:
    """Each repair and each awaited part overruns on its own, and never comes in early.

    An overrun is a share of the planned time, exponentially distributed with the given mean.
    """

    repair_chance: float = 0.3
    repair_overrun: float = 0.5
    parts_chance: float = 0.2
    parts_overrun: float = 0.5
    replays: int = 2_000
    seed: int = 1

    def __post_init__(self) -> None:
        problems = out_of_range(
            ("Chance that a repair overruns", self.repair_chance, 0, 1),
            ("Mean repair overrun", self.repair_overrun, 0, MAX_OVERRUN),
            ("Chance that a part is late", self.parts_chance, 0, 1),
            ("Mean parts overrun", self.parts_overrun, 0, MAX_OVERRUN),
            ("Replays", self.replays, 1, MAX_REPLAYS),
            ("Seed", self.seed, 0, 2**32),
        )
        if problems:
            raise InputError(*problems)


class Overruns:
    """Turns planned times into drawn ones: a row for each, and a column for each replay."""

    def __init__(self, assumptions: Assumptions) -> None:
        self.replays = assumptions.replays
        self._assumptions, self._random = assumptions, np.random.default_rng(assumptions.seed)

    def repairs(self, planned: Sequence[float]) -> Floats:
        return self._drawn(planned, self._assumptions.repair_chance, self._assumptions.repair_overrun)

    def waits(self, planned: Sequence[float]) -> Floats:
        return self._drawn(planned, self._assumptions.parts_chance, self._assumptions.parts_overrun)

    def _drawn(self, planned: Sequence[float], chance: float, mean_overrun: float) -> Floats:
        shape = (len(planned), self.replays)
        overrun = (self._random.random(shape) < chance) * self._random.exponential(mean_overrun, shape)
        return np.asarray(np.reshape(planned, (-1, 1)) * (1 + overrun))
