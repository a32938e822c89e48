"""How long a ranking of moves takes."""

from __future__ import annotations

from collections.abc import Iterator
from operator import truediv
from statistics import median
from time import process_time

import mssm
from mssm.files.samples import load_sample
from mssm.text import solve_time
from mssm.what_if.moves import Ranking, rank_moves

_SOLVES = 30


def moves() -> Iterator[dict[str, str]]:
    """The ranking of moves in processor time, beside one solve of the same scenario. Medians of five."""
    for name in ("report-example", "flying-day"):
        scenario = load_sample(name)
        mssm.solve(scenario)  # A first call loads code.
        # Each ranking has its own solves just before it, since the machine's speed drifts.
        tries = [(_one_solve(scenario), *_ranked(scenario)) for _ in range(5)]
        solves, counts, firsts, wholes = zip(*tries, strict=True)
        yield {
            "Scenario": f"`{name}`",
            "Moves": str(counts[0]),
            "First that saves a sortie": solve_time(median(firsts)) if all(firsts) else "",
            "Whole ranking": solve_time(median(wholes)),
            "In solves": f"{median(map(truediv, wholes, solves)):,.0f}",
        }


def _one_solve(scenario: mssm.Scenario) -> float:
    began = process_time()
    for _ in range(_SOLVES):
        mssm.solve(scenario)
    return (process_time() - began) / _SOLVES


def _ranked(scenario: mssm.Scenario) -> tuple[int, float, float]:
    """The moves, and the seconds to the first that saves a sortie (zero if none does) and to the end."""
    began, savers = process_time(), []

    def found(so_far: Ranking) -> None:
        if so_far.moves[0].saved:
            savers.append(process_time() - began)

    ranking = rank_moves(scenario, found=found)
    return len(ranking.moves), min(savers, default=0), process_time() - began
