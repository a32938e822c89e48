"""A day's bare schedule, what it costs, and the best one that a search has found so far."""

from __future__ import annotations

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

from mssm.solvers.base import Budget
from mssm.solvers.flight_line import turns
from mssm.solvers.flight_line.day import Day, Tails
from mssm.solvers.flight_line.repairs import brought_forward, cured, place
from mssm.solvers.flight_line.roster import Spans


class Schedule(NamedTuple):
    """A pairing of a day's lines, and the times of its work."""

    tails: Tails
    spans: Mapping[int, Spans]
    """Of each job that a line needs and that has hours left to place."""


class Cost(NamedTuple):
    """A day's aims as two numbers. The lesser cost is the better."""

    loss: int
    """The missed weight, the changed turns and the swaps, as `Day.loss` joins them."""
    twct: int


@dataclass
class Progress:
    """The best schedule of a day's lines so far, and the bounds proven. Every stage works on the same one."""

    day: Day
    budget: Budget
    best: Schedule
    loss_to_beat: int | None = None
    """If it is given, the only question is whether some schedule has less loss."""
    cost: Cost = field(init=False)
    bound: Cost = field(default=Cost(0, 0))
    """No schedule has a lower loss, and none with at most the best's loss has a lower TWCT."""

    def __post_init__(self) -> None:
        self.cost = cost(*in_own_lines(self.day, self.best))

    def offer(self, schedule: Schedule) -> None:
        """Take a schedule as the best, if it is."""
        day, own = in_own_lines(self.day, schedule)
        offered = cost(day, own)
        if offered < self.cost and day.may_leave_uncovered(own.tails):
            self.best, self.cost = schedule, offered

    def prove(self, *, loss: int = 0, twct: int = 0) -> None:
        """Record bounds that hold for every schedule that is better than the best so far."""
        self.bound = Cost(
            max(self.bound.loss, min(loss, self.cost.loss)), max(self.bound.twct, min(twct, self.cost.twct))
        )

    @property
    def loss_is_proven(self) -> bool:
        return self.bound.loss == self.cost.loss

    @property
    def over(self) -> bool:
        """Whether there is nothing left to find, or no time."""
        if self.loss_to_beat is not None and not self.bound.loss < self.loss_to_beat <= self.cost.loss:
            return True
        return self.bound == self.cost or self.budget.spent


def in_own_lines(day: Day, schedule: Schedule) -> tuple[Day, Schedule]:
    """Return a schedule with a day that has just its lines."""
    return (day, schedule) if day.is_formed else formed(day, day.given_by(schedule.tails), schedule.spans)


def formed(day: Day, given: turns.Given, spans: Mapping[int, Spans]) -> tuple[Day, Schedule]:
    """Return the day with the lines that follow from each sortie's aircraft, and their schedule."""
    lines = turns.formed_lines(day.scenario, given, [day.date])
    return Day.of(day, lines), Schedule(tuple(lines.values()), spans)


def line_cost(day: Day, line: int, aircraft: int | None, ready: int) -> Cost:
    """Cost one pair. It never falls as `ready` grows, since a swap ends only with one more missed sortie."""
    if aircraft is None:
        return Cost(day.loss(day.weights[line], day.changes.item(-1, line), 0), 0)
    tail, free = day.scenario.aircraft[aircraft], max(ready, day.holds.item(aircraft))
    missed = swaps = 0
    for leg in day.lines[line].legs:
        if free > leg.due:
            missed += leg.weight
        elif leg.printed not in ("", tail):
            swaps = 1
    return Cost(day.loss(missed, day.changes.item(aircraft, line), swaps), day.weights[line] * ready)


def cost(day: Day, schedule: Schedule) -> Cost:
    """Add up the costs of a schedule's lines."""
    costs = line_costs(day, schedule)
    return Cost(sum(c.loss for c in costs), sum(c.twct for c in costs))


def line_costs(day: Day, schedule: Schedule) -> list[Cost]:
    """Cost each line of a schedule."""
    readies = enumerate(zip(schedule.tails, ready_times(day, schedule), strict=True))
    return [line_cost(day, line, aircraft, ready) for line, (aircraft, ready) in readies]


def ready_times(day: Day, schedule: Schedule) -> list[int]:
    """Return each line's ready time, which is 0 where it is uncovered."""
    return [
        max((cured(day.jobs[j], schedule.spans.get(j)) for j in day.needed(aircraft, line)), default=0)
        for line, aircraft in enumerate(schedule.tails)
    ]


def jobs_by_line(day: Day, tails: Tails, lines: Iterable[int]) -> list[int]:
    """Return the jobs to place if the lines are worked in this order."""
    return [j for line in lines for j in day.needed(tails[line], line) if day.jobs[j].hours]


def list_schedule(day: Day, tails: Tails, jobs: Sequence[int]) -> Schedule:
    """Book all the jobs that the lines need, in this order of priority."""
    return Schedule(tails, place(day, jobs, day.free_crews()))


def compacted(day: Day, schedule: Schedule) -> Schedule:
    """Return the schedule with no job waiting for nothing."""
    return Schedule(schedule.tails, brought_forward(day, schedule.spans))
