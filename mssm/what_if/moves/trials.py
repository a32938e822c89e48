"""Solving changed copies of one scenario."""

from __future__ import annotations

import sys
import time
from collections.abc import Hashable
from dataclasses import replace
from threading import Event

import numpy as np

from mssm.errors import InputError
from mssm.plan import Plan, Rank
from mssm.scenario import Scenario
from mssm.solvers import solve
from mssm.solvers.base import Budget, Request
from mssm.solvers.flight_line.methods import best_rank, can_beat
from mssm.view.plan_view import PlanView
from mssm.what_if.moves.move import Change

BEST, _WORST = Rank((), 0, 0, 0), Rank((sys.maxsize,), 0, 0, 0)
_SHARE_OF_THE_TIME = 0.1


class Trials:
    """Each distinct problem is solved once. After a stop, nothing more is found."""

    def __init__(self, scenario: Scenario, time_limit: float, keep: Plan | None, stop: Event | None) -> None:
        scenario = replace(scenario, record=()) if scenario.record else scenario  # Each copy would carry it.
        self.scenario, self._stop, self._time_limit = scenario, stop, time_limit
        self.baseline = baseline = solve(scenario, time_limit=time_limit, keep=keep, stop=stop)
        self.view = PlanView(scenario, baseline)
        self.all_proven = baseline.status == "optimal"
        self.to_beat = baseline.rank
        if scenario.rules == "flight-line" and not self.all_proven:
            # Trials go on from the baseline's plan, and could better its TWCT with no move at all. They
            # would run out of time too, but sorties and swaps are settled early.
            gap = baseline.twct - (baseline.lower_bound or 0)
            self.to_beat = baseline.rank._replace(twct=max(0, round(baseline.rank.twct - gap, 1)))
            self._time_limit *= _SHARE_OF_THE_TIME
        self._ranks: dict[Hashable, Rank] = {self._key(scenario): baseline.rank}
        self._plans: dict[Hashable, Plan] = {}

    @property
    def stopped(self) -> bool:
        return self._stop is not None and self._stop.is_set()

    def rank(self, change: Change, *, ceiling: bool = False, likely: bool = False) -> Rank:
        """A change may be refused, as when a locked donor gets no ETIC. A refused ceiling says nothing.

        A `likely` move will need its `plan` too, which under the report's rules begins with the same search.
        """
        if self.stopped:
            return _WORST
        if (changed := self._changed(change)) is None:
            return BEST if ceiling else _WORST
        if (key := self._key(changed)) not in self._ranks:
            if changed.rules == "flight-line":
                self._ranks[key], proven = best_rank(self._request(changed))
            else:
                plan = self._steadiest(changed, key) if likely else self._solve(changed, keep=None)
                self._ranks[key], proven = plan.rank, plan.status == "optimal"
            self.all_proven &= proven
        return self._ranks[key]

    def beats(
        self,
        change: Change,
        missed: tuple[int, ...],
        turns: int = 0,
        swaps: int = 0,
        *,
        ceiling: bool = False,
    ) -> bool:
        """Whether a plan then does better than these first rank. It is far quicker than `rank`."""
        if self.stopped or not (any(missed) or turns or swaps):
            return False
        if (changed := self._changed(change)) is None:
            return ceiling
        answer = can_beat(self._request(changed), Rank(missed, turns, swaps, 0))
        self.all_proven &= answer is not None
        return bool(answer)

    def plan(self, change: Change) -> Plan:
        """Of the best plans after a change, the one that disturbs the baseline least."""
        changed = change(self.scenario)
        return self._steadiest(changed, self._key(changed))

    def _steadiest(self, changed: Scenario, key: Hashable) -> Plan:
        if key not in self._plans:
            self._plans[key] = self._solve(changed, keep=self.baseline)
            self.all_proven &= self._plans[key].status == "optimal"
        return self._plans[key]

    def _solve(self, changed: Scenario, keep: Plan | None) -> Plan:
        return solve(changed, time_limit=self._time_limit, keep=keep, stop=self._stop)

    def _changed(self, change: Change) -> Scenario | None:
        try:
            return change(self.scenario)
        except InputError:
            return None

    def _request(self, changed: Scenario) -> Request:
        return Request(changed, Budget(time.perf_counter() + self._time_limit, self._stop), self.baseline)

    def _key(self, changed: Scenario) -> Hashable:
        """All that a solver could notice. Under the report's rules, the crews and the jobs that differ."""
        if changed.rules == "flight-line":
            return changed.fingerprint
        flown = [mission.count > 0 for mission in changed.missions]
        old, new = (
            np.stack([s.work_tenths, s.ready_tenths, s.can_fly])[:, :, flown].ravel()
            for s in (self.scenario, changed)
        )
        differing = np.flatnonzero(old != new)
        return changed.crews, changed.under_way, differing.tobytes() + new[differing].tobytes()
