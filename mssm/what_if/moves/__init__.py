"""The best next move. `docs/method.md` says what is tried, and what need not be."""

from mssm.what_if.moves.move import RANKED_BY, Move, Ranking
from mssm.what_if.moves.ranking import DEFAULT_CANN_HOURS, rank_moves

__all__ = ["DEFAULT_CANN_HOURS", "RANKED_BY", "Move", "Ranking", "rank_moves"]
