"""What `mssm compare` prints."""

from __future__ import annotations

from typing import Any

from mssm.analysis.comparison import Comparison
from mssm.analysis.readiness import proof
from mssm.console.layout import paragraphs, table
from mssm.plan import METHOD_NAMES
from mssm.text import TWCT_EXPLAINED, number, percent, solve_time


def comparison_text(comparison: Comparison) -> str:
    above = "Above optimum" if comparison.proven else "Above best found"
    gaps = ("-" if gap is None else percent(gap) for gap in map(comparison.gap, comparison.plans))
    rows = (
        (METHOD_NAMES[plan.method], proof(plan), number(plan.twct), gap, solve_time(plan.seconds))
        for plan, gap in zip(comparison.plans, gaps, strict=True)
    )
    return paragraphs(table(["Method", "Plan", "TWCT", above, "Time"], rows, words=2), TWCT_EXPLAINED)


def comparison_json(comparison: Comparison) -> dict[str, Any]:
    plans = [{**plan.to_dict(), "gap": comparison.gap(plan)} for plan in comparison.plans]
    return {"proven": comparison.proven, "plans": plans}
