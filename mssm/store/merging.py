"""Two desks that began as one and were changed apart, joined so that neither's work is lost."""

from __future__ import annotations

from dataclasses import replace

from mssm.scenario import Scenario
from mssm.store.desk import Desk, identical

_MARK = "recovered"


def laid_over(theirs: Desk, ours: Desk, base: Desk) -> Desk:
    """Their desk, with what we changed since `base`. A save that would replace theirs gets another name."""
    desk = theirs
    for deleted in (saved for saved in base.saved if ours.find(saved.name) is None):
        if identical(theirs.find(deleted.name), deleted):
            desk = desk.delete(deleted.name)
    for saved in ours.saved:
        old, other = base.find(saved.name), theirs.find(saved.name)
        if identical(saved, old) or identical(saved, other):
            continue
        if other and identical(other, old):
            desk = desk.delete(other.name)
        desk = desk.add(
            replace(saved, name=desk.free_name(saved.name, _MARK)) if desk.find(saved.name) else saved
        )
    return desk if _same_work(ours, base) else replace(ours, saved=desk.saved)


def clash(theirs: Desk, ours: Desk, base: Desk) -> bool:
    """Whether each has changed the working scenario or the baseline in its own way."""
    return not (_same_work(theirs, base) or _same_work(ours, base) or _same_work(theirs, ours))


def giving_way(joined: Desk, theirs: Desk) -> tuple[Desk, Scenario]:
    """Go back to their working scenario. Also returns ours, which is then among the saved ones."""
    for scenario in (joined.day, joined.working):  # The facts beneath a trial must not go either.
        ours = next((saved for saved in joined.saved if saved == scenario), None)
        if ours is None:
            ours = replace(scenario, name=joined.free_name(scenario.name, _MARK))
            joined = joined.add(ours)
    assert ours is not None
    return replace(theirs, saved=joined.saved), ours


def _same_work(one: Desk, other: Desk) -> bool:
    return replace(one, saved=()).matches(replace(other, saved=()))
