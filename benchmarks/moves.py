"""How long a ranking of moves takes."""

from __future__ import annotations

from collections.abc import Iterator
from statistics import median
from time import process_time

import mssm
from mssm.analysis.moves import Ranking, rank_moves
from mssm.files.samples import load_sample
from mssm.text import solve_time


def moves() -> Iterator[dict[str, str]]:
    """The ranking of moves in processor time, beside one solve of the same scenario. Medians of three."""
    for name in ("report-example", "flying-day"):
        scenario = load_sample(name)
        mssm.solve(scenario)  # A first call loads code.
        began = process_time()
        for _ in range(30):
            mssm.solve(scenario)
        one_solve = (process_time() - began) / 30
        counts, firsts, wholes = zip(*(_ranked(scenario) for _ in range(3)), strict=True)
        yield {
            "Scenario": f"`{name}`",
            "Moves": str(counts[0]),
            "First that saves a sortie": solve_time(median(firsts)) if all(firsts) else "",
            "Whole ranking": solve_time(median(wholes)),
            "In solves": f"{median(wholes) / one_solve:,.0f}",
        }


def _ranked(scenario: mssm.Scenario) -> tuple[int, float, float]:
    """The moves, and the seconds to the first that saves a sortie (zero if none does) and to the end."""
    began, savers = process_time(), []

    def found(so_far: Ranking) -> None:
        if so_far.moves[0].saved:
            savers.append(process_time() - began)

    ranking = rank_moves(scenario, found=found)
    return len(ranking.moves), min(savers, default=0), process_time() - began
