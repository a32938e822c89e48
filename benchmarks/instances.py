"""What the benchmarks solve."""

from __future__ import annotations

from functools import partial
from pathlib import Path

import numpy as np

import mssm
from benchmarks.measure import Recipe
from mssm import limits
from mssm.analysis.generator import Design, generate
from mssm.analysis.study import DEFAULT_SEED

NINETY_DAYS = (0, 2, 4, 2_160)
ONE_CREW_HARD = partial(mssm.load, Path(__file__).parents[1] / "tests" / "data" / "cases" / "one-crew-hard")


def drawn(design: Design, count: int) -> list[Recipe]:
    """The study's first replications."""
    return [partial(generate, design, DEFAULT_SEED, replication) for replication in range(count)]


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
