"""A row for each setting: the crews, the rules, the clock, locks and taken-out aircraft."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Callable, Iterator, Sequence
from difflib import get_close_matches
from functools import cache, partial
from typing import NamedTuple, TypeVar
from zoneinfo import available_timezones

import numpy as np

from mssm import limits
from mssm.files.findings import Findings, refusal
from mssm.files.formats.sheet import Cell, Sheet, quoted, shown
from mssm.files.layout import marks, moments, values
from mssm.files.layout.grid_frame import skip_rows
from mssm.files.layout.labels import Label, label_of, words
from mssm.files.layout.names import Name, is_sound, name_at, written
from mssm.files.layout.records import value_at
from mssm.files.layout.values import BadValueError, plain_text
from mssm.files.tables.flying import sortie_hours
from mssm.files.tables.table import FORMAT_VERSION, OPTIONS, Rows, Settings, Table
from mssm.model.draft import RULES_NAMES
from mssm.scenario import Rules, Scenario

T = TypeVar("T")

WORDS = {
    Label.CREWS: "Crews",
    Label.NAME: "Name",
    Label.START: "Start",
    Label.TIME_ZONE: "Time zone",
    Label.RULES: "Rules",
    Label.READY_BEFORE: "Ready before take-off",
    Label.SORTIE_HOURS: "Sortie hours",
    Label.CHANGE_TURNS: "Change turns",
    Label.BREAK_RATE: "Break rate",
    Label.ABORT_RATE: "Abort rate",
    Label.TAKEN_OUT: "Taken out",
    Label.LOCK: "Lock",
    Label.VERSION: "Format version",
}
_RULES: dict[str, Rules] = {"report": "report", "reports": "report", "flightline": "flight-line"}
_ZONES = {
    **dict.fromkeys(("utc", "z", "zulu"), "UTC"),
    "eastern": "America/New_York",
    "central": "America/Chicago",
    "mountain": "America/Denver",
    "pacific": "America/Los_Angeles",
}


class _Entry(NamedTuple):
    """Where a setting's value is."""

    sheet: Sheet
    row: int
    column: int
    mission_column: int = 0
    """Of a lock, whose value is the tail."""

    @property
    def cell(self) -> Cell:
        return self.sheet.cell(self.row, self.column)

    @property
    def place(self) -> str:
        return self.sheet.place(self.row, self.column)


def read_settings(sheet: Sheet | None, missions: Sheet | None, findings: Findings) -> Settings:
    """The report's workbook has no settings sheet, and gives the crews among the `missions`."""
    sheet = sheet and marks.without_struck(sheet, marks.struck_cells(sheet), findings)
    entries = _entries(sheet, findings) if sheet else defaultdict(list)
    if missions:
        entries[Label.CREWS] += _crews_among(missions)

    def given(label: Label) -> list[_Entry]:
        return [entry for entry in entries[label] if entry.cell != ""]

    def single(label: Label, parse: Callable[[Cell], T]) -> T | None:
        return _single(
            entries[label] if label is Label.CREWS else given(label), parse, WORDS[label], findings
        )

    def understood(label: Label, parse: Callable[[Cell], values.Understood[T]]) -> T | None:
        read = single(label, parse)
        if read and read.doubt:
            findings.warn(given(label)[0].place, read.doubt)
        return read.value if read else None

    version = single(Label.VERSION, partial(values.whole, least=1, most=10**9))
    if version and version > FORMAT_VERSION:  # Any other complaint might be only our ignorance of the format.
        fault = f"the format is version {version}, and this MSSM reads up to version {FORMAT_VERSION}."
        raise refusal(given(Label.VERSION)[0].sheet.place(), fault, "Open it with a newer MSSM.")

    crews = single(Label.CREWS, partial(values.whole, least=1, most=limits.MAX_CREWS))
    named = single(Label.NAME, shown) and _name(given(Label.NAME)[0], "scenario name", findings)
    tails = (_name(entry, "tail", findings) for entry in given(Label.TAKEN_OUT))
    start = understood(Label.START, moments.start)
    options = {
        "sortie_hours": single(Label.SORTIE_HOURS, sortie_hours),
        "change_turns": single(Label.CHANGE_TURNS, partial(values.yes_or_no, remedy="Type Yes or No.")),
        "break_rate": understood(Label.BREAK_RATE, values.share),
        "abort_rate": understood(Label.ABORT_RATE, values.share),
    }
    return Settings(
        crews=crews or (1 if entries[Label.CREWS] else None),  # Refused crews are not also missing.
        name=named.text if named else None,
        start=start,
        time_zone=single(Label.TIME_ZONE, _time_zone),
        rules=single(Label.RULES, _rules),
        ready_before=single(Label.READY_BEFORE, _ready_before),
        locks=tuple(_locks(given(Label.LOCK), findings)),
        taken_out=tuple(tail for tail in tails if tail),
        options={name: value for name, value in options.items() if value is not None},
        version=version,
    )


def _entries(sheet: Sheet, findings: Findings) -> dict[Label, list[_Entry]]:
    if _runs_across(sheet):
        sheet = sheet.transposed()
    entries: dict[Label, list[_Entry]] = defaultdict(list)
    others = []
    headed: dict[Label | None, int] = {}
    for row in sheet.used_rows():
        labels = {label_of(sheet.cell(row, column)): column for column in reversed(sheet.filled(row))}
        if labels.keys() >= {Label.SETTING, Label.VALUE}:
            headed = labels
            continue
        at = headed.get(Label.SETTING, sheet.filled(row)[0])
        label = label_of(sheet.cell(row, at))
        if label in WORDS:
            column = headed.get(Label.VALUE, _next_filled(sheet, row, at))
            entry = _Entry(sheet, row, column, headed.get(Label.MISSION, column + 1))
            entries[label].append(entry)
            _refuse_second_value(entry, label, at, findings)
        elif not _refuse_misspelling(sheet, row, at, findings):
            others.append(row)
    marks.warn_of_hidden(
        sheet, {e.row: WORDS[label] for label in entries for e in entries[label]}, {}, findings
    )
    skip_rows(sheet, others, "not a setting", findings)
    if not entries:
        findings.refuse(sheet.place(), "no setting was found.", "Add a row with Crews and their number.")
    return entries


def _runs_across(sheet: Sheet) -> bool:
    """Whether the settings' names stand side by side, with their values below."""
    for row in sheet.top_rows():
        labels = [label_of(sheet.cell(row, column)) for column in sheet.filled(row)]
        if labels[0] is Label.SETTING and len(labels) > 1:
            return labels[1] in WORDS
        if labels[0] in WORDS:
            below = sheet.cell(row + 1, sheet.filled(row)[0])
            return all(label in WORDS for label in labels) and below != "" and label_of(below) is None
    return False


def _crews_among(sheet: Sheet) -> Iterator[_Entry]:
    for row in sheet.used_rows():
        for column in sheet.filled(row):
            if label_of(sheet.cell(row, column)) is Label.CREWS:
                beside = sheet.cell(row, column + 1)
                below = beside == "" or label_of(beside) is not None
                yield _Entry(sheet, row + 1, column) if below else _Entry(sheet, row, column + 1)


def _next_filled(sheet: Sheet, row: int, column: int) -> int:
    return next((filled for filled in sheet.filled(row) if filled > column), column + 1)


def _refuse_second_value(entry: _Entry, label: Label, label_column: int, findings: Findings) -> None:
    """'Taken out, 412, 415' must not lose 415, nor 'Crews, 2,5' become 2. A remark is harmless."""
    column = entry.column + 1
    extra = shown(entry.sheet.cell(entry.row, column))
    is_value = any(map(str.isdecimal, extra)) if label is Label.TAKEN_OUT else extra.isdecimal()
    if is_value and label is not Label.LOCK and column != label_column:
        fault = f"{quoted(extra)} is a second value for {WORDS[label]}."
        findings.refuse_value(entry.sheet.place(entry.row, column), fault, "Keep one value to a row.")


def _refuse_misspelling(sheet: Sheet, row: int, column: int, findings: Findings) -> bool:
    word = shown(sheet.cell(row, column))
    near = get_close_matches(word.capitalize(), WORDS.values(), n=1, cutoff=0.75)
    if not near or len(sheet.filled(row)) == 1:
        return False
    findings.refuse(sheet.place(row, column), f"{quoted(word)} is not a setting.", f"Did you mean {near[0]}?")
    return True


def _single(entries: Sequence[_Entry], parse: Callable[[Cell], T], word: str, findings: Findings) -> T | None:
    parsed = [value_at(each.sheet, each.row, each.column, parse, word.lower(), findings) for each in entries]
    read = [(entry, value) for entry, value in zip(entries, parsed, strict=True) if value is not None]
    for entry, value in read[1:]:
        first, first_value = read[0]
        if value != first_value:
            there = first.sheet.place(first.row)
            fault = f"{word} is {quoted(entry.cell)} here, and {quoted(first.cell)} at {there}."
            findings.refuse_value(entry.place, fault, "Keep one of them.")
    return read[0][1] if read else None


def _name(entry: _Entry, kind: str, findings: Findings) -> Name | None:
    name = name_at(entry.sheet, entry.row, entry.column)
    return name if is_sound(name, kind, findings) else None


def _locks(entries: Sequence[_Entry], findings: Findings) -> Iterator[tuple[Name, Name]]:
    for entry in entries:
        tail = _name(entry, "tail", findings)
        mission = _name(entry._replace(column=entry.mission_column), "mission type", findings)
        if tail and mission:
            yield tail, mission


def _rows(scenario: Scenario) -> Rows:
    rows: Rows = [
        ["Setting", "Value", "Mission"] if scenario.locks else ["Setting", "Value"],
        [WORDS[Label.CREWS], scenario.crews],
        [WORDS[Label.NAME], written(scenario.name)],
    ]
    if start := scenario.start:
        rows.append([WORDS[Label.START], start if start.tzinfo else scenario.clock.wall(start)])
    rows.append([WORDS[Label.TIME_ZONE], scenario.time_zone])
    rows.append([WORDS[Label.RULES], RULES_NAMES[scenario.rules]])
    rows.append([WORDS[Label.READY_BEFORE], scenario.ready_before])
    if scenario.rules == "flight-line" or any(getattr(scenario, o) != getattr(Scenario, o) for o in OPTIONS):
        rows.append([WORDS[Label.SORTIE_HOURS], round(scenario.sortie_hours, 2)])
        rows.append([WORDS[Label.CHANGE_TURNS], "Yes" if scenario.change_turns else "No"])
        rows.append([WORDS[Label.BREAK_RATE], f"{scenario.break_rate * 100:g}%"])
        rows.append([WORDS[Label.ABORT_RATE], f"{scenario.abort_rate * 100:g}%"])
    rows += ([WORDS[Label.TAKEN_OUT], written(tail)] for tail in scenario.taken_out)
    rows += ([WORDS[Label.LOCK], written(tail), written(mission)] for tail, mission in scenario.locks)
    rows.append([WORDS[Label.VERSION], FORMAT_VERSION])
    return [row + [""] * (len(rows[0]) - len(row)) for row in rows]


SETTINGS = Table(
    "settings",
    "Settings",
    r"\bsettings\b|^(setting|crews)$",
    "Crews. If you wish, Start (22DEC26 0600), and rows for Name, Time zone and Taken out (a tail). "
    "To lock a tail to a mission type, add a row of three cells: Lock, the tail, the type.",
    _rows,
)


def _rules(cell: Cell) -> Rules:
    key = "".join(words(plain_text(cell))).removeprefix("the").removesuffix("rules")
    if key not in _RULES:
        raise BadValueError(f"{quoted(cell)} is not a set of rules.", "Type Report or Flight line.")
    return _RULES[key]


def _ready_before(cell: Cell) -> float:
    return float(values.rounded_up(np.array(values.hours(cell))))


def _time_zone(cell: Cell) -> str:
    """Read a zone's name in any letter case, and with spaces for underscores."""
    key = plain_text(cell).replace(" ", "_")
    if key in _ZONES:
        return _ZONES[key]
    zones = _zones()
    if key not in zones:
        by_city = {known.rpartition("/")[2]: name for known, name in zones.items()} | zones
        near = get_close_matches(key, by_city, n=1, cutoff=0.75)
        remedy = (
            f"Did you mean {by_city[near[0]]}?" if near else "Use a name such as America/New_York or UTC."
        )
        raise BadValueError(f"{quoted(cell)} is not a time zone.", remedy)
    return zones[key]


@cache
def _zones() -> dict[str, str]:
    return {name.casefold(): name for name in sorted(available_timezones())}
