"""Tables with a heading for each column and a record on each row."""

from __future__ import annotations

import re
from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass, replace
from datetime import datetime, timedelta
from typing import TypeVar

import numpy as np

from mssm.files.findings import Findings, refusal
from mssm.files.formats.sheet import LITERAL, Cell, Position, Sheet, quoted, shown
from mssm.files.layout import marks, values
from mssm.files.layout.grid_frame import (
    adds_up,
    reads_as_note,
    refuse_long_rows,
    refuse_unheaded,
    skip_rows,
    skip_titles,
)
from mssm.files.layout.headings import Column, Headings, candidates, unit_of, unmerged, with_telltales
from mssm.files.layout.labels import Label, label_of
from mssm.files.layout.marks import is_band, is_ditto, is_marking, is_unit, says_zulu
from mssm.files.layout.names import Name, is_sound, name_at
from mssm.files.layout.values import Understood
from mssm.text import listed

T = TypeVar("T")
_Columns = Mapping[Column, int]
_TWO = LITERAL * 2
_LOCAL = re.compile(r"\b(l|local)\b", re.IGNORECASE)
_MINUTES = re.compile(r"[1-5]?[05]")


@dataclass(frozen=True)
class Records:
    sheet: Sheet
    header: int
    columns: dict[Column, int]
    rows: list[int]
    findings: Findings
    struck: Sequence[int] = ()
    """Rows that are struck through, and so not among the `rows`. Nor are the `notes`."""
    notes: Sequence[int] = ()
    copied: frozenset[Position] = frozenset()
    """Cells that have their value from a merge or a ditto mark."""
    unread: Sequence[int] = ()
    """Columns that have a heading and values, and are none of the table's."""
    top: int = 0
    """The first row of the headings, of which `header` is the last."""
    repeated: Sequence[int] = ()
    """The columns of a kind that repeats."""
    headings: Sequence[str] = ()

    def cell(self, row: int, column: Column) -> Cell:
        return self.sheet.cell(row, self.columns[column]) if column in self.columns else ""

    def place(self, row: int, column: Column) -> str:
        return self.sheet.place(row, self.columns.get(column))

    def name(self, row: int, column: Column, kind: str) -> Name | None:
        """Read the cell, or return None if it is refused."""
        name = name_at(self.sheet, row, self.columns[column])
        return name if is_sound(name, kind, self.findings) else None

    def optional_name(self, row: int, column: Column, kind: str) -> Name | None:
        return None if values.says_nothing(self.cell(row, column)) else self.name(row, column, kind)

    def value(self, row: int, column: Column, parse: Callable[[Cell], T], what: str = "") -> T | None:
        """Read the cell, or return None if it is refused."""
        try:
            return parse(self.cell(row, column))
        except values.BadValueError as bad:
            place = f"{self.place(row, column)} ({what or column.heading.lower()})"
            self.findings.refuse_value(place, bad.fault, bad.remedy)
            return None

    def understood(
        self, row: int, column: Column, parse: Callable[[Cell], Understood[T]]
    ) -> Understood[T] | None:
        """Read as `value` does, and make a warning of any doubt."""
        if (understood := self.value(row, column, parse)) and understood.doubt:
            self.findings.warn(self.place(row, column), understood.doubt)
        return understood

    def has_only(self, row: int, column: Column) -> bool:
        return all(self.cell(row, other) == "" for other in self.columns if other is not column)

    def is_band(self, row: int) -> bool:
        """Tell whether a row has no figure or time, and too little else to be a record."""
        figures = [*_of_kind(self.columns, "figure", "time"), *self.repeated]
        return all(self.sheet.cell(row, at) == "" for at in figures) and len(self.sheet.filled(row)) <= 2

    def adopting(self, column: Column, fits: Callable[[dict[int, Cell]], bool]) -> Records:
        """Know a column that has no known heading by its values, which `fits` is given by row."""
        found = [at for at in self.unread if fits(self.values_in(at))] if column not in self.columns else []
        if len(found) != 1:
            return self
        heading = quoted(self.sheet.cell(self.header, found[0]))
        told = f"by its values, {heading} is read as the column {column.heading}."
        self.findings.warn(self.sheet.place(column=found[0]), told)
        return self.with_columns({column: found[0]})

    def with_columns(self, more: _Columns) -> Records:
        """Read columns that were not read. They are then no longer told of as skipped."""
        for at in more.values():
            self.findings.unskip(self.sheet.place(column=at))
        unread = [at for at in self.unread if at not in more.values()]
        return replace(self, columns={**self.columns, **more}, unread=unread)

    def values_in(self, at: int) -> dict[int, Cell]:
        cells = {row: self.sheet.cell(row, at) for row in self.rows}
        return {row: cell for row, cell in cells.items() if not values.says_nothing(cell)}

    def with_units(self) -> Records:
        """Move a heading's (days) or (Z), or a note's ALL TIMES ZULU, into the cells that have no unit."""
        sheet = self.sheet
        around = set(sheet.used_rows()).difference(self.rows, range(self.top, self.header + 1))
        around.update(row for row in self.rows[:1] + self.rows[-1:] if self.is_band(row))
        all_zulu = any(map(says_zulu, [sheet.tab or "", *(c for row in around for c in sheet.rows[row])]))
        cells: dict[Position, Cell] = {}
        for column, at in self.columns.items():
            unit = unit_of(self.headings[at]) if column.has_units else ""
            if all_zulu and column.kind == "time" and not _LOCAL.search(self.headings[at]):
                unit = unit or "Z"
            for row in self.rows if unit not in ("", "local") else ():
                text = shown(cell := sheet.cell(row, at))
                is_timed = isinstance(cell, datetime | timedelta) or re.search(r"\d\d$|^0$", text)
                if is_timed if unit == "Z" else re.fullmatch(r"[\d.,]+", text):
                    cells[row, at] = f"{text} {unit}"
        return replace(self, sheet=marks.with_cells(sheet, cells))

    def with_zeros(self) -> Records:
        """Among times such as 800 and 1430, 30 is 0030, of which Excel has dropped the zeros."""
        cells: dict[Position, Cell] = {}
        for at in _of_kind(self.columns, "time"):
            texts = {row: shown(cell).partition(" ") for row, cell in self.values_in(at).items()}
            digits = [text for text, _, _ in texts.values() if text.isdecimal() and len(text) > 2]
            for row, (text, _, unit) in texts.items() if digits and min(digits) >= "1" else ():
                if _MINUTES.fullmatch(text) and unit in ("", "Z"):
                    cells[row, at] = f"{text:0>4}{unit}"
                    if 0 < int(text) < 24:
                        self.findings.warn(self.sheet.place(row, at), f"'{text}' is read as 00:{text:0>2}.")
        return replace(self, sheet=marks.with_cells(self.sheet, cells))

    def warn_of_hidden(self, rows: Mapping[int, str]) -> None:
        columns = {at: column.heading for column, at in self.columns.items()}
        marks.warn_of_hidden(self.sheet, rows, columns, self.findings)


def find_records(sheet: Sheet, columns: Sequence[Column], findings: Findings) -> Records:
    """The list with these columns, which may run down or across. The first column names a record."""
    records = all_records(sheet, columns, findings)
    records.warn_of_hidden(
        {row: shown(records.cell(row, next(iter(records.columns)))) for row in records.rows}
    )
    return records


def all_records(sheet: Sheet, columns: Sequence[Column], findings: Findings) -> Records:
    """As `find_records`, with no word yet on what is hidden."""
    sheet, headings = _find_headings(sheet, columns, findings)
    at = {
        column: headings.found[column][0]
        for column in columns
        if column in headings.found and not column.repeats
    }
    _refuse_flood(sheet, headings.row, at)
    skip_titles(sheet, headings.top, findings)
    sheet, struck = _without_struck_rows(sheet, headings.row, at, findings)
    sheet, dittos = _without_dittos(sheet, headings.row, at)
    rows, notes = _sort_rows(sheet, headings, at, struck, findings)
    refuse_long_rows(sheet, headings.top, rows, findings)
    merged = {
        (row, left) for top, left, bottom, _ in sheet.looks.merged for row in range(top + 1, bottom + 1)
    }
    records = Records(sheet, headings.row, at, rows, findings, struck, notes, frozenset(dittos | merged))
    records = replace(
        records, top=headings.top, repeated=_repeated(headings), headings=headings.texts
    ).with_units()
    return replace(records, unread=list(_other_columns(records, headings)))


def value_at(
    sheet: Sheet, row: int, column: int, parse: Callable[[Cell], T], what: str, findings: Findings
) -> T | None:
    """Read the cell, or return None if it is refused."""
    try:
        return parse(sheet.cell(row, column))
    except values.BadValueError as bad:
        findings.refuse_value(f"{sheet.place(row, column)} ({what})", bad.fault, bad.remedy)
        return None


def check_count(place: str, count: int, kind: str, most: int) -> None:
    if count > most:
        raise refusal(place, f"there are {count:,} {kind}s.", f"Keep at most {most:,}.")


def _refuse_flood(sheet: Sheet, header: int, columns: Mapping[Column, int]) -> None:
    """Far past a limit, before any row is read. Near it, the table counts again without bands and notes."""
    for column, at in columns.items():
        if column.most and len(sheet.rows) > 2 * column.most:
            different = {cells[at] for cells in sheet.rows[header + 1 :] if at < len(cells)} - {""}
            if len(different) > 2 * column.most:
                check_count(sheet.place(), len(different), column.heading.lower(), column.most)


def _repeated(headings: Headings) -> list[int]:
    return sorted(at for column, places in headings.found.items() if column.repeats for at in places)


def _find_headings(upright: Sheet, columns: Sequence[Column], findings: Findings) -> tuple[Sheet, Headings]:
    lacking, unknown = [column for column in columns if column.required], []
    best = len(lacking), False, 0
    for turn in (False, True):
        sheet = unmerged(upright.transposed() if turn else upright)
        for headings in candidates(sheet, columns):
            if missing := headings.lacking(columns):
                known = {at for places in headings.found.values() for at in places}
                if known and (len(missing), turn, -len(known)) < best:
                    lacking, best = missing, (len(missing), turn, -len(known))
                    unknown = [quoted(t) for at, t in enumerate(headings.texts) if t and at not in known]
                continue
            sheet, headings = _with_dates_joined(sheet, headings)
            if {len(places) > 1 for column, places in headings.found.items() if column.required} == {True}:
                fault = "the headings repeat, as if two lists stood side by side."
                raise refusal(sheet.place(headings.row), fault, "Move the second under the first.")
            for column, places in headings.found.items():
                if len(places) > 1 and not column.repeats:
                    findings.unclear_sheets.add(sheet.place())
                    both = listed([quoted(headings.texts[at]) for at in places])
                    fault = f"more than one heading could mean {column.heading}: {both}."
                    raise refusal(sheet.place(headings.row), fault, "Rename or remove all but one.")
            return sheet, with_telltales(sheet, headings, columns)
    findings.unclear_sheets.add(upright.place())
    remedy = f"Head the columns {listed([column.heading for column in columns if column.required])}."
    remedy += f" Not understood: {listed(unknown)}." if unknown else ""
    raise refusal(
        upright.place(), f"no heading was found for {listed([c.heading for c in lacking])}.", remedy
    )


def _other_columns(records: Records, headings: Headings) -> Iterable[int]:
    sheet, rows, used = records.sheet, records.rows, {*records.columns.values(), *records.repeated}
    last = max(at for at, text in enumerate(headings.texts) if text)
    for column in sorted(set(range(max((len(sheet.rows[row]) for row in rows), default=0))) - used):
        filled = next((row for row in rows if sheet.cell(row, column) != ""), None)
        if filled is None:
            continue
        if column <= last and (heading := headings.texts[column]):
            records.findings.skip(sheet.place(column=column), f"headed {quoted(heading)}")
            yield column
        elif min(used) < column <= last + 1:
            refuse_unheaded(sheet, filled, column, records.findings)
        else:
            records.findings.skip(sheet.place(column=column), "beside the table")


def _without_struck_rows(
    sheet: Sheet, header: int, columns: _Columns, findings: Findings
) -> tuple[Sheet, list[int]]:
    """A struck name strikes its row, which is returned as it stands. Any other struck cell is cleared."""
    naming = _of_kind(columns, "name")
    rows = {row for row, column in sheet.looks.struck if row > header and column in naming}
    if rows:
        names = [" ".join(shown(sheet.cell(row, c)) for c in naming).strip() for row in sorted(rows)]
        findings.warn(sheet.place(min(rows)), f"struck through, and left out: {listed(names, most=12)}.")
    cells = (
        (row, column)
        for row, column in marks.struck_cells(sheet)
        if row > header and row not in rows and column in columns.values()
    )
    return marks.without_struck(sheet, cells, findings), sorted(rows)


def _without_dittos(sheet: Sheet, header: int, columns: _Columns) -> tuple[Sheet, set[Position]]:
    """Each ditto mark gives way to the value above it, or to a blank if there is none."""
    cells: dict[Position, Cell] = {}
    if _TWO in sheet.distinct_cells or any(map(is_ditto, sheet.distinct_cells)):
        for column, at in ((c, at) for c, at in columns.items() if not c.is_unique):
            above: Cell = ""
            for row in sheet.used_rows(header + 1):
                cell = sheet.cell(row, at)
                # Two apostrophes are also the literal name ', which MSSM writes only among literal tails.
                is_tail = column.heading == "Tail" and column.kind == "name"
                if is_ditto(cell) or (cell == _TWO and is_tail and shown(above)[:1] not in ("", LITERAL)):
                    cells[row, at] = above
                elif cell != "" or column.kind != "name":
                    above = "" if is_band(cell) else cell
    return marks.with_cells(sheet, cells), set(cells)


def _with_dates_joined(sheet: Sheet, headings: Headings) -> tuple[Sheet, Headings]:
    """ETIC date and ETIC time become one column."""
    found, cells = dict(headings.found), {}
    for column, places in headings.found.items():
        by_ending = {headings.texts[at].casefold()[-4:]: at for at in places}
        if column.kind == "time" and len(places) == 2 and by_ending.keys() == {"date", "time"}:
            day, time = by_ending["date"], by_ending["time"]
            found[column] = [day]
            for row in sheet.used_rows(headings.row + 1):
                parts = (sheet.cell(row, at) for at in (day, time))
                cells[row, day] = " ".join(
                    dict.fromkeys(shown(c) for c in parts if not values.says_nothing(c))
                )
                cells[row, time] = ""
    return marks.with_cells(sheet, cells), headings._replace(found=found)


def _sort_rows(
    sheet: Sheet, headings: Headings, columns: _Columns, struck: Sequence[int], findings: Findings
) -> tuple[list[int], list[int]]:
    """Return the rows of records, and of notes. Totals, scratch cells and idle formulas are neither."""
    naming, numeric, texts = (_of_kind(columns, *kinds) for kinds in (["name"], ["figure", "time"], ["text"]))
    numeric += _repeated(headings)
    repeats = [sheet.rows[row] for row in (headings.top, headings.row)]
    rows: list[int] = []
    totals, notes, scratch, dead = [], [], [], set(struck)
    previous = None
    for row in sheet.used_rows(headings.row + 1):
        names, numbers, said = (
            [cell for column in kind if (cell := sheet.cell(row, column)) != ""]
            for kind in (naming, numeric, texts)
        )
        apart = previous is not None and row > previous + 1
        if row in dead or sheet.rows[row] in repeats or label_of(sheet.cell(row, naming[0])) is Label.CREWS:
            previous = row
            continue
        cells = names + numbers + said
        lone = len(cells) == 1
        # A band in the first column is left to the table, which may know it as one of its names.
        is_banner = len(set(cells)) == 1 and (
            is_marking(cells[0]) or (is_band(cells[0]) and cells != [sheet.cell(row, naming[0])])
        )
        is_wordy = len(cells) > 2 and not any(map(str.isdigit, "".join(map(shown, cells))))
        is_banner |= is_wordy and is_band(cells[0])  # A legend.
        is_idle = all(values.is_idle(cell) or values.says_nothing(cell) for cell in cells)
        if (is_idle and not (lone and names)) or (not rows and numbers and all(map(is_unit, numbers))):
            scratch.append(row)
        elif Label.TOTAL in map(label_of, [*names, sheet.cell(row, 0)]) or (
            not names and numbers and not apart and _sums(sheet, row, rows, numeric[0])
        ):
            totals.append(row)
        elif is_banner or (cells == [sheet.cell(row, naming[0])] and reads_as_note(cells[0])):
            notes.append(row)
        elif not names and (not numbers or (apart and not _names_follow(sheet, row, naming))):
            scratch.append(row)
            if said and not apart:
                findings.warn(
                    sheet.place(row), f"the row with {quoted(said[0])} has no name, and is left out."
                )
        else:
            rows.append(row)
            previous = row
    skip_rows(sheet, totals, "totals", findings)
    skip_rows(sheet, sorted(notes + scratch), "notes or scratch cells", findings)
    return rows, notes


def _of_kind(columns: _Columns, *kinds: str) -> list[int]:
    return [at for column, at in columns.items() if column.kind in kinds]


def _sums(sheet: Sheet, row: int, above: Sequence[int], column: int) -> bool:
    if len(above) < 2 or next(sheet.used_rows(row + 1), None) == row + 1:
        return False
    try:
        total = sum(values.amount(sheet.cell(each, column), sheet.decimal_mark) for each in above)
    except values.BadValueError:
        return False
    return adds_up(sheet, [sheet.cell(row, column)], np.array([total]))


def _names_follow(sheet: Sheet, row: int, naming: Sequence[int]) -> bool:
    """Whether the next row has a name, which makes this one a record that lost its own."""
    return any(sheet.cell(row + 1, column) != "" for column in naming)
