"""Scenarios and plans as compressed JSON. Every later release must open these: only add optional keys."""

from __future__ import annotations

import json
import zlib
from collections.abc import Iterator
from contextlib import contextmanager
from datetime import datetime
from typing import Any

import numpy as np

from mssm.plan import Assignment, Plan
from mssm.scenario import Floats, Scenario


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
        )


def _packed(document: dict[str, Any]) -> bytes:
    return zlib.compress(json.dumps(document, separators=(",", ":")).encode())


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
