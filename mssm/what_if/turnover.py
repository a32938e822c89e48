"""What has happened since a briefing, by the clock."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

from mssm.edits.times import next_day
from mssm.model.matching import hours_between
from mssm.plan import Flight, Plan
from mssm.scenario import Scenario, WriteUp
from mssm.view.etics import Outlook, outlooks
from mssm.what_if.baseline import Difference, hours_sooner
from mssm.what_if.input_changes import other_changes
from mssm.what_if.write_up_changes import WriteUpChange, all_write_up_changes


class Etic(NamedTuple):
    """When a tail is ready for its mission or, with none, can fly at all."""

    hours: float | None
    """From its own scenario's start. None if there is no ETIC."""
    planned: bool = True
    driver: WriteUp | None = None


class MovedEtic(NamedTuple):
    tail: str
    before: Etic
    after: Etic
    hours_sooner: float | None
    """Negative if later. None if it has lost or gained its ETIC, or was ready and no longer is."""


class MovedSortie(NamedTuple):
    number: str
    before: Flight | None
    after: Flight | None
    flown_by: str
    """The tail that took it, if it has gone since."""


@dataclass(frozen=True)
class Since:
    """From a scenario and its plan as they were briefed, to those of now."""

    briefed: Scenario
    briefed_plan: Plan
    now: Scenario
    plan: Plan

    @cached_property
    def difference(self) -> Difference:
        return Difference(self.briefed_plan, self.plan, hours_between(self.briefed, self.now))

    @cached_property
    def write_ups(self) -> list[WriteUpChange]:
        return all_write_up_changes(self.briefed, self.now)

    @property
    def fixed(self) -> list[WriteUp]:
        """A tail that has left the fleet was not fixed."""
        closed = (change.write_up for change in self.write_ups if change.kind == "closed")
        return [write_up for write_up in closed if write_up.aircraft in self.now.aircraft_index]

    @property
    def broke(self) -> list[WriteUp]:
        return [change.write_up for change in self.write_ups if change.kind == "new"]

    @cached_property
    def etics(self) -> list[MovedEtic]:
        """Those that moved. A tail that was due by now, and is ready, has not."""
        return list(self._moved_etics())

    @cached_property
    def sorties(self) -> list[MovedSortie]:
        """Those with another tail or outcome. One that went with its briefed tail has not moved."""
        if self._is_another_day:
            return []
        flown = {sortie.line: sortie.flown_by for sortie in self.now.flying}
        moved = (
            MovedSortie(number := next(f.line for f in (now, was) if f), was, now, flown.get(number, ""))
            for was, now in self.difference.sorties
        )
        return [m for m in moved if not (m.before and m.before.made and m.before.aircraft == m.flown_by)]

    @property
    def other_changes(self) -> list[str]:
        """Of the inputs, but for the write-ups and the start."""
        if not self._is_another_day:
            return other_changes(self.briefed, self.now)
        return [
            "The briefed flying schedule has been cleared or replaced",
            *other_changes(*map(next_day, (self.briefed, self.now))),
        ]

    @property
    def _is_another_day(self) -> bool:
        """Tomorrow's sortie 101 is not today's, moved."""
        old, new = ({sortie.take_off.date() for sortie in s.flying} for s in (self.briefed, self.now))
        return self.now.rules != "report" and bool(old) and old.isdisjoint(new)

    def _moved_etics(self) -> Iterator[MovedEtic]:
        old, elapsed = _etics(self.briefed, self.briefed_plan), self.difference.elapsed
        for tail, now in _etics(self.now, self.plan).items():
            if (was := old.get(tail)) is None or was.hours is now.hours is None:
                continue
            if was.hours is None or now.hours is None or (now.hours and not was.hours):
                yield MovedEtic(tail, was, now, None)
            elif sooner := hours_sooner(was.hours, now.hours, elapsed):
                yield MovedEtic(tail, was, now, sooner)


def _etics(scenario: Scenario, plan: Plan) -> dict[str, Etic]:
    """The status board's would seem to slip, as it turns to a tail's deferred work once it is ready."""

    def etic(outlook: Outlook) -> Etic:
        ready = not outlook.job.finish if outlook.job else outlook.tail.status != "NMC"
        return Etic(0) if ready else Etic(outlook.etic, outlook.planned, outlook.driver)

    return {outlook.tail.aircraft: etic(outlook) for outlook in outlooks(scenario, plan)}
