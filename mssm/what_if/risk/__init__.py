"""How sure a plan is: replay it under random overruns, with its pairing and its order of work."""

from mssm.what_if.risk.overruns import MAX_OVERRUN, MAX_REPLAYS, Assumptions
from mssm.what_if.risk.replays import Replay, replay

__all__ = ["MAX_OVERRUN", "MAX_REPLAYS", "Assumptions", "Replay", "replay"]
