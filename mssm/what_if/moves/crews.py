"""The moves on crews: one more, or with a roster one more on one shift, or a shift held over.

These ceilings give every job a crew of its own for a time. Each job then runs without a break, so it is as
far along as with any crews and shift changes in that time. One more crew, or a longer hold, is no ceiling:
it also moves the shift changes, at which alone a job can be laid down.
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import replace
from datetime import datetime, time
from functools import partial

from mssm import edits
from mssm.edits.duties import add_crews, duties, hold_over, later_ends
from mssm.edits.flight_line import STAND_IN
from mssm.model.roster import EVERY_DAY, Duty
from mssm.plan import Plan
from mssm.scenario import Scenario, Shift
from mssm.text import duration
from mssm.view.answer import last_need_by, last_ready
from mssm.what_if.moves.move import Family, Option, Step

_WEEK = 168.0
_EXTRA = "A crew for every job"


def crew_families(scenario: Scenario, plan: Plan) -> Iterator[Family]:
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
        options = [option for duty in _of_shop(coming, shop) for option in _options(scenario, duty)]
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


def _options(scenario: Scenario, duty: Duty) -> Iterator[Option]:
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
    return replace(scenario, shifts=(*others, replace(shift, crews=jobs + 2)))  # Two canns add two jobs.
