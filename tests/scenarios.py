"""Scenarios for tests: written out, drawn from a seed, or read from the reference cases."""

import csv
from dataclasses import replace
from pathlib import Path

import numpy as np

import mssm

CASES = Path(__file__).parent / "data" / "cases"

with (CASES / "expected.csv").open(newline="") as file:
    EXPECTED = list(csv.DictReader(file))


def jobs(*hours_and_waits, missions=None, crews=1, **more):
    """Tails A, B, C… with one subsystem that every mission needs. By default all fly, with weight 1."""
    grid = np.array(hours_and_waits, dtype=float).reshape(-1, 2)
    missions = missions or [("FSL", len(grid), 1)]
    return mssm.Scenario(
        aircraft=[chr(ord("A") + i) for i in range(len(grid))],
        subsystems=["Engine"],
        missions=missions,
        repair_hours=grid[:, :1],
        parts_wait=grid[:, 1:],
        mesl=np.ones((1, len(missions))),
        crews=crews,
        **more,
    )


def small(seed, most_aircraft=6):
    """Small enough to enumerate. Queues, spares, twins, zero-hour jobs, tenths and long waits all occur."""
    random = np.random.default_rng(seed)
    aircraft, types, subsystems = random.integers(3, most_aircraft + 1), random.integers(1, 4), 3
    shape, steps = (aircraft, subsystems), random.choice([1, 10])
    hours = random.integers(1, random.choice([4, 12, 60]), shape) * (
        random.random(shape) < random.choice([0.4, 0.8])
    )
    waits = random.integers(0, random.choice([5, 20, 60, 2160]), shape) * (random.random(shape) < 0.3)
    if random.random() < 0.3:
        hours[-1], waits[-1] = hours[0], waits[0]
    counts = random.multinomial(aircraft - random.choice([0, 0, 1, 2]), np.ones(types) / types)
    return mssm.Scenario(
        aircraft=[f"T{i}" for i in range(aircraft)],
        subsystems=[f"S{j}" for j in range(subsystems)],
        missions=[(f"M{k}", count, random.integers(1, 11)) for k, count in enumerate(counts)],
        repair_hours=hours / steps,
        parts_wait=waits / steps,
        mesl=random.random((subsystems, types)) < 0.7,
        crews=random.choice([1, 1, 2, 3]),
    )


def restricted(seed):
    """`small`, with some tails locked and, where there are spares, one taken out."""
    scenario, random = small(seed), np.random.default_rng([seed, 1])
    tails = random.permutation(scenario.aircraft).tolist()
    slots = random.permutation([m.name for m in scenario.missions for _ in range(m.count)]).tolist()
    locks = list(zip(tails, slots, strict=False))[: random.integers(1, 4)]
    return replace(scenario, locks=locks, taken_out=tails[len(slots) :][:1])


def optimum(scenario):
    return mssm.solve(scenario, "enumeration", time_limit=600).twct
