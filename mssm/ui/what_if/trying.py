"""The one way in which this page changes the scenario."""

from __future__ import annotations

from collections.abc import Callable

from mssm.scenario import Scenario
from mssm.ui.state import session


def try_out(label: str, change: Callable[[Scenario], Scenario]) -> bool:
    """One step of undo, named `label`. False if it was refused."""
    return session.change(label, change)
