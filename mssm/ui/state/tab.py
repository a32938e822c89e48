"""One browser tab's view of the store, and the messages that it owes its user. No Streamlit here."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass
from functools import partial
from threading import RLock
from typing import Literal

from mssm import log
from mssm.errors import InputError
from mssm.plan import Plan
from mssm.scenario import Scenario
from mssm.store import ConflictError, Snapshot, Store, Workspace
from mssm.store.workspace import Edit, with_day_recorded, with_fact_entered


@dataclass(frozen=True)
class Refusal:
    kind: Literal["refused", "conflict"]
    title: str
    lines: tuple[str, ...]
    page: str
    """Where it happened."""
    retry: Callable[[], object] | None = None
    """Makes the change that a conflict held back, on top of the other tab's."""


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
            seen, self.snapshot = self.snapshot, self.store.read()
            if self.snapshot.revision != seen.revision and not self.snapshot.workspace.matches(
                seen.workspace
            ):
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

        def edited(workspace: Workspace) -> Workspace:
            scenario = edit(workspace.working)
            if scenario == workspace.working:
                return workspace
            if fact or self.entering_data:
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

        def edited(workspace: Workspace) -> Workspace:
            day = edit(workspace.day)
            return workspace if day == workspace.day else with_day_recorded(workspace, day, elapsed)

        was_trial = self.snapshot.workspace.standing is not None
        if done := self.update(label, edited, confirm=True):
            if keep:
                self.store.hold_plan(self.snapshot.workspace.day, keep)
            if was_trial and self.snapshot.workspace.standing is None:
                self.news = f"Done: {label}. That has overtaken the trial, which is closed."
        return done

    def hold_plan(self) -> None:
        """Remember which of its equally good plans the working scenario shows.

        Call this as it is saved or made the baseline: the old baseline, which chose that plan, will not last.
        """
        if self.shown and self.shown[0] == self.snapshot.workspace.working:
            self.store.hold_plan(*self.shown)

    def update(self, label: str, edit: Callable[[Workspace], Workspace], *, confirm: bool = False) -> bool:
        """Edit the workspace as one step of undo. If that is refused, keep the reason and return False.

        `confirm` is for changes that the page may not show.
        """
        with self._lock:
            self.dismiss()
            try:
                workspace = edit(self.snapshot.workspace)
            except InputError as error:
                return self.refuse(label, *map(str, error.problems))
            except Exception as error:
                return self.refuse(label, f"The fault is MSSM's. {log.record(error)}")
            if workspace is self.snapshot.workspace:
                return True
            done = self._commit(
                label, partial(self.store.write, workspace, label), partial(self.update, label, edit)
            )
            if done and confirm:
                self.news = f"Done: {label}"
            return done

    def undo(self) -> None:
        self._move("Undo", "Undone", self.snapshot.undo, self.store.undo)

    def redo(self) -> None:
        self._move("Redo", "Redone", self.snapshot.redo, self.store.redo)

    def _move(self, verb: str, done: str, label: str | None, move: Callable[[int], Snapshot]) -> None:
        step = self.snapshot.step
        if not (label and self._commit(verb, move)):
            return
        if self.snapshot.step == step:  # The file went out of reach since the button was drawn.
            self.refuse(verb, "That step is in a file that cannot be read now. Try again once it is back.")
        else:
            self.news = f"{done}: {label}"

    def refuse(self, label: str, *reasons: str) -> bool:
        self.refusal = Refusal("refused", f"Not done: {label}", reasons, self.page)
        return False

    def _commit(
        self, label: str, write: Callable[[int], Snapshot], retry: Callable[[], object] | None = None
    ) -> bool:
        with self._lock:
            self.dismiss()
            try:
                self.snapshot = write(self.snapshot.revision)
            except ConflictError:
                seen, self.snapshot = self.snapshot, self.store.read()
                if retry and self.snapshot.workspace.matches(seen.workspace):  # The user has missed nothing.
                    return bool(retry())
                lines = (f"This tab now shows that change. Yours was held back: {label}.",)
                title = "Another tab changed the scenario first"
                self.refusal = Refusal("conflict", title, lines, self.page, retry)
                return False
            return True
