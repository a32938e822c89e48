"""The roster: each shop's crews, by shift and day."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import replace
from datetime import date, time
from functools import partial
from itertools import accumulate

from mssm import limits
from mssm.files.findings import Findings
from mssm.files.formats.sheet import Sheet
from mssm.files.layout import days, moments, values
from mssm.files.layout.grid_frame import skip_rows
from mssm.files.layout.headings import Column
from mssm.files.layout.labels import PATTERNS, Label
from mssm.files.layout.names import written
from mssm.files.layout.records import Records, check_count, find_records
from mssm.files.tables.shops import SHOP_HEADINGS
from mssm.files.tables.table import Known, Rows, Table, headed
from mssm.model.roster import EVERY_DAY, ONE_SHOP, Shift
from mssm.scenario import Scenario
from mssm.text import name_key
from mssm.validation import roster

_SHOP = Column("Shop", [SHOP_HEADINGS], "name")
_SHIFT = Column("Shift", ["shifts?(name)?", "name"], "name", required=True, most=limits.MAX_SHIFTS)
_DAYS = Column("Days", ["(week|work|duty)?days?(ofweek|ordate|date)?", "dates?"], "text")
_CREWS = Column("Crews", [f"{PATTERNS[Label.CREWS]}|crewsonduty", "teams?|count"], "figure", required=True)
_FROM = Column("From", ["from|(shift)?(starts?|begins?)(time)?(l|local)?"], "figure", required=True)
_TO = Column("To", ["to|until|(shift)?(ends?|stop|finish)(time)?(l|local)?"], "figure", required=True)
_COLUMNS = _SHOP, _SHIFT, _DAYS, _FROM, _TO, _CREWS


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


def _read(sheet: Sheet, known: Known, findings: Findings) -> tuple[Shift, ...]:
    records = find_records(sheet, _COLUMNS, findings)
    check_count(sheet.place(), len(records.rows), "shift", limits.MAX_SHIFTS)
    shifts = dict(_shifts(records, known))
    for row, shift in shifts.items():
        for problem in roster.row(shift):
            findings.refuse_value(records.sheet.place(row), problem.fault, problem.remedy)
    _warn_of_repeats(records, shifts)
    return tuple(shifts.values())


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
        if usual and isinstance(when, date) and records.cell(row, _FROM) == records.cell(row, _TO) == "":
            begins: time | None = usual.begins
            ends: time | None = usual.ends
        else:
            begins, ends = (records.value(row, edge, days.time_of_day) for edge in (_FROM, _TO))
        crews = records.value(row, _CREWS, crews_of)
        if records.cell(row, _CREWS) == "":
            remedy = "Type the number of crews, 0 for none."
            records.findings.refuse_value(records.place(row, _CREWS), "the crews are missing.", remedy)
        if name and when and begins is not None and ends is not None and crews is not None:
            shift = Shift(shop, name.text, when, begins, ends, crews)
            yield row, replace(shift, name=first.setdefault(key, shift).name)


def _days(records: Records, row: int, known: Known) -> tuple[int, ...] | date | None:
    if _DAYS not in records.columns:
        return EVERY_DAY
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
            shift.days if isinstance(shift.days, date) else days.weekdays_text(shift.days),
            shift.begins,
            shift.ends,
            shift.crews,
        ]
        for shift in scenario.shifts
    ]
    return headed(_COLUMNS, rows)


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
)
