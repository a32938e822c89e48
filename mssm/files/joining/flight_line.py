"""Shops, shifts and sorties, joined to the scenario. Under the report's rules they never stop a load."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterable, Sequence
from dataclasses import replace
from difflib import get_close_matches
from itertools import islice
from typing import Any

from mssm import limits
from mssm.clock import Clock
from mssm.errors import InputError
from mssm.files.findings import Findings
from mssm.files.formats.sheet import Sheet, shown
from mssm.files.joining.identify import Identified
from mssm.files.tables.catalogue import FLIGHT_LINE
from mssm.files.tables.roster import SHOPS
from mssm.files.tables.table import Known, Table
from mssm.model.flying import chains
from mssm.scenario import Scenario, Sortie, WriteUp
from mssm.text import counted, listed, name_key

Day = dict[str, tuple[Any, ...]]
"""Fields of `Scenario`, by name. A table that was refused is missing."""


def read_day(found: Identified, known: Known, kept: Scenario | None, findings: Findings) -> Day:
    """A table that is not given stays as it is in `kept`."""
    day: Day = {}
    for table in FLIGHT_LINE:
        own = replace(found.aside[table], answers=findings.answers)
        if table not in found.sheets:
            day[table.name] = getattr(kept, table.name, ())
        elif (sheet := found.sheets[table]) and (rows := _read(table, sheet, known, own)) is not None:
            day[table.name] = rows
        if known.in_use:
            findings.include(own)
        elif own.problems:
            more = f" ({counted(len(own.problems) - 1, 'more problem')})" if own.problems[1:] else ""
            findings.notices.append(f"The {table.title.lower()} table is left out. {own.problems[0]}{more}")
    if kept and SHOPS not in found.sheets:  # A new MESL may have dropped a subsystem.
        dropped = set(kept.subsystems).difference(known.names["subsystem"].texts)
        day[SHOPS.name] = tuple(pair for pair in kept.shops if pair[0] not in dropped)
    given = [t.title.lower() for t in FLIGHT_LINE if t in found.sheets and day.get(t.name, True)]
    if given and not known.in_use:
        findings.notices.append(
            f"Not used under the report's rules: the {listed(given)}. To plan with them, set Rules to "
            "Flight line, or add --rules flight-line to the command."
        )
    return day


def line_counts(flying: Sequence[Sortie], clock: Clock) -> Counter[str]:
    """A line counts as one mission, of its first sortie's type."""
    clock = replace(clock, start=flying[0].take_off)  # Only their order counts, and there may be no start.
    numbers = {sortie.line for sortie in flying}
    linked = [s if s.turns_from in numbers else replace(s, turns_from="") for s in flying]
    return Counter(chain[0].mission for chain in chains(linked, clock))


def with_shops_spelled_alike(
    day: Day, write_ups: Iterable[WriteUp], findings: Findings
) -> tuple[Day, list[WriteUp]]:
    """The shops table's spelling leads, and then the roster's."""
    spelling: dict[str, str] = {}

    def spelled(shop: str) -> str:
        return spelling.setdefault(name_key(shop), shop)

    shops = tuple((subsystem, spelled(shop)) for subsystem, shop in day.get("shops", ()))
    shifts = tuple(replace(shift, shop=spelled(shift.shop)) for shift in day.get("shifts", ()))
    records = [replace(w, shop=spelled(w.shop)) if w.shop else w for w in write_ups]
    _warn_of_like_shops(list(spelling.values()), findings)
    return day | {"shops": shops, "shifts": shifts}, records


def _read(table: Table, sheet: Sheet, known: Known, findings: Findings) -> tuple[Any, ...] | None:
    if table.read is None or _is_unfilled(sheet):
        return ()
    try:
        rows = table.read(sheet, known, findings)
    except InputError as error:
        findings.absorb(error)
        return None
    if rows and known.in_use and known.clock.start is None and table.is_timed:
        remedy = "Give the setting Start a date and time, such as 2026-12-22 06:00."
        findings.refuse(sheet.place(), "its clock times need a start time.", remedy)
    return None if findings.problems else rows


def _is_unfilled(sheet: Sheet) -> bool:
    """As the template has it: headings, and at most a name on each row below."""
    wide = list(islice((sheet.rows[row] for row in sheet.used_rows() if len(sheet.filled(row)) > 1), 2))
    return len(wide) < 2 and not any(c.isdigit() for row in wide for cell in row for c in shown(cell))


def _warn_of_like_shops(shops: Sequence[str], findings: Findings) -> None:
    """A misspelt shop would quietly lose a shift, or gain crews of its own."""
    keys = {name_key(shop): shop for shop in shops if not any(map(str.isdigit, shop))}
    earlier: list[str] = []
    for key, shop in islice(keys.items(), limits.MAX_SHOPS):
        if near := get_close_matches(key, earlier, n=1, cutoff=0.78):
            findings.warn("Shops", f"'{shop}' is read as a shop of its own. Did you mean '{keys[near[0]]}'?")
        earlier.append(key)
