"""What `mssm moves` prints."""

from __future__ import annotations

from textwrap import fill
from typing import Any

from mssm.output.console.layout import paragraphs, table
from mssm.text import TWCT_EXPLAINED, counted, number, plain_number
from mssm.view.readiness import has_take_offs, proof, sorties_made
from mssm.what_if.moves import RANKED_BY, Move, Ranking

_WIDTH = 88


def moves_text(ranking: Ranking) -> str:
    plan = ranking.baseline
    flying = has_take_offs(plan)

    def row(move: Move) -> list[str]:
        figures = (move.missed_weight, move.swaps) if flying else (move.saving,)
        words = move.description + " (Not proven.)" * (not move.proven)
        return [
            fill(words, _WIDTH, subsequent_indent="  ", break_on_hyphens=False),
            *map(number, (*figures, move.twct)),
        ]

    header = ["Move", *(["Weight missed", "Swaps"] if flying else ["Saves"]), "TWCT"]
    rows = (row(move) for moves in ranking.groups.values() for move in moves)
    sorties = f"{sorties_made(plan)}: weight missed {plan.missed_weight:,}, {counted(plan.swaps, 'swap')}. "
    return paragraphs(
        sorties * flying + f"TWCT now: {number(plan.twct)}, {proof(plan)}.",
        (f"{RANKED_BY} " * flying + "Each tail's or shop's moves stand together.") * bool(ranking.moves),
        table(header, rows, words=1) or "No move was found that saves anything.",
        "Each saving is for that move alone: they do not add up." if ranking.moves else "",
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
