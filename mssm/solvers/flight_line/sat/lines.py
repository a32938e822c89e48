"""The model in which the lines are still to be formed: a Boolean for each aircraft and sortie.

Each rule is one method. An aim's variables and rules are added only once that aim is asked for.
"""

from __future__ import annotations

import math
from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import replace
from datetime import date
from itertools import combinations_with_replacement
from typing import Any, NamedTuple

import numpy as np
from ortools.sat.python import cp_model

from mssm.model.flying import Leg
from mssm.model.roster import FOREVER
from mssm.solvers.base import Budget
from mssm.solvers.flight_line import turns
from mssm.solvers.flight_line.chances import Chances, quick_turn_from
from mssm.solvers.flight_line.lineup import Days, Lineup
from mssm.solvers.flight_line.ready_times import horizons
from mssm.solvers.flight_line.repairs import Repairs
from mssm.solvers.flight_line.roster import Span, Spans
from mssm.solvers.flight_line.sat import outline, work

_total = cp_model.LinearExpr.sum


class Repair(NamedTuple):
    """A job's variables, in ticks. Its times mean something only if it is done."""

    is_done: Any
    start: Any
    cured: Any


class LineModel:
    """Every plan of these days is a solution, with aims that are no worse than the plan's.

    A solution leaves out the work that makes no sortie, and the rule that an idle aircraft covers a line.
    Neither can change an aim before the TWCT, and `lineup.finished` adds them.
    """

    def __init__(
        self,
        repairs: Repairs,
        days: Days,
        budget: Budget,
        *,
        misses_only: bool = False,
        most_twct: int | None = None,
        fixed: Mapping[int, Spans] | None = None,
    ) -> None:
        """With `most_twct`, the first day is whole and has `twct`. The `fixed` jobs have their times."""
        outline.require_time(budget)
        self.cp, self._repairs, self._days = cp_model.CpModel(), repairs, days
        self._scenario = scenario = repairs.scenario
        self._tails = list(scenario.availability.values())
        self._legs = turns.legs_to_fly(scenario, days)
        self._chances = Chances(repairs, self._legs)
        outline.require_modes(int(self._chances.can_take.sum()))

        # A late aircraft is given a sortie only to keep a turn, or because it must be.
        is_bound = not scenario.change_turns or scenario.locks or any(leg.pinned for leg in self._legs)
        self.given: list[dict[int, Any]] = [{} for _ in self._tails]
        """For each aircraft, by sortie. A pair that is ruled out has no entry."""
        self._made: list[dict[int, Any]] = [{} for _ in self._tails]
        self._add_pairs(may_be_late=bool(is_bound) or not misses_only)
        self._clashes, self._goes = _clashes(scenario.legs, self._legs)
        self._changed: dict[date | None, Any] = {}
        self._swaps: dict[date | None, dict[int, Any]] = {}

        self._one_aircraft_a_sortie()
        for aircraft in range(len(self._tails)):
            outline.require_time(budget)
            self._lands_before_the_next(aircraft)
            self._stays_within_phase(aircraft)
        self._locks_hold()
        if not scenario.change_turns:
            for day in days:
                self.changed_turns(day)

        windows = self._windows(most_twct) | dict(fixed or {})
        outline.require_windows(sum(map(len, windows.values())))
        landings = [leg.back for leg in self._legs] if len(days) > 1 else []
        self.tick = math.gcd(outline.tick_of(repairs, windows), *landings) or 1
        self._work = {j: work.add_job(self.cp, repairs, j, own, self.tick) for j, own in windows.items()}
        work.share_crews(self.cp, repairs, self._work, self.tick)
        for j in fixed or ():
            self.cp.add(self._work[j].is_needed == 1)
        self._repair: dict[int, Repair] = {}
        self._needs: dict[tuple[int, date | None], Any] = {}
        for j in repairs.jobs:
            outline.require_time(budget)
            self._is_done_on_the_ground(j)

        self.twct: Any = 0
        """Of the first day, in ticks."""
        if most_twct is not None:
            self._idle_aircraft_cover_lines()
            self.twct = _total([self._twct_of(i, most_twct // self.tick) for i in range(len(self._tails))])
            self.cp.add(self.twct <= most_twct // self.tick)

    def missed_weight(self, day: date | None) -> Any:
        """Return a day's missed weight."""
        legs = self._on(day)
        made = [leg.weight * own[leg.at] for own in self._made for leg in legs if leg.at in own]
        return sum(leg.weight for leg in legs) - _total(made)

    def changed_turns(self, day: date | None) -> Any:
        """Return a day's changed turns."""
        if day not in self._changed:
            legs, stranded = self._on(day), turns.stranded(self._scenario)
            kept = [self._keeps_its_turn(leg, legs, leg.at in stranded) for leg in legs]
            self._changed[day] = len(legs) - _total(kept)
        return self._changed[day]

    def swaps(self, day: date | None) -> dict[int, Any]:
        """Return a Boolean for each aircraft whose line on this day may be a swap."""
        if day not in self._swaps:
            self._swaps[day] = swaps = {}
            for aircraft, tail in enumerate(self._tails):
                for go in self._goes[day]:
                    others = (leg for leg in go if leg.printed not in ("", tail.tail))
                    if made := _among(self._made[aircraft], others):
                        if aircraft not in swaps:
                            swaps[aircraft] = self.cp.new_bool_var("")
                        self.cp.add(swaps[aircraft] >= _total(made))
        return self._swaps[day]

    def fix(self, day: date | None, given: turns.Given) -> None:
        """Give a day's sorties to these aircraft, and to no other."""
        for aircraft, own in enumerate(self.given):
            for leg in self._on(day):
                if leg.at in own:
                    self.cp.add(own[leg.at] == int(given.get(leg.at) == aircraft))

    def hint(self, given: turns.Given) -> None:
        """Have the search begin near these aircraft."""
        for aircraft, own in enumerate(self.given):
            for at, is_given in own.items():
                self.cp.add_hint(is_given, given.get(at) == aircraft)

    def lineup(self, solver: Any) -> Lineup:
        """Read a solution."""
        given = {at: i for i, own in enumerate(self.given) for at, pair in own.items() if solver.value(pair)}
        spans = {j: w.spans(solver, self.tick) for j, w in self._work.items() if solver.value(w.is_needed)}
        return Lineup(given, spans)

    # Who takes what.

    def _add_pairs(self, *, may_be_late: bool) -> None:
        chances = self._chances
        for aircraft, column in np.argwhere(chances.can_take if may_be_late else chances.can_make).tolist():
            at = self._legs[column].at
            self.given[aircraft][at] = given = self.cp.new_bool_var("")
            if chances.can_make[aircraft, column]:
                self._made[aircraft][at] = given
                if may_be_late and self._repairs.jobs_of[aircraft]:
                    self._made[aircraft][at] = made = self.cp.new_bool_var("")
                    self.cp.add_implication(made, given)

    def _one_aircraft_a_sortie(self) -> None:
        for leg in self._legs:
            (self.cp.add_exactly_one if leg.pinned else self.cp.add_at_most_one)(self._takers(leg))

    def _lands_before_the_next(self, aircraft: int) -> None:
        own, flown = self.given[aircraft], self._tails[aircraft].flown
        for clash in self._clashes:
            if len(given := _among(own, clash)) > 1:
                self.cp.add_at_most_one(given)
        # A quick turn leaves too little time after any other sortie too, unless its own first comes between.
        for leg in self._legs:
            first = quick_turn_from(self._scenario.legs, leg) if leg.at in own else None
            if first is None:
                continue
            between = _among(own, [first])
            if flown and not leg.can_follow(flown[-1]):
                self.cp.add_bool_or(~own[leg.at], *between)
            for given in _among(own, (other for other in self._legs if _is_bridged(other, first, leg))):
                self.cp.add_bool_or(~own[leg.at], ~given, *between)

    def _stays_within_phase(self, aircraft: int) -> None:
        if (minutes := self._tails[aircraft].minutes_to_give) < math.inf:
            self.cp.add(self._minutes(aircraft) <= int(minutes))

    def _locks_hold(self) -> None:
        legs = self._on(self._days[0])
        for aircraft, mission in turns.locks_on(self._scenario, self._days[0]).items():
            own, of_type = self.given[aircraft], []
            for leg in (leg for leg in legs if leg.at in own):
                if leg.mission == mission:
                    of_type.append(own[leg.at])
                else:
                    self.cp.add_bool_or(~own[leg.at], *of_type)
            self.cp.add_bool_or(of_type)

    def _keeps_its_turn(self, leg: Leg, legs: Sequence[Leg], is_stranded: bool) -> Any:
        """Return a sum that can be 1 only if the sortie follows what the schedule says."""
        before = None if leg.turns_from is None else self._scenario.legs[leg.turns_from]
        is_planned = before is not None and before.state == "to fly"
        since = legs.index(before) + 1 if before and is_planned else 0
        between = [
            other
            for other in legs[since : legs.index(leg)]
            if (other.lands or math.inf) <= (leg.take_off or 0)
        ]
        ways = []
        for tail, own in zip(self._tails, self.given, strict=True):
            if leg.at not in own:
                continue
            nothing_between = [~given for given in _among(own, between)]
            if is_planned and leg.turns_from in own:
                ways.append(self._only_if(own[leg.at], own[leg.turns_from], *nothing_between))
            elif not is_planned and turns.last_flown(tail, leg.day) == leg.turns_from:
                ways.append(self._only_if(own[leg.at], *nothing_between))
        if before is None or is_planned or is_stranded:
            ways.append(is_uncovered := self.cp.new_bool_var(""))
            for each in (leg, before) if before and is_planned else (leg,):
                self.cp.add_at_most_one(is_uncovered, *self._takers(each))
        if leg.at not in self._chances.changeable:
            self.cp.add_bool_or(ways)
        return _total(ways)

    def _idle_aircraft_cover_lines(self) -> None:
        """Any run of a printed line's sorties may be what is left uncovered."""
        day, stranded = self._days[0], turns.stranded(self._scenario)
        legs = self._on(day)
        has_line = {
            aircraft: self._only_if_any(_among(self.given[aircraft], legs))
            for aircraft, tail in enumerate(self._tails)
            if turns.stands_by(tail, legs)
        }
        is_covered = {leg.at: self.cp.new_bool_var("") for leg in legs}
        for leg in legs:
            self.cp.add(is_covered[leg.at] == _total(self._takers(leg)))
        for printed in (line.legs for line in self._scenario.lines if line.day == day):
            for first, last in combinations_with_replacement(range(len(printed)), 2):
                run, beside = printed[first : last + 1], (*printed[:first][-1:], *printed[last + 1 :][:1])
                is_no_line = [*(is_covered[leg.at] for leg in run), *(~is_covered[leg.at] for leg in beside)]
                for aircraft in has_line if run[0].at not in stranded else ():
                    if not self._tails[aircraft].obstacle(run):
                        self.cp.add_bool_or(*is_no_line, has_line[aircraft], *self._kept_from(aircraft, run))

    def _kept_from(self, aircraft: int, run: Sequence[Leg]) -> Iterator[Any]:
        """Yield Booleans for the ways in which an aircraft's later days can keep it from these sorties."""
        tail, own = self._tails[aircraft], self.given[aircraft]
        later = [leg for leg in self._legs if leg.day != run[0].day and leg.at in own]
        near = (leg for leg in later if (leg.away_from or 0) < (run[-1].lands or 0))
        yield from (own[leg.at] for leg in near if tail.obstacle([*run, leg]) == "away")
        if later and tail.minutes_to_give < math.inf:
            yield (is_short := self.cp.new_bool_var(""))
            room = int(tail.minutes_to_give) - sum(leg.minutes for leg in run)
            self.cp.add(self._minutes(aircraft) > room).only_enforce_if(is_short)

    # The work.

    def _windows(self, most_twct: int | None) -> dict[int, Sequence[Span]]:
        """Return each job's time on duty, up to the last moment at which it can count."""
        repairs, deadlines = self._repairs, {}
        for j, job in repairs.jobs.items():
            days = {leg.day for leg in self._needing(j)}
            made = self._made[job.aircraft]
            dues = [leg.due for leg in self._legs if leg.at in made and leg.day in days and leg.due < FOREVER]
            if job.hours and dues:
                deadlines[j] = max(dues) - job.cure
        if most_twct is not None:
            for j, horizon in self._horizons().items():
                weight = min(leg.weight for leg in self._needing(j) if leg.day == self._days[0])
                last = min(horizon, most_twct // weight - repairs.jobs[j].cure) if weight else horizon
                deadlines[j] = max(deadlines.get(j, 0), last)
        jobs = repairs.jobs
        return {
            j: repairs.rosters[jobs[j].shop].on_duty(jobs[j].release, end) for j, end in deadlines.items()
        }

    def _horizons(self) -> dict[int, int]:
        """Bound the first day's jobs. With later days, crews may have to idle until the last landing."""
        repairs = self._repairs
        jobs = {j: job for j, job in repairs.jobs.items() if job.hours and self._needing(j)}
        if len(self._days) > 1:
            back = max(leg.back for leg in self._legs)
            later = {j: job._replace(release=max(job.release, back)) for j, job in jobs.items()}
            repairs = replace(repairs, jobs={**repairs.jobs, **later})
        done = horizons(repairs, jobs)
        return {j: done[j] for j in jobs if any(leg.day == self._days[0] for leg in self._needing(j))}

    def _is_done_on_the_ground(self, j: int) -> None:
        """A job comes before each sortie that is made, or, if that line can do without it, after the line."""
        job, needing = self._repairs.jobs[j], self._needing(j)
        if not needing:
            return
        cp, made = self.cp, self._made[job.aircraft]
        self._repair[j] = repair = self._add_repair(j)
        for day in self._days:
            self._needs[j, day] = needs = self._if_any(_among(self.given[job.aircraft], needing, day))
            flights = defaultdict(list)
            for leg in (leg for leg in self._on(day) if leg.at in made and leg.due < FOREVER):
                flights[leg.due, leg.take_off].append(leg)
            for (due, _), legs in flights.items():
                flies, is_before = _total(_among(made, legs)), cp.new_bool_var("")
                cp.add_implication(is_before, repair.is_done)
                cp.add(repair.cured <= due // self.tick).only_enforce_if(is_before)
                cp.add(is_before >= flies + needs - 1)
                cp.add(is_before >= _total(_among(made, (leg for leg in legs if leg in needing))))
                if len(self._days) > 1:
                    is_after = cp.new_bool_var("")
                    cp.add(is_before + is_after >= flies + repair.is_done - 1)
                    self._waits_for_the_line(job.aircraft, day, repair, is_after)

    def _waits_for_the_line(self, aircraft: int, day: date | None, repair: Repair, is_after: Any) -> None:
        landings = defaultdict(list)
        for leg in self._on(day):
            if leg.at in self.given[aircraft]:
                landings[leg.back // self.tick, leg.take_off].append(self.given[aircraft][leg.at])
        for (back, _), given in landings.items():
            self.cp.add(repair.start >= back * _total(given)).only_enforce_if(is_after)

    def _add_repair(self, j: int) -> Repair:
        job, cp, tick = self._repairs.jobs[j], self.cp, self.tick
        last_landing = max(leg.back for leg in self._legs) if len(self._days) > 1 else 0
        start = cp.new_int_var(job.release // tick, max(job.release, last_landing) // tick, "")
        if not job.hours:
            return Repair(cp.new_constant(1), start, start + job.cure // tick)
        if j not in self._work:
            return Repair(cp.new_constant(0), start, start)
        is_done, finish, slots = self._work[j]
        for slot in slots if last_landing else ():
            cp.add(start <= slot.start).only_enforce_if(slot.is_used)
        return Repair(is_done, start, finish + job.cure // tick * is_done)

    def _twct_of(self, aircraft: int, most: int) -> Any:
        """Return the weight of an aircraft's first line times its ready time, go by go."""
        cp, day, own = self.cp, self._days[0], self.given[aircraft]
        jobs = [j for j in self._repairs.jobs_of[aircraft] if j in self._repair]
        if not jobs:
            return 0
        ready = cp.new_int_var(0, most, "")
        for j in jobs:
            cp.add_implication(self._needs[j, day], self._repair[j].is_done)
            cp.add(ready >= self._repair[j].cured).only_enforce_if(self._needs[j, day])
        alike = defaultdict(list)
        for column, leg in enumerate(self._legs):
            if leg.day == day and leg.at in own:
                earliest = int(self._chances.earliest[aircraft, column]) // self.tick
                alike[leg.take_off, leg.weight].append((earliest, own[leg.at]))
        terms = []
        for (_, weight), pairs in alike.items():
            time = cp.new_int_var(0, most, "")
            cp.add(time >= ready).only_enforce_if(self._if_any([given for _, given in pairs]))
            cp.add(time >= _total([earliest * given for earliest, given in pairs]))  # This gives the bound.
            terms.append(weight * time)
        return _total(terms)

    # Small parts.

    def _on(self, day: date | None) -> list[Leg]:
        return [leg for leg in self._legs if leg.day == day]

    def _takers(self, leg: Leg) -> list[Any]:
        return [own[leg.at] for own in self.given if leg.at in own]

    def _needing(self, j: int) -> list[Leg]:
        """Return the sorties that the job's aircraft may be given, and that need it."""
        job, scenario = self._repairs.jobs[j], self._scenario
        own, needs = self.given[job.aircraft], scenario.mesl[job.subsystem].tolist()
        return [leg for leg in self._legs if leg.at in own and needs[scenario.mission_index[leg.mission]]]

    def _minutes(self, aircraft: int) -> Any:
        own = self.given[aircraft]
        return _total([leg.minutes * own[leg.at] for leg in self._legs if leg.at in own and not leg.pinned])

    def _only_if(self, *conditions: Any) -> Any:
        """Return a Boolean that can be true only if all of these are."""
        if len(conditions) == 1:
            return conditions[0]
        holds = self.cp.new_bool_var("")
        self.cp.add_bool_and(conditions).only_enforce_if(holds)
        return holds

    def _only_if_any(self, conditions: Sequence[Any]) -> Any:
        """Return a Boolean that can be true only if one of these is."""
        holds = self.cp.new_bool_var("")
        self.cp.add_bool_or(~holds, *conditions)
        return holds

    def _if_any(self, conditions: Sequence[Any]) -> Any:
        """Return a Boolean that is true just if one of these is."""
        holds = self._only_if_any(conditions)
        if conditions:
            self.cp.add_bool_and(~condition for condition in conditions).only_enforce_if(~holds)
        return holds


def _among(own: Mapping[int, Any], legs: Iterable[Leg], *days: date | None) -> list[Any]:
    """Return an aircraft's Booleans for these sorties, or for those of them on these days."""
    return [own[leg.at] for leg in legs if leg.at in own and (not days or leg.day in days)]


def _is_bridged(earlier: Leg, first: Leg, turn: Leg) -> bool:
    """Whether a quick turn cannot follow a sortie directly, but might with its own first between them."""
    return (earlier.lands or 0) <= (first.take_off or 0) and not turn.can_follow(earlier)


def _clashes(
    every: Sequence[Leg], legs: Sequence[Leg]
) -> tuple[list[list[Leg]], dict[date | None, list[list[Leg]]]]:
    """Return sets of sorties of which one aircraft can take at most one, which hold every such pair.

    With them come, for each day, their parts on that day.
    """
    clashes_with: list[set[int]] = [set() for _ in legs]
    for later, leg in enumerate(legs):
        first = quick_turn_from(every, leg)
        for earlier, other in enumerate(legs[:later]):
            if not leg.can_follow(other) and not (first and _is_bridged(other, first, leg)):
                clashes_with[later].add(earlier)
                clashes_with[earlier].add(later)
    sets, left = [], [others | {at} for at, others in enumerate(clashes_with)]
    for at in range(len(legs)):
        while left[at]:
            members, others = {at}, clashes_with[at]
            while others:
                member = min(others & left[at] or others)
                members.add(member)
                others = others & clashes_with[member]
            for member in members:
                left[member] -= members
            sets.append([legs[member] for member in sorted(members)])
    goes = defaultdict(list)
    for clash in sets:
        for day in dict.fromkeys(leg.day for leg in clash):
            goes[day].append([leg for leg in clash if leg.day == day])
    return sets, goes
