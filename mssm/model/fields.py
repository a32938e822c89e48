"""The one list of a scenario's fields, by what must be done with each.

The fingerprint, the store and a trial's overlay go through this list, so a new setting or table needs only
a line here. A test holds the list to `Draft`, and holds the files and the wording of changes to the list.
"""

from __future__ import annotations

from collections.abc import Callable, Hashable, Iterable, Mapping
from typing import Any, NamedTuple

from mssm.model.availability import Airframe, Unavailable
from mssm.model.flying import PrintedSpare, Sortie, flying_day
from mssm.model.missions import Lock, MissionType
from mssm.model.record import Entry
from mssm.model.roster import Shift


class Table(NamedTuple):
    """A field that is a tuple of rows."""

    key: Callable[[Any], Hashable]
    """Gives what identifies a row from one version of a scenario to the next."""
    record: type | None = None
    """The class of a row, or None if a row is a name or a plain pair."""


SETTINGS = (
    "crews",
    "rules",
    "ready_before",
    "time_zone",
    "start",
    "change_turns",
    "sortie_hours",
    "break_rate",
    "abort_rate",
)
"""The fields that hold one value."""

TABLES = {
    "aircraft": Table(str),
    "subsystems": Table(str),
    "taken_out": Table(str),
    "missions": Table(lambda mission: mission.name, MissionType),
    "locks": Table(lambda lock: lock.aircraft, Lock),
    "shops": Table(lambda pair: pair[0]),
    "shifts": Table(lambda shift: (shift.shop, shift.name, shift.days), Shift),
    "flying": Table(lambda sortie: (flying_day(sortie.take_off), sortie.line), Sortie),
    "airframes": Table(lambda airframe: airframe.tail, Airframe),
    "unavailable": Table(lambda row: (row.tail, row.begins), Unavailable),
    "printed_spares": Table(lambda spare: (spare.tail, spare.take_off), PrintedSpare),
    "record": Table(lambda entry: entry, Entry),
}

BY_TAIL = ("airframes", "unavailable", "printed_spares")
"""The tables in which each row is about one `tail`, and goes when that does."""

OTHERS = ("name", "mesl", "write_ups", "repair_hours", "parts_wait")
"""The fields that every user of this list must treat in a way of its own."""


def as_rows(record: type | None, entries: Iterable[Any]) -> tuple[Any, ...]:
    """Turn entries into records. Each may be one already, a tuple of its fields, or a mapping of them."""
    if record is None:
        return tuple(entries)
    return tuple(
        e if isinstance(e, record) else record(**e) if isinstance(e, Mapping) else record(*e) for e in entries
    )
