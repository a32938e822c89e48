"""A plan as CSV files. Each is one plain table, so what holds for the whole plan is a column."""

from __future__ import annotations

import re
from datetime import datetime

from mssm.files.formats.output import csv_bytes
from mssm.output.exports import plan_tables
from mssm.output.exports.table import Cell, Table
from mssm.plan import Plan
from mssm.scenario import Scenario
from mssm.view.stints import stints


def plan_csv(scenario: Scenario, plan: Plan) -> bytes:
    """A row for each sortie, or where the plan has none for each mission."""
    table = plan_tables.line_up if plan.lines else plan_tables.assignments
    return _csv(scenario, plan, table(scenario, plan))


def work_csv(scenario: Scenario, plan: Plan) -> bytes:
    """A row for each piece of work, the backlog's too."""
    return _csv(scenario, plan, plan_tables.work_list(scenario, "Work", stints(scenario, plan)))


def _csv(scenario: Scenario, plan: Plan, table: Table) -> bytes:
    of_plan: dict[str, Cell] = {"Plan TWCT": plan.twct, "Plan status": plan_tables.verdict(plan)}
    if scenario.start:
        of_plan["Time zone"] = scenario.time_zone
    rows: list[list[Cell]] = [[*table.headings, *of_plan], *([*row, *of_plan.values()] for row in table.rows)]
    at = table.headings.index("Tail")
    if any(_excel_may_change(str(row[at])) for row in table.rows):
        rows = [[*rows[0], "Tail as text"], *([*row, row[at] and f"Tail {row[at]}"] for row in rows[1:])]
    return csv_bytes([f"{c:%Y-%m-%d %H:%M}" if isinstance(c, datetime) else c for c in row] for row in rows)


def _excel_may_change(tail: str) -> bool:
    """It shows 0412 as 412, and 01-7050 as a date. The column Tail stays exact, for programs."""
    return any(map(str.isdigit, tail)) and not re.fullmatch(r"[1-9]\d{0,10}", tail)
