"""A plan as a workbook that is ready to print."""

from __future__ import annotations

import io
import math
from collections.abc import Callable, Iterator, Sequence
from datetime import datetime
from functools import cache
from itertools import chain
from typing import Any

from mssm.files.formats.output import HEADING, new_workbook, put
from mssm.output.charts.style import mission_colours, text_colour_on
from mssm.output.exports import tables
from mssm.output.exports.tables import Cell, Table
from mssm.scenario import Scenario
from mssm.text import TWCT_EXPLAINED, number
from mssm.view.answer import departures
from mssm.view.plan_view import PlanView
from mssm.view.wording import zone_note

_HEADING_ROW = 4
_WIDEST = 32  # Wider columns would shrink the print too far.
_LINE_HEIGHT = 15
_TALLEST = 409  # Excel's limit
_MOST_PAGE_BREAKS = 1_023  # likewise
_NARROWEST_SHEET = 125  # characters, which the lines above the table need
_PRINTED_WIDTH = 0.95 * 10.2 * 96  # pixels across US Letter, which is narrower than A4, with some to spare
_DIGIT = 7.5  # pixels
_DATE, _DATE_WIDTH = "ddd d mmm hh:mm", 16
_BODY = {"valign": "top", "text_wrap": True, "bottom": 1, "bottom_color": "#D0D5DD", "align": "left"}


def plan_workbook(view: PlanView) -> bytes:
    scenario, out = view.scenario, io.BytesIO()
    with new_workbook(out) as book:
        _set_font(book)
        style = _styles(book, scenario)
        title, small = map(
            book.add_format, ({"bold": True, "font_size": 15}, {"font_color": "#555555", "font_size": 9})
        )
        for table in _tables(view):
            sheet = book.add_worksheet(table.title)
            put(sheet, 0, 0, f"{table.title}: {scenario.name}", title)
            put(sheet, 1, 0, _summary(view))
            put(sheet, 2, 0, zone_note(scenario.clock) or "Hours count from now.")
            put(sheet, 3, 0, TWCT_EXPLAINED, small)
            widths = _widths(table)
            _fill(sheet, table, widths, book.add_format(HEADING | {"text_wrap": True}), style)
            _set_up_printing(sheet, table, widths)
    return out.getvalue()


def _tables(view: PlanView) -> Iterator[Table]:
    if view.sorties:
        yield tables.line_up(view)
    flying = tables.assignments(view)
    blanks = [""] * (len(flying.headings) - 2)
    idle: list[list[Cell]] = [
        [row.aircraft, tables.mission(row), *blanks] for row in chain(*view.idle.values())
    ]
    yield flying._replace(rows=flying.rows + idle)
    yield tables.work_list(view, "Crew work lists", view.work)
    if backlog := [item for item in view.work if item.backlog]:
        yield tables.work_list(view, "Backlog", backlog)._replace(page_starts=())
    yield tables.deferred_repairs(view)
    yield tables.awaited_parts(view)
    yield tables.status_board(view)
    yield from tables.record(view)
    if view.plan.notices:
        yield Table("About this plan", ["Notice"], [[notice] for notice in view.plan.notices])


def _summary(view: PlanView) -> str:
    sorties = f"{view.headline}. {view.later_note} " if view.scenario.schedule else ""
    to_come = f"The plan has {departures(view.plan)}. " if view.line_up else ""
    return " ".join(f"{sorties}{to_come}TWCT {number(view.plan.twct)}. {tables.verdict(view.plan)}.".split())


def _set_font(book: Any) -> None:
    """Columns are measured in the default font's digits. Arial, or its twin, is on every system."""
    book.default_format_properties |= {"font_name": "Arial", "font_size": 10}
    book.formats[0].set_font_name("Arial")
    book.formats[0].set_font_size(10)


def _styles(book: Any, scenario: Scenario) -> Callable[[Cell | None, bool], Any]:
    """The style of a body cell, by the mission type that it names, if any, and whether it holds a date."""
    colours = mission_colours(scenario)

    @cache
    def style(mission: Cell | None, date: bool) -> Any:
        fill = colours.get(mission) if isinstance(mission, str) else None
        return book.add_format(
            _BODY
            | ({"num_format": _DATE} if date else {})
            | ({"bg_color": fill, "font_color": text_colour_on(fill)} if fill else {})
        )

    return style


def _fill(
    sheet: Any,
    table: Table,
    widths: Sequence[int],
    heading_style: Any,
    style: Callable[[Cell | None, bool], Any],
) -> None:
    for c, (heading, width) in enumerate(zip(table.headings, widths, strict=True)):
        sheet.set_column(c, c, width)
        put(sheet, _HEADING_ROW, c, heading, heading_style)
    sheet.set_row(_HEADING_ROW, 3 * _LINE_HEIGHT + 2)
    for r, row in enumerate(table.rows, _HEADING_ROW + 1):
        for c, value in enumerate(row):
            if isinstance(value, datetime):
                sheet.write_datetime(r, c, value, style(None, True))
            else:
                put(sheet, r, c, value, style(value if table.headings[c] == "Mission" else None, False))
        # Not every spreadsheet program fits a row to its wrapped text by itself.
        lines = max(
            math.ceil(_length(value) * 1.05 / width) for value, width in zip(row, widths, strict=True)
        )
        sheet.set_row(r, min(_TALLEST, _LINE_HEIGHT * max(lines, 1) + 2))
    if not table.rows:
        put(sheet, _HEADING_ROW + 1, 0, "None.")
    sheet.freeze_panes(_HEADING_ROW + 1, 0)


def _widths(table: Table) -> list[int]:
    """Wide enough for the values, and for each of a heading's words. The last takes any room left."""
    widths = [
        min(_WIDEST, max(*map(len, heading.split()), 0, *(_length(row[c]) for row in table.rows)) + 2)
        for c, heading in enumerate(table.headings)
    ]
    widths[-1] += max(0, _NARROWEST_SHEET - sum(widths))
    return widths


def _length(value: Cell) -> int:
    return _DATE_WIDTH if isinstance(value, datetime) else len(str(value))


def _set_up_printing(sheet: Any, table: Table, widths: Sequence[int]) -> None:
    sheet.hide_gridlines(2)
    sheet.set_landscape()
    sheet.print_area(0, 0, _HEADING_ROW + max(1, len(table.rows)), len(widths) - 1)
    if table.page_starts:  # Excel ignores page breaks on a sheet that is fitted to pages, so this is scaled.
        sheet.set_h_pagebreaks([_HEADING_ROW + 1 + row for row in table.page_starts[:_MOST_PAGE_BREAKS]])
        sheet.set_print_scale(
            min(100, int(100 * _PRINTED_WIDTH / sum(_DIGIT * width + 5 for width in widths)))
        )
    else:
        sheet.fit_to_pages(1, 0)
    sheet.set_margins(left=0.4, right=0.4, top=0.5, bottom=0.7)
    sheet.repeat_rows(0, _HEADING_ROW)
    sheet.set_footer("&L&A&RPage &P of &N")
