"""The roster, with each shop's crews by shift and day, and the table of which shop fixes each subsystem."""

from __future__ import annotations

import re
from collections.abc import Iterator, Sequence
from dataclasses import replace
from datetime import date, time
from functools import partial
from itertools import accumulate

from mssm import limits
from mssm.files.findings import Findings
from mssm.files.formats.sheet import Cell, Sheet, quoted, shown
from mssm.files.layout import moments, values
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
_SHOP = Column("Shop", [SHOP_HEADINGS], "name")
_SHIFT = Column("Shift", ["shifts?(name)?", "name"], "name", required=True, most=limits.MAX_SHIFTS)
_DAYS = Column(
    "Days",
    ["(week|work|duty)?days?(ofweek|ordate|date)?", "dates?"],
    "text",
    telltale="m-f|mon-fri|weekdays|daily",
)
_CREWS = Column("Crews", [f"{PATTERNS[Label.CREWS]}|crewsonduty", "teams?|count"], "figure", required=True)
_SPAN = Column("Times", ["(shift|duty|work)?(hours|hrs|times?)(l|local)?"], "time")
_FROM = Column(
    "From", ["from|(shift)?(starts?|begins?)(time)?(l|local)?"], "time", required=True, unless=_SPAN
)
_TO = Column(
    "To", ["to|until|(shift)?(ends?|stop|finish)(time)?(l|local)?"], "time", required=True, unless=_SPAN
)
_WRITTEN = _SHOP, _SHIFT, _DAYS, _FROM, _TO, _CREWS
_COLUMNS = *_WRITTEN, _SPAN

_HALF_DAY = re.compile(r"[1-9](:\d\d)?")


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
    records = find_records(sheet, _COLUMNS, findings)
    check_count(sheet.place(), len(records.rows), "shift", limits.MAX_SHIFTS)
    shifts = dict(_shifts(records, known))
    for row, shift in shifts.items():
        for problem in roster_checks.shift_row(shift):
            findings.refuse_value(records.sheet.place(row), problem.fault, problem.remedy)
    _warn_of_repeats(records, shifts)
    return {"shifts": tuple(shifts.values())}


def _shifts(records: Records, known: Known) -> Iterator[tuple[int, Shift]]:
    """A blank shop is the one above. A row for one date may leave its times to the weekly row above it."""
    shop = ONE_SHOP
    first: dict[tuple[str, str], Shift] = {}
    crews_of = partial(values.whole, least=0, most=limits.MAX_CREWS, decimal_mark=records.sheet.decimal_mark)
    for row in records.rows:
        if named := records.optional_name(row, _SHOP, "shop"):
            shop = named.text
        if records.has_only(row, _SHOP):
            skip_rows(records.sheet, [row], "a band", records.findings)
            continue
        name = records.name(row, _SHIFT, "shift")
        key = name_key(shop), name_key(name.text if name else "")
        when = _days(records, row, known)
        usual = first.get(key)
        if usual and isinstance(when, date) and all(records.cell(row, c) == "" for c in (_FROM, _TO, _SPAN)):
            begins: time | None = usual.begins
            ends: time | None = usual.ends
        else:
            begins, ends = _times(records, row)
        crews = records.value(row, _CREWS, crews_of)
        if records.cell(row, _CREWS) == "":
            remedy = "Type the number of crews, 0 for none."
            records.findings.refuse_value(records.place(row, _CREWS), "the crews are missing.", remedy)
        if name and when and begins is not None and ends is not None and crews is not None:
            shift = Shift(shop, name.text, when, begins, ends, crews)
            yield row, replace(shift, name=first.setdefault(key, shift).name)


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


def _marked_days(records: Records, row: int) -> tuple[int, ...]:
    """Read the days from a column for each weekday. With none, a shift is worked every day."""
    sheet, findings = records.sheet, records.findings
    headings = {at: sheet.cell(records.header, at) for at in records.unread}
    columns = {at: on for at, heading in headings.items() if (on := moments.weekdays(heading))}
    if not columns or any(shown(heading).upper() in ("T", "S") for heading in headings.values()):
        told = "no column is headed Days, so every shift is worked on every day."
        if headings:
            findings.warn(sheet.place(), told)
        else:
            findings.notices.append(f"{sheet.place()}: {told}")
        return EVERY_DAY
    marked = (on for at, on in columns.items() if value_at(sheet, row, at, values.yes_or_no, "day", findings))
    return tuple(sorted({day for on in marked for day in on}))


def _days(records: Records, row: int, known: Known) -> tuple[int, ...] | date | None:
    if _DAYS not in records.columns:
        return _marked_days(records, row)
    understood = records.understood(row, _DAYS, partial(moments.shift_days, clock=known.clock))
    return understood.value if understood else None


def _warn_of_repeats(records: Records, shifts: dict[int, Shift]) -> None:
    """Crews add up, so a row that was meant to replace another would raise them."""
    weekly = {(name_key(s.shop), s.name) for s in shifts.values() if not isinstance(s.days, date)}
    seen: set[object] = set()
    for row, shift in shifts.items():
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
    r"\b(shifts|roster)\b|^shift( schedule)?$",
    "A row for each shop and shift: Avionics, Mids, Mon-Fri, 2300, 0700, 1. With a date for Days, "
    "the row replaces that shift on that day.",
    _rows,
    _COLUMNS,
    _read,
    is_timed=True,
    fields=["shifts"],
)
