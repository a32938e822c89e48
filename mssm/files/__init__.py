"""Tables in, scenario out, and back."""

from __future__ import annotations

import csv
import os
from dataclasses import dataclass
from pathlib import Path
from typing import NamedTuple

import numpy as np

from mssm.errors import InputError, Problem
from mssm.scenario import MissionType, Scenario


class Upload(NamedTuple):
    name: str
    data: bytes


@dataclass(frozen=True)
class Reading:
    scenario: Scenario
    summary: str
    notices: tuple[str, ...]
    skipped: tuple[str, ...]


def parse_hours(text: str) -> float:
    try:
        return float(text.replace(",", ".").strip(" h") or 0) if text.strip() != "-" else 0.0
    except ValueError:
        raise InputError(Problem("Hours", f"'{text}' is not hours.", "Type hours, such as 1.5.")) from None


def load(path: str | os.PathLike[str]) -> Scenario:
    a, rho, mesl, missions, settings = (
        list(csv.reader((Path(path) / f"{table}.csv").read_text("utf-8").splitlines()))
        for table in ("a_ij", "rho_ij", "mesl", "missions", "settings")
    )
    return Scenario(
        name=Path(path).name,
        aircraft=tuple(a[0][1:]),
        subsystems=tuple(row[0] for row in a[1:]),
        missions=tuple(MissionType(name, int(count), int(weight)) for name, count, weight in missions[1:]),
        repair_hours=np.array([row[1:] for row in a[1:]], dtype=float).T,
        parts_wait=np.array([row[1:] for row in rho[1:]], dtype=float).T,
        mesl=np.array([row[1:] for row in mesl[1:]]) == "1",
        crews=int(settings[1][1]),
    )
