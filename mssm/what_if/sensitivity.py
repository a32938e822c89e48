"""What crews, locks, a cann or another tail are worth, found by planning again."""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import suppress
from dataclasses import dataclass, replace
from threading import Event
from typing import NamedTuple

from mssm import edits
from mssm.edits.flight_line import edit_sortie
from mssm.errors import InputError
from mssm.limits import MAX_CREWS
from mssm.model.availability import Obstacle
from mssm.plan import Plan
from mssm.progress import Progress, ignore_progress
from mssm.scenario import Scenario, WriteUp
from mssm.solvers import DEFAULT_TIME_LIMIT, solve
from mssm.text import listed, number
from mssm.view.answer import before_twct, made
from mssm.view.plan_view import PlanView
from mssm.view.sorties import SortieKey, sortie_key
from mssm.view.status import comparable_etics
from mssm.what_if.baseline import Difference

_OVERRIDDEN: dict[Obstacle | None, str] = {
    "unavailable": "it is unavailable then",
    "config": "it has another configuration",
    "phase": "it would overfly its phase",
}


@dataclass(frozen=True)
class LockCost:
    twct: float
    """How much lower the TWCT would be with no locks."""
    proven: bool
    sorties_or_swaps: bool = False
    """With no locks, less would be missed or swapped, which counts before any TWCT."""


def lock_cost(
    scenario: Scenario, *, time_limit: float = DEFAULT_TIME_LIMIT, stop: Event | None = None
) -> LockCost:
    locked, free = (
        solve(s, time_limit=time_limit, stop=stop) for s in (scenario, replace(scenario, locks=()))
    )
    # A locked plan is also a plan without locks, so an unfinished search cannot make the cost negative.
    twct = (
        max(0.0, round(locked.rank.twct - free.rank.twct, 1))
        if before_twct(free.rank) == before_twct(locked.rank)
        else 0.0
    )
    return LockCost(
        twct, locked.status == free.status == "optimal", before_twct(free.rank) < before_twct(locked.rank)
    )


def crew_curve(
    scenario: Scenario,
    *,
    time_limit: float = DEFAULT_TIME_LIMIT,
    progress: Progress = ignore_progress,
    stop: Event | None = None,
) -> dict[int, Plan]:
    """The best plan for up to five crews fewer and three more, by rising number. If stopped, those done."""
    counts = range(max(1, scenario.crews - 5), min(scenario.crews + 3, MAX_CREWS) + 1)
    plans = {}
    for crews in sorted(counts, key=lambda count: abs(count - scenario.crews)):
        if stop is not None and stop.is_set():
            break
        plans[crews] = solve(replace(scenario, crews=crews), time_limit=time_limit, stop=stop)
        progress(len(plans), len(counts))
    return dict(sorted(plans.items()))


class Figure(NamedTuple):
    name: str
    before: str
    after: str


@dataclass(frozen=True)
class Price:
    difference: Difference
    figures: tuple[Figure, ...]
    """Sorties covered and swaps where there are take-offs, the TWCT, and both tails' ETICs."""

    @property
    def proven(self) -> bool:
        return self.difference.before.status == self.difference.after.status == "optimal"


def price(
    view: PlanView,
    write_up: WriteUp,
    donor: str,
    hours: float,
    *,
    time_limit: float = DEFAULT_TIME_LIMIT,
    stop: Event | None = None,
) -> Price:
    """`view` is of the best plan without it. Raises `InputError` if the donor cannot be spared."""
    canned = edits.cannibalise(view.scenario, write_up, donor, hours)
    after = PlanView(canned, solve(canned, time_limit=time_limit, keep=view.plan, stop=stop))
    return Price(Difference(view, after), tuple(_figures(view, after, write_up.aircraft, donor)))


def _figures(before: PlanView, after: PlanView, receiver: str, donor: str) -> Iterator[Figure]:
    if before.line_up:
        yield Figure("Sorties covered", f"{made(before.plan):,}", f"{made(after.plan):,}")
        if before.plan.changed_turns or after.plan.changed_turns:
            yield Figure("Changed turns", f"{before.plan.changed_turns:,}", f"{after.plan.changed_turns:,}")
        yield Figure("Swaps", f"{before.plan.swaps:,}", f"{after.plan.swaps:,}")
    yield Figure("TWCT", number(before.plan.twct), number(after.plan.twct))
    for name, tail in (("Receiver's ETIC", receiver), ("Donor's ETIC", donor)):
        etics = comparable_etics(before.board[tail], after.board[tail])
        yield Figure(name, *(etic.text(before.clock.brief) for etic in etics))
    yield Figure("Donor's status", before.board[donor].tail.code, after.board[donor].tail.code)


class TailChoice(NamedTuple):
    """A tail that can fly a sortie, and what giving it that sortie costs."""

    tail: str
    cost: str


def tails_for(
    view: PlanView,
    key: SortieKey,
    *,
    time_limit: float = DEFAULT_TIME_LIMIT,
    progress: Progress = ignore_progress,
    stop: Event | None = None,
) -> list[TailChoice]:
    """The other tails that could be ready for a sortie, best first. Each is pinned to it and planned for."""
    scenario, row = view.scenario, next(row for row in view.sorties if sortie_key(row.flight) == key)
    k, take_off = scenario.mission_index[row.leg.mission], row.leg.take_off or 0
    printed = scenario.spares_printed_for(row.leg.day)
    others = (view.board[tail].tail for tail in dict.fromkeys([*printed, *scenario.aircraft]))
    tails = [t.aircraft for t in others if (hours := t.hours_to[k]) is not None and hours <= take_off]
    found = []
    for done, tail in enumerate(tails):
        progress(done, len(tails))
        if (tail == row.flight.aircraft and row.flight.made) or (stop and stop.is_set()):
            continue
        with suppress(InputError):  # It is taken out, or in the air.
            pinned = edit_sortie(scenario, scenario.flying[row.leg.at], pinned=tail)
            after = PlanView(pinned, solve(pinned, time_limit=time_limit, keep=view.plan, stop=stop))
            if any(flight.made and sortie_key(flight) == key for flight in after.plan.lines):
                overridden = _OVERRIDDEN.get(
                    scenario.availability[tail].obstacle_to(row.leg._replace(pinned=""))
                )
                costs = [*filter(None, [overridden]), *_costs(Difference(view, after))]
                found.append(
                    (bool(overridden), after.plan.rank, TailChoice(tail, listed(costs) or "no cost"))
                )
    return [choice for *_, choice in sorted(found, key=lambda each: each[:2])]


def _costs(difference: Difference) -> Iterator[str]:
    for does, flights in (("saves", difference.saved), ("loses", difference.lost)):
        if flights:
            yield f"{does} {listed(difference.names(flights))}"
    yield from difference.departures
    if before_twct(difference.after.rank) == before_twct(difference.before.rank) and difference.saving < 0:
        yield f"TWCT {number(-difference.saving)} higher"
