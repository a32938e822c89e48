"""The briefing's own colours. Mission types bring theirs from `charts.palette`."""

from __future__ import annotations

from enum import Enum
from typing import TypeAlias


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
