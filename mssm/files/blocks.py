"""A block of cells from the clipboard, read by the same rules as that block would be in a file."""

from __future__ import annotations

import re
from collections.abc import Sequence
from contextlib import suppress
from dataclasses import replace
from typing import Any

from mssm.clock import Clock
from mssm.files.answers import NO_ANSWERS, Answers
from mssm.files.findings import Findings
from mssm.files.formats.sheet import Cell, Sheet, check_size, trimmed
from mssm.files.joining import faults
from mssm.files.layout.matching import match
from mssm.files.layout.names import Axis, Name
from mssm.files.layout.values import BadValueError
from mssm.files.tables.board.listing import as_of, read_listing
from mssm.files.tables.table import Fields, Known, Table
from mssm.scenario import Scenario
from mssm.text import date_and_time

PLACE = "The paste"

# Excel quotes a cell that holds a tab, a line break or a quotation mark. A lone mark is a ditto.
_CELL = re.compile(r'(?:"((?:[^"]|"")+)"|([^\t\n]*))(\t|\n)')
_BREAK = re.compile(r"\s*[\t\n]\s*")


def block_of(text: str) -> Sheet:
    """Split what a spreadsheet puts on the clipboard. Blank cells and blank lines keep their places."""
    text = re.sub(r"\r\n?", "\n", text).removesuffix("\n") + "\n"
    rows: list[list[Cell]] = [[]]
    for inside, plain, end in _CELL.findall(text):
        rows[-1].append(trimmed(_BREAK.sub(" ", inside.replace('""', '"') or plain)))
        if end == "\n":
            rows.append([])
    check_size(PLACE, len(rows), max(map(len, rows)))
    return Sheet(PLACE, rows[:-1], delimiter="\t")


def read_block(block: Sheet, table: Table, scenario: Scenario, clock: Clock) -> tuple[Fields, list[str]]:
    """Return a list's records, as fields of `Scenario`, and its warnings. Raises `InputError`.

    As when it is typed, a name may be cut short, so long as it fits only one.
    """
    fields, findings = _read(block, table, scenario, clock, NO_ANSWERS)
    answers = NO_ANSWERS
    for name in findings.unknown_names:
        with suppress(BadValueError):
            answers = answers.with_name(name.kind, name.text, match(name.text, name.known, name.kind))
    if answers:
        fields, findings = _read(block, table, scenario, clock, answers)
    if findings.problems:
        raise findings.error()
    told = [*findings.warnings(), *(f"Skipped: {what}" for what in findings.skipped)]
    return fields, [line.replace(", as you answered", "") for line in told]


def _read(
    block: Sheet, table: Table, scenario: Scenario, clock: Clock, answers: Answers
) -> tuple[Fields, Findings]:
    def axis(texts: Sequence[str]) -> Axis:
        return Axis(tuple(Name(text, block, optional=True) for text in texts), "this scenario")

    names = {
        "tail": axis(scenario.aircraft),
        "subsystem": axis(scenario.subsystems),
        "mission type": axis(list(scenario.mission_index)),
        "shop": axis(scenario.shop_names),
    }
    known, findings = Known(clock, names, in_use=True, adds=scenario), Findings(answers)
    if table.read:
        return table.read(block, known, findings), findings
    if (stamp := as_of(block, clock, findings)) and not (clock.start and clock.hours_to(stamp[0]) == 0):
        findings.warn(
            stamp[1], f"it is as of {date_and_time(stamp[0])}, but counts from the scenario's start."
        )
    listing = read_listing(block, clock, scenario.aircraft, findings)
    tails = dict(zip(listing.tails.texts, known.spelled(listing.tails.names, "tail", findings), strict=True))
    write_ups: Sequence[Any] = faults.joined(listing, names["subsystem"], findings).write_ups
    if listing.airframes:
        findings.warn(PLACE, "its columns on each aircraft are left out. Upload the sheet to read them too.")
    return {"write_ups": tuple(replace(w, aircraft=tails[w.aircraft]) for w in write_ups)}, findings
