"""The line-up: each sortie's margin and swap, and the goes with the spares that they really have."""

from __future__ import annotations

import math
from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, replace
from datetime import date
from typing import Any, NamedTuple

from mssm.model.flying import Leg
from mssm.plan import Flight, FlyingDay, Plan
from mssm.scenario import Floats, Scenario
from mssm.text import DAYS, day_and_month, duration
from mssm.view.repairs import Repair

SPARES_EXPLAINED = "A spare could take one of the go's sorties in time, and still fly any of its own."
IN_LEAD_TIME = "in lead time"
"""The margin of a tail that is ready for take-off, but later than aircraft are usually wanted."""
SortieKey = tuple[date | None, str]
"""A flying day and a number, which together identify a sortie or a line."""
BETWEEN_GOES = 2.0  # hours without a take-off


@dataclass(frozen=True)
class SortieRow:
    """One sortie, with all that a line-up says of it."""

    flight: Flight
    leg: Leg
    name: str
    """Its number, with the day if that is not the plan's first."""
    take_off: str
    """As it is shown, like `ready`. Either is empty if the sortie has none."""
    ready: str
    margin: float | None
    """Hours from ready to needed, negative if it is late. None if it has no aircraft or no take-off."""

    @property
    def margin_text(self) -> str:
        """'1.5 h', '0 h', '5.5 h late', 'in lead time' or ''."""
        if self.margin is None:
            return ""
        if self.margin >= 0:
            return duration(abs(self.margin))
        return IN_LEAD_TIME if self.flight.made else f"{duration(-self.margin)} late"

    @property
    def changed_turn(self) -> str:
        """'turns from 103' or 'no longer a turn', where the schedule says otherwise. Else ''."""
        if not self.flight.changed_turn:
            return ""
        return f"turns from {self.flight.turns_from}" if self.flight.turns_from else "no longer a turn"

    @property
    def in_place_of(self) -> str:
        """The printed tail, if the plan has another tail or none."""
        return "" if self.flight.printed == self.flight.aircraft else self.flight.printed or ""

    @property
    def can_slip(self) -> bool:
        """Whether it is made by a tail that still needs work."""
        waits = self.flight.ready or self.flight.held_until
        return self.flight.made and bool(waits) and self.margin is not None


class Go(NamedTuple):
    """Sorties that take off close together, and the tails that stand by for them."""

    flights: tuple[Flight, ...]
    """By take-off."""
    cover: dict[str, tuple[Flight, ...]]
    """Each spare with the sorties that it could take. The printed spares come first, in their order."""
    in_work: tuple[str, ...]
    """Those that could stand in, but that the plan has in work or curing at the time."""
    printed: tuple[str, ...]
    """The day's printed spares that do not fly in it, whether or not they can stand in."""

    @property
    def first(self) -> float:
        """The hour of its first take-off."""
        return self.flights[0].take_off or 0

    @property
    def last(self) -> float:
        return self.flights[-1].take_off or 0

    @property
    def spares(self) -> tuple[str, ...]:
        """The tails that could stand in for any of its sorties."""
        return tuple(tail for tail, flights in self.cover.items() if flights == self.flights)

    @property
    def partial_spares(self) -> dict[str, tuple[str, ...]]:
        """The others, each with its mission types or, where those do not tell it, its sorties' numbers."""
        partial = {}
        for tail, flights in self.cover.items():
            types = tuple(dict.fromkeys(flight.mission for flight in flights))
            is_by_type = len(flights) == sum(flight.mission in types for flight in self.flights)
            if flights != self.flights:
                partial[tail] = types if is_by_type else tuple(flight.line for flight in flights)
        return partial


def sortie_key(flight: Flight) -> SortieKey:
    return flight.date, flight.line


def line_key(flight: Flight) -> SortieKey:
    return flight.date, flight.first


def sortie_name(flight: Flight, today: date | None) -> str:
    """'101', or on another flying day than `today` '101 on Wed', with the date if that is a week away."""
    if flight.date is None or today is None or flight.date == today:
        return flight.line
    is_near = abs((flight.date - today).days) < len(DAYS)
    return f"{flight.line} on {DAYS[flight.date.weekday()] if is_near else day_and_month(flight.date)}"


def sortie_row(scenario: Scenario, flight: Flight, leg: Leg, today: date | None) -> SortieRow:
    """A tail is ready once it has landed and no job holds it, though neither counts in the TWCT."""
    clock, name = scenario.clock, sortie_name(flight, today)
    take_off = "" if flight.take_off is None else clock.time(flight.take_off)
    if flight.aircraft is None or flight.ready is None:
        return SortieRow(flight, leg, name, take_off, "", None)
    landings = (gone.lands or 0 for gone in scenario.availability[flight.aircraft].flown)
    ready = max(flight.ready, flight.held_until or 0, *landings)
    margin = None if flight.need_by is None else round(flight.need_by - ready, 1)
    return SortieRow(flight, leg, name, take_off, clock.brief(ready) if ready else "now", margin)


def one_day(plan: Plan, day: date | None) -> Plan:
    """The plan with only this flying day's sorties, lines and figures. It keeps all of its work."""
    if len(plan.days) < 2:
        return plan
    return with_sorties(plan, [flight for flight in plan.lines if flight.date == day])


def with_sorties(plan: Plan, flights: Sequence[Flight]) -> Plan:
    """The plan with these of its sorties, and with its lines and figures counted from them."""
    lines: dict[SortieKey, list[Flight]] = defaultdict(list)
    for flight in sorted(flights, key=lambda flight: flight.take_off or 0):
        if flight.aircraft:
            lines[line_key(flight)].append(flight)
    jobs = {(job.aircraft, job.finish): job for job in plan.assignments}
    assignments = (
        replace(job, mission=line[0].mission, weight=sum(flight.weight for flight in line))
        for line in lines.values()
        if (job := jobs.get((line[0].aircraft or "", line[0].ready or 0)))
    )
    days = sorted({flight.date for flight in flights if flight.date})
    whole = _figures(flights)
    is_proven = plan.lower_bound == plan.twct
    return replace(
        plan,
        lines=tuple(flights),
        assignments=tuple(sorted(assignments, key=lambda job: (job.finish, -job.weight))),
        days=tuple(FlyingDay(date=day, **_figures([f for f in flights if f.date == day])) for day in days),
        lower_bound=whole["twct"] if is_proven else None,
        **whole,
    )


def _figures(flights: Sequence[Flight]) -> dict[str, Any]:
    """The aims as these sorties meet them, by the names that `Plan` and `FlyingDay` give them."""
    return {
        "missed_weight": sum(flight.weight for flight in flights if not flight.made),
        "changed_turns": sum(flight.changed_turn for flight in flights),
        "swaps": len(swapped_lines(flights)),
        "twct": round(sum(flight.weight * (flight.ready or 0) for flight in flights), 1),
    }


def is_swap(flight: Flight) -> bool:
    return flight.made and flight.printed not in (None, flight.aircraft)


def swapped_lines(flights: Iterable[Flight]) -> dict[SortieKey, Flight]:
    """For each line that is swapped, one of its sorties that is made."""
    return {line_key(flight): flight for flight in flights if is_swap(flight)}


def by_line(rows: Iterable[SortieRow]) -> list[list[SortieRow]]:
    """The rows of each line together, in the order given."""
    lines = defaultdict(list)
    for row in rows:
        lines[line_key(row.flight)].append(row)
    return list(lines.values())


def goes(
    scenario: Scenario, rows: Sequence[SortieRow], capable_from: Floats, repairs: Iterable[Repair]
) -> Iterator[Go]:
    """The goes of the sorties that are still to take off, of whatever day. `rows` come by take-off."""
    given: dict[str | None, list[Leg]] = defaultdict(list)
    for row in rows:
        if row.flight.made:
            given[row.flight.aircraft].append(row.leg)
    work = _times_in_work(repairs)

    def can_take(tail: str, leg: Leg) -> bool:
        capable = capable_from[scenario.aircraft_index[tail], scenario.mission_index[leg.mission]]
        # A spare stands in once a sortie's own tail has failed, whether or not that one was pinned.
        with_its_own = [*given[tail], leg._replace(pinned="")]
        return capable <= leg.due / 10 and scenario.availability[tail].obstacle(with_its_own) is None

    def is_free(tail: str, leg: Leg) -> bool:
        return not any(since < (leg.lands or 0) and until > leg.due / 10 for since, until in work[tail])

    for group in _grouped(row for row in rows if not row.flight.is_lost):
        printed, flying = scenario.spares_printed_for(group[0].leg.day), {r.flight.aircraft for r in group}
        others = (tail for tail in dict.fromkeys([*printed, *scenario.aircraft]) if tail not in flying)
        able = {tail: [row for row in group if can_take(tail, row.leg)] for tail in others}
        cover = {tail: tuple(r.flight for r in its if is_free(tail, r.leg)) for tail, its in able.items()}
        yield Go(
            tuple(row.flight for row in group),
            cover={tail: flights for tail, flights in cover.items() if flights},
            in_work=tuple(tail for tail in able if able[tail] and not cover[tail]),
            printed=tuple(tail for tail in printed if tail not in flying),
        )


def _times_in_work(repairs: Iterable[Repair]) -> dict[str, list[tuple[float, float]]]:
    """For each tail, the hours in which a crew is on it, or the cure of that crew's work runs."""
    times: dict[str, list[tuple[float, float]]] = defaultdict(list)
    for write_up, _, pieces, cleared, _ in repairs:
        times[write_up.aircraft] += [(piece.start, piece.finish) for piece in pieces]
        if pieces and cleared < math.inf:
            times[write_up.aircraft].append((pieces[-1].start, cleared))
    return times


def _grouped(rows: Iterable[SortieRow]) -> list[list[SortieRow]]:
    """A go ends at a lull in the take-offs, or where one of its aircraft turns."""
    groups: list[list[SortieRow]] = []
    for row in rows:
        last = groups[-1] if groups else []
        is_lull = not last or (row.leg.take_off or 0) - (last[-1].leg.take_off or 0) >= BETWEEN_GOES
        if is_lull or any(line_key(other.flight) == line_key(row.flight) for other in last):
            groups.append([])
        groups[-1].append(row)
    return groups
