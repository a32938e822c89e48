"""The fleet as a plan leaves it: each tail's status, the write-ups that stay open, and the parts."""

from __future__ import annotations

import math
from collections.abc import Sequence

from mssm.output.exports.table import Cell, Table, hours, time_headings, times
from mssm.plan import Plan
from mssm.scenario import Scenario, WriteUp
from mssm.view import wording
from mssm.view.capability import idle_roles
from mssm.view.etics import cleared, outlooks
from mssm.view.work import work_orders


def status_board(scenario: Scenario, plan: Plan) -> Table:
    clock, role = scenario.clock, roles(scenario, plan)
    headings = ["Tail", "Status", "Mission", "Driving write-up", *time_headings(clock, "ETIC"), "ETIC is"]
    rows: list[list[Cell]] = [
        [
            *(each.tail.aircraft, each.tail.code, role[each.tail.aircraft]),
            wording.repair(each.driver) if each.driver else "",
            *times(clock, each.etic, unknown=wording.NO_ETIC),
            "" if not each.etic else "planned" if each.planned else "at best: no work is planned",
        ]
        for each in outlooks(scenario, plan)
    ]
    return Table("Status board", headings, rows)


def deferred_repairs(scenario: Scenario, plan: Plan) -> Table:
    """Every write-up that the plan leaves open, those of tails with no mission included."""
    clock, role, needed = scenario.clock, roles(scenario, plan), _needed(scenario, plan)
    done = cleared(scenario, (*plan.work, *plan.backlog))
    left = [
        w
        for w, hour in zip(scenario.write_ups, done, strict=True)
        if w not in needed and (hour == math.inf or not w.hours)
    ]
    told = _described(left)
    headings = ["Tail", "Mission", "Deferred repair", *["Discrepancy", "Job number"] * told, "Repair hours"]
    headings += time_headings(clock, "Part due") if clock.start else ["Parts wait (h)"]
    rows: list[list[Cell]] = [[*_named(w, role, told), hours(w), *_arrival(scenario, w)] for w in left]
    return Table("Deferred repairs", headings, rows)


def awaited_parts(scenario: Scenario, plan: Plan) -> Table:
    """Those that hold up a mission first, and then by arrival."""
    clock, role, needed = scenario.clock, roles(scenario, plan), _needed(scenario, plan)
    awaited = [w for w in scenario.write_ups if w.wait(clock) != 0]
    awaited.sort(key=lambda w: (w not in needed, w.wait(clock) or math.inf))
    told = _described(awaited)
    headings = ["Tail", "Mission", "Part for", *["Discrepancy", "Job number"] * told]
    headings += [*time_headings(clock, "Arrives"), "Mission needs it"]
    rows: list[list[Cell]] = [
        [*_named(w, role, told), *_arrival(scenario, w), "Yes" if w in needed else "No"] for w in awaited
    ]
    return Table("Awaited parts", headings, rows)


def roles(scenario: Scenario, plan: Plan) -> dict[str, str]:
    """Each tail's mission, or in brackets why it has none."""
    idle = {tail: f"({role})" for tail, role in idle_roles(scenario, plan).items()}
    return {job.aircraft: job.mission for job in plan.assignments} | idle


def _needed(scenario: Scenario, plan: Plan) -> set[WriteUp]:
    return {write_up for order in work_orders(scenario, plan) for write_up in order.to_do}


def _described(write_ups: Sequence[WriteUp]) -> bool:
    return any(map(wording.particulars, write_ups))


def _named(write_up: WriteUp, role: dict[str, str], told: bool) -> list[Cell]:
    discrepancy = ", ".join(filter(None, [write_up.description, wording.cann(write_up)]))
    details = [discrepancy, write_up.job_number] * told
    return [write_up.aircraft, role[write_up.aircraft], write_up.subsystem, *details]


def _arrival(scenario: Scenario, write_up: WriteUp) -> list[Cell]:
    due = wording.part_due(write_up, scenario.clock)
    if due == 0 and scenario.start:
        return [wording.ON_HAND, 0]
    return times(scenario.clock, due, unknown=wording.TBD)
