"""The fleet and its faults, from the two grids or from a list, under the MESL's names."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from mssm.files.findings import Findings
from mssm.files.layout.matching import align, locate
from mssm.files.layout.names import Axis, Name
from mssm.files.layout.values import rounded_up
from mssm.files.tables.table import Grid, Grids, Listing
from mssm.model.draft import NOT_GIVEN
from mssm.scenario import Floats, WriteUp
from mssm.text import counted, number

_Positions = Sequence[int | None]


class Faults(NamedTuple):
    fleet: Axis
    write_ups: Sequence[WriteUp]
    repair_hours: Floats = NOT_GIVEN
    parts_wait: Floats = NOT_GIVEN


def joined(faults: Grids | Listing, subsystems: Axis, findings: Findings) -> Faults:
    if isinstance(faults, Listing):
        return _of_listing(faults, subsystems, findings)
    fleet, hours_at, waits_at = _fleet(faults.repair_hours.across, faults.parts_wait.across, findings)
    hours, waits = (
        _rounded(_placed(grid, at, fleet, subsystems, findings), what, fleet, subsystems, findings)
        for grid, at, what in (
            (faults.repair_hours, hours_at, "repair hours"),
            (faults.parts_wait, waits_at, "parts waits"),
        )
    )
    details = list(
        _with_unknowns(_respelled(faults.details, fleet, subsystems), hours, waits, fleet, subsystems)
    )
    return Faults(fleet, details, *(np.nan_to_num(grid, posinf=0) for grid in (hours, waits)))


def _of_listing(listing: Listing, subsystems: Axis, findings: Findings) -> Faults:
    found = align(listing.subsystems, subsystems, "subsystem", findings)
    names = {
        text: subsystems.names[at].text
        for text, at in zip(listing.subsystems.texts, found, strict=True)
        if at is not None
    }
    exact = [replace(w, subsystem=names[w.subsystem]) for w in listing.write_ups if w.subsystem in names]
    rounded = [
        replace(
            w,
            hours=w.hours and _up(w.hours),
            cure=_up(w.cure),
            part=_up(w.part) if isinstance(w.part, float) else w.part,
        )
        for w in exact
    ]
    if changed := [(a, b) for a, b in zip(exact, rounded, strict=True) if _total(b) - _total(a) > 1e-7]:
        findings.notices.append(
            f"Rounded up to a tenth of an hour: {counted(len(changed), 'write-up')}, such as "
            f"tail {changed[0][0].aircraft}'s {changed[0][0].subsystem}."
        )
    return Faults(listing.tails, rounded)


def _up(hours: float) -> float:
    return float(rounded_up(np.array(hours))) if hours % 1 else hours


def _total(write_up: WriteUp) -> float:
    return (write_up.hours or 0) + write_up.cure + (write_up.part if isinstance(write_up.part, float) else 0)


def _fleet(of_hours: Axis, of_waits: Axis, findings: Findings) -> tuple[Axis, _Positions, _Positions]:
    """The tails in the order of the repair hours, and where each grid's tails are among them."""
    if of_hours.partial:
        return of_waits, [], range(len(of_waits.names))
    if of_waits.names and of_waits.names[0].row is None:  # The waits are kept, so theirs are the known tails.
        at = align(of_hours, of_waits, "tail", findings)
        index = {place: i for i, place in enumerate(at)}
        found = [index.get(place) for place in range(len(of_waits.names))]
        pairs = zip(of_hours.names, at, strict=True)
        names = [name if place is None else of_waits.names[place] for name, place in pairs]
        return replace(of_hours, names=tuple(names)), range(len(names)), found
    found = align(of_waits, of_hours, "tail", findings)
    names = list(of_hours.names)
    for name, place in zip(of_waits.names, found, strict=True):
        if place is not None and _leading_zeros(name) > _leading_zeros(names[place]):
            names[place] = name  # 0412, where Excel has left only 412 in the repair hours
    return replace(of_hours, names=tuple(names)), range(len(names)), found


def _leading_zeros(name: Name) -> int:
    return len(name.text) - len(name.text.lstrip("0"))


def _placed(grid: Grid, tails_at: _Positions, fleet: Axis, subsystems: Axis, findings: Findings) -> Floats:
    """Aircraft × subsystems."""
    subsystems_at = align(grid.subsystems, subsystems, "subsystem", findings)
    hours = np.zeros((len(fleet.names), len(subsystems.names)))
    (from_tails, to_tails), (from_subsystems, to_subsystems) = _moves(tails_at), _moves(subsystems_at)
    hours[np.ix_(to_tails, to_subsystems)] = grid.values.T[np.ix_(from_tails, from_subsystems)]
    return hours


def _moves(positions: _Positions) -> tuple[list[int], list[int]]:
    moves = {source: target for source, target in enumerate(positions) if target is not None}
    return list(moves), list(moves.values())


def _rounded(exact: Floats, what: str, fleet: Axis, subsystems: Axis, findings: Findings) -> Floats:
    rounded = rounded_up(exact)
    if len(cells := np.argwhere(rounded > exact + 1e-7)):
        i, j = cells[0]
        findings.notices.append(
            f"Rounded up to a tenth of an hour: {counted(len(cells), 'cell')} of {what}, such as tail "
            f"{fleet.names[i].text}'s {subsystems.names[j].text}, "
            f"from {exact[i, j]:.6g} to {number(rounded[i, j])}."
        )
    return rounded


def _respelled(details: Sequence[WriteUp], fleet: Axis, subsystems: Axis) -> list[WriteUp]:
    def spellings(texts: set[str], axis: Axis) -> dict[str, str]:
        found = zip(texts, locate(list(texts), axis.texts), strict=True)
        return {text: axis.names[at].text for text, at in found if at is not None}

    tails = spellings({w.aircraft for w in details}, fleet)
    names = spellings({w.subsystem for w in details}, subsystems)
    return [
        replace(w, aircraft=tails[w.aircraft], subsystem=names[w.subsystem])
        for w in details
        if w.aircraft in tails and w.subsystem in names
    ]


def _with_unknowns(
    details: Sequence[WriteUp], hours: Floats, waits: Floats, fleet: Axis, subsystems: Axis
) -> Iterator[WriteUp]:
    """TBD in a grid holds for every write-up in that cell."""
    unknown = {
        (fleet.names[i].text, subsystems.names[j].text): (float(hours[i, j]), float(waits[i, j]))
        for i, j in np.argwhere(np.isinf(hours + waits))
    }
    recorded = {(w.aircraft, w.subsystem) for w in details}
    for write_up in (
        *details,
        *(WriteUp(*cell, *both) for cell, both in unknown.items() if cell not in recorded),
    ):
        repair, wait = unknown.get((write_up.aircraft, write_up.subsystem), (0, 0))
        yield replace(
            write_up,
            hours=None if repair == np.inf else write_up.hours,
            part=None if wait == np.inf else write_up.part,
        )
