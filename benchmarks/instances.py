"""What the benchmarks solve."""

from __future__ import annotations

from collections import Counter
from functools import partial
from pathlib import Path

import numpy as np

import mssm
from benchmarks.measure import Recipe
from mssm import limits
from mssm.study.experiment import DEFAULT_SEED
from mssm.study.generator import Design, generate

NINETY_DAYS = (0, 2, 4, 2_160)
ONE_CREW_HARD = partial(mssm.load, Path(__file__).parents[1] / "tests" / "data" / "cases" / "one-crew-hard")


def drawn(design: Design, count: int) -> list[Recipe]:
    """The study's first replications."""
    return [partial(generate, design, DEFAULT_SEED, replication) for replication in range(count)]


def locked_jobs(count: int, crews: int, seed: int) -> mssm.Scenario:
    """Scheduling alone, as the literature draws it: hours 1 to 100, weights 1 to 10, and spread-out waits."""
    random = np.random.default_rng([crews, seed])
    hours, weights = (random.integers(1, most, count, endpoint=True) for most in (100, 10))
    waits = random.integers(0, int(0.6 * hours.sum() / crews), count, endpoint=True)
    tails, types = tuple(map(str, range(count))), Counter(weights.tolist())
    return mssm.Scenario(
        aircraft=tails,
        subsystems=("Any",),
        missions=tuple(mssm.MissionType(str(weight), types[weight], weight) for weight in sorted(types)),
        repair_hours=hours[:, None].astype(float),
        parts_wait=waits[:, None].astype(float),
        mesl=np.ones((1, len(types)), dtype=np.bool_),
        crews=crews,
        locks=tuple(map(mssm.Lock, tails, map(str, weights.tolist()))),
    )


def at_the_limits(crews: int, failure_rate: float) -> mssm.Scenario:
    """The most aircraft, subsystems and mission types, with hours in tenths and weights up to the largest."""
    random = np.random.default_rng(0)
    aircraft, subsystems, types = limits.MAX_AIRCRAFT, limits.MAX_SUBSYSTEMS, limits.MAX_MISSION_TYPES
    failed = random.random((aircraft, subsystems)) < failure_rate
    hours, waits = (
        random.integers(1, 10 * limits.MAX_HOURS, (2, aircraft, subsystems), endpoint=True) / 10 * failed
    )
    weights = random.integers(1, limits.MAX_WEIGHT, types, endpoint=True).tolist()
    return mssm.Scenario(
        aircraft=tuple(map(str, range(aircraft))),
        subsystems=tuple(map(str, range(subsystems))),
        missions=tuple(mssm.MissionType(str(k), aircraft // types, weights[k]) for k in range(types)),
        repair_hours=hours,
        parts_wait=waits,
        mesl=random.random((subsystems, types)) < 0.7,
        crews=crews,
    )
