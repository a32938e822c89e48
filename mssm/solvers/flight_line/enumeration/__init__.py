"""Total enumeration of a tiny schedule: every pairing, and every way to work its jobs.

It is the other methods' oracle, so it shares no search code with them: it reads the scenario for itself, and
borrows only the step that turns its times into a plan.
"""

from __future__ import annotations

import math
from collections import Counter, defaultdict
from operator import attrgetter

from mssm.errors import InputError, Problem
from mssm.plan import Plan
from mssm.scenario import Scenario
from mssm.solvers.base import Budget, Request
from mssm.solvers.flight_line.enumeration.pairings import Pairing, pairings, pairings_by_go
from mssm.solvers.flight_line.enumeration.schedules import State, schedules_of
from mssm.solvers.flight_line.enumeration.shops import Job, Shop, shops_of
from mssm.solvers.flight_line.plans import plan_from_times
from mssm.text import counted

MAX_LINES = 24
MAX_WRITE_UPS = 24
MAX_PAIRINGS = 50_000
MAX_SHIFT_CHANGES = 200
MAX_STATES = 1_000_000


def can_finish(scenario: Scenario) -> bool:
    """Whether it is small enough to enumerate in a few seconds."""
    return _excess(scenario) is None


def solve(request: Request) -> Plan:
    """Return the best plan, or refuse a scenario that is too large."""
    scenario = request.scenario
    if too_many := _excess(scenario):
        fault = f"this scenario has {too_many}, too many to finish."
        raise InputError(
            Problem("Total enumeration", fault, "Use the optimal method, which also proves its plan.")
        )
    pairing, state, is_complete = _best(scenario, request.budget)
    given = {leg.at: scenario.aircraft_index[tail] for tail, line in pairing.lines for leg in line.legs}
    times = defaultdict(list)
    step = state.last
    while step:
        for write_up in step.write_ups:
            times[write_up].append((step.start, step.finish))
        step = step.before
    return plan_from_times(scenario, "enumeration", given, times, state.aims if is_complete else None)


def _best(scenario: Scenario, budget: Budget) -> tuple[Pairing, State, bool]:
    """Search depth first, the most promising first, and skip what plainly cannot beat the best so far."""
    shops = shops_of(scenario)
    best: tuple[Pairing, State] | None = None

    def is_hopeless(missed: int, changed: int) -> bool:
        later_days = [0] * (len(scenario.days_to_fly) - 1)
        return best is not None and (missed, *later_days, changed) > best[1].aims

    for pairing in pairings(scenario, is_hopeless):
        for schedules in schedules_of(scenario, shops, pairing):
            stack = [schedules.first()]
            while stack:
                if best and budget.spent:
                    return *best, False
                state = stack.pop()
                if best and state.aims >= best[1].aims:
                    continue
                if not state.left:
                    best = pairing, state
                elif schedules.is_news(state):
                    stack += sorted(schedules.following(state), key=attrgetter("aims"))[::-1]
    assert best is not None, "validation lets no locks or pins through that rule out every pairing"
    return *best, True


def _excess(scenario: Scenario) -> str | None:
    """Say what the scenario has too many of, if anything."""
    if (lines := len(scenario.lines)) > MAX_LINES:
        return counted(lines, "line")
    if (write_ups := len(scenario.write_ups)) > MAX_WRITE_UPS:
        return counted(write_ups, "write-up")
    goes = pairings_by_go(scenario)
    if math.prod(goes) > MAX_PAIRINGS:
        return f"over {MAX_PAIRINGS:,} ways to give the sorties their aircraft"
    types, states = {leg.mission for line in scenario.lines for leg in line.legs}, 0
    for shop in shops_of(scenario):
        jobs = [job for job in shop.jobs if job.hours and job.types & types and not job.under_way]
        if (changes := _shift_changes(shop, jobs)) > MAX_SHIFT_CHANGES:
            return f"over {MAX_SHIFT_CHANGES} shift changes to work through"
        per_tail = Counter(job.tail for job in jobs)
        # Roughly, a job is waiting, or done, or was laid down at one of the shift changes.
        states += (2 + changes) ** sum(count for _, count in per_tail.most_common(lines))
    # Pairings that differ only after one go mostly need the same work, and the first settles the rest.
    return f"over {MAX_STATES:,} schedules to try" if max(goes, default=1) * states > MAX_STATES else None


def _shift_changes(shop: Shop, jobs: list[Job]) -> int:
    """Count how many this work spans, to one past the limit."""
    now, hours, stretches = 0, sum(job.hours for job in jobs), 0
    while hours > 0 and stretches <= MAX_SHIFT_CHANGES + 1:
        stretch = shop.stretch(now)
        hours -= min(stretch.crews, len(jobs)) * (stretch.end - stretch.start)
        now, stretches = stretch.end, stretches + 1
    return max(0, stretches - 1)
