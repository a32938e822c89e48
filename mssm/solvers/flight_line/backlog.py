"""The work that no line needs, fitted into the crew time that the lines leave idle."""

from __future__ import annotations

from collections.abc import Mapping, Sequence

import numpy as np

from mssm.solvers.flight_line.earlier import Earlier
from mssm.solvers.flight_line.lineup import Outcome, away_times
from mssm.solvers.flight_line.repairs import Repairs, cured, place, soonest_cured
from mssm.solvers.flight_line.roster import FreeCrews, Spans

_MOST_TRIALS = 2_000
"""Up to 44 tails, each is tried again for every place in the order. Beyond, only the front of the queue."""


def fill_idle_time(
    repairs: Repairs, spans: Mapping[int, Spans], lines: Sequence[Outcome], earlier: Earlier
) -> tuple[dict[int, Spans], dict[int, Spans]]:
    """The plan's work with the rest of every job in work, and then the backlog.

    Tails with no line keep their earlier times, unless a fresh start has them fixed sooner all told.
    """
    work, backlog = _afresh(repairs, spans, lines)
    fresh = work | backlog
    flying = {each.aircraft for each in lines}
    idle = [j for j in fresh if repairs.jobs[j].aircraft not in flying]
    if not idle or not earlier.all_spans:
        return work, backlog
    kept = {j: spans for j, spans in work.items() if j not in idle}
    free = repairs.free_crews(kept)
    kept |= {j: again for j in idle if (again := earlier.book_again(repairs, j, free))}
    kept |= place(repairs, sorted((j for j in idle if j not in kept), key=fresh.__getitem__), free)

    def etics(placed: Mapping[int, Spans]) -> int:
        tails = {repairs.jobs[j].aircraft for j in idle}
        return sum(max(cured(repairs.jobs[j], placed.get(j)) for j in repairs.jobs_of[i]) for i in tails)

    best = min(kept, fresh, key=etics)
    return {j: best[j] for j in work}, {j: best[j] for j in backlog}


def _afresh(
    repairs: Repairs, spans: Mapping[int, Spans], lines: Sequence[Outcome]
) -> tuple[dict[int, Spans], dict[int, Spans]]:
    free = repairs.free_crews(spans)
    laid_down = [j for j, job in repairs.jobs.items() if job.held and job.hours and j not in spans]
    work = {**spans, **place(repairs, laid_down, free, away_times(lines))}
    flying = {each.aircraft for each in lines}
    tails = [i for i, jobs in enumerate(repairs.jobs_of) if jobs and i not in flying]
    placed = dict(work)
    # First what makes each tail capable of some mission, and then what makes it capable of all.
    _soonest_first(repairs, [_least_to_fly(repairs, i, free) for i in tails], placed, free)
    _soonest_first(repairs, [repairs.jobs_of[i] for i in tails], placed, free)
    return work, {j: spans for j, spans in placed.items() if j not in work}


def _least_to_fly(repairs: Repairs, aircraft: int, free: Mapping[str, FreeCrews]) -> list[int]:
    """The jobs of the mission type that looks soonest for this aircraft."""
    own = repairs.jobs_of[aircraft]
    jobs = [repairs.jobs[j] for j in own]
    needed = repairs.scenario.mesl[[job.subsystem for job in jobs]].T[repairs.scenario.can_fly[aircraft]]
    if not len(needed) or not needed.any(axis=1).all():  # No type has an ETIC, or one needs no job.
        return []
    alone = [soonest_cured(job, None, free) for job in jobs]
    soonest = np.lexsort((needed @ [job.hours for job in jobs], (needed * alone).max(axis=1)))[0]
    return [j for j, needs in zip(own, needed[soonest], strict=True) if needs]


def _soonest_first(
    repairs: Repairs,
    batches: Sequence[Sequence[int]],
    placed: dict[int, Spans],
    free: Mapping[str, FreeCrews],
) -> None:
    """Keep placing the batch of jobs that would be done and cured first."""

    def unplaced(batch: Sequence[int]) -> list[int]:
        return [j for j in batch if repairs.jobs[j].hours and j not in placed]

    def shops(batch: Sequence[int]) -> set[str]:
        return {repairs.jobs[j].shop for j in unplaced(batch)}

    def etic(batch: tuple[int, ...]) -> int:
        if batch not in etics:
            trial = place(repairs, unplaced(batch), {shop: free[shop].copy() for shop in shops(batch)})
            etics[batch] = max(cured(repairs.jobs[j], trial.get(j) or placed.get(j)) for j in batch)
        return etics[batch]

    etics: dict[tuple[int, ...], int] = {}
    shops_of = {tuple(batch): shops(batch) for batch in batches if unplaced(batch)}
    queue = sorted(shops_of, key=etic)
    while queue:
        front = queue[: _MOST_TRIALS // len(batches)]
        batch = min(front, key=etic) if len(front) > 1 else queue[0]
        queue.remove(batch)
        placed |= place(repairs, unplaced(batch), free)
        # A trial holds until one of its shops is booked again.
        etics = {
            other: etics[other]
            for other in front
            if other in etics and shops_of[other].isdisjoint(shops_of[batch])
        }
