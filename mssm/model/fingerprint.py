"""The digest by which a store finds a scenario's held plan. It is part of the store's format.

A scenario must keep its digest in every later release. So the text that is hashed is spelled out here, and a
field that came after format 2 is left out of it for as long as that field has its default.
"""

from __future__ import annotations

import dataclasses
import hashlib
from datetime import datetime
from functools import cache, lru_cache
from typing import Any

from mssm.model.draft import Draft
from mssm.model.fields import SETTINGS, TABLES

_FORMAT_1 = ("aircraft", "subsystems", "missions", "crews", "locks", "taken_out")
_FORMAT_2 = {
    "rules": "report",
    "ready_before": 2,
    "detailed_write_ups": (),
    "shops": (),
    "shifts": (),
    "flying": (),
}
"""With the value of each in a scenario that format 1 could hold."""
_LATER = sorted({*SETTINGS, *TABLES} - {*_FORMAT_1, *_FORMAT_2, "start", "time_zone"})

_ALWAYS_SPELLED = {
    "MissionType": "name count weight",
    "Lock": "aircraft mission",
    "WriteUp": "aircraft subsystem hours part description job_number cure in_work shop crew mission "
    "cann_from cann_for",
    "Shift": "shop name days begins ends crews",
    "Sortie": "line mission take_off tail turns_from flown_by",
}
"""The fields that each record had in format 2. Never add to these."""


def fingerprint(draft: Draft) -> str:
    """Digest all but the name. The start and the zone count only where hours depend on them."""
    digest = hashlib.sha256(_spelled(tuple(getattr(draft, name) for name in _FORMAT_1)).encode())
    for grid in (draft.repair_hours, draft.parts_wait, draft.mesl):
        digest.update(grid.tobytes())
    more = {name: getattr(draft, name) for name in _FORMAT_2}
    if more != _FORMAT_2:
        digest.update(_spelled(tuple(more.values())).encode())
    dated = draft.shifts or draft.flying or draft.unavailable
    if dated or any(isinstance(w.part, datetime) for w in draft.detailed_write_ups):
        digest.update(_spelled(hour_zero(draft)).encode())
    for name in _LATER:
        if getattr(draft, name) != getattr(Draft, name):
            spell = _spelled_record if name == "record" else _spelled
            digest.update(f"{name}={spell(getattr(draft, name))}".encode())
    return digest.hexdigest()


def hour_zero(draft: Draft) -> tuple[datetime | None, str]:
    """Return the start on the wall clock, and that clock's zone."""
    return draft.start and draft.clock.wall(draft.start), draft.time_zone


def _spelled(value: Any) -> str:
    """Write a value as Python would. Only plain values, such as text and times, are left to Python."""
    if type(value) is tuple:
        return f"({', '.join(map(_spelled, value))}{',' if len(value) == 1 else ''})"
    if not (isinstance(value, tuple) or hasattr(value, "__dataclass_fields__")):
        return repr(value)
    always, defaults = _fields_of(value.__class__)
    names = [*always, *(name for name, default in defaults.items() if getattr(value, name) != default)]
    return f"{type(value).__name__}({', '.join(f'{n}={_spelled(getattr(value, n))}' for n in names)})"


_spelled_record = lru_cache(maxsize=4)(_spelled)  # It is long, and most edits leave it as it was.


@cache
def _fields_of(record: type) -> tuple[list[str], dict[str, Any]]:
    """Return the fields that are always spelled, and the defaults of the others in order of name."""
    always = _ALWAYS_SPELLED.get(record.__name__, "").split()
    fields = dataclasses.fields(record) if dataclasses.is_dataclass(record) else ()
    return always, {f.name: f.default for f in sorted(fields, key=lambda f: f.name) if f.name not in always}
