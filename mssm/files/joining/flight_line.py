"""The flight line's tables, joined to the scenario. Under the report's rules they never stop a load."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterable, Sequence
from dataclasses import replace
from datetime import date
from difflib import get_close_matches
from itertools import islice
from typing import Any

from mssm import limits
from mssm.clock import Clock
from mssm.errors import InputError
from mssm.files.findings import Findings
from mssm.files.formats.sheet import Sheet, shown
from mssm.files.joining.identify import Identified
from mssm.files.layout.names import Axis, Name
from mssm.files.tables.aircraft import AIRCRAFT, UNAVAILABLE
from mssm.files.tables.catalogue import FLIGHT_LINE
from mssm.files.tables.flying import FLYING
from mssm.files.tables.missions import MISSIONS
from mssm.files.tables.roster import SHIFTS
from mssm.files.tables.settings import SETTINGS
from mssm.files.tables.table import Fields, Known, Listing, Table, Tables
from mssm.model.fields import BY_TAIL
from mssm.model.flying import chains, flying_day
from mssm.scenario import Airframe, Scenario, Shift, Sortie, WriteUp
from mssm.text import counted, listed, name_key


def read_day(found: Identified, tables: Tables, known: Known, findings: Findings) -> Fields:
    """Read the flight line's tables. One that is not given is kept, and one that is refused is missing."""
    day: Fields = {}
    write_ups = tables.faults.write_ups if isinstance(tables.faults, Listing) else tables.faults.details
    for table in FLIGHT_LINE:
        shops = {shop for _, shop in day.get("shops", ())} | {w.shop for w in write_ups if w.shop}
        known = replace(
            known, names={**known.names, "shop": Axis(tuple(Name(s, Sheet("", [])) for s in shops))}
        )
        own = replace(found.aside[table], answers=findings.answers)
        if table not in found.sheets:
            day |= {name: _kept_rows(tables.kept, name, known, findings) for name in table.fields}
        elif sheet := found.sheets[table]:
            day |= _read(table, sheet, known, own)
            if table is SHIFTS and day.get("shops") and not tables.settings.version:
                _warn_of_idle_shops(sheet, day.get("shifts", ()), shops, own)
        _tell(own, f"The {table.title.lower()} table is left out.", known, findings)
    if isinstance(board := tables.faults, Listing) and board.airframes:
        _tell(board.about_airframes, "The board's columns on each aircraft are left out.", known, findings)
        if "airframes" in day and not board.about_airframes.problems:
            day["airframes"] = _with_the_boards(day["airframes"], board, AIRCRAFT in found.sheets, findings)
    given = [
        table.title.lower()
        for table in FLIGHT_LINE
        if table in found.sheets and any(day.get(name, True) for name in table.fields)
    ]
    if given and not known.in_use:
        told = (
            f"Not used under the report's rules: the {listed(given)}. To plan with them, set Rules to "
            "Flight line, or add --rules flight-line to the command."
        )
        findings.notices.append(told)
        if tables.kept and SETTINGS not in found.sheets:  # Then nothing in the upload has asked for that.
            findings.warn("Rules", findings.notices.pop())
    if not (day.get("shops", True) or tables.kept or tables.settings.version or MISSIONS in found.sheets):
        day["shops"] = _shops_on_the_board(write_ups, day.get("shifts", ()), known)
    if FLYING in found.sheets and day.get("flying") and findings.corrections.first_day:
        day |= _moved_to(findings.corrections.first_day, day, findings)
    return day


def _shops_on_the_board(
    write_ups: Sequence[WriteUp], shifts: Sequence[Shift], known: Known
) -> tuple[tuple[str, str], ...]:
    """With several shops and no table of them, a subsystem's next write-up goes where its last one did."""
    pairs = {
        w.subsystem: w.shop for w in write_ups if w.shop and w.subsystem in known.names["subsystem"].texts
    }
    return tuple(pairs.items()) if len({shift.shop for shift in shifts}) > 1 else ()


def _moved_to(first: date, day: Fields, findings: Findings) -> Fields:
    """Move the whole schedule, so that it begins on the day that the user has given."""
    by = first - min(flying_day(sortie.take_off) for sortie in day["flying"])
    findings.notices.append(f"The flying schedule begins on {first}, as you answered.")
    return {
        "flying": tuple(
            replace(s, take_off=s.take_off + by, lands=s.lands and s.lands + by) for s in day["flying"]
        ),
        "printed_spares": tuple(replace(s, take_off=s.take_off + by) for s in day["printed_spares"]),
    }


def _tell(own: Findings, left_out: str, known: Known, findings: Findings) -> None:
    """Pass on what was found in one table. Under the report's rules, its problems are only a note."""
    if known.in_use:
        findings.include(own)
    elif own.problems:
        more = f" ({counted(len(own.problems) - 1, 'more problem')})" if own.problems[1:] else ""
        findings.notices.append(f"{left_out} {own.problems[0]}{more}")


def _kept_rows(kept: Scenario | None, field: str, known: Known, findings: Findings) -> tuple[Any, ...]:
    """Return a table of the current scenario, less the rows of subsystems and tails that are now gone."""
    rows: tuple[Any, ...] = getattr(kept, field, ())
    if kept and field == "shops":
        gone = set(kept.subsystems).difference(known.names["subsystem"].texts)
        return tuple(pair for pair in rows if pair[0] not in gone)
    if kept and field in BY_TAIL:
        gone = set(kept.aircraft).difference(known.names["tail"].texts)
        for tail in (row.tail for row in rows if row.tail in gone):
            findings.notices.append(f"With tail {tail} gone, so is what the other tables said of it.")
        return tuple(row for row in rows if row.tail not in gone)
    return rows


def _with_the_boards(
    airframes: Sequence[Airframe], board: Listing, has_table: bool, findings: Findings
) -> tuple[Airframe, ...]:
    """Lay a board's columns over the aircraft table. Its blanks clear only what was kept from before."""
    by_tail = {airframe.tail: airframe for airframe in airframes}
    for tail, facts in board.airframes.items():
        old = by_tail.get(tail, Airframe(tail))
        said = {name: value for name, value in facts.items() if value != getattr(Airframe, name)}
        if has_table and any(getattr(old, n) not in (v, getattr(Airframe, n)) for n, v in said.items()):
            told = f"the aircraft table says otherwise of tail {tail}. The board's word is taken."
            findings.warn(board.tails.source, told)
        by_tail[tail] = replace(old, **(said if has_table else facts))
    return tuple(by_tail.values())


def line_counts(flying: Sequence[Sortie], clock: Clock) -> Counter[str]:
    """A line counts as one mission, of its first sortie's type."""
    clock = replace(clock, start=flying[0].take_off)  # Only their order counts, and there may be no start.
    return Counter(chain[0].mission for chain in chains(flying, clock))


def with_shops_spelled_alike(
    day: Fields, write_ups: Iterable[WriteUp], findings: Findings
) -> tuple[Fields, list[WriteUp]]:
    """The shops table's spelling leads, and then the roster's."""
    spelling: dict[str, str] = {}

    def spelled(shop: str) -> str:
        return spelling.setdefault(name_key(shop), shop)

    shops = tuple((subsystem, spelled(shop)) for subsystem, shop in day.get("shops", ()))
    shifts = tuple(replace(shift, shop=spelled(shift.shop)) for shift in day.get("shifts", ()))
    records = [replace(w, shop=spelled(w.shop)) if w.shop else w for w in write_ups]
    _warn_of_like_shops(list(spelling.values()), findings)
    return day | {"shops": shops, "shifts": shifts}, records


def _read(table: Table, sheet: Sheet, known: Known, findings: Findings) -> Fields:
    # A tail alone is a whole row of the unavailable ones.
    if table.read is None or (not sheet.top_rows() if table is UNAVAILABLE else _is_unfilled(sheet)):
        return dict.fromkeys(table.fields, ())
    try:
        fields = table.read(sheet, known, findings)
    except InputError as error:
        findings.absorb(error)
        return {}
    if any(fields.values()) and known.in_use and known.clock.start is None and table.is_timed:
        remedy = "Give the setting Start a date and time, such as 2026-12-22 06:00."
        findings.refuse(sheet.place(), "its clock times need a start time.", remedy)
    return {} if findings.problems else fields


def _is_unfilled(sheet: Sheet) -> bool:
    """As the template has it: headings, and at most a name on each row below."""
    wide = list(islice((sheet.rows[row] for row in sheet.used_rows() if len(sheet.filled(row)) > 1), 2))
    return len(wide) < 2 and not any(c.isdigit() for row in wide for cell in row for c in shown(cell))


def _warn_of_like_shops(shops: Sequence[str], findings: Findings) -> None:
    """A misspelt shop would quietly lose a shift, or gain crews of its own."""
    keys = {name_key(shop): shop for shop in shops if not any(map(str.isdigit, shop))}
    earlier: list[str] = []
    for key, shop in islice(keys.items(), limits.MAX_SHOPS):
        if near := get_close_matches(key, earlier, n=1, cutoff=0.78) or [
            other for other in earlier if key.startswith(other) or other.startswith(key)
        ]:
            findings.warn("Shops", f"'{shop}' is read as a shop of its own. Did you mean '{keys[near[0]]}'?")
        earlier.append(key)


def _warn_of_idle_shops(sheet: Sheet, shifts: Sequence[Shift], working: set[str], findings: Findings) -> None:
    keys = set(map(name_key, working))
    if idle := list(dict.fromkeys(f"'{shift.shop}'" for shift in shifts if name_key(shift.shop) not in keys)):
        told = f"no subsystem is fixed by {listed(idle)}, so those crews do nothing."
        findings.warn(sheet.place(), f"{told} The shops are {listed(sorted(working))}.")
