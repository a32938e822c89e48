"""The tables of a scenario, read but not yet joined."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass, field
from datetime import datetime

import numpy as np

from mssm.clock import Clock, computer_time_zone
from mssm.files.layout.names import Axis, Name
from mssm.scenario import Floats, Rules, Scenario, WriteUp

FORMAT_VERSION = 2
NOT_STATED = "Not stated"
"""The subsystem of a fault that names none. Every mission type needs it."""

_NO_NAMES = Axis(partial=True)


@dataclass(frozen=True)
class Grid:
    """Subsystems by tails, or in the MESL by mission types. Empty, it clashes with no other table."""

    subsystems: Axis = _NO_NAMES
    across: Axis = _NO_NAMES
    values: Floats = field(default_factory=lambda: np.zeros((0, 0)))
    """Infinite where a figure is unknown."""


@dataclass(frozen=True)
class Grids:
    repair_hours: Grid = Grid()
    parts_wait: Grid = Grid()
    details: tuple[WriteUp, ...] = ()
    """Kept from the current scenario. The grids are laid over them."""


@dataclass(frozen=True)
class Listing:
    tails: Axis = _NO_NAMES
    subsystems: Axis = _NO_NAMES
    write_ups: tuple[WriteUp, ...] = ()
    """Named as on the axes, and not yet rounded."""
    grounded: Mapping[str, str] = field(default_factory=dict)
    """The tails that the list calls NMC, each with the place where."""


@dataclass(frozen=True)
class Missions:
    types: Axis = _NO_NAMES
    counts: tuple[int, ...] | None = ()
    """None if they are left to the flying schedule."""
    weights: tuple[int, ...] = ()
    earlier_weights: Mapping[str, int] = field(default_factory=dict)
    """For the MESL's types that this table leaves out."""


@dataclass(frozen=True)
class Settings:
    """None is a setting that was not given."""

    crews: int | None = None
    name: str | None = None
    start: datetime | None = None
    time_zone: str | None = None
    rules: Rules | None = None
    ready_before: float | None = None
    locks: tuple[tuple[Name, Name], ...] = ()
    taken_out: tuple[Name, ...] = ()
    versioned: bool = False
    """MSSM wrote these, so what they leave out is meant to be absent."""

    @property
    def clock(self) -> Clock:
        return Clock(self.start, self.time_zone or computer_time_zone())


@dataclass(frozen=True)
class Tables:
    faults: Grids | Listing
    mesl: Grid
    missions: Missions
    settings: Settings
    current: Scenario | None = None
    kept: Scenario | None = None
    """The current scenario, if the upload replaces only a part of it."""
