"""How sure a plan is: replay it under random overruns, with its pairing and its order of work."""

from mssm.analysis.risk.overruns import MAX_OVERRUN, MAX_REPLAYS, Assumptions
from mssm.analysis.risk.replays import Replay, replay

__all__ = ["MAX_OVERRUN", "MAX_REPLAYS", "Assumptions", "Replay", "replay"]
