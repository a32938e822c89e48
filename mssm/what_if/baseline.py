"""A plan against the baseline's, by the clock: time that passed between their starts is no gain."""

from __future__ import annotations

from collections import Counter
from dataclasses import dataclass, replace

from mssm.clock import Clock
from mssm.model.matching import hours_between
from mssm.plan import Assignment, Flight, Plan
from mssm.scenario import Scenario
from mssm.view.readiness import last_ready, ready_by, swapped_lines


@dataclass(frozen=True)
class TailChange:
    """A tail whose mission or ETIC differs. A side is None where the tail has no mission."""

    aircraft: str
    before: Assignment | None
    after: Assignment | None
    hours_sooner: float | None
    """Negative if later, and None unless it flies in both."""

    @property
    def new_mission(self) -> bool:
        return not (self.before and self.after and self.before.mission == self.after.mission)


@dataclass(frozen=True)
class Difference:
    before: Plan
    after: Plan
    elapsed: float = 0
    """Hours from the start of `before` to that of `after`. See `hours_between`."""

    @classmethod
    def between(cls, then: Scenario, before: Plan, now: Scenario, after: Plan) -> Difference:
        """Of what both have yet to fly: a sortie that has gone is neither lost nor saved."""
        return cls(
            _still_to_fly(before, now, after), _still_to_fly(after, then, before), hours_between(then, now)
        )

    @property
    def twcts(self) -> tuple[float, float]:
        """Before and after, both counted from the later start."""
        return _twct_from(self.before, max(0, self.elapsed)), _twct_from(self.after, max(0, -self.elapsed))

    @property
    def saving(self) -> float:
        """Negative if the TWCT rose."""
        before, after = self.twcts
        return round(before - after, 1)

    @property
    def tails(self) -> tuple[TailChange, ...]:
        old, new = ({job.aircraft: job for job in plan.assignments} for plan in (self.before, self.after))

        def change(tail: str) -> TailChange:
            was, now = old.get(tail), new.get(tail)
            sooner = hours_sooner(was.finish, now.finish, self.elapsed) if was and now else None
            return TailChange(tail, was, now, sooner)

        return tuple(each for each in map(change, new | old) if each.new_mission or each.hours_sooner)

    @property
    def sorties(self) -> tuple[tuple[Flight | None, Flight | None], ...]:
        """Before and after, each sortie whose outcome or tail differs. None where it is not scheduled."""
        old, new = ({flight.line: flight for flight in plan.lines} for plan in (self.before, self.after))
        both = ((old.get(number), new.get(number)) for number in new | old)
        return tuple(
            (a, b) for a, b in both if not (a and b and (a.made, a.aircraft) == (b.made, b.aircraft))
        )

    @property
    def saved(self) -> tuple[Flight, ...]:
        """Missed before, and made now."""
        return tuple(now for was, now in self.sorties if was and now and now.made and not was.made)

    @property
    def lost(self) -> tuple[Flight, ...]:
        return tuple(now for was, now in self.sorties if was and now and was.made and not now.made)

    @property
    def last_sooner(self) -> float:
        return hours_sooner(last_ready(self.before), last_ready(self.after), self.elapsed)

    def more_ready_by(self, hour: float) -> int:
        """At one moment, `hour` from the start of `after`."""
        return ready_by(self.after, hour) - ready_by(self.before, max(0, round(hour + self.elapsed, 6)))

    def counted_from(self, clock: Clock) -> str:
        """Why `twcts` are not the plans' own, if they are not. `clock` is that of `after`."""
        if not self.elapsed:
            return ""
        return f"The starts differ, so both TWCTs are counted from {clock.time(max(0, -self.elapsed))}."


def hours_sooner(before: float, after: float, elapsed: float) -> float:
    """Each is in hours from its own start. Zero means 'already', so what was and is ready has not moved."""
    sooner = round(before - elapsed - after, 1) + 0.0
    return 0.0 if (not after and sooner < 0) or (not before and sooner > 0) else sooner


def _still_to_fly(plan: Plan, other: Scenario, its_plan: Plan) -> Plan:
    """Without the sorties that have gone in `other`, or the tails that are done for the day there."""
    gone = {sortie.line for sortie in other.flying if sortie.flown_by and other.flown}
    lines = tuple(flight for flight in plan.lines if flight.line not in gone)
    if len(lines) == len(plan.lines):
        return plan
    weights: Counter[str | None] = Counter()
    for flight in lines:
        weights[flight.aircraft] += flight.weight
    done = other.flown.difference(weights, (job.aircraft for job in its_plan.assignments))
    jobs = tuple(replace(j, weight=weights[j.aircraft]) for j in plan.assignments if j.aircraft not in done)
    return replace(
        plan,
        lines=lines,
        assignments=jobs,
        missed_weight=sum(flight.weight for flight in lines if not flight.made),
        swaps=len(swapped_lines(lines)),
        twct=round(sum(job.weight * job.finish for job in jobs), 1),
        lower_bound=None,
    )


def _twct_from(plan: Plan, hour: float) -> float:
    if not hour:
        return plan.twct
    return round(sum(job.weight * max(0, job.finish - hour) for job in plan.assignments), 1)
