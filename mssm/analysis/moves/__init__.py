"""The best next move. `docs/method.md` says what is tried, and what need not be."""

from mssm.analysis.moves.move import RANKED_BY, Move, Ranking
from mssm.analysis.moves.ranking import DEFAULT_CANN_HOURS, rank_moves

__all__ = ["DEFAULT_CANN_HOURS", "RANKED_BY", "Move", "Ranking", "rank_moves"]
