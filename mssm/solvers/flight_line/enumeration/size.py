"""Whether a day is small enough to enumerate in a few seconds."""

from __future__ import annotations

from collections import Counter

from mssm.scenario import Scenario
from mssm.solvers.flight_line.enumeration.pairings import pairing_count
from mssm.solvers.flight_line.enumeration.shops import Shop, shops_of
from mssm.text import counted

MAX_LINES = 24
MAX_WRITE_UPS = 24
MAX_PAIRINGS = 50_000
MAX_SHIFT_CHANGES = 200
MAX_STATES = 1_000_000


def excess(scenario: Scenario) -> str | None:
    """What the day has too many of, if anything."""
    if (lines := len(scenario.lines)) > MAX_LINES:
        return counted(lines, "line")
    if (write_ups := len(scenario.write_ups)) > MAX_WRITE_UPS:
        return counted(write_ups, "write-up")
    if (pairings := pairing_count(scenario)) > MAX_PAIRINGS:
        return f"over {MAX_PAIRINGS:,} ways to give the lines their aircraft"
    states = 0
    for shop in shops_of(scenario):
        if (changes := _shift_changes(shop)) > MAX_SHIFT_CHANGES:
            return f"over {MAX_SHIFT_CHANGES} shift changes to work through"
        per_tail = Counter(job.tail for job in shop.jobs if job.hours and job.lines)
        # Roughly, a job is waiting, or done, or was laid down at one of the shift changes.
        states += (2 + changes) ** sum(jobs for _, jobs in per_tail.most_common(lines))
    return f"over {MAX_STATES:,} schedules to try" if pairings * states > MAX_STATES else None


def _shift_changes(shop: Shop) -> int:
    """How many the shop's work spans, counted to one past the limit."""
    jobs = [job.hours for job in shop.jobs if job.hours and job.lines]
    now, hours, stretches = 0, sum(jobs), 0
    while hours > 0 and stretches <= MAX_SHIFT_CHANGES + 1:
        stretch = shop.stretch(now)
        hours -= min(stretch.crews, len(jobs)) * (stretch.end - stretch.start)
        now, stretches = stretch.end, stretches + 1
    return max(0, stretches - 1)
