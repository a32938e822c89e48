"""Why a sortie is missed, in one sentence: the tail, the margin, the cause, and whether another could do."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Mapping
from functools import cached_property

import numpy as np

from mssm.model.flying import Leg
from mssm.scenario import Ints
from mssm.solvers.flight_line.day import Day, Job
from mssm.solvers.flight_line.earliest import earliest_ready
from mssm.solvers.flight_line.roster import FreeCrews, Spans
from mssm.solvers.flight_line.schedule import Schedule, cured
from mssm.text import counted, duration, listed


class Reasons:
    def __init__(self, day: Day, schedule: Schedule) -> None:
        self._day, self._schedule = day, schedule
        self._line_of = {tail: line for line, tail in enumerate(schedule.tails) if tail is not None}

    def of(self, line: int, leg: Leg, ready: int) -> str:
        aircraft, need_by = self._schedule.tails[line], leg.need_by
        if need_by is not None and need_by < 0:
            return f"Its take-off is {_hours(-need_by)} before the start, so no plan makes it."
        if aircraft is None or need_by is None:
            return self._uncovered(line, need_by)
        tail, margin = self._day.scenario.aircraft[aircraft], _hours(ready - need_by)
        late = f"Tail {tail} is ready {self._time(ready)}, {margin} late"
        jobs = self._day.needed(aircraft, line)
        cause = self._own_cause([self._day.jobs[j] for j in jobs], need_by) or self._queue(jobs, leg)
        return f"{late}, because {cause}{self._other_tails(line, need_by)}."

    def _uncovered(self, line: int, need_by: int | None) -> str:
        day = self._day
        able = int(day.can_fly[:, line].sum())
        if not able:
            why = "every aircraft is taken out, is locked to another type, or has no ETIC for it"
            return f"There are too few aircraft, and no plan makes it: {why}."
        covered, lines = len(self._line_of), len(day.lines)
        those = "the one that can fly it is" if able == 1 else f"the {able:,} that can fly it are"
        others = self._others(np.flatnonzero(day.can_fly[:, line]), day.weights[line])
        short = f"There are too few aircraft, {lines - covered:,} short for {counted(lines, 'line')}"
        hopeless = need_by is not None and not len(self._in_time(line, need_by))
        proof = "; none could be ready in time, so no plan makes it" if hopeless else ""
        return f"{short}: {those} given to {others}{proof}."

    def _own_cause(self, jobs: list[Job], need_by: int) -> str | None:
        """What would make the tail late even with its shops to itself."""
        jobs = sorted(jobs, key=lambda job: -(job.release + job.hours + job.cure))
        for job in jobs:
            if job.release + job.hours + job.cure > need_by:
                name, wait = self._day.scenario.subsystems[job.subsystem], job.release - job.held
                left = " and ".join(
                    f"{_hours(time)} of {what}"
                    for time, what in ((job.held + job.hours, "work"), (job.cure, "cure"))
                    if time
                )
                if wait > need_by or (wait and job.hours + job.cure <= need_by):
                    to_follow = f", with {left} to follow" if left else ""
                    return f"its {name} part comes too late, {self._time(wait)}{to_follow}"
                return f"its {name} has more work than the time allows: {left} in {_hours(need_by - wait)}"
        for job in (job for job in jobs if job.hours):
            roster, deadline = self._day.rosters[job.shop], need_by - job.cure
            if sum(end - start for start, end in roster.on_duty(job.release, deadline)) < job.hours:
                name = self._day.scenario.subsystems[job.subsystem]
                return f"{self._off_duty(job, deadline)}, which holds up its {name}"
        return self._too_much_together(jobs, need_by)

    def _off_duty(self, job: Job, deadline: int) -> str:
        roster = self._day.rosters[job.shop]
        gaps = [span for span in roster.cut(job.release, deadline) if not roster.at(span[0])]
        start, _ = max(gaps, key=lambda span: span[1] - span[0])
        back = FreeCrews(roster).fit(start, 1)[0][0]
        return f"{job.shop} has nobody on duty from {self._time(start)} to {self._time(back)}"

    def _too_much_together(self, jobs: list[Job], need_by: int) -> str | None:
        for shop in dict.fromkeys(job.shop for job in jobs if job.hours):
            work = sum(job.held + job.hours for job in jobs if job.shop == shop)
            supply = int(FreeCrews(self._day.rosters[shop]).supply(need_by, 1).until(need_by))
            if work > supply:
                figures = f"{_hours(work)} for {shop}, whose shifts have {_hours(supply)} to give"
                return f"it has more work than the time allows: {figures}"
        return None

    def _queue(self, jobs: list[int], leg: Leg) -> str:
        """What the crews do while the tail's last job waits."""
        day, spans = self._day, self._schedule.spans
        last = max(jobs, key=lambda j: cured(day.jobs[j], spans.get(j)))
        job = day.jobs[last]
        # Any of these could have been its crew: they work between its part and its last span.
        ahead = [
            j
            for j, worked in self._worked[job.shop].items()
            if any(start < spans[last][-1][0] and end > job.release for start, end in worked)
        ]
        others = [j for j in ahead if day.jobs[j].aircraft != job.aircraft or j not in jobs]
        if not others:
            work = _hours(sum(day.jobs[j].held + day.jobs[j].hours for j in {last, *ahead}))
            return f"it has more work than the time allows: {work} for {job.shop}, one job after another"
        begun = {day.jobs[j].aircraft for j in others if day.jobs[j].held > job.release}
        lined = {day.jobs[j].aircraft for j in others if j in spans} - begun
        names = [day.scenario.aircraft[i] for i in sorted(begun)]
        given_to = [
            *([f"work under way on {listed(names, 3)}"] if begun else []),
            *([self._others(np.array(sorted(lined)), leg.weight)] if lined else []),
        ]
        return f"the {job.shop} crews are given to {' and to '.join(given_to)}"

    def _other_tails(self, line: int, need_by: int) -> str:
        in_time = self._in_time(line, need_by)
        if not len(in_time):
            return f"; no tail can be ready for it by {self._time(need_by)}, so no plan makes it"
        if self._schedule.tails[line] in in_time or any(i not in self._line_of for i in in_time.tolist()):
            return ""
        others = self._others(in_time, self._day.weights[line])
        return f"; every aircraft that might be in time is given to {others}"

    def _others(self, aircraft: Ints, weight: int) -> str:
        """The lines of these aircraft, called weightier only if they all are."""
        lines = sorted(self._line_of[i] for i in aircraft.tolist())
        kind = "weightier" if all(self._day.weights[line] > weight for line in lines) else "other"
        numbers = listed([self._day.lines[line].number for line in lines], 3)
        if len(lines) == 1:
            return f"{'a weightier' if kind == 'weightier' else 'another'} line ({numbers})"
        return f"{kind} lines ({numbers})"

    def _in_time(self, line: int, need_by: int) -> Ints:
        """Every aircraft that some plan has ready in time is among these."""
        return np.flatnonzero(self._day.can_fly[:, line] & (self._earliest[:, line] <= need_by))

    @cached_property
    def _earliest(self) -> Ints:
        return earliest_ready(self._day)

    @cached_property
    def _worked(self) -> Mapping[str, Mapping[int, Spans]]:
        worked: dict[str, dict[int, Spans]] = defaultdict(dict)
        for j, job in self._day.jobs.items():
            if spans := (*([(0, job.held)] if job.held else []), *self._schedule.spans.get(j, ())):
                worked[job.shop][j] = spans
        return worked

    def _time(self, tenths: int) -> str:
        return self._day.scenario.clock.brief(tenths / 10)


def _hours(tenths: int) -> str:
    return duration(tenths / 10)
