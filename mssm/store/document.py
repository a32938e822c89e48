"""Scenarios and plans as compressed JSON. Every later release must open these: only add optional keys."""

from __future__ import annotations

import json
import zlib
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import asdict
from datetime import date, datetime, time
from typing import Any

import numpy as np

from mssm.plan import Assignment, Flight, Piece, Plan
from mssm.scenario import Floats, Scenario, Shift, Sortie, WriteUp

_AIMS = ("rules", "missed_weight", "swaps", "missed_proven", "swaps_proven")


def encode(scenario: Scenario) -> bytes:
    document = {
        "name": scenario.name,
        "start": scenario.start.isoformat() if scenario.start else None,
        "crews": scenario.crews,
        "aircraft": scenario.aircraft,
        "subsystems": scenario.subsystems,
        "missions": scenario.missions,
        "repair_hours": _cells(scenario.repair_hours),
        "parts_wait": _cells(scenario.parts_wait),
        "mesl": scenario.mesl.astype(int).tolist(),
        "locks": scenario.locks,
        "taken_out": scenario.taken_out,
        "time_zone": scenario.time_zone,
        "write_ups": list(map(asdict, scenario.detailed_write_ups)),
        "rules": scenario.rules,
        "ready_before": scenario.ready_before,
        "shops": scenario.shops,
        "shifts": list(map(asdict, scenario.shifts)),
        "flying": list(map(asdict, scenario.flying)),
    }
    return _packed(document)


def decode(data: bytes) -> Scenario:
    with _unpacked(data, "scenario") as document:
        aircraft, subsystems, missions = document["aircraft"], document["subsystems"], document["missions"]
        shape = len(aircraft), len(subsystems)
        return Scenario(
            name=document["name"],
            start=datetime.fromisoformat(document["start"]) if document["start"] else None,
            crews=document["crews"],
            aircraft=aircraft,
            subsystems=subsystems,
            missions=missions,
            repair_hours=_grid(document["repair_hours"], shape),
            parts_wait=_grid(document["parts_wait"], shape),
            mesl=np.array(document["mesl"], dtype=np.bool_).reshape(len(subsystems), len(missions)),
            locks=document["locks"],
            taken_out=document["taken_out"],
            # Format 1 has none of the rest.
            time_zone=document.get("time_zone", ""),
            write_ups=list(map(_write_up, document.get("write_ups", ()))),
            rules=document.get("rules", "report"),
            ready_before=document.get("ready_before", 2),
            shops=document.get("shops", ()),
            shifts=tuple(map(_shift, document.get("shifts", ()))),
            flying=tuple(map(_sortie, document.get("flying", ()))),
        )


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
            lines=tuple(Flight(**flight) for flight in document.get("lines", ())),
            work=tuple(Piece(**piece) for piece in document.get("work", ())),
            backlog=tuple(Piece(**piece) for piece in document.get("backlog", ())),
            notices=tuple(document.get("notices", ())),
            **{key: document[key] for key in _AIMS if key in document},
        )


def _write_up(fields: dict[str, Any]) -> WriteUp:
    if isinstance(fields["part"], str):
        fields["part"] = datetime.fromisoformat(fields["part"])
    return WriteUp(**fields)


def _shift(fields: dict[str, Any]) -> Shift:
    if isinstance(fields["days"], str):
        fields["days"] = date.fromisoformat(fields["days"])
    fields["begins"], fields["ends"] = map(time.fromisoformat, (fields["begins"], fields["ends"]))
    return Shift(**fields)


def _sortie(fields: dict[str, Any]) -> Sortie:
    fields["take_off"] = datetime.fromisoformat(fields["take_off"])
    return Sortie(**fields)


def _packed(document: dict[str, Any]) -> bytes:
    return zlib.compress(
        json.dumps(document, separators=(",", ":"), default=lambda when: when.isoformat()).encode()
    )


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
