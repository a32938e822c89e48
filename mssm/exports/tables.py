"""A plan as tables, and the first of them as CSV."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from typing import NamedTuple

from mssm.analysis.readiness import proof
from mssm.analysis.write_ups import WorkOrder, WriteUp, work_orders, write_ups
from mssm.files.formats.output import Value, csv_bytes
from mssm.plan import METHOD_NAMES, Plan
from mssm.scenario import Scenario
from mssm.text import clock, duration

SPARE, TAKEN_OUT = "(spare)", "(taken out)"


class Table(NamedTuple):
    title: str
    headings: list[str]
    rows: list[list[Value]]


def plan_csv(scenario: Scenario, plan: Plan) -> bytes:
    """A row for each mission. The verdict is a column, so that the file stays one plain table."""
    table = assignments(scenario, work_orders(scenario, plan))
    of_plan: list[Value] = [plan.twct, verdict(plan)]
    return csv_bytes([[*table.headings, "Plan TWCT", "Plan status"], *(row + of_plan for row in table.rows)])


def verdict(plan: Plan) -> str:
    """'Dispatching rule: not proven best'."""
    method = (
        "Optimiser" if plan.method == "optimal" else METHOD_NAMES[plan.method]
    )  # 'Optimal' would be a claim.
    return f"{method}: {proof(plan)}" + ("; search cut short" if plan.cut_short else "")


def assignments(scenario: Scenario, orders: Sequence[WorkOrder]) -> Table:
    headings = ["Tail", "Mission", "Weight", "Crew", "Repair hours"]
    headings += [
        *_time_headings(scenario, "Parts ready", "Start", "ETIC"),
        "Repairs to do",
        "Repairs deferred",
    ]
    rows = [
        [
            *(job.aircraft, job.mission, job.weight, job.crew or "", job.hours),
            *_times(scenario, job.ready, job.start, job.finish),
            *(_repairs(order.to_do), _repairs(order.deferred)),
        ]
        for order in orders
        for job in [order.job]
    ]
    return Table("Assignments", headings, rows)


def crew_lists(scenario: Scenario, orders: Sequence[WorkOrder]) -> Table:
    worked = sorted((o for o in orders if o.job.crew), key=lambda o: (o.job.crew or 0, o.job.start))
    headings = [
        "Crew",
        "Tail",
        "Mission",
        *_time_headings(scenario, "Start", "ETIC"),
        "Repair hours",
        "Repairs to do",
    ]
    rows = [
        [
            job.crew or 0,
            job.aircraft,
            job.mission,
            *_times(scenario, job.start, job.finish),
            job.hours,
            _repairs(order.to_do),
        ]
        for order in worked
        for job in [order.job]
    ]
    return Table("Crew work lists", headings, rows)


def deferred_repairs(scenario: Scenario, orders: Sequence[WorkOrder]) -> Table:
    """Every write-up that the plan leaves open, those of spares and taken-out aircraft included."""
    to_do = {write_up for order in orders for write_up in order.to_do}
    role = _roles(scenario, orders)
    rows: list[list[Value]] = [
        [w.aircraft, role[w.aircraft], w.subsystem, w.hours, w.wait]
        for w in write_ups(scenario)
        if w not in to_do
    ]
    return Table(
        "Deferred repairs", ["Tail", "Mission", "Deferred repair", "Repair hours", "Parts wait (h)"], rows
    )


def awaited_parts(scenario: Scenario, orders: Sequence[WorkOrder]) -> Table:
    """Those that hold up a mission first, and then by arrival."""
    to_do = {write_up for order in orders for write_up in order.to_do}
    role = _roles(scenario, orders)
    awaited = sorted((w for w in write_ups(scenario) if w.wait), key=lambda w: (w not in to_do, w.wait))
    rows = [
        [w.aircraft, role[w.aircraft], w.subsystem, *_times(scenario, w.wait), "Yes" if w in to_do else "No"]
        for w in awaited
    ]
    headings = ["Tail", "Mission", "Part for", *_time_headings(scenario, "Arrives"), "Mission needs it"]
    return Table("Awaited parts", headings, rows)


def _roles(scenario: Scenario, orders: Sequence[WorkOrder]) -> dict[str, str]:
    idle = dict.fromkeys(scenario.aircraft, SPARE) | dict.fromkeys(scenario.taken_out, TAKEN_OUT)
    return idle | {order.job.aircraft: order.job.mission for order in orders}


def _time_headings(scenario: Scenario, *names: str) -> list[str]:
    units = ("h", "clock") if scenario.start else ("h",)
    return [f"{name} ({unit})" for name in names for unit in units]


def _times(scenario: Scenario, *hours: float) -> list[Value]:
    if scenario.start is None:
        return list(hours)
    return [value for each in hours for value in (each, clock(scenario.start, each))]


def _repairs(repairs: Iterable[WriteUp]) -> str:
    return "; ".join(f"{w.subsystem} ({duration(w.hours) if w.hours else 'part only'})" for w in repairs)
