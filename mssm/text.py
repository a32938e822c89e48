"""How names are matched, and how hours, times and counts are written."""

from __future__ import annotations

import math
import unicodedata
from collections.abc import Sequence
from datetime import date, datetime
from decimal import Decimal

TWCT_EXPLAINED = (
    "TWCT (total weighted completion time) adds up each mission's hours until ready, "
    "times its weight. Lower is better."
)

# Spelled out because strftime follows the locale, and the rest of the sentence does not.
DAYS = ("Mon", "Tue", "Wed", "Thu", "Fri", "Sat", "Sun")
MONTHS = ("Jan", "Feb", "Mar", "Apr", "May", "Jun", "Jul", "Aug", "Sep", "Oct", "Nov", "Dec")


def name_key(name: str) -> str:
    """Two names are the same if they differ only in letter case or spacing."""
    return " ".join(unicodedata.normalize("NFC", name).casefold().split())


def number(value: float) -> str:
    """7134.0 as '7,134' and 1515.5 as '1,515.5'."""
    return f"{round(value, 1) + 0.0:,.1f}".removesuffix(".0")


def plain_number(value: float) -> int | float:
    """A whole value as an int, so that JSON and CSV show 7134 and not 7134.0."""
    return int(value) if value == int(value) else float(value)


def percent(share: float, decimals: int = 1) -> str:
    """'58.5%'. Rounded, but never so that a little reads as none, or nearly all as all."""
    if 0 < abs(share) < 0.01:
        return f"{Decimal(f'{share * 100:.2g}'):f}%" if decimals else "under 1%"
    nearly_all = 1 - 0.01 / 10**decimals
    return f"over {nearly_all:.{decimals}%}" if nearly_all < share < 1 else f"{share:.{decimals}%}"


def odds(chance: float) -> str:
    """Rounded down, so that it reads 100% only if it never failed."""
    return percent(math.floor(round(chance * 100, 6)) / 100 or chance, 0)


def solve_time(seconds: float) -> str:
    """'0.3 ms', '21 ms', '1.5 s': at least two digits, until they are only noise."""
    if seconds >= 0.9995:
        return f"{seconds:,.1f} s"
    return f"{max(seconds * 1000, 0.1):.{1 if seconds < 0.00995 else 0}f} ms"


def duration(hours: float) -> str:
    return f"{number(hours)} h"


def date_and_time(moment: datetime) -> str:
    """'Tue 22 Dec 2026 14:30'."""
    return f"{DAYS[moment.weekday()]} {moment.day} {MONTHS[moment.month - 1]} {moment.year} {moment:%H:%M}"


def day_and_month(day: date) -> str:
    """'Tue 22 Dec'."""
    return f"{DAYS[day.weekday()]} {day.day} {MONTHS[day.month - 1]}"


def counted(count: int, singular: str, plural: str | None = None) -> str:
    """'1 crew', '2 crews'."""
    return f"{count:,} {singular if count == 1 else plural or singular + 's'}"


def listed(names: Sequence[str], most: int = 6) -> str:
    """'A, B and C', cut to 'A, B and 7 more' past `most` names."""
    if len(names) > most:
        return f"{', '.join(names[:most])} and {len(names) - most:,} more"
    return " and ".join(filter(None, [", ".join(names[:-1]), *names[-1:]]))


def shortened(text: str, most: int) -> str:
    """The text in at most so many characters, ending in '…' if it is cut."""
    return text if len(text) <= most else text[: most - 1] + "…"


def verb(count: int, singular: str, plural: str) -> str:
    return singular if count == 1 else plural


def sentence(phrase: str) -> str:
    """The phrase with a capital. Unlike `str.capitalize`, it leaves the names in it as they are."""
    return phrase[:1].upper() + phrase[1:]
