"""A plan as tables to export: who flies what, who fixes what when, and the fleet as the plan leaves it."""

from __future__ import annotations

import math
from collections.abc import Iterable, Iterator, Sequence
from datetime import datetime
from itertools import pairwise
from operator import itemgetter
from typing import NamedTuple

from mssm.clock import Clock
from mssm.plan import METHOD_NAMES, Plan
from mssm.scenario import WriteUp
from mssm.view import wording
from mssm.view.answer import proof
from mssm.view.plan_view import PlanView
from mssm.view.record import OWN_COUNTS
from mssm.view.status import BoardRow
from mssm.view.work import Crew, WorkItem, by_crew

Cell = str | float | datetime

_EXCEL_YEARS = range(1901, 10_000)


class Table(NamedTuple):
    title: str
    headings: list[str]
    rows: list[list[Cell]]
    page_starts: Sequence[int] = ()
    """Rows that begin a new page in print."""


def time_headings(clock: Clock, *names: str) -> list[str]:
    return [f"{name} ({unit})" for name in names for unit in (("clock", "h") if clock.start else ("h",))]


def times(clock: Clock, *hours: float | None, unknown: str = "") -> list[Cell]:
    """The cells under `time_headings`."""
    cells: list[Cell] = []
    for hour in hours:
        if clock.start:
            cells.append(unknown if hour is None else _on_the_wall(clock, hour))
        cells.append(unknown if hour is None else round(hour, 2))
    return cells


def _on_the_wall(clock: Clock, hour: float) -> Cell:
    """A date where a spreadsheet can hold one, and else the words."""
    try:
        moment = clock.at(hour).replace(tzinfo=None)
    except OverflowError:
        return clock.stamp(hour)
    return moment if moment.year in _EXCEL_YEARS else clock.stamp(hour)


def verdict(plan: Plan) -> str:
    """'Dispatching rule: not proven best'. As a method's name, 'Optimal' would be a claim."""
    method = "Optimiser" if plan.method == "optimal" else METHOD_NAMES[plan.method]
    return f"{method}: {proof(plan)}" + ("; search cut short" if plan.cut_short else "")


def line_up(view: PlanView) -> Table:
    clock = view.clock
    headings = ["Line", "Mission", "Tail", "Printed tail", "Weight"]
    headings += [*time_headings(clock, "Take-off", "Needed by", "Ready"), "Made", "Reason"]
    # Programs read this table too, so what is newer comes after what they know.
    headings += [*time_headings(clock, "Lands"), "Turns from", "Changed turn"]
    rows: list[list[Cell]] = [
        [
            *(f.line, f.mission, f.aircraft or "", f.printed or "", f.weight),
            *times(clock, f.take_off, f.need_by, f.ready),
            *("Yes" if f.made else "No", f.reason or ""),
            *(*times(clock, f.lands), f.turns_from or "", "Yes" if f.changed_turn else ""),
        ]
        for f in view.plan.lines
    ]
    return Table("Line-up", headings, rows)


def assignments(view: PlanView) -> Table:
    clock = view.clock
    headings = ["Tail", "Mission", "Weight", "Crew", "Repair hours"]
    headings += [*time_headings(clock, "Parts ready", "Start", "ETIC"), "Repairs to do", "Repairs deferred"]
    rows: list[list[Cell]] = [
        [
            *(job.aircraft, job.mission, job.weight, job.crew or "", job.hours),
            *times(clock, job.ready, job.start, job.finish),
            *(_repairs(order.to_do), _repairs(order.deferred)),
        ]
        for order in view.orders.values()
        for job in [order.job]
    ]
    return Table("Assignments", headings, rows)


def work_list(view: PlanView, title: str, work: Sequence[WorkItem]) -> Table:
    """By shop, shift and crew. Each shift of a shop gets its own page, or where there are none each crew."""
    clock = view.clock
    jobs = [(crew, job) for crew, its_jobs in by_crew(view.scenario, work).items() for job in its_jobs]
    shops, shifts = any(crew.shop for crew, _ in jobs), any(crew.shift for crew, _ in jobs)
    # Where one crew does all that a tail needs, the end of its work is the ETIC.
    finish = any(job.finish != job.etic for _, job in jobs)
    headings = [*["Shop"] * shops, *["Shift"] * shifts, "Crew", "Tail", "Mission"]
    headings += [
        *time_headings(clock, "Start", *["Finish"] * finish, "ETIC"),
        "Repair hours",
        "Repairs to do",
    ]
    rows: list[list[Cell]] = [
        [
            *[crew.shop or ""] * shops,
            *[crew.shift or ""] * shifts,
            *(crew.number, job.aircraft, job.mission or "(backlog)"),
            *times(clock, job.start, *[job.finish] * finish, job.etic, unknown=wording.NO_ETIC),
            *(job.hours, _repairs(job.write_ups)),
        ]
        for crew, job in jobs
    ]
    pages = [_page(crew) for crew, _ in jobs]
    starts = [at for at, (above, page) in enumerate(pairwise(pages), start=1) if page != above]
    return Table(title, headings, rows, starts)


def _page(crew: Crew) -> Crew:
    return crew._replace(number=0) if crew.shift else crew


def _repairs(write_ups: Iterable[WriteUp]) -> str:
    return "; ".join(map(wording.repair, write_ups))


def status_board(view: PlanView) -> Table:
    rows: list[list[Cell]] = [
        [
            *(row.aircraft, row.tail.code, mission(row)),
            wording.repair(row.etic.driver) if row.etic.driver else "",
            *times(view.clock, row.etic.hours, unknown=wording.NO_ETIC),
            "" if not row.etic.hours else "planned" if row.etic.planned else "at best: no work is planned",
        ]
        for row in view.board.values()
    ]
    headings = [
        "Tail",
        "Status",
        "Mission",
        "Driving write-up",
        *time_headings(view.clock, "ETIC"),
        "ETIC is",
    ]
    return Table("Status board", headings, rows)


def deferred_repairs(view: PlanView) -> Table:
    """Every write-up that the plan leaves open, those of tails with no mission included."""
    left = [repair.write_up for repair in view.repairs if not repair.needed and not repair.is_worked_off]
    told = _described(left)
    headings = ["Tail", "Mission", "Deferred repair", *["Discrepancy", "Job number"] * told, "Repair hours"]
    headings += time_headings(view.clock, "Part due") if view.clock.start else ["Parts wait (h)"]
    rows: list[list[Cell]] = [
        [*_named(view, w, told), wording.TBD if w.hours is None else w.hours, *_arrival(view.clock, w)]
        for w in left
    ]
    return Table("Deferred repairs", headings, rows)


def awaited_parts(view: PlanView) -> Table:
    """Those that hold up a mission come first, and then they go by arrival."""
    clock = view.clock
    awaited = [repair for repair in view.repairs if repair.write_up.wait(clock) != 0]
    awaited.sort(key=lambda repair: (not repair.needed, repair.write_up.wait(clock) or math.inf))
    told = _described([repair.write_up for repair in awaited])
    headings = ["Tail", "Mission", "Part for", *["Discrepancy", "Job number"] * told]
    headings += [*time_headings(clock, "Arrives"), "Mission needs it"]
    rows: list[list[Cell]] = [
        [*_named(view, r.write_up, told), *_arrival(clock, r.write_up), "Yes" if r.needed else "No"]
        for r in awaited
    ]
    return Table("Awaited parts", headings, rows)


def mission(row: BoardRow) -> str:
    """The tail's mission, or in brackets why it has none."""
    return row.duty if row.job else f"({row.duty})"


def _described(write_ups: Sequence[WriteUp]) -> bool:
    return any(map(wording.particulars, write_ups))


def _named(view: PlanView, write_up: WriteUp, told: bool) -> list[Cell]:
    discrepancy = ", ".join(filter(None, [write_up.description, wording.cann(write_up)]))
    details = [discrepancy, write_up.job_number] * told
    return [write_up.aircraft, mission(view.board[write_up.aircraft]), write_up.subsystem, *details]


def _arrival(clock: Clock, write_up: WriteUp) -> list[Cell]:
    due = wording.part_due(write_up, clock)
    if due == 0 and clock.start:
        return [wording.ON_HAND, 0]
    return times(clock, due, unknown=wording.TBD)


def record(view: PlanView) -> Iterator[Table]:
    """The counts, what became of each past sortie, and the breaks, fixes and notes, once there are any."""
    headings, counts = view.counts
    if counts:
        yield Table("Counts", headings, [*map(list[Cell], counts), [OWN_COUNTS, "", "", ""]])
    sorties: list[list[Cell]] = [
        [
            *(s.day.isoformat(), s.number, s.mission, s.outcome.capitalize(), s.tail, s.printed_tail),
            *(s.take_off, s.printed_take_off or "", s.lands or "", s.code, "; ".join(s.deviations)),
        ]
        for s in view.history
        if s.state != "to fly"
    ]
    if sorties:
        headings = ["Flying day", "Line", "Mission", "Outcome", "Tail", "Printed tail"]
        yield Table(
            "Past sorties",
            [*headings, "Take-off", "Printed take-off", "Landing", "Code", "Deviations"],
            sorties,
        )
    entries = (e for e in view.scenario.record if e.event in ("Aborted", "Broke", "Fixed", "Note"))
    if rows := [list[Cell]([e.at.replace(tzinfo=None), e.event, e.tail, e.line, e.detail]) for e in entries]:
        yield Table(
            "Breaks and fixes", ["Time", "Event", "Tail", "Line", "What"], sorted(rows, key=itemgetter(0))
        )
