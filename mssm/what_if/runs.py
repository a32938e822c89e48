"""One run of a flight-line plan, in which jobs overrun and jets break. Times are tenths of an hour.

The run follows the plan while it can, and mends it by a quick rule that knows only what has happened:

- A shop's crews go first to the plan's work, in its order and none before its time. Then they go to new
  breaks as those came, and then to the backlog.
- A sortie takes its planned tail if that is ready when needed. Else it takes a ready tail that the plan does
  not want meanwhile, printed spares first, or failing that the tail of a lighter sortie.
- A sortie that the plan misses stays missed, unless there are extra jets.
"""

from __future__ import annotations

import math
from bisect import bisect_right
from collections import defaultdict
from collections.abc import Collection, Iterator, Mapping, Sequence
from dataclasses import dataclass
from random import Random

from mssm.edits.write_ups import with_a_shop
from mssm.model.availability import Availability
from mssm.model.flying import Leg, in_order
from mssm.model.roster import FOREVER
from mssm.scenario import WriteUp
from mssm.solvers.flight_line.roster import Roster
from mssm.view.plan_view import PlanView
from mssm.view.repairs import Repair

REPAIR_MU, REPAIR_SIGMA = 0.29034, 1.7608
"""The report's section 7.2: a repair's hours are lognormal, and are rounded up."""
WAIT_HOURS, WAIT_CHANCES = (0, 2, 4, 96), (0.1, 0.3, 0.3, 0.3)
"""Its section 7.3: how long a part takes to come."""

_PLANNED, _NEW, _BACKLOG = range(3)
_LANDS, _NEEDED, _TAKES_OFF = range(3)  # in the order in which they happen at one moment


@dataclass(slots=True)
class _Job:
    tail: int
    bars: frozenset[str]
    """The mission types that need it cleared."""
    part: int
    left: int
    cure: int = 0
    priority: int = _NEW
    windows: Sequence[tuple[int, int]] = ((0, FOREVER),)
    """When the plan has it worked. The last has no end, unless the plan never finishes the job."""
    is_begun: bool = False
    cleared: int = FOREVER

    def window_from(self, now: int) -> tuple[int, int]:
        return next((window for window in self.windows if window[1] > now), (FOREVER, FOREVER))

    def holds_its_tail(self, now: int) -> bool:
        return self.is_begun and self.cleared > now and (not self.left or self.window_from(now)[0] <= now)


class Setting:
    """All that the runs of one plan have in common."""

    def __init__(self, view: PlanView) -> None:
        self.view, self.scenario = view, view.scenario
        scenario = view.scenario
        self.rosters = {shop: Roster(scenario.stretches(shop)) for shop in scenario.shop_names}
        self.bars = {
            name: frozenset(m.name for m, needs in zip(scenario.missions, row, strict=True) if needs)
            for name, row in zip(scenario.subsystems, scenario.mesl.tolist(), strict=True)
        }
        self.shops = {
            name: scenario.shop_of(with_a_shop(scenario, WriteUp("", name, 1))) for name in self.bars
        }
        self.legs = [row.leg for row in view.sorties if row.take_off and not row.flight.is_lost]
        """The sorties still to fly."""
        self.planned = {
            row.leg.at: scenario.aircraft_index[row.flight.aircraft]
            for row in view.sorties
            if row.take_off and row.flight.aircraft and row.flight.made
        }
        """The tail of each that is covered, by the sortie's position in the schedule."""
        landed = {(sortie.day, sortie.number) for sortie in view.history if sortie.code}
        gone = (leg for leg in scenario.legs if leg.flown_by and leg.back)
        self.in_the_air = [leg for leg in gone if (leg.day, leg.number) not in landed]
        backlog = {piece.write_up for piece in view.plan.backlog}
        self.jobs = [self._job(repair, at in backlog) for at, repair in enumerate(view.repairs)]
        self.able = {leg.at: self._able(leg) for leg in self.legs}
        self.own_legs: dict[int, list[Leg]] = defaultdict(list)
        for leg in in_order(leg for leg in self.legs if leg.at in self.planned):
            self.own_legs[self.planned[leg.at]].append(leg)
        self.moments = sorted(self._moments(), key=lambda moment: (*moment[:2], -moment[2].weight))

    def _job(self, repair: Repair, is_backlog: bool) -> _Job:
        write_up = repair.write_up
        windows: list[tuple[int, int]] = []
        for piece in repair.pieces:
            start = (
                windows.pop()[0]
                if windows and windows[-1][1] == _tenths(piece.start)
                else _tenths(piece.start)
            )
            windows.append((start, _tenths(piece.finish)))
        if repair.is_worked_off:
            windows[-1] = windows[-1][0], FOREVER
        return _Job(
            tail=self.scenario.aircraft_index[write_up.aircraft],
            bars=self.bars[write_up.subsystem],
            part=0,
            left=0,
            cure=_tenths(write_up.cure),
            priority=_BACKLOG if is_backlog else _PLANNED,
            windows=windows,
            is_begun=write_up.in_work and write_up.hours == 0,
            cleared=FOREVER if write_up.hours or repair.cleared == math.inf else _tenths(repair.cleared),
        )

    def _able(self, leg: Leg) -> list[int]:
        """The tails that nothing but their repairs and their other flying keeps from a sortie."""
        scenario, unpinned = self.scenario, leg._replace(pinned="")
        tails = dict.fromkeys([*scenario.spares_printed_for(leg.day), *scenario.aircraft])
        return [
            scenario.aircraft_index[t] for t in tails if not scenario.availability[t].obstacle_to(unpinned)
        ]

    def _moments(self) -> Iterator[tuple[int, int, Leg]]:
        yield from ((leg.back, _LANDS, leg) for leg in (*self.in_the_air, *self.legs))
        for leg in self.legs:
            # On a quick turn the jet is still in the air when it would usually be needed.
            earlier = self.scenario.legs[leg.turns_from].back if leg.turns_from is not None else 0
            is_turned = leg.turns_from in self.planned or bool(leg.turning_tail)
            needed = min(max(leg.due, earlier if is_turned else 0), leg.back - 1)
            yield needed, _NEEDED, leg
            yield max(needed, min(_tenths(leg.take_off or 0), leg.back - 1)), _TAKES_OFF, leg


class Run:
    """`parts` and `hours` are each write-up's, as they turn out. `luck` has two draws for each sortie."""

    def __init__(
        self,
        setting: Setting,
        parts: Sequence[int],
        hours: Sequence[int],
        luck: Mapping[int, Sequence[float]],
        extra_jets: int = 0,
    ) -> None:
        self._setting, self._luck, scenario = setting, luck, setting.scenario
        limits = list(scenario.availability.values())
        self._extra = range(len(limits), len(limits) + extra_jets)
        limits += [Availability("")] * extra_jets
        self._away = [tail.back for tail in limits]
        self._last: list[Leg | None] = [tail.flown[-1] if tail.flown else None for tail in limits]
        self._minutes = [tail.minutes_to_phase for tail in limits]
        self._of_tail: list[list[_Job]] = [[] for _ in limits]
        self._to_do: dict[str, list[_Job]] = defaultdict(list)
        self._worked_until = 0
        self._given = {leg.at: scenario.aircraft_index[leg.flown_by] for leg in setting.in_the_air}
        self.jobs = []
        for planned, repair, part, left in zip(setting.jobs, setting.view.repairs, parts, hours, strict=True):
            cleared = planned.cleared if left else max(planned.cleared, part + planned.cure)
            job = _Job(
                *(planned.tail, planned.bars, part, left, planned.cure, planned.priority, planned.windows)
            )
            job.is_begun, job.cleared = planned.is_begun, cleared
            self.jobs.append(job)
            self._add(job, scenario.shop_of(repair.write_up))

    def flown(self) -> list[bool]:
        """Fly the schedule. For each of the setting's `legs`, return whether it took off."""
        scenario = self._setting.scenario
        for now, happens, leg in self._setting.moments:
            if happens == _NEEDED:
                self._give(leg, now)
            elif leg.at in self._given and happens == _TAKES_OFF:
                if (draw := self._luck[leg.at][0]) < scenario.abort_rate:
                    self._abort(leg, now, Random(draw))
            elif leg.at in self._given and (draw := self._luck[leg.at][1]) < scenario.break_rate:
                self._break(self._given[leg.at], leg, now, Random(draw))
        return [leg.at in self._given for leg in self._setting.legs]

    def work_until(self, until: int) -> None:
        """Let every shop work on to this moment."""
        if until > self._worked_until:
            for shop, jobs in self._to_do.items():
                self._work(self._setting.rosters[shop], jobs, self._worked_until, until)
            self._worked_until = until

    def _work(self, roster: Roster, jobs: list[_Job], now: int, until: int) -> None:
        while jobs and now < until:
            waiting: list[tuple[int, int, int, _Job]] = []
            change = until
            for job in jobs:
                opens, closes = job.window_from(now)
                could_begin = max(opens, job.part, self._away[job.tail])
                change = min(change, closes, could_begin if could_begin > now else closes)
                if could_begin <= now:
                    waiting.append((job.priority, opens, len(waiting), job))
            if waiting:
                crews, shift_change = _on_duty(roster, now)
                in_hand = [job for *_, job in sorted(waiting)[:crews]]
                change = min(change, shift_change, *(now + job.left for job in in_hand))
                for job in in_hand:
                    job.is_begun, job.left = True, job.left - (change - now)
                    job.cleared = FOREVER if job.left else change + job.cure
                jobs[:] = [job for job in jobs if job.left]
            now = change

    def _give(self, leg: Leg, now: int, aborted: Collection[int] = ()) -> None:
        self.work_until(now)
        tail = next(
            (t for t in self._candidates(leg) if t not in aborted and self._is_ready(t, leg, now)), None
        )
        if tail is not None:
            self._given[leg.at], self._away[tail] = tail, leg.back
            self._last[tail] = leg
            self._minutes[tail] -= leg.minutes

    def _candidates(self, leg: Leg) -> Iterator[int]:
        setting, lighter = self._setting, []
        if leg.at in setting.planned:
            yield setting.planned[leg.at]
            for tail in setting.able[leg.at]:
                later = (
                    own for own in setting.own_legs[tail] if own.due >= leg.due and own.at not in self._given
                )
                clashes = sum(own.weight for own in later if not own.can_follow(leg))
                if self._minutes[tail] >= leg.minutes and not clashes:
                    yield tail
                elif self._minutes[tail] >= leg.minutes and clashes < leg.weight:
                    lighter.append(tail)
        yield from (*self._extra, *lighter)

    def _is_ready(self, tail: int, leg: Leg, now: int) -> bool:
        last = self._last[tail]
        is_back = self._away[tail] <= now or (
            last is not None and last.back <= now + 1 and leg.can_follow(last)
        )
        return is_back and not any(
            job.cleared > now and (leg.mission in job.bars or job.holds_its_tail(now))
            for job in self._of_tail[tail]
        )

    def _abort(self, leg: Leg, now: int, draw: Random) -> None:
        """Another tail steps in, and may abort too."""
        aborted: list[int] = []
        while leg.at in self._given and (not aborted or draw.random() < self._setting.scenario.abort_rate):
            aborted.append(tail := self._given.pop(leg.at))
            self.work_until(now)
            self._away[tail], self._last[tail] = now, None
            self._minutes[tail] += leg.minutes
            self._break(tail, leg, now, draw)
            self._give(leg, now, aborted)

    def _break(self, tail: int, leg: Leg, now: int, draw: Random) -> None:
        """Open a write-up on a subsystem that the sortie needed."""
        self.work_until(now)
        bars = self._setting.bars
        if needed := [name for name in bars if leg.mission in bars[name]]:
            subsystem, hours = draw.choice(needed), math.ceil(draw.lognormvariate(REPAIR_MU, REPAIR_SIGMA))
            part = now + 10 * draw.choices(WAIT_HOURS, WAIT_CHANCES)[0]
            self._add(_Job(tail, bars[subsystem], part, 10 * hours), self._setting.shops[subsystem])

    def _add(self, job: _Job, shop: str) -> None:
        self._of_tail[job.tail].append(job)
        if job.left and job.windows and shop in self._setting.rosters:
            self._to_do[shop].append(job)


def _on_duty(roster: Roster, now: int) -> tuple[int, int]:
    """A shop's crews, and when they next change. A shop that had no work may have no shift to come."""
    try:
        roster.unroll(now)
    except StopIteration:
        return 0, FOREVER
    at = bisect_right(roster.times, now)
    return roster.crews[at - 1], roster.times[at]


def _tenths(hours: float) -> int:
    return round(hours * 10)
