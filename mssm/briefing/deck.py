"""Slides as a PowerPoint deck of native titles, shapes and tables."""

from __future__ import annotations

from collections.abc import Sequence
from datetime import UTC, datetime
from io import BytesIO
from typing import Any

import pptx
from pptx.dml.color import RGBColor
from pptx.enum.shapes import MSO_SHAPE, PP_PLACEHOLDER
from pptx.enum.text import MSO_ANCHOR, MSO_AUTO_SIZE, PP_ALIGN
from pptx.presentation import Presentation
from pptx.slide import SlideLayout
from pptx.util import Emu

from mssm.briefing.layout import TITLE
from mssm.briefing.slides import (
    CELL_PADDING,
    FONT,
    HEIGHT,
    SWATCH,
    WIDTH,
    Align,
    Box,
    Frame,
    Slide,
    Table,
    Text,
)
from mssm.briefing.tones import Colour, shade

_EMU_PER_PIXEL = 6350  # 1920 pixels are then PowerPoint's own 16:9 width, and 24 pixels 12 points.
_ALIGNMENTS = {"left": PP_ALIGN.LEFT, "center": PP_ALIGN.CENTER, "right": PP_ALIGN.RIGHT}


def to_deck(slides: Sequence[Slide], name: str) -> bytes:
    deck = pptx.Presentation()
    layout = _widescreen_layout(deck)
    properties = deck.core_properties
    properties.title, properties.comments = name, ""
    properties.author = properties.last_modified_by = "MSSM"
    properties.created = properties.modified = datetime.now(UTC)
    for slide in slides:
        shapes = deck.slides.add_slide(layout).shapes
        shapes.turbo_add_enabled = True  # or each new shape searches all the others for a free id
        _write(shapes.title, slide.title)
        for element in slide.elements:
            if isinstance(element, Table):
                _add_table(shapes, element)
            else:
                _add_box(shapes, element)
    file = BytesIO()
    deck.save(file)
    return file.getvalue()


def _widescreen_layout(deck: Presentation) -> SlideLayout:
    """Turn python-pptx's 4:3 template into one 16:9 layout, whose title is where ours go."""
    widening = _emu(WIDTH) / (deck.slide_width or 1)
    deck.slide_width, deck.slide_height = _emu(WIDTH), _emu(HEIGHT)
    del deck.element.xpath("p:sldSz")[0].attrib["type"]  # "screen4x3"
    placeholders: Any = deck.slide_master.placeholders
    for shape in placeholders:
        if shape.placeholder_format.type == PP_PLACEHOLDER.TITLE:
            shape.left, shape.top, shape.width, shape.height = _place(TITLE)
        else:
            shape.left, shape.width = round(shape.left * widening), round(shape.width * widening)
    for layout in [layout for layout in deck.slide_layouts if layout.name != "Title Only"]:
        deck.slide_layouts.remove(layout)
    return deck.slide_layouts[0]


def _add_box(shapes: Any, box: Box) -> None:
    if box.fill is None and box.outline is None:
        shape = shapes.add_textbox(*_place(box.frame))
    else:
        shape = shapes.add_shape(MSO_SHAPE.RECTANGLE, *_place(box.frame))
        # LibreOffice draws the theme's shadow even where python-pptx's `shadow.inherit` is off.
        shape.element.xpath("p:style/a:effectRef")[0].set("idx", "0")
        shape.line.width = _emu(1.5)
        _paint(shape.fill, box.fill)
        _paint(shape.line.fill, box.outline)
    _write(shape, box)


def _write(shape: Any, box: Box) -> None:
    frame = shape.text_frame
    frame.word_wrap, frame.auto_size = True, MSO_AUTO_SIZE.NONE
    _pad(frame, box.padding)
    if box.top is not None:
        frame.vertical_anchor, frame.margin_top = MSO_ANCHOR.TOP, _emu(box.top)
    for at, text in enumerate(box.texts):
        _fill_paragraph(frame.add_paragraph() if at else frame.paragraphs[0], text, box.align)


def _add_table(shapes: Any, table: Table) -> None:
    grid = shapes.add_table(len(table.rows), len(table.widths), *_place(table.frame)).table
    for column, width in zip(grid.columns, table.widths, strict=True):
        column.width = _emu(width)
    for at, (row, cells) in enumerate(zip(grid.rows, table.rows, strict=True)):
        for target, cell in zip(row.cells, cells, strict=True):
            _paint(target.fill, table.fill(at))
            _pad(target, CELL_PADDING)
            paragraph = target.text_frame.paragraphs[0]
            if cell.swatch:
                _fill_paragraph(paragraph, Text(SWATCH, cell.text.size, cell.swatch), cell.align)
            _fill_paragraph(paragraph, cell.text, cell.align)


def _pad(holder: Any, padding: float) -> None:
    holder.vertical_anchor = MSO_ANCHOR.MIDDLE
    holder.margin_left = holder.margin_right = _emu(padding)
    holder.margin_top = holder.margin_bottom = 0


def _fill_paragraph(paragraph: Any, text: Text, align: Align) -> None:
    paragraph.alignment = _ALIGNMENTS[align]
    run = paragraph.add_run()
    run.text = text.words
    run.font.name, run.font.size, run.font.bold = FONT, _emu(text.size), text.bold
    _paint(run.font.fill, text.colour)


def _paint(fill: Any, colour: Colour | None) -> None:
    if colour is None:
        fill.background()
    else:
        fill.solid()
        fill.fore_color.rgb = RGBColor.from_string(shade(colour).removeprefix("#"))  # type: ignore[no-untyped-call]


def _place(frame: Frame) -> tuple[Emu, ...]:
    return tuple(map(_emu, frame))


def _emu(pixels: float) -> Emu:
    return Emu(round(pixels * _EMU_PER_PIXEL))
