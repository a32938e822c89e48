"""The work lists: a plan's pieces of work with all that is said of them, and the hours that crews are off."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator, Mapping
from dataclasses import dataclass, replace
from itertools import chain, takewhile
from typing import Literal, NamedTuple

from mssm.model.roster import ONE_SHOP, Stretch
from mssm.plan import Piece, Plan
from mssm.scenario import Scenario, WriteUp
from mssm.view.repairs import WorkOrder

Sequel = Literal["done", "handed over", "laid down"]
"""What becomes of a job as a piece of work ends."""
Spans = list[tuple[float, float]]


class Crew(NamedTuple):
    """One crew of one shift of one shop."""

    shop: str | None
    """None, like `shift`, where there is only one."""
    shift: str | None
    number: int

    @property
    def team(self) -> str:
        """'Avionics · Swings', or ''."""
        return " · ".join(filter(None, [self.shop, self.shift]))

    @property
    def label(self) -> str:
        """'Avionics · Swings · Crew 1', or 'Crew 1'."""
        return " · ".join(filter(None, [self.team, f"Crew {self.number}"]))


@dataclass(frozen=True, kw_only=True)
class WorkItem:
    """A piece of work, with all that a chart or a work list says of it."""

    aircraft: str
    mission: str | None
    """None on a tail that does not fly."""
    crew: Crew | None
    """None for zero hours."""
    start: float
    finish: float
    parts: float
    """When its parts are in."""
    etic: float | None
    """The tail's. None if the plan gives it none."""
    write_ups: tuple[WriteUp, ...]
    backlog: bool = False
    job: int | None = None
    """Its write-up's position in the scenario. None if it is a tail's whole repair, or no repair at all."""
    then: Sequel = "done"
    cure: float = 0
    """The hours of cure that follow it."""

    @property
    def hours(self) -> float:
        return round(self.finish - self.start, 1)

    @property
    def subject(self) -> str:
        """The tail's mission, or on a tail with none the subsystem."""
        return self.mission or self.write_ups[0].subsystem

    @property
    def shop(self) -> str:
        return (self.crew and self.crew.shop) or ONE_SHOP

    def later_by(self, hours: float) -> WorkItem:
        etic = None if self.etic is None else self.etic + hours
        start, finish, parts = (hour + hours for hour in (self.start, self.finish, self.parts))
        return replace(self, start=start, finish=finish, parts=parts, etic=etic)


def work_items(
    scenario: Scenario, plan: Plan, orders: Mapping[str, WorkOrder], etic_of: Callable[[str], float | None]
) -> Iterator[WorkItem]:
    """The work and then the backlog. A tail that flies with no work has one of zero hours, at its ETIC."""
    starts: dict[int | None, set[float]] = defaultdict(set)
    for piece in (*plan.work, *plan.backlog):
        starts[piece.write_up].add(piece.start)

    missions = {job.aircraft: job.mission for job in plan.assignments}
    missions |= {
        tail: order.job.mission for tail, order in orders.items()
    }  # Today's comes before a later one.

    def sequel(piece: Piece) -> Sequel:
        if piece.write_up is None or piece.finish > max(starts[piece.write_up]):
            return "done"
        return "handed over" if piece.finish in starts[piece.write_up] else "laid down"

    def item(piece: Piece, *, backlog: bool) -> WorkItem:
        order = orders.get(piece.aircraft)
        if piece.write_up is None:
            write_ups = orders[piece.aircraft].to_do
        else:
            write_ups = (scenario.write_ups[piece.write_up],)
        shop = None if piece.shop == ONE_SHOP else piece.shop
        then = sequel(piece)
        return WorkItem(
            aircraft=piece.aircraft,
            mission=missions.get(piece.aircraft),
            crew=Crew(shop, piece.shift, piece.crew) if piece.crew else None,
            start=piece.start,
            finish=piece.finish,
            parts=max((w.wait(scenario.clock) or 0 for w in write_ups), default=0),
            etic=order.job.finish if order else etic_of(piece.aircraft),
            write_ups=write_ups,
            backlog=backlog,
            job=piece.write_up,
            then=then,
            cure=write_ups[0].cure if piece.write_up is not None and then == "done" else 0,
        )

    worked = {piece.aircraft for piece in plan.work}
    untouched = (
        Piece(aircraft=job.aircraft, crew=None, start=job.finish, finish=job.finish)
        for job in (order.job for order in orders.values())
        if job.aircraft not in worked
    )
    yield from (item(piece, backlog=False) for piece in (*plan.work, *untouched))
    yield from (item(piece, backlog=True) for piece in plan.backlog)


def by_crew(scenario: Scenario, work: Iterable[WorkItem]) -> dict[Crew, list[WorkItem]]:
    """Each crew's work in the order that it is done. Shops and shifts come as the roster lists them."""
    of_crew: dict[Crew, list[WorkItem]] = defaultdict(list)
    for item in sorted(work, key=lambda item: item.start):
        if item.crew:
            of_crew[item.crew].append(item)
    shops: dict[str | None, int] = {shop: at for at, shop in enumerate(scenario.shop_names)}
    shifts: dict[str | None, int] = {s.name: at for at, s in reversed(list(enumerate(scenario.shifts)))}
    order = sorted(
        of_crew, key=lambda crew: (shops.get(crew.shop, -1), shifts.get(crew.shift, -1), crew.number)
    )
    return {crew: of_crew[crew] for crew in order}


def shop_visits(work: Iterable[WorkItem]) -> list[WorkItem]:
    """The work joined into one item for each unbroken time that a shop is on a tail."""
    visits: dict[tuple[str | None, str], list[WorkItem]] = defaultdict(list)
    for item in sorted(work, key=lambda item: item.start):
        if item.crew:
            earlier = visits[item.crew.shop, item.aircraft]
            if earlier and item.start <= earlier[-1].finish:
                last = earlier.pop()
                write_ups = last.write_ups + item.write_ups
                item = replace(last, finish=max(last.finish, item.finish), write_ups=write_ups)
            earlier.append(item)
    return sorted(chain(*visits.values()), key=lambda item: item.start)


def off_duty(scenario: Scenario, shop: str, until: float) -> Spans:
    """Spans of hours from zero to `until` without the shop's crews."""
    if scenario.rules == "report":
        return []
    return between(on_duty(scenario, shop, until), until)


def on_duty(scenario: Scenario, shop: str, until: float) -> list[Stretch]:
    """The shop's stretches that begin before this hour."""
    return list(takewhile(lambda each: each.start / 10 < until, scenario.stretches(shop)))


def between(stretches: Iterable[Stretch], until: float) -> Spans:
    """The hours from zero to `until` that these stretches leave."""
    spans, covered = [], 0.0
    for stretch in stretches:
        spans.append((covered, stretch.start / 10))
        covered = stretch.end / 10
    return [(since, to) for since, to in (*spans, (covered, until)) if since < to]
