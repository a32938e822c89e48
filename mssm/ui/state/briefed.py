"""Which briefing a turnover goes back to."""

from __future__ import annotations

import math
from datetime import UTC, datetime

from mssm.model.matching import hours_between, same_fleet
from mssm.plan import Plan
from mssm.scenario import Scenario
from mssm.store import Store, briefings
from mssm.store.briefings import Briefing
from mssm.ui.state import session
from mssm.view.record import day_in_hand

_A_DAYS_WORK = 36  # hours


def note(scenario: Scenario, plan: Plan) -> None:
    """Call with what is being briefed. Only the day as it stands counts: no trial, question or sample."""
    if scenario == session.day():
        briefings.keep(session.tab().store, Briefing(scenario, plan, datetime.now(UTC)))


def of_the_day(store: Store, day: Scenario) -> list[Briefing]:
    """Those of this same day's work, up to its start. The latest that differs from the day comes first."""

    def is_of_the_day(briefed: Scenario) -> bool:
        # With no schedule to tell by, it is the same work for a day and the evening before it.
        is_recent = 0 <= hours_between(briefed, day) <= (math.inf if day.schedule else _A_DAYS_WORK)
        return is_recent and same_fleet(briefed, day) and day_in_hand(briefed) == day_in_hand(day)

    own = (briefing for briefing in briefings.briefings(store) if is_of_the_day(briefing.scenario))
    return sorted(own, key=lambda briefing: briefing.scenario == day)
