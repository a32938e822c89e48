"""How sure a plan is: replay it many times under random overruns.

With no flying schedule that gives each ETIC's odds. With one, jets also break, and it gives the outlook.
"""

from __future__ import annotations

import datetime
import math
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from itertools import islice
from threading import Event
from typing import NamedTuple

import numpy as np

from mssm.errors import InputError, out_of_range
from mssm.model.roster import FOREVER
from mssm.progress import Progress, ignore_progress
from mssm.scenario import Bools, Floats, Scenario, tenths
from mssm.text import day_and_month, odds
from mssm.view.plan_view import PlanView
from mssm.view.record import Tally
from mssm.view.sorties import SortieKey
from mssm.what_if.runs import Run, Setting

MAX_REPLAYS = 10_000
MAX_OVERRUN = 10.0
SURE_ENOUGH = 0.9
MOST_MORE_JETS = 12
ENOUGH_SORTIES = 100
"""In the record, before its rates are offered in place of the assumed ones."""
_RUNS_WITH_MORE_JETS = 250


@dataclass(frozen=True)
class Assumptions:
    """Each repair and each awaited part overruns on its own, and never comes in early.

    An overrun is a share of the planned time, exponentially distributed with the given mean.
    """

    repair_chance: float = 0.3
    repair_overrun: float = 0.5
    parts_chance: float = 0.2
    parts_overrun: float = 0.5
    replays: int = 2_000
    seed: int = 1

    def __post_init__(self) -> None:
        problems = out_of_range(
            ("Chance that a repair overruns", self.repair_chance, 0, 1),
            ("Mean repair overrun", self.repair_overrun, 0, MAX_OVERRUN),
            ("Chance that a part is late", self.parts_chance, 0, 1),
            ("Mean parts overrun", self.parts_overrun, 0, MAX_OVERRUN),
            ("Replays", self.replays, 1, MAX_REPLAYS),
            ("Seed", self.seed, 0, 2**32),
        )
        if problems:
            raise InputError(*problems)


class Overruns:
    """Turns planned times into drawn ones: a row for each, and a column for each replay."""

    def __init__(self, assumptions: Assumptions) -> None:
        self.replays = assumptions.replays
        self._assumptions, self._random = assumptions, np.random.default_rng(assumptions.seed)

    def repairs(self, planned: Sequence[float]) -> Floats:
        return self._drawn(planned, self._assumptions.repair_chance, self._assumptions.repair_overrun)

    def waits(self, planned: Sequence[float]) -> Floats:
        return self._drawn(planned, self._assumptions.parts_chance, self._assumptions.parts_overrun)

    def _drawn(self, planned: Sequence[float], chance: float, mean_overrun: float) -> Floats:
        shape = (len(planned), self.replays)
        overrun = (self._random.random(shape) < chance) * self._random.exponential(mean_overrun, shape)
        return np.asarray(np.reshape(planned, (-1, 1)) * (1 + overrun))


@dataclass(frozen=True, eq=False)
class Replay:
    """The odds of a plan with no flying schedule."""

    finishes: Floats
    """ETICs: the plan's assignments × replays."""

    def etic(self, confidence: float) -> Floats:
        """For each assignment, the hour that it meets in this share of replays: 0.5 is the median."""
        return np.asarray(np.quantile(self.finishes, confidence, axis=1, method="inverted_cdf"))

    def chance(self, missions: int, hour: float) -> float:
        """The share of replays with at least this many missions ready by this hour."""
        return float(((self.finishes <= hour).sum(axis=0) >= missions).mean())


class DayOutlook(NamedTuple):
    """What to expect of the sorties that one flying day has still to fly."""

    date: datetime.date
    scheduled: int
    mean: float
    low: int
    """With `high`, the range that holds eight runs in ten."""
    high: int
    all_made: float
    """The share of runs that fly them all."""
    more_jets: int | None
    """How many more sound jets would bring that to `SURE_ENOUGH`. None if `MOST_MORE_JETS` would not."""


@dataclass(frozen=True, eq=False)
class Outlook:
    """The odds of a flying schedule."""

    runs: int
    days: tuple[DayOutlook, ...]
    flown: Mapping[SortieKey, Bools]
    """For each sortie still to fly, whether it took off in each run."""

    def chance(self, day: datetime.date | None, sorties: int) -> float:
        """The share of runs that fly at least this many on this day."""
        count = sum(
            (flown for (its_day, _), flown in self.flown.items() if its_day == day), np.zeros(self.runs)
        )
        return float((count >= sorties).mean())


def replay(
    view: PlanView,
    assumptions: Assumptions,
    *,
    progress: Progress = ignore_progress,
    stop: Event | None = None,
) -> Replay | None:
    """None if it was stopped."""
    finishes = np.zeros((len(view.orders), assumptions.replays))
    # Either fills in `finishes`, and yields its progress.
    for done, total in (_by_shop if view.sorties else _by_crew)(view, assumptions, finishes):
        if stop is not None and stop.is_set():
            return None
        progress(done, total)
    return Replay(finishes)


def outlook(
    view: PlanView,
    assumptions: Assumptions,
    *,
    progress: Progress = ignore_progress,
    stop: Event | None = None,
) -> Outlook | None:
    """Fly the schedule many times, at the scenario's break and abort rates. None if it was stopped."""
    setting, runs = Setting(view), assumptions.replays
    days = view.scenario.days_to_fly
    of_day = {day: [row for row, leg in enumerate(setting.legs) if leg.day == day] for day in days if day}

    def fly(count: int, extra_jets: int) -> Bools:
        flown = np.zeros((len(setting.legs), count), dtype=np.bool_)
        for n, run in enumerate(islice(_runs(setting, assumptions, extra_jets), count)):
            if stop is not None and stop.is_set():
                break
            flown[:, n] = run.flown()
            progress(runs if extra_jets else n, runs + 1)
        return flown

    flown = fly(runs, 0)
    more_jets: dict[datetime.date, int] = {}
    for extra in range(MOST_MORE_JETS + 1):
        tried = fly(min(runs, _RUNS_WITH_MORE_JETS), extra) if extra else flown
        enough = (day for day, rows in of_day.items() if tried[rows].all(axis=0).mean() >= SURE_ENOUGH)
        more_jets = dict.fromkeys(enough, extra) | more_jets
        if len(more_jets) == len(of_day):
            break
    if stop is not None and stop.is_set():
        return None

    def day_outlook(day: datetime.date) -> DayOutlook:
        scheduled, counts = len(of_day[day]), flown[of_day[day]].sum(axis=0)
        low, high = np.quantile(counts, (0.1, 0.9), method="inverted_cdf").tolist()
        all_made = float((counts == scheduled).mean())
        return DayOutlook(
            day, scheduled, float(counts.mean()), int(low), int(high), all_made, more_jets.get(day)
        )

    progress(runs + 1, runs + 1)
    by_sortie = {(leg.day, leg.number): row for leg, row in zip(setting.legs, flown, strict=True)}
    return Outlook(runs, tuple(map(day_outlook, of_day)), by_sortie)


def own_rates(view: PlanView) -> tuple[float, float] | None:
    """The break and abort rates in the record, once it has enough sorties to go by."""
    whole = Tally(view.history, 0, 0)
    flown = whole.count("flown")
    return (whole.breaks / flown, whole.aborts / (flown + whole.aborts)) if flown >= ENOUGH_SORTIES else None


def _runs(setting: Setting, assumptions: Assumptions, extra_jets: int = 0) -> Iterator[Run]:
    """Each sortie has its own stream of draws, so that what is scheduled later cannot change its luck."""
    scenario, overruns = setting.scenario, Overruns(assumptions)
    parts = tenths(overruns.waits([w.wait(scenario.clock) or 0 for w in scenario.write_ups])).T.tolist()
    hours = tenths(overruns.repairs([w.hours or 0 for w in scenario.write_ups])).T.tolist()
    luck = {
        leg.at: np.random.default_rng([assumptions.seed, *f"{leg.day} {leg.number}".encode()])
        .random((assumptions.replays, 2))
        .tolist()
        for leg in (*setting.legs, *setting.in_the_air)
    }
    for n in range(assumptions.replays):
        yield Run(setting, parts[n], hours[n], {at: draws[n] for at, draws in luck.items()}, extra_jets)


def _by_shop(view: PlanView, assumptions: Assumptions, finishes: Floats) -> Iterator[tuple[int, int]]:
    """Under the flight-line rules, a tail is ready once the last job that it needs is cleared."""
    needed = [
        [at for at, r in enumerate(view.repairs) if r.needed and r.write_up.aircraft == tail]
        for tail in view.orders
    ]
    for n, run in enumerate(_runs(Setting(view), assumptions)):
        run.work_until(FOREVER)
        finishes[:, n] = [max((run.jobs[at].cleared for at in jobs), default=0) / 10 for jobs in needed]
        yield n + 1, assumptions.replays


def _by_crew(view: PlanView, assumptions: Assumptions, finishes: Floats) -> Iterator[tuple[int, int]]:
    """Under the report's rules, one crew does all of an aircraft's work, and keeps its order."""
    orders, overruns = view.orders.values(), Overruns(assumptions)
    free_at: dict[int | None, Floats] = {}
    # Assignments come by finish, which within a crew is the order of work.
    for row, order in enumerate(orders):
        waits = overruns.waits([wait for w in order.to_do if (wait := w.wait(view.clock))])
        work = overruns.repairs([w.hours for w in order.to_do if w.hours])
        start = np.maximum(waits.max(axis=0, initial=0), free_at.get(order.job.crew, -math.inf))
        finishes[row] = (start + work.sum(axis=0)).round(1)
        if order.job.crew is not None:
            free_at[order.job.crew] = finishes[row]
        yield row + 1, len(orders)


def day_cells(day: DayOutlook) -> dict[str, str]:
    """A day's outlook in words, each figure under its heading."""
    return {
        "Day": day_and_month(day.date),
        "To fly": f"{day.scheduled:,}",
        "Expect": f"{day.mean:,.1f}",
        "8 runs in 10": f"{day.low:,} to {day.high:,}",
        "Chance of all": odds(day.all_made),
        f"More jets for {SURE_ENOUGH:.0%}": f"over {MOST_MORE_JETS}"
        if day.more_jets is None
        else str(day.more_jets),
    }


def assumed(scenario: Scenario) -> str:
    """What an outlook rests on, in sentences."""
    return (
        f"Assumed: {scenario.break_rate * 100:g}% of sorties land broken and "
        f"{scenario.abort_rate * 100:g}% abort, with the report's repair hours and parts waits. "
        "Spares step in, and crews work on the new breaks."
    )
