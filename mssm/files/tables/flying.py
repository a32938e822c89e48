"""The flying schedule: a row for each sortie, on a day that schedules print once or not at all."""

from __future__ import annotations

import re
from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from contextlib import suppress
from dataclasses import replace
from datetime import date, datetime, timedelta
from functools import partial
from itertools import pairwise
from typing import Any

from mssm import limits
from mssm.clock import Clock
from mssm.files.findings import Findings
from mssm.files.formats.sheet import LITERAL, Cell, Sheet, quoted, shown
from mssm.files.layout import marks, moments, values
from mssm.files.layout.grid_frame import skip_rows
from mssm.files.layout.headings import IN_HOURS, LOCAL_TIME, Column
from mssm.files.layout.labels import PATTERNS, Label, words
from mssm.files.layout.marks import is_band
from mssm.files.layout.matching import either
from mssm.files.layout.names import Axis, Name, distinct, loose_key, loose_keys, name_at, written
from mssm.files.layout.records import Records, check_count, find_records
from mssm.files.tables.aircraft import CONFIG, config_at
from mssm.files.tables.table import Fields, Known, Rows, Table, with_used_columns
from mssm.model.draft import CAUSES
from mssm.model.flying import flying_days, named_turns
from mssm.model.validation import flight_line as checks
from mssm.scenario import PrintedSpare, Scenario, Sortie
from mssm.text import date_and_time, duration, name_key

_LINE = Column(
    "Line",
    ["(lines?|ln)(number|no|num)?", "sorties?(number|no|num)?"],
    "name",
    required=True,
    most=limits.MAX_SORTIES,
)
_MISSION = Column("Mission", ["(mission|msn)(types?|name)?", "type"], "name", required=True)
_TAKE_OFF = Column(
    "Take-off", [f"(sched|scheduled)?(takeoff|to|etd|launch){LOCAL_TIME}", "times?"], "time", required=True
)
_TAIL = Column("Tail", [f"(printed)?({PATTERNS[Label.TAIL]})"], "text")
_TURNS_FROM = Column("Turns from", ["turn(s|ed)?(from|of|off)?(line|sortie)?|fromline"], "text")
_FLOWN_BY = Column("Flown by", ["flownby"], "text")
_LANDS = Column(
    "Lands",
    [
        f"(actual(land(s|ed|ing)?|ldg)|ata){LOCAL_TIME}",
        f"(sched|scheduled|est)?(land(s|ed|ing)?|ldg|lnd|eta|recovery){LOCAL_TIME}",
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
_DATE = Column("Date", ["date|day"], "text")
_ALWAYS = _LINE, _MISSION, _TAKE_OFF, _TAIL, _TURNS_FROM
_WRITTEN = _LINE, _MISSION, _TAKE_OFF, _LANDS, _TAIL, _TURNS_FROM, CONFIG, _PINNED, _CANCELLED, _FLOWN_BY
_COLUMNS = *_WRITTEN, _DURATION, _DATE

SPARE = "Spare"
_SPARE = re.compile(r"(spares?|sp)\W*\d*", re.IGNORECASE)
_CANCELS = r"cnx|canx|cnxd|cancell?ed"
_SAYS_CANCELLED = re.compile(rf"(\w{{2,11}} )?({_CANCELS})( \(?\w{{2,11}}\)?)?", re.IGNORECASE)
_CAUSES = {
    "Weather": "weather|wx",
    "Operations": "operations?|operational|ops?",
    "Maintenance": "maintenance|maint|mx|mt",
    "Supply": "supply|sup|su|parts?",
    "Other": "other|oth?|atc|hhq|sympathy|sym?|yes|y|x|true|1|",
}
LONGEST_BARE = 12
"""Hours. A landing with no date that would be later than this is taken to be before its take-off."""
_DAY = timedelta(days=1)
_NOON, _SMALL_HOURS = timedelta(hours=12), timedelta(hours=4)
_OF_PRINTING = re.compile(r"\b(cao|as of|printed|updated|created|generated|approved|published|week)\b.*")


def is_spare(line: str) -> bool:
    """Tell whether a line's number, such as Spare or SP2, makes its row a printed spare."""
    return bool(_SPARE.fullmatch(line))


def sortie_hours(cell: Cell, decimal_mark: str | None = None) -> float:
    return values.hours_within(cell, 0.1, limits.MAX_SORTIE_HOURS, decimal_mark)


def cause(cell: Cell) -> str:
    """Read why a sortie is cancelled, as in 'Weather' or 'WX CNX'. It is '' if the sortie is not."""
    values.check_computed(cell)
    text = values.plain_text(cell)
    if _says_no(cell):
        return ""
    said = " ".join(words(re.sub(rf"\b({_CANCELS}|for|due to)\b", "", text)))
    for name, pattern in _CAUSES.items():
        if re.fullmatch(pattern, said) and any(map(str.isalnum, text)):
            return name
    remedy = f"Type {either(CAUSES)}, or leave it blank."
    raise values.BadValueError(f"{quoted(cell)} is not a cause of a cancelled sortie.", remedy)


def _says_no(cell: Cell) -> bool:
    return values.says_nothing(cell) or values.plain_text(cell) in ("no", "n", "false", "0")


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
    records = find_records(sheet, _COLUMNS, findings)
    rows, spare_rows, left_out = _sort_rows(records, known)
    check_count(sheet.place(), len(rows), "sortie", limits.MAX_SORTIES)
    numbers = {row: name for row in rows if (name := records.name(row, _LINE, "line"))}
    timed_spares = [row for row in spare_rows if not values.says_nothing(records.cell(row, _TAKE_OFF))]
    take_offs = _read_take_offs(records, sorted(rows + timed_spares), _TAKE_OFF, _DATE, known.clock)
    missions = known.column(records, rows, _MISSION, "mission type")
    tails, flown_by, pinned = (known.column(records, rows, c, "tail") for c in (_TAIL, _FLOWN_BY, _PINNED))

    # A turn from a cancelled sortie is a first sortie, so it does no harm that such a sortie is left out.
    lines = {name_key(name.text): name for name in numbers.values()}
    turning = [
        r for r in rows if name_key(shown(records.cell(r, _TURNS_FROM))) not in left_out - lines.keys()
    ]
    among = Known(known.clock, {"line": Axis(tuple(lines.values()), "the flying schedule")}, known.in_use)
    turns = among.column(records, turning, _TURNS_FROM, "line")

    sorties = {
        row: Sortie(
            name.text,
            missions[row],
            take_offs[row],
            tails[row],
            turns.get(row, ""),
            flown_by[row],
            lands=_lands(records, row, take_offs[row], known.clock),
            cancelled=records.value(row, _CANCELLED, cause) or _remarked_cause(records, row),
            config=config_at(records, row),
            pinned=pinned[row],
        )
        for row, name in numbers.items()
        if row in take_offs
    }
    if sorties:
        _check_numbers(records, sorties, numbers, known)
    return {
        "flying": tuple(sorties.values()),
        "printed_spares": _spares(records, spare_rows, take_offs, known),
    }


def _sort_rows(records: Records, known: Known) -> tuple[list[int], list[int], set[str]]:
    """Return the rows of sorties, those of spares, and the numbers of cancelled sorties that have no time."""
    rows, spares, others, left_out = [], [], [], set()
    types = set(map(name_key, known.names["mission type"].texts))
    for row in records.rows:
        line, mission, take_off = (records.cell(row, column) for column in (_LINE, _MISSION, _TAKE_OFF))
        spare = is_spare(shown(line)) or (is_spare(shown(mission)) and name_key(shown(mission)) not in types)
        has_tail = (
            _TAIL in records.columns
            and not name_at(records.sheet, row, records.columns[_TAIL]).is_placeholder
        )
        is_alone, untimed = records.has_only(row, _LINE), values.says_nothing(take_off)
        is_cancelled = _remarked_cause(records, row) or not _says_no(records.cell(row, _CANCELLED))
        why = ""
        if spare and has_tail and not is_cancelled:
            spares.append(row)
        elif untimed and (spare or is_band(line) or (is_alone and moments.dates_in(line, known.clock))):
            others.append(row)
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


def _remarked_cause(records: Records, row: int) -> str:
    """Return the cause that a remark such as 'WX CNX' gives, in a column that is not otherwise read."""
    for at in records.unread:
        if _SAYS_CANCELLED.fullmatch(shown(cell := records.sheet.cell(row, at))):
            with suppress(values.BadValueError):
                return cause(cell)
            if all(len(word) <= 4 for word in words(re.sub(_CANCELS, "", values.plain_text(cell)))):
                return "Other"
    return ""


def _lands(records: Records, row: int, take_off: datetime, clock: Clock) -> datetime | None:
    """Read the landing from its own column, or else from a duration, or else from 0800-0930."""
    if not values.says_nothing(records.cell(row, _LANDS)):
        understood = records.understood(row, _LANDS, lambda cell: landing(cell, take_off, clock))
    elif not values.says_nothing(records.cell(row, _DURATION)):
        hours = records.value(row, _DURATION, partial(sortie_hours, decimal_mark=records.sheet.decimal_mark))
        return clock.after(take_off, hours) if hours else None
    else:
        _, end = _both_ends(records.cell(row, _TAKE_OFF), clock)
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


def _check_numbers(
    records: Records, sorties: Mapping[int, Sortie], numbers: Mapping[int, Name], known: Known
) -> None:
    """Check that no day has a number twice, and that each turn is from an earlier sortie."""
    flying = list(sorties.values())
    clock = replace(
        known.clock, start=flying[0].take_off
    )  # Only their order counts, and there may be no start.
    by_day = defaultdict(list)
    for row, day in zip(sorties, flying_days(flying, clock), strict=True):
        by_day[day].append(numbers[row])
    for names in by_day.values():
        distinct(names, "line", records.findings)
    for (row, sortie), at in zip(sorties.items(), named_turns(flying, clock), strict=True):
        if known.in_use and at is not None and clock.hours_between(flying[at].take_off, sortie.take_off) <= 0:
            fault = f"line {sortie.line} turns from {sortie.turns_from}, which does not take off before it."
            remedy = "Name an earlier sortie, or leave the cell blank."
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


def _read_take_offs(
    records: Records, rows: Sequence[int], column: Column, dates: Column, clock: Clock
) -> dict[int, datetime]:
    """A bare time takes its date from the `dates`, a title or a band, or lies on the next flying day."""
    cells = {row: _both_ends(records.cell(row, column), clock)[0] for row in rows}
    bare = {
        row: since for row, cell in cells.items() if (since := moments.bare_time(cell, clock)) is not None
    }
    dated = dict(_headed_days(records, rows, bare, clock)) | dict(_listed_days(records, rows, dates))
    cells |= {row: f"{dated[row]} {shown(cells[row])}" for row in bare if row in dated}
    at = records.columns[column]
    records = replace(records, sheet=marks.with_cells(records.sheet, {(r, at): c for r, c in cells.items()}))

    def parse(cell: Cell) -> values.Understood[datetime]:
        understood = moments.moment(cell, clock, late=False)
        return understood if moments.bare_time(cell, clock) is None else understood._replace(doubt="")

    times = {row: read.value for row in rows if (read := records.understood(row, column, parse))}
    if loose := {row: times[row] for row in bare if row in times and row not in dated}:
        times |= (loose := _on_one_day(loose, clock))
        place, first = records.place(min(loose), column), min(loose.values(), key=clock.hours_to)
        told = f"take-offs with no date are read as one flying day, from {date_and_time(first)}."
        if {at.date() for at in loose.values()} == {clock.at(0).date()}:
            records.findings.notices.append(f"{place}: {told}")
        else:
            records.findings.warn(place, told)
    if clock.start and times and max(map(clock.hours_to, times.values())) < 0:
        told = f"every take-off is before the start, {date_and_time(clock.at(0))}. Is the schedule today's?"
        records.findings.warn(records.sheet.place(), told)
    return times


def _both_ends(cell: Cell, clock: Clock) -> tuple[Cell, Cell]:
    """Return the take-off and the landing of 0800-0930. Any other cell has no landing."""
    ends = moments.span(cell)
    if ends and all(moments.bare_time(end, clock) is not None for end in ends):
        is_zulu = shown(ends[1]).endswith("z") and shown(ends[0])[-1].isdigit()
        return f"{ends[0]}z" if is_zulu else ends[0], ends[1]
    return cell, ""


def _listed_days(records: Records, rows: Sequence[int], dates: Column) -> Iterator[tuple[int, str]]:
    day: Cell = ""
    for row in rows:
        if (day := records.cell(row, dates) or day) != "":
            yield row, shown(day)


def _headed_days(
    records: Records, rows: Sequence[int], bare: Mapping[int, timedelta], clock: Clock
) -> Iterator[tuple[int, str]]:
    """The date last printed above each row. A night's flying runs on past its midnight."""
    day: date | None = None
    is_late, sorties = False, set(rows)
    for row in records.sheet.used_rows():
        if row in sorties:
            if day and row in bare:
                is_late |= bare[row] >= _NOON
                yield row, str(day + _DAY * (is_late and bare[row] < _SMALL_HOURS))
        elif row < records.header or len(records.sheet.filled(row)) <= 2:
            text = " ".join(map(values.plain_text, records.sheet.rows[row]))
            if found := moments.dates_in(_OF_PRINTING.sub("", text), clock):
                is_first = day is None  # A week's schedule goes on to later days.
                day, is_late = found.pop() if len(found) == 1 else None, False
                if (
                    is_first
                    and day
                    and bare
                    and clock.start
                    and not timedelta() <= day - clock.at(0).date() <= _DAY
                ):
                    told = f"the take-offs below are read as on {day}, not the start's day or the next."
                    records.findings.warn(records.sheet.place(row), told)


def _on_one_day(times: Mapping[int, datetime], clock: Clock) -> dict[int, datetime]:
    """Each is the next of its kind. The day begins after the longest pause, and what is before follows it."""
    hours = sorted(set(map(clock.hours_to, times.values())))
    pauses = [(later - earlier, later) for earlier, later in pairwise([hours[-1] - 24, *hours])]
    _, first = max(pauses, key=lambda pause: pause[0])
    return {row: at + _DAY * (clock.hours_to(at) < first) for row, at in times.items()}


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
