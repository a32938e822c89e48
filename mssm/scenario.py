"""The validated, immutable input."""

from __future__ import annotations

import hashlib
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from mssm import validation
from mssm.errors import InputError
from mssm.model.arrays import Bools, Floats, Ints, frozen, tenths
from mssm.model.draft import Draft
from mssm.model.missions import Lock, MissionType

__all__ = ["Bools", "Floats", "Ints", "Lock", "MissionType", "Scenario", "tenths"]


@dataclass(frozen=True, eq=False, repr=False)
class Scenario(Draft):
    """A fleet, its faults, the missions to fly and the crews at hand.

    Creating one, `dataclasses.replace` included, raises `InputError` unless it can be planned.
    Scenarios are equal when everything but their `name` is.
    """

    def __post_init__(self) -> None:
        self._set(
            aircraft=tuple(self.aircraft),
            subsystems=tuple(self.subsystems),
            missions=tuple(MissionType(*mission) for mission in self.missions),
            locks=tuple(Lock(*lock) for lock in self.locks),
            taken_out=tuple(self.taken_out),
            repair_hours=np.asarray(self.repair_hours, dtype=np.float64),
            parts_wait=np.asarray(self.parts_wait, dtype=np.float64),
            mesl=frozen(np.array(self.mesl, dtype=np.bool_, order="C")),
        )
        problems = validation.problems(self)
        if problems:
            raise InputError(*problems)
        # One spelling for equal scenarios: plain ints, the nearest tenth, and fleet order.
        self._set(
            crews=int(self.crews),
            missions=tuple(MissionType(m.name, int(m.count), int(m.weight)) for m in self.missions),
            repair_hours=frozen(tenths(self.repair_hours) / 10),
            parts_wait=frozen(tenths(self.parts_wait) / 10),
            locks=tuple(sorted(set(self.locks), key=lambda lock: self.aircraft_index[lock.aircraft])),
            taken_out=tuple(sorted(set(self.taken_out), key=self.aircraft_index.__getitem__)),
        )

    def _set(self, **values: object) -> None:
        for name, value in values.items():
            object.__setattr__(self, name, value)

    @cached_property
    def work_tenths(self) -> Ints:
        """p: aircraft × mission types, the repair time that each type needs of each aircraft."""
        return frozen(tenths(self.repair_hours @ self.mesl.astype(np.float64)))

    @cached_property
    def ready_tenths(self) -> Ints:
        """r: aircraft × mission types, when the last part that the type needs arrives."""
        waits = np.ascontiguousarray(tenths(self.parts_wait).T, dtype=np.int32)
        ready = np.zeros((len(self.aircraft), len(self.missions)), dtype=np.int64)
        for k, needed in enumerate(self.mesl.T):
            ready[:, k] = waits[needed].max(axis=0, initial=0)
        return frozen(ready)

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
