"""The tables that depend on one another, read together, with what an upload lacks taken from before."""

from __future__ import annotations

from collections.abc import Callable, Mapping
from dataclasses import replace
from typing import TypeVar

from mssm.errors import InputError
from mssm.files.findings import Findings
from mssm.files.formats.sheet import Sheet
from mssm.files.joining import borrowing
from mssm.files.joining.identify import has_fleet
from mssm.files.layout.grid_frame import find_frame
from mssm.files.layout.names import loose_keys
from mssm.files.tables.board.listing import as_of, read_listing
from mssm.files.tables.catalogue import FLIGHT_LINE, GRIDS
from mssm.files.tables.contents import Grid, Grids, Listing, Missions, Settings, Tables
from mssm.files.tables.grid_cells import live_frame
from mssm.files.tables.grids import PARTS_WAIT, REPAIR_HOURS, read_hours
from mssm.files.tables.mesl import MESL, read_mesl
from mssm.files.tables.missions import MISSIONS, mesl_frame, read_missions
from mssm.files.tables.settings import SETTINGS, read_settings
from mssm.files.tables.table import Table
from mssm.files.tables.write_ups import WRITE_UPS
from mssm.scenario import Scenario
from mssm.text import date_and_time, listed

T = TypeVar("T")

_Sheets = Mapping[Table, Sheet | None]
_NEEDED = {REPAIR_HOURS: "repair hours", PARTS_WAIT: "parts waits", MISSIONS: "mission counts and weights"}


def gather_tables(
    sheets: _Sheets, current: Scenario | None, f16: Callable[[], Scenario], place: str, findings: Findings
) -> Tables:
    lacking = [
        table for table in _NEEDED if table not in sheets and not (table in GRIDS and has_fleet(sheets))
    ]
    # A new scenario keeps nothing: yesterday's locks and start time are not its own.
    kept = current if lacking or findings.over_current else None
    settings = _settings(sheets, kept, findings)
    tables = replace(_read(sheets, settings, current, f16, findings), current=current, kept=kept)
    if kept:
        if lacking:
            findings.notices.append(
                f"Kept from the current scenario: the {listed([_NEEDED[t] for t in lacking])}."
            )
        tables = _completed(tables, lacking, kept, findings)
    else:
        for table in lacking:
            remedy = f"Add a file or sheet named {table.name}"
            remedy += ", or a write-up list in place of both grids." if table in GRIDS else "."
            findings.refuse(
                place, f"the {_NEEDED[table]} are missing.", f"{remedy} Give each table its own sheet."
            )
    if current and not kept and (current.shifts or current.flying) and not sheets.keys() & set(FLIGHT_LINE):
        findings.notices.append(
            "This is a new scenario, without the current one's shifts and flying schedule."
        )
    if MESL in sheets:
        return tables
    faults = tables.faults
    used_by = [faults] if isinstance(faults, Listing) else [faults.repair_hours, faults.parts_wait]
    axes = [each.subsystems for each in used_by]
    return replace(tables, mesl=borrowing.borrowed_mesl(current, f16(), axes, tables.missions, findings))


def _settings(sheets: _Sheets, kept: Scenario | None, findings: Findings) -> Settings:
    """A board's own time is the start, unless the settings beside it give one."""
    given = read_settings(sheets.get(SETTINGS), sheets.get(MISSIONS), findings)
    settings = borrowing.kept_settings(given, kept) if kept else given
    board, clock = sheets.get(WRITE_UPS), settings.clock
    if not (stamp := board and as_of(board, clock)) or (clock.start and clock.hours_to(stamp[0]) == 0):
        return settings
    moment, place = stamp
    told = f"the board is as of {date_and_time(moment)}"
    if given.start:
        findings.warn(
            place, f"{told}, but its figures are counted from the start, {date_and_time(clock.at(0))}."
        )
        return settings
    findings.warn(place, f"{told}, and that is now the start.")
    return replace(settings, start=moment)


def _read(
    sheets: _Sheets,
    settings: Settings,
    current: Scenario | None,
    f16: Callable[[], Scenario],
    findings: Findings,
) -> Tables:
    """A table that is absent or cannot be read is left empty, so that the others are still checked."""

    def attempt(read_table: Callable[[], T], empty: T) -> T:
        try:
            return read_table()
        except InputError as error:
            findings.absorb(error)
            return empty

    given = {table: sheets.get(table) for table in (REPAIR_HOURS, PARTS_WAIT)}
    frames = {table: live_frame(find_frame(sheet), findings) for table, sheet in given.items() if sheet}
    missions, mesl, listing = Missions(), Grid(), None
    if missions_sheet := sheets.get(MISSIONS):
        missions = attempt(lambda: read_missions(missions_sheet, findings), missions)
    if board := sheets.get(WRITE_UPS):
        fleet = current.aircraft_index if current else {}
        listing = attempt(lambda: read_listing(board, settings.clock, fleet, findings), Listing())

    subsystems = [*current.subsystems] if current else []
    if mesl_sheet := sheets.get(MESL):
        types = loose_keys(missions.types.texts or (current.mission_index if current else ()))
        subsystems += listing.subsystems.texts if listing else []
        in_use = loose_keys([*subsystems, *(text for frame in frames.values() for text in frame.texts())])
        frame = live_frame(mesl_frame(mesl_sheet), findings)
        mesl = attempt(lambda: read_mesl(frame, types, in_use, findings), mesl)
    known = loose_keys(mesl.subsystems.texts if mesl_sheet else [*subsystems, *f16().subsystems])

    def hours(table: Table, other: Table) -> Grid:
        if table not in frames:
            return Grid()
        return attempt(
            lambda: read_hours(table, frames[table], known, frames.get(other), settings.clock, findings),
            Grid(),
        )

    faults = listing or Grids(hours(REPAIR_HOURS, PARTS_WAIT), hours(PARTS_WAIT, REPAIR_HOURS))
    return Tables(faults, mesl, missions, settings)


def _completed(tables: Tables, lacking: list[Table], current: Scenario, findings: Findings) -> Tables:
    missions = borrowing.kept_missions(current)
    if MISSIONS not in lacking:
        missions = replace(tables.missions, earlier_weights={m.name: m.weight for m in current.missions})
    faults = tables.faults
    if isinstance(faults, Listing):
        faults = borrowing.on_current_fleet(faults, current, findings)
    elif GRIDS.intersection(lacking):
        kept = borrowing.kept_faults(current, tables.settings.clock)
        tails = (faults.parts_wait if REPAIR_HOURS in lacking else faults.repair_hours).across
        same_fleet = tails.partial or loose_keys(tails.texts) == loose_keys(current.aircraft)

        def chosen(table: Table, given: Grid, old: Grid) -> Grid:
            # An all-zero grid has nothing to keep, and must not tie a new one to the old fleet.
            return old if table in lacking and (same_fleet or old.values.any()) else given

        hours = chosen(REPAIR_HOURS, faults.repair_hours, kept.repair_hours)
        faults = Grids(hours, chosen(PARTS_WAIT, faults.parts_wait, kept.parts_wait), kept.details)
    elif current.detailed_write_ups:
        findings.warn(
            "The grids", "they replace every write-up, so its discrepancy, date and other details are gone."
        )
    return replace(tables, faults=faults, missions=missions)
