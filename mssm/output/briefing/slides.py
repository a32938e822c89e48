"""The one description of a briefing: slides of boxes, tables and charts, in pixels of a 1080p screen."""

from __future__ import annotations

from dataclasses import KW_ONLY, dataclass, replace
from enum import Enum
from typing import Literal, NamedTuple, TypeAlias

from mssm.output.briefing.fitting import fit, printable
from mssm.text import counted


class Tone(Enum):
    """A colour by its role, on a light page and on a dark one."""

    PAGE = "#FFFFFF", "#10171F"
    WASH = "#F0F3F7", "#1D2834"
    LINE = "#D3DAE2", "#3A4858"
    MUTED = "#4D5B6A", "#AEBBC9"
    INK = "#1B2733", "#F1F4F8"
    ACCENT = "#1F4E79", "#8FC1F0"
    GOOD = "#14602E", "#8FDDA6"
    GOOD_WASH = "#DAF0E0", "#143522"
    CAUTION = "#6E4300", "#F7CE78"
    CAUTION_WASH = "#FDEFCD", "#3E2E0C"
    BAD = "#971717", "#FFB0A8"
    BAD_WASH = "#FBE0DD", "#481A1A"

    def __init__(self, light: str, dark: str) -> None:
        self.light = light
        self.dark = dark


Colour: TypeAlias = Tone | str
"""A tone, or one '#RRGGBB' for both kinds of page."""


def shade(colour: Colour, *, dark: bool = False) -> str:
    """The colour as '#RRGGBB'."""
    if isinstance(colour, str):
        return colour
    return colour.dark if dark else colour.light


WIDTH, HEIGHT = 1920, 1080
FONT = "Arial"
SMALLEST = 24
"""No text is smaller, chart labels included."""

CELL_SIZE, CELL_PADDING = 28, 16
SWATCH = "■ "

Align = Literal["left", "center", "right"]


class Frame(NamedTuple):
    x: float
    y: float
    width: float
    height: float

    @property
    def right(self) -> float:
        return self.x + self.width

    @property
    def bottom(self) -> float:
        return self.y + self.height

    def columns(self, count: int, gap: float = 0) -> list[Frame]:
        width = (self.width - gap * (count - 1)) / count
        return [self._replace(x=self.x + at * (width + gap), width=width) for at in range(count)]

    def rows(self, count: int, gap: float = 0) -> list[Frame]:
        height = (self.height - gap * (count - 1)) / count
        return [self._replace(y=self.y + at * (height + gap), height=height) for at in range(count)]

    def split_top(self, height: float, gap: float = 0) -> tuple[Frame, Frame]:
        rest = self._replace(y=self.y + height + gap, height=self.height - height - gap)
        return self._replace(height=height), rest

    def split_left(self, width: float, gap: float = 0) -> tuple[Frame, Frame]:
        rest = self._replace(x=self.x + width + gap, width=self.width - width - gap)
        return self._replace(width=width), rest

    def middle(self, height: float) -> Frame:
        """A band of this height across the middle."""
        return self._replace(y=self.y + (self.height - height) / 2, height=height)


@dataclass(frozen=True)
class Text:
    """A paragraph, which may wrap to `lines` lines."""

    words: str
    size: int = SMALLEST
    colour: Colour = Tone.INK
    _: KW_ONLY
    bold: bool = False
    lines: int = 1
    above: int = 0
    """The space before it."""

    def fitted(self, width: float) -> Text:
        return replace(self, words=fit(self.words, width, self.size, bold=self.bold, lines=self.lines))


@dataclass(frozen=True)
class Box:
    """A rectangle with paragraphs. Making one shortens them to its width."""

    frame: Frame
    texts: tuple[Text, ...] = ()
    _: KW_ONLY
    fill: Colour | None = None
    outline: Colour | None = None
    align: Align = "left"
    padding: float = 0
    """At the left and at the right."""
    top: float | None = None
    """The space above the text. None centres it from top to bottom."""

    def __post_init__(self) -> None:
        room = self.frame.width - 2 * self.padding
        object.__setattr__(self, "texts", tuple(text.fitted(room) for text in self.texts if text.words))


@dataclass(frozen=True)
class Cell:
    text: Text
    align: Align = "left"
    swatch: Colour | None = None
    """The colour of a `SWATCH` before the text."""


@dataclass(frozen=True)
class Table:
    """The first row is the header."""

    frame: Frame
    widths: tuple[float, ...]
    heights: tuple[float, ...]
    rows: tuple[tuple[Cell, ...], ...]

    @property
    def alt(self) -> str:
        """For those who cannot see it."""
        headings = [cell.text.words for cell in self.rows[0]]
        return f"A table with {counted(len(self.rows) - 1, 'row')}: {', '.join(headings)}."

    @staticmethod
    def fill(row: int) -> Tone:
        return Tone.ACCENT if row == 0 else Tone.PAGE if row % 2 else Tone.WASH


@dataclass(frozen=True)
class Chart:
    """Boxes that make one picture, back to front."""

    alt: str
    """What it shows, for those who cannot see it."""
    boxes: tuple[Box, ...]

    def __post_init__(self) -> None:
        object.__setattr__(self, "alt", printable(self.alt))


Element = Box | Table | Chart


@dataclass(frozen=True)
class Slide:
    view: str
    """The topic. One that does not fit a slide runs on over several."""
    title: Box
    elements: tuple[Element, ...]
    """Back to front."""
    speech: str
    """The speaker notes: whole sentences, to be read aloud."""

    def __post_init__(self) -> None:
        object.__setattr__(self, "speech", printable(self.speech))

    @property
    def finding(self) -> str:
        return self.title.texts[0].words
