"""When each sortie takes off. Schedules print the time on every row, and the day once or not at all."""

from __future__ import annotations

import re
from collections.abc import Iterator, Mapping, Sequence
from contextlib import suppress
from dataclasses import replace
from datetime import date, datetime, time, timedelta
from functools import partial
from itertools import pairwise

from mssm.clock import Clock
from mssm.files.formats.opening import stem
from mssm.files.formats.sheet import Cell, Position, quoted, shown
from mssm.files.layout import moments, values
from mssm.files.layout.headings import Column
from mssm.files.layout.records import Records, value_at
from mssm.model.flying import flying_day
from mssm.text import date_and_time

DATE = Column(
    "Date", ["(fly|flying|flight|sortie|julian|j)?date|julian(day)?|jday|jd|doy", "day|dow"], "text"
)

_DAY = timedelta(days=1)
_Times = Mapping[Position, datetime]


def read_take_offs(
    records: Records, cells: Sequence[Position], clock: Clock, days_read: set[int]
) -> dict[Position, datetime]:
    """Read these cells. The titles and bands that give a day are added to `days_read`."""
    sheet, findings = records.sheet, records.findings
    texts = {at: both_ends(moments.within_a_day(sheet.cell(*at)), clock)[0] for at in cells}
    bare = {at for at in cells if moments.bare_time(texts[at], clock) is not None}
    days = dict(_days(records, {row for row, _ in bare}, clock, days_read))

    def read(at: Position, _: Cell) -> datetime:
        text = f"{days[at[0]]} {shown(texts[at])}" if at in bare and days.get(at[0]) else texts[at]
        take_off, _, doubt = moments.moment(text, clock, late=False)
        if doubt and at not in bare:
            findings.warn(sheet.place(*at), doubt)
        return take_off

    # Where goes stand side by side, a day's second follows the whole of its first.
    ranks = {day: rank for rank, day in enumerate(dict.fromkeys(days.values()))}
    in_order = sorted(cells, key=lambda at: (ranks.get(days.get(at[0]), 0), at[::-1]))
    found = {at: value_at(sheet, *at, partial(read, at), "take-off", findings) for at in in_order}
    times = {at: take_off for at, take_off in found.items() if take_off}
    if dated := {at: times[at] for at in times if at in bare and days.get(at[0])}:
        times |= _on_their_days(records, dated, days)
    if loose := {at: times[at] for at in times if at in bare and at not in dated}:
        times |= (loose := _on_one_day(loose, clock))
        place, first = sheet.place(*min(loose)), min(loose.values(), key=clock.hours_to)
        told = f"take-offs with no date are read as one flying day, from {date_and_time(first)}."
        if {at.date() for at in loose.values()} == {clock.at(0).date()} and len(loose) == len(times):
            findings.notices.append(f"{place}: {told}")
        else:
            findings.warn(place, told)
    return times


def both_ends(cell: Cell, clock: Clock) -> tuple[Cell, Cell]:
    """Return the take-off and the landing of 0800-0930. Any other cell has no landing."""
    ends = moments.span(cell)
    if ends and all(moments.bare_time(end, clock) is not None for end in ends):
        is_zulu = shown(ends[1]).endswith("z") and shown(ends[0])[-1].isdigit()
        return f"{ends[0]}z" if is_zulu else ends[0], ends[1]
    return cell, ""


def _days(
    records: Records, rows: set[int], clock: Clock, days_read: set[int]
) -> Iterator[tuple[int, date | None]]:
    """Give each row the day last printed: in the sheet's name, a title, a band or the Date column."""
    sheet, day, first = records.sheet, None, None
    week = clock  # A weekday is the next one from here.
    for row in (-1, *sheet.used_rows()):
        if row in records.rows and not records.is_band(row) and row >= 0:
            cell = records.cell(row, DATE)
            if not values.says_nothing(cell) and (row in rows or moments.bare_time(cell, clock) is None):
                read = records.understood(row, DATE, partial(moments.day, clock=week)) if rows else None
                if read and day and read.value < day and moments.weekdays(cell):
                    told = f"{quoted(cell)} is read as {read.value}, before the rows above. Give the dates."
                    records.findings.warn(records.place(row, DATE), told)
                day = read.value if read else None
                first = first or (day if moments.readings_of(cell, Clock(None, "UTC")) else None)
        elif not records.top <= row <= records.header:
            said = " ".join(map(shown, sheet.rows[row])) if row >= 0 else sheet.tab or stem(sheet.file)
            said = moments.OF_PRINTING.sub("", said.casefold().replace("_", " "))
            dates = moments.dates_in(said, clock)
            names = re.findall(rf"\b(?:{moments.WEEKDAY}|tomorrow)\b", said)
            if not (dates or names or DATE in records.columns) and (near := _numbered_day(said, clock)):
                dates = {near}
                records.findings.warn(
                    sheet.place(row if row >= 0 else None), f"a number here is read as {near}."
                )
            if len(dates) > 1 or (dates and re.search(r"\bweek\b", said)):
                day, week = None, replace(clock, start=datetime.combine(min(dates), time()))
            elif dates or (len(names) == 1 and week.start):
                earlier, day = day, dates.pop() if dates else moments.day(names[0], week).value
                if names[:1] not in ([], ["tomorrow"]) and moments.weekday(names[0]) != day.weekday():
                    told = f"{day} is no {names[0].title()}. The date is taken."
                    records.findings.warn(sheet.place(row if row >= 0 else None), told)
                elif earlier and day != earlier and (day < earlier or row < records.top):
                    told = f"this is read as {day}, though {earlier} is named before it."
                    records.findings.warn(sheet.place(row), told)
            else:
                continue
            if row <= max(rows, default=row):  # A footer comes too late to count.
                days_read.add(row)
        if row in rows:
            if day and not first and clock.start and not timedelta() <= day - clock.at(0).date() <= _DAY:
                told = f"the take-offs are read as on {day}, not the start's day or the next."
                records.findings.warn(sheet.place(row), told)
            first = first or day
            yield row, day


def _numbered_day(title: str, clock: Clock) -> date | None:
    """Return the day that a number such as 342, 6342 or 12/8 stands for, if it is in the coming week."""
    for number in re.findall(r"(?<!page )\b(\d{3,5}|\d\d?/\d\d?)\b", title) if clock.start else ():
        with suppress(values.BadValueError):
            if timedelta() <= (day := moments.day(number, clock).value) - clock.at(0).date() <= 7 * _DAY:
                return day
    return None


def _on_their_days(records: Records, times: _Times, days: Mapping[int, date | None]) -> _Times:
    """Settle whether a printed date is the calendar's or the flying day's, which runs past its midnight.

    The two differ in the small hours, and wherever Zulu's midnight falls among the take-offs.
    """
    flown = {at: when + ((days[at[0]] or when.date()) - flying_day(when)) for at, when in times.items()}
    moved = [at for at in times if flown[at] != times[at]]
    if not moved:
        return times
    cell = records.sheet.cell(*moved[0])
    is_zulu = shown(cell).casefold().endswith(("z", "zulu", "utc", "gmt"))
    best = min((flown, times) if is_zulu else (times, flown), key=_disorder)
    records.findings.warn(
        records.sheet.place(*moved[0]),
        f"{quoted(cell)} on {days[moved[0][0]]} is read as {date_and_time(best[moved[0]])} local time, "
        "since midnight falls in the flying day. If that is wrong, give the take-off its own date.",
    )
    return best


def _on_one_day(times: _Times, clock: Clock) -> dict[Position, datetime]:
    """Each is the next of its kind. The day begins in the morning, or else after the longest pause."""
    hours = sorted(set(map(clock.hours_to, times.values())))
    pauses = [(later - earlier, later) for earlier, later in pairwise([hours[-1] - 24, *hours])]
    morning = min(times.values(), key=lambda at: (flying_day(at) != at.date(), at.time()))
    readings = (
        {cell: at + _DAY * (clock.hours_to(at) < first) for cell, at in times.items()}
        for first in (max(pauses, key=lambda pause: pause[0])[1], clock.hours_to(morning))
    )
    return min(readings, key=_disorder)


def _disorder(times: _Times) -> timedelta:
    """Measure how far the clock jumps from row to row. A step back is less likely, and counts twice."""
    steps = (later - earlier for earlier, later in pairwise(at.replace(tzinfo=None) for at in times.values()))
    return sum((max(step, -2 * step) for step in steps), timedelta())
