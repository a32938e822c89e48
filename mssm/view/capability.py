"""What each aircraft can fly now. Computed from the MESL; no airworthiness decision."""

from __future__ import annotations

from dataclasses import dataclass
from typing import Literal, NamedTuple

import numpy as np

from mssm.model.write_ups import by_cell
from mssm.plan import Plan
from mssm.scenario import Bools, Floats, Scenario, WriteUp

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
    aircraft: str
    status: Status
    cause: Cause
    hours_to: tuple[float | None, ...]
    """For each mission type, the least hours if crews are free. Zero: it can fly it now. None: no ETIC."""
    awaiting_parts: bool
    taken_out: bool

    @property
    def code(self) -> str:
        """FMC, PMCM, PMCS, PMCB, NMCM, NMCS or NMCB."""
        return self.status + self.cause


class Idle(NamedTuple):
    """The tails with no mission, other than those taken out."""

    spares: tuple[Capability, ...]
    """Each can fly one of the day's mission types now."""
    not_flying: tuple[Capability, ...]


def status_board(scenario: Scenario) -> tuple[Capability, ...]:
    maintenance, supply = _open_cells(scenario)
    needs = scenario.mesl.astype(np.float32)
    by_work, by_parts = (cells.astype(np.float32) @ needs > 0 for cells in (maintenance, supply))
    hours_to = np.where(scenario.can_fly, _least_hours(scenario), None).tolist()  # type: ignore[call-overload]
    taken_out = set(scenario.taken_out)
    return tuple(
        Capability(
            tail,
            *_status(by_work[i], by_parts[i]),
            tuple(hours_to[i]),
            bool(supply[i].any()),
            tail in taken_out,
        )
        for i, tail in enumerate(scenario.aircraft)
    )


def idle(scenario: Scenario, plan: Plan) -> Idle:
    """`Plan.spares`, parted into those that could stand in and those that could not."""
    flown = {scenario.mission_index[each.mission] for each in plan.lines or plan.assignments}
    unassigned = set(plan.spares)
    tails = [tail for tail in status_board(scenario) if tail.aircraft in unassigned] if unassigned else []

    def can_fly(tail: Capability) -> bool:
        return any(tail.hours_to[k] == 0 for k in flown) if flown else tail.status != "NMC"

    return Idle(tuple(filter(can_fly, tails)), tuple(tail for tail in tails if not can_fly(tail)))


def idle_groups(scenario: Scenario, plan: Plan) -> dict[str, list[str]]:
    """The tails with no mission under their headings, as '0420 (NMCS)'. A group may be empty."""
    spares, not_flying = ([f"{t.aircraft} ({t.code})" for t in tails] for tails in idle(scenario, plan))
    flown = {"Flown": _flown(scenario, plan)} if scenario.flown else {}
    return {"Spares": spares, "Not flying": not_flying, **flown, "Taken out": list(scenario.taken_out)}


def idle_roles(scenario: Scenario, plan: Plan) -> dict[str, str]:
    """What stands in place of a mission, by tail: 'spare', 'not flying, NMCS' or 'taken out'."""
    spares, not_flying = idle(scenario, plan)
    return (
        {tail.aircraft: "spare" for tail in spares}
        | {tail.aircraft: f"not flying, {tail.code}" for tail in not_flying}
        | dict.fromkeys(_flown(scenario, plan), "has flown")
        | dict.fromkeys(scenario.taken_out, "taken out")
    )


def _flown(scenario: Scenario, plan: Plan) -> list[str]:
    """The tails whose line has no sortie left."""
    done = scenario.flown.difference((job.aircraft for job in plan.assignments), scenario.taken_out)
    return sorted(done, key=scenario.aircraft_index.__getitem__)


def cure_hours(scenario: Scenario, write_up: WriteUp) -> float:
    """The report's rules know no cure."""
    return 0 if scenario.rules == "report" else write_up.cure


def _open_cells(scenario: Scenario) -> tuple[Bools, Bools]:
    """Aircraft × subsystems: where there is work that could go ahead, and where a part is awaited."""
    supply = scenario.parts_wait > 0
    maintenance = (scenario.repair_hours > 0) & ~supply
    for cell, shared in by_cell(scenario.detailed_write_ups, scenario.aircraft, scenario.subsystems).items():
        on_hand = [w for w in shared if w.wait(scenario.clock) == 0]
        supply[cell] = len(on_hand) < len(shared)
        maintenance[cell] = any(w.hours != 0 or cure_hours(scenario, w) for w in on_hand)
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
