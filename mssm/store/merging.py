"""Two workspaces that began as one and were changed apart, joined so that neither's work is lost."""

from __future__ import annotations

from dataclasses import replace

from mssm.scenario import Scenario
from mssm.store.workspace import Workspace, identical

_MARK = "recovered"


def laid_over(theirs: Workspace, ours: Workspace, base: Workspace) -> Workspace:
    """Return theirs with what we changed since `base`. A save that would replace theirs is renamed."""
    workspace = theirs
    for deleted in (saved for saved in base.saved if ours.find(saved.name) is None):
        if identical(theirs.find(deleted.name), deleted):
            workspace = workspace.delete(deleted.name)
    for saved in ours.saved:
        old, other = base.find(saved.name), theirs.find(saved.name)
        if identical(saved, old) or identical(saved, other):
            continue
        if other and identical(other, old):
            workspace = workspace.delete(other.name)
        workspace = workspace.add(
            replace(saved, name=workspace.free_name(saved.name, _MARK))
            if workspace.find(saved.name)
            else saved
        )
    return workspace if _same_work(ours, base) else replace(ours, saved=workspace.saved)


def clash(theirs: Workspace, ours: Workspace, base: Workspace) -> bool:
    """Whether each has changed the working scenario or the baseline in its own way."""
    return not (_same_work(theirs, base) or _same_work(ours, base) or _same_work(theirs, ours))


def giving_way(joined: Workspace, theirs: Workspace) -> tuple[Workspace, Scenario]:
    """Go back to their working scenario. Also returns ours, which is then among the saved ones."""
    for scenario in (joined.day, joined.working):  # The facts beneath a trial must not go either.
        ours = next((saved for saved in joined.saved if saved == scenario), None)
        if ours is None:
            ours = replace(scenario, name=joined.free_name(scenario.name, _MARK))
            joined = joined.add(ours)
    assert ours is not None
    return replace(theirs, saved=joined.saved), ours


def _same_work(one: Workspace, other: Workspace) -> bool:
    return replace(one, saved=()).matches(replace(other, saved=()))
