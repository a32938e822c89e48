"""The words of a briefing, slide by slide, as read back from each of its forms."""

from io import BytesIO

import lxml.html
import pptx
from pptx.shapes.group import GroupShape

from mssm.output.briefing import describe
from mssm.output.briefing.slides import SWATCH, Chart, Table


def drawn(slide):
    """Its boxes and tables, those in charts too."""
    for element in (slide.title, *slide.elements):
        yield from element.boxes if isinstance(element, Chart) else [element]


def words(slide):
    said = []
    for element in drawn(slide):
        if isinstance(element, Table):
            said += [SWATCH * bool(cell.swatch) + cell.text.words for row in element.rows for cell in row]
        else:
            said += [text.words for text in element.texts]
    return said


def view(facts, name):
    return [slide for slide in describe(facts) if slide.view == name]


def said(facts, name):
    return "|".join(text for slide in view(facts, name) for text in words(slide))


def deck_words(file):
    def of_shape(shape):
        if isinstance(shape, GroupShape):
            return [text for member in shape.shapes for text in of_shape(member)]
        if shape.has_table:
            return [cell.text for cell in shape.table.iter_cells()]
        return [paragraph.text for paragraph in shape.text_frame.paragraphs if paragraph.text]

    slides = pptx.Presentation(BytesIO(file)).slides
    return [
        [text.replace("\v", " ") for shape in slide.shapes for text in of_shape(shape)] for slide in slides
    ]


def html_words(file):
    slides = lxml.html.fromstring(file.decode()).iter("section")
    return [[node.text_content() for node in slide.iter("h1", "p", "th", "td")] for slide in slides]
