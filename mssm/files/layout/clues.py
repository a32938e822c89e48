"""The rule that nothing which could change the plan is skipped quietly.

A reader takes what it understands. Whatever it leaves on the sheet is then searched for clues, such as tails,
times and the word 'cancelled', and each column or row that holds one gets a warning.
"""

from __future__ import annotations

import re
from collections.abc import Collection, Iterator
from datetime import datetime, timedelta

from mssm.files.formats.sheet import Cell, Position, quoted, shown
from mssm.files.layout import moments, values
from mssm.files.layout.headings import matched, unit_of
from mssm.files.layout.marks import is_marking, says_zulu
from mssm.files.layout.matching import Fleet
from mssm.files.layout.records import Records
from mssm.text import listed

DATES, WEEKDAYS, TIMES, TAILS, ZONE = "dates", "weekdays", "times", "tails", "a time zone"

SPARE, CANCELLED = "a spare", "a cancellation"

_PATTERNS = {
    SPARE: r"spares?|back.?ups?|stand.?by|reserve|sp\d?$|^s$",
    CANCELLED: r"ca?nx\w*|cxl?d?|cancel\w*|scrub\w*|deleted?|dropped|void|no.?(fly|go)|do not fly",
    "a turn": r"turn(s|ed)?|hot.?pits?|same (jet|tail|aircraft)",
    "a change": r"delay(ed)?|slip(s|ped)?|moved|postponed|tentative|flown|airborne|departed"
    r"|holiday|(down|training|family) day|days? off|on.?call|on leave|tdy|unavailable",
    ZONE: r"zulu|utc|gmt|^z$|times? z|z times?|[ecmp][sd]t|[jkh]st|ces?t|(eastern|central|mountain|pacific)",
    WEEKDAYS: rf"{moments.WEEKDAY}s?|week(day|end)s?|m-f|tomorrow",
    TIMES: r"\d\d?:[0-5]\d|([01]\d|2[0-4])[0-5][05] ?[lz]?|\d\d? ?[ap]m|^\d[0-5][05]$",
}
_CLUES = {kind: re.compile(rf"(?<!\w)({pattern})(?!\w)") for kind, pattern in _PATTERNS.items()}
_NUMBER = re.compile(r"[a-z]?\d[\d-]{2,}")
_MOST_SEARCHED = 5_000


def clues(cell: Cell, fleet: Fleet, lines: Collection[str] = ()) -> Iterator[str]:
    """Name what a cell tells of that could change a plan. When it was printed does not count."""
    if isinstance(cell, datetime | timedelta):
        yield DATES if isinstance(cell, datetime) else TIMES
        return
    text = moments.OF_PRINTING.sub("", shown(cell)[:400].casefold())
    numbers = _NUMBER.findall(text)
    if any(map(fleet.meant_by, numbers)):
        yield TAILS
    if any(number in lines for number in numbers):
        yield "lines that turn"
    yield from (kind for kind, pattern in _CLUES.items() if pattern.search(text))
    if moments.dates_in(text, moments.ANY_START):
        yield DATES


def warn_of_unread(
    records: Records,
    fleet: Fleet,
    *,
    lines: Collection[str] = (),
    used: Collection[Position] = (),
    bands: Collection[int] = (),
    days_read: Collection[int] = (),
    harmless: Collection[str] = (),
    columns: Collection[int] | None = None,
    any_remark: bool = False,
) -> None:
    """Warn of the clues in every cell but the records' own and the `used` ones.

    `bands` are rows that turned out to be no records, `days_read` the titles and bands whose days have been
    taken, and `harmless` the kinds of clue that the table has from a better source. With `columns`, only
    the records' cells in those are searched. No list of words is complete, so with `any_remark` a column is
    warned of if it sets some rows apart, whatever it says.
    """
    sheet, read = records.sheet, {*records.columns.values(), *records.repeated}
    # Of one time on two clocks, only the local one is read.
    for at in records.unread:
        if unit_of(records.headings[at]) == "Z" and matched([[records.headings[at]]], list(records.columns)):
            read.add(at)
    rows = set(records.rows).difference(bands)
    headings = [sheet.rows[row] for row in range(records.top, records.header + 1)]
    told: set[str] = set()
    singled_out = {at for at in records.unread if any_remark and _singles_out(records, at, rows, used)}
    for row in list(sheet.used_rows())[:_MOST_SEARCHED]:
        if sheet.rows[row] in headings or row in records.struck:
            continue
        for column in sheet.filled(row) if columns is None else sorted(columns) if row in rows else ():
            cell, heading = sheet.cell(row, column), sheet.cell(records.header, column)
            place = sheet.place(column=column) if row in rows else sheet.place(row)
            if (row in rows and column in read) or (row, column) in used or place in told or is_marking(cell):
                continue
            # Under a heading such as Spare, a tick says what the heading does.
            said = heading if row in rows and values.is_yes(cell) else cell
            # A title's date is that of the whole sheet, which is for the table's own reader to judge.
            ignored = {*harmless, DATES} if row < records.top else harmless
            if row not in rows and says_zulu(cell):
                ignored = {*ignored, ZONE}
            if row in days_read:
                ignored = {*ignored, DATES, WEEKDAYS}
            kinds = [kind for kind in clues(said, fleet, lines) if kind not in ignored]
            if not kinds and row in rows and column in singled_out and not values.says_nothing(cell):
                kinds = ["a row that is spare, cancelled or otherwise unlike the rest"]
            if kinds:
                told.add(place)
                under = f" under {quoted(heading)}" if row in rows and heading != "" else ""
                records.findings.warn(
                    place,
                    f"{quoted(cell)}{under} is not read, and may tell of {listed(kinds[:3])}. "
                    "If it counts, put it in one of the table's own columns.",
                )


def _singles_out(records: Records, at: int, rows: Collection[int], used: Collection[Position]) -> bool:
    """Tell whether a column has words on only some rows, or one of two marks on each."""
    texts = [
        shown(cell) for row, cell in records.values_in(at).items() if row in rows and (row, at) not in used
    ]
    is_marks = len(set(texts)) == 2 and all(len(text) <= 3 for text in texts)
    return not all(text[0].isdigit() for text in texts) and (is_marks or 2 * len(texts) <= len(rows))
