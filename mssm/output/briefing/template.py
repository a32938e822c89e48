"""The empty 16:9 deck that every briefing starts from, built from the same tones and regions as the slides.

Its parts are the XML files in `assets/template/`.
"""

from __future__ import annotations

import posixpath
from collections.abc import Sequence
from functools import cache, partial
from io import BytesIO
from typing import NamedTuple
from zipfile import ZipFile, ZipInfo

from jinja2 import Environment, PackageLoader, StrictUndefined
from pptx.opc.constants import CONTENT_TYPE as CT
from pptx.opc.constants import RELATIONSHIP_TYPE as RT
from pptx.util import Emu

from mssm.output.briefing import layout, slides
from mssm.output.briefing.slides import Tone

THEME_COLOURS = {
    "dk1": Tone.INK, "lt1": Tone.PAGE, "dk2": Tone.MUTED, "lt2": Tone.WASH,
    "accent1": Tone.ACCENT, "accent2": Tone.GOOD, "accent3": Tone.CAUTION, "accent4": Tone.BAD,
    "accent5": Tone.LINE, "accent6": Tone.CAUTION_WASH, "hlink": Tone.ACCENT, "folHlink": Tone.MUTED,
}  # fmt: skip

_EMU_PER_PIXEL = 6350  # 1920 pixels are then PowerPoint's own 16:9 width, and 24 pixels 12 points.
_NOTES_PAPER = slides.Frame(0, 0, 1080, 1440)


class _Part(NamedTuple):
    name: str
    source: str
    content_type: str
    relationship: str


_DECK = _Part("ppt/presentation.xml", "presentation", CT.PML_PRESENTATION_MAIN, RT.OFFICE_DOCUMENT)
_SETTINGS = _Part("ppt/presProps.xml", "settings", CT.PML_PRES_PROPS, RT.PRES_PROPS)
_MASTER = _Part("ppt/slideMasters/slideMaster1.xml", "master", CT.PML_SLIDE_MASTER, RT.SLIDE_MASTER)
_NOTES = _Part("ppt/notesMasters/notesMaster1.xml", "notes_master", CT.PML_NOTES_MASTER, RT.NOTES_MASTER)
_THEME, _NOTES_THEME = (_Part(f"ppt/theme/theme{n}.xml", "theme", CT.OFC_THEME, RT.THEME) for n in (1, 2))
_LAYOUTS = [
    _Part(f"ppt/slideLayouts/slideLayout{n}.xml", "layout", CT.PML_SLIDE_LAYOUT, RT.SLIDE_LAYOUT)
    for n in (1, 2)
]
_PARTS = (_DECK, _SETTINGS, _MASTER, _NOTES, _THEME, _NOTES_THEME, *_LAYOUTS)

# The XML refers to these by position: rId1, rId2 and so on.
_LINKS: dict[str, Sequence[_Part]] = {
    "": [_DECK],
    _DECK.name: [_MASTER, _NOTES, _THEME, _SETTINGS],
    _MASTER.name: [*_LAYOUTS, _THEME],
    _NOTES.name: [_NOTES_THEME],
    **{each.name: [_MASTER] for each in _LAYOUTS},
}


def emu(pixels: float) -> Emu:
    return Emu(round(pixels * _EMU_PER_PIXEL))


@cache
def template() -> bytes:
    """A .pptx file with no slides. It is the same, byte for byte, every time."""
    sources = Environment(
        loader=PackageLoader(__package__, "assets"), undefined=StrictUndefined, trim_blocks=True
    )
    sources.filters["emu"] = emu
    sources.globals.update(description=slides, layout=layout, colours=THEME_COLOURS, paper=_NOTES_PAPER)
    file = BytesIO()
    with ZipFile(file, "w") as package:

        def add(name: str, source: str, **values: object) -> None:
            xml = sources.get_template(f"template/{source}.xml").render(name=name, **values)
            package.writestr(ZipInfo(name), xml)

        add("[Content_Types].xml", "content_types", parts=_PARTS)
        for part in _PARTS:
            add(part.name, part.source)
        for owner, parts in _LINKS.items():
            folder, name = posixpath.split(owner)
            links = posixpath.join(folder, "_rels", f"{name}.rels")
            add(links, "relationships", parts=parts, relative=partial(_relative, folder))
    return file.getvalue()


def _relative(folder: str, name: str) -> str:
    return posixpath.relpath(f"/{name}", f"/{folder}")
