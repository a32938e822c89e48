"""What an .xlsx workbook's styles and rich text say about its cells."""

from __future__ import annotations

import re
from typing import NamedTuple

from mssm.files.formats.workbooks.builder import Run, Style
from mssm.files.formats.workbooks.markup import Element, attributes, child, children, is_true
from mssm.files.formats.workbooks.number_formats import BUILT_IN

_WHITES = {("rgb", "FFFFFF"), ("theme", "0"), ("indexed", "1"), ("indexed", "9"), ("indexed", "65")}
_ESCAPE = re.compile("_x(00[0-9A-Fa-f]{2})_")


class Styles(NamedTuple):
    of_cells: list[Style]
    striking_rules: set[str]
    """The ids of the conditional formats that strike through."""


def styles_in(root: Element | None) -> Styles:
    formats = {str(number): code for number, code in BUILT_IN.items()}
    formats |= {f.get("numFmtId"): f.get("formatCode", "") for f in children(root, "numFmts/numFmt")}
    # Hancom Office wraps some fonts in alternatives, which still take one place each.
    fonts = {str(at): strikes(font) for at, font in enumerate(children(root, "fonts/*"))}
    fills = {str(at): _colour(fill) for at, fill in enumerate(children(root, "fills/*"))}
    of_cells = [
        Style(
            formats.get(style.get("numFmtId", "0"), "General"),
            fonts.get(style.get("fontId", "0"), False),
            fills.get(style.get("fillId", "0")),
        )
        for style in children(root, "cellXfs/*")
    ]
    return Styles(of_cells, {str(at) for at, rule in enumerate(children(root, "dxfs/*")) if strikes(rule)})


def runs_in(text: Element) -> list[Run]:
    """Of a shared or inline string; none if it is all in the cell's own font."""
    runs: list[Run] = []
    for run in children(text, "r"):
        font = child(run, "rPr")
        runs.append((_text(run), None if font is None else strikes(font)))
    return [(_text(text), None), *runs] if runs else []


def strikes(font: Element) -> bool:
    return any(is_true(strike.get("val", "1")) for strike in font.iter("{*}strike"))


def _text(holder: Element) -> str:
    return _ESCAPE.sub(lambda code: chr(int(code[1], 16)), holder.findtext("{*}t") or "")


def _colour(fill: Element) -> str | None:
    if child(fill, "gradientFill") is not None:
        return "gradient"
    pattern = attributes(child(fill, "patternFill")).get("patternType", "none")
    colour = attributes(child(fill, "patternFill/fgColor"))
    names = {(key, value[-6:].upper()) for key, value in colour.items() if key != "tint"}
    tint = colour.get("tint", "0")
    if pattern == "none" or (pattern == "solid" and names & _WHITES and not tint.startswith("-")):
        return None
    return f"{pattern} {sorted(names)} {tint}"
