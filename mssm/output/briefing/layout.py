"""The regions of a slide, and the cards, charts and tables that several views are built from."""

from __future__ import annotations

import math
from collections.abc import Iterable, Sequence
from dataclasses import replace
from itertools import pairwise
from typing import NamedTuple, TypeAlias, TypeVar

from mssm.output.briefing.fitting import LINE_HEIGHT, fit_name, line_count, text_width
from mssm.output.briefing.slides import (
    CELL_PADDING,
    CELL_SIZE,
    SWATCH,
    Align,
    Box,
    Cell,
    Chart,
    Colour,
    Element,
    Frame,
    Slide,
    Table,
    Text,
    Tone,
)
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
TILES_HEIGHT = 218

_CARD_TOP, _CARD_HEADING = 20, 28


class Figure(NamedTuple):
    heading: str
    value: str
    detail: str
    tone: Tone = Tone.ACCENT


class Bar(NamedTuple):
    label: str
    details: tuple[str, ...]
    value: float
    stressed: bool


def slide(view: str, finding: str, body: Iterable[Element], *notes: str, say: Iterable[str] = ()) -> Slide:
    """There is room for two lines of notes. The briefer reads out the finding, and then `say`.

    Empty notes and sentences are left out.
    """
    written = [note for note in notes if note]
    texts = tuple(Text(note, colour=Tone.MUTED, lines=2 // len(written)) for note in written)
    title = Box(TITLE, (Text(finding, TITLE_SIZE, bold=True),))
    speech = " ".join(words.removesuffix(".") + "." for words in (finding, *say) if words)
    return Slide(view, title, (*body, Box(NOTES, texts)) if texts else tuple(body), speech)


def message(words: str, frame: Frame = BODY) -> Box:
    """In place of a table or chart that has nothing to show."""
    return Box(frame, (Text(words, 36, Tone.MUTED, lines=3),), fill=Tone.WASH, align="center", padding=80)


def card(frame: Frame, heading: str, *texts: Text) -> Box:
    return Box(
        frame,
        (Text(heading, _CARD_HEADING, Tone.MUTED), *texts),
        fill=Tone.WASH,
        padding=CARD_PADDING,
        top=_CARD_TOP,
    )


def read_out(card: Box) -> str:
    heading, *texts = (text.words.removesuffix(".") for text in card.texts)
    return f"{heading}: {'. '.join(texts)}"


def whole(words: str, size: int, in_card: Frame, colour: Tone = Tone.INK, *, bold: bool = False) -> Text:
    """With as many lines as it takes. `holds` says whether the card has room for them."""
    lines = line_count(words, in_card.width - 2 * CARD_PADDING, size, bold)
    return Text(words, size, colour, bold=bold, lines=lines, above=size // (2 if bold else 4))


def holds(card: Frame, texts: Iterable[Text]) -> bool:
    height = sum(text.above + LINE_HEIGHT * text.size * text.lines for text in texts)
    return _CARD_TOP + LINE_HEIGHT * _CARD_HEADING + height + GAP / 2 <= card.height


def tiles(frame: Frame, figures: Sequence[Figure]) -> list[Box]:
    """Side by side, all as large as the longest allows: a figure cannot be cut short."""
    places = frame.columns(len(figures), GAP)
    widest = max(text_width(figure.value, size=1, bold=True) for figure in figures)
    size = min(96, int((places[0].width - 2 * CARD_PADDING) / widest))
    return [
        card(place, each.heading, Text(each.value, size, each.tone, bold=True), Text(each.detail))
        for place, each in zip(places, figures, strict=True)
    ]


def bar_chart(frame: Frame, bars: Sequence[Bar], measure: str) -> Chart:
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
    values = "; ".join(f"{bar.label}, {number(bar.value)}" for bar in bars)
    return Chart(f"A bar chart of {measure}: {values}.", tuple(boxes))


def paged(items: Sequence[T], most: int) -> list[Sequence[T]]:
    """As few pages as hold `most` items each, evenly filled so that the last is no straggler."""
    return shared_out(items, math.ceil(len(items) / most))


def shared_out(items: Sequence[T], count: int) -> list[Sequence[T]]:
    edges = [0, *(math.ceil(len(items) * (at + 1) / count) for at in range(count))]
    return [items[first:last] for first, last in pairwise(edges)]


TALLEST_ROW = 76
_ROW_PADDING = 19
_MOST_LINES = 16  # All that a slide holds under a header.


class Column(NamedTuple):
    heading: str
    width: float
    align: Align = "left"


class Name(NamedTuple):
    """A user's name in a table. If too long it loses its middle, where other text loses its end."""

    name: str
    swatch: Colour | None = None
    bold: bool = False


Row: TypeAlias = Sequence[str | Name | Text]


def stressed(words: str, colour: Colour = Tone.INK) -> Text:
    return Text(words, CELL_SIZE, colour, bold=True)


def table(frame: Frame, columns: Sequence[Column], rows: Sequence[Row], *, lines: int = 1) -> Table:
    """The rows share the frame's height with the header, and the columns its width in proportion."""
    scale = frame.width / sum(column.width for column in columns)
    columns = [column._replace(width=column.width * scale) for column in columns]

    def cell(column: Column, value: str | Name | Text) -> Cell:
        room = column.width - 2 * CELL_PADDING
        if isinstance(value, Name):
            room -= text_width(SWATCH, CELL_SIZE) if value.swatch else 0
            words = fit_name(value.name, room, CELL_SIZE, bold=value.bold)
            return Cell(Text(words, CELL_SIZE, bold=value.bold), column.align, value.swatch)
        text = value if isinstance(value, Text) else Text(value, CELL_SIZE)
        return Cell(replace(text, lines=lines).fitted(room), column.align)

    header = [Text(column.heading, colour=Tone.PAGE, bold=True) for column in columns]
    cells = tuple(tuple(map(cell, columns, row)) for row in [header, *rows])
    heights = (frame.height / len(cells),) * len(cells)
    return Table(frame, tuple(column.width for column in columns), heights, cells)


def listing(columns: Sequence[Column], rows: Sequence[Row], *, lines: int = 1) -> Table:
    """A table across the body. The column of no width takes what the others leave."""
    rest = BODY.width - sum(column.width for column in columns)
    frame = BODY._replace(height=min(BODY.height, TALLEST_ROW * (len(rows) + 1)))
    return table(
        frame, [column._replace(width=column.width or rest) for column in columns], rows, lines=lines
    )


def flowing(
    columns: Sequence[Column], rows: Sequence[Row], *, lines: int = _MOST_LINES
) -> list[tuple[range, Table]]:
    """A listing whose text wraps, on as few slides as hold it. With each table, which rows it has."""
    whole = listing(columns, rows, lines=lines)
    header, *body = whole.rows
    header_height, *needs = (_height(row, whole.widths) for row in whole.rows)

    def height(page: Sequence[int]) -> float:
        return header_height + sum(needs[at] for at in page)

    def part(page: Sequence[int]) -> tuple[range, Table]:
        spare = min((BODY.height - height(page)) / (len(page) + 1), TALLEST_ROW - header_height)
        heights = tuple(need + spare for need in (header_height, *(needs[at] for at in page)))
        cells = (header, *(body[at] for at in page))
        return range(page[0], page[-1] + 1), Table(
            BODY._replace(height=sum(heights)), whole.widths, heights, cells
        )

    count = math.ceil(sum(needs) / (BODY.height - header_height))
    while any(height(page) > BODY.height for page in shared_out(range(len(rows)), count)):
        count += 1
    return [part(page) for page in shared_out(range(len(rows)), count)]


def width_for(*texts: str) -> float:
    """Of a column that holds each of these uncut."""
    return max(text_width(text, CELL_SIZE, bold=True) for text in texts) + 2 * CELL_PADDING + 1


def _height(row: Sequence[Cell], widths: Sequence[float]) -> float:
    lines = (
        line_count(cell.text.words, width - 2 * CELL_PADDING, cell.text.size, cell.text.bold)
        for cell, width in zip(row, widths, strict=True)
    )
    return max(lines) * CELL_SIZE * LINE_HEIGHT + _ROW_PADDING
