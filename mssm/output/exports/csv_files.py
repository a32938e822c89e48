"""A plan as CSV files. Each is one plain table, so what holds for the whole plan is a column."""

from __future__ import annotations

import re
from datetime import datetime

from mssm.files.formats.output import csv_bytes
from mssm.output.exports import tables
from mssm.output.exports.tables import Cell, Table
from mssm.view.plan_view import PlanView


def plan_csv(view: PlanView) -> bytes:
    """A row for each sortie, or where the plan has none for each mission."""
    table = tables.line_up if view.sorties else tables.assignments
    return _csv(view, table(view))


def work_csv(view: PlanView) -> bytes:
    """A row for each piece of work, the backlog's too."""
    return _csv(view, tables.work_list(view, "Work", view.work))


def _csv(view: PlanView, table: Table) -> bytes:
    of_plan: dict[str, Cell] = {"Plan TWCT": view.plan.twct, "Plan status": tables.verdict(view.plan)}
    if view.clock.start:
        of_plan["Time zone"] = view.clock.time_zone
    rows: list[list[Cell]] = [[*table.headings, *of_plan], *([*row, *of_plan.values()] for row in table.rows)]
    at = table.headings.index("Tail")
    if any(_excel_may_change(str(row[at])) for row in table.rows):
        rows = [[*rows[0], "Tail as text"], *([*row, row[at] and f"Tail {row[at]}"] for row in rows[1:])]
    return csv_bytes([f"{c:%Y-%m-%d %H:%M}" if isinstance(c, datetime) else c for c in row] for row in rows)


def _excel_may_change(tail: str) -> bool:
    """It shows 0412 as 412, and 01-7050 as a date. The column Tail stays exact, for programs."""
    return any(map(str.isdigit, tail)) and not re.fullmatch(r"[1-9]\d{0,10}", tail)
