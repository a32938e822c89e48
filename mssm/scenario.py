"""The validated, immutable input."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass, replace
from datetime import date, datetime
from functools import cached_property

import numpy as np

from mssm.clock import Clock, computer_time_zone
from mssm.errors import InputError, Problem
from mssm.model import validation
from mssm.model.arrays import Bools, Floats, Ints, frozen, tenths
from mssm.model.availability import Airframe, Unavailable
from mssm.model.draft import Draft, Rules
from mssm.model.fields import TABLES, as_rows
from mssm.model.fingerprint import fingerprint, hour_zero
from mssm.model.flying import PrintedSpare, Sortie
from mssm.model.missions import Lock, MissionType
from mssm.model.record import Entry
from mssm.model.roster import ONE_SHOP, Shift
from mssm.model.under_way import UnderWay, under_way
from mssm.model.write_ups import WriteUp, WriteUps, carried_over, gather, under_grids

__all__ = [
    "Airframe",
    "Bools",
    "Entry",
    "Floats",
    "Ints",
    "Lock",
    "MissionType",
    "PrintedSpare",
    "Rules",
    "Scenario",
    "Shift",
    "Sortie",
    "Unavailable",
    "WriteUp",
    "tenths",
]


@dataclass(frozen=True, eq=False, repr=False)
class Scenario(Draft):
    """A fleet, its faults, the missions to fly and the crews at hand. `Draft` lists the fields.

    Creating one, `dataclasses.replace` included, raises `InputError` unless it can be planned.
    Scenarios are equal when everything but their `name` is.
    """

    def __post_init__(self) -> None:
        self._take_in()
        _raise(validation.of_fields(self))
        self._spell_one_way()
        self._join_write_ups_and_grids()
        _raise(validation.of_the_whole(self))

    def _take_in(self) -> None:
        """Accept any sequences, and keep of the write-ups and the grids only what is to count."""
        before = self._faults
        inherited = isinstance(self.write_ups, WriteUps) and self.write_ups == before

        def grid(name: str) -> Floats | None:
            given, old = getattr(self, name), getattr(before, name, None)
            if given is None:
                return old if inherited else None
            # Beside new write-ups, an unchanged grid is only what `replace` handed on.
            stale = not inherited and old is not None and np.array_equal(given, old)
            return None if stale else np.asarray(given, dtype=np.float64)

        shops = self.shops.items() if isinstance(self.shops, Mapping) else self.shops
        self._set(shops=map(tuple, shops))
        self._set(**{name: as_rows(table.record, getattr(self, name)) for name, table in TABLES.items()})
        self._set(
            mesl=frozen(np.array(self.mesl, dtype=np.bool_, order="C")),
            time_zone=self.time_zone or _zone_of(self.start),
            write_ups=() if inherited else as_rows(WriteUp, self.write_ups),
            _faults=before if inherited else None,
            repair_hours=grid("repair_hours"),
            parts_wait=grid("parts_wait"),
        )

    def _spell_one_way(self) -> None:
        """Equal scenarios get equal fields: plain numbers, wall-clock times, and fleet order."""
        wall = self.clock.wall
        told_of = (a for a in map(_spelled_airframe, self.airframes) if a != Airframe(a.tail))
        self._set(
            crews=int(self.crews),
            missions=tuple(MissionType(m.name, int(m.count), int(m.weight)) for m in self.missions),
            locks=tuple(sorted(set(self.locks), key=lambda lock: self.aircraft_index[lock.aircraft])),
            taken_out=tuple(sorted(set(self.taken_out), key=self.aircraft_index.__getitem__)),
            ready_before=round(float(self.ready_before), 1),
            shifts=tuple(map(_spelled_shift, self.shifts)),
            flying=tuple(_spelled_sortie(sortie, self.clock) for sortie in self.flying),
            change_turns=bool(self.change_turns),
            sortie_hours=_to_the_minute(self.sortie_hours),
            break_rate=round(float(self.break_rate), 6),
            abort_rate=round(float(self.abort_rate), 6),
            airframes=tuple(
                sorted(told_of, key=lambda a: self.aircraft_index.get(a.tail, len(self.aircraft)))
            ),
            unavailable=tuple(
                replace(row, begins=row.begins and wall(row.begins), until=row.until and wall(row.until))
                for row in self.unavailable
            ),
            printed_spares=tuple(replace(s, take_off=wall(s.take_off)) for s in self.printed_spares),
        )

    def _join_write_ups_and_grids(self) -> None:
        frame = self.aircraft, self.subsystems, self.clock
        records = self.write_ups if self._faults is None else list(carried_over(self._faults, *frame))
        grids = self.repair_hours, self.parts_wait
        faults = gather(*frame, under_grids(records, *frame, *grids), *grids)
        self._set(
            write_ups=faults, repair_hours=faults.repair_hours, parts_wait=faults.parts_wait, _faults=faults
        )

    def _set(self, **values: object) -> None:
        for name, value in values.items():
            object.__setattr__(self, name, value)

    @cached_property
    def work_tenths(self) -> Ints:
        """p: aircraft × mission types, the repair time that each type needs. True only where `can_fly`."""
        return frozen(tenths(self.repair_hours @ self.mesl.astype(np.float64)))

    @cached_property
    def ready_tenths(self) -> Ints:
        """r: aircraft × mission types, when the last part that the type needs arrives. Likewise."""
        waits = np.ascontiguousarray(tenths(self.parts_wait).T, dtype=np.int32)
        ready = np.zeros((len(self.aircraft), len(self.missions)), dtype=np.int64)
        for k, needed in enumerate(self.mesl.T):
            ready[:, k] = waits[needed].max(axis=0, initial=0)
        return frozen(ready)

    @cached_property
    def fingerprint(self) -> str:
        """A digest of all but the name, by which a store finds the plan that it holds."""
        return fingerprint(self)

    @cached_property
    def under_way(self) -> tuple[UnderWay, ...]:
        """Under the report's rules, the tails in work."""
        return under_way(self) if self.rules == "report" else ()

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, Scenario):
            return NotImplemented
        return (self.fingerprint, hour_zero(self)) == (other.fingerprint, hour_zero(other))

    def __hash__(self) -> int:
        return hash(self.fingerprint)

    def __repr__(self) -> str:
        return (
            f"<Scenario {self.name!r}: {len(self.aircraft)} aircraft, "
            f"{self.mission_count} missions, {self.crews} crews>"
        )


def _raise(problems: list[Problem]) -> None:
    if problems:
        raise InputError(*problems)


def _zone_of(start: datetime | None) -> str:
    """The zone that the start names, if it has one with a name."""
    return getattr(getattr(start, "tzinfo", None), "key", None) or computer_time_zone()


def _to_the_minute(hours: float) -> float:
    return round(float(hours) * 60) / 60


def _spelled_sortie(sortie: Sortie, clock: Clock) -> Sortie:
    take_off, lands = clock.wall(sortie.take_off), sortie.lands and clock.wall(sortie.lands)
    return replace(sortie, take_off=take_off, lands=lands, cancelled=sortie.cancelled.capitalize())


def _spelled_airframe(airframe: Airframe) -> Airframe:
    hours = None if airframe.hours_to_phase is None else _to_the_minute(airframe.hours_to_phase)
    return replace(airframe, hours_to_phase=hours, cann_bird=bool(airframe.cann_bird))


def _spelled_shift(shift: Shift) -> Shift:
    days = shift.days if isinstance(shift.days, date) else tuple(sorted(set(map(int, shift.days))))
    return replace(shift, shop=shift.shop or ONE_SHOP, days=days, crews=int(shift.crews))
