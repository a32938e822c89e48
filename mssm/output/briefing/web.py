"""Slides as HTML: the same markup, style and script for the dashboard's page and for the handout."""

from __future__ import annotations

from collections.abc import Sequence

from jinja2 import Environment, PackageLoader, StrictUndefined
from markupsafe import Markup

from mssm.output.briefing import slides as description
from mssm.output.briefing.fitting import HYPHENATED, LINE_HEIGHT
from mssm.output.briefing.slides import HEIGHT, WIDTH, Chart, Colour, Frame, Slide, Table, Tone
from mssm.output.briefing.turnover import Sheet


def _css_colour(colour: Colour) -> str:
    return f"var(--{colour.name.lower()})" if isinstance(colour, Tone) else colour


def _css_length(pixels: float) -> str:
    """A share of the slide's width, so that everything scales together."""
    return f"{100 * pixels / WIDTH:.5g}cqw"


def _css_place(frame: Frame) -> str:
    """In shares of each side, so that a 4:3 screen is filled by spacing rows out."""
    sides = zip(("left", "top", "width", "height"), frame, (WIDTH, HEIGHT) * 2, strict=True)
    return ";".join(f"{side}:{100 * pixels / whole:.5g}%" for side, pixels, whole in sides)


def _unbroken(words: str) -> Markup:
    """A browser would end a line at a tail's hyphen."""
    parts = enumerate(HYPHENATED.split(words))
    return Markup().join(
        Markup('<span class="whole">{}</span>').format(p) if at % 2 else p for at, p in parts
    )


_templates = Environment(
    loader=PackageLoader(__package__, "assets"),
    autoescape=lambda name: str(name).endswith(".html"),
    undefined=StrictUndefined,
    trim_blocks=True,
    lstrip_blocks=True,
)
_templates.filters.update(colour=_css_colour, length=_css_length, place=_css_place, unbroken=_unbroken)
_templates.tests["table"] = lambda element: isinstance(element, Table)
_templates.tests["chart"] = lambda element: isinstance(element, Chart)
_templates.globals.update(tones=list(Tone), description=description, line_height=LINE_HEIGHT)


def to_handout(slides: Sequence[Slide], name: str) -> bytes:
    """One file that needs nothing else."""
    return _templates.get_template("handout.html").render(slides=slides, name=name).encode()


def to_markup(slides: Sequence[Slide]) -> str:
    """What the script's `show.load` takes."""
    return _templates.get_template("slides.html").render(slides=slides)


def to_turnover_page(sheet: Sheet, marking: str) -> bytes:
    """One file to print, with the marking at the top and bottom of every page."""
    return _templates.get_template("turnover_page.html").render(sheet=sheet, marking=marking).encode()


def to_turnover_view(sheet: Sheet, marking: str, most: int) -> str:
    """For the dashboard, with at most so many rows in a table."""
    return _templates.get_template("turnover_view.html").render(sheet=sheet, marking=marking, most=most)


def asset(name: str) -> str:
    """'show.html', 'show.css' or 'show.js': the empty stage, its style, and the script that steps it."""
    return _templates.get_template(name).render(slides=(), menu=True)
