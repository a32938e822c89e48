"""The methods and their worksheets as HTML tables."""

from __future__ import annotations

from markupsafe import Markup

from mssm.analysis.comparison import Comparison
from mssm.analysis.readiness import has_take_offs, made
from mssm.plan import METHOD_NAMES, Assignment, Plan
from mssm.scenario import Scenario
from mssm.solvers import worksheets
from mssm.text import number, percent, solve_time
from mssm.ui.widgets import answer, html
from mssm.ui.widgets.cells import NONE, swatches

_WORKING = ("Parts ready (r)", "Repair hours (p)", "Start", "ETIC", "Weight × ETIC")


def methods(comparison: Comparison) -> Markup:
    sorties = has_take_offs(comparison.plans[0])

    def row(plan: Plan) -> list[str]:
        gap, worse = comparison.gap(plan), plan.aims > comparison.best.aims
        share = NONE if gap is None else f"+{percent(gap)}" if gap else "0%"
        return [
            METHOD_NAMES[plan.method],
            *[f"{made(plan):,} of {len(plan.lines):,}", f"{plan.missed_weight:,}", f"{plan.swaps:,}"]
            * sorties,
            number(plan.twct),
            share,
            solve_time(plan.seconds),
            html.badge("worse than the best" + " found" * (not comparison.proven), "bad")
            if worse
            else answer.verdict(plan),
        ]

    gap = "Gap to the optimum" if comparison.proven else "Gap to the best found"
    header = [
        "Method",
        *["Sorties made", "Weight missed", "Swaps"] * sorties,
        "TWCT",
        gap,
        "Solve time",
        "Proof",
    ]
    return html.table("Methods", header, map(row, comparison.plans), range(1, len(header) - 1))


def dispatch_worksheet(scenario: Scenario, plan: Plan, shown: slice) -> Markup:
    missions, jobs = swatches(scenario), {job.aircraft: job for job in plan.assignments}
    rows = (
        (
            missions[r.mission],
            str(r.weight),
            f"{r.index:,.2f}",
            r.aircraft,
            str(r.crew or NONE),
            *_working(jobs[r.aircraft]),
        )
        for r in worksheets.of_dispatching_rule(scenario)[shown]
    )
    header = ("Mission", "Weight", "Index", "Tail", "Crew", *_WORKING)
    return html.table("Dispatching rule worksheet", header, rows, numeric=range(1, len(header)))


def heuristic_worksheet(scenario: Scenario, plan: Plan, shown: slice) -> Markup:
    missions, jobs = swatches(scenario), {job.aircraft: job for job in plan.assignments}
    rows = (
        (str(pick), r.aircraft, missions[r.mission], str(r.weight), *_working(jobs[r.aircraft]))
        for pick, r in list(enumerate(worksheets.of_heuristic(scenario), start=1))[shown]
    )
    header = ("Pick", "Tail", "Mission", "Weight", *_WORKING)
    return html.table("Heuristic worksheet", header, rows, numeric=range(3, len(header)))


def _working(job: Assignment) -> list[str]:
    return [number(value) for value in (job.ready, job.hours, job.start, job.finish, job.weight * job.finish)]
