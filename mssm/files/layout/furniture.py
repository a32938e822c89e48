"""What stands on a board among its data: bands, markings and ditto marks. None of it is an aircraft."""

from __future__ import annotations

import re

from mssm.files.formats.sheet import LITERAL, Cell
from mssm.text import MONTHS

_DITTOS = {'"', "'", "“", "”", "„", "″", "’’", "〃", '-"-', ",,", "^", "↑", "do.", "ditto", "same"}
_DITTOS |= {"same as above", "as above", "s/a", "cont", "cont.", "(cont)", "(cont.)", "cont'd", "continued"}
_DITTOS |= {"-do-", "saa", "...", "…", '""', '" "', "“”", "“ ”"}
_MARKING = re.compile(
    r"\W*(exercise|unclass(ified)?|cui|fouo|controlled|confidential|secret|(for )?official use only|draft"
    r"|page \d+( of \d+)?|end of (report|list|board)|/+signed/+|dsn[\d :-]+|fy ?\d\d|(rev\.? |v\d+\.)\d+"
    rf"|\d\d? ?({'|'.join(MONTHS)}) ?(20)?\d\d|\d{{4}}[lz])(\W+(exercise|cui|fouo|unclassified))*\W*",
    re.IGNORECASE,
)
_BAND = re.compile(
    r"\W*((\w{1,7}[ -])?(flight|flt|section|amu|amxs|squadron|sqn|fs|fgs|hangar|row|block)(\W+\w{1,7}|\d\d?)?"
    r"|(sub ?)?totals?\b.*|.+ (sub ?)?totals?|spares?|legend|(cao|as of|updated|printed|prepared by)\b.*"
    r"|(approved|signed|reviewed|poc|pro super|source|notes?):.*|\D+:|avg|average|assigned|possessed"
    r"|\d+ (aircraft|jets)|blk ?\d\d|\d+(fs|amu)|[a-z]{1,2}-\d\d[a-z]"
    r"|(\d(st|nd|rd|th)|first|second|third|am|pm|night) go)\W*",
    re.IGNORECASE,
)
_HOURS = re.compile(r"\W*(in )?(h|hrs?|hours?|h+:mm|local)\W*", re.IGNORECASE)
_TAIL = re.compile(
    r"\*?(\d{1,7}|(af ?)?\d\d[- ]\d{3,5}|[a-z]{1,2}[- ]?\d{3,5})( ?\(.*\)| ?\*+)?", re.IGNORECASE
)
_ALL_ZULU = re.compile(r"\ball times (are )?(in )?(z|zulu|utc|gmt)\b", re.IGNORECASE)


def is_ditto(cell: Cell) -> bool:
    return isinstance(cell, str) and cell.casefold() in _DITTOS


def is_unit(cell: Cell) -> bool:
    """What a row under the headings says of hours. Any other unit would change the figures."""
    return _fits(_HOURS, cell)


def is_marking(cell: Cell) -> bool:
    """EXERCISE, CUI, Page 1 of 2 and the like, which may stand in any column."""
    return _fits(_MARKING, cell)


def is_band(cell: Cell) -> bool:
    """A marking, or what divides a fleet or sums it up, such as Flight 1."""
    return is_marking(cell) or _fits(_BAND, cell)


def says_zulu(cell: Cell) -> bool:
    """A title or a footer such as ALL TIMES ZULU."""
    return isinstance(cell, str) and cell[:1] != LITERAL and bool(_ALL_ZULU.search(cell))


def looks_like_tail(text: str) -> bool:
    """Mostly a number, as 88-0412, A102 and 102 (CANN) are."""
    return bool(_TAIL.fullmatch(text))


def _fits(pattern: re.Pattern[str], cell: Cell) -> bool:
    return isinstance(cell, str) and len(cell) < 80 and cell[:1] != LITERAL and bool(pattern.fullmatch(cell))
