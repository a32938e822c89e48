"""The result, and the one check that every solver's plan passes."""

from __future__ import annotations

from collections import Counter
from dataclasses import asdict, dataclass, field
from itertools import pairwise
from typing import Any, Literal

import numpy as np

from mssm.scenario import Scenario, tenths
from mssm.text import plain_number

Method = Literal["optimal", "heuristic", "dispatch", "enumeration"]

METHOD_NAMES: dict[Method, str] = {
    "optimal": "Optimal",
    "heuristic": "Heuristic",
    "dispatch": "Dispatching rule",
    "enumeration": "Total enumeration",
}


@dataclass(frozen=True, kw_only=True)
class Assignment:
    """One aircraft on one mission. Times are hours from now."""

    aircraft: str
    mission: str
    weight: int
    ready: float
    """When the last part that the mission needs arrives."""
    hours: float
    crew: int | None
    """Counted from 1. None for a job of zero hours, which takes no crew."""
    start: float
    finish: float
    """The ETIC."""


@dataclass(frozen=True, kw_only=True)
class Plan:
    """Who flies what and who fixes it when, earliest finish first."""

    method: Method
    twct: float
    lower_bound: float | None
    """No plan for the scenario has a lower TWCT. None if the method proves nothing."""
    assignments: tuple[Assignment, ...]
    spares: tuple[str, ...]
    """Aircraft that are available and got no mission."""
    cut_short: bool = False
    """The method was stopped, or ran out of time, before it was done."""
    seconds: float = field(default=0.0, compare=False)

    @property
    def status(self) -> Literal["optimal", "feasible"]:
        """'optimal' only with a proof: the bound meets the TWCT."""
        return "optimal" if self.lower_bound == self.twct else "feasible"

    @property
    def gap(self) -> float | None:
        """The largest share of this TWCT that a better plan could still save."""
        if self.lower_bound is None:
            return None
        return (self.twct - self.lower_bound) / self.twct if self.twct else 0.0

    def to_dict(self) -> dict[str, Any]:
        """What `mssm solve --json` prints."""
        return {
            "method": self.method,
            "status": self.status,
            "twct": plain_number(self.twct),
            "lower_bound": None if self.lower_bound is None else plain_number(self.lower_bound),
            "seconds": round(self.seconds, 6),
            "cut_short": self.cut_short,
            "assignments": [
                {name: plain_number(v) if isinstance(v, float) else v for name, v in asdict(job).items()}
                for job in self.assignments
            ],
            "spares": list(self.spares),
        }


class InfeasiblePlanError(AssertionError):
    """A solver broke a rule of the model. This is a fault in MSSM, never in the input."""


def check(scenario: Scenario, plan: Plan) -> None:
    """Raise unless the plan obeys every rule. Works from the raw grids, and trusts nothing of a solver's."""
    jobs = plan.assignments
    flies = {job.aircraft: job.mission for job in jobs}
    _require(len(flies) == len(jobs), "an aircraft has two missions")
    _require(flies.keys() <= scenario.aircraft_index.keys(), "an aircraft is unknown")
    wanted = Counter({mission.name: mission.count for mission in scenario.missions})
    _require(Counter(flies.values()) == wanted, "the mission counts are not met")
    _require(all(flies.get(tail) == mission for tail, mission in scenario.locks), "a lock is broken")
    _require(flies.keys().isdisjoint(scenario.taken_out), "an aircraft that is taken out flies")
    spares = set(scenario.aircraft).difference(flies, scenario.taken_out)
    _require(sorted(plan.spares) == sorted(spares), "the spares are wrong")

    rows = [scenario.aircraft_index[job.aircraft] for job in jobs]
    types = [scenario.mission_index[job.mission] for job in jobs]
    needed = scenario.mesl.T[types]
    times = np.array([(job.ready, job.hours, job.start, job.finish) for job in jobs]).reshape(-1, 4)
    ready, hours, start, finish = tenths(times).T
    true_hours = tenths((scenario.repair_hours[rows] * needed).sum(axis=1))
    true_ready = tenths((scenario.parts_wait[rows] * needed).max(axis=1, initial=0))
    _require(np.array_equal(hours, true_hours), "a job's hours are wrong")
    _require(np.array_equal(ready, true_ready), "a job's ready time is wrong")
    _require(bool((start >= ready).all()), "a job starts before its parts arrive")
    _require(np.array_equal(finish, start + hours), "a job's finish is wrong")
    _check_crews(scenario, jobs)

    weights = [scenario.missions[k].weight for k in types]
    _require(weights == [job.weight for job in jobs], "a weight is wrong")
    total = sum(weight * end for weight, end in zip(weights, finish.tolist(), strict=True))
    _require(plan.twct == total / 10, "the TWCT is wrong")
    _require(plan.lower_bound is None or plan.lower_bound <= plan.twct, "the bound exceeds the TWCT")


def _check_crews(scenario: Scenario, jobs: tuple[Assignment, ...]) -> None:
    shifts = []
    for job in jobs:
        if job.hours == 0:
            _require(job.crew is None and job.start == job.ready, "a zero-hour job has a crew or waits")
        else:
            _require(job.crew is not None and 1 <= job.crew <= scenario.crews, "a job has no crew")
            shifts.append((job.crew, job.start, job.finish))
    for (crew, _, finish), (next_crew, next_start, _) in pairwise(sorted(shifts)):
        _require(crew != next_crew or finish <= next_start, "a crew works two aircraft at once")


def _require(holds: bool, otherwise: str) -> None:
    if not holds:
        raise InfeasiblePlanError(otherwise)
