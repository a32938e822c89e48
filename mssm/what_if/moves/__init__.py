"""The best next move. `docs/method.md` says what is tried, and what need not be."""

from mssm.what_if.moves.move import Move, Ranking
from mssm.what_if.moves.ranking import DEFAULT_CANN_HOURS, rank_moves

__all__ = ["DEFAULT_CANN_HOURS", "Move", "Ranking", "rank_moves"]
