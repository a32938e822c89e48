"""The flight-line rules: days drawn in tenths of hours, and the largest days that MSSM accepts."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import replace
from datetime import datetime, time, timedelta
from functools import partial
from pathlib import Path
from statistics import median

import numpy as np

import mssm
from benchmarks.measure import measure, optimal
from mssm import limits
from mssm.files.samples import load_sample
from mssm.model.roster import EVERY_DAY
from mssm.text import number, percent, solve_time

TIME_LIMIT = 10

_FRAMES = Path(__file__).parents[1] / "tests" / "data" / "flight-line" / "bench"
_WAITS = (0, 0, 0, 0, 2, 4, 10, 30, 72)


def drawn(frame: str, seed: int) -> mssm.Scenario:
    """New write-ups on a reference day's fleet, roster and flying schedule."""
    day, random = mssm.load(_FRAMES / frame), np.random.default_rng(seed)
    broken = random.random(len(day.aircraft)) < random.uniform(0.45, 0.7)
    write_ups = [
        mssm.WriteUp(
            day.aircraft[i],
            day.subsystems[j],
            hours=float(np.clip(random.lognormal(1.3, 0.8), 0.1, 20).round(1)),
            part=float(random.choice(_WAITS)),
            cure=4 * (random.random() < 1 / 12),
        )
        for i in np.flatnonzero(broken)
        for j in random.choice(len(day.subsystems), min(5, random.geometric(0.5)), replace=False)
    ]
    return replace(day, write_ups=write_ups)


def at_the_limits(aircraft: int, shops: int) -> mssm.Scenario:
    """The most write-ups, sorties, subsystems and mission types, with one crew a shop around the clock."""
    random, start = np.random.default_rng(0), datetime(2026, 12, 7, 15)
    tails, subsystems = tuple(map(str, range(aircraft))), tuple(map(str, range(limits.MAX_SUBSYSTEMS)))
    weights = random.integers(1, limits.MAX_WEIGHT, limits.MAX_MISSION_TYPES).tolist()
    figures = random.integers(1, [len(subsystems), 200, 720], (limits.MAX_WRITE_UPS, 3)).tolist()
    return mssm.Scenario(
        rules="flight-line",
        start=start,
        aircraft=tails,
        subsystems=subsystems,
        missions=tuple(mssm.MissionType(str(k), 0, weight) for k, weight in enumerate(weights)),
        mesl=random.random((len(subsystems), len(weights))) < 0.9,
        crews=1,
        write_ups=[
            mssm.WriteUp(tails[at % aircraft], subsystems[j], hours / 10, wait / 10 * (at % 3 == 0))
            for at, (j, hours, wait) in enumerate(figures)
        ],
        shops=tuple((name, str(j % shops)) for j, name in enumerate(subsystems)),
        shifts=tuple(
            mssm.Shift(str(shop), str(hour), EVERY_DAY, time(hour), time((hour + 8) % 24), 1)
            for shop in range(shops)
            for hour in (7, 15, 23)
        ),
        flying=tuple(
            mssm.Sortie(str(n), str(n % len(weights)), start + timedelta(hours=4 + n % 24))
            for n in range(limits.MAX_SORTIES)
        ),
    )


def days() -> Iterator[dict[str, str]]:
    """The optimal method under the flight-line rules."""
    example = replace(load_sample("report-example"), rules="flight-line")
    for label, scenarios in (
        ("24 tails, 14 lines", [drawn("day-1", seed) for seed in range(20)]),
        ("24 tails, 16 lines with printed tails", [drawn("printed-1", seed) for seed in range(20)]),
        ("24 tails, 20 lines", [drawn("tight-1", seed) for seed in range(20)]),
        ("72 tails, 48 lines", [drawn("wing-1", seed) for seed in range(5)]),
        ("The report's example", [example]),
    ):
        plans = [mssm.solve(scenario, time_limit=TIME_LIMIT) for scenario in scenarios]
        first_two = sum(plan.missed_proven and plan.swaps_proven for plan in plans)
        yield {
            "Day": label,
            "Misses and swaps proven": f"{first_two} of {len(plans)}",
            "All proven": str(sum(plan.status == "optimal" for plan in plans)),
            "Median": solve_time(median(plan.seconds for plan in plans)),
            "Longest": solve_time(max(plan.seconds for plan in plans)),
            "Worst gap": percent(max(plan.gap or 0 for plan in plans), 2),
            "Median TWCT": number(median(plan.twct for plan in plans)),
        }


def day_limits() -> Iterator[dict[str, str]]:
    """At the flight-line input limits, where only a valid plan, the time and the memory are promised."""
    for aircraft, shops, time_limit in ((5_000, 50, 10), (5_000, 50, 1), (500, 1, 10)):
        measured = measure(optimal, [partial(at_the_limits, aircraft, shops)], time_limit)
        yield {
            "Aircraft / shops": f"{aircraft:,} / {shops}",
            "Time limit": f"{time_limit} s",
            "Took": solve_time(measured.runs[0].seconds),
            "Peak memory": f"{measured.peak_megabytes:,.0f} MB",
        }
