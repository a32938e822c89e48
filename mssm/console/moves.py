"""What `mssm moves` prints."""

from __future__ import annotations

from typing import Any

from mssm.analysis.moves import Ranking
from mssm.analysis.readiness import proof
from mssm.console.layout import paragraphs, table
from mssm.text import TWCT_EXPLAINED, number, plain_number


def moves_text(ranking: Ranking) -> str:
    rows = (
        (move.description + ("" if move.proven else " (Not proven.)"), number(move.saving), number(move.twct))
        for move in ranking.moves
    )
    return paragraphs(
        f"TWCT now: {number(ranking.baseline.twct)}, {proof(ranking.baseline)}.",
        table(["Move", "Saves", "TWCT"], rows, words=1) or "No move was found that saves anything.",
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
        }
        for move in ranking.moves
    ]
    return {"baseline": plain_number(ranking.baseline.twct), "complete": ranking.complete, "moves": moves}
