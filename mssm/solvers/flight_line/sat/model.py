"""The pairing and the work, joined by each aircraft's ready time."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Mapping, Sequence
from typing import Any

from ortools.sat.python import cp_model

from mssm.solvers.base import Budget
from mssm.solvers.flight_line.repairs import place
from mssm.solvers.flight_line.sat import modes, work
from mssm.solvers.flight_line.sat.modes import Mode
from mssm.solvers.flight_line.sat.outline import Outline, require_time
from mssm.solvers.flight_line.schedule import Schedule, jobs_by_line


class Model:
    """`loss` and `twct` are at least those of the schedule that a solution stands for."""

    def __init__(self, outline: Outline, budget: Budget) -> None:
        self.cp, self.tick, self._choices = cp_model.CpModel(), outline.tick, outline.choices
        day = outline.choices.day
        self.chosen = {m: self.cp.new_int_var(0, min(len(m.rows), len(m.lines)), "") for m in outline.modes}
        modes.pair(self.cp, outline.choices, outline.rows, outline.lines, self.chosen)
        self.work = {}
        for j, windows in outline.windows.items():
            require_time(budget)
            self.work[j] = work.add_job(self.cp, day, j, windows, self.tick)
        work.share_crews(self.cp, day, self.work, self.tick)

        by_aircraft, delays = defaultdict(list), []
        for mode in (mode for mode in outline.modes if mode.jobs):
            by_aircraft[mode.rows[0]].append(mode)
        for own in by_aircraft.values():
            require_time(budget)
            ready = self._ready_time(own)
            if outline.timed:
                delays.append(self._weighted_delay(own, ready))
            else:
                self.cp.add(ready <= self._total({mode: mode.latest // self.tick for mode in own}))

        self.loss = self._total({mode: mode.loss for mode in outline.modes})
        self.twct = self._total({m: m.weight * self._earliest(m) for m in outline.modes}) + sum(delays)
        """In ticks. It means something only if the outline is timed."""

    def schedule(self, solver: Any) -> Schedule:
        day = self._choices.day
        tails = modes.tails(self._choices, {mode: solver.value(n) for mode, n in self.chosen.items()})
        spans = {j: w.spans(solver, self.tick) for j, w in self.work.items() if solver.value(w.is_needed)}
        weightiest = sorted(range(len(tails)), key=lambda line: -day.weights[line])
        left_out = [j for j in jobs_by_line(day, tails, weightiest) if j not in spans]
        return Schedule(tails, spans | place(day, left_out, day.free_crews(spans)))

    def _ready_time(self, own: Sequence[Mode]) -> Any:
        """Of one aircraft: after the jobs that its mode needs, and within the mode."""
        jobs, tick = self._choices.day.jobs, self.tick
        ready = self.cp.new_int_var(0, max(mode.latest for mode in own) // tick, "")
        for j in dict.fromkeys(j for mode in own for j in mode.jobs):
            is_needed, finish, _ = self.work[j]
            self.cp.add(is_needed == self._total({mode: 1 for mode in own if j in mode.jobs}))
            self.cp.add(ready >= finish + jobs[j].cure // tick * is_needed)
        for mode in own:
            self.cp.add(ready <= mode.latest // tick).only_enforce_if(self.chosen[mode])
        return ready

    def _weighted_delay(self, own: Sequence[Mode], ready: Any) -> Any:
        """Past the mode's earliest. A delay for each weight keeps the TWCT linear, and so its bound good."""
        delays = {}
        for weight in dict.fromkeys(mode.weight for mode in own):
            room = {m: m.latest // self.tick - self._earliest(m) for m in own if m.weight == weight}
            delays[weight] = self.cp.new_int_var(0, max(0, *room.values()), "")
            self.cp.add(delays[weight] <= self._total(room))
        self.cp.add(ready == self._total({mode: self._earliest(mode) for mode in own}) + sum(delays.values()))
        return sum(weight * delay for weight, delay in delays.items())

    def _total(self, values: Mapping[Mode, int]) -> Any:
        return cp_model.LinearExpr.weighted_sum([self.chosen[mode] for mode in values], list(values.values()))

    def _earliest(self, mode: Mode) -> int:
        return -(-mode.earliest // self.tick)
