"""The result: who flies what, and who fixes it when."""

from __future__ import annotations

import datetime
from collections.abc import Sequence
from dataclasses import dataclass, field, fields
from functools import cached_property
from typing import Any, Literal, NamedTuple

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
    """None if it is lost, or its line is uncovered."""
    need_by: float | None
    """None if it is never late. It is negative once it has passed, and hour zero is then still in time."""
    ready: float | None
    """When the write-ups that its line needs are done and cured. With none it is 0, even in the air."""
    made: bool
    reason: str | None = None
    """Why it is missed, in one sentence."""
    weight: int
    take_off: float | None = None
    printed: str | None = None
    """Its printed tail."""
    first: str
    """The number of the first sortie of its line that is still to fly."""
    date: datetime.date | None = None
    """Its flying day. With `line`, it identifies the sortie."""
    turns_from: str | None = None
    """The number of the sortie that it follows in the plan."""
    changed_turn: bool = False
    """Whether the schedule has it follow another, or none."""
    lands: float | None = None
    held_until: float | None = None
    """When a job that its line does not need lets the aircraft go, if that is after `ready`."""

    @property
    def is_lost(self) -> bool:
        """Whether its take-off has passed. It is then missed, and has no aircraft."""
        return self.take_off is not None and self.take_off < 0


@dataclass(frozen=True, kw_only=True)
class FlyingDay:
    """One flying day's share of a plan's figures."""

    date: datetime.date
    missed_weight: int
    changed_turns: int
    swaps: int
    twct: float


class Rank(NamedTuple):
    """The aims of a plan in their order. All but the first are of the first day that has a sortie to fly."""

    missed_weights: tuple[int, ...]
    """Day by day."""
    changed_turns: int
    swaps: int
    twct: float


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
    """No plan that is as good on the earlier aims has a lower TWCT. None if nothing is proven.

    With several flying days it bounds the first day's TWCT, and counts the later days' as they are planned.
    """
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
    """No plan that misses no more, and changes no more turns, has fewer swaps on the first day."""
    lines: tuple[Flight, ...] = ()
    """One for each sortie that is lost or to fly, in the schedule's order. None under the report's rules."""
    work: _Work = _Work()
    """Under the report's rules, always worked out from the assignments."""
    backlog: tuple[Piece, ...] = ()
    """Work on tails with no line, fitted into idle time afterwards. It claims no proof."""
    notices: tuple[str, ...] = ()
    changed_turns: int = 0
    turns_proven: bool = True
    """No plan that misses no more changes fewer turns on the first day."""
    days: tuple[FlyingDay, ...] = ()
    """One for each flying day of `lines`, in order. None without a flying schedule."""

    def __post_init__(self) -> None:
        for name in ("lines", "backlog", "notices", "days"):  # Back from JSON, they are lists.
            object.__setattr__(self, name, tuple(getattr(self, name)))

    @cached_property
    def _assigned_work(self) -> tuple[Piece, ...]:
        return tuple(
            Piece(aircraft=a.aircraft, crew=a.crew, start=a.start, finish=a.finish) for a in self.assignments
        )

    @property
    def aims(self) -> tuple[int, int, float]:
        """The missed weight, the swaps and the TWCT, over all days. To compare plans, use `rank`."""
        return self.missed_weight, self.swaps, self.twct

    @property
    def rank(self) -> Rank:
        """What is minimised, in order: of two plans of one schedule, the lesser is the better."""
        dates = {flight.date for flight in self.lines if not flight.is_lost}
        first: Plan | FlyingDay = next((day for day in self.days if day.date in dates), self)
        missed = tuple(day.missed_weight for day in self.days) or (self.missed_weight,)
        return Rank(missed, first.changed_turns, first.swaps, first.twct)

    @property
    def status(self) -> Literal["optimal", "feasible"]:
        """'optimal' only with a proof of every aim."""
        proven = self.missed_proven and self.turns_proven and self.swaps_proven
        return "optimal" if proven and self.lower_bound == self.twct else "feasible"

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
            "changed_turns": self.changed_turns,
            "swaps": self.swaps,
            "missed_proven": self.missed_proven,
            "turns_proven": self.turns_proven,
            "swaps_proven": self.swaps_proven,
            "days": _rows(self.days),
            "lines": _rows(self.lines),
            "work": _rows(self.work),
            "backlog": _rows(self.backlog),
            "notices": list(self.notices),
        }


def _rows(records: Sequence[Assignment | Piece | Flight | FlyingDay]) -> list[dict[str, Any]]:
    return [{f.name: _plain(getattr(record, f.name)) for f in fields(record)} for record in records]


def _plain(value: object) -> object:
    if isinstance(value, datetime.date):
        return value.isoformat()
    return plain_number(value) if isinstance(value, float) else value
