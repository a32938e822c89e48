"""A plan replayed many times, and the odds that follow."""

from __future__ import annotations

from dataclasses import dataclass
from threading import Event

import numpy as np

from mssm.plan import Plan
from mssm.progress import Progress, ignore_progress
from mssm.scenario import Bools, Floats, Scenario
from mssm.what_if.risk.by_crew import by_crew
from mssm.what_if.risk.by_shift import by_shift
from mssm.what_if.risk.overruns import Assumptions, Overruns


@dataclass(frozen=True, eq=False)
class Replay:
    finishes: Floats
    """ETICs: the plan's assignments × replays."""
    made: Bools
    """The plan's sorties × replays."""

    def etic(self, confidence: float) -> Floats:
        """For each assignment, the hour that it meets in this share of replays: 0.5 is the median."""
        return np.asarray(np.quantile(self.finishes, confidence, axis=1, method="inverted_cdf"))

    def chance(self, missions: int, hour: float) -> float:
        """The share of replays with at least this many missions ready by this hour."""
        return float(((self.finishes <= hour).sum(axis=0) >= missions).mean())

    def chance_of_sorties(self, sorties: int) -> float:
        """The share of replays that make at least this many."""
        return float((self.made.sum(axis=0) >= sorties).mean())

    @property
    def sortie_chances(self) -> Floats:
        return np.asarray(self.made.mean(axis=1))


def replay(
    scenario: Scenario,
    plan: Plan,
    assumptions: Assumptions,
    *,
    progress: Progress = ignore_progress,
    stop: Event | None = None,
) -> Replay | None:
    """None if stopped."""
    finishes = np.zeros((len(plan.assignments), assumptions.replays))
    fill = by_crew if plan.rules == "report" else by_shift
    for done, total in fill(scenario, plan, Overruns(assumptions), finishes):
        if stop is not None and stop.is_set():
            return None
        progress(done, total)

    ready = {job.aircraft: times for job, times in zip(plan.assignments, finishes, strict=True)}
    made = np.zeros((len(plan.lines), assumptions.replays), dtype=np.bool_)
    for row, flight in enumerate(plan.lines):
        if flight.aircraft is not None:
            made[row] = flight.need_by is None or ready[flight.aircraft] <= flight.need_by
    return Replay(finishes, made)
