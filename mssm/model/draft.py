"""A scenario's fields, before they are checked."""

from __future__ import annotations

from dataclasses import KW_ONLY, dataclass, field
from datetime import datetime
from functools import cached_property

from mssm.model.arrays import Bools, Floats
from mssm.model.missions import Lock, MissionType


@dataclass(frozen=True, eq=False, repr=False)
class Draft:
    """What validation reads. A `Scenario` is a draft that has passed."""

    _: KW_ONLY
    aircraft: tuple[str, ...]
    subsystems: tuple[str, ...]
    missions: tuple[MissionType, ...]
    repair_hours: Floats
    """a_ij: aircraft × subsystems, exact to a tenth."""
    parts_wait: Floats
    """rho_ij: aircraft × subsystems, in hours from now, exact to a tenth."""
    mesl: Bools
    """Subsystems × mission types: true where the type needs the subsystem."""
    crews: int
    locks: tuple[Lock, ...] = ()
    taken_out: tuple[str, ...] = ()
    """Aircraft that may get no mission."""
    start: datetime | None = None
    """The local date and time of hour zero."""
    name: str = field(default="Scenario")

    @cached_property
    def aircraft_index(self) -> dict[str, int]:
        return {tail: i for i, tail in enumerate(self.aircraft)}

    @cached_property
    def subsystem_index(self) -> dict[str, int]:
        return {name: j for j, name in enumerate(self.subsystems)}

    @cached_property
    def mission_index(self) -> dict[str, int]:
        return {mission.name: k for k, mission in enumerate(self.missions)}

    @property
    def mission_count(self) -> int:
        return sum(mission.count for mission in self.missions)
