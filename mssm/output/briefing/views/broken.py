"""Each tail that is not FMC: its status, the write-up that drives its ETIC, and that ETIC."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterator, Mapping, Sequence
from functools import partial

from mssm.clock import Clock
from mssm.output.briefing.facts import Facts
from mssm.output.briefing.layout import BODY, Column, Name, Row, listing, paged, slide, width_for
from mssm.output.briefing.slides import CELL_SIZE, SMALLEST, Slide, Table, Text
from mssm.output.briefing.wording import ready
from mssm.plan import Flight
from mssm.text import counted
from mssm.view import wording
from mssm.view.sorties import by_line
from mssm.view.status import ETIC_EXPLAINED, BoardRow

VIEW = "Broken aircraft"

_ROWS, _ROWS_OF_TWO_LINES = 12, 9


def slides(facts: Facts) -> list[Slide]:
    broken = [each for each in facts.view.board.values() if each.etic.driver]
    broken.sort(key=lambda each: (each.tail.status != "NMC", each.etic.hours is None, each.etic.hours or 0))
    finding, clock = _finding(broken), facts.scenario.clock
    lines = {first.flight.aircraft: first.flight for first, *_ in by_line(facts.view.line_up)}
    return [
        slide(VIEW, finding, [_table(clock, page, lines)], ETIC_EXPLAINED, say=_spoken(clock, page))
        for page in paged(broken, _ROWS)
    ]


def _finding(broken: Sequence[BoardRow]) -> str:
    counts = Counter(each.tail.status for each in broken)
    finding = " and ".join(f"{counted(n, 'tail is', 'tails are')} {status}" for status, n in counts.items())
    unknown = sum(each.etic.hours is None for each in broken)
    return finding + (f"; {unknown:,} with no ETIC" if unknown else "")


def _table(clock: Clock, page: Sequence[BoardRow], lines: Mapping[str | None, Flight]) -> Table:
    drivers = [each.etic.driver for each in page if each.etic.driver]
    tails = [each.aircraft for each in page]
    flies = [_flies(each, lines.get(each.aircraft)) for each in page]
    figures = {
        "Repair": list(map(wording.repair_hours, drivers)),
        "Part": [wording.part(driver, clock) for driver in drivers],
        "ETIC": [each.etic.text(clock.when) for each in page],
    }
    columns = [
        Column("Tail", min(260, width_for("Tail", *tails))),
        Column("Status", width_for("Status", "NMCM")),
        Column("Flies", min(220, width_for("Flies", *flies))),
        Column("Driving write-up", 0),
        *(Column(heading, width_for(heading, *texts), "right") for heading, texts in figures.items()),
    ]
    # Descriptions take a second line, in the smallest type, where the rows are tall enough.
    room = BODY.width - sum(column.width for column in columns)
    wrap = len(page) <= _ROWS_OF_TWO_LINES and width_for(*map(wording.title, drivers)) > room
    rows: list[Row] = [
        [
            Name(each.aircraft, bold=True),
            each.tail.code,
            Name(mission),
            Text(wording.title(driver), SMALLEST if wrap else CELL_SIZE),
            *its_figures,
        ]
        for each, mission, driver, *its_figures in zip(page, flies, drivers, *figures.values(), strict=True)
    ]
    return listing(columns, rows, lines=2 if wrap else 1)


def _spoken(clock: Clock, page: Sequence[BoardRow]) -> Iterator[str]:
    for row in page:
        if driver := row.etic.driver:
            status = f"Tail {row.aircraft} is {row.tail.code} for its {driver.subsystem}"
            due = wording.part_due(driver, clock)
            part = ", and the part has no date" if due is None else f", with the part due {ready(clock, due)}"
            yield status if due == 0 else status + part
            etic = row.etic.text(partial(ready, clock))
            yield "It has no ETIC" if row.etic.hours is None else f"Its ETIC is {etic}"


def _flies(row: BoardRow, first: Flight | None) -> str:
    if row.job is None:
        return "–"
    if first and not first.made:
        return f"Misses {first.line}"
    return (f"Line {first.line}" if first else row.job.mission) + ("" if row.job.finish else " now")
