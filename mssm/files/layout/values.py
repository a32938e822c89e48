"""One cell as hours, a whole number, or a yes or no. What could mean two things is refused."""

from __future__ import annotations

import re
import unicodedata
from datetime import datetime, timedelta
from functools import lru_cache
from typing import Generic, NamedTuple, TypeVar

import numpy as np

from mssm import limits
from mssm.files.formats.sheet import LITERAL, Cell, Unsaved, quoted, shown
from mssm.scenario import Floats

T = TypeVar("T")

UNKNOWN = "TBD"
EXCEL_ERROR = re.compile(r"#(REF!|N/A|VALUE!|DIV/0!|NAME\?|NUM!|NULL!|SPILL!|CALC!|#+)|Err:\d+")

_ZERO = {"", "-", "--", "–", "—"}
_NOTHING = _ZERO | {"n/a", "na", "n.a.", "none", "nil"}
_UNKNOWN = re.compile(
    r"(etic |edd |eta )?(tb[dac]|t\.b\.d|unkn?|unknown|not known|pending)\.?|no (etic|edd|eta|date)"
)
_YES = {"1", "x", "y", "yes", "true", "required", "✓", "✔", "√", "×", "ja", "oui", "wahr", "vrai"}
_WITH_FOOTNOTE = re.compile(r"x ?(\d(, ?\d)*|\((notes? )?[\d, ]+\)|[*¹²³]+)")
_NO = _ZERO | {"0", "n", "no", "false", "nein", "non", "falsch", "faux"}

_PLAIN = re.compile(r"[+-]?(\d+[.,]?\d*|[.,]\d+)(e[+-]?\d+)?")
_TWO_READINGS = re.compile(r"[1-9]\d{0,2}([.,])\d{3}")
_GROUPED = re.compile(r"(?P<whole>[1-9]\d{0,2}(?P<mark>[.,' ’])\d{3}((?P=mark)\d{3})*)([.,](?P<part>\d+))?")
_CLOCK = re.compile(r"(\d{1,9}):([0-5]\d)(?::([0-5]\d))?(?: ?(?:h|hrs?|hours?))?")
_HOURS_AND_MINUTES = re.compile(r"(\d{1,9}) ?(?:h|hrs?|hours?) ?([0-5]\d|\d(?= ?m)) ?(?:m|mins?|minutes?)?()")
_WITH_UNIT = re.compile(r"(.*\d) ?(h|hrs?|hours?|mins?|minutes?|d|days?)\.?")
_PLUS = re.compile(r"\d+\+[0-5]\d")
_HOURS_IN = {"h": 1, "m": 1 / 60, "d": 24}


class BadValueError(Exception):
    """A problem that does not know its place yet."""

    def __init__(self, fault: str, remedy: str) -> None:
        self.fault, self.remedy = fault, remedy


class Understood(NamedTuple, Generic[T]):
    value: T
    shown: str
    """The value in words, for showing back."""
    doubt: str = ""
    """A sentence on what had to be assumed. If that is wrong, so is the plan."""


def rounded_up(exact: Floats) -> Floats:
    """To tenths. Rounding first keeps a formula's 0.30000000000000004 at 0.3."""
    return np.ceil(np.round(exact * 10, 6)) / 10 + 0.0


def is_unknown(cell: Cell) -> bool:
    """TBD, UNK and the like."""
    return bool(_UNKNOWN.fullmatch(plain_text(cell)))


def says_nothing(cell: Cell) -> bool:
    """A blank, a dash, N/A and the like, unless it is marked as text."""
    return isinstance(cell, str) and cell.casefold() in _NOTHING


def is_idle(cell: Cell) -> bool:
    """What a formula gives that has been filled down past the data."""
    if isinstance(cell, str):
        return (
            cell in ("0", "0.0", "0,0", "0:00", "FALSE") or cell in _ZERO or bool(EXCEL_ERROR.fullmatch(cell))
        )
    return isinstance(cell, Unsaved) or cell in (0.0, timedelta())


def hours(cell: Cell, decimal_mark: str | None = None) -> float:
    value = amount(cell, decimal_mark)
    if not 0 <= round(value, 9) <= limits.MAX_HOURS:
        fault = "is negative" if value < 0 else "is too many hours"
        raise BadValueError(f"{quoted(cell)} {fault}.", f"Use hours from 0 to {limits.MAX_HOURS:,}.")
    return value


def amount(cell: Cell, decimal_mark: str | None = None) -> float:
    """Hours of any size, as a total may be."""
    check_computed(cell)
    if isinstance(cell, datetime):
        remedy = (
            "Excel may have turned the entry into one. Format the cell as a number, and retype the hours."
        )
        raise BadValueError(f"{quoted(cell)} is a date, not hours.", remedy)
    if isinstance(cell, timedelta):
        value: float | None = round(cell.total_seconds()) / 3600
    else:
        value = cell if isinstance(cell, float) else _typed_hours(plain_text(cell), decimal_mark)
    if value is None:
        raise BadValueError(f"{quoted(cell)} is not a number of hours.", "Type hours as 1.5, 1:30 or 2 h.")
    return value


def hours_within(cell: Cell, least: float, most: float, decimal_mark: str | None = None) -> float:
    """Read flying hours, which are not rounded up as repairs are. Aircrew write 1:30 as 1+30."""
    value = amount(
        cell.replace("+", ":") if isinstance(cell, str) and _PLUS.fullmatch(cell) else cell, decimal_mark
    )
    if not least <= value <= most:
        raise BadValueError(f"{quoted(cell)} is not allowed.", f"Use hours from {least} to {most:,}.")
    return value


def share(cell: Cell) -> Understood[float]:
    """Read 10%, 0.1 or 10 as a tenth."""
    check_computed(cell)
    text = plain_text(cell)
    bare = text.removesuffix("%").strip()
    value = float(bare.replace(",", ".")) if _PLAIN.fullmatch(bare) else -1
    if not 0 <= value <= 100:
        raise BadValueError(f"{quoted(cell)} is not a rate.", "Type it from 0% to 100%.")
    if bare != text or value > 1:
        return Understood(value / 100, "")
    doubt = f"{quoted(cell)} is read as {value:.0%}. If it is a percentage, add the sign."
    return Understood(value, "", doubt if value >= 0.5 else "")


def whole(cell: Cell, least: int, most: int, decimal_mark: str | None = None) -> int:
    check_computed(cell)
    value = _number(plain_text(cell), decimal_mark)
    if value is None or not least <= value <= most or not value.is_integer():
        fault = "the cell is blank." if cell == "" else f"{quoted(cell)} is not allowed."
        raise BadValueError(fault, f"Use a whole number from {least} to {most:,}.")
    return int(value)


def mark(cell: Cell) -> float:
    """One where the MESL says that a subsystem is needed, else zero."""
    remedy = "Put X, yes or 1 where the mission needs the subsystem. Elsewhere put no, 0 or nothing."
    return float(bool(_WITH_FOOTNOTE.fullmatch(plain_text(cell))) or yes_or_no(cell, remedy))


def is_yes(cell: Cell) -> bool:
    return plain_text(cell) in _YES


def is_no(cell: Cell) -> bool:
    return plain_text(cell) in _NO | _NOTHING


def yes_or_no(cell: Cell, remedy: str = "Put yes or X, or else no or nothing.") -> bool:
    check_computed(cell)
    text = plain_text(cell)
    if _PLAIN.fullmatch(text):
        text = f"{float(text.replace(',', '.')):g}"
    if text not in _YES | _NO | _NOTHING:
        raise BadValueError(f"{quoted(cell)} is neither yes nor no.", remedy)
    return text in _YES


def check_computed(cell: Cell) -> None:
    if isinstance(cell, Unsaved):
        fault = f"the formula {quoted(cell)} has no saved value."
        raise BadValueError(fault, "Open the workbook in Excel and save it, or type the value.")
    if isinstance(cell, str) and EXCEL_ERROR.fullmatch(cell):
        raise BadValueError(f"{quoted(cell)} is an Excel error.", "Mend the formula, or type the value.")


@lru_cache(maxsize=4096)
def plain_text(cell: Cell) -> str:
    """In lower case with single spaces, as the patterns expect."""
    text = shown(cell).removeprefix(LITERAL).replace("−", "-")
    if len(text) > limits.MAX_NAME_LENGTH:  # No number is this long, and patterns are slow to say so.
        return "…"
    # Full-width digits become plain ones; '2²' and '1½' must not become 22 and 11/2.
    text = re.sub("[\uff01-\uff5e]", lambda wide: unicodedata.normalize("NFKC", wide[0]), text)
    return " ".join(text.casefold().split())


def _typed_hours(text: str, decimal_mark: str | None) -> float | None:
    if found := _CLOCK.fullmatch(text) or _HOURS_AND_MINUTES.fullmatch(text):
        return int(found[1]) + int(found[2]) / 60 + int(found[3] or 0) / 3600
    if found := _WITH_UNIT.fullmatch(text):
        units = _number(found[1], decimal_mark)
        return None if units is None else units * _HOURS_IN[found[2][0]]
    return _number(text, decimal_mark)


def _number(text: str, decimal_mark: str | None) -> float | None:
    if text in _ZERO:
        return 0.0
    if (found := _TWO_READINGS.fullmatch(text)) and found[1] != decimal_mark:
        large, small = text.replace(found[1], ""), f"{float(text.replace(',', '.')):g}"
        remedy = "Write it with no thousands separator, or with one decimal."
        raise BadValueError(f"'{text}' could mean {large} or {small}.", remedy)
    if _PLAIN.fullmatch(text):
        return float(text.replace(",", "."))
    if (found := _GROUPED.fullmatch(text)) and found["mark"] not in text[found.end("whole") :]:
        return float(f"{found['whole'].replace(found['mark'], '')}.{found['part'] or 0}")
    return None
