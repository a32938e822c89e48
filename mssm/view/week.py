"""The week at a glance: what each tail does on each flying day, and how many jets each day needs and has."""

from __future__ import annotations

import datetime
import math
from collections import defaultdict
from collections.abc import Mapping
from operator import itemgetter
from typing import Literal, NamedTuple

from mssm.plan import Flight
from mssm.text import DAYS
from mssm.view import wording
from mssm.view.plan_view import PlanView
from mssm.view.sorties import line_key

Use = Literal["flies", "misses", "spare", "unavailable", "part", "repair", ""]


class WeekCell(NamedTuple):
    use: Use
    words: str


class WeekDay(NamedTuple):
    date: datetime.date
    needed: int
    """The aircraft that it takes: its lines."""
    available: int
    """Those that cover a sortie, and those that could."""
    tails: Mapping[str, WeekCell]

    @property
    def title(self) -> str:
        return f"{DAYS[self.date.weekday()]} {self.date.day}"


def week(view: PlanView) -> list[WeekDay]:
    """There are no days unless more than one has a sortie to fly."""
    days = view.scenario.days_to_fly if view.scenario.schedule else ()
    return [_day(view, day) for day in days if day and len(days) > 1]


def _day(view: PlanView, day: datetime.date) -> WeekDay:
    rows = [row for row in view.sorties if row.flight.date == day and not row.flight.is_lost]
    begins, ends = min(row.leg.due for row in rows) / 10, max(row.leg.lands or 0 for row in rows)
    spares = {tail for go in view.all_goes if go.flights[0].date == day for tail in go.cover}
    flights: dict[str | None, list[Flight]] = defaultdict(list)
    for row in sorted(rows, key=lambda row: row.leg.due):
        flights[row.flight.aircraft].append(row.flight)
    still_open = defaultdict(list)
    for repair in view.repairs:
        if repair.cleared > begins:
            still_open[repair.write_up.aircraft].append(repair.write_up)

    def cell(tail: str) -> WeekCell:
        if own := flights.get(tail):
            words = ", ".join(flight.line if flight.made else f"{flight.line} missed" for flight in own)
            return WeekCell("flies" if all(flight.made for flight in own) else "misses", words)
        limits = view.scenario.availability[tail]
        if tail in spares:
            return WeekCell(
                "spare", "Printed spare" if tail in view.scenario.spares_printed_for(day) else "Spare"
            )
        if window := next((w for w in limits.windows if w.begins < ends and w.until > begins), None):
            return WeekCell("unavailable", window.reason or "Unavailable")
        if limits.taken_out:
            return WeekCell("unavailable", "Taken out")
        waits = [(write_up.wait(view.clock), write_up) for write_up in still_open[tail]]
        awaited = [
            (math.inf if wait is None else wait, w) for wait, w in waits if wait is None or wait > begins
        ]
        if awaited:
            return WeekCell("part", f"Part {wording.part(max(awaited, key=itemgetter(0))[1], view.clock)}")
        return WeekCell("repair", "Repair") if waits else WeekCell("", "")

    flying = {row.flight.aircraft for row in rows if row.flight.made}
    needed = len({line_key(row.flight) for row in rows})
    return WeekDay(day, needed, len(flying | spares), {tail: cell(tail) for tail in view.scenario.aircraft})
