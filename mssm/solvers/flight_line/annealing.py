"""Local search over the pairing and the order of the jobs, by simulated annealing. It proves nothing."""

from __future__ import annotations

import math
from collections.abc import Callable, Iterable, Mapping
from random import Random

import numpy as np

from mssm.solvers.flight_line.choices import Choices
from mssm.solvers.flight_line.day import Tails
from mssm.solvers.flight_line.repairs import cured
from mssm.solvers.flight_line.schedule import Cost, Progress, Schedule, line_cost, list_schedule, ready_times

_LONGEST_CHAIN = 4

Accept = Callable[[Cost], bool]


class Walk:
    """A pairing and a rank for each job. A step schedules again only the shops whose queues it changes."""

    def __init__(self, choices: Choices, start: Schedule, random: Random) -> None:
        self.random, self._choices, self._day = random, choices, choices.day
        day, self._spare = choices.day, len(start.tails)
        self._free = day.free_crews()
        self._takers = [np.flatnonzero(column) for column in choices.open.T[:-1]]
        self._column_of: list[int] = choices.columns(start.tails).tolist()
        self._row_of = {column: row for row, column in enumerate(self._column_of) if column != self._spare}
        self._needs: dict[tuple[int, int], tuple[frozenset[int], int]] = {}
        self._seen: dict[tuple[int, ...], dict[int, int]] = {(): {}}

        self._queues: dict[str, tuple[int, ...]] = dict.fromkeys(day.rosters, ())
        self._cured: dict[int, int] = {}
        self._costs = [Cost(0, 0)] * self._spare
        self._rank: dict[int, float] = {}
        self.cost = Cost(0, 0)
        # No order is sure to give the start again, so take the best of three likely ones.
        ready = dict(zip(start.tails, ready_times(day, start), strict=True))
        for rank in (
            {j: ready[day.jobs[j].aircraft] + spans[0][0] / 1e6 for j, spans in start.spans.items()},
            {j: spans[0][0] + spans[-1][1] / 1e6 for j, spans in start.spans.items()},
            {j: spans[-1][1] + spans[0][0] / 1e6 for j, spans in start.spans.items()},
        ):
            self._try(self._row_of, rank, (), lambda cost: cost < self.cost or not self._rank)

    def position(self) -> tuple[Tails, list[int]]:
        return self._tails({}), [j for queue in self._queues.values() for j in queue]

    def step(self, accept: Accept) -> None:
        """Try one change, and keep it if its cost is accepted."""
        line = self.random.randrange(self._spare)
        if self.random.random() < 0.5:
            if rows := self._chain(line):
                self._change_rows(rows, accept)
        elif jobs := sorted(self._needed(self._row_of[line], line)[0]):
            moved = jobs if self.random.random() < 0.5 else [self.random.choice(jobs)]
            self._try({}, self._new_ranks(moved), (), accept)

    def _chain(self, line: int) -> dict[int, int]:
        """New rows for some lines: one takes another's, which takes another's, until a spare ends it."""
        is_open, displaced, rows = self._choices.open, self._row_of[line], dict[int, int]()
        while len(rows) < _LONGEST_CHAIN and line not in rows and len(self._takers[line]):
            if rows and is_open[displaced, line] and self.random.random() < 0.7:
                return rows | {line: displaced}
            rows[line] = row = int(self._takers[line][self.random.randrange(len(self._takers[line]))])
            line = self._column_of[row]
            if line == self._spare:
                return rows if is_open[displaced, line] else {}
        return {}

    def _change_rows(self, rows: Mapping[int, int], accept: Accept) -> None:
        before = {j for line in rows for j in self._needed(self._row_of[line], line)[0]}
        after = [sorted(self._needed(row, line)[0]) for line, row in rows.items()]
        ranks: dict[int, float] = {}
        for jobs in after:
            if not before.issuperset(jobs) or (jobs and self.random.random() < 0.3):
                ranks |= self._new_ranks(jobs)
        has_stand_ins = len(self._column_of) > len(self._day.can_fly)
        if not has_stand_ins or self._day.may_leave_uncovered(self._tails(rows)):
            self._try(rows, ranks, before.difference(*after), accept)

    def _new_ranks(self, jobs: list[int]) -> dict[int, float]:
        """Just before or after some job in one of their shops, and mostly one near to where they are."""
        job = self.random.choice(jobs)
        queue = self._queues[self._day.jobs[job].shop]
        if job in queue and self.random.random() < 0.7:
            queue = queue[max(0, queue.index(job) - 4) : queue.index(job) + 5]
        rank = self._rank[self.random.choice(queue)] if queue else self._day.jobs[job].release
        side = self.random.choice((-1, 1))
        return {j: rank + side * self.random.random() for j in jobs}

    def _try(
        self, rows: Mapping[int, int], ranks: Mapping[int, float], dropped: Iterable[int], accept: Accept
    ) -> None:
        jobs, rank = self._day.jobs, self._rank | dict(ranks)
        members = {jobs[j].shop: set(self._queues[jobs[j].shop]) for j in (*ranks, *dropped)}
        for j in ranks:
            members[jobs[j].shop].add(j)
        for j in dropped:
            members[jobs[j].shop].remove(j)
        queues = {shop: tuple(sorted(sorted(queue), key=rank.__getitem__)) for shop, queue in members.items()}
        changed = {
            j: time
            for queue in queues.values()
            for j, time in self._worked(queue).items()
            if self._cured.get(j) != time
        }
        times = self._cured | changed if changed else self._cured
        lines = {*rows, *(self._column_of[jobs[j].aircraft] for j in changed)} - {self._spare}
        costs = {line: self._cost(rows.get(line, self._row_of[line]), line, times) for line in lines}
        loss, twct = self.cost
        for line, cost in costs.items():
            loss, twct = loss + cost.loss - self._costs[line].loss, twct + cost.twct - self._costs[line].twct
        if accept(Cost(loss, twct)):
            self._rank, self._cured, self.cost = rank, times, Cost(loss, twct)
            self._queues |= queues
            for line, cost in costs.items():
                self._costs[line] = cost
            for line in rows:
                self._column_of[self._row_of[line]] = self._spare
            for line, row in rows.items():
                self._column_of[row], self._row_of[line] = line, row

    def _worked(self, queue: tuple[int, ...]) -> dict[int, int]:
        """When each job is cured, if its shop takes them in this order."""
        if queue not in self._seen:
            if len(self._seen) > 2_000:
                self._seen = {(): {}}
            jobs, times = self._day.jobs, {}
            free = self._free[jobs[queue[0]].shop].copy()
            for j in queue:
                job = jobs[j]
                spans = free.fit(job.release, job.hours)
                free.book(spans)
                times[j] = spans[-1][1] + job.cure
            self._seen[queue] = times
        return self._seen[queue]

    def _cost(self, row: int, line: int, times: Mapping[int, int]) -> Cost:
        placed, ready = self._needed(row, line)
        for j in placed:
            ready = max(ready, times[j])
        return line_cost(self._day, line, self._aircraft(row), ready)

    def _needed(self, row: int, line: int) -> tuple[frozenset[int], int]:
        """The jobs to place, and when those with nothing to place are cured."""
        if (row, line) not in self._needs:
            jobs = {j: self._day.jobs[j] for j in self._day.needed(self._aircraft(row), line)}
            waits = (cured(job, None) for job in jobs.values() if not job.hours)
            self._needs[row, line] = frozenset(j for j in jobs if jobs[j].hours), max(waits, default=0)
        return self._needs[row, line]

    def _tails(self, rows: Mapping[int, int]) -> Tails:
        return tuple(self._aircraft(rows.get(line, self._row_of[line])) for line in range(self._spare))

    def _aircraft(self, row: int) -> int | None:
        return row if row < len(self._day.can_fly) else None


_HOTTEST, _COLDEST = 0.4, 0.01
"""As shares of what one job of mean length costs one line of mean weight."""
_FINES = 0.3, 3, 100
"""The least, the first and the most for each unit of missed weight, as multiples of the first heat."""
_FINE_STEP = 1.003


def anneal(progress: Progress, choices: Choices, steps: int) -> None:
    """The walk may pass through plans with more loss, for a fine that grows while it stays there."""
    day, random = progress.day, Random(steps)
    walk = Walk(choices, progress.best, random)
    hours = [day.jobs[j].hours for j in progress.best.spans] or [1]
    heat = _HOTTEST * sum(hours) / len(hours) * sum(day.weights) / len(day.weights)
    least_fine, fine, most_fine = (heat * share for share in _FINES)
    least, best = progress.cost, None

    def fined(loss: int) -> float:
        missed, changed, swaps = day.aims_of(loss)
        return missed + 0.75 * changed + 0.5 * swaps

    def accept(cost: Cost) -> bool:
        rise: float = cost.twct - walk.cost.twct
        if cost.loss != walk.cost.loss:
            rise += fine * (fined(cost.loss) - fined(walk.cost.loss))
        return cost < least or rise <= -heat * math.log(1 - random.random())

    for _ in range(steps):
        if least == progress.bound or progress.budget.spent:
            break
        walk.step(accept)
        if walk.cost < least:
            least, best = walk.cost, walk.position()
        heat *= (_COLDEST / _HOTTEST) ** (1 / steps)
        fine *= _FINE_STEP if walk.cost.loss > progress.bound.loss else 1 / _FINE_STEP
        fine = min(max(fine, least_fine), most_fine)
    if best:
        progress.offer(list_schedule(day, *best))
