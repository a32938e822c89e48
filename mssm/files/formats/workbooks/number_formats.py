"""What a workbook's number means, which only its format tells."""

from __future__ import annotations

import re
from datetime import datetime, time, timedelta
from functools import lru_cache
from typing import Literal

from mssm.files.formats.sheet import Cell

EPOCH_1900, EPOCH_1904 = datetime(1899, 12, 30), datetime(1904, 1, 1)
DAY = timedelta(days=1)

BUILT_IN = {
    **dict.fromkeys([9, 10, 67, 68], "0%"),
    **dict.fromkeys([14, 15, 16, 17, 22, *range(27, 37), *range(50, 59), 71, 72, 73, 74, 77, 81], "y-m-d"),
    **dict.fromkeys([18, 19, 20, 21, 32, 33, 45, 46, 47, 75, 76, 78, 79, 80], "h:mm"),
}
"""Formats that workbooks name by number alone. Only their kind matters here."""

# Quoted and escaped text, colours and locales: the h of 0.0 "h" does not make a time.
_DECORATION = re.compile(r'"[^"]*"|[\\_*].|\[(?![hms]+\])[^\]]*\]|general|standard')
_TOKEN = re.compile(r'"(?P<quoted>[^"]*)"|\\(?P<escaped>.)|[_*].|\[[^\]]*\]|(?P<code>(?i:general)|.)')
_PLACEHOLDERS = {"0": "0", "#": "", "?": "", "general": ""}  # and what each shows with no digit to show
_UNIT = re.compile(r"[\d.,\s]*(d|days?|mins?|minutes?)\.?", re.IGNORECASE)
_NAME = re.compile(r"(?!.*\d[.,]\d)(0\d|[^\W\d_]|\d+[-:/]\d).*")
_DURATION = re.compile(r"(-?)P(?:(\d+)D)?(?:T(?:(\d+)H)?(?:(\d+)M)?(?:([\d.]+)S)?)?")
_MOST_DAYS = 10_000  # More is a date whose format shows only its time, as an ETIC's often does.
_LONGEST_FORMAT = 255  # Excel's own limit


def as_formatted(value: float, number_format: str, epoch: datetime) -> Cell:
    try:
        match kind_of(number_format):
            case "duration" if value < _MOST_DAYS:
                return timedelta(seconds=round(value * 86_400))
            case "date" | "duration":
                return epoch + timedelta(seconds=round(value * 86_400))
            case "percent" if value:
                return f"{value * 100:g}%"
            case "worded":
                return as_shown(value, _rendered(value, number_format))
            case _:
                return value
    except (OverflowError, ValueError):
        return "########"  # as Excel shows it


def as_shown(value: float, text: str) -> Cell:
    """The number, unless the text that shows it makes it a name (0412, 88-0412, A0412) or gives a unit."""
    if value > 0 and len(text) <= _LONGEST_FORMAT:
        if unit := _UNIT.fullmatch(text):
            return f"{value:.15g} {unit[1]}"
        if value.is_integer() and _NAME.fullmatch(text) and f"{value:.0f}" in re.sub(r"\D", "", text):
            return text
    return value


@lru_cache(maxsize=256)
def kind_of(number_format: str) -> Literal["date", "duration", "percent", "worded", "number"]:
    codes = set(_DECORATION.sub("", number_format[:_LONGEST_FORMAT].casefold()).partition(";")[0])
    timed = codes & {"h", "s"} or {"[", "m"} <= codes
    if codes & {"d", "y"} or ("m" in codes and not timed):
        return "date"
    if timed or "%" in codes:
        return "duration" if timed else "percent"
    samples = (as_shown(value, _rendered(value, number_format)) for value in (1.0, 123456789.0))
    return "worded" if any(isinstance(sample, str) for sample in samples) else "number"


def days_from_iso(text: str, epoch: datetime) -> float:
    """A date, a time of day or a duration in ISO 8601, as the number of days that Excel would hold."""
    if found := _DURATION.fullmatch(text):
        days, hours, minutes, seconds = (float(part or 0) for part in found.groups()[1:])
        return (-1 if found[1] else 1) * (days + hours / 24 + minutes / 1_440 + seconds / 86_400)
    if ":" in text[:4]:
        return (datetime.combine(epoch, time.fromisoformat(text), None) - epoch) / DAY
    return (datetime.fromisoformat(text).replace(tzinfo=None) - epoch) / DAY


def _rendered(value: float, number_format: str) -> str:
    """The value's whole part in the format's first section, filled in from the right as Excel does."""
    digits, parts = list(f"{value:.0f}"), list(_parts(number_format))
    places = [at for at, (is_place, _) in enumerate(parts) if is_place]
    texts = [text for _, text in parts]
    for at in reversed(places):
        if digits:
            texts[at] = digits.pop()
    if places:
        texts[places[0]] = "".join(digits) + texts[places[0]]
    return "".join(texts).strip()


@lru_cache(maxsize=256)
def _parts(number_format: str) -> tuple[tuple[bool, str], ...]:
    """Whether each part of a format is a place for a digit of the whole part, and its text."""
    parts, whole = [], True
    for token in _TOKEN.finditer(number_format[:_LONGEST_FORMAT]):
        code = token["code"] or ""
        if code == ";":
            break
        if code == "/":  # A fraction is a plain number.
            return ()
        whole &= code != "."
        if code.lower() in _PLACEHOLDERS:
            parts.append((whole, _PLACEHOLDERS[code.lower()]))
        else:
            parts.append((False, token["quoted"] or token["escaped"] or code.strip("@")))
    return tuple(parts)
