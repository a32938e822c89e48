"""The regions of a slide, and the pieces that several views are built from."""

from __future__ import annotations

import math
from collections.abc import Iterable, Sequence
from dataclasses import replace
from itertools import pairwise
from typing import NamedTuple, TypeVar

from mssm.output.briefing.fitting import LINE_HEIGHT, line_count, text_width
from mssm.output.briefing.slides import Box, Chart, Element, Frame, Slide, Text, Tone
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
