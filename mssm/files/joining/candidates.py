"""Sheets that may hold a table: what the user has answered for each, and which of several is live."""

from __future__ import annotations

import re
from collections import defaultdict
from collections.abc import Collection, Iterator, Sequence
from functools import cached_property, partial
from itertools import islice

from mssm.files.answers import AS_HEADED, Answers, SheetAnswer
from mssm.files.findings import Findings
from mssm.files.formats.opening import stem
from mssm.files.formats.sheet import Cell, Position, Sheet
from mssm.files.layout import marks
from mssm.files.layout.headings import Headings, candidates, unit_of, unmerged
from mssm.files.layout.labels import words
from mssm.files.tables.board import status
from mssm.files.tables.board.listing import WRITE_UPS
from mssm.files.tables.catalogue import GRIDS, LISTS, TABLES
from mssm.files.tables.table import Table
from mssm.text import MONTHS, name_key

BY_NAME = {table.name: table for table in TABLES}

_DATE = re.compile(rf"(?<![a-z])({'|'.join(MONTHS)})(?![a-z])|[\W\d_]", re.IGNORECASE)
_STALE = re.compile(r"\b(closed|completed?|old|archived?|history|backup|previous|prev|yesterday)\b")


class Candidate:
    """A sheet, and the table that it is taken for so far."""

    def __init__(self, sheet: Sheet, table: Table | None) -> None:
        self.sheet, self.table = sheet, table
        self.answer: SheetAnswer | None = None
        self.label = sheet.tab or stem(sheet.file)

    @cached_property
    def headings(self) -> Headings:
        """The likeliest headings, whatever the table, so that tomorrow's sheet has the same ones."""
        return self.readings[0] if self.readings else Headings(0, 0, (), {})

    @cached_property
    def readings(self) -> list[Headings]:
        """Each of the top rows as the headings, the likeliest first."""
        sheet = unmerged(self.sheet)
        readings = [each for table in LISTS for each in candidates(sheet, table.columns)]
        return sorted(readings, key=partial(_likelihood, sheet), reverse=True)

    def headings_for(self, answer: SheetAnswer) -> Headings | None:
        """Find the row that an answer was given for. Only of a list may it be another than the likeliest."""
        readings = self.readings if answer.columns else self.readings[:1]
        return next((each for each in readings if answer.fits(each.texts)), None)

    def answered_columns(self) -> Iterator[str]:
        """Give each heading's answered column, wherever it stands today. Equal headings go by order."""
        meanings: dict[str, list[str]] = defaultdict(list)
        if self.answer:
            for heading, column in zip(self.answer.headings, self.answer.columns, strict=False):
                meanings[name_key(heading)].append(column)
        return (
            own.pop(0) if (own := meanings[name_key(text)]) else AS_HEADED for text in self.headings.texts
        )

    def as_answered(self) -> Sheet:
        """Return the sheet with the table's own headings, and without the columns to ignore."""
        if not (self.answer and self.answer.columns and self.table and self.table.columns):
            return self.sheet
        top, last, texts, _ = self.headings
        figures = {column.heading for column in self.table.columns if column.has_units}
        cells: dict[Position, Cell] = {}
        for above in candidates(unmerged(self.sheet), self.table.columns):
            if above.row < top and not above.lacking(self.table.columns):  # It would be taken in their place.
                cells |= {(above.row, at): "" for at in self.sheet.filled(above.row)}
        for at, (text, column) in enumerate(zip(texts, self.answered_columns(), strict=True)):
            column = text if column == AS_HEADED else column
            cells |= {(row, at): "" for row in range(top, last + 1 if column else len(self.sheet.rows))}
            cells[last, at] = (
                f"{column} ({unit})" if column in figures and (unit := unit_of(text)) else column
            )
        return marks.with_cells(self.sheet, cells)


def recall(sheets: Sequence[Candidate], answers: Answers) -> None:
    """An answer goes to the sheet of its own name, or else to the one other sheet that it could be for."""
    usable = [answer for answer in answers.sheets if answer.table in ("", *BY_NAME)]
    fitting = {each: [a for a in usable if each.headings_for(a)] for each in sheets if usable}
    for alike in (name_key, _undated):
        for each, own in fitting.items():
            rivals = [c for c in fitting if fitting[c] == own and alike(c.label) == alike(each.label)]
            named = [a for a in own if alike(a.label) == alike(each.label) and not _is_used(a, sheets, each)]
            agree = len(rivals) == len({answer.table for answer in named}) == 1
            if named and not each.answer and (alike is name_key or agree):
                each.answer = named[-1]
    for each, own in fitting.items():
        # Under another name, a list is known by its headings. Two grids have the same ones.
        lists = [a for a in own if a.table and BY_NAME[a.table] not in GRIDS]
        if (
            not each.answer
            and len({a.table for a in lists}) == 1
            and each.table in (None, BY_NAME[lists[-1].table])
        ):
            each.answer = lists[-1]
    for each in sheets:
        if each.answer:
            each.table = BY_NAME.get(each.answer.table)
            each.headings = each.headings_for(each.answer) or each.headings


def _is_used(answer: SheetAnswer, sheets: Sequence[Candidate], asking: Candidate) -> bool:
    return any(each.answer is answer and each.label != asking.label for each in sheets)


def _undated(label: str) -> str:
    return _DATE.sub("", label).casefold()


def _likelihood(sheet: Sheet, headings: Headings) -> tuple[int, int]:
    """Headings are words with rows beneath them. A legend or a summary has statuses, and few rows or none."""
    texts = set(filter(None, headings.texts))
    words = sum(not any(map(str.isdigit, text)) and not status.heads_section(text) for text in texts)
    below = list(islice(sheet.used_rows(headings.row + 1), 3))
    rows = sum(row == below[0] + step for step, row in enumerate(below))
    return words + len(headings.found) + (rows if words > 1 else 0), len(texts)


def pass_over(candidates: Sequence[Candidate], unnamed: Collection[Candidate], findings: Findings) -> None:
    """Of sheets for one table, a live one outranks a stale or hidden one, and a named one an unnamed one."""
    rank = {each: (each.sheet.hidden, is_old(each), is_blank(each), each in unnamed) for each in candidates}
    for each in candidates:
        is_chosen = each.answer is not None and each.answer.label == each.label
        if each.table and each.sheet.tab and is_old(each) and not is_chosen and len(candidates) > 1:
            each.table = None
            findings.warn(each.sheet.place(), "by its name it is out of date, and it is not read.")
    claiming = [(each, each.table) for each in candidates if each.table]
    for each, table in claiming:
        rivals = [other for other, its in claiming if other is not each and _compete(table, its)]
        if rivals and rank[best := min(rivals, key=rank.__getitem__)] < rank[each]:
            was_blank, each.table = is_blank(each), None
            if not was_blank:
                why = "hidden, and " if each.sheet.hidden else ""
                findings.warn(
                    each.sheet.place(), f"{why}not read, though it could stand in for {best.sheet.place()}."
                )
    for each in candidates:
        if each.answer and not each.table:
            twins = [c for c in candidates if c.table and each.answer.fits(c.headings.texts)]
            if twins and not is_old(each):  # Which is today's may have changed.
                findings.warn(
                    each.sheet.place(), f"skipped in favour of {twins[0].sheet.place()}, as you answered."
                )
            else:
                findings.skip(each.sheet.place(), "as you answered")


def is_old(candidate: Candidate) -> bool:
    return bool(_STALE.search(" ".join(words(candidate.label))))


def _compete(one: Table, other: Table) -> bool:
    return one is other or ({one, other} - GRIDS == {WRITE_UPS})


def is_blank(candidate: Candidate) -> bool:
    """A template has both the grids and the list, and only one of them is filled in."""
    sheet, table = candidate.sheet, candidate.table
    if table in GRIDS:
        return not is_tabular(sheet)
    return table is WRITE_UPS and len(sheet.top_rows()) <= 1


def is_tabular(sheet: Sheet) -> bool:
    return any(len(sheet.filled(row)) > 1 for row in sheet.top_rows())
