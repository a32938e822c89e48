"""Where a plan departs from what the write-ups say, and where a pin overrides a rule."""

from __future__ import annotations

from collections.abc import Iterator, Sequence

from mssm.model.flying import Leg
from mssm.scenario import Scenario, WriteUp
from mssm.solvers.flight_line.lineup import Outcome
from mssm.solvers.flight_line.reasons import has_config, has_hours_left, is_unavailable
from mssm.solvers.flight_line.repairs import Job, Repairs
from mssm.text import counted, duration, listed


def notices(repairs: Repairs, lines: Sequence[Outcome]) -> Iterator[str]:
    """Yield each notice as a sentence."""
    scenario = repairs.scenario
    for j, write_up in enumerate(scenario.write_ups):
        if write_up.in_work and (why := _has_no_crew(repairs, write_up, repairs.jobs.get(j))):
            yield f"Tail {write_up.aircraft}'s {write_up.subsystem} is marked in work, but {why}."
    changed = []
    for each in lines:
        for leg, follows in zip(each.line.legs, each.follows, strict=True):
            if leg.pinned and (overridden := " and ".join(_overridden(scenario, each, leg))):
                yield f"Sortie {leg.number} is pinned to tail {leg.pinned}, although it {overridden}."
            if follows != leg.turns_from:
                changed.append(leg.number)
    if changed and not scenario.change_turns:
        turns = counted(len(changed), "turn")
        yield f"Turns are not to be changed, but pinning changes {turns}: {listed(changed)}."


def _has_no_crew(repairs: Repairs, write_up: WriteUp, job: Job | None) -> str | None:
    if job is None:
        unknown = "its hours are" if write_up.hours is None else "its part's date is"
        return f"{unknown} unknown, so no crew is planned for it"
    if job.held or not job.hours:
        return None
    if job.release:
        lacking = "its part is not in" if job.release == job.part else "the aircraft is away"
        why = f"{lacking} until {repairs.scenario.clock.brief(job.release / 10)}"
    elif stretch := repairs.rosters[job.shop].at(0):
        why = f"{job.shop} has more jobs in work than its {counted(stretch.crews, 'crew')} on duty"
    else:
        why = f"{job.shop} has nobody on duty at the start"
    return f"{why}, so it waits like any other job"


def _overridden(scenario: Scenario, each: Outcome, leg: Leg) -> Iterator[str]:
    """Yield what would have kept the tail from a sortie but for its pin."""
    tail = scenario.availability[leg.pinned]
    if window := tail.window_during(leg):
        yield is_unavailable(scenario, window)
    if not tail.has_config_for(leg):
        yield has_config(tail, leg)
    if (
        sum(pin.minutes for pin in tail.pins if (pin.take_off or 0) <= (leg.take_off or 0))
        > tail.minutes_to_phase
    ):
        yield has_hours_left(tail)
    free = max(each.ready, each.held[each.line.legs.index(leg)])
    if leg in each.made and free > max(0, leg.due - round(10 * scenario.ready_before)):
        lead = duration(scenario.ready_before)
        yield f"is ready only {scenario.clock.brief(free / 10)}, inside the {lead} before take-off"
