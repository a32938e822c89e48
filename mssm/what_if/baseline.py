"""A plan against the baseline's or the last briefing's, by the clock: time that passed is no gain."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterable
from dataclasses import dataclass
from functools import cached_property
from itertools import chain
from typing import NamedTuple

from mssm.model.matching import hours_between
from mssm.model.record import Entry
from mssm.plan import Assignment, Flight, Plan
from mssm.scenario import WriteUp
from mssm.text import counted, listed
from mssm.view.answer import last_ready, ready_by
from mssm.view.plan_view import PlanView
from mssm.view.sorties import sortie_key, with_sorties
from mssm.view.status import Etic, comparable_etics
from mssm.what_if.input_changes import WriteUpChange, all_write_up_changes, tail_changes


@dataclass(frozen=True)
class TailChange:
    """A tail whose mission or ETIC differs. A side is None where the tail has no mission."""

    aircraft: str
    before: Assignment | None
    after: Assignment | None
    hours_sooner: float | None
    """Negative if later, and None unless it flies in both."""

    @property
    def new_mission(self) -> bool:
        return not (self.before and self.after and self.before.mission == self.after.mission)


class MovedEtic(NamedTuple):
    """A tail whose ETIC differs. Each side counts from its own scenario's start."""

    aircraft: str
    before: Etic
    after: Etic
    hours_sooner: float | None
    """Negative if later. None if it has lost or gained its ETIC, or was ready and no longer is."""


@dataclass(frozen=True)
class Difference:
    """How one plan differs from an earlier one."""

    then: PlanView
    now: PlanView
    untrimmed: PlanView | None = None
    """The earlier plan whole, if `then` is only a part of it."""

    @classmethod
    def between(cls, then: PlanView, now: PlanView) -> Difference:
        """Of what both have yet to fly: a sortie that has gone is neither lost nor saved."""
        return cls(_still_to_fly(then, now), _still_to_fly(now, then), then)

    @property
    def baseline(self) -> PlanView:
        return self.untrimmed or self.then

    @property
    def before(self) -> Plan:
        return self.then.plan

    @property
    def after(self) -> Plan:
        return self.now.plan

    @cached_property
    def elapsed(self) -> float:
        """The hours from one plan's start to the other's."""
        return hours_between(self.then.scenario, self.now.scenario)

    @property
    def in_sorties(self) -> bool:
        """Whether both plans have take-offs, so that they compare by the sorties covered."""
        return bool(self.then.line_up and self.now.line_up)

    @property
    def twcts(self) -> tuple[float, float]:
        """Before and after, both counted from the later start."""
        return _twct_from(self.before, max(0, self.elapsed)), _twct_from(self.after, max(0, -self.elapsed))

    @property
    def saving(self) -> float:
        """Negative if the TWCT rose."""
        before, after = self.twcts
        return round(before - after, 1)

    @property
    def tails(self) -> tuple[TailChange, ...]:
        old, new = (
            {job.aircraft: job for job in plan.assignments} for plan in (self.then.today, self.now.today)
        )

        def change(tail: str) -> TailChange:
            was, now = old.get(tail), new.get(tail)
            sooner = hours_sooner(was.finish, now.finish, self.elapsed) if was and now else None
            return TailChange(tail, was, now, sooner)

        return tuple(each for each in map(change, new | old) if each.new_mission or each.hours_sooner)

    @property
    def idle_tails(self) -> tuple[MovedEtic, ...]:
        """The tails with a mission in neither plan whose ETIC differs."""
        both = ((self.then.board.get(now.aircraft), now) for now in chain(*self.now.idle.values()))
        moved = (
            self.moved_etic(now.aircraft, *comparable_etics(was, now))
            for was, now in both
            if was and not was.job
        )
        return tuple(filter(None, moved))

    def moved_etic(self, tail: str, was: Etic, now: Etic) -> MovedEtic | None:
        """None if it has not moved. A tail that was due by now, and is ready, has not."""
        if was.hours is None or now.hours is None or (now.hours and not was.hours):
            return None if was.hours is now.hours else MovedEtic(tail, was, now, None)
        sooner = hours_sooner(was.hours, now.hours, self.elapsed)
        return MovedEtic(tail, was, now, sooner) if sooner else None

    @property
    def spares_lost(self) -> dict[str, str]:
        """By tail, 'spare 0412 is lost' or 'spare 0412 is lost for ADC'. One that now flies more is not."""
        wanted = self.now.to_cover
        flew, flies = (_sorties_of_each_tail(view) for view in (self.baseline, self.now))
        lost = {}
        for tail, covered in self.then.cover.items():
            left = self.now.cover.get(tail, ())
            gone = [name for name in covered if name in wanted and name not in left]
            if gone and flies[tail] <= flew[tail]:
                lost[tail] = (
                    f"spare {tail} is lost for {listed(gone, 3)}" if left else f"spare {tail} is lost"
                )
        return lost

    @property
    def sorties(self) -> tuple[tuple[Flight | None, Flight | None], ...]:
        """Before and after, each sortie whose outcome or tail differs. None where it is not scheduled."""
        old, new = (
            {sortie_key(flight): flight for flight in plan.lines} for plan in (self.before, self.after)
        )
        both = ((old.get(key), new.get(key)) for key in new | old)
        return tuple(
            (a, b) for a, b in both if not (a and b and (a.made, a.aircraft) == (b.made, b.aircraft))
        )

    @property
    def saved(self) -> tuple[Flight, ...]:
        """Missed before, and made now."""
        return tuple(now for was, now in self.sorties if was and now and now.made and not was.made)

    @property
    def lost(self) -> tuple[Flight, ...]:
        return tuple(now for was, now in self.sorties if was and now and was.made and not now.made)

    @property
    def departures(self) -> list[str]:
        """'1 changed turn more' and '2 swaps fewer', for those of the two that differ."""
        before, after = self.before.rank, self.after.rank
        more = {
            "changed turn": after.changed_turns - before.changed_turns,
            "swap": after.swaps - before.swaps,
        }
        return [f"{counted(abs(n), aim)} {'more' if n > 0 else 'fewer'}" for aim, n in more.items() if n]

    def names(self, flights: Iterable[Flight]) -> list[str]:
        return list(map(self.now.name, flights))

    @property
    def last_sooner(self) -> float:
        return hours_sooner(last_ready(self.before), last_ready(self.after), self.elapsed)

    def more_ready_by(self, hour: float) -> int:
        """At one moment, `hour` from the start of `after`."""
        return ready_by(self.after, hour) - ready_by(self.before, max(0, round(hour + self.elapsed, 6)))

    @property
    def counted_from(self) -> str:
        """Why `twcts` are not the plans' own, if they are not."""
        if not self.elapsed:
            return ""
        return (
            f"The starts differ, so both TWCTs are counted from {self.now.clock.time(max(0, -self.elapsed))}."
        )


def hours_sooner(before: float, after: float, elapsed: float) -> float:
    """Each is in hours from its own start. Zero means 'already', so what was and is ready has not moved."""
    sooner = round(before - elapsed - after, 1) + 0.0
    return 0.0 if (not after and sooner < 0) or (not before and sooner > 0) else sooner


def _still_to_fly(view: PlanView, other: PlanView) -> PlanView:
    """The view without the sorties that have gone, or are cancelled, in `other`."""
    legs = other.scenario.legs if other.scenario.schedule else ()
    over = {(leg.day, leg.number) for leg in legs if leg.state in ("gone", "cancelled")}
    left = [flight for flight in view.plan.lines if sortie_key(flight) not in over]
    return (
        view if len(left) == len(view.plan.lines) else PlanView(view.scenario, with_sorties(view.plan, left))
    )


def _sorties_of_each_tail(view: PlanView) -> Counter[str | None]:
    """How many each has flown or is given."""
    planned = (each.aircraft for each in view.plan.lines or view.plan.assignments)
    return Counter([*planned, *(sortie.flown_by for sortie in view.scenario.schedule)])


def _twct_from(plan: Plan, hour: float) -> float:
    if not hour:
        return plan.twct
    return round(sum(job.weight * max(0, job.finish - hour) for job in plan.assignments), 1)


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
        legs = self.now.scenario.legs if self.now.scenario.schedule else ()
        flown = {(leg.day, leg.number): leg.flown_by for leg in legs}
        moved = (
            MovedSortie(self.now.name(flight), was, now, flown.get(sortie_key(flight), ""))
            for was, now in self.sorties
            if (flight := now or was)
        )
        return [m for m in moved if not (m.before and m.before.made and m.before.aircraft == m.flown_by)]

    @property
    def other_changes(self) -> list[str]:
        """What has become of tails, beside their write-ups. Changes to the set-up are no news to a shift."""
        return list(tail_changes(self.then.scenario, self.now.scenario))

    @cached_property
    def entries(self) -> list[Entry]:
        """What has been entered in the record."""
        known = set(self.then.scenario.record)
        return [entry for entry in self.now.scenario.record if entry not in known]
