"""Everything that a briefing says, worked out before it is laid out, and the questions from the room."""

from __future__ import annotations

from dataclasses import dataclass, field, replace
from datetime import UTC, datetime
from functools import cached_property
from threading import TIMEOUT_MAX, Event, Thread

from mssm import edits
from mssm.plan import Plan
from mssm.progress import Progress, ignore_progress
from mssm.scenario import Scenario
from mssm.solvers import DEFAULT_TIME_LIMIT, solve
from mssm.text import counted
from mssm.view.plan_view import PlanView
from mssm.view.week import week
from mssm.what_if.baseline import Difference
from mssm.what_if.comparison import Comparison, compare
from mssm.what_if.moves import DEFAULT_CANN_HOURS, Move, Ranking, rank_moves
from mssm.what_if.risk import Assumptions, Outlook, outlook

_RANKING_ALLOWANCE = 3  # time limits, for all the moves together


@dataclass(frozen=True, kw_only=True)
class Facts:
    """What is briefed: a plan, and all that has been worked out about it so far."""

    view: PlanView
    made: datetime
    comparison: Comparison | None = None
    """None, like `ranking`, while it is being worked out."""
    ranking: Ranking | None = None
    outlook: Outlook | None = None
    """Only a schedule of several days has one."""
    baseline: PlanView | None = None
    what_ifs: tuple[str, ...] = ()
    """Changes that are only supposed. Every slide owns up to them."""
    trial: bool = False
    """The scenario is being tried out, and is not the day as it stands. Every slide says so."""

    @property
    def scenario(self) -> Scenario:
        return self.view.scenario

    @property
    def plan(self) -> Plan:
        return self.view.plan

    @property
    def as_of(self) -> datetime:
        """Hour zero, on the scenario's clock: its start time if it has one."""
        return self.scenario.clock.local(self.scenario.start or self.made)

    @cached_property
    def since_baseline(self) -> Difference | None:
        return Difference.between(self.baseline, self.view) if self.baseline else None


def gather(
    scenario: Scenario, *, time_limit: float = DEFAULT_TIME_LIMIT, progress: Progress = ignore_progress
) -> Facts:
    """Plan by the optimal method, compare the others and rank the moves."""
    plan = solve(scenario, time_limit=time_limit)
    view = PlanView(scenario, plan)
    return Facts(
        view=view,
        outlook=outlook(view, Assumptions()) if week(view) else None,
        made=datetime.now(UTC),
        comparison=compare(scenario, beside=plan, time_limit=time_limit),
        ranking=best_moves(scenario, plan, time_limit=time_limit, progress=progress),
    )


def best_moves(
    scenario: Scenario,
    plan: Plan,
    *,
    time_limit: float,
    cann_hours: float = DEFAULT_CANN_HOURS,
    progress: Progress = ignore_progress,
    stop: Event | None = None,
) -> Ranking:
    """As much of the ranking as a room will wait for. On a big fleet it comes back incomplete."""
    enough = _set_after(_RANKING_ALLOWANCE * time_limit, or_once=stop or Event())
    return rank_moves(
        scenario, cann_hours=cann_hours, time_limit=time_limit, keep=plan, progress=progress, stop=enough
    )


def _set_after(seconds: float, or_once: Event) -> Event:
    event = Event()

    def watch() -> None:
        or_once.wait(min(seconds, TIMEOUT_MAX))
        event.set()

    Thread(target=watch, daemon=True).start()
    return event


@dataclass(frozen=True)
class Showing:
    """What the room is looking at, and the way back from it. Its questions are answered on copies."""

    source: str
    """How the presenter's menu names `origin`."""
    origin: Scenario
    """The scenario before any what-if."""
    scenario: Scenario
    moves: tuple[str, ...] = ()
    keep: Plan | None = None
    """The plan that the room saw last. Tails stay on its missions unless a change gains something."""
    before: Showing | None = None
    since: datetime = field(default_factory=lambda: datetime.now(UTC))

    @classmethod
    def of(cls, source: str, scenario: Scenario) -> Showing:
        return cls(source, scenario, scenario)

    @property
    def what_ifs(self) -> tuple[str, ...]:
        crews = self.scenario.crews
        if crews == self.origin.crews:
            return self.moves
        each = " in each shop" if self.scenario.has_several_shops else ""
        return *self.moves, f"{counted(crews, 'crew')}{each}, not {self.origin.crews:,}"

    @property
    def first(self) -> Showing:
        """Before all questions."""
        showing = self
        while showing.before:
            showing = showing.before
        return showing

    def with_crews(self, crews: int, seen: Plan | None) -> Showing:
        return self._then(edits.set_crews(self.scenario, crews), self.moves, seen)

    def with_move(self, move: Move, seen: Plan | None) -> Showing:
        after = move.apply(self.scenario)
        told: tuple[str, ...] = (move.brief,)
        if after.crews != self.scenario.crews:  # `what_ifs` tells the crews, which can be changed again.
            told = move.steps[:1] if move.aircraft else ()
        return self._then(after, (*self.moves, *told), seen)

    def switched_to(self, source: str, scenario: Scenario) -> Showing:
        return Showing(source, scenario, scenario, before=self, since=self.since)

    def _then(self, scenario: Scenario, moves: tuple[str, ...], seen: Plan | None) -> Showing:
        return replace(self, scenario=scenario, moves=moves, keep=seen or self.keep, before=self)
