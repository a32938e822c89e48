"""A plan's work as the rows of a Gantt chart, by crew or by tail."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from itertools import groupby
from typing import Literal, NamedTuple

from mssm.model.roster import ONE_SHOP, Stretch
from mssm.plan import Flight
from mssm.text import shortened
from mssm.view.plan_view import PlanView
from mssm.view.work import Crew, Spans, WorkItem, between, off_duty, on_duty

RowsBy = Literal["crew", "tail"]

NO_MISSION = "Backlog"
"""What stands in place of the mission of a tail that does not fly."""
_BEYOND = 25.0  # hours of roster after the plan's last event, which is more than any view shows


class GanttRow(NamedTuple):
    """One row of a Gantt chart."""

    name: str
    """The crew's shop, the tail, or what else the row holds. It is empty on a tail's further rows."""
    detail: str = ""
    """The crew, or the tail's line or mission."""
    work: Sequence[WorkItem] = ()
    """In the order that it is done."""
    begin: float = 0
    """The plan's hour zero on the axis. The work is moved by it already, and what follows is not."""
    off_duty: Sequence[tuple[float, float]] = ()
    flights: Sequence[Flight] = ()
    group: str | None = None
    """A line is drawn between two groups: the shops, or the tails that fly and the backlog."""

    @property
    def times(self) -> list[float]:
        """The hours on the axis at which something happens."""
        work = [hour for s in self.work for hour in (s.start, s.finish, s.finish + s.cure)]
        return work + [self.begin + max(flight.take_off or 0, 0) for flight in self.flights]


def gantt_rows(view: PlanView, by: RowsBy, begin: float = 0) -> list[GanttRow]:
    """The plan's hour zero is put at `begin`, so that plans with different starts can share an axis."""
    times = [*(s.finish + s.cure for s in view.work), *(flight.take_off or 0 for flight in view.plan.lines)]
    rows = (_by_crew if by == "crew" else _by_tail)(view, max([0, *times]) + _BEYOND)
    return [row._replace(work=[item.later_by(begin) for item in row.work], begin=begin) for row in rows]


def _by_crew(view: PlanView, until: float) -> Iterator[GanttRow]:
    if view.line_up:
        yield GanttRow("Take-offs", flights=view.plan.lines)
    for shop, of_shop in groupby(view.work_lists.items(), key=lambda each: each[0].shop):
        stretches = on_duty(view.scenario, shop or ONE_SHOP, until) if view.kind != "report" else None
        yield from _shop_rows(shop, dict(of_shop), stretches, until)
    instant = sorted((item for item in view.work if item.crew is None), key=lambda item: item.start)
    if instant and not view.line_up:
        yield GanttRow("No repair", work=instant)


def _shop_rows(
    shop: str | None,
    of_crew: Mapping[Crew, Sequence[WorkItem]],
    stretches: Sequence[Stretch] | None,
    until: float,
) -> Iterator[GanttRow]:
    """Crew 1 of one shift follows crew 1 of the last along a row, so that a handover is seen."""
    relays = _relays(stretches or ()) or [{None}]
    for relay in relays:
        of_number: dict[int, list[WorkItem]] = defaultdict(list)
        for crew, its_work in of_crew.items():
            if crew.shift in relay:
                of_number[crew.number] += its_work
        for number, row in sorted(of_number.items()):
            row.sort(key=lambda item: item.start)
            shifts = "/".join(dict.fromkeys(s.crew.shift or "" for s in row if s.crew))
            name = f"{shortened(shifts, 14)} {number}" if len(relays) > 1 else f"Crew {number}"
            manned = (s for s in stretches or () if any(n >= number and by in relay for by, n in s.shifts))
            yield GanttRow(
                shop or "",
                name,
                row,
                off_duty=between(manned, until) if stretches else (),
                group=shop,
            )


def _relays(stretches: Sequence[Stretch]) -> list[set[str | None]]:
    """A shop's shifts, in sets of which no two are ever on duty together."""
    beside: dict[str | None, set[str | None]] = defaultdict(set)
    for stretch in stretches:
        on_duty = dict(stretch.shifts)
        for shift in on_duty:
            beside[shift].update(on_duty)
    relays: list[set[str | None]] = []
    for shift, others in beside.items():
        if relay := next((relay for relay in relays if not relay & others), None):
            relay.add(shift)
        else:
            relays.append({shift})
    return relays


def _by_tail(view: PlanView, until: float) -> Iterator[GanttRow]:
    """Those that fly first, by ETIC. Each of a tail's jobs has a row, shaded by its own shop's hours."""
    scenario, work = view.scenario, view.work
    in_order = sorted(work, key=lambda s: (s.mission is None, s.etic is None, s.etic or 0))
    jobs: dict[str, dict[object, list[WorkItem]]] = {item.aircraft: defaultdict(list) for item in in_order}
    for item in sorted((*work, *_without_a_crew(view)), key=lambda s: (s.start, s.finish)):
        jobs[item.aircraft][item.job, item.write_ups].append(item)
    flights: dict[str | None, list[Flight]] = defaultdict(list)
    for flight in (row.flight for row in view.sorties if row.take_off):
        flights[flight.aircraft].append(flight)
    shops = {s.crew.shop for s in work if s.crew}
    away: dict[str | None, Spans] = {shop: off_duty(scenario, shop or ONE_SHOP, until) for shop in shops}

    if uncovered := flights.get(None):
        yield GanttRow("No aircraft", flights=uncovered, group="lines")
    for tail, of_job in jobs.items():
        for at, row in enumerate(of_job.values()):
            crew, mission = row[0].crew, row[0].mission
            role = (
                view.name(min(flights[tail], key=lambda flight: flight.take_off or 0))
                if flights[tail]
                else mission or NO_MISSION
            )
            yield GanttRow(
                "" if at else tail,
                "" if at else role,
                row,
                off_duty=away[crew.shop] if crew else (),
                flights=() if at else flights[tail],
                group="lines" if mission else NO_MISSION,
            )


def _without_a_crew(view: PlanView) -> Iterator[WorkItem]:
    """A write-up that is only a part or a cure has no piece, yet may be what its line waits for."""
    worked = {item.aircraft for item in view.work if item.job is not None}
    for order in view.orders.values() if view.plan.lines else ():
        job = order.job
        for write_up in order.to_do:
            wait = write_up.wait(view.clock) or 0
            if not write_up.hours and (write_up.cure or (wait and job.aircraft in worked)):
                yield WorkItem(
                    aircraft=job.aircraft,
                    mission=job.mission,
                    crew=None,
                    start=wait,
                    finish=wait,
                    parts=wait,
                    etic=job.finish,
                    write_ups=(write_up,),
                    cure=write_up.cure,
                )
