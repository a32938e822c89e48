"""The one reader behind the dashboard, the command line and the API."""

from __future__ import annotations

import os
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, replace
from functools import cache
from pathlib import Path
from typing import TypeVar

import numpy as np

from mssm import limits
from mssm.errors import InputError
from mssm.files.findings import Findings, refusal
from mssm.files.formats import opening
from mssm.files.formats.opening import Upload
from mssm.files.formats.sheet import Sheet
from mssm.files.joining import borrowing
from mssm.files.joining.assembly import assemble
from mssm.files.joining.identify import GRIDS, has_fleet, identify
from mssm.files.layout.grid_frame import Frame, find_frame
from mssm.files.layout.labels import Table
from mssm.files.layout.names import loose_keys
from mssm.files.tables.contents import Grid, Missions, Settings, Tables
from mssm.files.tables.grids import read_hours, read_mesl
from mssm.files.tables.missions import mesl_frame, read_missions
from mssm.files.tables.settings import read_settings
from mssm.files.tables.write_ups import read_write_ups
from mssm.resources import ROOT
from mssm.scenario import Scenario
from mssm.text import counted, listed

T = TypeVar("T")

_Sheets = Mapping[Table, Sheet | None]
_CONTENTS = {
    Table.REPAIR_HOURS: "repair hours",
    Table.PARTS_WAIT: "parts waits",
    Table.MISSIONS: "mission counts and weights",
}


@dataclass(frozen=True)
class Reading:
    """A scenario, with what was understood and what was passed over. The words are plain text."""

    scenario: Scenario
    summary: str
    notices: tuple[str, ...]
    skipped: tuple[str, ...]


def load(path: str | os.PathLike[str]) -> Scenario:
    """The scenario in a folder or a workbook. Raises `InputError` with every problem in it."""
    return read(path).scenario


def read(path: str | os.PathLike[str]) -> Reading:
    """As `load`, with the notices."""
    path, findings = Path(path), Findings()
    try:
        is_folder = path.is_dir()
        paths = opening.spreadsheets_in(path, findings) if is_folder else [path]
    except OSError as error:
        raise opening.unreadable(path, error) from None
    name = path.resolve().name if is_folder else path.stem
    return _read([opening.from_disk(each) for each in paths], None, str(path), name, findings)


def read_uploads(files: Sequence[Upload], current: Scenario | None = None) -> Reading:
    """Aircraft and missions together make a new scenario. Anything less replaces its part of `current`."""
    names = [file.name for file in files]
    name = opening.stem(names[0]) if len(names) == 1 else "Uploaded scenario"
    return _read(files, current, listed(names) or "The upload", name, Findings())


@cache
def f16() -> Scenario:
    """The report's example, for its MESL."""
    return load(ROOT / "sample_data" / "report-example")


def _read(
    files: Sequence[Upload], current: Scenario | None, place: str, name: str, findings: Findings
) -> Reading:
    sheets = identify(files, findings)
    if not sheets:
        remedy = "Give a workbook, or the files a_ij, rho_ij, mesl, missions and settings."
        raise findings.error() if findings.problems else refusal(place, "no table was found.", remedy)
    settings = read_settings(sheets.get(Table.SETTINGS), sheets.get(Table.MISSIONS), findings)
    tables = _read_tables(sheets, settings, current, findings)
    if current is None:
        _refuse_missing(sheets, settings, place, findings)
    else:
        tables = _completed(tables, sheets, current, findings)
    if Table.MESL not in sheets:
        grids = tables.repair_hours, tables.parts_wait
        tables = replace(
            tables, mesl=borrowing.borrowed_mesl(current, f16(), grids, tables.missions, findings)
        )
    settings = replace(tables.settings, name=tables.settings.name or _printable(name))
    scenario = assemble(replace(tables, settings=settings), findings)
    return Reading(scenario, _summary(scenario), tuple(findings.notices), tuple(findings.skipped))


def _read_tables(sheets: _Sheets, settings: Settings, current: Scenario | None, findings: Findings) -> Tables:
    """A table that is absent or cannot be read is left empty, so that the others are still checked."""

    def attempt(read_table: Callable[[], T], empty: T) -> T:
        try:
            return read_table()
        except InputError as error:
            findings.absorb(error)
            return empty

    frames = {table: find_frame(sheet) for table in GRIDS if (sheet := sheets.get(table))}
    missions, mesl, listing = Missions(), Grid(), None
    if missions_sheet := sheets.get(Table.MISSIONS):
        missions = attempt(lambda: read_missions(missions_sheet, findings), missions)
    if list_sheet := sheets.get(Table.WRITE_UPS):
        listing = attempt(lambda: read_write_ups(list_sheet, findings), None)

    subsystems = [*current.subsystems] if current else []
    if mesl_sheet := sheets.get(Table.MESL):
        types = loose_keys(missions.types.texts or (current.mission_index if current else ()))
        subsystems += listing[0].subsystems.texts if listing else []
        in_use = loose_keys([*subsystems, *(text for frame in frames.values() for text in frame.texts())])
        mesl = attempt(lambda: read_mesl(mesl_frame(mesl_sheet), types, in_use, findings), mesl)
    known = loose_keys(mesl.subsystems.texts if mesl_sheet else [*subsystems, *f16().subsystems])

    def hours(frame: Frame | None, other: Frame | None) -> Grid:
        return attempt(lambda: read_hours(frame, known, other, findings), Grid()) if frame else Grid()

    a, rho = frames.get(Table.REPAIR_HOURS), frames.get(Table.PARTS_WAIT)
    return Tables(*(listing or (hours(a, rho), hours(rho, a))), mesl, missions, settings)


def _refuse_missing(sheets: _Sheets, settings: Settings, place: str, findings: Findings) -> None:
    for table in _lacking(sheets):
        remedy = f"Add a file or sheet named {table.value}"
        remedy += ", or a write-up list in place of both grids." if table in GRIDS else "."
        findings.refuse(place, f"the {_CONTENTS[table]} are missing.", remedy)
    if settings.crews is None and sheets.get(Table.SETTINGS, True):
        remedy = "Add a file or sheet named settings, with Crews and their number on a row."
        findings.refuse(place, "the number of crews is missing.", remedy)


def _completed(tables: Tables, sheets: _Sheets, current: Scenario, findings: Findings) -> Tables:
    lacking = _lacking(sheets)
    if not lacking:  # A new scenario: yesterday's locks and start time are not its own.
        if tables.settings.crews is None:
            findings.notices.append(f"No crews were given, so there are still {current.crews:,}.")
        return replace(
            tables, settings=replace(tables.settings, crews=tables.settings.crews or current.crews)
        )

    findings.notices.append(f"Kept from the current scenario: the {listed([_CONTENTS[t] for t in lacking])}.")
    hours, waits = tables.repair_hours, tables.parts_wait
    if sheets.get(Table.WRITE_UPS):
        hours, waits = borrowing.on_current_fleet((hours, waits), current, findings)
    given = waits if Table.REPAIR_HOURS in lacking else hours
    same_fleet = given.across.partial or loose_keys(given.across.texts) == loose_keys(current.aircraft)
    # An all-zero grid has nothing to keep, and must not tie a new one to the old fleet.
    if Table.REPAIR_HOURS in lacking and (same_fleet or current.repair_hours.any()):
        hours = borrowing.kept_hours(current, current.repair_hours)
    if Table.PARTS_WAIT in lacking and (same_fleet or current.parts_wait.any()):
        waits = borrowing.kept_hours(current, current.parts_wait)
    missions = borrowing.kept_missions(current)
    if Table.MISSIONS not in lacking:
        missions = replace(tables.missions, earlier_weights={m.name: m.weight for m in current.missions})
    return Tables(hours, waits, tables.mesl, missions, borrowing.kept_settings(tables.settings, current))


def _lacking(sheets: _Sheets) -> list[Table]:
    return [
        table for table in _CONTENTS if table not in sheets and not (table in GRIDS and has_fleet(sheets))
    ]


def _printable(name: str) -> str:
    return "".join(filter(str.isprintable, name)).strip()[: limits.MAX_NAME_LENGTH]


def _summary(scenario: Scenario) -> str:
    write_ups = int(np.count_nonzero(scenario.repair_hours + scenario.parts_wait))
    parts = [
        counted(len(scenario.aircraft), "aircraft", "aircraft"),
        counted(write_ups, "write-up"),
        counted(scenario.mission_count, "mission"),
        counted(scenario.crews, "crew"),
    ]
    if scenario.locks:
        parts.append(counted(len(scenario.locks), "lock"))
    if scenario.taken_out:
        parts.append(f"{len(scenario.taken_out):,} taken out")
    return ", ".join(parts)
