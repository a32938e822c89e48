"""A plan's answer in plain words and numbers: what it achieves, how sure that is, and how it compares."""

from __future__ import annotations

import math
from itertools import groupby

from mssm.clock import Clock
from mssm.plan import Assignment, FlyingDay, Plan, Rank
from mssm.text import DAYS, counted, number, percent
from mssm.view.sorties import line_key
from mssm.view.wording import within

AIMS_EXPLAINED = (
    "The best plan has the least weight missed; "
    "then the fewest changed turns, the fewest swaps and the least TWCT."
)
ALL_GONE = "Every sortie has gone"
DAY = 24
"""Without take-offs, the answer is how many missions are ready within so many hours."""


def has_take_offs(plan: Plan) -> bool:
    """Whether the plan's first question is if the sorties are made, and not how soon all is ready."""
    return any(flight.take_off is not None for flight in plan.lines)


def ranked_by(plan: Plan) -> str:
    """How moves from this plan are ranked. It is empty where only the TWCT counts."""
    return (
        "Moves are ranked by sorties saved, then changed turns and swaps, then TWCT."
        if has_take_offs(plan)
        else ""
    )


def missions_wanted(plan: Plan) -> int:
    """How many missions there are: those with an aircraft, and the lines left uncovered."""
    return len(set(map(line_key, plan.lines))) or len(plan.assignments)


def made(plan: Plan) -> int:
    return sum(flight.made for flight in plan.lines)


def made_of(plan: Plan) -> str:
    """'17 of 18'."""
    return f"{made(plan):,} of {len(plan.lines):,}"


def sortie_figures(plan: Plan) -> dict[str, str]:
    """What counts before the TWCT, each figure under its heading."""
    return {
        "Sorties covered": made_of(plan),
        "Weight missed": f"{plan.missed_weight:,}",
        "Changed turns": f"{plan.changed_turns:,}",
        "Swaps": f"{plan.swaps:,}",
    }


def first_aims(plan: Plan) -> str:
    """'weight missed 5, 2 swaps'."""
    return f"weight missed {plan.missed_weight:,}, {departures(plan)}"


def departures(figures: Plan | FlyingDay | Rank) -> str:
    """How far a plan departs from the print: '2 swaps', or '1 changed turn and 2 swaps'."""
    swaps = counted(figures.swaps, "swap")
    return f"{counted(figures.changed_turns, 'changed turn')} and {swaps}" if figures.changed_turns else swaps


def before_twct(rank: Rank) -> tuple[tuple[int, ...], int, int]:
    """The aims that count before the TWCT. Where they differ, a lower TWCT says nothing for a plan."""
    return rank.missed_weights, rank.changed_turns, rank.swaps


def score(clock: Clock, plan: Plan, elapsed: float = 0) -> str:
    """What a plan achieves, beside its TWCT. One that began `elapsed` hours ago is held to the same time."""
    if has_take_offs(plan):
        return f"{made(plan):,} of {counted(len(plan.lines), 'sortie')} covered; {departures(plan)}"
    return f"{ready_by(plan, max(0, DAY + elapsed)):,} of {missions_wanted(plan):,} ready {in_a_day(clock)}"


def in_a_day(clock: Clock) -> str:
    return within(clock, DAY) if clock.start else "within a day"


def sorties_made(plan: Plan) -> str:
    return covered_of(made(plan), len(plan.lines))


def covered_of(count: int, total: int) -> str:
    """'17 of 18 sorties are covered'."""
    if count == total:
        return "The one sortie is covered" if total == 1 else f"All {total:,} sorties are covered"
    return f"{count:,} of {counted(total, 'sortie')} {'is' if 1 in (count, total) else 'are'} covered"


def all_ready(clock: Clock, plan: Plan) -> str:
    """'All 24 missions are ready by Tue 14:30', of a plan that gives each an aircraft."""
    total = len(plan.assignments)
    subject = "The one mission is" if total == 1 else f"All {total:,} missions are"
    return f"{subject} ready {within(clock, last_ready(plan))}"


def worse_in(plan: Plan, better: Plan) -> str:
    """The first aim in which `plan` falls short, if that is one that counts before the TWCT. Else ''."""
    if before_twct(plan.rank) <= before_twct(better.rank):
        return ""
    if plan.rank.missed_weights != better.rank.missed_weights:
        return "weight missed"
    return "changed turns" if plan.rank.changed_turns != better.rank.changed_turns else "swaps"


def shortfall(plan: Plan, better: Plan) -> str:
    """'12 more weight missed', '3 more swaps' or 'TWCT 789 higher': the first aim in which it is worse."""
    own, other = plan.rank, better.rank
    for at, (weight, less) in enumerate(zip(own.missed_weights, other.missed_weights, strict=False)):
        if weight != less:
            day = f" on {DAYS[plan.days[at].date.weekday()]}" if len(plan.days) > 1 else ""
            return f"{weight - less:,} more weight missed{day}"
    if own.changed_turns != other.changed_turns:
        return counted(own.changed_turns - other.changed_turns, "more changed turn")
    if own.swaps != other.swaps:
        return counted(own.swaps - other.swaps, "more swap")
    return f"TWCT {number(own.twct - other.twct)} higher"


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
    proven = {"misses": plan.missed_proven, "changed turns": plan.turns_proven, "swaps": plan.swaps_proven}
    if doubts := [aim for aim, is_proven in proven.items() if not is_proven]:
        return f"not proven best: a plan with fewer {doubts[0]} may exist"
    if plan.gap is None or plan.lower_bound is None:
        return "not proven best"
    gap = math.ceil(plan.gap * 10_000) / 10_000  # rounded up, so that it never reads as less
    return f"not proven best: within {percent(gap, 2)} of the bound of {number(plan.lower_bound)}"


def aims_proven(plan: Plan) -> str:
    """Which of a flying day's aims no plan can better, in a sentence or two."""
    if not plan.missed_proven:
        return "Not proven: a plan that misses less weight may exist."
    proven = "the least weight missed" + (
        ", day by day; then on the first day" if len(plan.days) > 1 else ","
    )
    if not plan.turns_proven:
        return "Proven: the least weight missed. A plan with fewer changed turns may exist."
    if not plan.swaps_proven:
        return f"Proven: {proven} the fewest changed turns. A plan with fewer swaps may exist."
    if plan.status != "optimal":
        return f"Proven: {proven} the fewest changed turns and swaps. A plan with a lower TWCT may exist."
    return f"Proven, in this order: {proven} the fewest changed turns, the fewest swaps and the least TWCT."
