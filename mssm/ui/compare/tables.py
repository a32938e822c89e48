"""The methods and their worksheets as HTML tables."""

from __future__ import annotations

from collections import defaultdict

from markupsafe import Markup

from mssm.plan import METHOD_NAMES, Assignment, Plan
from mssm.scenario import Scenario
from mssm.solvers import worksheets
from mssm.text import number, percent, solve_time
from mssm.ui.widgets import answer, html
from mssm.ui.widgets.cells import NONE, swatches
from mssm.view.readiness import has_take_offs, made
from mssm.what_if.comparison import Comparison

_WORKING = ("Parts ready (r)", "Repair hours (p)", "Start", "ETIC", "Weight × ETIC")


def methods(comparison: Comparison) -> Markup:
    sorties = comparison.counts_sorties

    def row(plan: Plan) -> list[str]:
        gap, worse = comparison.gap(plan), comparison.worse(plan)
        share = NONE if gap is None else f"+{percent(gap)}" if gap else "0%"
        return [
            METHOD_NAMES[plan.method],
            *[f"{made(plan):,} of {len(plan.lines):,}", f"{plan.missed_weight:,}", f"{plan.swaps:,}"]
            * sorties,
            number(plan.twct),
            share,
            solve_time(plan.seconds),
            html.badge(worse, "bad") if worse else answer.verdict(comparison.vouching_for(plan)),
        ]

    gap = "Gap to the optimum" if comparison.proven else "Gap to the best found"
    header = [
        "Method",
        *["Sorties made", "Weight missed", "Swaps"] * sorties,
        "TWCT",
        gap,
        "Solve time",
        "Standing",
    ]
    return html.table("Methods", header, map(row, comparison.plans), range(1, len(header) - 1))


def dispatch_worksheet(scenario: Scenario, plan: Plan, shown: slice) -> Markup:
    missions, (titles, working) = swatches(scenario), _working(plan)
    dealt = not plan.lines  # Shops are not dealt aircraft: each job takes whichever crew is free.
    rows = (
        (
            missions[r.mission],
            str(r.weight),
            f"{r.index:,.2f}",
            r.aircraft,
            *[str(r.crew or NONE)] * dealt,
            *working[r.aircraft],
        )
        for r in worksheets.of_dispatching_rule(scenario)[shown]
    )
    header = ("Mission", "Weight", "Index", "Tail", *["Crew"] * dealt, *titles)
    return html.table("Dispatching rule worksheet", header, rows, numeric=range(1, len(header)))


def heuristic_worksheet(scenario: Scenario, plan: Plan, shown: slice) -> Markup:
    missions, (titles, working) = swatches(scenario), _working(plan)
    rows = (
        (str(pick), r.aircraft, missions[r.mission], str(r.weight), *working[r.aircraft])
        for pick, r in list(enumerate(worksheets.of_heuristic(scenario), start=1))[shown]
    )
    header = ("Pick", "Tail", "Mission", "Weight", *titles)
    return html.table("Heuristic worksheet", header, rows, numeric=range(3, len(header)))


def _working(plan: Plan) -> tuple[list[str], dict[str, list[str]]]:
    """The columns that lead to each tail's share of the TWCT: their titles, and each tail's cells."""
    timed = has_take_offs(plan)
    sorties: dict[str | None, list[str]] = defaultdict(list)
    for flight in plan.lines:
        sorties[flight.aircraft].append(flight.line + " (missed)" * (not flight.made))

    def cells(job: Assignment) -> list[str]:
        figures = job.ready, job.hours, job.start, job.finish, job.weight * job.finish
        return [*[", ".join(sorties[job.aircraft])] * timed, *map(number, figures)]

    return [*["Sorties"] * timed, *_WORKING], {job.aircraft: cells(job) for job in plan.assignments}
