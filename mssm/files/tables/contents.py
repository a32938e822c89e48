"""The tables of a scenario, read but not yet joined."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass, field
from datetime import datetime

import numpy as np

from mssm.files.layout.names import Axis, Name
from mssm.scenario import Floats

FORMAT_VERSION = 1

_NO_NAMES = Axis(partial=True)


@dataclass(frozen=True)
class Grid:
    """Subsystems by tails, or in the MESL by mission types. Empty, it clashes with no other table."""

    subsystems: Axis = _NO_NAMES
    across: Axis = _NO_NAMES
    values: Floats = field(default_factory=lambda: np.zeros((0, 0)))


@dataclass(frozen=True)
class Missions:
    types: Axis = _NO_NAMES
    counts: tuple[int, ...] = ()
    weights: tuple[int, ...] = ()
    earlier_weights: Mapping[str, int] = field(default_factory=dict)
    """For the MESL's types that this table leaves out."""


@dataclass(frozen=True)
class Settings:
    """None is a setting that was not given."""

    crews: int | None = None
    name: str | None = None
    start: datetime | None = None
    locks: tuple[tuple[Name, Name], ...] = ()
    taken_out: tuple[Name, ...] = ()
    versioned: bool = False
    """MSSM wrote these, so what they leave out is meant to be absent."""


@dataclass(frozen=True)
class Tables:
    repair_hours: Grid
    parts_wait: Grid
    mesl: Grid
    missions: Missions
    settings: Settings
