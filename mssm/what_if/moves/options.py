"""The moves to try: a tail's awaited parts now or by a cann, one more crew, or a shift held over."""

from __future__ import annotations

import math
from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import replace
from datetime import datetime, time
from functools import partial
from typing import Any

from mssm import edits
from mssm.edits.duties import add_crews, duties, hold_over, later_ends
from mssm.edits.flight_line import STAND_IN
from mssm.model.roster import EVERY_DAY, Duty
from mssm.plan import Plan
from mssm.scenario import Scenario, Shift, WriteUp
from mssm.text import duration
from mssm.view import wording
from mssm.view.answer import last_need_by, last_ready
from mssm.what_if.moves.move import Change, Family, Kind, Option, Step


def part_families(scenario: Scenario, plan: Plan, cann_hours: float) -> Iterator[Family]:
    """The costliest waits first, so that a ranking that is stopped has probably seen the best moves."""
    awaited: dict[str, list[WriteUp]] = {}
    for write_up in scenario.write_ups:
        if write_up.wait(scenario.clock) != 0:
            awaited.setdefault(write_up.aircraft, []).append(write_up)
    waiting = {job.aircraft: job.weight * job.ready for job in plan.assignments}
    donors = _donors_in_order(scenario, plan, awaited)
    always_covered = _always_covered(scenario, plan)
    for tail in sorted(awaited, key=lambda tail: -waiting.get(tail, 0)):
        parts = awaited[tail]
        # With a shorter wait, every plan is still a plan, and a donor only gains a fault.
        ceiling = (
            _all_now_and_none_in_work if any(part.in_work for part in parts) else edits.deliver_all_parts
        )
        # But an unknown figure changes who can fly, and so which lines must be covered. Covering one never
        # misses more, as its work can come last, yet it adds to the TWCT.
        bounds_twct = always_covered or all(part.is_known for part in parts)
        options = list(_options(scenario, parts, donors, cann_hours))
        yield Family(partial(ceiling, tail=tail), options, bounds_twct)


def _options(
    scenario: Scenario, parts: Sequence[WriteUp], donors: Sequence[str], cann_hours: float
) -> Iterator[Option]:
    tail, names = parts[0].aircraft, wording.titles(parts, scenario.clock)
    sharing = Counter(part.subsystem for part in parts)

    def about(part: WriteUp, kind: Kind, action: str, change: Change, **more: Any) -> Step:
        particulars = names[part].removeprefix(part.subsystem) if sharing[part.subsystem] == 1 else ""
        return Step(kind, action, change, tail, part.subsystem, particulars=particulars, **more)

    def canns(part: WriteUp) -> Iterator[Step]:
        serviceable = set(edits.donors(scenario, part.subsystem))
        for donor in filter(serviceable.__contains__, donors):
            action = f"Cann the {names[part]} from tail {donor} for tail {tail}"
            cann = partial(_cann_from, part=part, donor=donor, takes=cann_hours)
            yield about(part, "cann", action, cann, donor=donor, put_off=cann)

    for part, name in names.items():
        now, by = partial(edits.set_part, write_up=part, part=0), partial(_parts_by, parts=[part])
        yield Option.only(
            about(part, "part", f"Get tail {tail}'s {name} now", now, parts=(part,), put_off=by)
        )
    if len(parts) > 1:  # With one part, this is the move above.
        action = f"Get {'both' if len(parts) == 2 else f'all {len(parts)}'} of tail {tail}'s parts now"
        all_now, by = partial(edits.deliver_all_parts, tail=tail), partial(_parts_by, parts=parts)
        yield Option.only(Step("all_parts", action, all_now, tail, parts=tuple(parts), put_off=by))
    for part in names:
        if _wait(scenario, part) > cann_hours:
            with_no_donor = partial(edits.set_part, write_up=part, part=cann_hours)
            yield Option("cann", with_no_donor, partial(canns, part), (part,))


def _parts_by(scenario: Scenario, hour: float, *, parts: Sequence[WriteUp]) -> Scenario:
    for part in parts:
        if _wait(scenario, part) > hour:
            scenario = edits.set_part(scenario, part, hour)
    return scenario


def _cann_from(scenario: Scenario, hour: float = 0, *, part: WriteUp, donor: str, takes: float) -> Scenario:
    return edits.cannibalise(scenario, part, donor, round(hour + takes, 1))


def _donors_in_order(scenario: Scenario, plan: Plan, awaited: dict[str, list[WriteUp]]) -> list[str]:
    """First those that miss a part least: cann birds, taken out, not flying and longest down, the latest."""
    starts, out = {job.aircraft: job.start for job in plan.assignments}, set(scenario.taken_out)

    def need(tail: str) -> tuple[bool, bool, bool, float]:
        down = max((_wait(scenario, part) for part in awaited.get(tail, ())), default=0)
        return tail not in scenario.cann_birds, tail not in out, tail in starts, -starts.get(tail, down)

    return sorted(scenario.aircraft, key=need)


def _always_covered(scenario: Scenario, plan: Plan) -> bool:
    """Whether every line gets an aircraft, even if a donor can no longer fly."""
    if not plan.lines:  # The report's rules refuse a change that leaves a mission without one.
        return True
    is_limited = scenario.flown or scenario.airframes or scenario.unavailable
    if is_limited or any(leg.pinned for leg in scenario.legs):  # Not every tail can then take every line.
        return False
    able = {tail for tail, can in zip(scenario.aircraft, scenario.can_fly, strict=True) if can.all()}
    return len(able.difference(scenario.taken_out)) > len(scenario.lines)


def _all_now_and_none_in_work(scenario: Scenario, tail: str) -> Scenario:
    return edits.deliver_all_parts(_none_in_work(scenario), tail)


def _none_in_work(scenario: Scenario) -> Scenario:
    """A job in work takes a crew and holds its aircraft, needed or not. Freed of that, no plan is lost."""
    return replace(scenario, write_ups=[replace(write_up, in_work=False) for write_up in scenario.write_ups])


def _wait(scenario: Scenario, part: WriteUp) -> float:
    wait = part.wait(scenario.clock)
    return math.inf if wait is None else wait


_WEEK = 168.0
_EXTRA = "A crew for every job"


def crew_families(scenario: Scenario, plan: Plan) -> Iterator[Family]:
    """Their ceilings give every job a crew of its own for a time.

    Each job then runs without a break, so it is as far along as with any crews and shift changes in that
    time. One more crew, or a longer hold, is no ceiling: it also moves the shift changes, at which alone a
    job can be laid down.
    """
    if not scenario.roster:
        each = " to each shop" if scenario.has_several_shops else ""
        action = f"Add a crew{each}, for {scenario.crews + 1:,} {'each' if each else 'in all'}"
        yield Family(_more_crews, [Option.only(Step("crew", action, _more_crews))])
        return
    # A shift that begins later could only lower the TWCT, and is not today's decision.
    coming = duties(scenario, until=max(last_need_by(plan), min(last_ready(plan), _WEEK)))
    for shop in dict.fromkeys(
        scenario.shop_of(write_up) for write_up in scenario.write_ups if write_up.hours
    ):
        options = [option for duty in _of_shop(coming, shop) for option in _shift_options(scenario, duty)]
        around_the_clock = Shift(shop, _EXTRA, EVERY_DAY, time(0), time(0), 0)
        yield Family(partial(_crew_for_every_job, shift=around_the_clock, alone=True), options)


def _more_crews(scenario: Scenario) -> Scenario:
    return edits.set_crews(scenario, scenario.crews + 1)


def _of_shop(coming: Sequence[Duty], shop: str) -> list[Duty]:
    """Its own, and with no crews the shifts that only other shops work."""
    own = [duty for duty in coming if duty.shop == shop]
    named = {(duty.name, duty.day) for duty in own}
    lacking = {
        (duty.name, duty.day): duty._replace(shop=shop, crews=0)
        for duty in reversed(coming)
        if duty.crews
        and duty.name != STAND_IN
        and (duty.name, duty.day) not in named
        and not any(mine.crews and mine.start < duty.end and duty.start < mine.end for mine in own)
    }
    return sorted([*own, *lacking.values()], key=lambda duty: duty.start)


def _shift_options(scenario: Scenario, duty: Duty) -> Iterator[Option]:
    clock = scenario.clock
    start, end = clock.hours_to(duty.start), clock.hours_to(duty.end)
    if end > 0:
        action = (
            f"{'Add a crew to' if duty.crews else 'Bring in a crew for'} {duty.title}, {duty.times(clock)}"
        )
        one_more = partial(add_crews, duty=duty, more=1)
        yield Option.only(Step("shift_crew", action, one_more, shop=duty.shop, begins=max(start, 0)))
    if ends := later_ends(scenario, duty):
        # From a tenth early, as rounding would otherwise leave a gap between the two.
        begins = clock.at(end - 0.1)
        extra = Shift(duty.shop, _EXTRA, begins.date(), begins.time().replace(fold=0), ends[-1].time(), 0)
        ceiling = partial(_crew_for_every_job, shift=extra)
        yield Option("hold", ceiling, partial(_holds, scenario, duty, ends), begins=end - 0.1)


def _holds(scenario: Scenario, duty: Duty, ends: Sequence[datetime]) -> Iterator[Step]:
    clock, end = scenario.clock, scenario.clock.hours_to(duty.end)
    for until in ends:
        hours = clock.hours_to(until) - end
        action = f"Hold {duty.title} over {duration(hours)}, until {clock.time(clock.hours_to(until))}"
        yield Step(
            "hold", action, partial(hold_over, duty=duty, until=until.time()), shop=duty.shop, begins=end
        )


def _crew_for_every_job(scenario: Scenario, shift: Shift, *, alone: bool = False) -> Scenario:
    """On this shift, beside the shop's others or `alone` in their place."""
    others = [other for other in scenario.shifts if not (alone and other.shop == shift.shop)]
    jobs = sum(scenario.shop_of(write_up) == shift.shop for write_up in scenario.write_ups)
    return replace(
        _none_in_work(scenario), shifts=(*others, replace(shift, crews=jobs + 2))
    )  # Two canns add two jobs.
