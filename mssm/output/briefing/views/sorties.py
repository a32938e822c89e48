"""The line-up, where there is a flying schedule: a row for each line, with its turns."""

from __future__ import annotations

from collections.abc import Iterator, Sequence

from mssm.output.briefing.facts import Facts
from mssm.output.briefing.fitting import text_width
from mssm.output.briefing.layout import BODY, Column, Name, Row, flowing, slide, stressed, width_for
from mssm.output.briefing.slides import SMALLEST, SWATCH, Slide, Text, Tone
from mssm.output.briefing.wording import short, spares
from mssm.output.charts.style import mission_colours
from mssm.text import counted, duration, listed, sentence, verb
from mssm.view.sorties import SortieRow, by_line, line_key, swapped_lines

VIEW = "Line-up"

Line = Sequence[SortieRow]
"""By take-off."""

_MOST_TURNS = 3
_REMARKS_WIDTH = 340


def slides(facts: Facts) -> list[Slide]:
    if not (lines := by_line(row for row in facts.view.line_up if not row.flight.is_lost)):
        return []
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
    in_time = sum(line[0].flight.made for line in lines)
    if in_time == len(lines):
        return (
            "The one line has its tail in time"
            if in_time == 1
            else f"All {in_time:,} lines have a tail in time"
        )
    return f"{in_time:,} of {counted(len(lines), 'line')} {verb(in_time, 'has', 'have')} a tail in time"


def _table(facts: Facts, lines: Sequence[Line]) -> tuple[list[Column], list[Row]]:
    colours, swapped = mission_colours(facts.scenario), swapped_lines(facts.view.today.lines)
    firsts, take_offs = [line[0].flight for line in lines], [line[0].take_off for line in lines]
    ready = [sentence(line[0].ready) or "–" for line in lines]
    turns, margins = list(map(_turns, lines)), [line[0].margin_text or "–" for line in lines]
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
            _remarks(lines[at], line_key(first) in swapped),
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
    told = [f"{clock.time(go.first)}: {spares(go)}" for go in facts.view.goes]
    if not told:
        return ""
    notes = [
        f"Spares for the go at {'; at '.join(told[:count])}." for count in range(min(len(told), 4), 0, -1)
    ]
    return next((note for note in notes if text_width(note, SMALLEST) <= BODY.width), notes[-1])


def _turns(line: Line) -> str:
    turns = [f"{short(row.flight.line, 4)} {short(row.flight.mission, 5)} {row.take_off}" for row in line[1:]]
    return listed(turns, _MOST_TURNS) or "–"


def _remarks(line: Line, swapped: bool) -> Text:
    printed = short(line[0].in_place_of, 6)
    other = f"Swap for {printed}" if swapped else printed and f"Printed {printed}"
    if changed := [short(row.name, 4) for row in line if row.changed_turn]:
        other = ". ".join(filter(None, [other, f"Changed turn: {listed(changed, _MOST_TURNS)}"]))
    if missed := [short(row.flight.line, 4) for row in line if not row.flight.made]:
        return stressed(". ".join(filter(None, [f"{listed(missed, _MOST_TURNS)} missed", other])), Tone.BAD)
    return stressed(other, Tone.CAUTION)


def _spoken(facts: Facts, lines: Sequence[Line]) -> Iterator[str]:
    """Only the exceptions: the room can read the rest."""
    swapped, usual = swapped_lines(facts.view.today.lines), 0
    for line in lines:
        row, first = line[0], line[0].flight
        yield from (f"Sortie {each.name} {_now(each)}" for each in line if each.changed_turn)
        if line_key(first) in swapped:
            yield f"On line {first.line}, tail {first.aircraft} flies in place of {first.printed}"
        if first.aircraft is None:
            yield f"Line {first.line} has no aircraft"
        elif not first.made:
            yield f"Line {first.line} has tail {first.aircraft}, which is {row.margin_text}"
        usual += first.made and line_key(first) not in swapped and not any(each.changed_turn for each in line)
    if usual:
        here = "Every line here" if usual == len(lines) else "Every other line here"
        yield f"{here} is ready in time, with no swap"


def _now(row: SortieRow) -> str:
    return f"now {row.changed_turn}" if row.flight.turns_from else f"is {row.changed_turn}"
