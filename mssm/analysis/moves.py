"""The best next move: every single step that lowers the TWCT, each valued by solving again."""

from __future__ import annotations

import math
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from functools import partial
from threading import Event
from typing import Literal

import numpy as np

from mssm import changes
from mssm.analysis import wording
from mssm.analysis.baseline import Difference
from mssm.analysis.effects import effect
from mssm.analysis.progress import Progress, ignore_progress
from mssm.errors import InputError, Problem
from mssm.limits import MAX_CREWS, MAX_HOURS
from mssm.plan import Plan
from mssm.scenario import Scenario, WriteUp
from mssm.solvers import DEFAULT_TIME_LIMIT, solve

DEFAULT_CANN_HOURS = 4.0
NOT_RANKED = "Moves are ranked only under the report's rules"

Kind = Literal["crew", "part", "all_parts", "cann"]
Change = Callable[[Scenario], Scenario]


@dataclass(frozen=True)
class Move:
    kind: Kind
    action: str
    """What to do: 'Get tail 5's Radar Warning Receiver now'."""
    effect: str
    """What comes of it: 'Tail 5 is ready 96 h sooner'."""
    saving: float
    twct: float
    proven: bool
    """Both TWCTs are proven optima, so the saving is exact."""
    apply: Change
    """Makes the move in the scenario that it was ranked for."""
    aircraft: str | None = None
    subsystem: str | None = None
    donor: str | None = None
    missed_weight: int = 0
    """After the move, like `swaps`."""
    swaps: int = 0

    @property
    def description(self) -> str:
        return f"{self.action}. {self.effect}."


@dataclass(frozen=True)
class Ranking:
    baseline: Plan
    moves: tuple[Move, ...]
    """Best first. Each saving is against the baseline alone, so savings do not add up."""
    complete: bool
    """False if stopped, or if a solve went unproven and so may hide a saving."""


def can_rank(scenario: Scenario) -> bool:
    """A move is valued by its TWCT, which under the flight-line rules is the least of three aims."""
    return scenario.rules == "report"


def rank_moves(
    scenario: Scenario,
    *,
    cann_hours: float = DEFAULT_CANN_HOURS,
    time_limit: float = DEFAULT_TIME_LIMIT,
    keep: Plan | None = None,
    progress: Progress = ignore_progress,
    stop: Event | None = None,
) -> Ranking:
    """Try one more crew, each awaited part now, each aircraft's parts now, and each cann."""
    if not (0 <= cann_hours <= MAX_HOURS and round(cann_hours, 1) == cann_hours):
        remedy = f"Use hours from 0 to {MAX_HOURS:,}, exact to a tenth."
        raise InputError(Problem("Cann time", f"{cann_hours} is not allowed.", remedy))
    if not can_rank(scenario):
        raise InputError(Problem("Rules", f"{NOT_RANKED.lower()}.", "Switch to those rules to rank them."))
    trials = _Trials(scenario, time_limit, keep, stop)
    awaited: dict[str, list[WriteUp]] = {}
    for write_up in scenario.write_ups:
        if write_up.wait(scenario.clock) != 0:
            awaited.setdefault(write_up.aircraft, []).append(write_up)

    moves = list(_one_more_crew(trials))
    # The costliest waits first, so that a ranking that is stopped has probably seen the best moves.
    waiting = {job.aircraft: job.weight * job.ready for job in trials.baseline.assignments}
    for done, tail in enumerate(sorted(awaited, key=lambda tail: -waiting.get(tail, 0))):
        progress(done, len(awaited))
        if trials.stopped:
            break
        moves += _parts_moves(trials, awaited[tail], cann_hours)
    progress(len(awaited), len(awaited))
    moves.sort(key=lambda move: -move.saving)
    return Ranking(trials.baseline, tuple(moves), complete=trials.all_proven and not trials.stopped)


class _Trials:
    """Solves changed copies of one scenario, each distinct set of jobs only once."""

    def __init__(self, scenario: Scenario, time_limit: float, keep: Plan | None, stop: Event | None) -> None:
        self.scenario = scenario
        self._stop = stop
        self._solve = partial(solve, time_limit=time_limit, stop=stop)
        self.baseline = self._solve(scenario, keep=keep)
        self.all_proven = self.baseline.status == "optimal"
        self._twcts = {self._jobs_key(scenario): self.baseline.twct}

    @property
    def stopped(self) -> bool:
        return self._stop is not None and self._stop.is_set()

    def twct(self, change: Change) -> float:
        try:
            changed = change(self.scenario)
        except InputError:  # as when a donor is left with no ETIC, and no other tail can take its mission
            return math.inf
        key = self._jobs_key(changed)
        if key not in self._twcts:
            plan = self._solve(changed)
            self.all_proven &= plan.status == "optimal"
            self._twcts[key] = plan.twct
        return self._twcts[key]

    def saves(self, change: Change) -> bool:
        return not self.stopped and self.twct(change) < self.baseline.twct

    def move(
        self,
        kind: Kind,
        action: str,
        change: Change,
        aircraft: str | None = None,
        subsystem: str | None = None,
        donor: str | None = None,
    ) -> Iterator[Move]:
        """The move, if it saves anything, told against the plan that disturbs the line least."""
        if not self.saves(change):
            return
        plan = self._solve(change(self.scenario), keep=self.baseline)
        difference = Difference(self.baseline, plan)
        if (saving := difference.saving) > 0:
            proven = self.baseline.status == plan.status == "optimal"
            told = effect(difference, self.scenario.clock, aircraft, donor)
            yield Move(
                kind,
                action,
                told,
                saving,
                plan.twct,
                proven,
                change,
                aircraft,
                subsystem,
                donor,
                plan.missed_weight,
                plan.swaps,
            )

    def _jobs_key(self, changed: Scenario) -> tuple[int, bytes]:
        """The crews and the jobs that differ from the baseline's: all that a solver could notice."""
        flown = [mission.count > 0 for mission in changed.missions]
        old, new = (
            np.stack([s.work_tenths, s.ready_tenths, s.can_fly])[:, :, flown].ravel()
            for s in (self.scenario, changed)
        )
        differing = np.flatnonzero(old != new)
        return changed.crews, differing.tobytes() + new[differing].tobytes()


def _one_more_crew(trials: _Trials) -> Iterator[Move]:
    if (crews := trials.scenario.crews + 1) <= MAX_CREWS:
        yield from trials.move(
            "crew", f"Add a crew, for {crews:,} in all", partial(changes.set_crews, crews=crews)
        )


def _parts_moves(trials: _Trials, parts: list[WriteUp], cann_hours: float) -> Iterator[Move]:
    tail = parts[0].aircraft
    all_now = partial(changes.deliver_all_parts, tail=tail)
    # Shorter waits never hurt, so if all of its parts at once save nothing, no one part or cann can.
    if not trials.saves(all_now):
        return
    names = wording.titles(parts, trials.scenario.clock)
    for part in names:
        now = partial(changes.set_part, write_up=part, part=0)
        yield from trials.move("part", f"Get tail {tail}'s {names[part]} now", now, tail, part.subsystem)
    if len(parts) > 1:  # With one part, this is the move above.
        these = "both" if len(parts) == 2 else f"all {len(parts)}"
        yield from trials.move("all_parts", f"Get {these} of tail {tail}'s parts now", all_now, tail)
    for part, name in names.items():
        wait = part.wait(trials.scenario.clock)
        if wait is None or wait > cann_hours:
            yield from _best_cann(trials, part, name, cann_hours)


def _best_cann(trials: _Trials, part: WriteUp, name: str, cann_hours: float) -> Iterator[Move]:
    tail, subsystem = part.aircraft, part.subsystem
    # A donor only gains a fault, so no cann beats the same shorter wait with no donor at all.
    for_free = partial(changes.set_part, write_up=part, part=cann_hours)
    if not trials.saves(for_free):
        return
    cann = partial(partial, changes.cannibalise, write_up=part, cann_hours=cann_hours)
    floor, twcts = trials.twct(for_free), {}
    for donor in _donors(trials, subsystem):
        twcts[donor] = trials.twct(cann(donor=donor))
        if twcts[donor] <= floor or trials.stopped:
            break
    if twcts:
        donor = min(twcts, key=twcts.__getitem__)
        action = f"Cann the {name} from tail {donor} for tail {tail}"
        yield from trials.move("cann", action, cann(donor=donor), tail, subsystem, donor)


def _donors(trials: _Trials, subsystem: str) -> list[str]:
    """Tails whose subsystem is serviceable. First those that miss it least: no mission, then the latest."""
    scenario = trials.scenario
    starts = {job.aircraft: job.start for job in trials.baseline.assignments}
    tails = changes.donors(scenario, subsystem)
    return sorted(tails, key=lambda tail: (tail not in scenario.taken_out, -starts.get(tail, np.inf)))
