"""A scenario as five tables that read back identically, in CSV files or a workbook."""

from __future__ import annotations

import io
from typing import Any

from mssm import changes
from mssm.files.formats.output import HEADING, Value, csv_bytes, new_workbook, put
from mssm.files.formats.sheet import LITERAL
from mssm.files.layout.labels import Label, Table
from mssm.files.layout.margins import last_is_sum
from mssm.files.layout.names import written
from mssm.files.reading import f16
from mssm.files.tables import missions, settings
from mssm.files.tables.contents import FORMAT_VERSION
from mssm.scenario import Floats, Scenario

_Rows = list[list[Value]]

_SPARE_COLUMNS = 100
"""Formatted ahead, so that a tail typed there keeps its leading zero."""
_FAULT = {"bg_color": "#FDE3E0", "font_color": "#8C1D18", "bold": True}
_GUIDE: _Rows = [
    ["Sheet", "What to fill in"],
    ["a_ij", "Repair hours. Type a tail number at the top of each column, and hours beside each fault."],
    ["rho_ij", "Parts wait: hours from now until the part arrives. Use the same tail numbers."],
    ["mesl", "1 or X where a mission type needs the subsystem; otherwise 0 or nothing."],
    ["missions", "How many missions of each type to fly, and a weight from 1 to 1,000. Higher comes sooner."],
    ["settings", "Crews. If you wish, rows for Name, Start (2026-12-22 14:30) and Taken out (a tail)."],
    ["", "To lock a tail to a mission type, add a row of three cells: Lock, the tail, the type."],
    ["Hours", "1.5, 1:30 and 2 h all work. A blank is zero."],
]


def scenario_files(scenario: Scenario) -> dict[str, bytes]:
    """The contents of a scenario folder, by file name."""
    return {f"{table.value}.csv": csv_bytes(rows) for table, rows in _tables(scenario).items()}


def scenario_workbook(scenario: Scenario) -> bytes:
    return _workbook(_tables(scenario))


def blank_template() -> bytes:
    """The F-16's subsystems and mission types, with no aircraft yet."""
    blank = changes.without_fleet(f16(), "Template")
    tables = _tables(blank)
    # With no name of its own, a filled-in copy is called what its file is called.
    tables[Table.SETTINGS].remove([settings.WORDS[Label.NAME], blank.name])
    return _workbook(tables, guide_first=True)


def _tables(scenario: Scenario) -> dict[Table, _Rows]:
    subsystems = [written(name) for name in scenario.subsystems]
    types = [written(mission.name) for mission in scenario.missions]

    def grid(headings: list[str], numbers: Floats) -> _Rows:
        rows = zip(subsystems, numbers.tolist(), strict=True)
        return [["Subsystem", *headings], *([name, *row] for name, row in rows)]

    def hours(by_aircraft: Floats) -> _Rows:
        tails = [written(tail) for tail in scenario.aircraft]
        if last_is_sum(by_aircraft.T):  # By chance; unmarked, it could be taken for totals.
            tails[-1] = LITERAL + scenario.aircraft[-1]
        return grid(tails, by_aircraft.T)

    counts: _Rows = [[written(name), count, weight] for name, count, weight in scenario.missions]
    return {
        Table.REPAIR_HOURS: hours(scenario.repair_hours),
        Table.PARTS_WAIT: hours(scenario.parts_wait),
        Table.MESL: grid(types, scenario.mesl.astype(float)),
        Table.MISSIONS: [list(missions.HEADINGS.values()), *counts],
        Table.SETTINGS: _settings(scenario),
    }


def _settings(scenario: Scenario) -> _Rows:
    word = settings.WORDS
    rows: _Rows = [
        ["Setting", "Value", "Mission"] if scenario.locks else ["Setting", "Value"],
        [word[Label.CREWS], scenario.crews],
        [word[Label.NAME], written(scenario.name)],
    ]
    if start := scenario.start:
        exactness = "auto" if start.second or start.microsecond else "minutes"
        rows.append([word[Label.START], start.isoformat(" ", exactness)])
    rows += ([word[Label.TAKEN_OUT], written(tail)] for tail in scenario.taken_out)
    rows += ([word[Label.LOCK], written(tail), written(mission)] for tail, mission in scenario.locks)
    rows.append([word[Label.VERSION], FORMAT_VERSION])
    return [row + [""] * (len(rows[0]) - len(row)) for row in rows]


def _workbook(tables: dict[Table, _Rows], *, guide_first: bool = False) -> bytes:
    out = io.BytesIO()
    with new_workbook(out) as book:
        for table, rows in tables.items():
            is_hours = table in (Table.REPAIR_HOURS, Table.PARTS_WAIT)
            _add_sheet(book, table.value, rows, is_hours=is_hours)
        guide = _add_sheet(book, "Read me", _GUIDE, is_hours=False)
        guide.set_column(1, 1, 100)
        if guide_first:
            guide.activate()
    return out.getvalue()


def _add_sheet(book: Any, title: str, rows: _Rows, *, is_hours: bool) -> Any:
    sheet = book.add_worksheet(title)
    as_text = {"num_format": "@"}
    heading, label = book.add_format(HEADING | as_text), book.add_format(as_text)
    for r, row in enumerate(rows):
        for c, value in enumerate(row):
            if value != 0 or not is_hours:  # Faults stand out among blanks.
                put(sheet, r, c, value, heading if r == 0 else label if isinstance(value, str) else None)
    last = len(rows[0]) - 1 + (_SPARE_COLUMNS if is_hours else 0)
    sheet.set_row(0, None, heading)
    sheet.set_column(0, 0, min(60, max(12, *(len(str(row[0])) + 2 for row in rows))), label)
    sheet.set_column(1, max(last, 1), 32 if title == Table.SETTINGS.value else 10)
    sheet.freeze_panes(1, 1)
    if is_hours and len(rows) > 1:
        rule = {"type": "cell", "criteria": ">", "value": 0, "format": book.add_format(_FAULT)}
        sheet.conditional_format(1, 1, len(rows) - 1, last, rule)
    return sheet
