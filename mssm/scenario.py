"""The validated, immutable input."""

from __future__ import annotations

import hashlib
from dataclasses import KW_ONLY, dataclass, field
from datetime import datetime
from functools import cached_property
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from mssm import validation
from mssm.errors import InputError

Ints = NDArray[np.int64]
Floats = NDArray[np.float64]
Bools = NDArray[np.bool_]


class MissionType(NamedTuple):
    """`count` missions of this type must be flown; each counts `weight` times in the TWCT."""

    name: str
    count: int  # type: ignore[assignment]  # hides tuple.count, which nobody needs here
    weight: int


class Lock(NamedTuple):
    """This aircraft must fly a mission of this type."""

    aircraft: str
    mission: str


@dataclass(frozen=True, eq=False, repr=False)
class Scenario:
    """A fleet, its faults, the missions to fly and the crews at hand.

    Creating one, `dataclasses.replace` included, raises `InputError` unless it can be planned.
    Scenarios are equal when everything but their `name` is.
    """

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

    def __post_init__(self) -> None:
        self._set(
            aircraft=tuple(self.aircraft),
            subsystems=tuple(self.subsystems),
            missions=tuple(MissionType(*mission) for mission in self.missions),
            locks=tuple(Lock(*lock) for lock in self.locks),
            taken_out=tuple(self.taken_out),
            repair_hours=np.asarray(self.repair_hours, dtype=np.float64),
            parts_wait=np.asarray(self.parts_wait, dtype=np.float64),
            mesl=_frozen(np.array(self.mesl, dtype=np.bool_, order="C")),
        )
        problems = validation.problems(self)
        if problems:
            raise InputError(*problems)
        # One spelling for equal scenarios: plain ints, the nearest tenth, and fleet order.
        self._set(
            crews=int(self.crews),
            missions=tuple(MissionType(m.name, int(m.count), int(m.weight)) for m in self.missions),
            repair_hours=_frozen(tenths(self.repair_hours) / 10),
            parts_wait=_frozen(tenths(self.parts_wait) / 10),
            locks=tuple(sorted(set(self.locks), key=lambda lock: self.aircraft_index[lock.aircraft])),
            taken_out=tuple(sorted(set(self.taken_out), key=self.aircraft_index.__getitem__)),
        )

    def _set(self, **values: object) -> None:
        for name, value in values.items():
            object.__setattr__(self, name, value)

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

    @cached_property
    def work_tenths(self) -> Ints:
        """p: aircraft × mission types, the repair time that each type needs of each aircraft."""
        return _frozen(tenths(self.repair_hours @ self.mesl.astype(np.float64)))

    @cached_property
    def ready_tenths(self) -> Ints:
        """r: aircraft × mission types, when the last part that the type needs arrives."""
        waits = np.ascontiguousarray(tenths(self.parts_wait).T, dtype=np.int32)
        ready = np.zeros((len(self.aircraft), len(self.missions)), dtype=np.int64)
        for k, needed in enumerate(self.mesl.T):
            ready[:, k] = waits[needed].max(axis=0, initial=0)
        return _frozen(ready)

    @cached_property
    def fingerprint(self) -> str:
        """A digest of everything that bears on the plan: all but `name` and `start`."""
        labels = (self.aircraft, self.subsystems, self.missions, self.crews, self.locks, self.taken_out)
        digest = hashlib.sha256(repr(labels).encode())
        for grid in (self.repair_hours, self.parts_wait, self.mesl):
            digest.update(grid.tobytes())
        return digest.hexdigest()

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, Scenario):
            return NotImplemented
        return (self.fingerprint, self.start) == (other.fingerprint, other.start)

    def __hash__(self) -> int:
        return hash(self.fingerprint)

    def __repr__(self) -> str:
        return (
            f"<Scenario {self.name!r}: {len(self.aircraft)} aircraft, "
            f"{self.mission_count} missions, {self.crews} crews>"
        )


def tenths(hours: Floats) -> Ints:
    """Hours as whole tenths, in which sums and comparisons are exact."""
    return np.rint(hours * 10).astype(np.int64, order="C")


def _frozen(array: NDArray[Any]) -> NDArray[Any]:
    array.flags.writeable = False
    return array
