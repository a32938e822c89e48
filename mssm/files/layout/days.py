"""One cell as a time of day, a date or a list of weekdays."""

from __future__ import annotations

import re
from collections.abc import Iterable, Sequence
from contextlib import suppress
from datetime import date, datetime, time, timedelta
from itertools import groupby

from mssm.files.formats.sheet import Cell, quoted
from mssm.files.layout.values import BadValueError, check_computed, plain_text
from mssm.model.roster import EVERY_DAY
from mssm.text import DAYS, MONTHS

EXCEL_EPOCH = datetime(1899, 12, 30)
WEEKDAY = (
    r"(?:mon(?:day)?|tue(?:s|sday)?|wed(?:s|nesday)?|thu(?:rs?|rsday)?|fri(?:day)?"
    r"|sat(?:urday)?|sun(?:day)?)"
)

_DAY = timedelta(days=1)
_LONGEST_AGO = 60 * _DAY
"""A date with no year lies no further back than this. Boards look ahead."""
_JULIAN_AHEAD = 420 * _DAY

_TIME = re.compile(
    r"(?P<hour>\d\d?)(?:[:h]?(?P<minute>[0-5]\d)(?::(?P<second>[0-5]\d(?:\.\d{1,6})?))?)?"
    r" ?(?:(?P<half>[ap])\.?m?\.?|h|hrs?)?"
)
_MONTH = (
    r"(?P<month>jan(?:uary)?|feb(?:ruary)?|mar(?:ch)?|apr(?:il)?|may|june?|july?|aug(?:ust)?"
    r"|sep(?:t|tember)?|oct(?:ober)?|nov(?:ember)?|dec(?:ember)?)\.?"
)
_SPELLED_DATES = (
    re.compile(rf"(?P<day>\d\d?)(?:st|nd|rd|th|\.)?[ /-]?{_MONTH}(?:[ /-]?(?P<year>\d\d|20\d\d))?"),
    re.compile(rf"{_MONTH}[ /-]?(?P<day>\d\d?)(?:st|nd|rd|th)?(?:[ /-](?P<year>\d\d|20\d\d))?"),
    re.compile(r"(?P<year>\d{4})(?P<mark>[/.-])(?P<month>\d\d?)(?P=mark)(?P<day>\d\d?)"),
    re.compile(r"(?P<year>20\d\d)(?P<month>\d\d)(?P<day>\d\d)"),
    re.compile(r"(?P<day>\d\d?)\.(?P<month>\d\d?)\.(?P<year>\d\d|\d{4})"),
)
_EITHER_WAY = re.compile(r"(\d\d?)/(\d\d?)(?:/(\d\d|\d{4}))?|(\d\d?)-(\d\d?)-(\d\d|\d{4})")
_JULIAN = re.compile(r"(?:jd? ?)?(\d|\d\d|20\d\d)-?(\d{3})")

_DAY_SETS = {
    **dict.fromkeys(("daily", "everyday", "all", "allweek", "7days", "mtwtfss", "smtwtfs"), "mon-sun"),
    **dict.fromkeys(("weekdays", "weekday", "mtwrf", "mtwtf", "mtwthf"), "mon-fri"),
    **dict.fromkeys(("mtwr", "mtwt", "mtwth"), "mon-thu"),
    **dict.fromkeys(("weekends", "weekend"), "sat-sun"),
}
_DAY_NAMES = ("mondays", "tuesdays", "wednesdays", "thursdays", "fridays", "saturdays", "sundays")


def time_of_day(cell: Cell) -> time:
    """'0700', '7:00', '3 PM' or an Excel time. 2400 is midnight."""
    check_computed(cell)
    since = since_midnight(cell)
    text = plain_text(cell).removesuffix("l").strip()
    if since is None:  # Here 7 is 07:00, since the column holds no durations.
        since = since_midnight(f"{text}:00" if text.isdecimal() and len(text) < 3 else text)
    if since is None:
        fault = "the cell is blank." if cell == "" else f"{quoted(cell)} is not a time of day."
        raise BadValueError(fault, "Type the local time on the 24-hour clock, as 0700 or 15:30.")
    return (datetime.min + since).time()


def span(cell: Cell) -> tuple[Cell, Cell] | None:
    """The two ends of '0700-1500'."""
    ends = re.split(r" ?(?:[-–—]|\bto\b) ?", plain_text(cell))
    return (ends[0], ends[1]) if len(ends) == 2 and all(end[:1].isdigit() for end in ends) else None


def since_midnight(cell: Cell) -> timedelta | None:
    """None if the cell is no time of day. A bare 8 is none, since it could as well be hours."""
    if isinstance(cell, timedelta):
        return cell if timedelta() <= cell <= _DAY else None
    text = {"noon": "1200", "midnight": "2400"}.get(text := plain_text(cell), text)
    found = _TIME.fullmatch(text)
    if not found or not (found["minute"] or found["half"]):
        return None
    hour = int(found["hour"])
    if found["half"]:
        if not 1 <= hour <= 12:
            return None
        hour = hour % 12 + 12 * (found["half"] == "p")
    since = timedelta(hours=hour, minutes=int(found["minute"] or 0), seconds=float(found["second"] or 0))
    return since if since <= _DAY else None


def dates(text: str, today: date | None) -> set[date]:
    """Every date that `plain_text` could mean. Without `today`, one that lacks its year means none."""
    for pattern in _SPELLED_DATES:
        if found := pattern.fullmatch(text):
            month = found["month"]
            number = int(month) if month.isdecimal() else MONTHS.index(month[:3].title()) + 1
            return _dated(found["year"], number, int(found["day"]), today)
    if found := _EITHER_WAY.fullmatch(text):
        first, second, year = found.groups()[:3] if found[1] else found.groups()[3:]
        return _dated(year, int(first), int(second), today) | _dated(year, int(second), int(first), today)
    return julian_dates(text, today)


def julian_dates(text: str, today: date | None) -> set[date]:
    """'6356' or '26356': the end of the year's number, and the day of that year."""
    if not (found := _JULIAN.fullmatch(text)) or (today is None and len(found[1]) == 1):
        return set()
    years = range(today.year - 1, today.year + 3) if today else range(2000, 2100)
    days = {
        day
        for year in years
        if str(year).endswith(found[1]) and 1900 < year < 3000
        if (day := date(year, 1, 1) + (int(found[2]) - 1) * _DAY).year == year
    }
    return {day for day in days if today is None or -_LONGEST_AGO <= day - today <= _JULIAN_AHEAD}


def numbered(digits: str, today: date) -> date | None:
    """The day with this number in its month, or with three digits in its year, from a week ago on."""
    with suppress(OverflowError):
        for day in (today + step * _DAY for step in range(-7, 359)):
            if int(digits) == (day.timetuple().tm_yday if len(digits) == 3 else day.day):
                return day
    return None


def weekday(word: str) -> int:
    return DAYS.index(word[:3].title())


def weekdays(cell: Cell) -> tuple[int, ...] | None:
    """'Mon-Fri', 'Sat, Sun', 'M-F', 'Fri-Mon' or 'Daily', from Monday as 0. None if it is not such a list."""
    text = _DAY_SETS.get(re.sub("[ ,/]", "", text := plain_text(cell)), text)
    text = re.sub(r" ?(?:[-–—]|\b(?:to|thru|through)\b) ?", "-", text.replace(".", ""))
    days: set[int] = set()
    for stretch in re.split(r"(?:[,;/&+ ]|\band\b)+", text):
        ends = [_days_beginning(word) for word in stretch.split("-")]
        if len(ends) > 2 or any(len(end) != 1 for end in ends):
            return None
        first, last = ends[0][0], ends[-1][0]
        days.update((first + step) % 7 for step in range((last - first) % 7 + 1))
    return tuple(sorted(days))


def weekdays_text(days: Iterable[int]) -> str:
    """As `weekdays` reads it back: 'Mon-Wed Sat'."""
    runs = [[DAYS[day] for day in run] for on, run in groupby(EVERY_DAY, set(days).__contains__) if on]
    return " ".join(run[0] if len(run) == 1 else f"{run[0]}-{run[-1]}" for run in runs)


def _days_beginning(word: str) -> Sequence[int]:
    return [day for day, name in enumerate(_DAY_NAMES) if name.startswith("wed" if word == "weds" else word)]


def _dated(year: str | None, month: int, day: int, today: date | None) -> set[date]:
    if year:
        years: Iterable[int] = [int(year) + 2000 * (len(year) == 2)]
    else:
        years = range(today.year - 1, today.year + 2) if today else ()
    for each in years:
        with suppress(ValueError):
            found = date(each, month, day)
            if year or (today and today - found <= _LONGEST_AGO):
                return {found}
    return set()
