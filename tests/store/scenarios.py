"""Small scenarios for the store's tests."""

from dataclasses import replace
from datetime import datetime

import numpy as np

from mssm.scenario import Scenario
from mssm.store import Workspace

PLAIN = Scenario(
    name="Monday",
    aircraft=("0412", "=1+1", "Ünï ✈"),
    subsystems=("Radar", "Gun"),
    missions=(("CAP", 1, 10), ("TNG", 1, 1)),
    repair_hours=np.array([[1.5, 0], [0, 10_000], [0, 0]]),
    parts_wait=np.array([[0, 0], [0.1, 2160], [0, 0]]),
    mesl=np.array([[True, False], [True, True]]),
    crews=2,
)
FULL = replace(
    PLAIN,
    name="Tuesday",
    locks=(("0412", "TNG"),),
    taken_out=("Ünï ✈",),
    start=datetime(2026, 12, 22, 14, 30),
)
FIRST = Workspace(PLAIN, PLAIN)
