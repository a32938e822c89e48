"""What each aircraft can fly now. Computed from the MESL; no airworthiness decision."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass
from typing import Literal

import numpy as np

from mssm.model.write_ups import by_cell
from mssm.scenario import Bools, Floats, Scenario

Status = Literal["FMC", "PMC", "NMC"]
Cause = Literal["", "M", "S", "B"]

STATUS_MEANINGS: dict[Status, str] = {
    "FMC": "can fly every mission type now",
    "PMC": "can fly some mission types now",
    "NMC": "can fly no mission type now",
}
MESL_ONLY = "Status is worked out from the MESL and is no airworthiness decision."
CAUSES_EXPLAINED = "The last letter says why: M maintenance, S supply (awaiting a part), B both."


@dataclass(frozen=True)
class Capability:
    """What one tail can fly now, and how soon it could fly the rest."""

    aircraft: str
    status: Status
    cause: Cause
    hours_to: tuple[float | None, ...]
    """For each mission type, the least hours if crews are free. Zero: it can fly it now. None: no ETIC."""
    taken_out: bool

    @property
    def code(self) -> str:
        """FMC, PMCM, PMCS, PMCB, NMCM, NMCS or NMCB."""
        return self.status + self.cause

    @property
    def awaits_parts(self) -> bool:
        """Whether its code says so. A part that is not what sets its status does not count."""
        return self.cause in ("S", "B")


def capabilities(scenario: Scenario) -> Iterator[Capability]:
    """There is one for each tail, in the fleet's order."""
    needs = scenario.mesl.astype(np.float32)
    by_work, by_parts = (cells.astype(np.float32) @ needs > 0 for cells in _open_cells(scenario))
    hours_to = np.where(scenario.can_fly, _least_hours(scenario), None).tolist()  # type: ignore[call-overload]
    taken_out = set(scenario.taken_out)
    for i, tail in enumerate(scenario.aircraft):
        yield Capability(tail, *_status(by_work[i], by_parts[i]), tuple(hours_to[i]), tail in taken_out)


def _open_cells(scenario: Scenario) -> tuple[Bools, Bools]:
    """Aircraft × subsystems: where there is work that could go ahead, and where a part is awaited."""
    supply = scenario.parts_wait > 0
    maintenance = (scenario.repair_hours > 0) & ~supply
    for cell, shared in by_cell(scenario.detailed_write_ups, scenario.aircraft, scenario.subsystems).items():
        on_hand = [w for w in shared if w.wait(scenario.clock) == 0]
        supply[cell] = len(on_hand) < len(shared)
        maintenance[cell] = any(w.hours != 0 or scenario.cure_of(w) for w in on_hand)
    return maintenance, supply


def _status(by_work: Bools, by_parts: Bools) -> tuple[Status, Cause]:
    """From the mission types that each cause bars. A cause counts if it alone would give the status."""
    barred = by_work | by_parts
    if not barred.any():
        return "FMC", ""
    grounded = bool(barred.all())
    work, parts = (types.all() if grounded else types.any() for types in (by_work, by_parts))
    return "NMC" if grounded else "PMC", "B" if work == parts else "M" if work else "S"


def _least_hours(scenario: Scenario) -> Floats:
    """Aircraft × types. The report's repairs all follow the last part; a flight line's go side by side."""
    if scenario.rules == "report":
        return (scenario.ready_tenths + scenario.work_tenths) / 10
    least = np.zeros((len(scenario.aircraft), len(scenario.missions)))
    for write_up in scenario.write_ups:
        alone = round((write_up.wait(scenario.clock) or 0) + (write_up.hours or 0) + write_up.cure, 1)
        row = least[scenario.aircraft_index[write_up.aircraft]]
        np.maximum(row, alone * scenario.needed_by(write_up), out=row)
    return least
