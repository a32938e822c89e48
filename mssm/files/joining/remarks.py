"""What is worth telling of a scenario that has been read whole."""

from __future__ import annotations

import numpy as np

from mssm.files.findings import Findings
from mssm.files.tables.contents import Grids, Listing
from mssm.scenario import Scenario
from mssm.text import counted, listed


def on_the_whole(scenario: Scenario, faults: Grids | Listing, findings: Findings) -> None:
    _idle_waits(scenario, findings)
    if isinstance(faults, Listing):
        _grounded_but_ready(scenario, faults, findings)
    else:
        _odd_tails(scenario, faults, findings)


def _idle_waits(scenario: Scenario, findings: Findings) -> None:
    idle = (scenario.parts_wait > 0) & (scenario.repair_hours == 0)
    for write_up in scenario.detailed_write_ups:
        if write_up.hours is None:
            idle[scenario.aircraft_index[write_up.aircraft], scenario.subsystem_index[write_up.subsystem]] = (
                False
            )
    if len(cells := np.argwhere(idle)):
        i, j = cells[0]
        findings.notices.append(
            f"{counted(len(cells), 'parts wait has', 'parts waits have')} no repair hours, such as "
            f"tail {scenario.aircraft[i]}'s {scenario.subsystems[j]}. The aircraft still waits for the part."
        )


def _grounded_but_ready(scenario: Scenario, listing: Listing, findings: Findings) -> None:
    if not listing.grounded:
        return
    ready = (scenario.can_fly & (scenario.work_tenths + scenario.ready_tenths == 0)).any(axis=1)
    if tails := [tail for tail in listing.grounded if ready[scenario.aircraft_index[tail]]]:
        told = f"NMC by the status, yet able to fly now by the MESL: {listed(tails, most=12)}."
        findings.warn(listing.grounded[tails[0]], f"{told} Add the write-up that grounds it, or take it out.")


def _odd_tails(scenario: Scenario, grids: Grids, findings: Findings) -> None:
    """A word among a grid's tails would become a sound aircraft, and be given the best mission."""
    meant = {name.text for name in grids.repair_hours.across.names if name.is_literal}
    words = [
        i for i, tail in enumerate(scenario.aircraft) if not (tail in meant or any(map(str.isdigit, tail)))
    ]
    odd = [
        scenario.aircraft[i] for i in words if not (scenario.repair_hours[i] + scenario.parts_wait[i]).any()
    ]
    if odd and len(words) < len(scenario.aircraft) / 2:
        findings.warn(
            "The grids", f"read as aircraft with no write-ups: {listed(odd)}. Delete any that is a note."
        )
