"""Facts on a workspace. Each reaches the day as it stands, and any trial of it too."""

from __future__ import annotations

from collections.abc import Callable
from contextlib import suppress

from mssm.edits.overlay import carry
from mssm.errors import InputError, Problem
from mssm.scenario import Scenario
from mssm.store.workspace import Workspace

Edit = Callable[[Scenario], Scenario]


def recorded(workspace: Workspace, day: Scenario, elapsed: float = 0) -> Workspace:
    """The day has become `day`, from which all is now measured. A trial that no longer fits it ends."""
    working = day
    if workspace.standing:
        with suppress(InputError):
            working = carry(workspace.standing, day, workspace.working, elapsed)
    return workspace.with_day(day, working).measured_from_day()


def entered(workspace: Workspace, working: Scenario, edit: Edit) -> Workspace:
    """`edit` has made `working` of what is on the screen, and is a fact."""
    if workspace.standing is None:
        return workspace.with_day(working, working)
    with suppress(InputError):
        if _keeps_names(workspace.working, working) and bool(workspace.working.start) == bool(working.start):
            return workspace.with_day(
                carry(workspace.working, working, workspace.standing, retyped=True), working
            )
        # Only the edit itself can tell a rename from a removal, or knows what a first start makes of a wait.
        if (day := edit(workspace.standing)) != working:
            return workspace.with_day(day, working)
    fault = "this change fits the trial, but not the day as it stands."
    raise InputError(Problem("Trial", fault, "Adopt or drop the trial, and make the change again."))


def _keeps_names(before: Scenario, after: Scenario) -> bool:
    indices = "aircraft_index", "subsystem_index", "mission_index"
    return all(getattr(before, index).keys() <= getattr(after, index).keys() for index in indices)
