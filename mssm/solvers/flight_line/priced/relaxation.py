"""Column generation: the programme sets prices, and each aircraft answers with its cheapest plans."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np

from mssm.scenario import Bools, Floats, Ints
from mssm.solvers.base import Budget
from mssm.solvers.flight_line.priced.crew_time import CrewTime
from mssm.solvers.flight_line.priced.master import Column, Master, Optimum
from mssm.solvers.flight_line.priced.options import Menu, Options
from mssm.solvers.flight_line.priced.prices import Market, Prices, Valuation

_PERIOD = 20
"""In tenths. Long periods make a quick programme, and they are cut where that hides too much."""
_CUTS = 8
_FINE = 100
"""Times the TWCT to beat. A low one would let a sliver of an aircraft buy its way out of a full shop."""
_CLOSE_ENOUGH = 0.1
"""More columns could add no more than this share of what the bound lacks, so it is time to branch."""
_COLUMNS_A_GROUP = 2
_NO_WORK = np.zeros(0, dtype=np.int64)


class Start(NamedTuple):
    """What one relaxation hands on to the next."""

    prices: Prices
    opens: Bools
    columns: Sequence[Column]

    @classmethod
    def cold(cls, menu: Menu, time: CrewTime) -> Start:
        return cls(
            Prices(np.zeros(len(time.crews)), np.zeros(len(menu.quotas))), _long_periods(menu, time), ()
        )


class Relaxed(NamedTuple):
    bound: float
    options: Options
    """Those that may still reach the target."""
    in_use: Sequence[tuple[Column, float]]
    """The best mix of columns, with their amounts. Empty if none was found."""
    start: Start
    work: int


def relax(
    options: Options, time: CrewTime, start: Start, target: int, work: float, budget: Budget
) -> Relaxed:
    """Ends once the bound is above the target, near its best, or has taken more than this much work."""
    menu, market = options.menu, Market(options, time)
    best = market.value(start.prices)
    done = best.work
    if best.bound > target:
        return Relaxed(best.bound, options, (), start, done)

    master = Master(menu, time.crews, start.opens, _FINE * (target + 1.0))
    for mode in np.flatnonzero(options.counts).tolist():
        if not menu.modes[mode].jobs:
            master.add(Column(mode, int(options.earliest[mode]), _NO_WORK))
    for column in start.columns:
        if (
            len(column.places)
            and options.earliest[column.mode] <= column.ready <= options.latest[column.mode]
        ):
            master.add(column)

    while optimum := master.solve(budget):
        columns: list[Column] = []
        # The programme's own prices swing wildly. Halfway to the best so far, they find better columns.
        for share in (0.5, 0):
            if columns or done > work or _is_settled(best.bound, optimum.twct, target):
                break
            valuation = market.value(optimum.prices.towards(best.prices, share))
            best, done = max(best, valuation, key=lambda v: v.bound), done + valuation.work
            columns = list(_better_columns(menu, market, valuation, optimum)) if best.bound <= target else []
        if not columns:
            in_use = master.in_use()
            opens = _long_periods(menu, time) | _worth_cutting(time, optimum.prices.crew_time, in_use)
            left = options.around(best.extra <= target - best.bound)
            return Relaxed(best.bound, left, in_use, Start(best.prices, opens, master.most_promising()), done)
        for column in columns:
            master.add(column)
    return Relaxed(best.bound, options, (), start, done)


def _is_settled(bound: float, most: float, target: int) -> bool:
    return bound > target or most - bound < max(_CLOSE_ENOUGH * (target - most), 1e-2)


def _better_columns(menu: Menu, market: Market, valuation: Valuation, optimum: Optimum) -> Iterator[Column]:
    """Of each group's cheapest modes, those whose cheapest plan would improve the programme."""
    least = np.full(len(menu.modes), np.inf)
    np.minimum.at(least, market.modes, valuation.extra)
    cheapest = np.zeros(len(menu.modes), dtype=np.int64)
    is_least = valuation.extra == least[market.modes]
    np.maximum.at(cheapest, market.modes[is_least], market.ready[is_least])
    income = optimum.prices.earned(menu) + optimum.worth[menu.group]
    tried: Counter[int] = Counter()
    for mode in np.argsort(least, kind="stable")[: np.isfinite(least).sum()].tolist():
        jobs, group, ready = menu.modes[mode].jobs, menu.group[mode], int(cheapest[mode])
        if jobs and tried[group] < _COLUMNS_A_GROUP:
            tried[group] += 1
            if menu.weight[mode] * ready < income[mode]:
                places = np.concatenate([valuation.quotes[j].places(ready) for j in jobs])
                if menu.weight[mode] * ready + optimum.prices.crew_time[places].sum() < income[mode] - 1e-4:
                    yield Column(mode, ready, places)


def _long_periods(menu: Menu, time: CrewTime) -> Bools:
    slots = time.times * menu.tick // _PERIOD
    opens: Bools = (np.diff(time.times, prepend=-2) != 1) | _changes(slots) | _changes(time.crews)
    return opens


def _worth_cutting(time: CrewTime, prices: Floats, in_use: Sequence[tuple[Column, float]]) -> Bools:
    """Where the price changes, and around the worst runs of more work than crews."""
    over = -time.crews.astype(np.float64)
    for column, amount in in_use:
        np.add.at(over, column.places, amount)
    runs = np.flatnonzero(np.diff(over > 1e-6, prepend=False, append=False)).reshape(-1, 2)
    total = np.append(0, np.cumsum(over))
    worst = runs[np.argsort(total[runs[:, 0]] - total[runs[:, 1]], kind="stable")[:_CUTS]]
    return _changes(prices) | np.isin(np.arange(len(over)), worst)


def _changes(values: Floats | Ints) -> Bools:
    changes: Bools = np.abs(np.diff(values, prepend=-1)) > 1e-6
    return changes
