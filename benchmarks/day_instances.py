"""Flying days: some drawn in tenths of hours, and the largest days that MSSM accepts."""

from __future__ import annotations

from dataclasses import replace
from datetime import datetime, time, timedelta
from pathlib import Path

import numpy as np

import mssm
from mssm import limits
from mssm.files.samples import load_sample
from mssm.model.roster import EVERY_DAY

_FRAMES = Path(__file__).parents[1] / "tests" / "data" / "flight-line" / "bench"
_WAITS = (0, 0, 0, 0, 2, 4, 10, 30, 72)


def drawn(frame: str, seed: int, *, change_turns: bool = False) -> mssm.Scenario:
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
    return replace(day, write_ups=write_ups, change_turns=change_turns)


def morning(seed: int) -> mssm.Scenario:
    """At 09:00 of 12 turn 10 with 24 tails: two to four land broken or late, and few spares are sound."""
    day, random = mssm.load(_FRAMES / "day-1"), np.random.default_rng(seed)
    start, types = datetime(2026, 12, 7, 9), [mission.name for mission in day.missions]

    def faults(tail: str, most: int) -> list[mssm.WriteUp]:
        subsystems = random.choice(len(day.subsystems), random.integers(1, most + 1), replace=False)
        figures = (
            (day.subsystems[j], random.integers(5, 71) / 10, random.choice((0, 0, 1, 2, 4, 10)))
            for j in subsystems
        )
        return [mssm.WriteUp(tail, name, float(hours), float(wait)) for name, hours, wait in figures]

    flying = []
    for n, tail in enumerate(day.aircraft[:12], start=1):
        take_off = start - timedelta(minutes=30 * (2 - (n - 1) // 4))
        flying.append(mssm.Sortie(f"{100 + n}", str(random.choice(types)), take_off, tail, flown_by=tail))
    for first in flying[:10]:
        turn = f"2{first.line[1:]}", str(random.choice(types)), first.take_off + timedelta(hours=6)
        flying.append(mssm.Sortie(*turn, first.tail, first.line))
    write_ups = [w for tail in day.aircraft[12:] if random.random() < 0.9 for w in faults(tail, 4)]
    for at in random.choice(10, random.integers(2, 5), replace=False):
        if random.random() < 0.75:
            write_ups += faults(flying[at].tail, 3)
        else:
            flying[at] = replace(flying[at], lands=flying[at].take_off + timedelta(hours=6.5))
    return replace(day, start=start, flying=tuple(flying), write_ups=write_ups)


def with_a_weekend(frame: str, seed: int) -> mssm.Scenario:
    """The same day, moved to a Thursday, with no shift that begins on Saturday or Sunday."""
    day, later = drawn(frame, seed), timedelta(days=3)
    assert day.start is not None
    return replace(
        day,
        start=day.start + later,
        flying=tuple(replace(sortie, take_off=sortie.take_off + later) for sortie in day.flying),
        shifts=tuple(replace(shift, days=EVERY_DAY[:5]) for shift in day.shifts),
    )


def with_90_day_parts(frame: str, seed: int) -> mssm.Scenario:
    """The same day, with 90 days for each of its longest waits."""
    day = drawn(frame, seed)
    return replace(
        day, write_ups=[replace(w, part=90 * 24) if w.part == _WAITS[-1] else w for w in day.write_ups]
    )


def example() -> mssm.Scenario:
    return replace(load_sample("report-example"), rules="flight-line")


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


def with_the_busiest_roster() -> mssm.Scenario:
    """At the limits, and with the most rows of shifts and nearly the most shift changes before the parts."""
    day = at_the_limits(limits.MAX_AIRCRAFT, 50)
    begins = [datetime.min + timedelta(minutes=36 * at) for at in range(limits.MAX_SHIFTS // 50)]
    return replace(
        day,
        write_ups=[
            replace(w, hours=min(w.hours or 0, 1.5), part=560 * (at % 3 == 0))
            for at, w in enumerate(day.write_ups)
        ],
        shifts=tuple(
            mssm.Shift(shop, str(at), EVERY_DAY, start.time(), (start + timedelta(hours=8)).time(), 1)
            for shop in day.shop_names
            for at, start in enumerate(begins)
        ),
    )
