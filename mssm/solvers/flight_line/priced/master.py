"""The linear programme that finds good prices. It grows by columns on a warm GLOP."""

from __future__ import annotations

import math
from typing import Any, NamedTuple

import numpy as np
from ortools.linear_solver import pywraplp

from mssm.scenario import Bools, Floats, Ints
from mssm.solvers.base import Budget
from mssm.solvers.flight_line.priced.options import Menu
from mssm.solvers.flight_line.priced.prices import Prices
from mssm.solvers.report.exact.backend import run

# Presolve and scaling would throw away the last basis, so they are only for a second try.
_SETTINGS = "use_preprocessing: {0}, use_scaling: {0}, change_status_to_imprecise: false"


class Column(NamedTuple):
    """One aircraft's whole plan."""

    mode: int
    ready: int
    places: Ints
    """The crew time that it uses, job after job."""


class Optimum(NamedTuple):
    twct: float
    prices: Prices
    worth: Floats
    """Of one more aircraft in each group."""


class Master:
    """A row limits the crew time that is used in a period. Periods lie end to end on the axis."""

    def __init__(self, menu: Menu, crews: Ints, opens: Bools, fine: float) -> None:
        """`opens` marks each period's first place. Any other row may be breached, for the `fine`."""
        self._menu, self._lp = menu, pywraplp.Solver.CreateSolver("GLOP")
        self._period = np.cumsum(opens) - 1
        self._supply = np.bincount(self._period, crews)
        self._groups = [self._lp.Constraint(size, size) for size in menu.sizes.tolist()]
        self._quotas = [self._lp.Constraint(quota, quota) for quota in menu.quotas.tolist()]
        self._periods: dict[int, Any] = {}
        self._amounts: list[Any] = []
        self.columns: list[Column] = []
        for row in (*self._groups, *self._quotas):
            row.SetCoefficient(self._variable(fine), 1)
        for row in self._quotas:
            row.SetCoefficient(self._variable(fine), -1)

    def add(self, column: Column) -> None:
        menu, mode = self._menu, column.mode
        amount = self._variable(float(menu.weight[mode] * column.ready))
        self._groups[menu.group[mode]].SetCoefficient(amount, 1)
        for quota in menu.shares[mode].nonzero()[0].tolist():
            self._quotas[quota].SetCoefficient(amount, menu.shares.item(mode, quota))
        used = np.bincount(self._period[column.places])
        periods = used.nonzero()[0]
        for period, ticks in zip(periods.tolist(), used[periods].tolist(), strict=True):
            if period not in self._periods:
                self._periods[period] = self._lp.Constraint(-math.inf, float(self._supply[period]))
            self._periods[period].SetCoefficient(amount, ticks)
        self._amounts.append(amount)
        self.columns.append(column)

    def solve(self, budget: Budget) -> Optimum | None:
        """None if time ran out, or if GLOP failed twice."""
        for careful in ("false", "true"):
            self._lp.SetSolverSpecificParametersAsString(_SETTINGS.format(careful))
            if run(self._lp, budget) == self._lp.OPTIMAL:
                worth, rewards, duals = (
                    np.array([row.dual_value() for row in rows])
                    for rows in (self._groups, self._quotas, self._periods.values())
                )
                rates = np.zeros(len(self._supply))
                rates[list(self._periods)] = -duals
                return Optimum(self._lp.Objective().Value(), Prices(rates[self._period], rewards), worth)
        return None

    def in_use(self) -> list[tuple[Column, float]]:
        amounts = zip(self.columns, (amount.solution_value() for amount in self._amounts), strict=True)
        return [(column, amount) for column, amount in amounts if amount > 1e-6]

    def most_promising(self) -> list[Column]:
        """Twice as many as there are rows, which is enough to start the next programme from."""
        order = np.argsort([amount.reduced_cost() for amount in self._amounts], kind="stable")
        return [self.columns[at] for at in order[: 2 * self._lp.NumConstraints()]]

    def _variable(self, cost: float) -> Any:
        variable = self._lp.NumVar(0, math.inf, "")
        self._lp.Objective().SetCoefficient(variable, cost)
        return variable
