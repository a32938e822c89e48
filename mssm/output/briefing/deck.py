"""Slides as a PowerPoint deck of native titles, shapes and tables, with alt text and speaker notes."""

from __future__ import annotations

from collections.abc import Sequence
from datetime import UTC, datetime
from io import BytesIO
from typing import Any

import pptx
from pptx.dml.color import RGBColor
from pptx.enum.dml import MSO_THEME_COLOR
from pptx.enum.shapes import MSO_SHAPE
from pptx.enum.text import MSO_ANCHOR, MSO_AUTO_SIZE, PP_ALIGN
from pptx.oxml import parse_xml
from pptx.util import Emu

from mssm.output.briefing.fitting import fixed_lines
from mssm.output.briefing.slides import (
    CELL_PADDING,
    SWATCH,
    Align,
    Box,
    Chart,
    Colour,
    Frame,
    Slide,
    Table,
    Text,
    shade,
)
from mssm.output.briefing.template import THEME_COLOURS, emu, template

_ALIGNMENTS = {"left": PP_ALIGN.LEFT, "center": PP_ALIGN.CENTER, "right": PP_ALIGN.RIGHT}
_IN_THEME: dict[Colour, MSO_THEME_COLOR] = {
    tone: MSO_THEME_COLOR.from_xml(slot) for slot, tone in reversed(THEME_COLOURS.items())
}
# PowerPoint's "Mark as decorative", which python-pptx does not offer.
_DECORATIVE = """<a:extLst xmlns:a="http://schemas.openxmlformats.org/drawingml/2006/main">
<a:ext uri="{C183D7F6-B498-43B3-948B-1728B52AA6E4}">
<adec:decorative xmlns:adec="http://schemas.microsoft.com/office/drawing/2017/decorative" val="1"/>
</a:ext></a:extLst>"""


def to_deck(slides: Sequence[Slide], name: str) -> bytes:
    deck = pptx.Presentation(BytesIO(template()))
    properties = deck.core_properties
    properties.title = name
    properties.author = properties.last_modified_by = "MSSM"
    properties.created = properties.modified = datetime.now(UTC)
    for slide in slides:
        made = deck.slides.add_slide(deck.slide_layouts[0])
        made.notes_slide.notes_text_frame.text = slide.speech
        shapes = made.shapes
        shapes.title.text = slide.finding  # Its place and its look are the master's.
        shapes.turbo_add_enabled = True  # or each new shape searches all the others for a free id
        for element in slide.elements:
            if isinstance(element, Table):
                _add_table(shapes, element)
            elif isinstance(element, Chart):
                _add_chart(shapes, element, slide.view)
            else:
                _add_box(shapes, element)
    file = BytesIO()
    deck.save(file)
    return file.getvalue()


def _add_chart(shapes: Any, chart: Chart, name: str) -> None:
    group = shapes.add_group_shape([_add_box(shapes, box) for box in chart.boxes])
    shapes.turbo_add_enabled = True  # Counts the ids again: a group takes its own unseen.
    group.name = f"Chart: {name}"
    _identity(group).set("descr", chart.alt)


def _identity(shape: Any) -> Any:
    """The element that has its name and its alt text."""
    return shape.element.xpath("*/p:cNvPr")[0]


def _add_box(shapes: Any, box: Box) -> Any:
    if box.fill is None and box.outline is None:
        shape = shapes.add_textbox(*_place(box.frame))
    else:
        shape = shapes.add_shape(MSO_SHAPE.RECTANGLE, *_place(box.frame))
        shape.line.width = emu(1.5)
        _paint(shape.fill, box.fill)
        _paint(shape.line.fill, box.outline)
    if box.texts:
        _write(shape, box)
    else:
        _identity(shape).append(parse_xml(_DECORATIVE))
    return shape


def _write(shape: Any, box: Box) -> None:
    frame = shape.text_frame
    frame.word_wrap, frame.auto_size = True, MSO_AUTO_SIZE.NONE
    _pad(frame, box.padding)
    if box.top is not None:
        frame.vertical_anchor, frame.margin_top = MSO_ANCHOR.TOP, emu(box.top)
    for at, text in enumerate(box.texts):
        paragraph = frame.add_paragraph() if at else frame.paragraphs[0]
        _fill_paragraph(paragraph, text, box.align, box.frame.width - 2 * box.padding)


def _add_table(shapes: Any, table: Table) -> None:
    shape = shapes.add_table(len(table.rows), len(table.widths), *_place(table.frame))
    _identity(shape).set("descr", table.alt)
    grid = shape.table
    for column, width in zip(grid.columns, table.widths, strict=True):
        column.width = emu(width)
    for at, (row, cells) in enumerate(zip(grid.rows, table.rows, strict=True)):
        row.height = emu(table.heights[at])
        for target, cell, width in zip(row.cells, cells, table.widths, strict=True):
            _paint(target.fill, table.fill(at))
            _pad(target, CELL_PADDING)
            paragraph, room = target.text_frame.paragraphs[0], width - 2 * CELL_PADDING
            if cell.swatch:
                _fill_paragraph(paragraph, Text(SWATCH, cell.text.size, cell.swatch), cell.align, room)
            _fill_paragraph(paragraph, cell.text, cell.align, room)


def _pad(holder: Any, padding: float) -> None:
    holder.vertical_anchor = MSO_ANCHOR.MIDDLE
    holder.margin_left = holder.margin_right = emu(padding)
    holder.margin_top = holder.margin_bottom = 0


def _fill_paragraph(paragraph: Any, text: Text, align: Align, room: float) -> None:
    paragraph.alignment = _ALIGNMENTS[align]
    paragraph.space_before = emu(text.above)
    # PowerPoint would break a tail at its hyphen, and a non-breaking one would hide the tail from Find.
    for at, line in enumerate(fixed_lines(text.words, room, text.size, text.bold)):
        if at:
            paragraph.add_line_break()
            paragraph._p.xpath("a:br")[-1].get_or_add_rPr().sz = emu(text.size).centipoints
        run = paragraph.add_run()
        run.text = line
        run.font.size, run.font.bold = emu(text.size), text.bold
        _paint(run.font.fill, text.colour)


def _paint(fill: Any, colour: Colour | None) -> None:
    """From the theme where it can be, so that a unit's own theme takes effect."""
    if colour is None:
        fill.background()
        return
    fill.solid()
    if colour in _IN_THEME:
        fill.fore_color.theme_color = _IN_THEME[colour]
    else:
        fill.fore_color.rgb = RGBColor.from_string(shade(colour).removeprefix("#"))  # type: ignore[no-untyped-call]


def _place(frame: Frame) -> tuple[Emu, ...]:
    return tuple(map(emu, frame))
