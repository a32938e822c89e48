"""A newer board laid over the day. The board says what is broken; the day keeps what a board cannot know."""

from __future__ import annotations

from dataclasses import dataclass, replace
from functools import cached_property, partial

from mssm import edits
from mssm.edits.flight_line import with_what_holds
from mssm.edits.times import with_hours_flown
from mssm.model.flying import flying_day
from mssm.model.matching import Pair, hours_between, paired
from mssm.plan import Flight, Plan
from mssm.scenario import Scenario, Sortie, WriteUp


@dataclass(frozen=True)
class NewerBoard:
    day: Scenario
    read: Scenario
    """The day with the board's write-ups, tails and time in place of its own."""
    plan: Plan | None = None
    """The day's. It tells which sorties have gone by a later board's time."""
    keep_hours: bool = True
    """Work under way that the board does not mark keeps the hours that it has left."""
    trusted: bool = False
    """Even a board that is older than the day opens and closes write-ups."""

    @cached_property
    def scenario(self) -> Scenario:
        """Raises `InputError` if what is kept does not fit the board."""
        # Where a shop has more in work than crews, the first in the list have them.
        order: dict[WriteUp | None, int] = {w: at for at, w in enumerate(self._board.write_ups, 1)}
        pairs = sorted(
            self._pairs, key=lambda pair: 0 if pair[0] and pair[0].in_work else order.get(pair[1], 0)
        )
        write_ups = [w for was, now in pairs if (w := self._merged(was, now))]
        board, gone = self._board, self.gone
        # The hours to phase are as they were read, whatever moving an old board's start has made of them.
        build = partial(
            replace, board, name=self.day.name, write_ups=write_ups, airframes=self.read.airframes
        )
        flying = [replace(sortie, flown_by=gone.get(sortie, sortie.flown_by)) for sortie in board.flying]
        locks = [lock for lock in board.locks if lock.aircraft not in gone.values()]
        return with_hours_flown(self.day, with_what_holds(build, flying, locks))

    @property
    def hours_later(self) -> float:
        """From the day's start to the board's own time."""
        return hours_between(self.day, self.read)

    @property
    def disputed(self) -> list[tuple[WriteUp, WriteUp]]:
        """The work under way whose hours depend on `keep_hours`, as the day and the board have it."""
        both = ((was, now) for was, now in self._pairs if was and now)
        return [
            (was, now) for was, now in both if self._goes_on_unmarked(was, now) and was.hours != now.hours
        ]

    @property
    def overtaken(self) -> list[Pair]:
        """The write-ups that an older board would open or close. The day knows better what has happened."""
        return [(was, now) for was, now in self.as_read if self.hours_later < 0 and not (was and now)]

    @cached_property
    def gone(self) -> dict[Sortie, str]:
        """The tails of the sorties that the plan makes by the board's time, unless still grounded."""
        flights = self.plan.lines if self.plan and self.hours_later > 0 else ()
        still_open = [was for was, now in self.as_read if was and now]

        def went(flight: Flight) -> bool:
            k = self.day.mission_index[flight.mission]
            grounded = any(w.aircraft == flight.aircraft and self.day.needed_by(w)[k] for w in still_open)
            in_time = flight.take_off is not None and flight.take_off <= self.hours_later
            return flight.made and in_time and not grounded

        tails = {
            (flying_day(self.day.clock.at(flight.take_off or 0)), flight.line): flight.aircraft
            for flight in filter(went, flights)
        }
        found = ((s, tails.get((flying_day(s.take_off), s.line))) for s in self._board.flying)
        return {sortie: tail for sortie, tail in found if tail and not sortie.cancelled}

    @cached_property
    def as_read(self) -> list[Pair]:
        """Each of the day's write-ups with the board's."""
        return paired(self._known, self._board.write_ups)

    def stays_open(self, was: WriteUp) -> bool:
        """A donor's write-up is made here. Until a board has named it, its absence does not close it."""
        fits = was.aircraft in self._board.aircraft_index and was.subsystem in self._board.subsystem_index
        return fits and bool(was.cann_for) and not (was.job_number or was.description)

    @cached_property
    def _board(self) -> Scenario:
        """Time does not run back for an old board."""
        return edits.set_start(self.read, self.day.start) if self.hours_later < 0 else self.read

    @cached_property
    def _known(self) -> list[WriteUp]:
        """The day's write-ups, from the new start."""
        return list(edits.set_start(self.day, self._board.start).write_ups)

    @cached_property
    def _pairs(self) -> list[Pair]:
        """The board's side has a canned part's time already, or that job would seem to have stopped."""
        return [
            (was, replace(now, part=was.part) if was and now and self.has_its_cann_first(was, now) else now)
            for was, now in self.as_read
        ]

    def _merged(self, was: WriteUp | None, now: WriteUp | None) -> WriteUp | None:
        if self.hours_later < 0 and not self.trusted and not (was and now):
            return was
        if was is None:
            return now
        if now is None:
            return was if self.stays_open(was) else None
        if self.keep_hours and self._goes_on_unmarked(was, now):
            now = replace(now, hours=was.hours, cure=was.cure)
        if was.in_work and self._goes_on(now):
            now = replace(now, in_work=True, crew=now.crew or was.crew, mission=now.mission or was.mission)
        return replace(now, **{name: getattr(was, name) for name in self._untold if not getattr(now, name)})

    @cached_property
    def _untold(self) -> list[str]:
        """The fields in which a blank on the board takes nothing away."""
        unused = [
            name for name in ("cure", "shop") if not any(getattr(w, name) for w in self._board.write_ups)
        ]
        return ["description", "job_number", "cann_from", "cann_for", *unused]

    def _goes_on(self, now: WriteUp) -> bool:
        """A job that the board has waiting for a part, or for an estimate, has stopped."""
        return now.in_work or (now.is_known and not now.wait(self._board.clock))

    def _goes_on_unmarked(self, was: WriteUp, now: WriteUp) -> bool:
        curing = was.hours == 0 and was.cure > 0 and was.wait(self._board.clock) == 0
        return (was.in_work or curing) and not now.in_work and self._goes_on(now)

    def has_its_cann_first(self, was: WriteUp, now: WriteUp) -> bool:
        """The board knows nothing of the cann, and still waits for supply."""
        ours, theirs = was.wait(self._board.clock), now.wait(self._board.clock)
        unaware = bool(was.cann_from) and not now.cann_from
        return unaware and ours is not None and (theirs is None or theirs > ours)
