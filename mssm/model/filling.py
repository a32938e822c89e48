"""Whether missions can be filled when not every aircraft can fly every type: a bipartite matching."""

from __future__ import annotations

from collections.abc import Sequence
from itertools import pairwise

import numpy as np

from mssm.model.arrays import Bools


class MissionFiller:
    """Fills as many seats as can be, and keeps them filled while aircraft are fixed to types one by one."""

    def __init__(self, can_fly: Bools, counts: Sequence[int]) -> None:
        """`can_fly` is aircraft × types."""
        self._idle = len(counts)  # one more type, with room for all
        self._can = np.column_stack([can_fly, np.ones(len(can_fly), dtype=np.bool_)])
        self._seat = np.full(len(can_fly), self._idle)
        # Types × types: how many aircraft that are seated in one, and not fixed, could fly the other.
        self._movers = np.zeros((self._idle + 1, self._idle + 1), dtype=np.int64)
        self._movers[self._idle] = self._can.sum(axis=0)
        self.unfilled = list(counts)
        for k in range(len(counts)):
            while self.unfilled[k] and self._shift(self._idle, k):
                self.unfilled[k] -= 1

    def fix(self, aircraft: int, mission: int) -> bool:
        """Give the aircraft this type for good, unless that would leave a seat empty."""
        if not self._can[aircraft, mission]:
            return False
        seat = int(self._seat[aircraft])
        self._movers[seat] -= self._can[aircraft]
        self._seat[aircraft] = -1
        if self._shift(mission, seat):
            return True
        self._movers[seat] += self._can[aircraft]
        self._seat[aircraft] = seat
        return False

    def wanted(self) -> Bools:
        """Aircraft × types: the pairs that would each fill one more seat, if only they could fly."""
        short = [k for k, seats in enumerate(self.unfilled) if seats]
        helpful = np.array([any(self._path(k, other) for other in short) for k in range(self._idle + 1)])
        spared = np.array([bool(self._path(self._idle, k)) for k in range(self._idle + 1)])
        pairs: Bools = (~self._can & helpful & spared[self._seat][:, None])[:, : self._idle]
        return pairs

    def _shift(self, source: int, target: int) -> bool:
        """Leave `source` one aircraft fewer and `target` one more, through whichever types it takes."""
        path = self._path(source, target)
        for here, there in pairwise(path):
            mover = np.argmax((self._seat == here) & self._can[:, there])
            self._seat[mover] = there
            self._movers[here] -= self._can[mover]
            self._movers[there] += self._can[mover]
        return bool(path)

    def _path(self, source: int, target: int) -> list[int]:
        """A shortest chain of types, each with an aircraft that could move to the next. Empty if none."""
        paths = {source: [source]}
        queue = [source]
        for here in queue:
            if target in paths:
                break
            for there in np.flatnonzero(self._movers[here]).tolist():
                if there not in paths:
                    paths[there] = [*paths[here], there]
                    queue.append(there)
        return paths.get(target, [])
