"""A plan's pieces of work as the Gantt charts and the work lists show them."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterable
from dataclasses import dataclass, replace
from typing import Literal, NamedTuple

from mssm.model.roster import ONE_SHOP
from mssm.plan import Piece, Plan
from mssm.scenario import Scenario, WriteUp
from mssm.view.etics import outlooks
from mssm.view.work import work_orders

Sequel = Literal["done", "handed over", "laid down"]
"""What becomes of a job as a stint ends."""


class Crew(NamedTuple):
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
class Stint:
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

    def later_by(self, hours: float) -> Stint:
        etic = None if self.etic is None else self.etic + hours
        start, finish, parts = (hour + hours for hour in (self.start, self.finish, self.parts))
        return replace(self, start=start, finish=finish, parts=parts, etic=etic)


def stints(scenario: Scenario, plan: Plan) -> tuple[Stint, ...]:
    """The work and then the backlog. A tail that flies with no work has one of zero hours, at its ETIC."""
    orders = {order.job.aircraft: order for order in work_orders(scenario, plan)}
    etics: dict[str, float | None] = {job.aircraft: job.finish for job in plan.assignments}
    if any(piece.aircraft not in orders for piece in (*plan.work, *plan.backlog)):
        etics = {each.tail.aircraft: each.etic for each in outlooks(scenario, plan) if each.planned} | etics

    starts: dict[int | None, set[float]] = defaultdict(set)
    for piece in (*plan.work, *plan.backlog):
        starts[piece.write_up].add(piece.start)

    def sequel(piece: Piece) -> Sequel:
        if piece.write_up is None or piece.finish > max(starts[piece.write_up]):
            return "done"
        return "handed over" if piece.finish in starts[piece.write_up] else "laid down"

    def stint(piece: Piece, backlog: bool) -> Stint:
        order = orders.get(piece.aircraft)
        if piece.write_up is None:
            write_ups = orders[piece.aircraft].to_do
        else:
            write_ups = (scenario.write_ups[piece.write_up],)
        shop = None if piece.shop == ONE_SHOP else piece.shop
        then = sequel(piece)
        return Stint(
            aircraft=piece.aircraft,
            mission=order.job.mission if order else None,
            crew=Crew(shop, piece.shift, piece.crew) if piece.crew else None,
            start=piece.start,
            finish=piece.finish,
            parts=max((w.wait(scenario.clock) or 0 for w in write_ups), default=0),
            etic=etics.get(piece.aircraft),
            write_ups=write_ups,
            backlog=backlog,
            job=piece.write_up,
            then=then,
            cure=write_ups[0].cure if piece.write_up is not None and then == "done" else 0,
        )

    worked = {piece.aircraft for piece in plan.work}
    untouched = (
        Piece(aircraft=job.aircraft, crew=None, start=job.finish, finish=job.finish)
        for job in plan.assignments
        if job.aircraft not in worked
    )
    return (*(stint(p, False) for p in (*plan.work, *untouched)), *(stint(p, True) for p in plan.backlog))


def by_crew(scenario: Scenario, work: Iterable[Stint]) -> dict[Crew, list[Stint]]:
    """Each crew's stints in the order of work. Shops and shifts come as the roster lists them."""
    of_crew: dict[Crew, list[Stint]] = defaultdict(list)
    for stint in sorted(work, key=lambda stint: stint.start):
        if stint.crew:
            of_crew[stint.crew].append(stint)
    shops: dict[str | None, int] = {shop: at for at, shop in enumerate(scenario.shop_names)}
    shifts: dict[str | None, int] = {s.name: at for at, s in reversed(list(enumerate(scenario.shifts)))}
    order = sorted(
        of_crew, key=lambda crew: (shops.get(crew.shop, -1), shifts.get(crew.shift, -1), crew.number)
    )
    return {crew: of_crew[crew] for crew in order}
