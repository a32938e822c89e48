"""A plan as text files: CSV, and data for the scheduling model in the report's Appendix A.

Each CSV file is one plain table, so what holds for the whole plan is a column.
"""

from __future__ import annotations

import math
import re
from datetime import datetime

from mssm.errors import InputError, Problem
from mssm.files.formats.output import csv_bytes
from mssm.output.exports import tables
from mssm.output.exports.tables import Cell, Table, verdict
from mssm.text import plain_number
from mssm.view.plan_view import PlanView
from mssm.view.wording import NO_ETIC, TBD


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


NO_AMPL = "AMPL data is for the report's model only, which has no shops, shifts or take-offs."


def fits_ampl(view: PlanView) -> bool:
    return view.kind == "report"


def ampl_data(view: PlanView) -> bytes:
    if not fits_ampl(view):
        raise InputError(Problem("Export", NO_AMPL, "Plan by the report's rules, or export a workbook."))
    scenario, plan, jobs = view.scenario, view.plan, view.plan.assignments
    # The model indexes whole time steps, so the step is the longest part of an hour that divides the data.
    step = math.gcd(10, *(round(hours * 10) for job in jobs for hours in (job.hours, job.ready)))
    parameters = {
        "w": [job.weight for job in jobs],
        "p": [round(job.hours * 10) // step for job in jobs],
        "r": [round(job.ready * 10) // step for job in jobs],
    }
    unit = (
        "hours"
        if step == 10
        else f"steps of {step / 10} h: multiply the objective by {step / 10} for the TWCT"
    )
    unknown = [tail for tail in plan.spares if not scenario.can_fly[scenario.aircraft_index[tail]].all()]
    lines = [
        f"# {scenario.name}",
        f"# {verdict(plan)}, TWCT {plain_number(plan.twct)}",
        "# For the report's model only: identical crews, and no shops, shifts or take-offs.",
        f"# gamma crews, k jobs; weight w, repair time p and ready time r. Times are in {unit}.",
        *(f"# Job {k}: tail {job.aircraft}, mission {job.mission}" for k, job in enumerate(jobs, 1)),
        *(
            f"# Not told to the model: tail {t.aircraft} is in work from 0"
            for t in scenario.under_way
            if t.crew
        ),
        *(f"# No job: tail {tail}, which has a figure {TBD} and so {NO_ETIC}" for tail in unknown),
        "",
        f"param gamma := {scenario.crews};",
        f"param k := {len(jobs)};",
    ]
    for name, column in parameters.items():
        lines += ["", f"param {name} :=", *(f"{k} {value}" for k, value in enumerate(column, 1)), ";"]
    return "\n".join([*lines, "", "end;", ""]).encode()
