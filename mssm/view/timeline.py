"""Why a tail is ready when it is: what becomes of each of its write-ups, hour by hour."""

from __future__ import annotations

import math
from collections import defaultdict
from collections.abc import Iterable, Iterator
from itertools import chain, groupby, pairwise
from typing import Literal, NamedTuple

from mssm.scenario import Scenario, WriteUp
from mssm.text import duration, listed
from mssm.view import wording
from mssm.view.plan_view import PlanView
from mssm.view.repairs import Repair
from mssm.view.status import BoardRow
from mssm.view.work import on_duty

Doing = Literal["part", "away", "off duty", "crews busy", "held back", "work", "cure"]

_PHRASES: dict[Doing, str] = {
    "part": "waiting for its part",
    "away": "away on a sortie",
    "off duty": "with {shop} off duty",
    "crews busy": "waiting for a crew",
    "held back": "held back by the plan with a crew free",
    "work": "of work",
    "cure": "of cure",
}
_MOST_ACTIVITIES = 8


class Activity(NamedTuple):
    """What a write-up is doing, or waiting for, between two hours."""

    doing: Doing
    start: float
    finish: float


class Story(NamedTuple):
    """What becomes of one write-up."""

    repair: Repair
    activities: tuple[Activity, ...]
    """From hour zero, without a gap, to the last of its work that is planned or the end of its cure."""


def stories(view: PlanView, tail: str) -> list[Story]:
    """There is one for each of the tail's write-ups."""
    own = (repair for repair in view.repairs if repair.write_up.aircraft == tail)
    return [Story(repair, _joined(_activities(view, repair))) for repair in own]


def steps(scenario: Scenario, story: Story) -> list[str]:
    """'4 h waiting for its part, until Tue 10:00', and so on. A long story is given by its totals."""
    if len(story.activities) > _MOST_ACTIVITIES:
        return _totals(scenario, story)
    return [
        f"{_phrase(scenario, story, doing, finish - start)}, until {scenario.clock.brief(finish)}"
        for doing, start, finish in story.activities
    ]


def why_ready(view: PlanView, row: BoardRow) -> str:
    """The tail's line or status, its time, and what takes the hours until then."""
    subject, etic, driver = f"Tail {row.aircraft}", row.etic, row.etic.driver
    if row.job:
        own = [flight for flight in view.today.lines if flight.aircraft == row.aircraft]
        subject += f" has {wording.numbered('sortie', [flight.line for flight in own])}"
        if held_until := max(flight.held_until or 0 for flight in own):
            return (
                f"{subject}. A job that its line does not need holds it until {view.clock.brief(held_until)}."
            )
        if not row.job.finish:
            where = row.whereabouts if view.scenario.availability[row.aircraft].back else "ready now"
            return f"{subject}. It is {where}: its line needs no write-up cleared."
        outcome = f"{subject}. It is ready at {etic.text(view.clock.brief)}"
        if missed := [flight.line for flight in own if not flight.made]:
            outcome += f", too late for {listed(missed)}"
    else:
        subject += {"taken out": " is taken out", "has flown": " has flown"}.get(row.role, " has no line")
        subject += f" ({row.whereabouts})" if row.whereabouts else ""
        if driver is None:
            return f"{subject}, and is {row.tail.code}."
        if etic.hours is None:
            unknown = "hours are" if driver.hours is None else "part's date is"
            return f"{subject}. It has no ETIC: for its {wording.title(driver)}, the {unknown} unknown."
        becomes = "can fly again" if row.tail.status == "NMC" else "is FMC"
        outcome = f"{subject}. It {becomes} at {etic.text(view.clock.brief)}"
    for story in stories(view, row.aircraft):
        if driver and (story.repair.write_up, story.repair.cleared) == (driver, etic.hours):
            return (
                f"{outcome}. Its {driver.subsystem} sets that time: {listed(_totals(view.scenario, story))}."
            )
    return f"{outcome}."


def _totals(scenario: Scenario, story: Story) -> list[str]:
    hours: dict[Doing, float] = defaultdict(float)
    for doing, start, finish in story.activities:
        hours[doing] += finish - start
    return [_phrase(scenario, story, doing, hours[doing]) for doing in _PHRASES if doing in hours]


def _phrase(scenario: Scenario, story: Story, doing: Doing, hours: float) -> str:
    return f"{duration(hours)} {_PHRASES[doing].format(shop=scenario.shop_of(story.repair.write_up))}"


def _activities(view: PlanView, repair: Repair) -> Iterator[Activity]:
    write_up, is_cleared = repair.write_up, repair.cleared < math.inf
    now = write_up.wait(view.clock) or 0
    if repair.pieces or is_cleared:
        yield Activity("part", 0, now)
    for piece in repair.pieces:
        if now < piece.start:
            yield from _waiting(view, write_up, now, piece.start)
        yield Activity("work", piece.start, piece.finish)
        now = piece.finish
    if is_cleared:
        cure_begins = round(repair.cleared - write_up.cure, 1)
        yield from (Activity("away", now, cure_begins), Activity("cure", cure_begins, repair.cleared))


def _waiting(view: PlanView, write_up: WriteUp, since: float, until: float) -> Iterator[Activity]:
    """A wait is put down to the crews only while all of them are at work: a plan may keep one free."""
    shop, away = view.scenario.shop_of(write_up), _away(view, write_up.aircraft)
    coming_free: dict[float, int] = defaultdict(int)
    coming_on: dict[float, int] = defaultdict(int)
    for stretch in on_duty(view.scenario, shop, until):
        coming_on[stretch.start / 10] += stretch.crews
        coming_on[stretch.end / 10] -= stretch.crews
    for piece in (*view.plan.work, *view.plan.backlog):
        if piece.shop == shop:
            coming_free[piece.start] -= 1
            coming_free[piece.finish] += 1
    crews = free = 0
    for start, finish in pairwise(sorted({since, until, *coming_on, *coming_free, *chain(*away)})):
        crews += coming_on[start]
        free += coming_on[start] + coming_free[start]
        if since <= start < until:
            doing: Doing = "held back" if free else "crews busy" if crews else "off duty"
            yield Activity("away" if any(a <= start < b for a, b in away) else doing, start, finish)


def _away(view: PlanView, tail: str) -> list[tuple[float, float]]:
    """The hours in which a tail is away on a sortie that has gone or is made."""
    made = (
        row.leg for row in view.sorties if row.flight.aircraft == tail and row.flight.made and row.take_off
    )
    return [(leg.due / 10, leg.back / 10) for leg in (*view.scenario.availability[tail].flown, *made)]


def _joined(activities: Iterable[Activity]) -> tuple[Activity, ...]:
    """Without those that take no time, and without two alike in a row."""
    lasting = (activity for activity in activities if activity.start < activity.finish)
    runs = (list(run) for _, run in groupby(lasting, key=lambda activity: activity.doing))
    return tuple(run[0]._replace(finish=run[-1].finish) for run in runs)
