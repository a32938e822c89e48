"""An earlier plan, laid over today's lines and jobs. Names carry over; positions may have shifted."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

from mssm.plan import Piece, Plan
from mssm.scenario import Scenario
from mssm.solvers.flight_line import turns
from mssm.solvers.flight_line.crews import Crew, Crews
from mssm.solvers.flight_line.day import Day
from mssm.solvers.flight_line.repairs import Repairs, pauses
from mssm.solvers.flight_line.roster import FreeCrews, Spans
from mssm.solvers.flight_line.schedule import Schedule, line_costs


class Unrest(NamedTuple):
    """What breaks a tie between equally good plans. The lesser is the better."""

    spares: int
    """How far down the list of printed spares the swaps go, beyond what they must."""
    tails: int
    """Lines that lost their earlier tail."""
    times: int
    """Earlier starts and finishes of jobs that no longer hold."""
    pauses: int


@dataclass(frozen=True)
class Earlier:
    """Empty where there is no earlier plan."""

    given: turns.Given = field(default_factory=dict)
    spans: Mapping[int, Spans] = field(default_factory=dict)
    """Of the jobs that were in its work. They need not fit today's figures."""
    crews: Crews = field(default_factory=dict)
    all_spans: Mapping[int, Spans] = field(default_factory=dict)
    """Likewise, with the backlog's."""

    @classmethod
    def of(cls, repairs: Repairs, plan: Plan | None) -> Earlier:
        if plan is None:
            return cls()
        spans: dict[int, Spans] = {}
        crews, all_spans = {}, {}
        work = set(plan.work)
        for j, pieces in _pieces_by_job(repairs, plan):
            job, roster = repairs.jobs[j], repairs.rosters[repairs.jobs[j].shop]
            worked = [(span, p) for p in pieces for span in roster.cut(*_tenths(p))]
            for (start, _), piece in worked:
                if piece.crew and (stretch := roster.at(start)):
                    crews[j, stretch.start] = Crew(piece.shift, piece.crew)
            left = tuple((max(start, job.held), end) for (start, end), _ in worked if end > job.held)
            if left and job.hours:
                all_spans[j] = left
                if pieces[0] in work:
                    spans[j] = left
        return cls(_given(repairs.scenario, plan), spans, crews, all_spans)

    def tails(self, day: Day) -> dict[int, int]:
        """Return, for each line of a day, the aircraft that the first of its sorties with one had."""
        return {
            at: self.given[leg.at]
            for at, line in enumerate(day.lines)
            for leg in reversed(line.legs)
            if leg.at in self.given
        }

    def unrest(self, day: Day, schedule: Schedule) -> Unrest:
        """Measure how far a schedule is from the printed spares and from this plan."""
        return Unrest(
            _spares_passed_over(day, schedule) if day.scenario.printed_spares else 0,
            sum(schedule.tails[line] != tail for line, tail in self.tails(day).items()),
            2 * len(self.spans) - sum(self.times_kept(j, spans) for j, spans in schedule.spans.items()),
            sum(pauses(day.jobs[j], spans) for j, spans in schedule.spans.items()),
        )

    def book_again(self, repairs: Repairs, j: int, free: Mapping[str, FreeCrews]) -> Spans | None:
        """Book a job at its earlier times, if they still hold."""
        job, spans = repairs.jobs[j], self.all_spans.get(j)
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


def _spares_passed_over(day: Day, schedule: Schedule) -> int:
    ranks, pairs = (
        turns.spare_rank(day.scenario, day.date),
        zip(schedule.tails, line_costs(day, schedule), strict=True),
    )
    taken = [ranks[tail] for tail, cost in pairs if tail is not None and day.aims_of(cost.loss)[2]]
    return sum(taken) - turns.least_spare_ranks(day.scenario, day.date, len(taken))


def _given(scenario: Scenario, plan: Plan) -> dict[int, int]:
    """Match sorties by day and number, or by number alone where the plan has no such day."""
    legs = [leg for leg in scenario.legs if leg.state == "to fly"]
    if plan.rules == "report":  # It has no lines, so its tails take those of their types in turn.
        by_type: dict[str, list[str]] = defaultdict(list)
        for assignment in reversed(plan.assignments):
            by_type[assignment.mission].append(assignment.aircraft)
        lines = [(line, by_type[line.mission].pop()) for line in scenario.lines if by_type[line.mission]]
        tails: dict[int, str | None] = {leg.at: tail for line, tail in lines for leg in line.legs}
    else:
        days = {flight.date for flight in plan.lines}
        dated = {(flight.date, flight.line): flight.aircraft for flight in plan.lines}
        numbered = {flight.line: flight.aircraft for flight in plan.lines}
        tails = {
            leg.at: dated.get((leg.day, leg.number)) if leg.day in days else numbered.get(leg.number)
            for leg in legs
        }
    return {
        at: scenario.aircraft_index[tail] for at, tail in tails.items() if tail in scenario.aircraft_index
    }


def _pieces_by_job(repairs: Repairs, plan: Plan) -> Iterator[tuple[int, Sequence[Piece]]]:
    """Where a tail has several write-ups on one subsystem, those with the same hours are matched first."""
    cells: dict[tuple[str, str | None], dict[int, list[Piece]]] = defaultdict(lambda: defaultdict(list))
    for piece in sorted((*plan.work, *plan.backlog), key=lambda piece: (piece.write_up or 0, piece.start)):
        if piece.write_up is not None:
            cells[piece.aircraft, piece.subsystem][piece.write_up].append(piece)
    jobs = {j: job for j, job in repairs.jobs.items() if job.hours or job.held}
    hours = {
        old: sum(end - start for start, end in map(_tenths, pieces))
        for cell in cells.values()
        for old, pieces in cell.items()
    }
    for same_position, same_hours in ((True, True), (False, True), (False, False)):
        for j, job in list(jobs.items()):
            cell = cells[repairs.scenario.aircraft[job.aircraft], repairs.scenario.subsystems[job.subsystem]]
            for old in [j] if same_position else cell:
                if old in cell and (not same_hours or hours[old] == job.hours + job.held):
                    yield j, cell.pop(old)
                    del jobs[j]
                    break


def _tenths(piece: Piece) -> tuple[int, int]:
    return round(piece.start * 10), round(piece.finish * 10)
