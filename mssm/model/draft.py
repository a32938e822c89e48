"""A scenario's fields, and what follows from them directly."""

from __future__ import annotations

import re
from collections.abc import Collection, Iterator, Mapping, Sequence
from dataclasses import KW_ONLY, dataclass, field
from datetime import date, datetime
from functools import cached_property, lru_cache
from typing import Any, Literal

import numpy as np

from mssm.clock import Clock
from mssm.model.arrays import Bools, Floats, frozen
from mssm.model.availability import Airframe, Availability, Unavailable, availabilities
from mssm.model.flying import (
    Leg,
    Line,
    PrintedSpare,
    Sortie,
    counted_legs,
    flying_day,
    printed_lines,
    scheduled_legs,
)
from mssm.model.missions import Lock, MissionType
from mssm.model.record import Entry
from mssm.model.roster import ONE_SHOP, Shift, Stretch, stretches
from mssm.model.write_ups import WriteUp, WriteUps

Rules = Literal["report", "flight-line"]
RULES_NAMES: dict[Rules, str] = {"report": "Report", "flight-line": "Flight line"}

CAUSES = ("Weather", "Operations", "Maintenance", "Supply", "Other")
"""Why a sortie may be cancelled."""

_OFF_STATION = re.compile(r"\b(off.?station|tdy|deployed|depot|cross.?country|xc|diverted)\b", re.IGNORECASE)

NOT_GIVEN: Any = None
"""For a grid that is to be worked out from the write-ups."""


@dataclass(frozen=True, eq=False, repr=False)
class Draft:
    """What validation reads. A `Scenario` is a draft that has passed."""

    _: KW_ONLY
    aircraft: tuple[str, ...]
    subsystems: tuple[str, ...]
    missions: tuple[MissionType, ...]
    repair_hours: Floats = NOT_GIVEN
    """a_ij: aircraft × subsystems, the sum of the known hours, exact to a tenth."""
    parts_wait: Floats = NOT_GIVEN
    """rho_ij: aircraft × subsystems, the longest known wait in hours from the start, exact to a tenth."""
    mesl: Bools
    """Subsystems × mission types: true where the type needs the subsystem."""
    crews: int
    """Under the flight-line rules, of each shop; and not used where there are shifts."""
    locks: tuple[Lock, ...] = ()
    taken_out: tuple[str, ...] = ()
    """Aircraft that may get no mission."""
    start: datetime | None = None
    """The date and time of hour zero: on the wall clock of `time_zone`, unless it has a zone of its own."""
    name: str = "Scenario"
    time_zone: str = ""
    """Such as 'America/New_York'. Left blank, it becomes the computer's."""
    write_ups: Sequence[WriteUp] = ()
    """The faults that the grids sum up. Give either, or both: a new grid is laid over the write-ups."""

    rules: Rules = "report"
    """The fields from here on are kept under the report's rules, but not used."""
    ready_before: float = 2
    """Hours before take-off by which an aircraft is needed."""
    shops: tuple[tuple[str, str], ...] = ()
    """Pairs of a subsystem and the shop that fixes it."""
    shifts: tuple[Shift, ...] = ()
    flying: tuple[Sortie, ...] = ()
    change_turns: bool = True
    """Whether the plan may form other lines than the printed ones, to save a sortie."""
    sortie_hours: float = 1.5
    """How long a sortie lasts if it gives no landing."""
    airframes: tuple[Airframe, ...] = ()
    unavailable: tuple[Unavailable, ...] = ()
    printed_spares: tuple[PrintedSpare, ...] = ()
    """In the order in which they are to be taken."""
    break_rate: float = 0.10
    """The share of sorties that land broken. A plan does not count on any."""
    abort_rate: float = 0.04
    """The share of sorties that abort on the ground. A plan does not count on any."""
    record: tuple[Entry, ...] = ()
    """What has happened so far, in the order in which it was entered."""

    _faults: WriteUps | None = field(default=None)
    """The write-ups as checked. `dataclasses.replace` hands this on, which shows what it was given anew."""

    @cached_property
    def clock(self) -> Clock:
        return Clock(self.start, self.time_zone)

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

    @property
    def detailed_write_ups(self) -> tuple[WriteUp, ...]:
        """Those that the grids cannot tell in full. With the grids, they make up all the write-ups."""
        return () if self._faults is None else self._faults.detailed

    @cached_property
    def can_fly(self) -> Bools:
        """Aircraft × mission types: false where the type needs a write-up that has an unknown figure."""
        able = np.ones((len(self.aircraft), len(self.missions)), dtype=np.bool_)
        for write_up in self.detailed_write_ups:
            if not write_up.is_known:
                able[self.aircraft_index[write_up.aircraft]] &= ~self.needed_by(write_up)
        return frozen(able)

    def needed_by(self, write_up: WriteUp) -> Bools:
        """For each mission type, whether it needs this write-up cleared."""
        needs: Bools = self.mesl[self.subsystem_index[write_up.subsystem]]
        return needs

    # The report's rules keep the flight line's tables and do not use them. These give what is in force, so
    # that callers need not ask which rules hold.

    @property
    def roster(self) -> tuple[Shift, ...]:
        """The shifts that give the crews. Without any, `crews` does."""
        return () if self.rules == "report" else self.shifts

    @property
    def schedule(self) -> tuple[Sortie, ...]:
        """The sorties that are to be flown. Without any, the counts of missions are."""
        return () if self.rules == "report" else self.flying

    @property
    def has_several_shops(self) -> bool:
        """Whether `crews` counts those of each of several shops."""
        return self.rules != "report" and len(self.shop_names) > 1

    @property
    def needs_every_aircraft(self) -> bool:
        """Whether losing one would be refused. The flight line's rules leave a line uncovered instead."""
        return self.rules == "report" and len(self.aircraft) - len(self.taken_out) == self.mission_count > 0

    @property
    def keeps_record(self) -> bool:
        """Whether what happens is entered in the `record`, which takes a flight line and a clock."""
        return self.rules != "report" and self.start is not None

    @property
    def needs_shops(self) -> bool:
        """Whether each repair must have a shop."""
        return self.rules != "report"

    def cure_of(self, write_up: WriteUp) -> float:
        """The hours of cure that follow this write-up's repair."""
        return 0 if self.rules == "report" else write_up.cure

    @cached_property
    def flown(self) -> frozenset[str]:
        """Under the flight-line rules, the tails that have taken off."""
        return frozenset(sortie.flown_by for sortie in self.schedule if sortie.flown_by)

    @property
    def cann_birds(self) -> frozenset[str]:
        """The tails from which parts are to be taken first."""
        return frozenset(each.tail for each in self.airframes if each.cann_bird and self.rules != "report")

    @cached_property
    def out_of_reach(self) -> Mapping[str, str]:
        """The tails from which no part can be taken at hour zero, each with where it is."""
        if self.rules == "report":
            return {}
        places = {}
        for tail, limits in self.availability.items():
            if any(w.begins <= 0 < w.until and _OFF_STATION.search(w.reason) for w in limits.windows):
                places[tail] = "off station"
            elif limits.back:
                places[tail] = "in the air"
        return places

    # What follows holds under the flight-line rules only, where validation has checked the tables.

    @cached_property
    def legs(self) -> tuple[Leg, ...]:
        """Each row of the flying schedule with all that follows from it, or each mission in the counts."""
        if not self.flying:
            return tuple(counted_legs(self.missions))
        # As given, two starts in the hour that autumn repeats could be equal, and share their legs.
        clock = Clock(self.start and self.clock.wall(self.start), self.time_zone)
        return _legs(
            self.flying,
            self.missions,
            clock,
            self.ready_before,
            self.sortie_hours,
            self.change_turns,
        )

    @cached_property
    def lines(self) -> tuple[Line, ...]:
        """The sorties still to fly, in their printed lines. A plan may form others."""
        return tuple(printed_lines(leg for leg in self.legs if leg.state == "to fly"))

    @cached_property
    def days_to_fly(self) -> tuple[date | None, ...]:
        """The flying days that have a sortie still to fly, in order. The counts make one day, None."""
        return tuple(sorted({line.day for line in self.lines}, key=lambda day: day or date.min))

    @cached_property
    def availability(self) -> Mapping[str, Availability]:
        """For each tail, all that limits its flying but its repairs."""
        no_etic = {
            self.aircraft[i]: {self.missions[k].name for k in np.flatnonzero(~self.can_fly[i])}
            for i in np.flatnonzero(~self.can_fly.all(axis=1))
        }
        return availabilities(
            self.aircraft, self.taken_out, self.airframes, self.unavailable, no_etic, self.legs, self.clock
        )

    @cached_property
    def today(self) -> date | None:
        """The flying day that leads: the first with a sortie to fly, or else the last."""
        if not self.schedule:
            return None
        return next(iter(self.days_to_fly), None) or max(leg.day for leg in self.legs if leg.day)

    def tails_to_spare(self, busy: Collection[str | None]) -> tuple[str, ...]:
        """Return the other tails that have not flown today and are there to fly, printed spares first."""
        legs = [leg for line in self.lines if line.day == self.today for leg in line.legs]
        tails = (
            self.availability[t]
            for t in dict.fromkeys([*self.spares_printed_for(self.today), *self.aircraft])
        )
        return tuple(
            tail.tail
            for tail in tails
            if not (tail.tail in busy or tail.taken_out or tail.last_flown(self.today))
            if not (tail.windows and all(map(tail.window_during, legs)))
        )

    def spares_printed_for(self, day: date | None) -> tuple[str, ...]:
        """Return the tails that the schedule prints as spares on a flying day, in their order."""
        return tuple(dict.fromkeys(s.tail for s in self.printed_spares if flying_day(s.take_off) == day))

    def needs(self, line: Line) -> Bools:
        """For each subsystem, whether a sortie of this line needs it."""
        return np.asarray(self.mesl[:, [self.mission_index[leg.mission] for leg in line.legs]].any(axis=1))

    @cached_property
    def shop_names(self) -> tuple[str, ...]:
        """In the order of the roster, and then of first mention."""
        named = (
            *(shift.shop for shift in self.shifts),
            *(shop for _, shop in self.shops),
            self._only_shop,
            *(write_up.shop for write_up in self.detailed_write_ups),
        )
        return tuple(dict.fromkeys(filter(None, named)))

    def shop_of(self, write_up: WriteUp) -> str:
        """'' if no table says. Validation allows that only for a write-up that takes no crew."""
        return write_up.shop or self._shop_by_subsystem.get(write_up.subsystem, self._only_shop)

    def stretches(self, shop: str) -> Iterator[Stretch]:
        """When the shop has crews, from hour zero on. For a shop with work, it never runs out."""
        if not self.shifts:
            return iter([Stretch.endless(self.crews)])
        return stretches([shift for shift in self.shifts if shift.shop == shop], self.clock)

    @cached_property
    def _shop_by_subsystem(self) -> dict[str, str]:
        return dict(self.shops)

    @cached_property
    def _only_shop(self) -> str:
        """With no table of shops there is one, which the roster may name."""
        rostered = {shift.shop for shift in self.shifts} or {ONE_SHOP}
        return rostered.pop() if len(rostered) == 1 and not self.shops else ""


@lru_cache(maxsize=8)  # A ranking of moves makes hundreds of scenarios with one schedule.
def _legs(
    flying: tuple[Sortie, ...],
    missions: tuple[MissionType, ...],
    clock: Clock,
    ready_before: float,
    hours: float,
    change_turns: bool,
) -> tuple[Leg, ...]:
    return tuple(scheduled_legs(flying, missions, clock, ready_before, hours, change_turns))
