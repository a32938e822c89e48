"""The line-up, where there is a flying schedule: a row for each line, with its turns."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterator, Sequence

from mssm.clock import Clock
from mssm.output.briefing.facts import Facts
from mssm.output.briefing.fitting import text_width
from mssm.output.briefing.layout import BODY, slide
from mssm.output.briefing.slides import SMALLEST, SWATCH, Slide, Text
from mssm.output.briefing.tables import Column, Name, Row, flowing, stressed, width_for
from mssm.output.briefing.tones import Tone
from mssm.output.briefing.wording import short, spares, verb
from mssm.output.charts.palette import mission_colours
from mssm.plan import Flight
from mssm.text import counted, duration, listed
from mssm.view.goes import goes, margin, margin_text
from mssm.view.readiness import has_take_offs, swapped_lines

VIEW = "Line-up"

Line = Sequence[Flight]
"""By take-off."""

_MOST_TURNS = 3
_REMARKS_WIDTH = 340


def slides(facts: Facts) -> list[Slide]:
    if not has_take_offs(facts.plan):
        return []
    by_first = defaultdict(list)
    for flight in sorted(facts.plan.lines, key=lambda flight: flight.take_off or 0):
        by_first[flight.first].append(flight)
    lines = list(by_first.values())
    standing_by = _spares(facts)
    before = duration(facts.scenario.ready_before)
    key = f"Margin: from when the tail is ready to when it is needed, {before} before its first take-off."
    return [
        slide(
            VIEW,
            _finding(lines),
            [table],
            standing_by,
            key,
            say=_spoken(facts, lines[page.start : page.stop]),
        )
        for page, table in flowing(*_table(facts, lines))
    ]


def _finding(lines: Sequence[Line]) -> str:
    in_time = sum(line[0].made for line in lines)
    if in_time == len(lines):
        return (
            "The one line has its tail in time"
            if in_time == 1
            else f"All {in_time:,} lines have a tail in time"
        )
    return f"{in_time:,} of {counted(len(lines), 'line')} {verb(in_time, 'has', 'have')} a tail in time"


def _table(facts: Facts, lines: Sequence[Line]) -> tuple[list[Column], list[Row]]:
    clock, colours = facts.scenario.clock, mission_colours(facts.scenario)
    firsts, swapped = [line[0] for line in lines], swapped_lines(facts.plan.lines)
    take_offs, ready = [clock.time(f.take_off or 0) for f in firsts], [_ready(clock, f) for f in firsts]
    turns, margins = [_turns(clock, line) for line in lines], list(map(_margin, firsts))
    columns = [
        Column("Line", min(130, width_for("Line", *(f.line for f in firsts)))),
        Column("Mission", min(200, width_for("Mission", *(SWATCH + f.mission for f in firsts)))),
        Column("Take-off", min(260, width_for("Take-off", *take_offs))),
        Column("Turns to", min(300, width_for("Turns to", *turns))),
        Column("Tail", min(180, width_for("Tail", *(f.aircraft or "" for f in firsts)))),
        Column("Ready", min(260, width_for("Ready", *ready))),
        Column("Margin", min(190, width_for("Margin", *margins))),
        Column("Remarks", 0),
    ]
    rows: list[Row] = [
        [
            Name(first.line, bold=True),
            Name(first.mission, colours[first.mission]),
            take_offs[at],
            turns[at],
            Name(first.aircraft or "–", bold=True),
            ready[at],
            margins[at] if first.made else stressed(margins[at], Tone.BAD),
            _remarks(lines[at], first.first in swapped),
        ]
        for at, first in enumerate(firsts)
    ]
    if all(len(line) == 1 for line in lines):
        columns, rows = [*columns[:3], *columns[4:]], [[*row[:3], *row[4:]] for row in rows]
    spare = max(0, BODY.width - _REMARKS_WIDTH - sum(column.width for column in columns)) / len(columns)
    return [column._replace(width=column.width and column.width + spare) for column in columns], rows


def _spares(facts: Facts) -> str:
    """For as many goes as a line of notes holds."""
    clock = facts.scenario.clock
    told = [f"{clock.time(go.first)}: {spares(go)}" for go in goes(facts.scenario, facts.plan)]
    notes = [
        f"Spares for the go at {'; at '.join(told[:count])}." for count in range(min(len(told), 4), 0, -1)
    ]
    return next((note for note in notes if text_width(note, SMALLEST) <= BODY.width), notes[-1])


def _turns(clock: Clock, line: Line) -> str:
    turns = [f"{short(f.line, 4)} {short(f.mission, 5)} {clock.time(f.take_off or 0)}" for f in line[1:]]
    return listed(turns, _MOST_TURNS) or "–"


def _ready(clock: Clock, flight: Flight) -> str:
    return "–" if flight.ready is None else clock.time(flight.ready) if flight.ready else "Now"


def _margin(flight: Flight) -> str:
    return "–" if (hours := margin(flight)) is None else margin_text(hours)


def _remarks(line: Line, swapped: bool) -> Text:
    first = line[0]
    remarks = [f"Swap for {short(first.printed or '', 6)}"] * swapped
    if not (missed := [short(flight.line, 4) for flight in line if not flight.made]):
        return stressed("".join(remarks), Tone.CAUTION)
    if first.printed not in (None, first.aircraft) and not swapped:
        remarks.append(f"Printed {short(first.printed or '', 6)}")
    return stressed(". ".join([f"{listed(missed, _MOST_TURNS)} missed", *remarks]), Tone.BAD)


def _spoken(facts: Facts, lines: Sequence[Line]) -> Iterator[str]:
    """Only the exceptions: the room can read the rest."""
    swapped, usual = swapped_lines(facts.plan.lines), 0
    for first, *_ in lines:
        if first.first in swapped:
            yield f"On line {first.line}, tail {first.aircraft} flies in place of {first.printed}"
        if first.aircraft is None:
            yield f"Line {first.line} has no aircraft"
        elif not first.made:
            yield f"Line {first.line} has tail {first.aircraft}, which is {_margin(first)}"
        usual += first.made and first.first not in swapped
    if usual:
        here = "Every line here" if usual == len(lines) else "Every other line here"
        yield f"{here} is ready in time, with no swap"
