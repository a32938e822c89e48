"""The tables that depend on one another, read together.

What an upload lacks is taken from the current scenario, or from the F-16's MESL.
"""

from __future__ import annotations

from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import replace
from typing import TypeVar

import numpy as np

from mssm import limits
from mssm.clock import Clock
from mssm.errors import InputError
from mssm.files.findings import Findings
from mssm.files.formats.sheet import Sheet
from mssm.files.joining.identify import has_fleet
from mssm.files.layout.grid_frame import find_frame
from mssm.files.layout.matching import Fleet, find, refuse_strangers
from mssm.files.layout.names import Axis, Name, loose_key, loose_keys
from mssm.files.layout.records import check_count
from mssm.files.tables.board.listing import WRITE_UPS, as_of, read_listing
from mssm.files.tables.catalogue import FLIGHT_LINE, GRIDS
from mssm.files.tables.flying import FLYING
from mssm.files.tables.grids import PARTS_WAIT, REPAIR_HOURS, live_frame, read_hours
from mssm.files.tables.missions import MESL, MISSIONS, mesl_frame, read_mesl, read_missions
from mssm.files.tables.settings import SETTINGS, read_settings
from mssm.files.tables.table import (
    NOT_STATED,
    OPTIONS,
    Grid,
    Grids,
    Listing,
    Missions,
    Settings,
    Table,
    Tables,
)
from mssm.model.write_ups import gather
from mssm.scenario import Floats, Scenario
from mssm.text import date_and_time, listed, name_key

T = TypeVar("T")

_Sheets = Mapping[Table, Sheet | None]
_NEEDED = {REPAIR_HOURS: "repair hours", PARTS_WAIT: "parts waits", MISSIONS: "mission counts and weights"}
_CURRENT = "the current scenario"


def gather_tables(
    sheets: _Sheets, current: Scenario | None, f16: Callable[[], Scenario], place: str, findings: Findings
) -> Tables:
    lacking = [
        table for table in _NEEDED if table not in sheets and not (table in GRIDS and has_fleet(sheets))
    ]
    # A schedule tells the missions, so with a fleet of its own it is a whole scenario.
    is_scheduled = lacking == [MISSIONS] and FLYING in sheets and not _is_of_fleet(sheets, current)
    lacking = [] if is_scheduled else lacking
    # A new scenario keeps nothing: yesterday's locks and start time are not its own.
    kept = current if lacking or findings.over_current else None
    settings = _settings(sheets, kept, findings)
    if is_scheduled:
        settings = replace(settings, rules=settings.rules or "flight-line")
    _count_first(sheets.get(WRITE_UPS), settings)
    tables = replace(_read(sheets, settings, current, f16, findings), current=current, kept=kept)
    if kept:
        if lacking:
            findings.notices.append(
                f"Kept from the current scenario: the {listed([_NEEDED[t] for t in lacking])}. "
                f"For a new scenario, upload {listed([table.name for table in lacking])} with it."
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
    faults = tables.faults
    used_by = [faults] if isinstance(faults, Listing) else [faults.repair_hours, faults.parts_wait]
    axes = [each.subsystems for each in used_by]
    mesl = tables.mesl if MESL in sheets else _borrowed_mesl(current, f16(), axes, tables.missions, findings)
    tables = replace(tables, mesl=_with_new_names(mesl, tables, sheets.get(FLYING), findings))
    if is_scheduled:
        types = tables.mesl.across
        findings.warn(place, "no missions table gives weights, so every mission type counts alike.")
        return replace(tables, missions=Missions(types, None, (1,) * len(types.names)))
    return tables


def _is_of_fleet(sheets: _Sheets, current: Scenario | None) -> bool:
    """Tell whether most tails of the upload's board are the current scenario's."""
    if not (current and current.aircraft and (board := sheets.get(WRITE_UPS))):
        return bool(current and current.aircraft)
    try:
        tails = read_listing(board, current.clock, (), Findings()).tails.texts
    except InputError:
        return False
    fleet = Fleet(current.aircraft)
    return 2 * sum(bool(fleet.meant_by(tail)) for tail in tails) > len(tails)


def _count_first(board: Sheet | None, settings: Settings) -> None:
    """Refuse a list that is far past the limit before its rows are read. Nearer it, many may be closed."""
    if board and settings.rules == "flight-line" and len(board.rows) > 10 * limits.MAX_WRITE_UPS:
        rows = sum(1 for _ in board.used_rows(1))
        if rows > 10 * limits.MAX_WRITE_UPS:
            check_count(board.place(), rows, "write-up", limits.MAX_WRITE_UPS)


def _with_new_names(mesl: Grid, tables: Tables, flying: Sheet | None, findings: Findings) -> Grid:
    """Add 'Not stated' and the names that the user has called new. Each needs, or is needed by, all."""

    def extended(axis: Axis, texts: Iterable[str], kind: str) -> Axis:
        meanings, known = findings.answers.meanings(kind), set(map(name_key, axis.texts))
        if kind == "subsystem":
            meanings[name_key(NOT_STATED)] = name_key(NOT_STATED)
        new = {
            key: text for text in texts if (key := name_key(text)) not in known and meanings.get(key) == key
        }
        if told := [text for text in new.values() if text != NOT_STATED]:
            how = "needed by every mission type" if kind == "subsystem" else "needing every subsystem"
            findings.notices.append(f"New, as you answered, and {how}: {listed(told)}.")
        return replace(axis, names=(*axis.names, *_names(list(new.values()), optional=[True] * len(new))))

    faults = tables.faults
    if isinstance(faults, Listing):
        used = [write_up.subsystem for write_up in faults.write_ups]
    else:
        used = [*(write_up.subsystem for write_up in faults.details), *faults.repair_hours.subsystems.texts]
    flown = sorted(cell for cell in flying.distinct_cells if isinstance(cell, str)) if flying else []
    subsystems = extended(mesl.subsystems, dict.fromkeys(used), "subsystem")
    types = extended(mesl.across, [*tables.missions.types.texts, *flown], "mission type")
    rows, columns = mesl.values.shape
    more = (0, len(subsystems.names) - rows), (0, len(types.names) - columns)
    return Grid(subsystems, types, np.pad(mesl.values, more, constant_values=1))


def _settings(sheets: _Sheets, kept: Scenario | None, findings: Findings) -> Settings:
    """A board's own time is the start, unless the settings beside it give one."""
    given = read_settings(sheets.get(SETTINGS), sheets.get(MISSIONS), findings)
    said = findings.corrections
    zone = said.time_zone or given.time_zone or (None if kept else findings.answers.usual_zone)
    given = replace(given, start=said.start or given.start, time_zone=zone)
    settings = _kept_settings(given, kept) if kept else given
    board, clock = sheets.get(WRITE_UPS), settings.clock
    if not (stamp := board and as_of(board, clock, findings)) or (
        clock.start and clock.hours_to(stamp[0]) == 0
    ):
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
    missions = _kept_missions(current)
    if MISSIONS not in lacking:
        missions = replace(tables.missions, earlier_weights={m.name: m.weight for m in current.missions})
    faults = tables.faults
    if isinstance(faults, Listing):
        faults = _on_current_fleet(faults, current, findings)
    elif GRIDS.intersection(lacking):
        kept = _kept_faults(current, tables.settings.clock)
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


def _kept_faults(current: Scenario, clock: Clock) -> Grids:
    """Count the current write-ups from this clock's start. Every part keeps its time on the wall clock."""
    hours, waits, details = current.repair_hours, current.parts_wait, current.detailed_write_ups
    before = current.clock
    if before.start and clock.start and clock != before:
        dated = (
            replace(w, part=before.wall(before.at(w.part))) if isinstance(w.part, float) and w.part else w
            for w in current.write_ups
        )
        moved = gather(current.aircraft, current.subsystems, clock, dated)
        waits, details = moved.parts_wait, moved.detailed
    elif not clock.start:
        details = tuple(replace(w, part=w.wait(before)) for w in details)
    detailed = {write_up.subsystem for write_up in details} - {NOT_STATED}

    def grid(figures: Floats) -> Grid:
        """Subsystems with nothing in it may go, and others may come."""
        empty = [
            not total and name not in detailed
            for name, total in zip(current.subsystems, figures.sum(axis=0).tolist(), strict=True)
        ]
        subsystems = Axis(_names(current.subsystems, optional=empty), _CURRENT, partial=True)
        return Grid(subsystems, Axis(_names(current.aircraft), _CURRENT), figures.T)

    return Grids(grid(hours), grid(waits), details)


def _kept_missions(current: Scenario) -> Missions:
    counts = tuple(mission.count for mission in current.missions)
    types = _names(list(current.mission_index), optional=[count == 0 for count in counts])
    return Missions(Axis(types, _CURRENT, partial=True), counts, tuple(m.weight for m in current.missions))


def _kept_settings(given: Settings, current: Scenario) -> Settings:
    """Lay the given settings over the current ones."""
    given = replace(
        given,
        crews=given.crews or current.crews,
        name=given.name or current.name,
        time_zone=given.time_zone or current.time_zone,
        rules=given.rules or current.rules,
        ready_before=current.ready_before if given.ready_before is None else given.ready_before,
    )
    if given.version:
        return given
    locks = (_names(lock, optional=(True, True)) for lock in current.locks)
    return replace(
        given,
        start=given.start or current.start,
        options={name: getattr(current, name) for name in OPTIONS} | dict(given.options),
        locks=given.locks or tuple((tail, mission) for tail, mission in locks),
        taken_out=given.taken_out or _names(current.taken_out, optional=[True] * len(current.taken_out)),
    )


def _borrowed_mesl(
    current: Scenario | None, f16: Scenario, used_by: Sequence[Axis], missions: Missions, findings: Findings
) -> Grid:
    """Return the current MESL, unless the F-16's has more of the names that the other tables need."""
    subsystems = [name for axis in used_by for name in axis.names]

    def lacks(donor: Scenario) -> int:
        return _lacks(donor.subsystems, subsystems) + _lacks(donor.mission_index, missions.types.names)

    donor = min(current or f16, f16, key=lacks)
    if (donor.subsystems, donor.mission_index) == (f16.subsystems, f16.mission_index) and (
        donor.mesl == f16.mesl
    ).all():
        source = "the F-16's MESL (no other was given)"
        findings.notices.append("No MESL was given, so the F-16's is used.")
    else:
        source = "the current scenario's MESL"
        findings.notices.append("No MESL was given, so the current one is kept.")

    # A grid may leave out a subsystem, as long as the other grid does too.
    used = loose_keys(name.text for name in subsystems)
    unused = [loose_key(name) not in used for name in donor.subsystems]
    if any(unused) and any(not axis.partial for axis in used_by):
        left_out = [name for name, out in zip(donor.subsystems, unused, strict=True) if out]
        findings.notices.append(f"The grids leave out {listed(left_out)}: no aircraft has a write-up there.")
    types = _names(list(donor.mission_index), source, optional=[True] * len(donor.missions))
    return Grid(
        Axis(_names(donor.subsystems, source, unused), source),
        Axis(types, source),
        donor.mesl.astype(np.float64),
    )


def _on_current_fleet(listing: Listing, current: Scenario, findings: Findings) -> Listing:
    """A write-up list names only the aircraft that have faults, so the rest of the fleet stays."""
    fleet, given = Axis(_names(current.aircraft), _CURRENT), listing.tails
    found = find(replace(given, partial=True), fleet, "tail", findings)
    meanings = findings.answers.meanings("tail")
    spelled: dict[str, str] = {}
    claimed: dict[int, Name] = {}
    new = []
    for name, at in zip(given.names, found, strict=True):
        spelled[name.text] = name.text if at is None else current.aircraft[at]
        if at is None:
            new.append(name)
        elif (first := claimed.setdefault(at, name)) is not name and not meanings.keys() & {
            name_key(n.text) for n in (first, name)
        }:
            fault = f"'{first.text}' and '{name.text}' could both be {current.aircraft[at]}."
            findings.refuse(name.place, fault, "Spell them as the scenario does.")
    if new and len(claimed) in (0, len(current.aircraft)):  # another fleet, or all of this one and more
        told = f"the fleet is now the one in the list. New tails: {listed([name.text for name in new])}."
        if claimed:
            findings.warn(new[0].place, told)
        else:
            findings.notices.append(f"{given.source}: {told}")
        tails = tuple({spelled[n.text]: replace(n, text=spelled[n.text]) for n in given.names}.values())
    else:
        added = [name for name in new if meanings.get(name_key(name.text)) == name_key(name.text)]
        strangers = [name for name in new if name not in added]
        findings.unknown_names += refuse_strangers(strangers, fleet, fleet.names, "tail", findings)
        if added:
            findings.warn(
                added[0].place, f"new to the fleet, as you answered: {listed([n.text for n in added])}."
            )
        if clean := [tail for at, tail in enumerate(current.aircraft) if at not in claimed]:
            findings.warn(
                given.source, f"not in the list, and so kept with no write-ups: {listed(clean, most=12)}."
            )
        tails = (*fleet.names, *new)
    return Listing(
        replace(given, names=tails),
        listing.subsystems,
        tuple(replace(w, aircraft=spelled[w.aircraft]) for w in listing.write_ups),
        {spelled[tail]: place for tail, place in listing.grounded.items()},
        {spelled[tail]: facts for tail, facts in listing.airframes.items()},
        listing.about_airframes,
    )


def _lacks(known: Iterable[str], names: Iterable[Name]) -> int:
    return len(loose_keys(name.text for name in names if not name.optional) - loose_keys(known))


def _names(texts: Sequence[str], source: str = _CURRENT, optional: Iterable[object] = ()) -> tuple[Name, ...]:
    origin = Sheet(source[0].upper() + source[1:], [])
    flags = [bool(flag) for flag in optional] or [False] * len(texts)
    return tuple(Name(text, origin, optional=flag) for text, flag in zip(texts, flags, strict=True))
