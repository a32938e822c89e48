"""From one flying day to the next."""

from __future__ import annotations

from dataclasses import replace

from mssm.scenario import Scenario


def next_day(today: Scenario) -> Scenario:
    """The open write-ups, the work under way and the roster, with today's flying and its locks gone.

    The start stays, so that no work counts as done unseen, and tonight's shifts are planned for tomorrow.
    """
    scheduled = today.rules != "report" and bool(today.flying)
    return replace(
        today,
        flying=(),
        locks=(),
        # Beside a schedule the counts were its lines. Left alone, they would pass for tomorrow's.
        missions=tuple(m._replace(count=0) if scheduled else m for m in today.missions),
    )
