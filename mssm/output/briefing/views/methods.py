"""TWCT by method: what planning this way is worth beside the simpler ways."""

from __future__ import annotations

from mssm.clock import Clock
from mssm.output.briefing.facts import Facts
from mssm.output.briefing.layout import BODY, Bar, bar_chart, message, slide
from mssm.output.briefing.slides import Slide
from mssm.output.briefing.wording import standing
from mssm.plan import METHOD_NAMES, Plan
from mssm.text import TWCT_EXPLAINED, counted, number, percent
from mssm.view.answer import made, score, worse_in
from mssm.what_if.comparison import Comparison

VIEW = "TWCT by method"

_HOW = "The heuristic picks aircraft by a score, then schedules them. The dispatching rule is worked by hand."


def slides(facts: Facts) -> list[Slide]:
    if not facts.plan.assignments:
        return []
    if (comparison := facts.comparison) is None:
        waiting = message("The other methods are still being worked out.")
        return [slide(VIEW, f"This plan's TWCT is {number(facts.plan.twct)}", [waiting], TWCT_EXPLAINED)]
    bars = [
        _bar(facts.scenario.clock, comparison, plan, briefed=plan.method == facts.plan.method)
        for plan in comparison.plans
    ]
    say = [f"{bar.label}: a TWCT of {number(bar.value)}; {'; '.join(bar.details)}" for bar in bars]
    chart = bar_chart(BODY, bars, "TWCT")
    return [slide(VIEW, _finding(facts.plan, comparison), [chart], _HOW, TWCT_EXPLAINED, say=say)]


def _finding(plan: Plan, comparison: Comparison) -> str:
    first = comparison.best
    rule = next(other for other in comparison.plans if other.method == "dispatch")
    if aim := worse_in(plan, first):
        return f"Another method would cut the {aim}"
    if (aim := worse_in(rule, plan)) and plan.rank == first.rank:
        if (fewer := made(plan) - made(rule)) > 0:
            return f"The dispatching rule would cover {counted(fewer, 'sortie')} fewer"
        return f"The dispatching rule would have more {aim}"
    best, by_hand = first.twct, rule.twct
    if plan.twct > best:
        return f"Another method would cut this plan's TWCT by {percent(1 - best / plan.twct, 0)}"
    if plan.twct < by_hand:
        return f"This plan's TWCT is {percent(1 - plan.twct / by_hand, 0)} below the dispatching rule's"
    return (
        "No method found a better plan" if plan.lines else f"No method found a TWCT below {number(plan.twct)}"
    )


def _bar(clock: Clock, comparison: Comparison, plan: Plan, briefed: bool) -> Bar:
    unproven_search = plan.method == "optimal" and plan.status != "optimal"
    name = "Full search" if unproven_search else METHOD_NAMES[plan.method]
    first = comparison.best
    excess = round(plan.twct - first.twct, 1)
    best = "the optimum" if comparison.proven else "the best found"
    if aim := worse_in(plan, first):
        verdict = f"more {aim}"
    elif excess:
        verdict = f"{number(excess)} above {best}"
    elif comparison.proven and plan.status != "optimal":
        verdict = "equal to the optimum"
    else:
        verdict = standing(plan)
    verdict += "; cut short" if plan.cut_short else ""
    return Bar(
        name + (" (this plan)" if briefed else ""), (score(clock, plan), verdict), plan.twct, stressed=briefed
    )
