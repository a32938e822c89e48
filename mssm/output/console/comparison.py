"""What `mssm compare` prints."""

from __future__ import annotations

from typing import Any

from mssm.output.console.layout import paragraphs, table
from mssm.plan import METHOD_NAMES, Plan
from mssm.text import TWCT_EXPLAINED, number, percent, solve_time
from mssm.view.readiness import AIMS_EXPLAINED, made, proof
from mssm.what_if.comparison import Comparison


def comparison_text(comparison: Comparison) -> str:
    sorties = comparison.counts_sorties

    def row(plan: Plan) -> list[str]:
        gap = comparison.gap(plan)
        return [
            METHOD_NAMES[plan.method],
            comparison.worse(plan) or proof(comparison.vouching_for(plan)),
            *[f"{made(plan):,} of {len(plan.lines):,}", f"{plan.missed_weight:,}", f"{plan.swaps:,}"]
            * sorties,
            number(plan.twct),
            "-" if gap is None else percent(gap),
            solve_time(plan.seconds),
        ]

    above = "Above optimum" if comparison.proven else "Above best found"
    headers = ["Method", "Plan", *["Sorties made", "Weight missed", "Swaps"] * sorties, "TWCT", above, "Time"]
    explained = f"{AIMS_EXPLAINED}\n" * sorties + TWCT_EXPLAINED
    return paragraphs(table(headers, map(row, comparison.plans), words=2), explained)


def comparison_json(comparison: Comparison) -> dict[str, Any]:
    plans = [{**plan.to_dict(), "gap": comparison.gap(plan)} for plan in comparison.plans]
    return {"proven": comparison.proven, "plans": plans}
