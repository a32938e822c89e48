"""What comes of a move, in one sentence."""

from __future__ import annotations

from collections import defaultdict

from mssm.analysis.baseline import Difference
from mssm.clock import Clock
from mssm.plan import Plan
from mssm.text import duration


def effect(difference: Difference, clock: Clock, aircraft: str | None, donor: str | None) -> str:
    """Where most of the saving comes from, and what the donor loses."""
    changed = {change.aircraft: change for change in difference.tails}
    gain = _mission_gain(difference.before, difference.after)
    told = gain[0].upper() + gain[1:]
    if (helped := changed.get(aircraft or "")) and (job := helped.after):
        if 2 * job.weight * (helped.hours_sooner or 0) >= difference.saving:
            told = f"Tail {aircraft} is ready {moved(clock, job.finish, helped.hours_sooner or 0)}"
        elif helped.new_mission:
            told = f"Tail {aircraft} {'moves to' if helped.before else 'flies'} {job.mission}, and {gain}"
    if hurt := changed.get(donor or ""):
        if hurt.after is None:
            told += f"; tail {donor} no longer flies"
        elif hurt.hours_sooner and hurt.hours_sooner < 0:
            told += f"; tail {donor} is ready {moved(clock, hurt.after.finish, hurt.hours_sooner)}"
    return told


def moved(clock: Clock, etic: float, hours_sooner: float) -> str:
    """'Tue 15:00, 1.5 h later', or '1.5 h later' without a start."""
    change = f"{duration(abs(hours_sooner))} {'sooner' if hours_sooner > 0 else 'later'}"
    return f"{clock.time(etic)}, {change}" if clock.start else change


def _mission_gain(before: Plan, after: Plan) -> str:
    """The type whose missions save the most TWCT. If the TWCT fell, there is one."""
    hours: dict[tuple[str, int], float] = defaultdict(float)
    for sign, plan in ((1, before), (-1, after)):
        for job in plan.assignments:
            hours[job.mission, job.weight] += sign * job.finish
    (mission, _), gain = max(hours.items(), key=lambda entry: entry[0][1] * entry[1])
    if sum(job.mission == mission for job in after.assignments) == 1:
        return f"the {mission} mission is ready {duration(gain)} sooner"
    return f"the {mission} missions are ready {duration(gain)} sooner in all"
