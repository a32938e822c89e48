"""The list of write-ups, which stands in for both grids. What a board calls broken is never read as sound."""

from __future__ import annotations

import re
from collections.abc import Collection, Sequence
from contextlib import suppress
from dataclasses import replace
from datetime import datetime

from mssm import limits
from mssm.clock import Clock
from mssm.files.findings import Findings, refusal
from mssm.files.formats.sheet import Cell, Sheet, quoted, shown
from mssm.files.layout import figures, moments, values
from mssm.files.layout.grid_frame import skip_rows
from mssm.files.layout.headings import Column, candidates, unmerged
from mssm.files.layout.names import Axis, Name, name_at, written
from mssm.files.layout.records import Records, all_records, check_count
from mssm.files.layout.tails import written_tails
from mssm.files.tables.aircraft import facts_by_tail
from mssm.files.tables.board import columns, doubts, status
from mssm.files.tables.board.rows import Estimates, Row, open_rows
from mssm.files.tables.board.status import literal_if_closing, literal_if_word
from mssm.files.tables.table import NOT_STATED, Listing, Rows, Table, with_used_columns
from mssm.model.validation import values as checks
from mssm.scenario import Scenario, WriteUp
from mssm.text import date_and_time, name_key

_AS_OF = re.compile(r"\b(?:cao|c\.a\.o|as of|as at|updated)\b[.: ]*(.*)", re.IGNORECASE)
_MOST_WRITTEN = 200_000
"""More would pass the limits on a file that is read."""
_ALWAYS = columns.TAIL, columns.SUBSYSTEM, columns.HOURS, columns.WAIT


def read_listing(sheet: Sheet, clock: Clock, fleet: Collection[str], findings: Findings) -> Listing:
    """`fleet` has the tails that are known beforehand. A tail alone on its row is a sound aircraft."""
    records = all_records(sheet, columns.ALL, findings)
    doubts.check_columns(records)
    tails, rows, with_closed = open_rows(records, fleet)
    estimates = Estimates(records, clock)
    subsystems: dict[str, Name] = {}
    faults: dict[Row, WriteUp] = {}
    for row in rows:
        if name := _subsystem(records, row, estimates):
            subsystem = subsystems.setdefault(name_key(name.text), name)
            faults[row] = _write_up(records, row, subsystem.text, estimates)
    check_count(sheet.place(), len(subsystems), "subsystem", limits.MAX_SUBSYSTEMS)

    blank = [row for row, w in faults.items() if w.is_plain and not w.hours and not w.part]
    skip_rows(records.sheet, [row.at for row in blank], "no hours and no wait", findings)
    for row in blank:
        del faults[row]
    unexplained = _unexplained(rows, faults)
    if unexplained:
        subsystems.setdefault(name_key(NOT_STATED), Name(NOT_STATED, sheet, optional=True))
    faults |= {row: _write_up(records, row, NOT_STATED, estimates) for row in unexplained}
    faults |= {
        row: replace(faults[row], hours=None, description=shown(row.status)[:80]) for row in unexplained
    }
    doubts.warn_of_gaps(records, faults, estimates)
    doubts.warn_of_status(records, rows, faults)
    doubts.warn_of_closing_words(records, faults)
    doubts.warn_of_tails_in_notes(records, [*fleet, *(tail.text for tail in tails)])
    doubts.warn_of_clues(records, [*fleet, *(tail.text for tail in tails)])
    aside = Findings()
    return Listing(
        Axis(tuple(tails), sheet.place()),
        Axis(tuple(subsystems.values()), sheet.place(), partial=True),
        tuple(faults.values()),
        {
            row.tail.text: records.place(row.at, columns.STATUS)
            for row in rows
            if status.is_grounded(row.status)
        },
        facts_by_tail(replace(records, findings=aside), {row.at: row.tail.text for row in with_closed}),
        aside,
    )


def as_of(sheet: Sheet, clock: Clock, findings: Findings) -> tuple[datetime, str] | None:
    """Return the time that a title or a footer such as 'CAO 22DEC26 0600' gives, with its place."""
    sheet = unmerged(sheet)
    top = next((each.top for each in candidates(sheet, columns.ALL) if not each.lacking(columns.ALL)), 0)
    footers = [row for row in list(sheet.used_rows(top + 1))[-3:] if len(sheet.filled(row)) <= 2]
    for row in (*(row for row in sheet.top_rows() if row < top), *footers):
        line = " ".join(shown(sheet.cell(row, at)) for at in sheet.filled(row))[:400]
        stamp = _AS_OF.search(line)
        words = (stamp[1] if stamp else "").split()[:6]
        for text in (" ".join(words[:count]).strip("().,;") for count in range(len(words), 0, -1)):
            readings = moments.readings_of(text, clock)
            if readings and all(each.day and each.time is not None for each in readings):
                with suppress(values.BadValueError):
                    moment, _, doubt = moments.moment(text, clock)
                    if doubt:
                        findings.warn(sheet.place(row), doubt)
                    return moment, sheet.place(row)
        dates = moments.dates_in(line, clock)
        is_today = clock.start and clock.at(0).date() in dates
        if (dates or (stamp and any(map(str.isdigit, stamp[1])))) and not is_today:
            start = f"the start, {date_and_time(clock.at(0))}" if clock.start else "now"
            told = f"no sure date and time is read in {quoted(line)}, so the board counts from {start}."
            findings.warn(sheet.place(row), f"{told} To move that, write CAO 22DEC26 0600.")
    return None


def _subsystem(records: Records, row: Row, estimates: Estimates) -> Name | None:
    """None if the row tells of no fault, or is refused."""
    if not status.is_sound(records.cell(row.at, columns.SUBSYSTEM)):
        return records.name(row.at, columns.SUBSYSTEM, "subsystem")
    has_figures = estimates.any_given(row.at)
    if has_figures and status.is_sound(row.status):
        place = records.place(row.at, columns.SUBSYSTEM)
        records.findings.refuse(place, "the subsystem is missing.", "Type it, or clear the row's figures.")
        return None
    unknown = any(values.is_unknown(records.cell(row.at, c)) for c in (columns.HOURS, columns.ETIC))
    described = not all(
        status.is_sound(records.cell(row.at, c)) for c in (columns.DISCREPANCY, columns.JOB_NUMBER)
    )
    described |= any(values.is_unknown(records.cell(row.at, c)) for c in columns.PARTS)
    # Beside FMC, words such as 'wash due' tell of nothing that grounds it.
    if has_figures or unknown or (described and not (row.status != "" and status.is_sound(row.status))):
        return Name(NOT_STATED, records.sheet, optional=True)
    return None


def _write_up(records: Records, row: Row, subsystem: str, estimates: Estimates) -> WriteUp:
    part, cure = estimates.part(row.at), estimates.cure(row.at)
    in_work = any(map(status.is_in_work, (row.status, records.cell(row.at, columns.JOB_STATUS))))
    shop = records.optional_name(row.at, columns.SHOP, "shop")
    return WriteUp(
        row.tail.text,
        subsystem,
        estimates.hours(row.at, part, cure),
        part,
        _text(records, row.at, columns.DISCREPANCY, limits.MAX_DESCRIPTION_LENGTH),
        _text(records, row.at, columns.JOB_NUMBER, limits.MAX_NAME_LENGTH),
        cure,
        in_work or bool(records.value(row.at, columns.IN_WORK, _in_work)),
        shop.text if shop else "",
        crew=_crew(records.cell(row.at, columns.CREW)),
        mission=_text(records, row.at, columns.MISSION, limits.MAX_NAME_LENGTH),
        cann_from=_text(records, row.at, columns.CANN_FROM, limits.MAX_NAME_LENGTH),
        cann_for=_text(records, row.at, columns.CANN_FOR, limits.MAX_NAME_LENGTH),
    )


def _crew(cell: Cell) -> int:
    """A unit's own names for its crews, such as 'A2', change no time, and must not keep its board out."""
    try:
        return values.whole(cell, 0, limits.MAX_CREWS)
    except values.BadValueError:
        return 0


def _in_work(cell: Cell) -> bool:
    return status.is_in_work(cell) or values.yes_or_no(cell)


def _text(records: Records, row: int, column: Column, most: int) -> str:
    if values.says_nothing(records.cell(row, column)):
        return ""
    text = name_at(records.sheet, row, records.columns[column]).text
    for problem in checks.remark(records.place(row, column), text, most):
        records.findings.refuse_value(problem.place, problem.fault, problem.remedy)
        return ""
    return text


def _unexplained(rows: Sequence[Row], faults: dict[Row, WriteUp]) -> list[Row]:
    """A row for each tail that has no write-up, and a status that is not known to be sound."""
    faulty = {row.tail for row in faults}
    doubtful = (row for row in reversed(rows) if row.tail not in faulty and not status.is_sound(row.status))
    return list({row.tail: row for row in doubtful}.values())[::-1]


def _rows(scenario: Scenario) -> Rows:
    """Write the list only if the grids cannot tell all, and leave out the columns that are not used."""
    if not scenario.detailed_write_ups:
        return []
    if len(scenario.write_ups) > _MOST_WRITTEN:
        fault = f"{len(scenario.write_ups):,} are too many for a list, and grids cannot hold their details."
        raise refusal("Write-ups", fault, f"Keep at most {_MOST_WRITTEN:,}.")
    tails = dict(zip(scenario.aircraft, written_tails(scenario.aircraft), strict=True))
    listing = [
        {columns.TAIL: tails[entry]}
        if isinstance(entry, str)
        else {columns.TAIL: tails[entry.aircraft], **_cells(entry)}
        for entry in _in_order(scenario)
    ]
    return with_used_columns(_ALWAYS, columns.WRITTEN, listing)


def _in_order(scenario: Scenario) -> list[WriteUp | str]:
    """Go tail by tail, unless that loses the order of the jobs in work: then the fleet stands first."""
    of_tail: dict[str, list[WriteUp | str]] = {tail: [] for tail in scenario.aircraft}
    for write_up in scenario.write_ups:
        of_tail[write_up.aircraft].append(write_up)
    in_work = [scenario.aircraft_index[w.aircraft] for w in scenario.detailed_write_ups if w.in_work]
    if in_work != sorted(in_work):
        return [*scenario.aircraft, *scenario.write_ups]
    return [entry for tail, own in of_tail.items() for entry in own or [tail]]


def _cells(write_up: WriteUp) -> dict[columns.Column, str | float | datetime]:
    part = write_up.part
    return {
        columns.SUBSYSTEM: literal_if_word(written(write_up.subsystem)),
        columns.HOURS: figures.written(write_up.hours),
        **({columns.DUE: part} if isinstance(part, datetime) else {columns.WAIT: figures.written(part)}),
        columns.CURE: write_up.cure or "",
        columns.IN_WORK: "yes" if write_up.in_work else "",
        columns.SHOP: written(write_up.shop),
        columns.DISCREPANCY: literal_if_closing(written(write_up.description)),
        columns.JOB_NUMBER: written(write_up.job_number),
        columns.CREW: write_up.crew or "",
        columns.MISSION: written(write_up.mission),
        columns.CANN_FROM: written(write_up.cann_from),
        columns.CANN_FOR: written(write_up.cann_for),
    }


WRITE_UPS = Table(
    "writeups",
    "Write-ups or status board",
    r"\bwrite ?ups?\b",
    "In place of both grids: a row for each write-up, and a tail alone for a sound aircraft. "
    "Only the first three columns are needed.",
    _rows,
    columns.ALL,
)
