"""One cell as a date, a time of day, both, or a list of weekdays, in the forms that people write.

What is left out is taken from the start.
"""

from __future__ import annotations

import re
from collections.abc import Iterable, Iterator, Sequence
from contextlib import suppress
from datetime import UTC, date, datetime, time, timedelta
from itertools import groupby
from typing import NamedTuple

from mssm.clock import Clock
from mssm.files.formats.sheet import LITERAL, Cell, quoted, shown
from mssm.files.layout.values import BadValueError, Understood, check_computed, plain_text
from mssm.model.roster import EVERY_DAY
from mssm.text import DAYS, MONTHS, date_and_time, listed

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
ANY_START = Clock(datetime(2026, 1, 1), "UTC")
"""To tell whether a cell would be a moment, if only there were a start."""

_END_OF_DAY = timedelta(hours=23, minutes=59)
_NEAR = 30 * _DAY
_IN_FULL = "Write it year first, as 2026-12-22 14:30."

_ISO = re.compile(r"\d{4}-\d\d-\d\d[T ]\d.*|\d{8}T\d.*")
_SERIAL = re.compile(r"[45]\d{4}([.,]\d+)?")
"""An Excel date that has lost its format, from 2009 to 2064."""
_DATE_TIME_GROUP = re.compile(r"(\d\d)(\d{4}) ?([zl]) ?([a-z]{3} ?(?:\d\d|\d{4})?)")
_DAY_AND_TIME = re.compile(r"(\d{1,3})/(\d{3}[05])|(\d\d)(\d{4})(?= ?[zl]$)")
"""22/1400, 356/1400 or 221400L. 12/2026 is a month."""
HEDGE = re.compile(r"^(nlt|by|est\.?|approx\.?) |^~|\?$|\(?\best\.?\)$")
_ZONE = re.compile(r"(.*?[\dm]) ?(?:(z|zulu|utc|gmt)|l|lcl|local)")
_NAMED_DAY = re.compile(rf"({WEEKDAY}|today|tomorrow)(?![a-z])\.? ?(.*)")
_ZONE_BEFORE_DATE = re.compile(r"(\d\d:?\d\d) ?(z|zulu|l|local) (.+)")
_RANGE = re.compile(r"(?<![\d/-])(\d\d?) ?(?:[-–—]|to|thru) ?(\d\d?) ?([a-z]{3,9}(?: ?(?:20)?\d\d\b)?)")
OF_PRINTING = re.compile(
    r"\b(cao|as of|printed|updated|created|generated|approved|published)\b((?!\bfor\b|\btimes\b|;| - ).)*"
)
"""When a sheet was made, which is not the day that it is for."""
_DAYS_AHEAD = {"today": 0, "tomorrow": 1}


def time_of_day(cell: Cell) -> time:
    """Read '0700', '7:00', '3 PM' or an Excel time. 2400 is midnight."""
    check_computed(cell)
    since = since_midnight(within_a_day(cell))
    text = plain_text(cell).removesuffix("l").strip()
    if since is None:  # Here 7 is 07:00, since the column holds no durations.
        since = since_midnight(f"{text}:00" if text.isdecimal() and len(text) < 3 else text)
    if since is None:
        fault = "the cell is blank." if cell == "" else f"{quoted(cell)} is not a time of day."
        raise BadValueError(fault, "Type the local time on the 24-hour clock, as 0700 or 15:30.")
    return (datetime.min + since).time()


def within_a_day(cell: Cell) -> Cell:
    """Excel shows 31:00, which a formula makes of 23:00 and eight hours, as 7:00."""
    return cell - _DAY if isinstance(cell, timedelta) and _DAY < cell < 2 * _DAY else cell


def span(cell: Cell) -> tuple[Cell, Cell] | None:
    """Return the two ends of '0700-1500'."""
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
    """Write days as `weekdays` reads them back: 'Mon-Wed Sat'."""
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


class Written(NamedTuple):
    """As much of a moment as a cell gives."""

    day: date | None = None
    time: timedelta | None = None
    zulu: bool = False


def start(cell: Cell, now: Clock | None = None) -> Understood[datetime]:
    """Hour zero. A file must give its date; what is typed may lean on a clock that starts `now`."""
    clock = now or Clock(None, "UTC")
    if exact := cell if isinstance(cell, datetime) else _iso(cell):
        if not 1 < exact.year < 9999:  # No zone could be applied to it.
            raise BadValueError(f"{quoted(cell)} is at the end of the calendar.", "Check the year.")
        return Understood(exact, date_and_time(clock.wall(exact) if now else exact))
    written, doubt = parts_of(cell, clock)
    if written.day is None:
        written = written._replace(day=_today(cell, clock, zulu=written.zulu))
    if written.time is None:
        written, doubt = written._replace(time=timedelta()), f"{quoted(cell)} has no time, so it is 00:00."
    at = _completed(cell, written, clock)
    return Understood(at, date_and_time(clock.wall(at) if now else at), doubt)


def moment(cell: Cell, clock: Clock, *, late: bool = True) -> Understood[datetime]:
    """On the wall clock. A bare time is the next one; a bare date is its end if `late`, else its start."""
    doubt = ""
    if not (at := _iso(cell)):
        written, doubt = parts_of(cell, clock)
        if written.time is None:
            written = written._replace(time=_END_OF_DAY if late else timedelta())
            edge = "end" if late else "start"
            doubt = f"{doubt} {quoted(cell)} has no time, so it is read as the {edge} of that day.".strip()
        at = _completed(cell, written, clock)
        if written.day is None and clock.local(at).date() != clock.at(0).date():
            doubt = f"{quoted(cell)} has no date, so it is read as {date_and_time(clock.wall(at))}."
    if not 1900 <= at.year <= 2999:
        raise BadValueError(f"{quoted(cell)} is in the year {at.year}.", _IN_FULL)
    return Understood(clock.wall(at), date_and_time(clock.wall(at)), doubt)


def bare_time(cell: Cell, clock: Clock) -> timedelta | None:
    """Return the time since midnight, if the cell gives a time of day and no day."""
    readings = list(readings_of(cell, clock))
    return readings[0].time if [each.day for each in readings] == [None] else None


def shift_days(cell: Cell, clock: Clock) -> Understood[tuple[int, ...] | date]:
    """Weekdays, or one date."""
    if weekly := weekdays(cell):
        return Understood(weekly, weekdays_text(weekly))
    if any(each.day and not each.time for each in readings_of(cell, clock)):
        written, doubt = parts_of(cell, clock)
        if written.day and 1900 <= written.day.year <= 2999:
            return Understood(written.day, _in_words(Written(written.day)), doubt)
    fault = "the cell is blank." if cell == "" else f"{quoted(cell)} is neither weekdays nor a date."
    raise BadValueError(fault, "Write the days as Mon-Fri, Sat Sun or Daily, or one date as 2026-12-25.")


def day(cell: Cell, clock: Clock) -> Understood[date]:
    """Read a cell of a column of dates, in which 342 is a day of the year and 8 one of the month."""
    text = plain_text(cell)
    if clock.start and re.fullmatch(r"\d{1,3}", text) and (found := numbered(text, clock.at(0).date())):
        return Understood(found, "")
    found_on = {each.day for each in readings_of(cell, clock) if each.day}
    if len(found_on) == 1:
        return Understood(found_on.pop(), "")
    if found_on or (clock.start is None and readings_of(cell, ANY_START)):
        written, doubt = parts_of(cell, clock)
        if written.day:
            return Understood(written.day, "", doubt)
    raise BadValueError(f"{quoted(cell)} is not a date.", "Write it as 22DEC26, Tue, or Julian 6356.")


def dates_in(cell: Cell, clock: Clock) -> set[date]:
    """Those that a title or a band spells out, as 'Flying schedule, Wed 23 Dec' does."""
    spelled_out = _RANGE.sub(r"\1 \3 , \2 \3", plain_text(cell))  # 04-08 Jan 27
    words = re.sub(r"[(),:]", " ", spelled_out).split()
    found: set[date] = set()
    while words:
        for count in (3, 2, 1):
            text = " ".join(words[:count])
            meant = dates(text, clock.at(0).date() if clock.start else None)
            if meant and not re.fullmatch(r"\d{1,7}([-/]\d+)?", text):  # As in 'Form 2407' or 'Page 1/2'.
                found |= {d for d in meant if len(meant) == 1 or not clock.start or _is_near(d, clock)}
                break
        del words[:count]
    return found


def parts_of(cell: Cell, clock: Clock) -> tuple[Written, str]:
    """What the cell says, and any doubt about it."""
    check_computed(cell)
    readings = readings_of(cell, clock)
    if len(readings) == 1:
        return readings.pop(), ""
    if not readings:
        if clock.start is None and readings_of(cell, ANY_START):
            raise _needs_start(cell)
        fault = "the cell is blank." if cell == "" else f"{quoted(cell)} is not a date and time."
        raise BadValueError(fault, "Write it as 1400, Tue 1400, 22DEC26 1400 or 2026-12-22 14:00.")
    if not re.search(r"\d[/-]\d\d?\b", shown(cell)):
        meanings = listed(sorted(_in_words(each) for each in readings)).replace(" and ", " or ")
        raise BadValueError(f"{quoted(cell)} could mean {meanings}.", _IN_FULL)
    near = [r for r in readings if r.day and clock.start and _is_near(r.day, clock)]
    fault = f"{quoted(cell)} could have the day or the month first."
    if len(near) != 1:
        raise BadValueError(fault, _IN_FULL)
    return near[0], f"{fault} It is read as {_in_words(near[0])}, which is nearer the start."


def readings_of(cell: Cell, clock: Clock) -> set[Written]:
    """Everything that the cell could mean."""
    if exact := cell if isinstance(cell, datetime) else _iso(cell):
        since = exact - exact.replace(hour=0, minute=0, second=0, microsecond=0)
        # A workbook keeps a date with no time as midnight.
        return {Written(exact.date(), since if since or exact is not cell else None)}
    if isinstance(cell, timedelta):
        return {Written(time=cell)} if since_midnight(cell) is not None else set()
    text = plain_text(cell)
    if _SERIAL.fullmatch(text):
        minutes = round(float(text.replace(",", ".")) * 24 * 60)
        return readings_of(EXCEL_EPOCH + timedelta(minutes=minutes), clock)
    text = " ".join(re.sub(r",|@|\bat\b", " ", HEDGE.sub("", text)).split())
    if (short := _DAY_AND_TIME.match(text)) and clock.start:
        day = numbered(short[1] or short[3], clock.at(0).date())
        text = f"{day} {short[2] or short[4]}{text[short.end() :]}"
    if group := _DATE_TIME_GROUP.fullmatch(text):  # 221400Z DEC 26
        text = f"{group[1]}{group[4]} {group[2]}{group[3]}"
    if group := _ZONE_BEFORE_DATE.fullmatch(text):  # 0500L 29 DEC 26
        text = f"{group[3]} {group[1]}{group[2]}"
    zone = _ZONE.fullmatch(text)
    text, zulu = (zone[1], bool(zone[2])) if zone else (text, False)
    today = _today(cell, clock, zulu=zulu) if clock.start else None
    return {Written(day, since, zulu) for day, since in _days_and_times(text, today)}


def _days_and_times(text: str, today: date | None) -> Iterator[tuple[date | None, timedelta | None]]:
    if not (named := _NAMED_DAY.fullmatch(text)):
        yield from _dates_and_times(text, today)
        return
    word, rest = named.groups()
    for day, since in _dates_and_times(rest, today) if rest else [(None, None)]:
        if day is None and today:
            ahead = _DAYS_AHEAD[word] if word in _DAYS_AHEAD else (weekday(word) - today.weekday()) % 7
            yield today + ahead * _DAY, since
        elif day and word not in _DAYS_AHEAD and day.weekday() == weekday(word):
            yield day, since


def _dates_and_times(text: str, today: date | None) -> list[tuple[date | None, timedelta | None]]:
    found: list[tuple[date | None, timedelta | None]] = [(day, None) for day in dates(text, today)]
    if (since := since_midnight(text)) is not None:
        return [*found, (None, since)]
    if any(day and (today is None or abs(day.year - today.year) <= 1) for day, _ in found):
        return found  # In 22 Dec 2026, the year is no time of day.
    for gap in re.finditer("[ /t]", text):
        before, after = text[: gap.start()].strip(), text[gap.end() :].strip()
        for day_text, time_text in ((before, after), (after, before)):
            if (since := since_midnight(time_text)) is not None and (on := dates(day_text, today)):
                return [(day, since) for day in on]
    return found


def _is_near(day: date, clock: Clock) -> bool:
    return abs(day - clock.at(0).date()) <= _NEAR


def _completed(cell: Cell, written: Written, clock: Clock) -> datetime:
    day = written.day or _today(cell, clock, zulu=written.zulu)
    try:
        at = datetime.combine(day, time(), UTC if written.zulu else None) + (written.time or timedelta())
        return at + _DAY if written.day is None and clock.hours_to(at) < 0 else at
    except OverflowError:
        raise BadValueError(f"{quoted(cell)} is at the end of the calendar.", "Check the year.") from None


def _today(cell: Cell, clock: Clock, *, zulu: bool) -> date:
    if clock.start is None:
        raise _needs_start(cell)
    return (clock.at(0).astimezone(UTC) if zulu else clock.at(0)).date()


def _needs_start(cell: Cell) -> BadValueError:
    fault = f"{quoted(cell)} has no full date, and there is no start time to take one from."
    return BadValueError(fault, "Give the setting Start a date and time, such as 2026-12-22 06:00.")


def _iso(cell: Cell) -> datetime | None:
    if isinstance(cell, str) and _ISO.fullmatch(text := cell.removeprefix(LITERAL).upper()):
        with suppress(ValueError):
            return datetime.fromisoformat(text)
    return None


def _in_words(written: Written) -> str:
    at = datetime.combine(written.day or date.min, time()) + (written.time or timedelta())
    if written.day is None:
        return f"{at:%H:%M}"
    return date_and_time(at).removesuffix(" 00:00" if written.time is None else "")
