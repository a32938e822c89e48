"""Which briefing a turnover goes back to."""

from __future__ import annotations

from datetime import UTC, datetime

from mssm.model.matching import hours_between, same_fleet
from mssm.plan import Plan
from mssm.scenario import Scenario
from mssm.store import Store, briefings
from mssm.store.briefings import Briefing
from mssm.ui.state import session


def note(scenario: Scenario, plan: Plan) -> None:
    """Call with what is being briefed. Only the day as it stands counts: no trial, question or sample."""
    if scenario == session.day():
        briefings.keep(session.tab().store, Briefing(scenario, plan, datetime.now(UTC)))


def of_the_day(store: Store, day: Scenario) -> list[Briefing]:
    """This fleet's, up to the day's start. The latest that differs from the day comes first."""
    own = (b for b in briefings.briefings(store) if same_fleet(b.scenario, day))
    return sorted((b for b in own if hours_between(b.scenario, day) >= 0), key=lambda b: b.scenario == day)
