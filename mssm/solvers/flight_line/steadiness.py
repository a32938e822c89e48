"""Among equally good plans, the one that takes the first spares, disturbs least and pauses least."""

from __future__ import annotations

import time

import numpy as np

from mssm.model.roster import FOREVER
from mssm.solvers.base import Budget
from mssm.solvers.flight_line import turns
from mssm.solvers.flight_line.choices import Bounds, Choices
from mssm.solvers.flight_line.day import Day, Tails
from mssm.solvers.flight_line.earlier import Earlier
from mssm.solvers.flight_line.pairing import cheapest
from mssm.solvers.flight_line.ready_times import last_of
from mssm.solvers.flight_line.repairs import brought_forward, cured, place
from mssm.solvers.flight_line.report_methods import by_dispatching_rule
from mssm.solvers.flight_line.schedule import Progress, Schedule, compacted, cost, jobs_by_line

_EFFORT, _EFFORT_FOR_TAILS = 0.05, 0.5
"""CP-SAT's. The aims are settled, so choosing among their plans should not keep anyone waiting."""
_GRACE_SECONDS = 0.2
"""Even when time is up, sound aircraft should not change lines for nothing."""


def steadiest(progress: Progress, bounds: Bounds, earlier: Earlier) -> Schedule:
    day, best = progress.day, progress.best

    def better(other: Schedule) -> Schedule:
        if other is best or not day.may_leave_uncovered(other.tails):
            return best
        # Ties or not, no job should wait for nothing.
        kept = {j for j, spans in other.spans.items() if earlier.times_kept(j, spans)}
        rivals = (
            best,
            Schedule(other.tails, brought_forward(day, other.spans, fixed=kept, add_pauses=False)),
            compacted(day, other),
        )
        return min(rivals, key=lambda schedule: (cost(day, schedule), earlier.unrest(day, schedule)))

    budget = Budget(time.perf_counter() + _GRACE_SECONDS) if progress.budget.spent else progress.budget
    if earlier.given:
        best = better(resumed(day, earlier))
    if any(earlier.unrest(day, best)[:2]):
        best = better(_paired_again(bounds.choices, best, earlier, budget))
    if earlier.given:
        best = better(as_before(day, best.tails, earlier))
    for any_pairing in (True, False):
        unrest = earlier.unrest(day, best)
        if progress.budget.spent or not any(unrest):
            break
        from mssm.solvers.flight_line.sat.ties import calmer

        choices = bounds.within(*cost(day, best))
        found, is_calmest = calmer(
            choices if any_pairing else choices.paired_as(best.tails),
            best,
            earlier,
            progress.budget,
            _EFFORT_FOR_TAILS if any_pairing and any(unrest[:2]) else _EFFORT,
        )
        best = better(found)
        if is_calmest:
            break
    return best


def resumed(day: Day, earlier: Earlier) -> Schedule:
    """As much of the earlier plan as still holds, with the dispatching rule's tails for the other lines."""
    picks = by_dispatching_rule(day, first=earlier.tails(day))
    return as_before(day, tuple(map(picks.get, range(len(day.lines)))), earlier)


def as_before(day: Day, tails: Tails, earlier: Earlier) -> Schedule:
    """Each job has its earlier times if they still hold. The others then go wherever they fit."""
    jobs = jobs_by_line(day, tails, sorted(range(len(tails)), key=lambda line: -day.weights[line]))
    free, kept = day.free_crews(), {}
    for j in sorted((j for j in jobs if j in earlier.spans), key=earlier.spans.__getitem__):
        if spans := earlier.book_again(day, j, free):
            kept[j] = spans
    return Schedule(tails, kept | place(day, [j for j in jobs if j not in kept], free))


def _paired_again(choices: Choices, schedule: Schedule, earlier: Earlier, budget: Budget) -> Schedule:
    """With the work left as it is, the best pairing with the first spares and the most earlier tails."""
    day, (aircraft, lines) = choices.day, choices.day.can_fly.shape
    done = {
        j: FOREVER if job.hours and j not in schedule.spans else cured(job, schedule.spans.get(j))
        for j, job in day.jobs.items()
    }
    ready = np.zeros_like(choices.earliest)
    ready[:aircraft, :lines] = last_of(day, day.needs, done)
    bounds = Bounds(Choices(day, ready * (ready < FOREVER), choices.latest).only(ready < FOREVER), budget)
    as_good = bounds.within(bounds.loss, bounds.twct(bounds.loss))

    changes = np.ones_like(ready)
    tails_before = earlier.tails(day)
    changes[list(tails_before.values()), list(tails_before)] = 0
    changes[:, lines] = 0
    is_swap = as_good.least_loss()[:aircraft] % day.base
    changes[:aircraft] += day.base * is_swap * np.array(turns.spare_rank(day.scenario, day.date))[:, None]
    if (pairing := cheapest(changes, as_good.open, budget)) is None:
        return schedule
    tails = choices.tails(pairing.column_of)
    return Schedule(tails, {j: schedule.spans[j] for j in jobs_by_line(day, tails, range(lines))})
