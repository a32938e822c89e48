"""The flying schedule: a row for each sortie, or for each line with its goes side by side."""

from __future__ import annotations

import re
from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from contextlib import suppress
from dataclasses import replace
from datetime import datetime
from functools import partial
from typing import Any

from mssm import limits
from mssm.clock import Clock
from mssm.files.findings import Findings
from mssm.files.formats.sheet import LITERAL, Cell, Position, Sheet, quoted, shown
from mssm.files.layout import clues, moments, values
from mssm.files.layout.grid_frame import skip_rows
from mssm.files.layout.headings import IN_HOURS, LOCAL_TIME, Column, matched
from mssm.files.layout.labels import words
from mssm.files.layout.marks import is_band
from mssm.files.layout.matching import either
from mssm.files.layout.names import Axis, Name, distinct, loose_key, loose_keys, name_at, written
from mssm.files.layout.records import Records, check_count, find_records
from mssm.files.tables.aircraft import CONFIG, TAIL, config_at
from mssm.files.tables.table import Fields, Known, Rows, Table, with_used_columns
from mssm.files.tables.take_offs import DATE, both_ends, read_take_offs
from mssm.model.draft import CAUSES
from mssm.model.flying import flying_day, flying_days, named_turns
from mssm.model.validation import flight_line as checks
from mssm.scenario import PrintedSpare, Scenario, Sortie
from mssm.text import date_and_time, duration, name_key

_FIRST = "((1st|first|am)(go)?|go1)?"
_LINE = Column(
    "Line",
    ["(lines?|ln)(number|no|num)?", "sorties?(number|no|num)?"],
    "name",
    required=True,
    most=limits.MAX_SORTIES,
)
_MISSION = Column("Mission", ["(mission|msn)(types?|name)?", "type"], "name", required=True)
_TAKE_OFF = Column(
    "Take-off",
    [
        f"{_FIRST}(sched|scheduled)?(takeoff|to|etd|launch|dep|depart|departure){LOCAL_TIME}1?",
        "times?|(1st|first|am)go|go1",
    ],
    "time",
    required=True,
)
_TAIL = Column("Tail", [f"(printed|sched|scheduled|primary)?({'|'.join(TAIL.patterns)}|jet)"], "text")
_TURNS_FROM = Column("Turns from", ["turn(s|ed)?(from|of|off)?(line|sortie)?|fromline"], "text")
_FLOWN_BY = Column("Flown by", ["flownby"], "text")
_LANDS = Column(
    "Lands",
    [
        f"(actual(land(s|ed|ing)?|ldg)|ata){LOCAL_TIME}",
        f"{_FIRST}(sched|scheduled|est)?(land(s|ed|ing)?|ldg|lnd|eta|recovery){LOCAL_TIME}1?",
    ],
    "time",
)
_DURATION = Column(
    "Duration",
    [
        f"((sortie|flight|flying)?(duration|dur|length)|ete|asd){IN_HOURS}",
        "(sortie|flight|flying)(hours|hrs|time)",
    ],
    "figure",
)
_PINNED = Column("Pinned", ["pin(ned)?(to)?(tail)?"], "text")
_CANCELLED = Column("Cancelled", ["(cancell?ed|cancel|cancellation|cnx|canx)(for|cause|reason)?"], "text")
_ALWAYS = _LINE, _MISSION, _TAKE_OFF, _TAIL, _TURNS_FROM
_WRITTEN = _LINE, _MISSION, _TAKE_OFF, _LANDS, _TAIL, _TURNS_FROM, CONFIG, _PINNED, _CANCELLED, _FLOWN_BY
_COLUMNS = *_WRITTEN, _DURATION, DATE

SPARE = "Spare"
_SPARE = re.compile(r"(spares?|sp)\W*\d*", re.IGNORECASE)
_SAYS_SPARE = re.compile(r"((ground|gnd|air) )?(spare|back.?up)( (jet|aircraft|only|for .*))?")
_CANCELS = r"cnx|canx|cnxd|cxl|cancell?ed|cancel|scrubbed|scrub"
_SAYS_CANCELLED = re.compile(
    rf"(?!.*\b(no|not|if|may|poss\w*)\b)(\w{{2,11}}\W+)?({_CANCELS})(\W+(for |due to )?\w{{2,11}}\)?)?",
    re.IGNORECASE,
)
_LATER_GOES = [re.compile(rf"\b({ordinals})\b") for ordinals in ("2nd|second|2|pm|turn", "3rd|third|3")]
_CAUSES = {
    "Weather": "weather|wx",
    "Operations": "operations?|operational|ops?",
    "Maintenance": "maintenance|maint|mx|mt",
    "Supply": "supply|sup|su|parts?",
    "Other": "other|oth?|atc|hhq|sympathy|sym?|yes|y|x|true|1|",
}
LONGEST_BARE = 12
"""Hours. A landing with no date that would be later than this is taken to be before its take-off."""


def is_spare(line: str) -> bool:
    """Tell whether a line's number, such as Spare or SP2, makes its row a printed spare."""
    return bool(_SPARE.fullmatch(line))


def sortie_hours(cell: Cell, decimal_mark: str | None = None) -> float:
    return values.hours_within(cell, 0.1, limits.MAX_SORTIE_HOURS, decimal_mark)


def cause(cell: Cell) -> str:
    """Read why a sortie is cancelled, as in 'Weather' or 'WX CNX'. It is '' if the sortie is not."""
    values.check_computed(cell)
    text = values.plain_text(cell)
    if values.is_no(cell):
        return ""
    said = " ".join(words(re.sub(rf"\b({_CANCELS}|for|due to)\b", "", text)))
    for name, pattern in _CAUSES.items():
        if re.fullmatch(pattern, said) and any(map(str.isalnum, text)):
            return name
    remedy = f"Type {either(CAUSES)}, or leave it blank."
    raise values.BadValueError(f"{quoted(cell)} is not a cause of a cancelled sortie.", remedy)


def landing(cell: Cell, take_off: datetime, clock: Clock) -> values.Understood[datetime | None]:
    """Read a time, which if it is bare is the next after take-off, or else how long the sortie lasts."""
    if values.says_nothing(cell) or values.is_unknown(cell):
        return values.Understood(None, "")
    values.check_computed(cell)
    from_take_off, doubt = replace(clock, start=take_off), ""
    if moments.bare_time(cell, from_take_off) is not None:
        lands = moments.moment(cell, from_take_off).value
        if clock.hours_between(take_off, lands) > LONGEST_BARE:
            fault = f"{quoted(cell)} is before the take-off, {date_and_time(take_off)}."
            raise values.BadValueError(fault, "Check it, add its date, or type a duration as 1.5 h.")
    elif moments.readings_of(cell, from_take_off):
        lands, _, doubt = moments.moment(cell, from_take_off, late=False)
    else:
        lands, doubt = _after_a_duration(cell, take_off, clock)
    for problem in checks.landing("", take_off, lands, clock):
        raise values.BadValueError(problem.fault, problem.remedy)
    return values.Understood(lands, date_and_time(lands), doubt)


def _after_a_duration(cell: Cell, take_off: datetime, clock: Clock) -> tuple[datetime, str]:
    try:
        hours = sortie_hours(cell)
    except values.BadValueError:
        remedy = "Type the time as 0930, or how long the sortie lasts as 1.5 h."
        raise values.BadValueError(f"{quoted(cell)} is neither a time nor a duration.", remedy) from None
    could_be_a_time = hours >= 5 and shown(cell)[-1].isdigit()
    doubt = f"{quoted(cell)} is read as {duration(hours)} after take-off. Write a time as 0930."
    return clock.after(take_off, hours), doubt if could_be_a_time else ""


def _read(sheet: Sheet, known: Known, findings: Findings) -> Fields:
    records, later = _with_later_goes(_by_their_values(find_records(sheet, _COLUMNS, findings), known))
    used: set[Position] = set()
    rows, spare_rows, left_out = _sort_rows(records, known, used)
    goes = [records, *later]
    # A sortie is known here by the cell of its take-off.
    cells = {
        (row, go.columns[_TAKE_OFF]): go
        for row in sorted(rows + spare_rows)
        for go in goes
        if (go is records and row in rows) or not values.says_nothing(go.cell(row, _TAKE_OFF))
    }
    check_count(sheet.place(), sum(row in rows for row, _ in cells), "sortie", limits.MAX_SORTIES)
    days_read: set[int] = set()
    take_offs = read_take_offs(records, list(cells), known.clock, days_read)
    sorties: dict[Position, Sortie] = {}
    for number, go in enumerate(goes, 1):
        own = [row for (row, _), each in cells.items() if each is go and row in rows]
        sorties |= _sorties(go, own, take_offs, known, used)
        if number > 1:
            sorties |= _as_turns(go, goes[number - 2], number, sorties)
            used.update((row, at) for row in own for at in go.columns.values())
    sorties = _numbered(records, dict(sorted(sorties.items())))
    sorties = _linked(records, sorties, left_out, known, used)
    flying = tuple(sorties.values())
    if flying:
        _check_numbers(records, sorties, known)
        _warn_if_past(records, flying, known.clock)
    harmless = [clues.WEEKDAYS] if DATE in records.columns else []
    bands = [
        row
        for row in set(records.rows).difference(rows, spare_rows)
        if not is_spare(shown(records.cell(row, _LINE))) and records.is_band(row)
    ]
    lines = {sortie.line.casefold() for sortie in flying}
    clues.warn_of_unread(
        records,
        known.fleet,
        lines=lines,
        used=used,
        bands=bands,
        days_read=days_read,
        harmless=harmless,
        any_remark=True,
    )
    by_row = {row: take_off for (row, _), take_off in reversed(take_offs.items())}
    return {"flying": flying, "printed_spares": _spares(records, spare_rows, by_row, known)}


def _by_their_values(records: Records, known: Known) -> Records:
    """Find the tails and the dates under headings that are not known."""
    fleet = known.fleet

    def are_tails(cells: Mapping[int, Cell]) -> bool:
        found = sum(len(shown(cell)) > 2 and len(fleet.meant_by(shown(cell))) == 1 for cell in cells.values())
        return 2 * found > len(records.rows)

    def are_dates(cells: Mapping[int, Cell]) -> bool:
        readings = [moments.readings_of(cell, known.clock) for cell in cells.values()]
        return bool(readings) and all(own and all(r.day and r.time is None for r in own) for own in readings)

    # Under Turn there may be the turns' take-offs.
    turns = records.values_in(records.columns[_TURNS_FROM]).values() if _TURNS_FROM in records.columns else ()
    lines = set(records.values_in(records.columns[_LINE]).values())
    if turns and all(
        len(shown(c)) > 3 and c not in lines and moments.readings_of(c, known.clock) for c in turns
    ):
        others = {column: at for column, at in records.columns.items() if column is not _TURNS_FROM}
        records = replace(records, columns=others, unread=[*records.unread, records.columns[_TURNS_FROM]])
    return records.adopting(_TAIL, are_tails).adopting(DATE, are_dates).with_zeros()


def _with_later_goes(records: Records) -> tuple[Records, list[Records]]:
    """Return the records, and the same rows as each later go, whose columns are headed as '2nd T/O' is."""
    later = []
    for ordinal in _LATER_GOES:
        headings = {
            at: " ".join(words(shown(records.sheet.cell(records.header, at)))) for at in records.unread
        }
        readings = [
            [re.sub(r"\bgo\b", "", ordinal.sub("", headings[at])).strip() or _TAKE_OFF.heading]
            if ordinal.search(headings.get(at, ""))
            else []
            for at in range(max(headings, default=0) + 1)
        ]
        own = {column: at for column, (at, *_) in matched(readings, _COLUMNS).items()}
        times = records.values_in(own[_TAKE_OFF]).values() if _TAKE_OFF in own else ()
        if any(len(shown(cell)) > 2 and shown(cell)[0].isdigit() for cell in times):
            shared = {c: at for c, at in records.columns.items() if c in (_LINE, _MISSION, _TAIL, CONFIG)}
            go = replace(records, columns=shared).with_columns(own)
            later.append(go.with_units().with_zeros())
            records = replace(records, sheet=later[-1].sheet, unread=go.unread)
    return records, later


def _sorties(
    records: Records,
    rows: Sequence[int],
    take_offs: Mapping[Position, datetime],
    known: Known,
    used: set[Position],
) -> Iterator[tuple[Position, Sortie]]:
    numbers = {row: records.name(row, _LINE, "line") for row in rows}
    missions = known.column(records, rows, _MISSION, "mission type")
    tails, flown_by, pinned = (known.column(records, rows, c, "tail") for c in (_TAIL, _FLOWN_BY, _PINNED))
    for row, number in numbers.items():
        at = row, records.columns[_TAKE_OFF]
        _warn_of_marks(records, row, known)
        if number and at in take_offs:
            yield (
                at,
                Sortie(
                    number.text,
                    missions[row],
                    take_offs[at],
                    tails[row],
                    flown_by=flown_by[row],
                    lands=_lands(records, row, take_offs[at], known.clock),
                    cancelled=records.value(row, _CANCELLED, cause) or _remarked_cause(records, row, used),
                    config=config_at(records, row),
                    pinned=pinned[row],
                ),
            )


def _warn_of_marks(records: Records, row: int, known: Known) -> None:
    """A line or a tail may say more than its number, as 106S, 0990 (spare) and 101-104 do."""
    for column in (_LINE, _TAIL):
        text = shown(records.cell(row, column))
        said = set(clues.clues(re.sub(r"[\W\d]+", " ", text).strip(), known.fleet))
        kinds = sorted(said & {clues.SPARE, clues.CANCELLED})
        if column is _LINE and re.fullmatch(r"(\d)\d\d+ ?- ?\1\d\d+", text):
            kinds = ["several sorties"]
        if kinds and not text.startswith(LITERAL):
            told = f"{quoted(text)} is read as one sortie to fly, and may tell of {kinds[0]}."
            records.findings.warn(records.place(row, column), told)


def _as_turns(
    go: Records, before: Records, number: int, sorties: Mapping[Position, Sortie]
) -> Iterator[tuple[Position, Sortie]]:
    """A later go turns from the one beside it, unless it prints another tail."""
    for (row, at), sortie in list(sorties.items()):
        if at == go.columns[_TAKE_OFF]:
            earlier = sorties.get((row, before.columns[_TAKE_OFF]))
            line = f"{sortie.line}-{number}" if go.columns[_LINE] == before.columns[_LINE] else sortie.line
            turns_from = earlier.line if earlier and sortie.tail in ("", earlier.tail) else ""
            yield (row, at), replace(sortie, line=line, turns_from=turns_from)


def _wall(sortie: Sortie) -> datetime:
    """In the hour that autumn repeats a take-off has a zone, and would not compare with the others."""
    return sortie.take_off.replace(tzinfo=None)


def _numbered(records: Records, sorties: Mapping[Position, Sortie]) -> dict[Position, Sortie]:
    """Where each go numbers its lines anew, the second line 1 of a day becomes 1-2. One repeat is a slip."""
    times = defaultdict(set)
    for sortie in sorties.values():
        times[flying_day(sortie.take_off), sortie.line].add(_wall(sortie))
    repeats = [line for (_, line), own in times.items() if len(own) > 1]
    has_goes = any({"go", "wave"} & set(words(shown(cell))) for cell in records.sheet.distinct_cells)
    if len(repeats) < (1 if has_goes else 2):
        return dict(sorties)
    records.findings.warn(
        records.sheet.place(column=records.columns[_LINE]),
        f"line numbers repeat in a day, so the second {repeats[0]} is read as {repeats[0]}-2, and so on. "
        "It is a turn only if it has the same tail or a Turns from.",
    )
    goes = {at: sorted(times[flying_day(s.take_off), s.line]).index(_wall(s)) for at, s in sorties.items()}
    return {at: replace(s, line=f"{s.line}-{goes[at] + 1}") if goes[at] else s for at, s in sorties.items()}


def _linked(
    records: Records,
    sorties: Mapping[Position, Sortie],
    left_out: set[str],
    known: Known,
    used: set[Position],
) -> dict[Position, Sortie]:
    """Read which sortie turns from which, under Turns from or in any column that holds other rows' lines."""
    by_row = {row: (row, at) for row, at in sorties if at == records.columns[_TAKE_OFF]}
    every = (*(known.adds.flying if known.adds else ()), *sorties.values())
    lines = {name_key(sortie.line): Name(sortie.line, records.sheet) for sortie in every}

    def are_links(cells: Mapping[int, Cell]) -> bool:
        named = {row: name_key(shown(cell)) for row, cell in cells.items()}
        others = all(
            key in lines and key != name_key(shown(records.cell(r, _LINE))) for r, key in named.items()
        )
        return others and 0 < len(named) == len(set(named.values())) < len(by_row)

    is_headed = _TURNS_FROM in records.columns
    records = records.adopting(_TURNS_FROM, are_links)
    cells = {row: records.cell(row, _TURNS_FROM) for row in by_row}
    used.update((row, records.columns.get(_TURNS_FROM, -1)) for row in by_row)
    names_a_line = any(name_key(shown(cell).removeprefix(LITERAL)) in lines for cell in cells.values())
    if not names_a_line and all(values.is_no(cell) or values.is_yes(cell) for cell in cells.values()):
        for row, at in by_row.items():  # Mere ticks, which leave it to the tails.
            if values.is_yes(cells[row]) and not sorties[at].tail:
                told = "it is marked as a turn, but no tail or line says of which. It is a line of its own."
                records.findings.warn(records.place(row, _TURNS_FROM), told)
        return dict(sorties)
    # A turn from a cancelled sortie is a first sortie, so it does no harm that such a sortie is left out.
    turning = [row for row in by_row if name_key(shown(cells[row])) not in left_out - lines.keys()]
    among = replace(known, names={"line": Axis(tuple(lines.values()), "the flying schedule")})
    linked = dict(sorties)
    for row, line in among.column(records, turning, _TURNS_FROM, "line").items():
        sortie = sorties[by_row[row]]
        day = flying_day(sortie.take_off)
        later = [
            at
            for at, other in sorties.items()
            if other.line == line and _wall(other) > _wall(sortie) and flying_day(other.take_off) == day
        ]
        if later and not is_headed:  # As under 'Turns to'.
            linked[later[0]] = replace(linked[later[0]], turns_from=sortie.line)
        elif line:
            linked[by_row[row]] = replace(sortie, turns_from=line)
    return linked


def _warn_if_past(records: Records, flying: Sequence[Sortie], clock: Clock) -> None:
    is_past = clock.start and max(clock.hours_to(sortie.take_off) for sortie in flying) < 0
    if is_past and not any(sortie.flown_by for sortie in flying):
        told = f"every take-off is before the start, {date_and_time(clock.at(0))}. Is the schedule today's?"
        records.findings.warn(records.sheet.place(), told)


def _sort_rows(records: Records, known: Known, used: set[Position]) -> tuple[list[int], list[int], set[str]]:
    """Return the rows of sorties, those of spares, and the numbers of cancelled sorties that have no time."""
    rows, spares, others, left_out = [], [], [], set()
    types = set(map(name_key, known.names["mission type"].texts))
    for row in records.rows:
        line, mission, take_off = (records.cell(row, column) for column in (_LINE, _MISSION, _TAKE_OFF))
        spare = is_spare(shown(line)) or (is_spare(shown(mission)) and name_key(shown(mission)) not in types)
        for at, remark in _remarks(records, row):
            if _SAYS_SPARE.fullmatch(remark.casefold()):
                used.add((row, at))
                if not spare:
                    told = f"by the remark {quoted(remark)}, this is read as a spare and no sortie."
                    records.findings.warn(records.sheet.place(row, at), told)
                spare = True
        has_tail = (
            _TAIL in records.columns
            and not name_at(records.sheet, row, records.columns[_TAIL]).is_placeholder
        )
        is_alone, untimed = records.has_only(row, _LINE), values.says_nothing(take_off)
        is_cancelled = _remarked_cause(records, row, used) or not values.is_no(records.cell(row, _CANCELLED))
        why = ""
        if spare and has_tail and not is_cancelled:
            spares.append(row)
        elif untimed and (spare or is_band(line) or (records.is_band(row) and _names_a_day(records, row))):
            others.append(row)
            if is_alone and spare and row != records.rows[-1]:
                told = f"{quoted(line)} is not read. If the rows below are spares, type Spare as their Line."
                records.findings.warn(records.place(row, _LINE), told)
        elif spare:
            why = "is a spare that is cancelled" if is_cancelled else "is a spare with no tail"
        elif _SAYS_CANCELLED.fullmatch(shown(take_off)) or (untimed and is_cancelled):
            why = "is cancelled and has no take-off"
            left_out.add(name_key(shown(line)))
        elif is_alone:
            why = "has no mission and no take-off"
        else:
            rows.append(row)
        if why:
            records.findings.warn(records.place(row, _LINE), f"{quoted(line)} {why}, and is left out.")
    skip_rows(records.sheet, others, "no sortie", records.findings)
    return rows, spares, left_out


def _names_a_day(records: Records, row: int) -> bool:
    cells = [records.sheet.cell(row, at) for at in records.sheet.filled(row)]
    return any(moments.dates_in(cell, moments.ANY_START) or moments.weekdays(cell) for cell in cells)


def _remarks(records: Records, row: int) -> Iterator[tuple[int, str]]:
    """Give what a row says in each column that is not otherwise read. A tick says what its heading does."""
    for at in records.unread:
        cell = records.sheet.cell(row, at)
        yield at, shown(records.sheet.cell(records.header, at) if values.is_yes(cell) else cell).strip("*. ")


def _remarked_cause(records: Records, row: int, used: set[Position]) -> str:
    """Return the cause that a remark such as 'WX CNX' gives."""
    for at, remark in _remarks(records, row):
        if _SAYS_CANCELLED.fullmatch(remark):
            with suppress(values.BadValueError):
                found = cause(remark)
                used.add((row, at))
                return found
            if all(len(word) <= 4 for word in words(re.sub(_CANCELS, "", remark.casefold()))):
                used.add((row, at))
                records.findings.warn(records.sheet.place(row, at), f"{quoted(remark)} is read as cancelled.")
                return "Other"
    return ""


def _lands(records: Records, row: int, take_off: datetime, clock: Clock) -> datetime | None:
    """Read the landing from its own column, or else from a duration, or else from 0800-0930."""
    if not values.says_nothing(records.cell(row, _LANDS)):
        understood = records.understood(
            row, _LANDS, lambda c: landing(moments.within_a_day(c), take_off, clock)
        )
    elif not values.says_nothing(records.cell(row, _DURATION)):
        hours = records.value(row, _DURATION, partial(sortie_hours, decimal_mark=records.sheet.decimal_mark))
        return clock.after(take_off, hours) if hours else None
    else:
        _, end = both_ends(records.cell(row, _TAKE_OFF), clock)
        understood = records.understood(row, _TAKE_OFF, lambda _: landing(end, take_off, clock))
    return understood.value if understood else None


def _spares(
    records: Records, rows: Sequence[int], take_offs: Mapping[int, datetime], known: Known
) -> tuple[PrintedSpare, ...]:
    """A spare with no take-off has that of the nearest row above, or else below. A cell may list tails."""
    fleet = loose_keys(known.names["tail"].texts)
    found: list[tuple[Name, datetime]] = []
    for row in rows:
        nearest = min(take_offs, key=lambda other: (other > row, abs(other - row)), default=None)
        name = records.name(row, _TAIL, "tail")
        if nearest is None:
            records.findings.warn(records.place(row, _LINE), "the spare has no take-off, and is left out.")
        elif name:
            is_one = name.is_literal or loose_key(name.text) in fleet
            texts = [name.text] if is_one else filter(None, re.split(r"\s*[,;/&]\s*", name.text))
            found += ((replace(name, text=text), take_offs[nearest]) for text in texts)
    tails = known.spelled([name for name, _ in found], "tail", records.findings)
    return tuple(PrintedSpare(tail, take_off) for tail, (_, take_off) in zip(tails, found, strict=True))


def _check_numbers(records: Records, sorties: Mapping[Position, Sortie], known: Known) -> None:
    """Check that no day has a number twice, and that each turn is from an earlier sortie."""
    flying = list(sorties.values())
    clock = replace(
        known.clock, start=flying[0].take_off
    )  # Only their order counts, and there may be no start.
    by_day = defaultdict(list)
    for ((row, _), sortie), day in zip(sorties.items(), flying_days(flying, clock), strict=True):
        by_day[day].append(Name(sortie.line, records.sheet, row, records.columns[_LINE]))
    for names in by_day.values():
        distinct(names, "line", records.findings)
    for ((row, _), sortie), at in zip(sorties.items(), named_turns(flying, clock), strict=True):
        if known.in_use and at is not None and clock.hours_between(flying[at].take_off, sortie.take_off) <= 0:
            fault = f"line {sortie.line} turns from {sortie.turns_from}, which does not take off before it."
            remedy = "Name an earlier sortie, or leave the cell blank. After midnight, add the date."
            records.findings.refuse(records.place(row, _TURNS_FROM), fault, remedy)


def _written(name: str) -> str:
    return LITERAL + name if is_spare(name) else written(name)


def _rows(scenario: Scenario) -> Rows:
    sorties: list[dict[Column, Any]] = [
        {
            _LINE: _written(s.line),
            _MISSION: _written(s.mission),
            _TAKE_OFF: s.take_off,
            _LANDS: s.lands or "",
            _TAIL: written(s.tail),
            _TURNS_FROM: written(s.turns_from),
            CONFIG: written(s.config),
            _PINNED: written(s.pinned),
            _CANCELLED: s.cancelled,
            _FLOWN_BY: written(s.flown_by),
        }
        for s in scenario.flying
    ]
    spares = [{_LINE: SPARE, _TAKE_OFF: s.take_off, _TAIL: written(s.tail)} for s in scenario.printed_spares]
    return with_used_columns(_ALWAYS, _WRITTEN, [*sorties, *spares])


FLYING = Table(
    "flying",
    "Flying schedule",
    r"\b(flying|sorties|(fly|flight) schedule)\b|^(schedule|lines)$",
    "A row for each sortie: 201, ADC, 22DEC26 1400. The other columns are optional. "
    "A row whose Line is Spare prints its tail as a spare.",
    _rows,
    _COLUMNS,
    _read,
    is_timed=True,
    fields=["flying", "printed_spares"],
)
