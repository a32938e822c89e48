"""One browser tab's view of the store, and the messages that it owes its user. No Streamlit here."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass
from datetime import datetime
from functools import partial
from pathlib import Path
from threading import RLock
from typing import Literal

from mssm import log
from mssm.errors import InputError
from mssm.plan import Plan
from mssm.scenario import Scenario
from mssm.store import ConflictError, Snapshot, Store, Workspace, backups
from mssm.store.workspace import Edit, with_day_recorded, with_fact_entered
from mssm.what_if.input_changes import input_changes

Change = Callable[[Workspace], Workspace]


@dataclass(frozen=True)
class Refusal:
    kind: Literal["refused", "conflict"]
    title: str
    lines: tuple[str, ...]
    page: str
    """Where it happened."""
    retry: Callable[[], object] | None = None
    """Makes the change that a conflict held back, in the scenario that it was meant for."""


class Tab:
    """Changes are made to the revision that this tab shows, so none overwrites work unseen.

    Streamlit may abandon a script at any access to its session state, but never inside a plain object.
    """

    def __init__(self, store: Store) -> None:
        self.store = store
        self.snapshot = store.read()
        self.refusal: Refusal | None = None
        """Why the last change was not made. It stays until it is dismissed or a change succeeds."""
        self.news: str | None = None
        """Said once, in passing."""
        self.page = ""
        self.entering_data = False
        """Changes are the scenario's facts, and not what-ifs."""
        self.shown: tuple[Scenario, Plan] | None = None
        """The last optimal plan drawn."""
        self._told_of_losing_touch = False
        self._lock = RLock()

    def refresh(self) -> None:
        """Catch up with other tabs."""
        with self._lock:
            self._catch_up(self.store.read())

    def refresh_the_same(self) -> None:
        """Catch up, unless another tab has opened another scenario, to which a change must not go."""
        with self._lock:
            if not (now := self.store.read()).workspace.has_left(self.snapshot.workspace):
                self._catch_up(now)

    def _catch_up(self, now: Snapshot) -> None:
        seen, self.snapshot = self.snapshot, now
        if now.workspace.has_left(seen.workspace):
            self.news = f"Another tab has opened '{now.workspace.day.name}'"
        elif now.revision != seen.revision and not now.workspace.matches(seen.workspace):
            self.news = "Updated with changes from another tab"

    def lost_touch(self) -> None:
        """The browser shows what an earlier session drew, and what was done there is not acted on."""
        if not self._told_of_losing_touch:
            self._told_of_losing_touch = True
            title = "MSSM was restarted, or this tab lost touch with it"
            advice = "The page now shows what is kept. If your last change is missing, make it again."
            self.refusal = Refusal("conflict", title, (advice,), self.page)

    def take_news(self) -> str | None:
        news, self.news = self.news, None
        return news

    def dismiss(self) -> None:
        self.refusal = None

    def change(self, label: str, edit: Edit, *, confirm: bool = False, fact: bool = False) -> bool:
        """Edit the working scenario as one step of undo. Unless it is a fact, that opens a trial."""
        is_fact = fact or self.entering_data  # Now, since it may be made again from another page.

        def edited(workspace: Workspace) -> Workspace:
            scenario = edit(workspace.working)
            if scenario == workspace.working:
                return workspace
            if is_fact:
                return with_fact_entered(workspace, scenario, edit)
            if (
                workspace.standing is None and workspace.baseline != workspace.working
            ):  # It is to become the baseline.
                self.hold_plan()
            return workspace.try_out(scenario)

        return self.update(label, edited, confirm=confirm)

    def record(self, label: str, edit: Edit, *, keep: Plan | None = None, elapsed: float = 0) -> bool:
        """Edit the day as it stands, as one step of undo, and lay any trial over the result.

        The next plan stays close to `keep`. `elapsed` is the hours by which the edit moves the day on.
        """

        was_trial = False

        def edited(workspace: Workspace) -> Workspace:
            nonlocal was_trial
            day, was_trial = edit(workspace.day), workspace.standing is not None
            return workspace if day == workspace.day else with_day_recorded(workspace, day, elapsed)

        def then() -> None:
            if keep:
                self.store.hold_plan(self.snapshot.workspace.day, keep)
            if was_trial and self.snapshot.workspace.standing is None:
                self.news = f"Done: {label}. That has overtaken the trial, which is closed."

        return self.update(label, edited, confirm=True, then=then)

    def hold_plan(self) -> None:
        """Remember which of its equally good plans the working scenario shows.

        Call this as it is left or made the baseline: the old baseline, which chose that plan, will not last.
        """
        if self.shown and self.shown[0] == self.snapshot.workspace.working:
            self.store.hold_plan(*self.shown)

    def update(
        self, label: str, edit: Change, *, confirm: bool = False, then: Callable[[], None] | None = None
    ) -> bool:
        """Edit the workspace as one step of undo. If that is refused, keep the reason and return False.

        `confirm` is for changes that the page may not show. `then` is called once the change is made.
        """
        with self._lock:
            self.dismiss()
            seen = self.snapshot
            try:
                workspace = _without_an_empty_trial(edit(seen.workspace), seen.workspace)
            except InputError as error:
                return self.refuse(label, *map(str, error.problems))
            except Exception as error:
                return self.refuse(label, f"The fault is MSSM's. {log.record(error)}")
            if workspace is not seen.workspace:
                if workspace.names != seen.workspace.names:
                    self.hold_plan()
                try:
                    self.snapshot = self.store.write(workspace, label, seen.revision)
                except ConflictError:
                    return self._too_late(
                        label, edit, partial(self.update, label, confirm=confirm, then=then)
                    )
                if workspace.has_left(seen.workspace) and workspace.find(left := seen.workspace.day.name):
                    self.news = f"'{workspace.day.name}' is open. '{left}' is kept in the menu."
                elif confirm:
                    self.news = f"Done: {label}"
            if then:
                then()
            return True

    def _too_late(self, label: str, edit: Change, update: Callable[[Change], bool]) -> bool:
        """Another tab has written first. Offer the change again, if it still fits where it was meant."""
        seen, self.snapshot = self.snapshot.workspace, self.store.read()
        now = self.snapshot.workspace
        if now.matches(seen):  # The user has missed nothing.
            return update(edit)
        name = now.name_since(seen)

        def there(workspace: Workspace) -> Workspace:
            return edit(workspace.go_to(name))

        try:
            goes_back = not there(now).has_left(seen) and now.has_left(seen)
        except InputError:
            return self._held_back(label, "It no longer fits.")
        where = f"That tab opened '{now.day.name}'. Your change goes back to '{name}', and is made there."
        return self._held_back(label, *[where] * goes_back, retry=partial(update, there))

    def _held_back(self, label: str, *more: str, retry: Callable[[], object] | None = None) -> bool:
        lines = f"This tab now shows that change. Yours was held back: {label}.", *more
        self.refusal = Refusal("conflict", "Another tab changed the scenario first", lines, self.page, retry)
        return False

    def back_up(self, now: datetime) -> bool:
        try:
            self.news = f"Done: Back up as {backups.back_up(self.store, now).stem}"
        except InputError as error:
            return self.refuse("Back up", *map(str, error.problems))
        return True

    def restore(self, backup: Path | None) -> bool:
        """Add a backup's scenarios. A damaged file is set aside first, and None asks for no more."""
        label = f"Restore {backup.stem}" if backup else "Start afresh"
        try:
            if backup:
                backups.restore_preferences(self.store, backup)  # This also finds out if it cannot be read.
            self.store.replace_damaged_file()
        except InputError as error:
            return self.refuse(label, *map(str, error.problems))
        self.refresh()
        if backup is None:
            return True
        self.news = "All that the backup holds is here already"
        then = partial(backups.restore_plans, self.store, backup)
        return self.update(label, partial(backups.restored, backup=backup), confirm=True, then=then)

    def undo(self) -> None:
        self._move("Undo", "Undone", self.snapshot.undo, self.store.undo)

    def redo(self) -> None:
        self._move("Redo", "Redone", self.snapshot.redo, self.store.redo)

    def _move(self, verb: str, done: str, label: str | None, move: Callable[[int], Snapshot]) -> None:
        with self._lock:
            if not label:
                return
            self.dismiss()
            seen = self.snapshot
            try:
                self.snapshot = move(seen.revision)
            except ConflictError:
                self.snapshot = self.store.read()
                self._held_back(verb)
                return
            if self.snapshot.step == seen.step:  # The file went out of reach since the button was drawn.
                self.refuse(
                    verb, "That step is in a file that cannot be read now. Try again once it is back."
                )
            else:
                self.news = f"{done}: {label}"

    def refuse(self, label: str, *reasons: str) -> bool:
        self.refusal = Refusal("refused", f"Not done: {label}", reasons, self.page)
        return False


def _without_an_empty_trial(workspace: Workspace, before: Workspace) -> Workspace:
    """What-ifs that undo each other can leave the same day written another way, which is no trial."""
    is_new = workspace.standing and workspace.current != before.current and not workspace.has_left(before)
    return workspace.drop() if is_new and not input_changes(workspace.day, workspace.working) else workspace
