"""How sure a plan is: replay it under random overruns, each crew keeping its order."""

from __future__ import annotations

import math
from dataclasses import dataclass
from threading import Event

import numpy as np

from mssm.analysis.progress import Progress, ignore_progress
from mssm.analysis.work import work_orders
from mssm.errors import InputError, Problem, out_of_range
from mssm.plan import Plan
from mssm.scenario import Floats, Scenario

MAX_REPLAYS = 10_000
MAX_OVERRUN = 10.0
NOT_REPLAYED = "Plans are replayed only under the report's rules"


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


@dataclass(frozen=True, eq=False)
class Replay:
    finishes: Floats
    """ETICs: the plan's assignments × replays."""

    def etic(self, confidence: float) -> Floats:
        """For each assignment, the hour that it meets in this share of replays: 0.5 is the median."""
        return np.asarray(np.quantile(self.finishes, confidence, axis=1, method="inverted_cdf"))

    def chance(self, missions: int, hour: float) -> float:
        """The share of replays with at least this many missions ready by this hour."""
        return float(((self.finishes <= hour).sum(axis=0) >= missions).mean())


def can_replay(plan: Plan) -> bool:
    """A replay knows no shifts, and has one crew do all of an aircraft's work."""
    return plan.rules == "report"


def replay(
    scenario: Scenario,
    plan: Plan,
    assumptions: Assumptions,
    *,
    progress: Progress = ignore_progress,
    stop: Event | None = None,
) -> Replay | None:
    """None if stopped."""
    if not can_replay(plan):
        raise InputError(Problem("Rules", f"{NOT_REPLAYED.lower()}.", "Switch to those rules to replay one."))
    random = np.random.default_rng(assumptions.seed)

    def drawn(planned: list[float], chance: float, mean_overrun: float) -> Floats:
        shape = (len(planned), assumptions.replays)
        overrun = (random.random(shape) < chance) * random.exponential(mean_overrun, shape)
        return np.asarray(np.reshape(planned, (-1, 1)) * (1 + overrun))

    orders = work_orders(scenario, plan)
    finishes = np.zeros((len(orders), assumptions.replays))
    free_at: dict[int | None, Floats] = {}
    # Assignments come by finish, which within a crew is the order of work.
    for row, order in enumerate(orders):
        if stop is not None and stop.is_set():
            return None
        awaited = [wait for w in order.to_do if (wait := w.wait(scenario.clock))]
        waits = drawn(awaited, assumptions.parts_chance, assumptions.parts_overrun)
        work = drawn(
            [w.hours for w in order.to_do if w.hours], assumptions.repair_chance, assumptions.repair_overrun
        )
        start = np.maximum(waits.max(axis=0, initial=0), free_at.get(order.job.crew, -math.inf))
        finishes[row] = (start + work.sum(axis=0)).round(1)
        if order.job.crew is not None:
            free_at[order.job.crew] = finishes[row]
        progress(row + 1, len(orders))
    return Replay(finishes)
