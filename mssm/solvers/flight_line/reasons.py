"""Why a sortie is missed, in one sentence: the tail, the margin, the cause, and whether another could do."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterable, Mapping
from functools import cached_property

import numpy as np

from mssm.model.flying import Leg
from mssm.scenario import Ints
from mssm.solvers.flight_line.day import Day
from mssm.solvers.flight_line.delays import hours, one_after_another, own_cause, time
from mssm.solvers.flight_line.earliest import earliest_ready
from mssm.solvers.flight_line.schedule import Schedule, cured
from mssm.text import counted, listed

_MOST_NAMED = 3


class Reasons:
    def __init__(self, day: Day, schedule: Schedule) -> None:
        self._day, self._schedule = day, schedule
        self._line_of = {tail: line for line, tail in enumerate(schedule.tails) if tail is not None}

    def of(self, line: int, leg: Leg, ready: int) -> str:
        day, aircraft, need_by = self._day, self._schedule.tails[line], leg.need_by and leg.due
        if need_by is not None and need_by < 0:
            return f"Its take-off is {hours(-need_by)} before the start, so no plan makes it."
        if aircraft is None or need_by is None:
            return self._uncovered(line, need_by)
        tail = day.scenario.aircraft[aircraft]
        late = f"Tail {tail} is ready {time(day, ready)}, {hours(ready - need_by)} late"
        jobs = day.needed(aircraft, line)
        cause = own_cause(day, [day.jobs[j] for j in jobs], need_by) or self._queue(line, jobs, need_by)
        return f"{late}, because {cause}{self._other_tails(line, need_by)}."

    def _uncovered(self, line: int, need_by: int | None) -> str:
        able, lines = np.flatnonzero(self._day.can_fly[:, line]).tolist(), len(self._day.lines)
        if kept := self._day.lines[line].kept:
            why = "is taken out" if kept in self._day.scenario.taken_out else "has no ETIC for it"
            return f"It turns tail {kept}, which {why}, so no plan makes it."
        if not able:
            flown = "has flown, " * bool(self._day.scenario.flown)
            why = f"every tail {flown}is taken out, is locked to another type, or has no ETIC for it"
            return f"There are too few aircraft, and no plan makes it: {why}."
        short = (
            f"There are too few aircraft, {lines - len(self._line_of):,} short for {counted(lines, 'line')}"
        )
        those = "the one that can fly it is" if len(able) == 1 else f"the {len(able):,} that can fly it are"
        hopeless = need_by is not None and not self._in_time(line, need_by)
        proof = "; none could be ready in time, so no plan makes it" if hopeless else ""
        return f"{short}: {those} given to {self._lines_of(able, line)}{proof}."

    def _queue(self, line: int, jobs: list[int], need_by: int) -> str:
        """With its shops to itself the tail would be in time, so say what the last of them does instead."""
        day, spans = self._day, self._schedule.spans
        last = max(jobs, key=lambda j: cured(day.jobs[j], spans.get(j)))
        shop = day.jobs[last].shop
        own = [day.jobs[j] for j in jobs if day.jobs[j].shop == shop and j in spans]
        job, start, end = self._worked[shop].T
        in_the_way = (start < min(spans[last][-1][0], need_by)) & (end > min(j.release for j in own))
        others = [day.jobs[j] for j in set(job[in_the_way].tolist()).difference(jobs)]
        if not others:
            in_shop = (day.jobs[j] for j in jobs if day.jobs[j].shop == shop)
            return one_after_another(list(in_shop))  # What was in work and is done by now counts too.
        begun = sorted({other.aircraft for other in others if other.held})
        lined = {other.aircraft for other in others if not other.held}
        given_to = [self._lines_of(lined, line)] if lined else []
        if begun:
            tails = listed([day.scenario.aircraft[i] for i in begun], _MOST_NAMED)
            given_to.insert(0, f"work under way on {tails}")
        return f"the {shop} crews are given to {' and to '.join(given_to)}"

    def _other_tails(self, line: int, need_by: int) -> str:
        in_time = self._in_time(line, need_by)
        if not in_time and self._day.lines[line].kept:
            return "; the line keeps that tail for its turn, so no plan makes it"
        if not in_time:
            return f"; no tail can be ready for it by {time(self._day, need_by)}, so no plan makes it"
        if self._schedule.tails[line] in in_time or any(i not in self._line_of for i in in_time):
            return ""
        return f"; every aircraft that might be in time is given to {self._lines_of(in_time, line)}"

    def _lines_of(self, aircraft: Iterable[int], missed: int) -> str:
        """They are called weightier only if they all are."""
        day, lines = self._day, sorted(self._line_of[i] for i in aircraft)
        weightier = all(day.weights[line] > day.weights[missed] for line in lines)
        numbers = listed([day.lines[line].number for line in lines], _MOST_NAMED)
        if len(lines) == 1:
            return f"{'a weightier' if weightier else 'another'} line ({numbers})"
        return f"{'weightier' if weightier else 'other'} lines ({numbers})"

    def _in_time(self, line: int, need_by: int) -> list[int]:
        """Every aircraft that some plan has ready in time is among these."""
        return list(
            np.flatnonzero(self._day.can_fly[:, line] & (self._earliest[:, line] <= need_by)).tolist()
        )

    @cached_property
    def _earliest(self) -> Ints:
        return earliest_ready(self._day)

    @cached_property
    def _worked(self) -> Mapping[str, Ints]:
        """For each shop, a row for each span: the job, the start and the end."""
        rows: dict[str, list[tuple[int, int, int]]] = defaultdict(list)
        for j, job in self._day.jobs.items():
            rows[job.shop] += [(j, *span) for span in ((0, job.held), *self._schedule.spans.get(j, ()))]
        return {shop: np.array(spans) for shop, spans in rows.items()}
