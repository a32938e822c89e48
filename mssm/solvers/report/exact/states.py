"""A layer of partial schedules, and which of them another makes needless."""

from __future__ import annotations

from functools import cache
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from mssm.scenario import Bools, Floats, Ints


class States(NamedTuple):
    """Partial schedules, one a row."""

    left: NDArray[np.int16]
    """Aircraft left in each group, missions left in each role, and last, the groups still open.

    Zero-hour jobs take no crew, so their place in the order is immaterial: they come first, and by group.
    Only the last so many groups are open to one, and none once a crew has started.
    """
    kind: Ints
    """A hash of `left`."""
    weight: Ints
    """Of the missions left."""
    free: Ints
    """When each crew can start its next job, in rising order."""
    cost: Ints
    toll: Floats
    """Paid so far for the branch's quotas."""
    parent: Ints
    job: Ints

    def take(self, rows: Ints) -> States:
        return States._make(column[rows] for column in self)


def undominated(states: States) -> States:
    """Drop repeats, and states that the cheapest with the same aircraft and missions left is better than."""
    rows = np.lexsort(
        (states.toll, states.cost, states.kind + states.free @ hash_factors(states.free.shape[1]))
    )
    rows = rows[~_beaten(states, rows, rivals=np.append(rows[:1], rows[:-1]))]
    rows = rows[np.lexsort((states.cost[rows], states.kind[rows]))]
    kinds = states.kind[rows]
    return states.take(rows[~_beaten(states, rows, rivals=rows[kinds.searchsorted(kinds)])])


def _beaten(states: States, rows: Ints, rivals: Ints) -> Bools:
    """If its crews are free at most d ticks later, a rival can copy any completion d ticks later.

    That costs d times the weight left. A copy that is later or pays more toll may be pruned as another
    branch's, so there a tie is not enough: two branches could each leave their best plan to the other.
    """
    delay = (states.free[rivals] - states.free[rows]).max(axis=1, initial=0)
    copy = (
        states.cost[rivals]
        + delay * states.weight[rows]
        + ((delay > 0) | (states.toll[rivals] > states.toll[rows]))
    )
    beaten = (rivals != rows) & (copy <= states.cost[rows]) & (states.kind[rivals] == states.kind[rows])
    # The hash only brings equals together. Dropping a state takes a comparison in full.
    beaten[beaten] = (states.left[rivals[beaten]] == states.left[rows[beaten]]).all(axis=1)
    return np.asarray(beaten)


@cache
def hash_factors(count: int) -> Ints:
    return np.random.default_rng(count).integers(2**40, size=count)
