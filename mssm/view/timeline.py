"""Why a tail is ready when it is: what becomes of each of its write-ups, hour by hour."""

from __future__ import annotations

import math
from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from itertools import groupby, pairwise
from typing import Literal, NamedTuple

from mssm.plan import Piece, Plan
from mssm.scenario import Scenario, WriteUp
from mssm.text import duration, listed
from mssm.view import wording
from mssm.view.etics import Outlook, cleared
from mssm.view.off_duty import on_duty

Kind = Literal["part", "off duty", "crews busy", "held back", "work", "cure"]

_PHRASES: dict[Kind, str] = {
    "part": "waiting for its part",
    "off duty": "with {shop} off duty",
    "crews busy": "waiting for a crew",
    "held back": "held back by the plan with a crew free",
    "work": "of work",
    "cure": "of cure",
}
_MOST_PHASES = 8


class Phase(NamedTuple):
    kind: Kind
    start: float
    finish: float


class Course(NamedTuple):
    write_up: WriteUp
    phases: tuple[Phase, ...]
    """From hour zero, without a gap, to the last of its work that is planned or the end of its cure."""
    cleared: float | None
    """None if the plan does not clear it."""


def courses(scenario: Scenario, plan: Plan, tail: str) -> list[Course]:
    """For each of the tail's write-ups. The plan's pieces must name theirs."""
    pieces = plan.work + plan.backlog
    found = []
    for at, (write_up, hour) in enumerate(zip(scenario.write_ups, cleared(scenario, pieces), strict=True)):
        if write_up.aircraft == tail:
            own = [piece for piece in pieces if piece.write_up == at]
            phases = _phases(scenario, write_up, own, pieces) if own or hour < math.inf else ()
            found.append(Course(write_up, _joined(phases, write_up, hour), hour if hour < math.inf else None))
    return found


def steps(scenario: Scenario, course: Course) -> list[str]:
    """'4 h waiting for its part, until Tue 10:00', and so on. A long course is given by its totals."""
    if len(course.phases) > _MOST_PHASES:
        return _totals(scenario, course)
    return [
        f"{_phrase(scenario, course, kind, finish - start)}, until {scenario.clock.brief(finish)}"
        for kind, start, finish in course.phases
    ]


def why_ready(scenario: Scenario, plan: Plan, outlook: Outlook, its_courses: Sequence[Course]) -> str:
    """The tail's line or status, its time, and what takes the hours until then."""
    tail, clock, driver, etic = outlook.tail, scenario.clock, outlook.driver, outlook.etic
    subject = f"Tail {tail.aircraft}"
    if outlook.job:
        sorties = [flight.line for flight in plan.lines if flight.aircraft == tail.aircraft]
        missed = [
            flight.line for flight in plan.lines if flight.aircraft == tail.aircraft and not flight.made
        ]
        subject += f" has {wording.numbered('sortie', sorties)}"
        if not outlook.job.finish:
            return f"{subject}. It is ready now: its line needs no write-up cleared."
        outcome = f"{subject}. It is ready at {clock.brief(outlook.job.finish)}"
        outcome += f", too late for {listed(missed)}" * bool(missed)
    else:
        idle = "has flown" if tail.aircraft in scenario.flown else "has no line"
        subject += " is taken out" if tail.taken_out else f" {idle}"
        if driver is None:
            return f"{subject}, and is {tail.code}."
        if etic is None:
            unknown = "hours are" if driver.hours is None else "part's date is"
            return f"{subject}. It has no ETIC: for its {wording.title(driver)}, the {unknown} unknown."
        outcome = (
            f"{subject}. It {'can fly again' if tail.status == 'NMC' else 'is FMC'} at {clock.brief(etic)}"
        )
    last = next((c for c in its_courses if c.write_up == driver and c.cleared == etic), None)
    if last is None:
        return f"{outcome}{' at best' * (not outlook.planned)}."
    return f"{outcome}. Its {last.write_up.subsystem} sets that time: {listed(_totals(scenario, last))}."


def _totals(scenario: Scenario, course: Course) -> list[str]:
    hours: dict[Kind, float] = defaultdict(float)
    for kind, start, finish in course.phases:
        hours[kind] += finish - start
    return [_phrase(scenario, course, kind, hours[kind]) for kind in _PHRASES if kind in hours]


def _phrase(scenario: Scenario, course: Course, kind: Kind, hours: float) -> str:
    return f"{duration(hours)} {_PHRASES[kind].format(shop=scenario.shop_of(course.write_up))}"


def _phases(
    scenario: Scenario, write_up: WriteUp, own: Sequence[Piece], pieces: Sequence[Piece]
) -> Iterator[Phase]:
    now = write_up.wait(scenario.clock) or 0
    yield Phase("part", 0, now)
    for piece in own:
        if now < piece.start:
            yield from _waiting(scenario, scenario.shop_of(write_up), now, piece.start, pieces)
        yield Phase("work", piece.start, piece.finish)
        now = piece.finish


def _waiting(
    scenario: Scenario, shop: str, since: float, until: float, pieces: Sequence[Piece]
) -> Iterator[Phase]:
    """A wait is put down to the crews only while all of them are at work: a plan may keep one free."""
    coming_free: dict[float, int] = defaultdict(int)
    coming_on: dict[float, int] = defaultdict(int)
    for stretch in on_duty(scenario, shop, until):
        coming_on[stretch.start / 10] += stretch.crews
        coming_on[stretch.end / 10] -= stretch.crews
    for piece in pieces:
        if piece.shop == shop:
            coming_free[piece.start] -= 1
            coming_free[piece.finish] += 1
    crews = free = 0
    for start, finish in pairwise(sorted({since, until, *coming_on, *coming_free})):
        crews += coming_on[start]
        free += coming_on[start] + coming_free[start]
        if since <= start < until:
            yield Phase("held back" if free else "crews busy" if crews else "off duty", start, finish)


def _joined(phases: Iterable[Phase], write_up: WriteUp, done: float) -> tuple[Phase, ...]:
    """With its cure, if it is `done`, and without empty phases or two of a kind in a row."""
    cure = [Phase("cure", round(done - write_up.cure, 1), done)] if done < math.inf else []
    lasting = (phase for phase in (*phases, *cure) if phase.start < phase.finish)
    runs = (list(run) for _, run in groupby(lasting, key=lambda phase: phase.kind))
    return tuple(run[0]._replace(finish=run[-1].finish) for run in runs)
