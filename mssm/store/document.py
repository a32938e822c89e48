"""A scenario as compressed JSON. Every later release must open these: only add optional keys."""

from __future__ import annotations

import json
import zlib
from datetime import datetime

import numpy as np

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
    return zlib.compress(json.dumps(document, separators=(",", ":")).encode())


def decode(data: bytes) -> Scenario:
    """Raises `ValueError` if the data is damaged; zlib's checksum notices a single wrong bit."""
    try:
        document = json.loads(zlib.decompress(data))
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
    except (zlib.error, LookupError, TypeError) as error:
        raise ValueError(f"a scenario cannot be read: {error}") from error


def _cells(grid: Floats) -> dict[str, list[float]]:
    """Nearly every cell is zero, so only the others are kept."""
    rows, columns = np.nonzero(grid)
    return {"aircraft": rows.tolist(), "subsystem": columns.tolist(), "hours": grid[rows, columns].tolist()}


def _grid(cells: dict[str, list[float]], shape: tuple[int, int]) -> Floats:
    grid = np.zeros(shape)
    rows, columns = (np.array(cells[axis], dtype=np.int64) for axis in ("aircraft", "subsystem"))
    grid[rows, columns] = cells["hours"]
    return grid
