"""Facts on a desk. Each reaches the day as it stands, and any trial of it too."""

from __future__ import annotations

from collections.abc import Callable
from contextlib import suppress

from mssm.edits.overlay import carry
from mssm.errors import InputError, Problem
from mssm.scenario import Scenario
from mssm.store.desk import Desk

Edit = Callable[[Scenario], Scenario]


def recorded(desk: Desk, day: Scenario, elapsed: float = 0) -> Desk:
    """The day has become `day`, from which all is now measured. A trial that no longer fits it ends."""
    working = day
    if desk.standing:
        with suppress(InputError):
            working = carry(desk.standing, day, desk.working, elapsed)
    return desk.with_day(day, working).measured_from_day()


def entered(desk: Desk, working: Scenario, edit: Edit) -> Desk:
    """`edit` has made `working` of what is on the screen, and is a fact."""
    if desk.standing is None:
        return desk.with_day(working, working)
    with suppress(InputError):
        if _keeps_names(desk.working, working) and bool(desk.working.start) == bool(working.start):
            return desk.with_day(carry(desk.working, working, desk.standing, retyped=True), working)
        # Only the edit itself can tell a rename from a removal, or knows what a first start makes of a wait.
        if (day := edit(desk.standing)) != working:
            return desk.with_day(day, working)
    fault = "this change fits the trial, but not the day as it stands."
    raise InputError(Problem("Trial", fault, "Adopt or drop the trial, and make the change again."))


def _keeps_names(before: Scenario, after: Scenario) -> bool:
    indices = "aircraft_index", "subsystem_index", "mission_index"
    return all(getattr(before, index).keys() <= getattr(after, index).keys() for index in indices)
