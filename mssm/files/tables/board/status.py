"""The words by which a board says that an aircraft is sound or broken, and a write-up closed."""

from __future__ import annotations

import re

from mssm.files.formats.sheet import LITERAL, Cell
from mssm.files.layout import values
from mssm.files.layout.values import plain_text

_SOUND = re.compile(
    r"f?mc( jets| aircraft)?|fully mission capable|mission capable|ok|up|good|green"
    r"|ready|spare|flying|available|serviceable"
    r"|cr|crew ready|code 1|no (write-?ups?|faults?|discrepanc(y|ies)|defects?)( noted)?"
)
_CLOSED = re.compile(
    r"(closed|complete|completed|c/w|cw|done|fixed|repaired|cleared|corrected|signed off|cancell?ed|void)"
    r"( (out|write.?ups?|jobs?|items?|today|yesterday|since .*|(on )?\d.*))?"
)
_GROUNDED = re.compile(r"(t?nmc[msb]?[su]?|not mission capable|down|grounded|depot|phase|cann)\b.*|red( x)?")
_AWAITING_PARTS = re.compile(r"t?[np]mc[sb]\b.*|awp|micap")


def is_sound(cell: Cell) -> bool:
    return values.says_nothing(cell) or _says(_SOUND, cell)


def is_closed(cell: Cell) -> bool:
    return _says(_CLOSED, cell)


def is_grounded(cell: Cell) -> bool:
    return _says(_GROUNDED, cell)


def awaits_parts(cell: Cell) -> bool:
    return _says(_AWAITING_PARTS, cell)


def is_in_work(cell: Cell) -> bool:
    return plain_text(cell) in ("in work", "in-work", "inw", "iw", "in progress")


def heads_section(cell: Cell) -> bool:
    """Whether, as a band, it gives the status of the rows below it."""
    return is_closed(cell) or is_grounded(cell) or _says(_SOUND, cell) or plain_text(cell) in ("pmc", "open")


def literal_if_word(text: str) -> str:
    return LITERAL + text if is_sound(text) else text


def _says(pattern: re.Pattern[str], cell: Cell) -> bool:
    return (
        isinstance(cell, str)
        and cell[:1] != LITERAL
        and bool(pattern.fullmatch(plain_text(cell).strip("-–—*=:. ")))
    )
