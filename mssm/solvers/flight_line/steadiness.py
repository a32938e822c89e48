"""Among equally good plans, the one that disturbs an earlier plan least, and then pauses least."""

from __future__ import annotations

import time

import numpy as np

from mssm.model.roster import FOREVER
from mssm.solvers.base import Budget
from mssm.solvers.flight_line.bounds import Bounds
from mssm.solvers.flight_line.choices import Choices
from mssm.solvers.flight_line.day import Day
from mssm.solvers.flight_line.earlier import Earlier
from mssm.solvers.flight_line.earliest import last_of
from mssm.solvers.flight_line.pairing import cheapest
from mssm.solvers.flight_line.report_methods import by_dispatching_rule
from mssm.solvers.flight_line.schedule import (
    Schedule,
    Tails,
    cost,
    cured,
    hasten,
    jobs_by_line,
    leaves_none_idle,
    place,
)
from mssm.solvers.flight_line.standing import Standing

_EFFORT, _EFFORT_FOR_TAILS = 0.05, 0.5
"""CP-SAT's. The aims are settled, so choosing among their plans should not keep anyone waiting."""
_GRACE_SECONDS = 0.2
"""Even when time is up, sound aircraft should not change lines for nothing."""


def steadiest(standing: Standing, bounds: Bounds, earlier: Earlier) -> Schedule:
    day, best = standing.day, standing.best

    def better(other: Schedule) -> Schedule:
        if other is best or not leaves_none_idle(day, other.tails):
            return best
        # Ties or not, no job should wait for nothing.
        kept = {j for j, spans in other.spans.items() if earlier.times_kept(j, spans)}
        rivals = best, hasten(day, other, pinned=kept, add_pauses=False), hasten(day, other)
        return min(rivals, key=lambda schedule: (cost(day, schedule), earlier.unrest(day, schedule)))

    if earlier.tails:
        budget = Budget(time.perf_counter() + _GRACE_SECONDS) if standing.budget.spent else standing.budget
        best = better(resumed(day, earlier))
        if earlier.unrest(day, best).tails:
            best = better(_paired_again(bounds.choices, best, earlier, budget))
        best = better(_as_before(day, best.tails, earlier))
    for any_pairing in (True, False):
        unrest = earlier.unrest(day, best)
        if standing.budget.spent or not any(unrest):
            break
        from mssm.solvers.flight_line.sat.ties import calmer

        choices = bounds.within(*cost(day, best))
        found, is_calmest = calmer(
            choices if any_pairing else choices.paired_as(best.tails),
            best,
            earlier,
            standing.budget,
            _EFFORT_FOR_TAILS if any_pairing and unrest.tails else _EFFORT,
        )
        best = better(found)
        if is_calmest:
            break
    return best


def resumed(day: Day, earlier: Earlier) -> Schedule:
    """As much of the earlier plan as still holds, with the dispatching rule's tails for the other lines."""
    picks = by_dispatching_rule(day, first=earlier.tails)
    return _as_before(day, tuple(map(picks.get, range(len(day.lines)))), earlier)


def _as_before(day: Day, tails: Tails, earlier: Earlier) -> Schedule:
    """Each job has its earlier times if they still hold. The others then go wherever they fit."""
    jobs = jobs_by_line(day, tails, sorted(range(len(tails)), key=lambda line: -day.weights[line]))
    free, kept = day.free_crews(), {}
    for j in sorted((j for j in jobs if j in earlier.spans), key=earlier.spans.__getitem__):
        if spans := earlier.book_again(day, j, free):
            kept[j] = spans
    return Schedule(tails, kept | place(day, [j for j in jobs if j not in kept], free))


def _paired_again(choices: Choices, schedule: Schedule, earlier: Earlier, budget: Budget) -> Schedule:
    """With the work left as it is, the best pairing that has the most tails on their earlier lines."""
    day, (aircraft, lines) = choices.day, choices.day.can_fly.shape
    done = {
        j: FOREVER if job.hours and j not in schedule.spans else cured(job, schedule.spans.get(j))
        for j, job in day.jobs.items()
    }
    ready = np.zeros_like(choices.earliest)
    ready[:aircraft, :lines] = last_of(day, done)
    bounds = Bounds(Choices(day, ready * (ready < FOREVER), choices.latest).only(ready < FOREVER), budget)
    as_good = bounds.within(bounds.loss, bounds.twct(bounds.loss))

    changes = np.ones_like(ready)
    changes[list(earlier.tails.values()), list(earlier.tails)] = 0
    changes[:, lines] = 0
    if (pairing := cheapest(changes, as_good.open, budget)) is None:
        return schedule
    tails = choices.tails(pairing.column_of)
    return Schedule(tails, {j: schedule.spans[j] for j in jobs_by_line(day, tails, range(lines))})
