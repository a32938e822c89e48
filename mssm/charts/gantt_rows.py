"""A plan's stints as the rows of a Gantt chart."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from typing import Literal, NamedTuple

from mssm.analysis.stints import Stint, by_crew, stints
from mssm.charts.palette import NO_MISSION
from mssm.charts.style import plain
from mssm.plan import Plan
from mssm.scenario import Scenario

RowsBy = Literal["crew", "tail"]


class Row(NamedTuple):
    label: str
    stints: tuple[Stint, ...]
    """In the order of work."""
    begin: float
    """The plan's hour zero on the axis."""


def rows(scenario: Scenario, plan: Plan, by: RowsBy, begin: float = 0) -> list[Row]:
    """With the plan's hour zero at `begin`, so that plans with different starts can share an axis."""
    work = [stint.later_by(begin) for stint in stints(scenario, plan)]
    labelled = _by_crew(scenario, work) if by == "crew" else _by_tail(work)
    return [Row(label, tuple(row), begin) for label, row in labelled]


def _by_crew(scenario: Scenario, work: Sequence[Stint]) -> Iterator[tuple[str, list[Stint]]]:
    """The stints of zero hours share a last row, since they take no crew."""
    for crew, row in by_crew(scenario, work).items():
        duty = crew._replace(shop=None).label
        yield "<br>".join(plain(line, 24) for line in (crew.shop, duty) if line), row
    if instant := [stint for stint in work if stint.crew is None]:
        yield "No repair", sorted(instant, key=lambda stint: stint.start)


def _by_tail(work: Sequence[Stint]) -> Iterator[tuple[str, list[Stint]]]:
    """Those that fly first, by ETIC. A tail gets a further row wherever its jobs run side by side."""
    in_order = sorted(work, key=lambda s: (s.mission is None, s.etic is None, s.etic or 0))
    lanes: dict[str, list[list[Stint]]] = {stint.aircraft: [] for stint in in_order}
    for stint in sorted(work, key=lambda stint: (stint.start, stint.finish)):
        if free := next((lane for lane in lanes[stint.aircraft] if lane[-1].finish <= stint.start), None):
            free.append(stint)
        else:
            lanes[stint.aircraft].append([stint])
    for tail, (first, *others) in lanes.items():
        yield f"{plain(tail, 16)} · {plain(first[0].mission or NO_MISSION, 16)}", first
        yield from (("", lane) for lane in others)
