"""One move to a later time: the plan's proposal, the user's corrections, and the scenario that results."""

from __future__ import annotations

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property, partial
from typing import NamedTuple

from mssm.advancing.knock_on import pushed_back
from mssm.advancing.outcomes import Correction, RepairSoFar
from mssm.advancing.recording import about, entered
from mssm.clock import Clock
from mssm.edits.flight_line import with_what_holds
from mssm.edits.times import with_hours_flown
from mssm.errors import InputError, Problem
from mssm.plan import Plan
from mssm.scenario import Scenario, WriteUp
from mssm.view.plan_view import PlanView
from mssm.view.repairs import is_plan_of, rank
from mssm.view.sorties import SortieRow

_AS_PLANNED = Correction()


class Outcome(NamedTuple):
    """What an update makes of one write-up."""

    so_far: RepairSoFar
    """As the plan has it."""
    after: WriteUp | None
    """None if it is closed."""
    cleared: float
    """The hour at which it was closed, or infinity."""
    held_up: str = ""
    """Why it has not gone as planned, if that follows from a correction to something else."""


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
    landings: Mapping[int, float] = field(default_factory=dict)
    """By position in the schedule, the hours from the old start at which sorties really landed."""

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
        """One for each write-up. Whatever a correction pushes back is given as it would then stand."""
        now = self.elapsed / 10

        def outcome(job: RepairSoFar, after: WriteUp | None, cleared: float, why: str = "") -> Outcome:
            return Outcome(job, after, math.inf if after else min(cleared, now), why)

        outcomes = [
            outcome(job, job.corrected(self.corrections.get(at, _AS_PLANNED)), job.cleared)
            for at, job in enumerate(self.so_far)
        ]
        running_long = [
            job.last_begun
            for job, after, *_ in outcomes
            if after and after.in_work and job.last_begun and not job.in_hand
        ]
        if running_long or self._late_tails:
            for at, (repair, why) in pushed_back(self.view, running_long, self._late_tails, now).items():
                if self.corrections.get(at, _AS_PLANNED) == _AS_PLANNED:
                    later = replace(self.so_far[at], repair=repair)
                    outcomes[at] = outcome(self.so_far[at], later.as_planned(), later.cleared, why)
        return tuple(outcomes)

    @cached_property
    def due(self) -> tuple[SortieRow, ...]:
        """The sorties whose take-off has come, and that the plan gave a tail."""
        rows = (row for row in self.view.sorties if row.flight.aircraft and row.take_off and self.elapsed)
        return tuple(row for row in rows if round((row.flight.take_off or 0) * 10, 6) <= self.elapsed)

    @cached_property
    def proposed_gone(self) -> Mapping[int, str]:
        """Those that the plan covers, unless a correction has kept the tail from its take-off."""

        def holds_up(outcome: Outcome, row: SortieRow) -> bool:
            job, take_off = outcome.so_far, row.leg.take_off or 0
            if job.write_up.aircraft != row.flight.aircraft or (
                outcome.after and not _grounds(outcome.after)
            ):
                return False
            is_needed = self.scenario.needed_by(job.write_up)[self.scenario.mission_index[row.leg.mission]]
            was_to_be_done = bool(job.repair.pieces) and job.cleared <= take_off
            is_in_work = outcome.after is None or outcome.after.in_work
            return outcome.cleared > take_off and bool(is_needed or (was_to_be_done and is_in_work))

        def goes(row: SortieRow) -> bool:
            left, lands = self._late_tails.get(row.flight.aircraft or "", (0, 0))
            is_away = left < (row.leg.take_off or 0) < lands
            return row.flight.made and not is_away and not any(holds_up(each, row) for each in self.outcomes)

        return {row.leg.at: row.flight.aircraft or "" for row in self.due if goes(row)}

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

    @cached_property
    def recorded(self) -> Scenario:
        """The `result` with its fixes and breaks entered in the record. It is for facts, not forecasts."""
        clock = self.scenario.clock
        if not self.scenario.keeps_record:
            return self.result
        fixed = sorted((o for o in self.outcomes if o.after is None), key=lambda outcome: outcome.cleared)
        entries = [about(o.so_far.write_up, "Fixed", clock.wall(clock.at(o.cleared))) for o in fixed]
        entries += (about(write_up, "Broke", clock.wall(self.clock.at(0))) for write_up in self.breaks)
        return entered(self.result, *entries)

    @cached_property
    def _late_tails(self) -> dict[str, tuple[float, float]]:
        """For each tail that lands later than planned, the hours of its take-off and of that landing."""
        tails = {row.leg.at: row.flight.aircraft for row in self.view.sorties}
        legs = ((self.scenario.legs[at], hour) for at, hour in self.landings.items())
        return {
            leg.flown_by or tails.get(leg.at) or "": (leg.take_off or 0, hour)
            for leg, hour in legs
            if hour > (leg.lands or 0)
        }


def _grounds(write_up: WriteUp) -> bool:
    return not (write_up.hours == write_up.part == write_up.cure == 0)
