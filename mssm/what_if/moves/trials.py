"""Solving changed copies of one scenario."""

from __future__ import annotations

import math
import time
from collections.abc import Hashable
from threading import Event

import numpy as np

from mssm.errors import InputError
from mssm.plan import Plan, Rank
from mssm.scenario import Scenario
from mssm.solvers import solve
from mssm.solvers.base import Budget, Request
from mssm.solvers.flight_line import methods
from mssm.view.plan_view import PlanView
from mssm.what_if.moves.move import Aims, Change

_BEST, _WORST = (0, 0, 0), (math.inf, 0, 0)
_SHARE_OF_THE_TIME = 0.1


class Trials:
    """Each distinct problem is solved once. After a stop, nothing more is found."""

    def __init__(self, scenario: Scenario, time_limit: float, keep: Plan | None, stop: Event | None) -> None:
        self.scenario, self._stop, self._time_limit = scenario, stop, time_limit
        self.baseline = baseline = solve(scenario, time_limit=time_limit, keep=keep, stop=stop)
        self.view = PlanView(scenario, baseline)
        self.all_proven = baseline.status == "optimal"
        self.to_beat: Aims = baseline.aims
        if scenario.rules == "flight-line" and not self.all_proven:
            # Trials go on from the baseline's plan, and could better its TWCT with no move at all. They
            # would run out of time too, but sorties and swaps are settled early.
            self.to_beat = baseline.missed_weight, baseline.swaps, baseline.lower_bound or 0
            self._time_limit *= _SHARE_OF_THE_TIME
        self._aims: dict[Hashable, Aims] = {self._key(scenario): baseline.aims}
        self._plans: dict[Hashable, Plan] = {}

    @property
    def stopped(self) -> bool:
        return self._stop is not None and self._stop.is_set()

    def aims(self, change: Change, *, ceiling: bool = False, likely: bool = False) -> Aims:
        """A change may be refused, as when a locked donor gets no ETIC. A refused ceiling says nothing.

        A `likely` move will need its `plan` too, which under the report's rules begins with the same search.
        """
        if self.stopped:
            return _WORST
        if (changed := self._changed(change)) is None:
            return _BEST if ceiling else _WORST
        if (key := self._key(changed)) not in self._aims:
            if changed.rules == "flight-line":
                rank, proven = methods.best_rank(self._request(changed))
                self._aims[key] = sum(rank.missed_weights), rank.swaps, rank.twct
            else:
                plan = self._steadiest(changed, key) if likely else self._solve(changed, keep=None)
                self._aims[key], proven = plan.aims, plan.status == "optimal"
            self.all_proven &= proven
        return self._aims[key]

    def beats(self, change: Change, missed: int, swaps: int = 0, *, ceiling: bool = False) -> bool:
        """Whether less weight is then missed, or as much with fewer swaps. Far quicker than `aims`."""
        if self.stopped or not (missed or swaps):
            return False
        if (changed := self._changed(change)) is None:
            return ceiling
        answer = methods.can_beat(
            self._request(changed), Rank((missed,), self.baseline.changed_turns, swaps, 0)
        )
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
