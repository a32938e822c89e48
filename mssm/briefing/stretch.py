"""An axis that is to scale, except where something on it needs more room to be read."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Callable, Sequence
from itertools import pairwise
from typing import NamedTuple

_HALVINGS = 30


class Need(NamedTuple):
    """These two hours must be drawn at least `width` apart."""

    since: float
    until: float
    width: float


def least_width(needs: Sequence[Need]) -> float:
    return max(_places(needs, lambda hour: 0).values())


def stretch(needs: Sequence[Need], scale: Callable[[float], float], width: float) -> dict[float, float]:
    """Where each hour of the needs is drawn, from 0 to `width`, which must be at least `least_width`.

    `scale` gives the proportions to keep wherever the needs allow. It must rise with the hour.
    """
    first, last = min(need.since for need in needs), max(need.until for need in needs)

    def places(zoom: float) -> dict[float, float]:
        return _places(needs, lambda hour: zoom * scale(hour))

    fits, too_wide = 0.0, width / (scale(last) - scale(first))
    for _ in range(_HALVINGS):
        zoom = (fits + too_wide) / 2
        fits, too_wide = (zoom, too_wide) if places(zoom)[last] <= width else (fits, zoom)
    return places(fits)


def _places(needs: Sequence[Need], scale: Callable[[float], float]) -> dict[float, float]:
    """Each hour as far left as the scale and the needs that end at it allow."""
    ending: dict[float, list[Need]] = defaultdict(list)
    for need in needs:
        ending[need.until].append(need)
    hours = sorted({hour for need in needs for hour in (need.since, need.until)})
    places = {hours[0]: 0.0}
    for before, hour in pairwise(hours):
        to_scale = places[before] + scale(hour) - scale(before)
        places[hour] = max([to_scale, *(places[need.since] + need.width for need in ending[hour])])
    return places
