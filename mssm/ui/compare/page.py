"""The Compare page: every method on the working scenario."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterator, Mapping

import streamlit as st
from markupsafe import Markup

from mssm.output.charts.summaries import ready_curves, twct_bars
from mssm.plan import METHOD_NAMES, Assignment, Method, Plan
from mssm.solvers import worksheets
from mssm.text import TWCT_EXPLAINED, counted, number, percent, solve_time
from mssm.ui.state import results, session
from mssm.ui.widgets import answer, controls, html, schedule
from mssm.ui.widgets.cells import NONE, swatches
from mssm.view.answer import AIMS_EXPLAINED, ALL_GONE, first_aims, made, missions_wanted, shortfall, worse_in
from mssm.view.plan_view import PlanView
from mssm.what_if.comparison import Comparison

_DISPATCH_STEPS = (
    "Give each aircraft an index: all of its repair hours, plus the square root of all of its parts waits.",
    "Pair missions, highest weight first, with aircraft, lowest index first.",
)
_DEALT = "Deal the pairs to the crews in turn. Each crew works its aircraft in that order."
_BY_SHOP = "Each shop takes the aircraft in that order, as soon as a crew is free for the job."
_HEURISTIC_STEPS = (
    "Keep picking the free aircraft and open mission with the highest weight ÷ (p + √r).",
    "Locked tails are picked first. Then find the best schedule for those jobs.",
)


def draw() -> None:
    scenario = session.scenario()
    with st.container():
        comparison = results.comparison()
    if comparison is None:
        return
    views = [PlanView(scenario, plan) for plan in comparison.plans]
    if not missions_wanted(views[0].plan):
        st.html(html.title(ALL_GONE if views[0].all_gone else "There are no missions to compare yet"))
        return
    explained = f"{AIMS_EXPLAINED} {TWCT_EXPLAINED}" if comparison.flying else TWCT_EXPLAINED
    st.html(html.title(_headline(comparison)) + html.caption(explained))
    st.html(methods_table(comparison))
    left, right = st.columns(2, gap="large")
    with left:
        st.html(html.heading("TWCT by method"))
        controls.chart(twct_bars(comparison.plans), "twct-by-method", "TWCT by method")
    with right:
        unit = "line" if comparison.flying else "mission"
        title = f"{unit.capitalize()}s ready over time"
        st.html(html.heading(title))
        controls.chart(ready_curves(comparison.plans, scenario.clock, unit), "ready", title)
    shown = [schedule.Shown(_title(view), view) for view in views]
    schedule.draw("compare", "The schedules, on one time axis", shown)
    _worksheets({view.plan.method: view for view in views})


def _title(view: PlanView) -> str:
    aims = f"{first_aims(view.plan)}, " if view.line_up else ""
    return f"{METHOD_NAMES[view.plan.method]}: {aims}TWCT {number(view.plan.twct)}"


def _headline(comparison: Comparison) -> str:
    rule = next(plan for plan in comparison.plans if plan.method == "dispatch")
    best = "the best plan" if comparison.proven else "the best plan found"
    if worse_in(rule, comparison.best) == "weight missed":
        fewer = made(comparison.best) - made(rule)
        misses = counted(fewer, "more sortie") if fewer > 0 else "weightier sorties"
        return f"The dispatching rule misses {misses} than {best}"
    if worse_in(rule, comparison.best):
        return f"The dispatching rule makes {shortfall(rule, comparison.best)} than {best}"
    gap = comparison.gap(rule)
    if gap == 0:
        return f"Here the dispatching rule matches {best}"
    return f"The dispatching rule's TWCT is {percent(gap) + ' ' if gap else ''}above {best}"


def _caveats(view: PlanView) -> Iterator[str]:
    if view.line_up:
        yield "A line stands for a mission, and weighs what its sorties do together."
        yield "The pairing takes no account of take-offs or printed tails."
    if view.sorties:
        yield "Jobs run side by side, pause and cure, so an ETIC need not be the start plus p."


def _worksheets(views: Mapping[Method, PlanView]) -> None:
    st.html(html.heading("Follow it by hand"))
    rule, heuristic = views["dispatch"], views["heuristic"]
    by_rule = (*_DISPATCH_STEPS, _BY_SHOP if rule.sorties else _DEALT)
    for view, title, steps, table in (
        (rule, "Dispatching rule (the report's Table 8)", by_rule, _dispatch_worksheet),
        (heuristic, "Heuristic (the report's Table 6)", _HEURISTIC_STEPS, _heuristic_worksheet),
    ):
        sheet = st.expander(title, key=f"{view.plan.method}-worksheet", on_change="rerun")
        if sheet.open:
            with sheet:
                total = f"The last column adds up to the TWCT, {number(view.plan.twct)}."
                st.html(html.bullets([*steps, *_caveats(view), total]))
                st.html(table(view, controls.page_of(view.plan.method, len(view.orders))))


_WORKING = ("Parts ready (r)", "Repair hours (p)", "Start", "ETIC", "Weight × ETIC")


def methods_table(comparison: Comparison) -> Markup:
    def row(plan: Plan) -> list[str]:
        gap, worse = comparison.gap(plan), comparison.worse(plan)
        return [
            METHOD_NAMES[plan.method],
            *comparison.figures(plan).values(),
            NONE if gap is None else f"+{percent(gap)}" if gap else "0%",
            solve_time(plan.seconds),
            html.badge(worse, "bad") if worse else answer.verdict(comparison.vouching_for(plan)),
        ]

    gap = "Gap to the optimum" if comparison.proven else "Gap to the best found"
    header = ["Method", *comparison.figures(comparison.best), gap, "Solve time", "Standing"]
    return html.table("Methods", header, map(row, comparison.plans), range(1, len(header) - 1))


def _dispatch_worksheet(view: PlanView, shown: slice) -> Markup:
    missions, (titles, working) = swatches(view.scenario), _working(view)
    dealt = not view.sorties  # Shops are not dealt aircraft: each job takes whichever crew is free.
    rows = (
        (
            missions[r.mission],
            str(r.weight),
            f"{r.index:,.2f}",
            r.aircraft,
            *[str(r.crew or NONE)] * dealt,
            *working[r.aircraft],
        )
        for r in worksheets.of_dispatching_rule(view.scenario)[shown]
    )
    header = ("Mission", "Weight", "Index", "Tail", *["Crew"] * dealt, *titles)
    return html.table("Dispatching rule worksheet", header, rows, numeric=range(1, len(header)))


def _heuristic_worksheet(view: PlanView, shown: slice) -> Markup:
    missions, (titles, working) = swatches(view.scenario), _working(view)
    rows = (
        (str(pick), r.aircraft, missions[r.mission], str(r.weight), *working[r.aircraft])
        for pick, r in list(enumerate(worksheets.of_heuristic(view.scenario), start=1))[shown]
    )
    header = ("Pick", "Tail", "Mission", "Weight", *titles)
    return html.table("Heuristic worksheet", header, rows, numeric=range(3, len(header)))


def _working(view: PlanView) -> tuple[list[str], dict[str, list[str]]]:
    """The columns that lead to each tail's share of the TWCT: their titles, and each tail's cells."""
    plan, timed = view.today, bool(view.line_up)
    sorties: dict[str | None, list[str]] = defaultdict(list)
    for flight in plan.lines:
        sorties[flight.aircraft].append(flight.line + ("" if flight.made else " (missed)"))

    def cells(job: Assignment) -> list[str]:
        figures = job.ready, job.hours, job.start, job.finish, job.weight * job.finish
        return [*[", ".join(sorties[job.aircraft])] * timed, *map(number, figures)]

    return [*["Sorties"] * timed, *_WORKING], {job.aircraft: cells(job) for job in plan.assignments}
