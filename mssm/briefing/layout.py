"""The regions of a slide, and the pieces that several views are built from."""

from __future__ import annotations

import math
from collections.abc import Iterable, Sequence
from dataclasses import replace
from itertools import pairwise
from typing import NamedTuple, TypeVar

from mssm.briefing.fitting import fit_name, text_width
from mssm.briefing.slides import (
    CELL_PADDING,
    CELL_SIZE,
    SWATCH,
    Align,
    Box,
    Cell,
    Element,
    Frame,
    Slide,
    Table,
    Text,
)
from mssm.briefing.tones import Colour, Tone
from mssm.text import number

T = TypeVar("T")

TOPIC = Frame(80, 66, 1760, 40)
TITLE = Frame(80, 108, 1760, 72)
BODY = Frame(80, 196, 1760, 692)
NOTES = Frame(80, 904, 1760, 62)
FOOTER = Frame(80, 978, 1760, 38)
TITLE_SIZE = 56
GAP = 24
CARD_PADDING = 28
TALLEST_ROW = 76


class Column(NamedTuple):
    heading: str
    width: float
    align: Align = "left"


class Name(NamedTuple):
    """A user's name in a table. If too long it loses its middle, where other text loses its end."""

    name: str
    swatch: Colour | None = None
    bold: bool = False


class Bar(NamedTuple):
    label: str
    details: tuple[str, ...]
    value: float
    stressed: bool


def slide(view: str, finding: str, body: Iterable[Element], *notes: str) -> Slide:
    """There is room for two lines of notes. Empty ones are left out."""
    said = [note for note in notes if note]
    texts = tuple(Text(note, colour=Tone.MUTED, lines=2 // len(said)) for note in said)
    title = Box(TITLE, (Text(finding, TITLE_SIZE, bold=True),))
    return Slide(view, title, (*body, Box(NOTES, texts)) if texts else tuple(body))


def message(words: str, frame: Frame = BODY) -> Box:
    """In place of a table or chart that has nothing to show."""
    return Box(frame, (Text(words, 36, Tone.MUTED, lines=3),), fill=Tone.WASH, align="center", padding=80)


def card(frame: Frame, heading: str, *texts: Text) -> Box:
    return Box(frame, (Text(heading, 28, Tone.MUTED), *texts), fill=Tone.WASH, padding=CARD_PADDING, top=20)


def table(
    frame: Frame, columns: Sequence[Column], rows: Sequence[Sequence[str | Name]], *, lines: int = 1
) -> Table:
    """The rows share the frame's height with the header, and the columns its width in proportion."""
    scale = frame.width / sum(column.width for column in columns)
    columns = [column._replace(width=column.width * scale) for column in columns]

    def cell(column: Column, value: str | Name | Text) -> Cell:
        room = column.width - 2 * CELL_PADDING
        if isinstance(value, Name):
            room -= text_width(SWATCH, CELL_SIZE) if value.swatch else 0
            words = fit_name(value.name, room, CELL_SIZE, bold=value.bold)
            return Cell(Text(words, CELL_SIZE, bold=value.bold), column.align, value.swatch)
        text = value if isinstance(value, Text) else Text(value, CELL_SIZE, lines=lines)
        return Cell(text.fitted(room), column.align)

    header = [Text(column.heading, colour=Tone.PAGE, bold=True) for column in columns]
    cells = (tuple(map(cell, columns, row)) for row in [header, *rows])
    return Table(frame, tuple(column.width for column in columns), tuple(cells))


def listing(columns: Sequence[Column], rows: Sequence[Sequence[str | Name]], *, lines: int = 1) -> Table:
    """A table across the body. The column of no width takes what the others leave."""
    rest = BODY.width - sum(column.width for column in columns)
    frame = BODY._replace(height=min(BODY.height, TALLEST_ROW * (len(rows) + 1)))
    return table(
        frame, [column._replace(width=column.width or rest) for column in columns], rows, lines=lines
    )


def width_for(*texts: str) -> float:
    """Of a column that holds each of these uncut."""
    return max(text_width(text, CELL_SIZE, bold=True) for text in texts) + 2 * CELL_PADDING + 1


def bar_chart(frame: Frame, bars: Sequence[Bar]) -> list[Box]:
    """Labels at the left, bars from zero, and each value at its bar's end."""
    longest = max(bar.value for bar in bars) or 1
    figures = [Text(number(bar.value), 48, bold=True) for bar in bars]
    figure_width = max(text_width(figure.words, figure.size, bold=True) for figure in figures) + 2 * GAP
    boxes = []
    for bar, figure, row in zip(bars, figures, frame.rows(len(bars)), strict=True):
        label, track = row.split_left(560, GAP)
        length = max(3, (track.width - figure_width) * bar.value / longest)
        drawn, rest = track.middle(min(96, row.height - GAP)).split_left(length, GAP - 4)
        details = (Text(detail, 28, Tone.MUTED) for detail in bar.details)
        boxes += [
            Box(label, (Text(bar.label, 36, bold=True), *details)),
            Box(drawn, fill=Tone.ACCENT if bar.stressed else Tone.LINE, outline=Tone.MUTED),
            Box(rest, (replace(figure, colour=Tone.ACCENT if bar.stressed else Tone.INK),)),
        ]
    return boxes


def paged(items: Sequence[T], most: int) -> list[Sequence[T]]:
    """As few pages as hold `most` items each, evenly filled so that the last is no straggler."""
    return shared_out(items, math.ceil(len(items) / most))


def shared_out(items: Sequence[T], count: int) -> list[Sequence[T]]:
    edges = [0, *(math.ceil(len(items) * (at + 1) / count) for at in range(count))]
    return [items[first:last] for first, last in pairwise(edges)]
