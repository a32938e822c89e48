"""When a shop, or one of its crews, is off duty."""

from __future__ import annotations

from collections.abc import Iterable
from itertools import takewhile

from mssm.model.roster import Stretch
from mssm.scenario import Scenario

Spans = list[tuple[float, float]]


def off_duty(scenario: Scenario, shop: str, until: float) -> Spans:
    """Spans of hours from zero to `until` without the shop's crews."""
    if scenario.rules == "report":
        return []
    return between(on_duty(scenario, shop, until), until)


def on_duty(scenario: Scenario, shop: str, until: float) -> list[Stretch]:
    """The shop's stretches that begin before this hour."""
    return list(takewhile(lambda each: each.start / 10 < until, scenario.stretches(shop)))


def between(stretches: Iterable[Stretch], until: float) -> Spans:
    """The hours from zero to `until` that these stretches leave."""
    spans, covered = [], 0.0
    for stretch in stretches:
        spans.append((covered, stretch.start / 10))
        covered = stretch.end / 10
    return [(since, to) for since, to in (*spans, (covered, until)) if since < to]
