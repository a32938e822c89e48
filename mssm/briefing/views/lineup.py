"""Who flies what and when: every mission, earliest first."""

from __future__ import annotations

from collections.abc import Iterator, Sequence

from mssm.analysis.readiness import ready_by
from mssm.briefing.facts import Facts
from mssm.briefing.fitting import text_width
from mssm.briefing.layout import BODY, Column, Name, paged, shared_out, slide, table
from mssm.briefing.slides import CELL_PADDING, CELL_SIZE, SWATCH, Slide, Table
from mssm.briefing.wording import ready, tails, within
from mssm.charts.palette import mission_colours
from mssm.plan import Assignment, Plan
from mssm.text import counted, duration, when

VIEW = "Who flies what and when"

_ROWS = 12
_TALLEST_ROW = 76
_SIDE_BY_SIDE_FROM = 9


def slides(facts: Facts) -> list[Slide]:
    notes = list(_notes(facts))
    pages = paged(facts.plan.assignments, 2 * _ROWS)
    return [slide(VIEW, _finding(facts.plan, page), _tables(facts, page), *notes) for page in pages]


def _finding(plan: Plan, page: Sequence[Assignment]) -> str:
    total, first, last = len(plan.assignments), page[0].finish, page[-1].finish
    if len(page) < total:
        return f"{ready_by(plan, last):,} of {total:,} missions are ready {within(last)}"
    if first == last:
        return f"{'The mission is' if total == 1 else 'Every mission is'} ready {ready(None, last)}"
    if first:
        return f"The first is ready in {duration(first)}, and the last in {duration(last)}"
    now = counted(ready_by(plan, 0), "mission is", "missions are")
    return f"{now} ready now, and the last in {duration(last)}"


def _tables(facts: Facts, jobs: Sequence[Assignment]) -> Iterator[Table]:
    colours, locked = mission_colours(facts.scenario), dict(facts.scenario.locks)
    parts = shared_out(jobs, 2 if len(jobs) >= _SIDE_BY_SIDE_FROM else 1)
    row_height = min(_TALLEST_ROW, BODY.height / (len(parts[0]) + 1))
    frames = BODY.columns(len(parts), 40)
    columns = _columns(facts, jobs, frames[0].width)
    for part, frame in zip(parts, frames, strict=True):
        rows: list[list[str | Name]] = [
            [
                Name(job.aircraft, bold=True),
                Name(job.mission + " *" * (job.aircraft in locked), colours[job.mission]),
                str(job.crew or "–"),
                _etic(facts, job),
            ]
            for job in part
        ]
        yield table(frame._replace(height=row_height * (len(part) + 1)), columns, rows)


def _etic(facts: Facts, job: Assignment) -> str:
    return when(facts.scenario.start, job.finish) if job.finish else "Now"


def _columns(facts: Facts, jobs: Sequence[Assignment], width: float) -> list[Column]:
    """Times are never cut. The names share what is left, by their need."""

    def need(*texts: str) -> float:
        return max(text_width(text, CELL_SIZE, bold=True) for text in texts) + 2 * CELL_PADDING

    crew, etic = need("Crew"), need("ETIC", *(_etic(facts, job) for job in jobs))
    tail = min(width / 2, need("Tail", *(job.aircraft for job in jobs)))
    mission = min(width / 2, need("Mission", *(f"{SWATCH}{job.mission} *" for job in jobs)))
    room = width - crew - etic
    if tail + mission > room:
        tail = min(tail, max(room / 2, room - mission))
        mission = room - tail
    return [
        Column("Tail", tail),
        Column("Mission", mission),
        Column("Crew", crew, "center"),
        Column("ETIC", etic, "right"),
    ]


def _notes(facts: Facts) -> Iterator[str]:
    idle = [(facts.plan.spares, "spare", "spares"), (facts.scenario.taken_out, "taken out", "taken out")]
    idle = [group for group in idle if group[0]]
    yield " ".join(
        f"{counted(len(names), one, many)}: {tails(names, BODY.width / len(idle) - 200)}."
        for names, one, many in idle
    )
    key = "ETIC: when the aircraft is ready for its mission, in hours from the as-of time."
    if any(job.crew is None for job in facts.plan.assignments):
        key += " A dash: no crew is needed."
    yield key + " * Locked to this mission." * bool(facts.scenario.locks)
