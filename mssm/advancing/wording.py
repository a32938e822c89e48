"""An update in words."""

from __future__ import annotations

from collections import defaultdict

from mssm.advancing.outcomes import RepairSoFar, is_curing
from mssm.advancing.update import Update
from mssm.clock import Clock
from mssm.scenario import Scenario, WriteUp
from mssm.text import counted, duration, listed, verb
from mssm.view.plan_view import PlanView
from mssm.view.sorties import sortie_key


def summary(update: Update) -> str:
    """'2 jobs done, 1 job in work and 3 sorties gone'."""
    return _counts(update) or "no work has begun"


def taken_as_planned(update: Update) -> str:
    """What an event took for granted as it moved the clock on, in a sentence. Empty if that was nothing."""
    as_planned = (o for at, o in enumerate(update.outcomes) if at not in update.corrections)
    counts = (
        (sum(o.after is None for o in as_planned), "job", "done"),
        (len(update.departed), "sortie", "gone"),
    )
    told = listed([f"{counted(n, noun)} {state}" for n, noun, state in counts if n])
    until = update.clock.time(0) if update.clock.start else "then"
    return told and f"Taken as planned up to {until}: {told}."


def consequences(before: PlanView, after: PlanView) -> list[str]:
    """'91-0391 takes 201', and '202 is not covered': what a new plan does otherwise, in sentences."""
    was = {sortie_key(flight): flight.aircraft for flight in before.plan.lines if flight.made}
    known = set(map(sortie_key, before.plan.lines))
    lost_before = {sortie_key(flight) for flight in before.plan.lines if flight.is_lost}
    takes, missed, lost = defaultdict(list), [], []
    for flight in after.plan.lines:
        key = sortie_key(flight)
        if flight.made and was.get(key) != flight.aircraft:
            takes[flight.aircraft].append(after.name(flight))
        elif flight.is_lost and key not in lost_before:
            lost.append(after.name(flight))
        elif not flight.made and (key in was or key not in known):
            missed.append(after.name(flight))
    told = [f"{tail} takes {listed(names)}." for tail, names in takes.items()]
    for names, state in ((missed, "not covered"), (lost, "lost")):
        told += [f"{listed(names)} {verb(len(names), 'is', 'are')} {state}."] if names else []
    return told


def _counts(update: Update) -> str:
    left = [outcome.after for outcome in update.outcomes if outcome.after]
    was_awaited = [o.after for o in update.outcomes if o.so_far.write_up.wait(update.scenario.clock) != 0]
    counts = (
        (len(update.outcomes) - len(left), "job", "done"),
        (sum(w.in_work for w in left), "job", "in work"),
        (sum(is_curing(update.scenario, w) for w in left), "cure", "running"),
        (sum(w is None or w.part == 0 for w in was_awaited), "part", "in"),
        (len(update.departed), "sortie", "gone"),
        (len(update.breaks), "break", "written up"),
    )
    return listed([f"{counted(n, noun)} {state}" for n, noun, state in counts if n])


def state(scenario: Scenario, clock: Clock, write_up: WriteUp) -> str:
    """'In work, 1.5 h left'. `clock` is the one that its wait counts on."""
    hours = "hours TBD" if write_up.hours is None else f"{duration(write_up.hours)} left"
    if (wait := write_up.wait(clock)) is None:
        return f"Part TBD, {hours}"
    if wait:
        return f"Part due {_at(clock, wait)}, {hours}"
    if write_up.hours == 0 and scenario.cure_of(write_up):
        return f"Curing, ends {_at(clock, write_up.cure)}"
    return f"{'In work' if write_up.in_work else 'Waiting for a crew'}, {hours}"


def proposal(job: RepairSoFar, clock: Clock) -> str:
    """What the plan makes of a write-up, as 'Done Mon 08:30'. `clock` is the new one."""
    scenario, planned = job.scenario, job.as_planned()
    if planned is None:
        when = scenario.clock.time(job.cleared) if clock.start else f"after {duration(job.cleared)}"
        return f"Part in {when}, and no repair is needed" if only_waits(job) else f"Done {when}"
    said = state(scenario, clock, planned)
    if planned.hours and not planned.in_work and job.last_begun:
        return f"Laid down, {duration(planned.hours)} left"
    has_come = planned.part == 0 and job.write_up.wait(scenario.clock)
    return f"Part in. {said}" if has_come else said


def shop_guessed(write_up: WriteUp) -> str:
    """For a new break that has been given a shop because its subsystem has none. Else ''."""
    guess = (
        f"{write_up.subsystem} has no shop, so {write_up.shop} is taken to fix it. Inputs can change that."
    )
    return guess if write_up.shop else ""


def only_waits(job: RepairSoFar) -> bool:
    """Whether it is closed by its part alone."""
    wait = job.write_up.wait(job.scenario.clock)
    return job.write_up.hours == 0 and bool(wait) and job.cleared == wait


def _at(clock: Clock, hours: float) -> str:
    return clock.time(hours) if clock.start else f"in {duration(hours)}"
