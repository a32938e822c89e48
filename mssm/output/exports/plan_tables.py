"""Who flies what, and who fixes what when, as tables."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from itertools import pairwise

from mssm.output.exports.table import Cell, Table, time_headings, times
from mssm.plan import METHOD_NAMES, Plan
from mssm.scenario import Scenario, WriteUp
from mssm.view import wording
from mssm.view.readiness import proof
from mssm.view.stints import Crew, Stint, by_crew
from mssm.view.work import work_orders


def verdict(plan: Plan) -> str:
    """'Dispatching rule: not proven best'. As a method's name, 'Optimal' would be a claim."""
    method = "Optimiser" if plan.method == "optimal" else METHOD_NAMES[plan.method]
    return f"{method}: {proof(plan)}" + ("; search cut short" if plan.cut_short else "")


def line_up(scenario: Scenario, plan: Plan) -> Table:
    clock = scenario.clock
    headings = ["Line", "Mission", "Tail", "Printed tail", "Weight"]
    headings += [*time_headings(clock, "Take-off", "Needed by", "Ready"), "Made", "Reason"]
    rows: list[list[Cell]] = [
        [
            *(f.line, f.mission, f.aircraft or "", f.printed or "", f.weight),
            *times(clock, f.take_off, f.need_by, f.ready),
            *("Yes" if f.made else "No", f.reason or ""),
        ]
        for f in plan.lines
    ]
    return Table("Line-up", headings, rows)


def assignments(scenario: Scenario, plan: Plan) -> Table:
    clock = scenario.clock
    headings = ["Tail", "Mission", "Weight", "Crew", "Repair hours"]
    headings += [*time_headings(clock, "Parts ready", "Start", "ETIC"), "Repairs to do", "Repairs deferred"]
    rows: list[list[Cell]] = [
        [
            *(job.aircraft, job.mission, job.weight, job.crew or "", job.hours),
            *times(clock, job.ready, job.start, job.finish),
            *(_repairs(order.to_do), _repairs(order.deferred)),
        ]
        for order in work_orders(scenario, plan)
        for job in [order.job]
    ]
    return Table("Assignments", headings, rows)


def work_list(scenario: Scenario, title: str, work: Sequence[Stint]) -> Table:
    """By shop, shift and crew. Each shift of a shop gets its own page, or where there are none each crew."""
    clock = scenario.clock
    jobs = [(crew, job) for crew, its_jobs in by_crew(scenario, work).items() for job in its_jobs]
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
