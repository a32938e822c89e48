"""How much room text takes in Arial, so that it is shortened here and never shrunk or clipped on show."""

from __future__ import annotations

import re
import unicodedata
from bisect import bisect_left
from functools import lru_cache

LINE_HEIGHT = 1.2
HYPHENATED = re.compile(r"(\b\w{1,4}-\d\w{0,5}\b)")
"""As 88-0324. Lines are measured with it whole, and a renderer must be kept from breaking it."""

# Hundredths of an em, rounded up. Windows and macOS have Arial; Linux's Liberation Sans has its widths.
_REGULAR = {
    23: "'ijl’", 28: " !,./:;I[\\]ft|·", 34: "()-`r{}", 39: '"*', 50: "^Jcksvxyz",
    56: "#$0123456789?L_abdeghnopqu–«»", 62: "+<=>~×FTZ", 67: "&ABEKPSVXY", 73: "CDHNRUw", 78: "GOQ",
    84: "Mm", 95: "%W",
}  # fmt: skip
_BOLD = {
    28: "' ,./I\\ijl|·’", 34: "!()-:;[]`ft", 39: "*r{}", 50: '"z', 56: "#$0123456789J_aceksvxy–«»",
    62: "+<=>^~×?FLTZbdghnopqu", 67: "EPSVXY", 73: "&ABCDHKNRU", 78: "GOQw", 89: "%Mm", 95: "W",
}  # fmt: skip
_REGULAR_EMS, _BOLD_EMS = (
    {character: hundredths / 100 for hundredths, characters in face.items() for character in characters}
    for face in (_REGULAR, _BOLD)
)
_OTHER_EM, _WIDE_EM = 1.05, 1.3  # Other scripts, and emoji, come from fonts that we cannot know.
_SLACK = 1.02  # for renderers that round each glyph


def printable(text: str) -> str:
    """On one line, and without the characters that a slide cannot hold."""
    return " ".join("".join(c if c.isprintable() else " " for c in text).split())


def text_width(text: str, size: float, bold: bool = False) -> float:
    return sum(_em(character, bold) for character in text) * size * _SLACK


def fit(text: str, width: float, size: float, *, bold: bool = False, lines: int = 1) -> str:
    """The text with plain spacing, cut with '…' if it would wrap to more than `lines`."""
    text = " ".join(text.split())

    def too_long(candidate: str) -> bool:
        return line_count(candidate, width, size, bold) > lines

    def cut(kept: int) -> str:
        return text[:kept].rstrip() + "…"

    if not too_long(text):
        return text
    return cut(bisect_left(range(1, len(text)), True, key=lambda kept: too_long(cut(kept))))


def fit_name(name: str, width: float, size: float, *, bold: bool = False) -> str:
    """The name on one line, cut in the middle if need be: tails often differ only in how they end."""
    name = " ".join(name.split())

    def too_long(candidate: str) -> bool:
        return text_width(candidate, size, bold) > width

    def cut(kept: int) -> str:
        return f"{name[: kept // 2]}…{name[len(name) - (kept + 1) // 2 :]}"

    if not too_long(name):
        return name
    return cut(bisect_left(range(1, len(name)), True, key=lambda kept: too_long(cut(kept))))


def line_count(text: str, width: float, size: float, bold: bool = False) -> int:
    """Lines break between words, and inside a word only if it is longer than a line."""
    space = text_width(" ", size, bold)
    lines, used = 1, 0.0
    for word in text.split():
        if used and used + space + text_width(word, size, bold) > width:
            lines, used = lines + 1, 0.0
        elif used:
            used += space
        for character in word:
            advance = text_width(character, size, bold)
            if used and used + advance > width + 1e-6:
                lines, used = lines + 1, 0.0
            used += advance
    return lines


def fixed_lines(text: str, width: float, size: float, bold: bool = False) -> list[str]:
    """In its measured lines if it wraps and has a `HYPHENATED` word, and else whole."""
    if not HYPHENATED.search(text):
        return [text]
    lines: list[str] = []
    for word in text.split():
        if lines and text_width(f"{lines[-1]} {word}", size, bold) <= width:
            word = f"{lines.pop()} {word}"
        lines.append(word)
    return lines if all(text_width(line, size, bold) <= width for line in lines) else [text]


@lru_cache(maxsize=4096)
def _em(character: str, bold: bool) -> float:
    unaccented = unicodedata.normalize("NFD", character)[0]
    other = _WIDE_EM if unicodedata.east_asian_width(character) in "WF" else _OTHER_EM
    return (_BOLD_EMS if bold else _REGULAR_EMS).get(unaccented, other)
