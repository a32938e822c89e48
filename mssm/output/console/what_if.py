"""What `mssm compare` and `mssm moves` print."""

from __future__ import annotations

from textwrap import fill
from typing import Any

from mssm.output.console.layout import paragraphs, table
from mssm.plan import METHOD_NAMES, Plan
from mssm.text import TWCT_EXPLAINED, number, percent, plain_number, solve_time
from mssm.view.answer import AIMS_EXPLAINED, first_aims, proof, sorties_made
from mssm.what_if.comparison import Comparison
from mssm.what_if.moves import Move, Ranking


def comparison_text(comparison: Comparison) -> str:
    above = "Above optimum" if comparison.proven else "Above best found"

    def row(plan: Plan) -> dict[str, str]:
        gap = comparison.gap(plan)
        return {
            "Method": METHOD_NAMES[plan.method],
            "Plan": comparison.worse(plan) or proof(comparison.vouching_for(plan)),
            **comparison.figures(plan),
            above: "-" if gap is None else percent(gap),
            "Time": solve_time(plan.seconds),
        }

    explained = f"{AIMS_EXPLAINED}\n{TWCT_EXPLAINED}" if comparison.counts_sorties else TWCT_EXPLAINED
    return paragraphs(table(map(row, comparison.plans), words=2), explained)


def comparison_json(comparison: Comparison) -> dict[str, Any]:
    plans = [{**plan.to_dict(), "gap": comparison.gap(plan)} for plan in comparison.plans]
    return {"proven": comparison.proven, "plans": plans}


_WIDTH = 88


def moves_text(ranking: Ranking) -> str:
    plan = ranking.baseline

    def row(move: Move) -> dict[str, str]:
        figures = {"Weight missed": move.missed_weight, "Swaps": move.swaps}
        words = move.description if move.proven else f"{move.description} (Not proven.)"
        return {
            "Move": fill(words, _WIDTH, subsequent_indent="  ", break_on_hyphens=False),
            **(
                {k: number(n) for k, n in figures.items()} if ranking.rule else {"Saves": number(move.saving)}
            ),
            "TWCT": number(move.twct),
        }

    now = f"TWCT now: {number(plan.twct)}, {proof(plan)}."
    lead = f"{sorties_made(plan)}: {first_aims(plan)}. {now}" if ranking.rule else now
    found = paragraphs(
        f"{ranking.rule} Each tail's or shop's moves stand together.".strip(),
        table((row(move) for moves in ranking.groups.values() for move in moves), words=1),
        "Each saving is for that move alone: they do not add up.",
    )
    return paragraphs(
        lead,
        found if ranking.moves else "No move was found that saves anything.",
        ""
        if ranking.complete
        else "Some solves ran out of time, so moves may be missing. Raise --time-limit.",
        TWCT_EXPLAINED,
    )


def moves_json(ranking: Ranking) -> dict[str, Any]:
    moves = [
        {
            "kind": move.kind,
            "description": move.description,
            "saving": plain_number(move.saving),
            "twct": plain_number(move.twct),
            "proven": move.proven,
            "aircraft": move.aircraft,
            "subsystem": move.subsystem,
            "donor": move.donor,
            "missed_weight": move.missed_weight,
            "swaps": move.swaps,
            "shop": move.shop,
            "saved": list(move.saved),
            "latest": None if move.latest is None else plain_number(move.latest),
            "steps": list(move.steps),
        }
        for move in ranking.moves
    ]
    return {
        "baseline": plain_number(ranking.baseline.twct),
        "missed_weight": ranking.baseline.missed_weight,
        "swaps": ranking.baseline.swaps,
        "complete": ranking.complete,
        "moves": moves,
    }
