"""Random scenarios, drawn as in section 7 of the report."""

from __future__ import annotations

from dataclasses import dataclass
from typing import Literal

import numpy as np

from mssm import limits
from mssm.errors import InputError, Problem, out_of_range
from mssm.files.samples import load_sample
from mssm.scenario import MissionType, Scenario
from mssm.text import counted
from mssm.what_if.runs import REPAIR_MU, REPAIR_SIGMA, WAIT_CHANCES, WAIT_HOURS

WaitReading = Literal["failed", "independent", "all"]

WAIT_READINGS: dict[WaitReading, str] = {
    "failed": "The failed subsystems",
    "independent": "Others, at the same rate",
    "all": "Every subsystem",
}
"""Which cells draw a parts wait. The report does not say."""


@dataclass(frozen=True, kw_only=True)
class Design:
    """The defaults are the report's."""

    aircraft: int = 24
    crews: int = 6
    spares: int = 0
    failure_rate: float = 0.05
    repair_mu: float = REPAIR_MU
    repair_sigma: float = REPAIR_SIGMA
    tenths: bool = False
    """Round repairs up to a tenth of an hour, not to a whole one."""
    waits: WaitReading = "failed"
    wait_hours: tuple[float, ...] = WAIT_HOURS
    wait_chances: tuple[float, ...] = WAIT_CHANCES
    max_weight: int = 10

    def __post_init__(self) -> None:
        problems = out_of_range(
            ("Aircraft", self.aircraft, 1, limits.MAX_AIRCRAFT),
            ("Crews", self.crews, 1, limits.MAX_CREWS),
            ("Spares", self.spares, 0, max(0, self.aircraft - 1)),
            ("Failure rate", self.failure_rate, 0, 1),
            ("Repair μ", self.repair_mu, -5, 9),
            ("Repair σ", self.repair_sigma, 0, 5),
            ("Largest weight", self.max_weight, 1, limits.MAX_WEIGHT),
            *(("Parts wait", hours, 0, limits.MAX_HOURS) for hours in self.wait_hours),
            *(("Chance of a parts wait", chance, 0, 1) for chance in self.wait_chances),
        )
        if len(self.wait_chances) != len(self.wait_hours) or abs(sum(self.wait_chances) - 1) > 1e-9:
            fault = f"the chances add up to {100 * sum(self.wait_chances):.10g}%."
            if len(self.wait_chances) != len(self.wait_hours):
                waits, chances = (
                    counted(len(self.wait_hours), "wait"),
                    counted(len(self.wait_chances), "chance"),
                )
                fault = f"{waits} cannot have {chances}."
            remedy = "Give each wait one chance, and make them add up to 100%."
            problems.append(Problem("Parts waits", fault, remedy))
        if problems:
            raise InputError(*problems)


def generate(design: Design, seed: int, replication: int = 0) -> Scenario:
    """The same design, seed and replication always give the same scenario, whatever else is drawn."""
    random = np.random.default_rng([seed, replication])
    f16 = load_sample("report-example")
    shape = (design.aircraft, len(f16.subsystems))

    # Table 9: each type but the last takes from one to all of the missions that are left.
    counts, left = [], design.aircraft - design.spares
    for _ in f16.missions[:-1]:
        counts.append(int(random.integers(1, left, endpoint=True)) if left else 0)
        left -= counts[-1]
    weights = random.integers(1, design.max_weight, size=len(f16.missions), endpoint=True).tolist()

    failed = random.random(shape) < design.failure_rate
    steps = 10 if design.tenths else 1
    hours = np.ceil(random.lognormal(design.repair_mu, design.repair_sigma, shape) * steps) / steps
    waits = np.ceil(np.round(np.array(design.wait_hours) * 10, 6)) / 10
    wait = random.choice(waits, size=shape, p=design.wait_chances)
    waiting = {"failed": failed, "independent": random.random(shape) < design.failure_rate, "all": True}

    return Scenario(
        name=f"Study seed {seed}, replication {replication + 1}",
        aircraft=tuple(str(number + 1) for number in range(design.aircraft)),
        subsystems=f16.subsystems,
        missions=tuple(map(MissionType, f16.mission_index, [*counts, left], weights)),
        repair_hours=np.minimum(hours, limits.MAX_HOURS) * failed,
        parts_wait=wait * waiting[design.waits],
        mesl=f16.mesl,
        crews=design.crews,
    )
