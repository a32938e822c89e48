"""One move to a later time: the plan's proposal, the user's corrections, and the scenario that results."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property, partial
from typing import NamedTuple

from mssm.advancing.outcomes import Correction, RepairSoFar
from mssm.clock import Clock
from mssm.edits.flight_line import with_what_holds
from mssm.edits.times import with_hours_flown
from mssm.errors import InputError, Problem
from mssm.plan import Flight, Plan
from mssm.scenario import Scenario, WriteUp
from mssm.view.plan_view import PlanView
from mssm.view.repairs import is_plan_of, rank
from mssm.view.sorties import SortieRow

_AS_PLANNED = Correction()


class Outcome(NamedTuple):
    """What an update makes of one write-up."""

    so_far: RepairSoFar
    after: WriteUp | None
    """None if it is closed."""
    behind: WriteUp | None = None
    """The job that runs long, and so has kept the crew from this one."""


@dataclass(frozen=True, eq=False)
class Update:
    """A scenario moved on along its plan, with what its user says happened instead."""

    scenario: Scenario
    plan: Plan
    elapsed: int
    """In tenths of an hour."""
    corrections: Mapping[int, Correction] = field(default_factory=dict)
    """By position in the write-ups."""
    gone: Mapping[int, str] | None = None
    """By position in the schedule, the tail that took each sortie since the start. None is as proposed."""
    breaks: Sequence[WriteUp] = ()
    """New write-ups. Their waits count from the new start."""

    @cached_property
    def clock(self) -> Clock:
        """From the new start."""
        clock = self.scenario.clock
        return replace(clock, start=clock.wall(clock.at(self.elapsed / 10))) if clock.start else clock

    @cached_property
    def view(self) -> PlanView:
        """Raises `InputError` for another scenario's plan."""
        if not is_plan_of(self.scenario, self.plan):
            fault = "it was not made for this scenario as it now stands."
            raise InputError(Problem("Plan", fault, "Solve the scenario again, and use that plan."))
        return PlanView(self.scenario, self.plan)

    @cached_property
    def so_far(self) -> tuple[RepairSoFar, ...]:
        """One for each write-up."""
        return tuple(RepairSoFar(self.scenario, repair, self.elapsed / 10) for repair in self.view.repairs)

    @cached_property
    def outcomes(self) -> tuple[Outcome, ...]:
        """One for each write-up. A crew that is still on a job has not gone on to its next."""
        outcomes = [
            Outcome(job, job.corrected(self.corrections.get(at, _AS_PLANNED)))
            for at, job in enumerate(self.so_far)
        ]
        still_on = {
            (piece.shop, piece.shift, piece.crew): job.write_up
            for job, after, _ in outcomes
            if after and after.in_work and not job.in_hand and (piece := job.last_begun)
        }
        for at, job in enumerate(self.so_far):
            piece = job.in_hand
            late = piece and still_on.get((piece.shop, piece.shift, piece.crew))
            if piece and late and not self._is_corrected(at):
                outcomes[at] = Outcome(job, job.worked_until(piece.start), late)
        return tuple(outcomes)

    @cached_property
    def due(self) -> tuple[SortieRow, ...]:
        """The sorties whose take-off has come, and that the plan gave a tail."""
        rows = (row for row in self.view.sorties if row.flight.aircraft and row.take_off and self.elapsed)
        return tuple(row for row in rows if round((row.flight.take_off or 0) * 10, 6) <= self.elapsed)

    @cached_property
    def proposed_gone(self) -> Mapping[int, str]:
        """Those that the plan makes, unless a correction leaves the tail with work that the sortie needs."""
        still_open = [outcome.after for outcome in self.outcomes if outcome.after and _grounds(outcome.after)]

        def is_ready(flight: Flight) -> bool:
            k = self.scenario.mission_index[flight.mission]
            return not any(
                w.aircraft == flight.aircraft and self.scenario.needed_by(w)[k] for w in still_open
            )

        return {r.leg.at: r.flight.aircraft or "" for r in self.due if r.flight.made and is_ready(r.flight)}

    @property
    def departed(self) -> Mapping[int, str]:
        return self.proposed_gone if self.gone is None else self.gone

    @cached_property
    def open_write_ups(self) -> tuple[tuple[int | None, WriteUp], ...]:
        """As the result lists them, each with its old position.

        If more are in work than there are crews, those that the plan has in hand keep theirs.
        """

        def order(entry: tuple[int | None, WriteUp]) -> tuple[object, ...]:
            at, write_up = entry
            in_hand = at is not None and write_up.in_work and self.so_far[at].in_hand
            return not in_hand, rank(self.scenario, write_up)

        left = [(at, outcome.after) for at, outcome in enumerate(self.outcomes) if outcome.after]
        entries = [*left, *((None, write_up) for write_up in self.breaks)]
        entries = [(at, w) for at, w in entries if _grounds(w) or not w.is_plain]
        return tuple(sorted(entries, key=order) if self.elapsed else entries)

    @cached_property
    def result(self) -> Scenario:
        """Raises `InputError` if the corrections leave a scenario that cannot be planned."""
        scenario, gone = self.scenario, self.departed
        write_ups = [write_up for _, write_up in self.open_write_ups]
        later = with_what_holds(
            partial(replace, scenario, start=self.clock.start, write_ups=write_ups),
            [replace(s, flown_by=gone.get(at, s.flown_by)) for at, s in enumerate(scenario.flying)],
            # A lock has done its work once its tail is in the air.
            [lock for lock in scenario.locks if lock.aircraft not in gone.values()],
        )
        return with_hours_flown(scenario, later)

    def _is_corrected(self, at: int) -> bool:
        return self.corrections.get(at, _AS_PLANNED) != _AS_PLANNED


def _grounds(write_up: WriteUp) -> bool:
    return not (write_up.hours == write_up.part == write_up.cure == 0)
