"""A plan's stints as the rows of a Gantt chart."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterator, Sequence
from itertools import groupby
from typing import Literal, NamedTuple

from mssm.model.roster import ONE_SHOP, Stretch
from mssm.output.charts.palette import NO_MISSION
from mssm.output.charts.style import plain
from mssm.plan import Flight, Plan
from mssm.scenario import Scenario
from mssm.view.off_duty import Spans, between, off_duty, on_duty
from mssm.view.readiness import has_take_offs
from mssm.view.stints import Crew, Stint, by_crew, stints
from mssm.view.work import work_orders

RowsBy = Literal["crew", "tail"]

_BEYOND = 25.0  # hours of roster after the plan's last event, which is more than any view shows


class Row(NamedTuple):
    label: str
    stints: Sequence[Stint] = ()
    """In the order of work."""
    begin: float = 0
    """The plan's hour zero on the axis. The stints are moved by it already, and what follows is not."""
    off_duty: Sequence[tuple[float, float]] = ()
    flights: Sequence[Flight] = ()
    group: str | None = None
    """A line is drawn between two groups: the shops, or the tails that fly and the backlog."""

    @property
    def times(self) -> list[float]:
        """At which something happens, on the axis."""
        work = [hour for s in self.stints for hour in (s.start, s.finish, s.finish + s.cure)]
        return work + [self.begin + max(flight.take_off or 0, 0) for flight in self.flights]


def rows(scenario: Scenario, plan: Plan, by: RowsBy, begin: float = 0) -> list[Row]:
    """With the plan's hour zero at `begin`, so that plans with different starts can share an axis."""
    work = stints(scenario, plan)
    times = [*(s.finish + s.cure for s in work), *(flight.take_off or 0 for flight in plan.lines)]
    made = (_by_crew if by == "crew" else _by_tail)(scenario, plan, work, max([0, *times]) + _BEYOND)
    return [row._replace(stints=[s.later_by(begin) for s in row.stints], begin=begin) for row in made]


def _by_crew(scenario: Scenario, plan: Plan, work: Sequence[Stint], until: float) -> Iterator[Row]:
    if has_take_offs(plan):
        yield Row("Take-offs", flights=plan.lines)
    for shop, of_shop in groupby(by_crew(scenario, work).items(), key=lambda each: each[0].shop):
        stretches = on_duty(scenario, shop or ONE_SHOP, until) if plan.rules != "report" else None
        yield from _shop_rows(shop, dict(of_shop), stretches, until)
    if not has_take_offs(plan) and (instant := [stint for stint in work if stint.crew is None]):
        yield Row("No repair", sorted(instant, key=lambda stint: stint.start))  # They take no crew.


def _shop_rows(
    shop: str | None, of_crew: dict[Crew, list[Stint]], stretches: Sequence[Stretch] | None, until: float
) -> Iterator[Row]:
    """Crew 1 of one shift follows crew 1 of the last along a row, so that a handover is seen."""
    relays = _relays(stretches or ()) or [{None}]
    for relay in relays:
        of_number: dict[int, list[Stint]] = defaultdict(list)
        for crew, its_stints in of_crew.items():
            if crew.shift in relay:
                of_number[crew.number] += its_stints
        for number, row in sorted(of_number.items()):
            row.sort(key=lambda stint: stint.start)
            shifts = "/".join(dict.fromkeys(s.crew.shift or "" for s in row if s.crew))
            name = f"{plain(shifts, 14)} {number}" if len(relays) > 1 else f"Crew {number}"
            manned = (s for s in stretches or () if any(n >= number and by in relay for by, n in s.shifts))
            yield Row(
                f"{plain(shop, 18)}<br>{name}" if shop else name,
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


def _by_tail(scenario: Scenario, plan: Plan, work: Sequence[Stint], until: float) -> Iterator[Row]:
    """Those that fly first, by ETIC. Each of a tail's jobs has a row, shaded by its own shop's hours."""
    in_order = sorted(work, key=lambda s: (s.mission is None, s.etic is None, s.etic or 0))
    jobs: dict[str, dict[object, list[Stint]]] = {stint.aircraft: defaultdict(list) for stint in in_order}
    for stint in sorted((*work, *_without_a_crew(scenario, plan, work)), key=lambda s: (s.start, s.finish)):
        jobs[stint.aircraft][stint.job, stint.write_ups].append(stint)
    flights: dict[str | None, list[Flight]] = defaultdict(list)
    for flight in plan.lines if has_take_offs(plan) else ():
        flights[flight.aircraft].append(flight)
    shops = {s.crew.shop for s in work if s.crew}
    away: dict[str | None, Spans] = {shop: off_duty(scenario, shop or ONE_SHOP, until) for shop in shops}

    if uncovered := flights.get(None):
        yield Row("No aircraft", flights=uncovered, group="lines")
    for tail, of_job in jobs.items():
        for at, row in enumerate(of_job.values()):
            crew, mission = row[0].crew, row[0].mission
            role = flights[tail][0].first if flights[tail] else mission or NO_MISSION
            yield Row(
                "" if at else f"{plain(tail, 16)} · {plain(role, 16)}",
                row,
                off_duty=away[crew.shop] if crew else (),
                flights=() if at else flights[tail],
                group="lines" if mission else NO_MISSION,
            )


def _without_a_crew(scenario: Scenario, plan: Plan, work: Sequence[Stint]) -> Iterator[Stint]:
    """A write-up that is only a part or a cure has no piece, yet may be what its line waits for."""
    worked = {stint.aircraft for stint in work if stint.job is not None}
    for order in work_orders(scenario, plan) if plan.lines else ():
        job = order.job
        for write_up in order.to_do:
            wait = write_up.wait(scenario.clock) or 0
            if not write_up.hours and (write_up.cure or (wait and job.aircraft in worked)):
                yield Stint(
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
