"""Tables: with rows of one height, or with each as tall as its words need."""

from __future__ import annotations

import math
from collections.abc import Sequence
from dataclasses import replace
from typing import NamedTuple, TypeAlias

from mssm.output.briefing.fitting import LINE_HEIGHT, fit_name, line_count, text_width
from mssm.output.briefing.layout import BODY, shared_out
from mssm.output.briefing.slides import (
    CELL_PADDING,
    CELL_SIZE,
    SWATCH,
    Align,
    Cell,
    Colour,
    Frame,
    Table,
    Text,
    Tone,
)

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
