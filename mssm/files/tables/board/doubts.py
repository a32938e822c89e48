"""Warnings about a board: where it says less than a plan needs, or more than was read from it."""

from __future__ import annotations

import re
from collections.abc import Collection, Sequence

from mssm.files.formats.sheet import Cell, quoted, shown
from mssm.files.layout import clues, values
from mssm.files.layout.headings import Column
from mssm.files.layout.labels import Label, label_of
from mssm.files.layout.matching import Fleet
from mssm.files.layout.records import Records
from mssm.files.tables.board import columns, status
from mssm.files.tables.board.rows import Estimates, Row
from mssm.files.tables.table import NOT_STATED
from mssm.scenario import WriteUp
from mssm.text import listed

_OF_STATE = re.compile(r"(open|active|current)\W*", re.IGNORECASE)
_NO = "n", "no", "false"
_OF_FAULTS = re.compile(r"([np]mc[msb]?|wuc|down|grounded|red x)\W*", re.IGNORECASE)
_TROUBLE = re.compile(r"\b([np]mc[msb]?|awp|awm|awaiting|micap|inop|leak(s|ing)?|fail(s|ed)?|crack(ed)?)\b")
_OF_CLOSING = re.compile(r"clos(ed|ing)|complet|correct|c/w|sign|cleared|resol|^fixed", re.IGNORECASE)
_NAMING_TAILS = re.compile(
    r"((t?[fnp]?mc[msb]?|spares?|sound|ready|down|tails?)( jets| aircraft)?\W+)?((\d[\d-]{2,}\b[ ,;/&]*)+).*",
    re.IGNORECASE | re.DOTALL,
)
_OF_THE_PAST = re.compile(r"open|discover|found|written|report|last|since|updat|wuc|spot", re.IGNORECASE)
_OF_PARTS = re.compile(r"part|wait|supply|deliver|due|arriv|eta\b|edd|micap", re.IGNORECASE)


def warn_of_gaps(records: Records, faults: dict[Row, WriteUp], estimates: Estimates) -> None:
    def warn(rows: Sequence[Row], what: str, *, tails_only: bool = False) -> None:
        if rows:
            names = (row.tail.text + ("" if tails_only else f" {faults[row].subsystem}") for row in rows)
            told = what.format(listed(list(dict.fromkeys(names)), most=12))
            records.findings.warn(records.sheet.place(rows[0].at), told)

    def is_stated(row: Row) -> bool:
        return any(values.is_unknown(records.cell(row.at, c)) for c in (columns.HOURS, columns.ETIC))

    unnamed = [
        row
        for row, w in faults.items()
        if w.subsystem == NOT_STATED != records.cell(row.at, columns.SUBSYSTEM)
    ]
    warn(
        unnamed,
        f"not sound, and no subsystem is named: {{}}. Read as a fault in '{NOT_STATED}', which grounds it.",
        tails_only=True,
    )
    no_hours = [
        row for row, w in faults.items() if w.hours is None and not (is_stated(row) or row in unnamed)
    ]
    warn(no_hours, "no hours, and so no ETIC: {}. Give an estimate, or 0 if there is nothing to do.")
    only_part = [row for row, w in faults.items() if w.hours == 0 and not estimates.has_hours(row.at)]
    warn(only_part, "a part and no hours, so read as ready once the part is in: {}. If not, type TBD.")
    waiting = {w.aircraft for w in faults.values() if w.part != 0 or w.hours is None}
    no_part = [row for row in faults if status.awaits_parts(row.status) and row.tail.text not in waiting]
    warn(no_part, "awaiting parts by the status, with no wait or date: {}. The parts are read as on hand.")
    first: dict[WriteUp, Row] = {}
    repeats = [row for row, w in faults.items() if first.setdefault(w, row) is not row]
    warn(repeats, "the same write-up again: {}. Both count, so delete one if it is a repeat.")
    shared = [row for row in faults for c in (columns.HOURS, columns.ETIC) if _is_merged(records, row.at, c)]
    warn(shared, "a figure is shared with the row above, and counts in full for each: {}.")
    etics = {row: records.cell(row.at, columns.ETIC) for row, w in faults.items() if w.hours}
    earliest: dict[tuple[str, Cell], Row] = {}
    again = [
        row
        for row, etic in etics.items()
        if values.says_nothing(records.cell(row.at, columns.HOURS))
        and earliest.setdefault((row.tail.text, etic), row) is not row
        and row not in shared
    ]
    told = "several write-ups share an ETIC, and each takes all of that time: {}."
    warn(again, f"{told} If it is the aircraft's ETIC, give each its repair hours.", tails_only=True)


def _is_merged(records: Records, row: int, column: Column) -> bool:
    return (row, records.columns.get(column)) in records.copied and records.cell(row, column) != ""


def check_columns(records: Records) -> None:
    """With no column for parts, one that is not understood may well be it."""
    if any(column in records.columns for column in columns.PARTS):
        return
    sheet, findings = records.sheet, records.findings
    unread = {at: sheet.cell(records.header, at) for at in records.unread}
    unread = {
        at: heading for at, heading in unread.items() if label_of(heading) not in (Label.REMARK, Label.SYSTEM)
    }
    for at, heading in unread.items():
        findings.unclear_sheets.add(sheet.place())
        fault = f"no column is headed Parts wait or Parts due, and {quoted(heading)} is not understood."
        if _OF_PARTS.search(shown(heading)):
            findings.refuse(sheet.place(column=at), fault, "Head it as one of them, or add a column that is.")
        else:
            findings.warn(sheet.place(column=at), f"{fault} No parts are awaited.")
    if not unread:
        findings.notices.append(f"{sheet.place()} has no Parts wait column, so no parts are awaited.")


def warn_of_status(records: Records, rows: Sequence[Row], faults: Collection[Row]) -> None:
    """A column that is not read may still say that a write-up is closed, or a sound tail broken."""
    sheet, faulty = records.sheet, {row.tail for row in faults}
    for column in records.unread:
        heading = shown(sheet.cell(records.header, column))
        if _OF_PARTS.search(heading):
            continue
        for row in rows:
            cell = sheet.cell(row.at, column)
            if _says_closed(heading, cell) if row.tail in faulty else _says_broken(heading, cell):
                records.findings.unclear_sheets.add(sheet.place())
                told = f"{quoted(cell)} under {quoted(heading)} is not read."
                records.findings.warn(
                    f"{sheet.place(row.at, column)} (tail {row.tail.text})",
                    f"{told} If it is the status, head it Status.",
                )


def warn_of_closing_words(records: Records, faults: dict[Row, WriteUp]) -> None:
    """No list of the words for 'closed' is complete."""
    for row in (row for row, write_up in faults.items() if write_up.subsystem != NOT_STATED):
        for column in (columns.STATUS, columns.JOB_STATUS, columns.DISCREPANCY):
            cell = records.cell(row.at, column)
            if cell != "" and (
                status.is_noted_closed(cell)
                if column is columns.DISCREPANCY
                else not status.is_understood(cell)
            ):
                told = f"the write-up with {quoted(cell)} is read as open. If it is done, mark it Closed."
                records.findings.warn(f"{records.place(row.at, column)} (tail {row.tail.text})", told)


def warn_of_tails_in_notes(records: Records, tails: Collection[str]) -> None:
    """A line such as 'FMC: 0420, 0433' or '0420 in phase dock' tells of aircraft."""
    fleet, notes = Fleet(tails), set(records.notes)
    for row in records.sheet.used_rows(records.header + 1):
        cell = records.cell(row, columns.TAIL)
        if row not in notes and not (isinstance(cell, str) and status.heads_section(cell)):
            continue
        if found := _NAMING_TAILS.fullmatch(shown(cell)[:200]):
            named = re.findall(r"[\d-]+", found[4])
            if status.is_grounded(cell) or status.after_tail(cell) or not all(map(fleet.meant_by, named)):
                told = f"{quoted(cell)} is not read. If it tells of aircraft, give each its own row."
                records.findings.warn(records.place(row, columns.TAIL), told)


def warn_of_clues(records: Records, tails: Collection[str]) -> None:
    """A column that is not read may hold a time or a tail that counts, unless it is of the past."""
    past = [at for at in records.unread if _OF_THE_PAST.search(records.headings[at])]
    if len(past) < len(records.unread):
        clues.warn_of_unread(records, Fleet(tails), columns=set(records.unread).difference(past))


def _says_closed(heading: str, cell: Cell) -> bool:
    if values.plain_text(cell) in _NO:
        return bool(_OF_STATE.fullmatch(heading))
    return status.is_closed(cell) or (bool(_OF_CLOSING.search(heading)) and not _is_empty(cell))


def _says_broken(heading: str, cell: Cell) -> bool:
    if values.plain_text(cell) in _NO:
        return status.is_sound(heading.rstrip("?")) or bool(_OF_STATE.fullmatch(heading))
    is_flagged = bool(_OF_FAULTS.fullmatch(heading)) and not _is_empty(cell)
    return is_flagged or status.is_grounded(cell) or bool(_TROUBLE.search(values.plain_text(cell)))


def _is_empty(cell: Cell) -> bool:
    return values.says_nothing(cell) or values.plain_text(cell) in ("0", "0%")
