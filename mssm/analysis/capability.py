"""The status board: what each aircraft can fly now. Computed from the MESL; no airworthiness decision."""

from __future__ import annotations

from dataclasses import dataclass
from typing import Literal

from mssm.scenario import Scenario

Status = Literal["FMC", "PMC", "NMC"]

STATUS_MEANINGS: dict[Status, str] = {
    "FMC": "can fly every mission type now",
    "PMC": "can fly some mission types now",
    "NMC": "can fly no mission type now",
}


@dataclass(frozen=True)
class Capability:
    aircraft: str
    status: Status
    hours_to: tuple[float, ...]
    """For each mission type, parts wait plus repair hours if a crew is free. Zero: it can fly it now."""
    awaiting_parts: bool
    taken_out: bool


def status_board(scenario: Scenario) -> tuple[Capability, ...]:
    hours_to = ((scenario.ready_tenths + scenario.work_tenths) / 10).tolist()
    awaiting = [bool(waits.any()) for waits in scenario.parts_wait]
    taken_out = set(scenario.taken_out)
    return tuple(
        Capability(tail, _status(hours), tuple(hours), waits, tail in taken_out)
        for tail, hours, waits in zip(scenario.aircraft, hours_to, awaiting, strict=True)
    )


def _status(hours_to: list[float]) -> Status:
    if not any(hours_to):
        return "FMC"
    return "NMC" if all(hours_to) else "PMC"
