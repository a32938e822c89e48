"""Tables with a heading for each column and a record on each row."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass, replace
from typing import TypeVar

from mssm.files.findings import Findings, refusal
from mssm.files.formats.looks import Position
from mssm.files.formats.sheet import Cell, Sheet, quoted, shown
from mssm.files.layout import marks, record_rows, values
from mssm.files.layout.grid_frame import skip_titles
from mssm.files.layout.headings import Column, Headings, candidates, unmerged, with_telltales
from mssm.files.layout.margins import refuse_long_rows, refuse_unheaded
from mssm.files.layout.names import Name, is_sound, name_at
from mssm.files.layout.values import Understood
from mssm.text import listed

T = TypeVar("T")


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

    def cell(self, row: int, column: Column) -> Cell:
        return self.sheet.cell(row, self.columns[column]) if column in self.columns else ""

    def place(self, row: int, column: Column) -> str:
        return self.sheet.place(row, self.columns.get(column))

    def name(self, row: int, column: Column, kind: str) -> Name | None:
        """None if the cell is refused."""
        name = name_at(self.sheet, row, self.columns[column])
        return name if is_sound(name, kind, self.findings) else None

    def optional_name(self, row: int, column: Column, kind: str) -> Name | None:
        return None if values.says_nothing(self.cell(row, column)) else self.name(row, column, kind)

    def value(self, row: int, column: Column, parse: Callable[[Cell], T], what: str = "") -> T | None:
        """None if the cell is refused."""
        try:
            return parse(self.cell(row, column))
        except values.BadValueError as bad:
            place = f"{self.place(row, column)} ({what or column.heading.lower()})"
            self.findings.refuse_value(place, bad.fault, bad.remedy)
            return None

    def understood(
        self, row: int, column: Column, parse: Callable[[Cell], Understood[T]]
    ) -> Understood[T] | None:
        """As `value`, and a doubt becomes a warning."""
        if (understood := self.value(row, column, parse)) and understood.doubt:
            self.findings.warn(self.place(row, column), understood.doubt)
        return understood

    def has_only(self, row: int, column: Column) -> bool:
        return all(self.cell(row, other) == "" for other in self.columns if other is not column)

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
    at = {column: headings.found[column][0] for column in columns if column in headings.found}
    _refuse_flood(sheet, headings.row, at)
    skip_titles(sheet, headings.top, findings)
    sheet, struck = record_rows.without_struck(sheet, headings.row, at, findings)
    sheet, dittos = record_rows.without_dittos(sheet, headings.row, at)
    rows, notes = record_rows.sort_rows(sheet, headings, at, struck, findings)
    refuse_long_rows(sheet, headings.top, rows, findings)
    merged = {
        (row, left) for top, left, bottom, _ in sheet.looks.merged for row in range(top + 1, bottom + 1)
    }
    sheet = record_rows.with_units(sheet, headings, at, rows)
    records = Records(sheet, headings.row, at, rows, findings, struck, notes, frozenset(dittos | merged))
    return replace(records, unread=list(_other_columns(records, headings)))


def value_at(
    sheet: Sheet, row: int, column: int, parse: Callable[[Cell], T], what: str, findings: Findings
) -> T | None:
    """None if the cell is refused."""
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


def _find_headings(upright: Sheet, columns: Sequence[Column], findings: Findings) -> tuple[Sheet, Headings]:
    lacking = [column for column in columns if column.required]
    for turn in (False, True):
        sheet = unmerged(upright.transposed() if turn else upright)
        for headings in candidates(sheet, columns):
            if missing := headings.lacking(columns):
                lacking = min(lacking, missing, key=len)
                continue
            sheet, headings = record_rows.with_dates_joined(sheet, headings)
            if all(len(places) > 1 for column, places in headings.found.items() if column.required):
                fault = "the headings repeat, as if two lists stood side by side."
                raise refusal(sheet.place(headings.row), fault, "Move the second under the first.")
            for column, places in headings.found.items():
                if len(places) > 1:
                    findings.unclear_sheets.add(sheet.place())
                    fault = f"more than one heading could mean {column.heading}."
                    raise refusal(sheet.place(headings.row), fault, "Rename or remove all but one.")
            return sheet, with_telltales(sheet, headings, columns)
    findings.unclear_sheets.add(upright.place())
    remedy = f"Head the columns {listed([column.heading for column in columns if column.required])}."
    raise refusal(
        upright.place(), f"no heading was found for {listed([c.heading for c in lacking])}.", remedy
    )


def _other_columns(records: Records, headings: Headings) -> Iterable[int]:
    sheet, rows, used = records.sheet, records.rows, set(records.columns.values())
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
