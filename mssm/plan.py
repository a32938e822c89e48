"""The result: who flies what, and who fixes it when."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import asdict, dataclass, field
from functools import cached_property
from typing import Any, Literal

from mssm.scenario import Rules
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


class _Work:
    """`Plan.work`. Under the report's rules it is made when first read: most plans are only compared."""

    def __set__(self, plan: Plan, pieces: Sequence[Piece]) -> None:
        vars(plan)["_given_work"] = tuple(pieces)

    def __get__(self, plan: Plan | None, owner: type) -> tuple[Piece, ...]:
        if plan is None:
            return ()  # the field's default
        return plan._assigned_work if plan.rules == "report" else vars(plan)["_given_work"]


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
    work: _Work = _Work()
    """Under the report's rules, always worked out from the assignments."""
    backlog: tuple[Piece, ...] = ()
    """Work on tails with no line, fitted into idle time afterwards. It claims no proof."""
    notices: tuple[str, ...] = ()

    def __post_init__(self) -> None:
        for name in ("lines", "backlog", "notices"):  # Back from JSON, they are lists.
            object.__setattr__(self, name, tuple(getattr(self, name)))

    @cached_property
    def _assigned_work(self) -> tuple[Piece, ...]:
        return tuple(
            Piece(aircraft=a.aircraft, crew=a.crew, start=a.start, finish=a.finish) for a in self.assignments
        )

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
