"""Who flies what and when: every mission, earliest first."""

from __future__ import annotations

from collections.abc import Iterator, Sequence

from mssm.clock import Clock
from mssm.output.briefing.facts import Facts
from mssm.output.briefing.layout import (
    BODY,
    TALLEST_ROW,
    Column,
    Name,
    paged,
    shared_out,
    slide,
    table,
    width_for,
)
from mssm.output.briefing.slides import SWATCH, Slide, Table
from mssm.output.briefing.wording import idle_note, ready
from mssm.output.charts.style import mission_colours
from mssm.plan import Assignment, Plan
from mssm.text import counted
from mssm.view.answer import in_three_steps, missions_wanted, ready_by
from mssm.view.wording import within

VIEW = "Who flies what and when"

_ROWS = 12
_SIDE_BY_SIDE_FROM = 9


def slides(facts: Facts) -> list[Slide]:
    notes = list(_notes(facts))
    pages = paged(facts.plan.assignments, 2 * _ROWS)
    return [
        slide(
            VIEW,
            _finding(facts.scenario.clock, facts.plan, page),
            _tables(facts, page),
            *notes,
            say=_spoken(facts, page),
        )
        for page in pages
    ]


def _finding(clock: Clock, plan: Plan, page: Sequence[Assignment]) -> str:
    total, first, last = missions_wanted(plan), page[0].finish, page[-1].finish
    if len(page) < total:
        return f"{ready_by(plan, last):,} of {total:,} missions are ready {within(clock, last)}"
    if first == last:
        return f"{'The mission is' if total == 1 else 'Every mission is'} ready {ready(clock, last)}"
    if clock.start:
        opening = f"First ready {clock.time(first)}" if first else f"{ready_by(plan, 0):,} ready now"
        return f"{opening}, the last {clock.time(last)}"
    if first:
        return f"The first is ready {ready(clock, first)}, and the last {ready(clock, last)}"
    now = counted(ready_by(plan, 0), "mission is", "missions are")
    return f"{now} ready now, and the last {ready(clock, last)}"


def _spoken(facts: Facts, page: Sequence[Assignment]) -> Iterator[str]:
    openings = {page[-1]: "It ends with", page[0]: "The list begins with"}
    for job, opening in reversed(openings.items()):
        when = ready(facts.scenario.clock, job.finish)
        yield f"{opening} tail {job.aircraft}, ready for {job.mission} {when}"
    yield idle_note(facts)


def _tables(facts: Facts, jobs: Sequence[Assignment]) -> Iterator[Table]:
    colours, locked = mission_colours(facts.scenario), dict(facts.scenario.locks)
    crews = _has_crews(facts.plan)
    parts = shared_out(jobs, 2 if len(jobs) >= _SIDE_BY_SIDE_FROM else 1)
    row_height = min(TALLEST_ROW, BODY.height / (len(parts[0]) + 1))
    frames = BODY.columns(len(parts), 40)
    columns = _columns(facts, jobs, frames[0].width)
    for part, frame in zip(parts, frames, strict=True):
        rows: list[list[str | Name]] = [
            [
                Name(job.aircraft, bold=True),
                Name(job.mission + (" *" if job.aircraft in locked else ""), colours[job.mission]),
                *[str(job.crew or "–")] * crews,
                _etic(facts, job),
            ]
            for job in part
        ]
        yield table(frame._replace(height=row_height * (len(part) + 1)), columns, rows)


def _has_crews(plan: Plan) -> bool:
    """Where several crews share a tail, only the shops' view can say which."""
    return all(map(in_three_steps, plan.assignments))


def _etic(facts: Facts, job: Assignment) -> str:
    return facts.scenario.clock.when(job.finish) if job.finish else "Now"


def _columns(facts: Facts, jobs: Sequence[Assignment], width: float) -> list[Column]:
    """Times are never cut. The names share what is left, by their need."""
    crew = width_for("Crew") if _has_crews(facts.plan) else 0
    etic = width_for("ETIC", *(_etic(facts, job) for job in jobs))
    tail = min(width / 2, width_for("Tail", *(job.aircraft for job in jobs)))
    mission = min(width / 2, width_for("Mission", *(f"{SWATCH}{job.mission} *" for job in jobs)))
    room = width - crew - etic
    if tail + mission > room:
        tail = min(tail, max(room / 2, room - mission))
        mission = room - tail
    return [
        Column("Tail", tail),
        Column("Mission", mission),
        *[Column("Crew", crew, "center")] * bool(crew),
        Column("ETIC", etic, "right"),
    ]


def _notes(facts: Facts) -> Iterator[str]:
    yield idle_note(facts)
    key = "ETIC: when the aircraft is ready for its mission. Hours count from the as-of time."
    if _has_crews(facts.plan) and any(job.crew is None for job in facts.plan.assignments):
        key += " A dash: no crew is needed."
    yield key + (" * Locked to this mission." if facts.scenario.locks else "")
