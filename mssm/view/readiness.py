"""A plan's answer in plain words and numbers."""

from __future__ import annotations

import math
from collections.abc import Iterable
from itertools import groupby

from mssm.clock import Clock
from mssm.plan import Assignment, Flight, Plan
from mssm.scenario import Scenario
from mssm.text import counted, duration, number, percent

AIMS_EXPLAINED = "The best plan has the least weight missed; then the fewest swaps; then the least TWCT."
ALL_GONE = "Every sortie has gone"


def missions_wanted(plan: Plan) -> int:
    """Those with an aircraft, and the lines left uncovered."""
    return len({flight.first for flight in plan.lines}) or len(plan.assignments)


def has_take_offs(plan: Plan) -> bool:
    """Whether the plan's first question is if the sorties are made, and not how soon all is ready."""
    return any(flight.take_off is not None for flight in plan.lines)


def all_gone(scenario: Scenario, plan: Plan) -> bool:
    """The day is flown, which is not the same as having nothing to fly."""
    return bool(scenario.flown) and not plan.lines


def flown_note(scenario: Scenario) -> str:
    """Without it, 'All 8 sorties are made' would pass for the whole day. Empty if none has gone."""
    gone = sum(bool(sortie.flown_by) for sortie in scenario.flying)
    return f"Not counted here: {counted(gone, 'sortie')} already flown." if scenario.flown else ""


def is_swap(flight: Flight) -> bool:
    return flight.made and flight.printed not in (None, flight.aircraft)


def swapped_lines(flights: Iterable[Flight]) -> dict[str, Flight]:
    """By its number, a made sortie of each line that is swapped."""
    return {flight.first: flight for flight in flights if is_swap(flight)}


def made(plan: Plan) -> int:
    return sum(flight.made for flight in plan.lines)


def sorties_made(plan: Plan) -> str:
    """'17 of 18 sorties are made'."""
    count, total = made(plan), len(plan.lines)
    if count == total:
        return "The one sortie is made" if total == 1 else f"All {total:,} sorties are made"
    return f"{count:,} of {counted(total, 'sortie')} {'is' if count == 1 else 'are'} made"


def all_ready(clock: Clock, plan: Plan) -> str:
    """'All 24 missions are ready by Tue 14:30', of a plan that gives each an aircraft."""
    total = len(plan.assignments)
    subject = "The one mission is" if total == 1 else f"All {total:,} missions are"
    return f"{subject} ready {within(clock, last_ready(plan))}"


def worse_in(plan: Plan, better: Plan) -> str:
    """The first aim in which `plan` falls short, if that is one that counts before the TWCT. Else ''."""
    if plan.aims[:2] <= better.aims[:2]:
        return ""
    return "weight missed" if plan.missed_weight > better.missed_weight else "swaps"


def shortfall(plan: Plan, better: Plan) -> str:
    """'12 more weight missed', '3 more swaps' or 'TWCT 789 higher': the first aim in which it is worse."""
    if plan.missed_weight != better.missed_weight:
        return f"{plan.missed_weight - better.missed_weight:,} more weight missed"
    if plan.swaps != better.swaps:
        return counted(plan.swaps - better.swaps, "more swap")
    return f"TWCT {number(plan.twct - better.twct)} higher"


def within(clock: Clock, hours: float) -> str:
    """'by Tue 14:30', 'within 26.5 h' without a start, or 'now'."""
    if not hours:
        return "now"
    return f"by {clock.time(hours)}" if clock.start else f"within {duration(hours)}"


def zone_note(clock: Clock) -> str:
    """Which clock the times are on. Empty without a start."""
    if clock.start is None:
        return ""
    return f"Times are {clock.time_zone.replace('_', ' ')}; hours count from {clock.stamp(0)}."


def ready_by(plan: Plan, hour: float) -> int:
    return sum(job.finish <= hour for job in plan.assignments)


def last_ready(plan: Plan) -> float:
    return max((job.finish for job in plan.assignments), default=0.0)


def last_need_by(plan: Plan) -> float:
    """Zero without a flying schedule."""
    return max([0.0, *(flight.need_by or 0 for flight in plan.lines)])


def in_three_steps(job: Assignment) -> bool:
    """Whether its ETIC is just a wait for parts, one for a crew, and that one crew's hours of work."""
    return job.crew is not None or (not job.hours and job.finish == job.ready)


def ready_over_time(plan: Plan) -> list[tuple[float, int]]:
    """The corners of the step curve, from hour zero: (hour, missions ready by then)."""
    corners, ready = {0.0: 0}, 0
    for hour, finishing in groupby(sorted(job.finish for job in plan.assignments)):
        ready += len(list(finishing))
        corners[hour] = ready
    return list(corners.items())


def proof(plan: Plan) -> str:
    """Whether a better plan can exist, as a phrase."""
    if plan.status == "optimal":
        return "proven best"
    if not (plan.missed_proven and plan.swaps_proven):
        return f"not proven best: a plan with fewer {'swaps' if plan.missed_proven else 'misses'} may exist"
    if plan.gap is None or plan.lower_bound is None:
        return "not proven best"
    gap = math.ceil(plan.gap * 10_000) / 10_000  # rounded up, so that it never reads as less
    return f"not proven best: within {percent(gap, 2)} of the bound of {number(plan.lower_bound)}"


def aims_proven(plan: Plan) -> str:
    """Which of a flying day's three aims no plan can better, in a sentence or two."""
    if plan.status == "optimal":
        return "Proven, in this order: the least weight missed, the fewest swaps and the least TWCT."
    if not plan.missed_proven:
        return "Not proven: a plan that misses less weight may exist."
    if not plan.swaps_proven:
        return "Proven: the least weight missed. A plan with fewer swaps may exist."
    return "Proven: the least weight missed, and then the fewest swaps. A plan with a lower TWCT may exist."
