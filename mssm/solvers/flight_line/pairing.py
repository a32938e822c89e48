"""Pair aircraft with lines with the crews left out: an assignment problem, and what each other pair costs."""

from __future__ import annotations

from dataclasses import dataclass
from functools import cached_property

import numpy as np
from ortools.graph.python.min_cost_flow import SimpleMinCostFlow

from mssm.scenario import Bools, Ints
from mssm.solvers.base import Budget

IMPOSSIBLE = 2**60

# The flow solver cannot be interrupted, so it only starts with this much time in hand.
_SECONDS_AN_ARC = 2e-6


@dataclass(frozen=True)
class Pairing:
    """Every row has a column. The last column, for spares, takes many rows, and each other exactly one."""

    costs: Ints
    column_of: Ints

    @cached_property
    def total(self) -> int:
        return int(self._paid.sum())

    @cached_property
    def others(self) -> Ints:
        """Rows × columns: the least that all the other rows cost, if this row takes this column.

        Whoever had the column moves on, and so on until the row's old column is filled: a shortest path.
        """
        spare = self.costs.shape[1] - 1
        step = np.full((spare + 1, spare + 1), IMPOSSIBLE)
        change, is_spare = self.costs - self._paid[:, None], self.column_of == spare
        step[self.column_of[~is_spare]] = change[~is_spare]
        step[spare] = change[is_spare].min(axis=0, initial=IMPOSSIBLE)
        np.fill_diagonal(step, 0)
        for via in range(spare + 1):
            np.minimum(step, step[:, via, None] + step[via], out=step)
        others: Ints = (self.total - self._paid)[:, None] + step.T[self.column_of]
        return others

    @cached_property
    def _paid(self) -> Ints:
        return self.costs[np.arange(len(self.costs)), self.column_of]


def cheapest(costs: Ints, allowed: Bools, budget: Budget) -> Pairing | None:
    """None if there is none, if time is too short, or if the costs are too large for the solver."""
    if budget.spent:
        return None
    costs = np.where(allowed, costs, IMPOSSIBLE)
    rows, lines = len(costs), costs.shape[1] - 1
    if rows > 2 * lines > 0:
        # Of a line's cheapest rows, as many as there are lines, one is always spare and can take it over.
        extra = np.where(allowed[:, -1:], costs[:, :-1] - costs[:, -1:], IMPOSSIBLE)
        is_cheap = np.ones_like(allowed)
        np.put_along_axis(is_cheap[:, :-1], np.argsort(extra, axis=0, kind="stable")[lines:], False, axis=0)
        allowed = allowed & (is_cheap | ~allowed[:, -1:])
    row, column = np.nonzero(allowed)
    if budget.seconds_left <= _SECONDS_AN_ARC * len(row):
        return None
    room = np.append(np.ones(lines, dtype=np.int64), rows - lines)
    flow = SimpleMinCostFlow()
    arcs = flow.add_arcs_with_capacity_and_unit_cost(row, rows + column, np.ones_like(row), costs[allowed])
    flow.set_nodes_supplies(np.arange(rows + lines + 1), np.append(np.ones(rows, dtype=np.int64), -room))
    if flow.solve() != flow.OPTIMAL:
        return None
    return Pairing(costs, column[flow.flows(arcs) > 0])
