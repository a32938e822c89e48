"""Scenarios and plans as compressed JSON. Every later release must open these: only add optional keys."""

from __future__ import annotations

import json
import zlib
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import asdict, replace
from datetime import date, datetime, time
from functools import cache, partial
from typing import Any, get_args, get_type_hints

import numpy as np

from mssm.edits.flight_line import from_format_2
from mssm.model.fields import SETTINGS, TABLES, as_rows
from mssm.plan import Assignment, Flight, FlyingDay, Piece, Plan
from mssm.scenario import Floats, Scenario, WriteUp

_TIMES = (datetime, date, time)
_AIMS = ("rules", "missed_weight", "changed_turns", "swaps", "missed_proven", "turns_proven", "swaps_proven")


def encode(scenario: Scenario) -> bytes:
    document = {name: getattr(scenario, name) for name in ("name", *SETTINGS, *TABLES)} | {
        "repair_hours": _cells(scenario.repair_hours),
        "parts_wait": _cells(scenario.parts_wait),
        "mesl": scenario.mesl.astype(int).tolist(),
        "write_ups": scenario.detailed_write_ups,
    }
    return _packed(document)


def decode(data: bytes) -> Scenario:
    """A field that an earlier format lacks takes its default."""
    with _unpacked(data, "scenario") as document:
        fields = {name: document[name] for name in ("name", *SETTINGS) if name in document}
        for name, table in TABLES.items():
            if name in document:
                fields[name] = [_with_times(table.record, row) for row in document[name]]
        tails, subsystems, types = (len(document[name]) for name in ("aircraft", "subsystems", "missions"))
        flying, locks = (as_rows(TABLES[name].record, fields.pop(name, ())) for name in ("flying", "locks"))
        build = partial(
            Scenario,
            **_with_times(Scenario, fields),
            repair_hours=_grid(document["repair_hours"], (tails, subsystems)),
            parts_wait=_grid(document["parts_wait"], (tails, subsystems)),
            mesl=np.array(document["mesl"], dtype=np.bool_).reshape(subsystems, types),
            write_ups=[_with_times(WriteUp, row) for row in document.get("write_ups", ())],
        )
        is_format_3 = "change_turns" in document
        return build(flying=flying, locks=locks) if is_format_3 else from_format_2(build, flying, locks)


def encode_plan(plan: Plan) -> bytes:
    return _packed(plan.to_dict())


def decode_plan(data: bytes) -> Plan:
    with _unpacked(data, "plan") as document:
        return Plan(
            method=document["method"],
            twct=document["twct"],
            lower_bound=document["lower_bound"],
            assignments=tuple(Assignment(**job) for job in document["assignments"]),
            spares=tuple(document["spares"]),
            cut_short=document["cut_short"],
            # Format 1 has none of the rest.
            lines=tuple(Flight(**_with_times(Flight, flight)) for flight in document.get("lines", ())),
            work=tuple(Piece(**piece) for piece in document.get("work", ())),
            backlog=tuple(Piece(**piece) for piece in document.get("backlog", ())),
            days=tuple(FlyingDay(**_with_times(FlyingDay, day)) for day in document.get("days", ())),
            notices=tuple(document.get("notices", ())),
            **{key: document[key] for key in _AIMS if key in document},
        )


def with_its_days(plan: Plan, scenario: Scenario) -> Plan:
    """Give each sortie of a plan from format 2 its day and landing. No two then had the same number."""
    if not scenario.schedule or all(flight.date for flight in plan.lines):
        return plan
    legs = {leg.number: leg for leg in scenario.legs}
    lines = (replace(f, date=legs[f.line].day, lands=legs[f.line].lands) for f in plan.lines)
    return replace(plan, lines=tuple(lines))


def _with_times(record: type | None, fields: Any) -> Any:
    """JSON keeps dates and times as text. The record's annotations say which fields to turn back."""
    if isinstance(fields, dict):
        for name, kind in _timed_fields(record):
            if isinstance(fields.get(name), str):
                fields[name] = kind.fromisoformat(fields[name])
    return fields


@cache
def _timed_fields(record: type) -> list[tuple[str, Any]]:
    hints = get_type_hints(record).items()
    return [(name, kind) for name, hint in hints for kind in (hint, *get_args(hint)) if kind in _TIMES]


def _packed(document: dict[str, Any]) -> bytes:
    def plain(value: Any) -> Any:
        return value.isoformat() if isinstance(value, _TIMES) else asdict(value)

    return zlib.compress(json.dumps(document, separators=(",", ":"), default=plain).encode())


@contextmanager
def _unpacked(data: bytes, what: str) -> Iterator[dict[str, Any]]:
    """Raises `ValueError` if the data is damaged; zlib's checksum notices a single wrong bit."""
    try:
        yield json.loads(zlib.decompress(data))
    except (zlib.error, LookupError, TypeError) as error:
        raise ValueError(f"a {what} cannot be read: {error}") from error


def _cells(grid: Floats) -> dict[str, list[float]]:
    """Nearly every cell is zero, so only the others are kept."""
    rows, columns = np.nonzero(grid)
    return {"aircraft": rows.tolist(), "subsystem": columns.tolist(), "hours": grid[rows, columns].tolist()}


def _grid(cells: dict[str, list[float]], shape: tuple[int, int]) -> Floats:
    grid = np.zeros(shape)
    rows, columns = (np.array(cells[axis], dtype=np.int64) for axis in ("aircraft", "subsystem"))
    grid[rows, columns] = cells["hours"]
    return grid
