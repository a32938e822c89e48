"""The line-up: each sortie's margin and swap, and the goes with the spares that they really have."""

from __future__ import annotations

import math
from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from typing import NamedTuple

from mssm.clock import Clock
from mssm.plan import Flight, Plan
from mssm.scenario import Floats, Scenario
from mssm.text import duration
from mssm.view.work import WorkItem

SPARES_EXPLAINED = "A spare has no line and no work under way, and can fly the go's missions in time."
_BETWEEN_GOES = 2.0  # hours without a take-off


@dataclass(frozen=True)
class SortieRow:
    """One sortie, with all that a line-up says of it."""

    flight: Flight
    take_off: str
    """As it is shown, like `ready`. Either is empty if the sortie has none."""
    ready: str
    margin: float | None
    """Hours from ready to needed, negative if it is late. None if it has no aircraft or no take-off."""

    @property
    def margin_text(self) -> str:
        """'1.5 h', '0 h', '5.5 h late', or ''."""
        if self.margin is None:
            return ""
        return f"{duration(-self.margin)} late" if self.margin < 0 else duration(abs(self.margin))

    @property
    def in_place_of(self) -> str:
        """The printed tail, if the plan has another tail or none."""
        return "" if self.flight.printed == self.flight.aircraft else self.flight.printed or ""

    @property
    def can_slip(self) -> bool:
        """Whether it is made by a tail that still needs work."""
        return self.flight.made and bool(self.flight.ready) and self.margin is not None


class Go(NamedTuple):
    """Sorties that take off close together, and the tails that stand by for them."""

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


def sortie_row(clock: Clock, flight: Flight) -> SortieRow:
    take_off = "" if flight.take_off is None else clock.time(flight.take_off)
    if flight.ready is None:
        return SortieRow(flight, take_off, "", None)
    margin = None if flight.need_by is None else round(flight.need_by - flight.ready, 1)
    return SortieRow(flight, take_off, clock.brief(flight.ready) if flight.ready else "now", margin)


def is_swap(flight: Flight) -> bool:
    return flight.made and flight.printed not in (None, flight.aircraft)


def swapped_lines(flights: Iterable[Flight]) -> dict[str, Flight]:
    """For each line that is swapped, by its number, one of its sorties that is made."""
    return {flight.first: flight for flight in flights if is_swap(flight)}


def by_line(rows: Iterable[SortieRow]) -> list[list[SortieRow]]:
    """The rows of each line together, in the order given."""
    lines = defaultdict(list)
    for row in rows:
        lines[row.flight.first].append(row)
    return list(lines.values())


def goes(scenario: Scenario, plan: Plan, capable_from: Floats, work: Sequence[WorkItem]) -> Iterator[Go]:
    """There are none without a flying schedule."""
    for timed in _grouped(plan):
        needed: dict[str, float] = {}
        for _, flight in timed:
            needed.setdefault(flight.mission, flight.need_by or 0)
        able = {
            tail: tuple(
                mission
                for mission, need_by in needed.items()
                if capable_from[scenario.aircraft_index[tail], scenario.mission_index[mission]] <= need_by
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
        yield Go(
            tuple(flight for _, flight in timed),
            first=timed[0][0],
            last=timed[-1][0],
            spares=tuple(tail for tail, types in free.items() if len(types) == len(needed)),
            partial_spares={tail: types for tail, types in free.items() if len(types) < len(needed)},
            in_work=tuple(tail for tail in wanted_from if tail in busy),
        )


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
