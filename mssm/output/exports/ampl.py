"""A plan's jobs as data for the scheduling model in the report's Appendix A."""

from __future__ import annotations

import math

from mssm.errors import InputError, Problem
from mssm.output.exports.tables import verdict
from mssm.text import plain_number
from mssm.view.plan_view import PlanView
from mssm.view.wording import NO_ETIC, TBD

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
