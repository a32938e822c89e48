"""The working scenario's plans and analyses, shared by all pages.

Each function returns its result, or draws progress in place and returns None (see `background.run`).
Results are keyed by the scenario's `identity`, so a stale one cannot be returned.
"""

from __future__ import annotations

from collections import deque
from collections.abc import Callable, Hashable
from dataclasses import replace
from functools import partial
from threading import Event
from typing import Any, TypeVar

import streamlit as st

from mssm.model.matching import hours_between
from mssm.plan import Assignment, Method, Piece, Plan
from mssm.progress import Progress
from mssm.scenario import Scenario
from mssm.solvers import DEFAULT_TIME_LIMIT
from mssm.store.briefings import briefings
from mssm.ui.state import background, session
from mssm.ui.state.tasks import Search
from mssm.view.plan_view import PlanView
from mssm.what_if import risk, sensitivity
from mssm.what_if.comparison import Comparison, compare
from mssm.what_if.moves import DEFAULT_CANN_HOURS, Ranking, rank_moves
from mssm.what_if.risk import Assumptions

_Timed = TypeVar("_Timed", Assignment, Piece)

_ANALYSES = ("comparison", "ranking", "crew-curve", "lock-cost", "first-outlook", "replay", "cann", "tails")
ASSUMED = {
    "Repairs overrun, %": ("repair_chance", 100, 0, 100),
    "Mean overrun, %": ("repair_overrun", 100, 0, round(risk.MAX_OVERRUN * 100)),
    "Parts are late, %": ("parts_chance", 100, 0, 100),
    "Mean delay, %": ("parts_overrun", 100, 0, round(risk.MAX_OVERRUN * 100)),
    "Replays": ("replays", 1, 1, risk.MAX_REPLAYS),
    "Seed": ("seed", 1, 0, 2**32),
}
"""By its label, each field of `Assumptions`, with the scale in which it is typed and its limits."""
_FIRST_RUNS = 100
_CANN_HOURS = "cann-hours"
_WAIT_FOR_BASELINE = 2.0  # seconds; a hard baseline must not hold up an easy plan


def method() -> Method:
    """The method chosen on the Plan page."""
    chosen: Method = st.session_state.get("method", "optimal")
    return chosen


def choose_method(chosen: Method) -> None:
    st.session_state["method"] = chosen


def time_limit() -> float:
    return float(st.session_state.get("time-limit", DEFAULT_TIME_LIMIT))


def allow_time(seconds: float) -> None:
    """Give searches longer, until the scenario changes."""
    st.session_state["time-limit"] = seconds


def cann_hours() -> float:
    """The cann time chosen on the What-if page."""
    return float(session.preference(_CANN_HOURS) or DEFAULT_CANN_HOURS)


def choose_cann_hours(hours: float) -> None:
    session.set_preference(_CANN_HOURS, str(hours))


def assumed(label: str) -> int:
    """A unit's own figure, and so kept over a restart. The store has it by its label."""
    name, scale, _, most = ASSUMED[label]
    return min(
        int(session.preference(f"assumed: {label}") or round(getattr(Assumptions, name) * scale)), most
    )


def assume(label: str, value: int) -> None:
    session.set_preference(f"assumed: {label}", str(value))


def assumptions() -> Assumptions:
    figures: dict[str, Any] = {
        name: assumed(label) / scale if scale > 1 else assumed(label)
        for label, (name, scale, *_) in ASSUMED.items()
    }
    return Assumptions(**figures)


def identity(scenario: Scenario) -> Hashable:
    """For the key of any result. Its words may tell the time, which the fingerprint does not always cover."""
    return scenario.fingerprint, scenario.start and scenario.clock.wall(scenario.start), scenario.time_zone


def drop_outdated() -> None:
    """Stop analyses of a scenario that has since changed: they would only slow the new plan."""
    current = identity(session.scenario())
    if st.session_state.get("analysed") != current:
        st.session_state["analysed"] = current
        allow_time(DEFAULT_TIME_LIMIT)
        for slot in _ANALYSES:
            background.abandon(slot)
        if session.baseline() is None:  # as when another scenario has been opened
            background.abandon("baseline")


def plan(by: Method | None = None, *, so_far: bool = False) -> Plan | None:
    """The working scenario's plan, by the chosen method unless one is named.

    With `so_far`, a long search gives its best plan meanwhile, under the progress bar.
    """
    by, scenario = by or method(), session.scenario()
    if by != "optimal":
        return background.run("plan", *_solving(scenario, by), "Planning")
    key, search = _near_the_baseline() if session.baseline() else _solving(scenario, by)
    run = background.run_search if so_far else background.run
    if best := run("plan", key, search, "Planning"):
        session.tab().shown = scenario, best
    return best


def day_plan() -> Plan | None:
    """The plan that facts follow, whatever solver or trial is being looked at.

    It is the one with which the day was briefed, if it has not changed since, and else the optimal method's.
    """
    day = session.day()
    if given := next((b for b in briefings(session.tab().store) if b.scenario == day), None):
        return given.plan
    is_shown = not session.is_trial()
    key, search = _near_the_baseline() if is_shown and session.baseline() else _solving(day, "optimal")
    return background.run("day", key, search, "Planning the day as it stands")


def baseline_plan() -> Plan | None:
    """The optimal method's plan for the baseline."""
    return background.run("baseline", *_solving_baseline(), "Planning the baseline")


def comparison() -> Comparison | None:
    scenario, keep, limit = session.scenario(), _kept_plan(), time_limit()

    def work(*, progress: Progress, stop: Event) -> Comparison:
        return compare(scenario, time_limit=limit, keep=keep(), progress=progress, stop=stop)

    return background.run("comparison", _key("comparison"), work, "Running each method")


def ranking() -> Ranking | None:
    """The best next moves."""
    scenario, keep, limit, hours = session.scenario(), _kept_plan(), time_limit(), cann_hours()
    key = _key("ranking", hours)
    if st.session_state.get("ranked", (None,))[0] != key:
        st.session_state["ranked"] = key, deque[Ranking](maxlen=1)
    found = st.session_state["ranked"][1].append
    rank = partial(rank_moves, scenario, cann_hours=hours, time_limit=limit, found=found)

    def work(*, progress: Progress, stop: Event) -> Ranking:
        return rank(keep=keep(), progress=progress, stop=stop)

    return background.run("ranking", key, work, "Trying every move", patience=0.05)


def ranking_so_far() -> Ranking | None:
    """While `ranking` is under way, the moves that it has found."""
    latest: deque[Ranking] = st.session_state["ranked"][1]
    return latest[0] if latest else None


def outlook(view: PlanView, asked: Assumptions) -> risk.Outlook | None:
    """While all its runs are flown, the first few give the figures."""
    key = "outlook", identity(view.scenario), view.plan
    few = replace(asked, replays=min(asked.replays, _FIRST_RUNS))
    first = background.run(
        "first-outlook", (*key, few), partial(risk.outlook, view, few), "Flying the schedule"
    )
    if first is None or few == asked:
        return first
    work = partial(risk.outlook, view, asked)
    return background.run("replay", (*key, asked), work, "Flying it more often", patience=0.05) or first


def crew_curve() -> dict[int, Plan] | None:
    work = partial(sensitivity.crew_curve, session.scenario(), time_limit=time_limit())
    return background.run("crew-curve", _key("crew-curve"), work, "Trying other crew counts", patience=0.05)


def lock_cost() -> sensitivity.LockCost | None:
    scenario, limit = session.scenario(), time_limit()

    def work(*, progress: Progress, stop: Event) -> sensitivity.LockCost:
        return sensitivity.lock_cost(scenario, time_limit=limit, stop=stop)

    return background.run("lock-cost", _key("lock-cost"), work, "Costing the locks")


def _key(*parts: Hashable) -> Hashable:
    baseline_key, _ = _solving_baseline()
    return *parts, identity(session.scenario()), baseline_key


def _solving(scenario: Scenario, by: Method) -> tuple[Hashable, Search]:
    limit, held = time_limit(), session.tab().store.held_plan(scenario)
    return ("solve", identity(scenario), by, limit, held), Search(scenario, by, limit, lambda: held)


def _solving_baseline() -> tuple[Hashable, Search]:
    return _solving(session.baseline() or session.scenario(), "optimal")


def _near_the_baseline() -> tuple[Hashable, Search]:
    return _key("plan"), Search(session.scenario(), "optimal", time_limit(), _kept_plan())


def _kept_plan() -> Callable[[], Plan | None]:
    """For work to call on its own thread: the baseline's plan, whose assignments break ties."""
    task = background.start("baseline", *_solving_baseline())
    now = session.scenario()
    before = session.baseline() or now
    held = session.tab().store.held_plan(before)

    def kept() -> Plan | None:
        if not task.finished(within=_WAIT_FOR_BASELINE) or task.failure:
            return held and by_the_clock(held, before, now)
        return by_the_clock(task.result(), before, now)

    return kept


def by_the_clock(plan: Plan, before: Scenario, now: Scenario) -> Plan:
    """To `keep` across a moved start: a plan of `before`, its work at the same times of day in `now`."""
    if not (elapsed := hours_between(before, now)):
        return plan

    def moved(work: _Timed) -> _Timed:
        return replace(work, start=round(work.start - elapsed, 1), finish=round(work.finish - elapsed, 1))

    work, backlog = (tuple(map(moved, pieces)) for pieces in (plan.work, plan.backlog))
    return replace(plan, assignments=tuple(map(moved, plan.assignments)), work=work, backlog=backlog)
