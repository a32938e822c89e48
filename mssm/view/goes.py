"""The flying day as it is flown: each sortie's margin, the goes, and the spares that each go really has."""

from __future__ import annotations

import math
from collections.abc import Iterator
from typing import NamedTuple

from mssm.plan import Flight, Plan
from mssm.scenario import Scenario
from mssm.text import duration
from mssm.view.projection import capable_from
from mssm.view.stints import stints

SPARES_EXPLAINED = "A spare has no line and no work under way, and can fly the go's missions in time."

_BETWEEN_GOES = 2.0  # hours without a take-off


class Go(NamedTuple):
    flights: tuple[Flight, ...]
    """By take-off."""
    first: float
    """The hour of its first take-off."""
    last: float
    spares: tuple[str, ...]
    """Each could stand in for any of its sorties."""
    partial_spares: dict[str, tuple[str, ...]]
    """The tails that could stand in for only some of its mission types, with those types."""
    in_work: tuple[str, ...]
    """Those that the MESL would let stand in, but that the plan has in work or curing at the time."""


def margin(flight: Flight) -> float | None:
    """Hours from ready to needed, negative if it is late. None if it has no aircraft or no take-off."""
    if flight.need_by is None or flight.ready is None:
        return None
    return round(flight.need_by - flight.ready, 1)


def margin_text(hours: float) -> str:
    """'1.5 h', '0 h' or '5.5 h late'."""
    return duration(abs(hours)) + " late" * (hours < 0)


def tightest(plan: Plan) -> Flight | None:
    """The made sortie with the least margin. A tail that needs no work cannot slip, and so does not count."""
    at_risk = (f for f in plan.lines if f.made and f.ready and f.need_by is not None)
    return min(at_risk, key=lambda flight: (margin(flight), -flight.weight), default=None)


def goes(scenario: Scenario, plan: Plan) -> list[Go]:
    """Empty without a flying schedule."""
    hours, work = capable_from(scenario, plan), stints(scenario, plan)

    def go(timed: list[tuple[float, Flight]]) -> Go:
        needed: dict[str, float] = {}
        for _, flight in timed:
            needed.setdefault(flight.mission, flight.need_by or 0)
        able = {
            tail: tuple(
                mission
                for mission, need_by in needed.items()
                if hours[scenario.aircraft_index[tail], scenario.mission_index[mission]] <= need_by
            )
            for tail in plan.spares
        }
        wanted_from = {tail: min(map(needed.__getitem__, types)) for tail, types in able.items() if types}
        busy = {
            job.aircraft
            for job in work
            if job.start < timed[-1][0]
            and round(job.finish + job.cure, 1) > wanted_from.get(job.aircraft, math.inf)
        }
        free = {tail: able[tail] for tail in wanted_from if tail not in busy}
        return Go(
            tuple(flight for _, flight in timed),
            first=timed[0][0],
            last=timed[-1][0],
            spares=tuple(tail for tail, types in free.items() if len(types) == len(needed)),
            partial_spares={tail: types for tail, types in free.items() if len(types) < len(needed)},
            in_work=tuple(tail for tail in wanted_from if tail in busy),
        )

    return list(map(go, _grouped(plan)))


def _grouped(plan: Plan) -> Iterator[list[tuple[float, Flight]]]:
    """A go ends at a lull in the take-offs, or where one of its aircraft turns."""
    timed = [(flight.take_off, flight) for flight in plan.lines if flight.take_off is not None]
    group: list[tuple[float, Flight]] = []
    lines: set[str] = set()
    for take_off, flight in sorted(timed, key=lambda each: each[0]):
        if group and (take_off - group[-1][0] >= _BETWEEN_GOES or flight.first in lines):
            yield group
            group, lines = [], set()
        group.append((take_off, flight))
        lines.add(flight.first)
    if group:
        yield group
