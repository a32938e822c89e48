"""A plan as a workbook that is ready to print."""

from __future__ import annotations

import io
import math
from collections.abc import Callable, Sequence
from functools import cache
from typing import Any

from mssm.analysis.write_ups import work_orders
from mssm.charts.palette import mission_colours, text_colour_on
from mssm.exports import tables
from mssm.exports.tables import Table
from mssm.files.formats.output import HEADING, Value, new_workbook, put
from mssm.plan import Plan
from mssm.scenario import Scenario
from mssm.text import TWCT_EXPLAINED, date_and_time, number

_HEADING_ROW = 4
_WIDEST = 32  # Wider columns would shrink the print too far.
_LINE_HEIGHT = 15
_TALLEST = 409  # Excel's limit
_MOST_PAGE_BREAKS = 1_023  # likewise
_BODY = {"valign": "top", "text_wrap": True, "bottom": 1, "bottom_color": "#D0D5DD", "align": "left"}


def plan_workbook(scenario: Scenario, plan: Plan) -> bytes:
    orders = work_orders(scenario, plan)
    zero = f"from {date_and_time(scenario.start)}" if scenario.start else "from now"
    caption = f"TWCT {number(plan.twct)}. {tables.verdict(plan)}. Hours count {zero}."
    out = io.BytesIO()
    with new_workbook(out) as book:
        style = _styles(book, scenario)

        def add(table: Table) -> Any:
            sheet = book.add_worksheet(table.title)
            put(
                sheet,
                0,
                0,
                f"{table.title}: {scenario.name}",
                book.add_format({"bold": True, "font_size": 15}),
            )
            put(sheet, 1, 0, caption)
            put(sheet, 2, 0, TWCT_EXPLAINED, book.add_format({"font_color": "#555555", "font_size": 9}))
            _fill(sheet, table, book.add_format(HEADING | {"text_wrap": True}), style)
            _set_up_printing(sheet)
            return sheet

        assignments = tables.assignments(scenario, orders)
        add(
            assignments._replace(
                rows=assignments.rows + _idle_rows(scenario, plan, len(assignments.headings))
            )
        )
        crews = tables.crew_lists(scenario, orders)
        add(crews).set_h_pagebreaks(_crew_changes(crews)[:_MOST_PAGE_BREAKS])  # a page to hand to each crew
        add(tables.deferred_repairs(scenario, orders))
        add(tables.awaited_parts(scenario, orders))
    return out.getvalue()


def _idle_rows(scenario: Scenario, plan: Plan, width: int) -> list[list[Value]]:
    idle = [(tail, tables.SPARE) for tail in plan.spares] + [
        (t, tables.TAKEN_OUT) for t in scenario.taken_out
    ]
    return [[tail, role, *[""] * (width - 2)] for tail, role in idle]


def _crew_changes(table: Table) -> list[int]:
    crews = [row[0] for row in table.rows]
    return [_HEADING_ROW + 1 + at for at in range(1, len(crews)) if crews[at] != crews[at - 1]]


def _styles(book: Any, scenario: Scenario) -> Callable[[Value | None], Any]:
    """The style of a body cell, by the mission type that it names, if any."""
    colours = mission_colours(scenario)

    @cache
    def style(mission: Value | None) -> Any:
        fill = colours.get(mission) if isinstance(mission, str) else None
        return book.add_format(
            _BODY | ({"bg_color": fill, "font_color": text_colour_on(fill)} if fill else {})
        )

    return style


def _fill(sheet: Any, table: Table, heading_style: Any, style: Callable[[Value | None], Any]) -> None:
    widths = [_width(heading, [row[c] for row in table.rows]) for c, heading in enumerate(table.headings)]
    for c, (heading, width) in enumerate(zip(table.headings, widths, strict=True)):
        sheet.set_column(c, c, width)
        put(sheet, _HEADING_ROW, c, heading, heading_style)
    sheet.set_row(_HEADING_ROW, 3 * _LINE_HEIGHT + 2)
    for r, row in enumerate(table.rows, _HEADING_ROW + 1):
        for c, value in enumerate(row):
            put(sheet, r, c, value, style(value if table.headings[c] == "Mission" else None))
        # Not every spreadsheet program fits a row to its wrapped text by itself.
        lines = max(
            math.ceil(len(str(value)) * 1.05 / width) for value, width in zip(row, widths, strict=True)
        )
        sheet.set_row(r, min(_TALLEST, _LINE_HEIGHT * max(lines, 1) + 2))
    if not table.rows:
        put(sheet, _HEADING_ROW + 1, 0, "None.")
    sheet.freeze_panes(_HEADING_ROW + 1, 0)


def _width(heading: str, column: Sequence[Value]) -> int:
    """Wide enough for the values, and for each of the heading's words."""
    lengths = [*map(len, heading.split()), *(len(str(value)) for value in column)]
    return min(_WIDEST, max(lengths) + 2)


def _set_up_printing(sheet: Any) -> None:
    sheet.hide_gridlines(2)
    sheet.set_landscape()
    sheet.fit_to_pages(1, 0)
    sheet.set_margins(left=0.4, right=0.4, top=0.5, bottom=0.7)
    sheet.repeat_rows(0, _HEADING_ROW)
    sheet.set_footer("&L&A&RPage &P of &N")
