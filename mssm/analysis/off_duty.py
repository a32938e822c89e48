"""When a shop has nobody on duty."""

from __future__ import annotations

from itertools import takewhile

from mssm.scenario import Scenario


def off_duty(
    scenario: Scenario, shop: str, until: float, shift: str | None = None
) -> list[tuple[float, float]]:
    """Spans of hours from zero to `until` without the shop's crews, or without those of one `shift`."""
    if scenario.rules == "report":
        return []
    spans, covered = [], 0.0
    for stretch in takewhile(lambda each: each.start < until * 10, scenario.stretches(shop)):
        if shift is None or shift in dict(stretch.shifts):
            spans.append((covered, stretch.start / 10))
            covered = stretch.end / 10
    return [(since, to) for since, to in (*spans, (covered, until)) if since < to]
