"""An earlier plan, laid over today's lines and jobs. Names carry over; positions may have shifted."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

from mssm.plan import Piece, Plan
from mssm.solvers.flight_line.crews import Crew, Crews
from mssm.solvers.flight_line.day import Day
from mssm.solvers.flight_line.roster import FreeCrews, Spans
from mssm.solvers.flight_line.schedule import Schedule, pauses


class Unrest(NamedTuple):
    """What breaks a tie between equally good plans. The lesser is the better."""

    tails: int
    """Lines that lost their earlier tail."""
    times: int
    """Earlier starts and finishes of jobs that no longer hold."""
    pauses: int


@dataclass(frozen=True)
class Earlier:
    """Empty where there is no earlier plan."""

    tails: Mapping[int, int] = field(default_factory=dict)
    """By line."""
    spans: Mapping[int, Spans] = field(default_factory=dict)
    """Of the jobs that were in its work. They need not fit today's figures."""
    crews: Crews = field(default_factory=dict)
    all_spans: Mapping[int, Spans] = field(default_factory=dict)
    """Likewise, with the backlog's."""

    @classmethod
    def of(cls, day: Day, plan: Plan | None) -> Earlier:
        if plan is None:
            return cls()
        spans: dict[int, Spans] = {}
        crews, all_spans = {}, {}
        work = set(plan.work)
        for j, pieces in _pieces_by_job(day, plan):
            job, roster = day.jobs[j], day.rosters[day.jobs[j].shop]
            worked = [(span, p) for p in pieces for span in roster.cut(*_tenths(p))]
            for (start, _), piece in worked:
                if piece.crew and (stretch := roster.at(start)):
                    crews[j, stretch.start] = Crew(piece.shift, piece.crew)
            left = tuple((max(start, job.held), end) for (start, end), _ in worked if end > job.held)
            if left and job.hours:
                all_spans[j] = left
                if pieces[0] in work:
                    spans[j] = left
        return cls(_tails(day, plan), spans, crews, all_spans)

    def unrest(self, day: Day, schedule: Schedule) -> Unrest:
        return Unrest(
            sum(schedule.tails[line] != tail for line, tail in self.tails.items()),
            2 * len(self.spans) - sum(self.times_kept(j, spans) for j, spans in schedule.spans.items()),
            sum(pauses(day.jobs[j], spans) for j, spans in schedule.spans.items()),
        )

    def book_again(self, day: Day, j: int, free: Mapping[str, FreeCrews]) -> Spans | None:
        """Book a job at its earlier times, if they still hold."""
        job, spans = day.jobs[j], self.all_spans.get(j)
        shop = free[job.shop]
        if (
            spans
            and spans[0][0] >= job.release
            and sum(end - start for start, end in spans) == job.hours
            and all(shop.fit(start, end - start) == ((start, end),) for start, end in spans)
            and all(end in shop.roster.changes for _, end in spans[:-1])
        ):
            shop.book(spans)
            return spans
        return None

    def times_kept(self, job: int, spans: Spans) -> int:
        """Of its start and its finish."""
        before = self.spans.get(job)
        return (spans[0][0] == before[0][0]) + (spans[-1][1] == before[-1][1]) if before else 0


def _tails(day: Day, plan: Plan) -> dict[int, int]:
    index = day.scenario.aircraft_index
    flown = {flight.line: flight.aircraft for flight in plan.lines}
    if plan.rules == "report":  # It has no lines, so its tails take those of their types in turn.
        by_type: dict[str, list[str]] = defaultdict(list)
        for assignment in reversed(plan.assignments):
            by_type[assignment.mission].append(assignment.aircraft)
        flown = {line.number: by_type[line.mission].pop() for line in day.lines if by_type[line.mission]}
    tails = {}
    for at, line in enumerate(day.lines):
        if known := [tail for leg in line.legs if (tail := flown.get(leg.number)) in index]:
            tails[at] = index[known[0]]
    return tails


def _pieces_by_job(day: Day, plan: Plan) -> Iterator[tuple[int, Sequence[Piece]]]:
    """Where a tail has several write-ups on one subsystem, those with the same hours are matched first."""
    cells: dict[tuple[str, str | None], dict[int, list[Piece]]] = defaultdict(lambda: defaultdict(list))
    for piece in sorted((*plan.work, *plan.backlog), key=lambda piece: (piece.write_up or 0, piece.start)):
        if piece.write_up is not None:
            cells[piece.aircraft, piece.subsystem][piece.write_up].append(piece)
    jobs = {j: job for j, job in day.jobs.items() if job.hours or job.held}
    hours = {
        old: sum(end - start for start, end in map(_tenths, pieces))
        for cell in cells.values()
        for old, pieces in cell.items()
    }
    for same_position, same_hours in ((True, True), (False, True), (False, False)):
        for j, job in list(jobs.items()):
            cell = cells[day.scenario.aircraft[job.aircraft], day.scenario.subsystems[job.subsystem]]
            for old in [j] if same_position else cell:
                if old in cell and (not same_hours or hours[old] == job.hours + job.held):
                    yield j, cell.pop(old)
                    del jobs[j]
                    break


def _tenths(piece: Piece) -> tuple[int, int]:
    return round(piece.start * 10), round(piece.finish * 10)
