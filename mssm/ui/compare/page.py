"""The Compare page: every method on the working scenario."""

from __future__ import annotations

from collections.abc import Iterator

import streamlit as st

from mssm.output.charts.methods import ready_curves, twct_bars
from mssm.plan import METHOD_NAMES, Plan
from mssm.scenario import Scenario
from mssm.text import TWCT_EXPLAINED, counted, number, percent
from mssm.ui.compare import tables
from mssm.ui.state import results, session
from mssm.ui.widgets import controls, html, schedule
from mssm.view.readiness import (
    AIMS_EXPLAINED,
    ALL_GONE,
    all_gone,
    has_take_offs,
    made,
    missions_wanted,
    shortfall,
)
from mssm.what_if.comparison import Comparison

_DISPATCH_STEPS = (
    "Give each aircraft an index: all of its repair hours, plus the square root of all of its parts waits.",
    "Pair missions, highest weight first, with aircraft, lowest index first.",
)
_DISPATCH_ORDER = {
    "report": "Deal the pairs to the crews in turn. Each crew works its aircraft in that order.",
    "flight-line": "Each shop takes the aircraft in that order, as soon as a crew is free for the job.",
}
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
    if not missions_wanted(comparison.plans[0]):
        flown = all_gone(scenario, comparison.best)
        st.html(html.title(ALL_GONE if flown else "There are no missions to compare yet"))
        return
    st.html(
        html.title(_headline(comparison))
        + html.caption(f"{AIMS_EXPLAINED} " * has_take_offs(comparison.plans[0]) + TWCT_EXPLAINED)
    )
    st.html(tables.methods(comparison))
    left, right = st.columns(2, gap="large")
    with left:
        st.html(html.heading("TWCT by method"))
        controls.chart(twct_bars(comparison.plans), "twct-by-method", "TWCT by method")
    with right:
        title = f"{'Lines' if has_take_offs(comparison.best) else 'Missions'} ready over time"
        st.html(html.heading(title))
        controls.chart(ready_curves(comparison.plans, scenario.clock), "ready", title)
    shown = [schedule.Shown(_title(plan), scenario, plan) for plan in comparison.plans]
    schedule.draw("compare", "The schedules, on one time axis", shown)
    _worksheets(scenario, comparison)


def _title(plan: Plan) -> str:
    aims = f"weight missed {plan.missed_weight:,}, {counted(plan.swaps, 'swap')}, " * has_take_offs(plan)
    return f"{METHOD_NAMES[plan.method]}: {aims}TWCT {number(plan.twct)}"


def _headline(comparison: Comparison) -> str:
    rule = next(plan for plan in comparison.plans if plan.method == "dispatch")
    best = "the best plan" if comparison.proven else "the best plan found"
    if rule.missed_weight > comparison.best.missed_weight:
        fewer = made(comparison.best) - made(rule)
        misses = counted(fewer, "more sortie") if fewer > 0 else "weightier sorties"
        return f"The dispatching rule misses {misses} than {best}"
    if rule.swaps > comparison.best.swaps:
        return f"The dispatching rule makes {shortfall(rule, comparison.best)} than {best}"
    gap = comparison.gap(rule)
    if gap == 0:
        return f"Here the dispatching rule matches {best}"
    return f"The dispatching rule's TWCT is {percent(gap) + ' ' if gap else ''}above {best}"


def _caveats(plan: Plan) -> Iterator[str]:
    if has_take_offs(plan):
        yield "A line stands for a mission, and weighs what its sorties do together."
        yield "The pairing takes no account of take-offs or printed tails."
    if plan.lines:
        yield "Jobs run side by side, pause and cure, so an ETIC need not be the start plus p."


def _worksheets(scenario: Scenario, comparison: Comparison) -> None:
    st.html(html.heading("Follow it by hand"))
    plans = {plan.method: plan for plan in comparison.plans}
    for plan, title, steps, table in (
        (
            plans["dispatch"],
            "Dispatching rule (the report's Table 8)",
            (*_DISPATCH_STEPS, _DISPATCH_ORDER[scenario.rules]),
            tables.dispatch_worksheet,
        ),
        (
            plans["heuristic"],
            "Heuristic (the report's Table 6)",
            _HEURISTIC_STEPS,
            tables.heuristic_worksheet,
        ),
    ):
        sheet = st.expander(title, key=f"{plan.method}-worksheet", on_change="rerun")
        if sheet.open:
            with sheet:
                total = f"The last column adds up to the TWCT, {number(plan.twct)}."
                st.html(html.bullets([*steps, *_caveats(plan), total]))
                st.html(table(scenario, plan, controls.page_of(plan.method, len(plan.assignments))))
