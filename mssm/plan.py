"""The result, and the one check that every solver's plan passes."""

from __future__ import annotations

from collections import Counter
from collections.abc import Sequence
from dataclasses import asdict, dataclass, field
from itertools import pairwise
from typing import Any, Literal

import numpy as np

from mssm.scenario import Rules, Scenario, tenths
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
    """One aircraft on one mission. Times are hours from the start.

    Under the flight-line rules it stands for a line: the first sortie's type, all its sorties' weight, and
    the span of the work that the line needs. The crews are then on the pieces of work.
    """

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
class Piece:
    """One crew on one aircraft, without a break. The report's rules give each aircraft that flies one."""

    aircraft: str
    subsystem: str | None = None
    """None for a piece that clears all that the aircraft's mission needs, as under the report's rules."""
    shop: str | None = None
    shift: str | None = None
    crew: int | None
    """Counted from 1 within its shop and shift. None only for a piece of zero hours."""
    start: float
    finish: float
    write_up: int | None = None
    """Its position in `Scenario.write_ups`. None where `subsystem` is."""


@dataclass(frozen=True, kw_only=True)
class Flight:
    """What becomes of one sortie. Times are hours from the start."""

    line: str
    """The sortie's number."""
    mission: str
    aircraft: str | None
    """None if its line is uncovered."""
    need_by: float | None
    """None if it is never late."""
    ready: float | None
    made: bool
    reason: str | None = None
    """Why it is missed, in one sentence."""
    weight: int
    take_off: float | None = None
    printed: str | None = None
    """The printed tail of its line."""
    first: str
    """The number of its line's first sortie."""


@dataclass(frozen=True, kw_only=True)
class Plan:
    """Who flies what and who fixes it when, earliest finish first."""

    method: Method
    twct: float
    lower_bound: float | None
    """No plan that misses and swaps no more than this one has a lower TWCT. None if nothing is proven."""
    assignments: tuple[Assignment, ...]
    spares: tuple[str, ...]
    """Aircraft that are available and got no mission."""
    cut_short: bool = False
    """The method was stopped, or ran out of time, before it was done."""
    seconds: float = field(default=0.0, compare=False)
    rules: Rules = "report"
    missed_weight: int = 0
    swaps: int = 0
    missed_proven: bool = True
    """No plan misses less weight."""
    swaps_proven: bool = True
    """No plan that misses no more has fewer swaps."""
    lines: tuple[Flight, ...] = ()
    """One for each sortie, in the schedule's order. None under the report's rules."""
    work: tuple[Piece, ...] = ()
    """Under the report's rules, always worked out from the assignments."""
    backlog: tuple[Piece, ...] = ()
    """Work on tails with no line, fitted into idle time afterwards. It claims no proof."""
    notices: tuple[str, ...] = ()

    def __post_init__(self) -> None:
        if self.rules == "report":
            work = (
                Piece(aircraft=a.aircraft, crew=a.crew, start=a.start, finish=a.finish)
                for a in self.assignments
            )
            object.__setattr__(self, "work", tuple(work))

    @property
    def aims(self) -> tuple[int, int, float]:
        """What is minimised, in order: of two plans, the one with the lesser aims is the better."""
        return self.missed_weight, self.swaps, self.twct

    @property
    def status(self) -> Literal["optimal", "feasible"]:
        """'optimal' only with a proof of every aim."""
        proven = self.missed_proven and self.swaps_proven and self.lower_bound == self.twct
        return "optimal" if proven else "feasible"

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
            "assignments": _rows(self.assignments),
            "spares": list(self.spares),
            "rules": self.rules,
            "missed_weight": self.missed_weight,
            "swaps": self.swaps,
            "missed_proven": self.missed_proven,
            "swaps_proven": self.swaps_proven,
            "lines": _rows(self.lines),
            "work": _rows(self.work),
            "backlog": _rows(self.backlog),
            "notices": list(self.notices),
        }


def _rows(records: Sequence[Assignment | Piece | Flight]) -> list[dict[str, Any]]:
    return [
        {
            name: plain_number(value) if isinstance(value, float) else value
            for name, value in asdict(r).items()
        }
        for r in records
    ]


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
    for write_up in scenario.detailed_write_ups:
        if not write_up.is_known and write_up.aircraft in flies:
            needs = scenario.needed_by(write_up)[scenario.mission_index[flies[write_up.aircraft]]]
            _require(not needs, "an aircraft flies with no ETIC")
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
