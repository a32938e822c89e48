"""An axis of hours that is to scale, except that long stretches are shortened and tight ones widened."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterable, Sequence
from itertools import pairwise
from statistics import median
from typing import NamedTuple

Span = tuple[float, float]

_LONG_HOURS, _LONG_MEDIANS = 12, 4  # A stretch between two events is long if it is more than both.
_HALVINGS = 30


class Need(NamedTuple):
    """These two hours must be drawn at least `width` apart."""

    since: float
    until: float
    width: float


def long_stretches(hours: Iterable[float]) -> dict[Span, float]:
    """The long stretches between these events, each with the hours that it is to be drawn as."""
    spans = list(pairwise(sorted(set(hours))))
    long = max(_LONG_HOURS, _LONG_MEDIANS * median(until - since for since, until in spans))
    return {(since, until): long / 2 for since, until in spans if until - since > long}


def least_width(needs: Sequence[Need]) -> float:
    return max(_places(needs, {}, zoom=0).values())


def stretch(needs: Sequence[Need], shortened: dict[Span, float], width: float) -> dict[float, float]:
    """Where each hour of the needs is drawn, from 0 to `width`, which must be at least `least_width`."""
    length = max(_places([need._replace(width=0) for need in needs], shortened, zoom=1).values())
    fits, too_wide = 0.0, width / length
    for _ in range(_HALVINGS):
        zoom = (fits + too_wide) / 2
        if max(_places(needs, shortened, zoom).values()) <= width:
            fits = zoom
        else:
            too_wide = zoom
    return _places(needs, shortened, fits)


def _places(needs: Sequence[Need], shortened: dict[Span, float], zoom: float) -> dict[float, float]:
    """Each hour as far left as `zoom` pixels an hour, and the needs that end at it, allow."""
    ending: dict[float, list[Need]] = defaultdict(list)
    for need in needs:
        ending[need.until].append(need)
    hours = sorted({hour for need in needs for hour in (need.since, need.until)})
    places = {hours[0]: 0.0}
    for before, hour in pairwise(hours):
        to_scale = places[before] + zoom * shortened.get((before, hour), hour - before)
        places[hour] = max([to_scale, *(places[need.since] + need.width for need in ending[hour])])
    return places
