"""The words by which a board says that an aircraft is sound or broken, and a write-up closed."""

from __future__ import annotations

import re
from functools import lru_cache

from mssm.files.formats.sheet import LITERAL, Cell
from mssm.files.layout import values
from mssm.files.layout.values import plain_text

_SOUND = re.compile(
    r"f?mc(/cr)?|fully mission capable|mission capable|ok|up|good|green"
    r"|ready|spare|flying|available|serviceable"
    r"|cr|crew ready|code 1|no (open )?(write.?ups?|faults?|discrepanc(y|ies)|defects?)( noted)?"
)
_CLOSED = re.compile(
    r"((write.?ups?|jobs?|items?|discrepancies) )?"
    r"(closed|clsd|comp|complete|completed|c/w|cw|complied with|done|fixed|repaired|cleared|corrected"
    r"|resolved|finished|signed off|cnd|ops (ck|chk|check) good|cancell?ed|void)"
    r"( (out|write.?ups?|jobs?|items?|today|yesterday|(since|last|this) .*"
    r"|on (days|swings|mids)|(on )?\d.*))?"
)
_GROUNDED = re.compile(
    r"((aircraft|jets) )?((in|at) )?(t?nmc[msb]?[su]?|not (mission capable|available)|non.?possessed|deployed"
    r"|down|broken?|grounded|impounded|depot|phase|cann)\b.*|red( x)?"
)
_OTHER_SECTIONS = re.compile(r"pmc[msb]?|open( write.?ups| jobs| items)?")
_NOTED_CLOSED = re.compile(r"(^|[-–(:] ?)(closed|c/w|cleared|completed?|fixed) ?([-–):]|$)")
_AWAITING_PARTS = re.compile(r"t?[np]mc[sb]\b.*|awp|micap")
_OPEN = re.compile(
    r"(t?[np]mc|open|not |incomplete|aw[mpt]|await|wait|defer|hold|pending|t/?s|troubleshoot|parts|working)"
    r".*|o|new|active|yellow|amber|code [23]|x|/"
)
_OF_A_GROUP = re.compile(r"( jets| aircraft)?( ?\(\d\d?\))?$")
_AFTER_TAIL = re.compile(r".*\d{3}\W+([a-z][a-z /]*)\)?", re.IGNORECASE)


def is_sound(cell: Cell) -> bool:
    return values.says_nothing(cell) or _says(_SOUND, cell)


def is_closed(cell: Cell) -> bool:
    return _says(_CLOSED, cell)


def is_noted_closed(cell: Cell) -> bool:
    """A discrepancy such as 'CLOSED - gun jam' or 'Gun jam (C/W)'."""
    return isinstance(cell, str) and cell[:1] != LITERAL and bool(_NOTED_CLOSED.search(plain_text(cell)))


def is_grounded(cell: Cell) -> bool:
    return _says(_GROUNDED, cell)


def awaits_parts(cell: Cell) -> bool:
    return _says(_AWAITING_PARTS, cell)


def is_in_work(cell: Cell) -> bool:
    return plain_text(cell) in ("in work", "in-work", "inw", "iw", "in progress")


def is_understood(cell: Cell) -> bool:
    tests = is_sound, is_closed, is_grounded, awaits_parts, is_in_work, values.is_unknown
    return _says(_OPEN, cell) or any(test(cell) for test in tests)


def after_tail(cell: Cell) -> str:
    """The NMC of '0412 (NMC)'."""
    found = isinstance(cell, str) and cell[:1] != LITERAL and _AFTER_TAIL.fullmatch(cell[:80])
    return found[1] if found and (is_grounded(found[1]) or found[1].upper().startswith("PMC")) else ""


def heads_section(cell: Cell) -> bool:
    """Whether, as a band, it gives the status of the rows below it."""
    return any(_says(words, cell) for words in (_CLOSED, _GROUNDED, _SOUND, _OTHER_SECTIONS))


def literal_if_closing(text: str) -> str:
    return LITERAL + text if is_noted_closed(text) else text


def literal_if_word(text: str) -> str:
    return LITERAL + text if is_sound(text) else text


def _says(pattern: re.Pattern[str], cell: Cell) -> bool:
    return isinstance(cell, str) and cell[:1] != LITERAL and bool(pattern.fullmatch(_bare(cell)))


@lru_cache(maxsize=4096)
def _bare(text: str) -> str:
    """'-- FMC jets (4) --' is 'fmc'."""
    return _OF_A_GROUP.sub("", plain_text(text).strip("-–—*=:. "))
