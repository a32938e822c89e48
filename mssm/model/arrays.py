"""Grids, and the whole tenths of an hour in which sums and comparisons are exact."""

from __future__ import annotations

from typing import Any

import numpy as np
from numpy.typing import NDArray

Ints = NDArray[np.int64]
Floats = NDArray[np.float64]
Bools = NDArray[np.bool_]


def tenths(hours: Floats) -> Ints:
    return np.rint(hours * 10).astype(np.int64, order="C")


def frozen(array: NDArray[Any]) -> NDArray[Any]:
    array.flags.writeable = False
    return array
