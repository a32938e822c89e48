"""The roster, with each shop's crews by shift and day, and the table of which shop fixes each subsystem."""

from __future__ import annotations

import re
from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from datetime import date, time, timedelta
from functools import partial
from itertools import accumulate

from mssm import limits
from mssm.files.findings import Findings
from mssm.files.formats.opening import stem
from mssm.files.formats.sheet import Cell, Sheet, quoted, shown
from mssm.files.layout import clues, moments, values
from mssm.files.layout.grid_frame import skip_rows
from mssm.files.layout.headings import Column
from mssm.files.layout.labels import PATTERNS, Label
from mssm.files.layout.names import distinct, written
from mssm.files.layout.records import Records, check_count, find_records, value_at
from mssm.files.tables.table import Fields, Known, Rows, Table, headed
from mssm.model.roster import EVERY_DAY, ONE_SHOP, Shift
from mssm.model.validation import roster as roster_checks
from mssm.scenario import Scenario
from mssm.text import name_key

SHOP_HEADINGS = "shops?(name)?|workcent(er|re)|specialty|speciality"

_SUBSYSTEM = Column(
    "Subsystem",
    [PATTERNS[Label.SUBSYSTEM], PATTERNS[Label.SYSTEM]],
    "name",
    required=True,
    most=limits.MAX_SUBSYSTEMS,
)
_FIXED_BY = Column("Shop", [SHOP_HEADINGS], "text", required=True)
_SHOP_COLUMNS = _SUBSYSTEM, _FIXED_BY
_SHOP = Column("Shop", [SHOP_HEADINGS, "section|afsc|trade"], "name")
_EACH_SHIFT = Column("Days 0700-1500", [r"[a-z]*\d{3,4}l?(to)?\d{3,4}[a-z]*"], "figure", repeats=True)
_EACH_DAY = Column(
    "Mon",
    [f"({moments.WEEKDAY}){{1,2}}|week(day|end)s?|[mtwrfs]|mo|tu|we|th|fr|sa|su"],
    "figure",
    repeats=True,
)
_SHIFT = Column(
    "Shift", ["shifts?(name)?", "name"], "name", required=True, unless=[_EACH_SHIFT], most=limits.MAX_SHIFTS
)
_DAYS = Column("Days", ["dates?", "(week|work|working|duty)?days?(ofweek|ordate|date|worked|on)?"], "text")
_DAYS_OFF = Column(
    "Days off",
    ["(regular)?days?off|off(days?)?|(rest|free|down|non(work|working|duty))(days?)?|rdos?"],
    "text",
)
_CREWS = Column(
    "Crews",
    [f"{PATTERNS[Label.CREWS]}|crewsonduty", "teams?|count"],
    "figure",
    required=True,
    unless=[_EACH_SHIFT, _EACH_DAY],
)
_SPAN = Column("Times", ["(shift|duty|work)?(hours|hrs|times?)(l|local)?"], "time")
_FROM = Column(
    "From",
    ["from|(shift)?(starts?|begins?)(time)?(l|local)?"],
    "time",
    required=True,
    unless=[_SPAN, _EACH_SHIFT],
)
_TO = Column(
    "To",
    ["to|until|(shift)?(ends?|stop|finish)(time)?(l|local)?"],
    "time",
    required=True,
    unless=[_SPAN, _EACH_SHIFT],
)
_WRITTEN = _SHOP, _SHIFT, _DAYS, _FROM, _TO, _CREWS
_COLUMNS = *_WRITTEN, _SPAN, _DAYS_OFF, _EACH_SHIFT, _EACH_DAY

_HALF_DAY = re.compile(r"[1-9](:\d\d)?")
_TIMES = re.compile(r"\d\d?:?\d\d ?[lz]? ?(?:[-–—]|to) ?\d\d?:?\d\d ?[lz]?", re.IGNORECASE)
_NAMING_DAYS = re.compile(
    rf"\b(week(day|end)s?|daily|m-f|{moments.WEEKDAY}(\W+((to|thru|through|and) )?{moments.WEEKDAY})*)\b"
)
_Days = tuple[int, ...] | date


def _read_shops(sheet: Sheet, known: Known, findings: Findings) -> Fields:
    """A subsystem with no shop beside it is left without one."""
    records = find_records(sheet, _SHOP_COLUMNS, findings)
    check_count(sheet.place(), len(records.rows), "subsystem", limits.MAX_SUBSYSTEMS)
    shop_of = {
        subsystem: shop.text
        for row in records.rows
        if (shop := records.optional_name(row, _FIXED_BY, "shop"))
        and (subsystem := records.name(row, _SUBSYSTEM, "subsystem"))
    }
    subsystems = distinct(shop_of, "subsystem", findings)
    spelled = known.spelled(subsystems, "subsystem", findings)
    return {"shops": tuple(zip(spelled, (shop_of[name] for name in subsystems), strict=True))}


def _shop_rows(scenario: Scenario) -> Rows:
    pairs: Rows = [[written(subsystem), written(shop)] for subsystem, shop in scenario.shops]
    return headed(_SHOP_COLUMNS, pairs)


SHOPS = Table(
    "shops",
    "Shops",
    r"\b(shops|work ?cent(er|re)s)\b|^shop$",
    "The shop that fixes each subsystem, such as Fuel System and Crew chiefs. With none, there is one shop.",
    _shop_rows,
    _SHOP_COLUMNS,
    _read_shops,
    fields=["shops"],
)


def most_on_duty(shifts: Sequence[Shift]) -> int:
    """The most crews that all shops together have at one time of an ordinary week."""
    steps = []
    for shift in shifts:
        for day in () if isinstance(shift.days, date) else shift.days:
            for week in (0, 7):  # Sunday's mids reach into Monday.
                begins = day + week, shift.begins
                ends = day + week + (shift.ends <= shift.begins), shift.ends
                steps += [(begins, shift.crews), (ends, -shift.crews)]
    return max(accumulate(change for _, change in sorted(steps)), default=0)


def _read(sheet: Sheet, known: Known, findings: Findings) -> Fields:
    """Each fact of a shift is in its own column, or else in its column's heading, or else in a band above."""
    shops = {name_key(shop) for shop in known.names["shop"].texts} if "shop" in known.names else set()
    records = (
        find_records(sheet, _COLUMNS, findings)
        .adopting(_SHOP, lambda cells: any(name_key(shown(cell)) in shops for cell in cells.values()))
        .adopting(_DAYS, lambda cells: bool(cells) and all(map(moments.weekdays, cells.values())))
        .with_zeros()
    )
    check_count(sheet.place(), len(records.rows), "shift", limits.MAX_SHIFTS)
    banded, days_read = _banded_days(records, known)
    shifts = list(_shifts(records, banded, days_read, known))
    for row, shift in shifts:
        for problem in roster_checks.shift_row(shift):
            findings.refuse_value(records.sheet.place(row), problem.fault, problem.remedy)
    shifts = _with_a_week(records, shifts, known)
    _warn_of_repeats(records, shifts)
    _warn_of_labels(records)
    bands = [row for row in records.rows if records.is_band(row)]
    clues.warn_of_unread(records, known.fleet, bands=bands, days_read=days_read, any_remark=True)
    return {"shifts": tuple(shift for _, shift in shifts)}


def _banded_days(records: Records, known: Known) -> tuple[dict[int, _Days], set[int]]:
    """Return the days that a title or a band such as SAT-SUN gives each row, and the rows that gave them."""
    sheet, banded, days_read = records.sheet, dict[int, _Days](), set[int]()
    days: _Days | None = None
    for row in (-1, *sheet.used_rows()) if _DAYS not in records.columns else ():
        if row in records.rows and not records.is_band(row):
            banded |= {row: days} if days else {}
        elif not records.top <= row <= records.header and row < max(records.rows, default=0):
            said = " ".join(map(shown, sheet.rows[row])) if row >= 0 else sheet.tab or stem(sheet.file)
            said = moments.OF_PRINTING.sub("", said.casefold())
            dates, named = moments.dates_in(said, known.clock), list(_NAMING_DAYS.finditer(said))
            if len(dates) == 1 and row > records.header:
                days = dates.pop()
            elif len(named) == 1 and not dates and not re.search(r"\b(off|except|not?|closed)\b", said):
                days = moments.weekdays(named[0][0])
            else:
                continue
            days_read.add(row)
    return banded, days_read


def _shifts(
    records: Records, banded: Mapping[int, _Days], days_read: set[int], known: Known
) -> Iterator[tuple[int, Shift]]:
    """A blank shop is the one above. A row for one date may leave its times to the weekly row above it."""
    shop = ONE_SHOP
    first: dict[tuple[str, str], Shift] = {}
    by_day = _weekday_columns(records)
    for row in records.rows:
        if row not in days_read and (named := records.optional_name(row, _SHOP, "shop")):
            shop = named.text
        if row in days_read or (records.has_only(row, _SHOP) and records.is_band(row)):
            skip_rows(records.sheet, [] if row in days_read else [row], "a band", records.findings)
            continue
        if _SHOP not in records.columns and records.has_only(row, _SHIFT) and records.is_band(row):
            shop = shown(records.cell(row, _SHIFT))
            records.findings.warn(
                records.sheet.place(row), f"{quoted(shop)} is read as the shop of the rows below."
            )
            continue
        for at, when, crews in _crews(records, row, banded.get(row), by_day, known):
            if at in records.repeated and at not in by_day:
                name, begins, ends = _shift_headed(records, at)
            else:
                given = records.name(row, _SHIFT, "shift")
                name = given.text if given else ""
                usual = first.get((name_key(shop), name_key(name)))
                is_untimed = all(records.cell(row, column) == "" for column in (_FROM, _TO, _SPAN))
                is_usual = usual and isinstance(when, date) and is_untimed
                begins, ends = (usual.begins, usual.ends) if usual and is_usual else _times(records, row)
            if name and when and begins is not None and ends is not None and crews is not None:
                shift = Shift(shop, name, when, begins, ends, crews)
                yield row, replace(shift, name=first.setdefault((name_key(shop), name_key(name)), shift).name)


def _crews(
    records: Records, row: int, band: _Days | None, by_day: Mapping[int, tuple[int, ...]], known: Known
) -> Iterator[tuple[int, _Days | None, int | None]]:
    """Give each count of crews on a row, with its column and its days."""
    sheet, findings = records.sheet, records.findings
    whole = partial(values.whole, least=0, most=limits.MAX_CREWS, decimal_mark=sheet.decimal_mark)

    def days_of(at: int) -> _Days | None:
        if at in by_day:
            return by_day[at]
        if headed := _NAMING_DAYS.search(records.headings[at].casefold()):
            return moments.weekdays(headed[0])
        if by_day:
            marked = (
                on for c, on in by_day.items() if value_at(sheet, row, c, values.yes_or_no, "day", findings)
            )
            return tuple(sorted({day for on in marked for day in on}))
        return _days(records, row, band, known)

    by_shift = [at for at in records.repeated if at not in by_day]
    if _CREWS in records.columns and not by_shift:
        if records.cell(row, _CREWS) == "":
            remedy = "Type the number of crews, 0 for none."
            findings.refuse_value(records.place(row, _CREWS), "the crews are missing.", remedy)
        yield records.columns[_CREWS], days_of(records.columns[_CREWS]), records.value(row, _CREWS, whole)
        return
    for at in by_shift or by_day:
        is_off = values.plain_text(sheet.cell(row, at)) == "off"
        if not is_off and (crews := value_at(sheet, row, at, whole, "crews", findings)):
            yield at, days_of(at), crews


def _shift_headed(records: Records, at: int) -> tuple[str, time | None, time | None]:
    """Read a heading such as 'Days 0700-1500'."""
    heading = records.headings[at]
    found = _TIMES.search(heading)
    times = found[0] if found else heading
    edges = value_at(records.sheet, records.header, at, lambda _: _span(times), "shift", records.findings)
    begins, ends = edges or (None, None)
    return heading.replace(times, "").strip(" ():-") or times, begins, ends


def _weekday_columns(records: Records) -> dict[int, tuple[int, ...]]:
    """Return the days of each column that is headed by some. A lone T or S is known by its neighbours."""
    headings = {
        at: records.headings[at] for at in records.repeated if not re.search(r"\d", records.headings[at])
    }
    letters = "".join(heading[0] for heading in headings.values()).upper().replace("R", "T")
    first = ("MTWTFSS" * 2).find(letters) if len(letters) > 2 else -1
    found = {
        at: moments.weekdays(heading) or (((first + step) % 7,) if first >= 0 else ())
        for step, (at, heading) in enumerate(headings.items())
    }
    for at in (at for at, days in found.items() if not days):
        fault = f"{quoted(headings[at])} could be more than one day."
        records.findings.refuse(records.sheet.place(records.header, at), fault, "Write it as Tue or Sat.")
    return found


def _times(records: Records, row: int) -> tuple[time | None, time | None]:
    if _FROM in records.columns and _TO in records.columns:
        begins, ends = (records.value(row, edge, moments.time_of_day) for edge in (_FROM, _TO))
        last = records.cell(row, _TO)
    else:
        begins, ends = records.value(row, _SPAN, _span) or (None, None)
        _, last = moments.span(records.cell(row, _SPAN)) or ("", "")
    if (
        begins
        and ends
        and ends < begins < time(12)
        and isinstance(last, str | float)
        and _HALF_DAY.fullmatch(shown(last))
    ):
        told = f"{quoted(last)} is read as {ends:%H:%M} the next day. Use the 24-hour clock."
        records.findings.warn(records.sheet.place(row), told)
    return begins, ends


def _span(cell: Cell) -> tuple[time, time]:
    if not (ends := moments.span(cell)):
        raise values.BadValueError(f"{quoted(cell)} is not two times of day.", "Write them as 0700-1500.")
    return moments.time_of_day(ends[0]), moments.time_of_day(ends[1])


def _days(records: Records, row: int, band: _Days | None, known: Known) -> _Days | None:
    days: _Days | None = band or EVERY_DAY
    if _DAYS in records.columns:
        understood = records.understood(row, _DAYS, partial(moments.shift_days, clock=known.clock))
        days = understood.value if understood else None
    elif not band and _DAYS_OFF not in records.columns:
        told = "no column is headed Days, so every shift is worked on every day."
        records.findings.warn(records.sheet.place(), told)
    if isinstance(days, tuple) and not values.says_nothing(records.cell(row, _DAYS_OFF)):
        off = records.value(row, _DAYS_OFF, _days_off) or ()
        return tuple(day for day in days if day not in off)
    return days


def _days_off(cell: Cell) -> tuple[int, ...]:
    if not (days := moments.weekdays(cell)):
        raise values.BadValueError(f"{quoted(cell)} is not weekdays.", "Write the days off as Sat-Sun.")
    return days


def _with_a_week(records: Records, shifts: list[tuple[int, Shift]], known: Known) -> list[tuple[int, Shift]]:
    """A plan may outlast a roster of dates alone, so its first week is taken to repeat."""
    dates = [shift.days for _, shift in shifts if isinstance(shift.days, date)]
    if not dates or len(dates) < len(shifts) or known.adds:
        return shifts
    begins, ends = min(dates), max(dates)
    told = f"it has only dates, from {begins} to {ends}. On other days, its first week is taken to repeat."
    records.findings.warn(records.sheet.place(), told)
    weekly: dict[Shift, list[int]] = defaultdict(list)
    later = []
    for (row, shift), day in zip(shifts, dates, strict=True):
        if (day - begins).days < 7:
            weekly[replace(shift, days=())].append(day.weekday())
        else:
            later.append((row, shift))
    worked = {(shift.shop, shift.name, shift.days) for _, shift in later}
    for day in (begins + timedelta(days=n) for n in range(7, min((ends - begins).days + 1, 366))):
        for shift, days in weekly.items():
            if day.weekday() in days and (shift.shop, shift.name, day) not in worked:
                later.append((records.header, replace(shift, days=day, crews=0)))
    return [*((records.header, replace(s, days=tuple(sorted({*on})))) for s, on in weekly.items()), *later]


def _warn_of_labels(records: Records) -> None:
    """Under Crew or Team, or counting up from row to row, a number may name a crew and not count them."""
    if _CREWS in records.columns:
        at = records.columns[_CREWS]
        numbers = [shown(cell) for cell in records.values_in(at).values()]
        counts_up = len(numbers) > 3 and numbers == [str(n + 1) for n in range(len(numbers))]
        if counts_up or re.fullmatch(r"(crew|team)\W*", records.headings[at].casefold()):
            told = (
                f"{quoted(records.headings[at])} is read as how many crews there are, and not as their names."
            )
            records.findings.warn(records.sheet.place(column=at), f"{told} If so, head it Crews.")


def _warn_of_repeats(records: Records, shifts: Sequence[tuple[int, Shift]]) -> None:
    """Crews add up, so a row that was meant to replace another would raise them."""
    weekly = {(name_key(s.shop), s.name) for _, s in shifts if not isinstance(s.days, date)}
    seen: set[object] = set()
    for row, shift in shifts:
        key, place = (name_key(shift.shop), shift.name), records.sheet.place(row)
        on = [shift.days] if isinstance(shift.days, date) else shift.days
        duties = {(key, day, shift.begins) for day in on}
        if duties & seen:
            records.findings.warn(place, f"{shift.shop} has {shift.name} twice on a day. The crews add up.")
        elif key not in weekly:
            records.findings.warn(
                place, f"{shift.shop} has no weekly {shift.name}, so this replaces no shift."
            )
        seen |= duties


def _rows(scenario: Scenario) -> Rows:
    rows: Rows = [
        [
            written(shift.shop),
            written(shift.name),
            shift.days if isinstance(shift.days, date) else moments.weekdays_text(shift.days),
            shift.begins,
            shift.ends,
            shift.crews,
        ]
        for shift in scenario.shifts
    ]
    return headed(_WRITTEN, rows)


SHIFTS = Table(
    "shifts",
    "Shifts",
    r"\b(shifts|roster|manning)\b|^shift( schedule)?$",
    "A row for each shop and shift: Avionics, Mids, Mon-Fri, 2300, 0700, 1. With a date for Days, "
    "the row replaces that shift on that day.",
    _rows,
    _COLUMNS,
    _read,
    is_timed=True,
    fields=["shifts"],
)
