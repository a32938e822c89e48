"""Which of several sheets for one table is the live one."""

from __future__ import annotations

import re
from collections.abc import Collection, Sequence

from mssm.files.findings import Findings
from mssm.files.formats.sheet import Sheet
from mssm.files.joining.remembered import Candidate
from mssm.files.layout.labels import words
from mssm.files.tables.catalogue import GRIDS
from mssm.files.tables.table import Table
from mssm.files.tables.write_ups import WRITE_UPS

_STALE = re.compile(r"\b(closed|completed?|old|archived?|history|backup|previous|prev|yesterday)\b")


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
