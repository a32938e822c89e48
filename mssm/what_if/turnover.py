"""What has happened since a briefing, by the clock."""

from __future__ import annotations

from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

from mssm.edits.times import next_day
from mssm.plan import Flight
from mssm.scenario import WriteUp
from mssm.what_if.baseline import Difference, MovedEtic
from mssm.what_if.input_changes import other_changes
from mssm.what_if.write_up_changes import WriteUpChange, all_write_up_changes


class MovedSortie(NamedTuple):
    number: str
    before: Flight | None
    after: Flight | None
    flown_by: str
    """The tail that took it, if it has gone since."""


@dataclass(frozen=True)
class Since(Difference):
    """The difference from the day as it was briefed, `then`, to the day as it is `now`."""

    @cached_property
    def write_ups(self) -> list[WriteUpChange]:
        return all_write_up_changes(self.then.scenario, self.now.scenario)

    @property
    def fixed(self) -> list[WriteUp]:
        """A tail that has left the fleet was not fixed."""
        closed = (change.write_up for change in self.write_ups if change.kind == "closed")
        return [write_up for write_up in closed if write_up.aircraft in self.now.scenario.aircraft_index]

    @property
    def broke(self) -> list[WriteUp]:
        return [change.write_up for change in self.write_ups if change.kind == "new"]

    @cached_property
    def etics(self) -> list[MovedEtic]:
        """The tails whose time to fly has moved."""
        both = ((self.then.board[t], now) for t, now in self.now.board.items() if t in self.then.board)
        moved = (self.moved_etic(now.aircraft, was.time_to_fly, now.time_to_fly) for was, now in both)
        return list(filter(None, moved))

    @cached_property
    def moved_sorties(self) -> list[MovedSortie]:
        """Those with another tail or outcome. One that went with its briefed tail has not moved."""
        if self._is_another_day:
            return []
        flown = {sortie.line: sortie.flown_by for sortie in self.now.scenario.flying}
        moved = (
            MovedSortie(number := next(f.line for f in (now, was) if f), was, now, flown.get(number, ""))
            for was, now in self.sorties
        )
        return [m for m in moved if not (m.before and m.before.made and m.before.aircraft == m.flown_by)]

    @property
    def other_changes(self) -> list[str]:
        """Of the inputs, but for the write-ups and the start."""
        if not self._is_another_day:
            return other_changes(self.then.scenario, self.now.scenario)
        return [
            "The briefed flying schedule has been cleared or replaced",
            *other_changes(*map(next_day, (self.then.scenario, self.now.scenario))),
        ]

    @property
    def _is_another_day(self) -> bool:
        """Tomorrow's sortie 101 is not today's, moved."""
        old, new = ({s.take_off.date() for s in view.scenario.flying} for view in (self.then, self.now))
        return bool(self.then.scenario.schedule) and old.isdisjoint(new)
