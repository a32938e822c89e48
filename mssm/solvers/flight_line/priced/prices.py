"""The bound that any prices prove.

Let each aircraft pay for the crew time that it uses, and earn a reward towards each quota. A plan meets the
quotas and uses no more crew time than there is. So its TWCT is at least what its aircraft pay on balance,
plus the rewards for the quotas, less the price of all crew time. And no aircraft pays less than for its
cheapest option. The prices need not be good, or the solver that found them right, for this to hold.
"""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Mapping
from typing import NamedTuple

import numpy as np

from mssm.scenario import Floats, Ints
from mssm.solvers.flight_line.priced.crew_time import CrewTime, Quote
from mssm.solvers.flight_line.priced.options import Menu, Options

_GRAIN = 2.0**-14
LARGEST_SUM = 2**37
"""Prices are multiples of the grain, and a few such sums of them still fit a float: no rounding is left."""


class Prices(NamedTuple):
    crew_time: Floats
    """For each place on the axis."""
    rewards: Floats
    """For each quota."""

    def earned(self, menu: Menu) -> Floats:
        """By each mode."""
        earned: Floats = menu.shares @ self.rewards
        return earned

    def towards(self, other: Prices, share: float) -> Prices:
        return Prices(*(own + share * (theirs - own) for own, theirs in zip(self, other, strict=True)))


class Valuation(NamedTuple):
    prices: Prices
    bound: float
    extra: Floats
    """For each listed option, how far above the bound any plan with it lies, at least."""
    quotes: Mapping[int, Quote]

    @property
    def work(self) -> int:
        """The windows that were priced, and a few for the rest."""
        return 10 + sum(quote.work for quote in self.quotes.values())


class Market:
    """Values the same options again and again. Those with one batch of jobs and ready time share a bill."""

    def __init__(self, options: Options, time: CrewTime) -> None:
        self._menu, self._time = menu, _ = options.menu, time
        self.modes, self.ready = options.listed()
        span = self.ready.max(initial=0) + 1
        bills, self._bill = np.unique(menu.batch[self.modes] * span + self.ready, return_inverse=True)
        self._bills = len(bills)
        cuts = np.searchsorted(bills, np.arange(len(menu.batches) + 1) * span).tolist()
        self._billed: dict[int, list[tuple[slice, Ints]]] = defaultdict(list)
        self._deadlines: dict[int, int] = defaultdict(int)
        for jobs, first, last in zip(menu.batches, cuts, cuts[1:], strict=False):
            ready = bills[first:last] % span
            for j in jobs if first < last else ():
                ticks = np.searchsorted(time.tasks[j].cured, ready, "right")
                self._billed[j].append((slice(first, last), ticks))
                self._deadlines[j] = max(self._deadlines[j], ready[-1])
        self._costs, self._groups = menu.weight[self.modes] * self.ready, menu.group[self.modes]
        hours = sum(task.hours for task in time.tasks.values())
        terms = (
            len(time.crews)
            + time.crews.sum()
            + hours
            + menu.sizes.sum() * (menu.shares.sum(axis=1).max() + 1)
        )
        self._dearest = LARGEST_SUM // int(terms)

    def value(self, rough: Prices) -> Valuation:
        menu, time = self._menu, self._time
        prices = Prices(self._exact(rough.crew_time, 0), self._exact(rough.rewards, -self._dearest))
        total, bills = np.append(0, np.cumsum(prices.crew_time)), np.zeros(self._bills)
        quotes = {j: Quote(time.tasks[j], total, deadline) for j, deadline in self._deadlines.items()}
        for j, quote in quotes.items():
            for own, ticks in self._billed[j]:
                bills[own] += quote.within(ticks)
        balance = self._costs + bills[self._bill] - prices.earned(menu)[self.modes]
        least = np.full(len(menu.sizes), np.inf)
        np.minimum.at(least, self._groups, balance)
        bound = least @ menu.sizes + prices.rewards @ menu.quotas - prices.crew_time @ time.crews
        return Valuation(prices, bound, balance - least[self._groups] if bound < np.inf else balance, quotes)

    def _exact(self, prices: Floats, least: int) -> Floats:
        grains: Floats = np.rint(np.nan_to_num(prices).clip(least, self._dearest) / _GRAIN)
        return grains * _GRAIN
