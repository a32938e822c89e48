"""One browser tab's view of the store, and the messages that it owes its user. No Streamlit here."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass, replace
from threading import RLock
from typing import Literal

from mssm.errors import InputError
from mssm.scenario import Scenario
from mssm.store import ConflictError, Desk, Snapshot, Store


@dataclass(frozen=True)
class Message:
    kind: Literal["done", "refused", "conflict"]
    title: str
    lines: tuple[str, ...] = ()
    retry: Callable[[], object] | None = None
    """Makes the change that a conflict held back, on top of the other tab's."""


class Tab:
    """Changes are made to the revision that this tab shows, so none overwrites work unseen.

    Streamlit may abandon a script at any access to its session state, but never inside a plain object.
    """

    def __init__(self, store: Store) -> None:
        self.store = store
        self.snapshot = store.read()
        self.message: Message | None = None
        self._lock = RLock()

    def refresh(self) -> None:
        """Catch up with other tabs."""
        with self._lock:
            seen, self.snapshot = self.snapshot.revision, self.store.read()
            if self.snapshot.revision != seen and self.message is None:
                self.message = Message("done", "Updated with changes from another tab")

    def take_message(self) -> Message | None:
        message, self.message = self.message, None
        return message

    def change(self, label: str, edit: Callable[[Scenario], Scenario]) -> bool:
        """Edit the working scenario as one step of undo."""

        def edited(desk: Desk) -> Desk:
            scenario = edit(desk.working)
            return desk if scenario == desk.working else replace(desk, working=scenario)

        return self.update(label, edited)

    def update(self, label: str, edit: Callable[[Desk], Desk]) -> bool:
        """Edit the desk as one step of undo. If that is refused, leave a message and return False."""
        with self._lock:
            try:
                desk = edit(self.snapshot.desk)
            except InputError as error:
                self.message = Message("refused", f"Not done: {label}", tuple(map(str, error.problems)))
                return False
            return desk is self.snapshot.desk or self._commit(
                label, lambda seen: self.store.write(desk, label, seen), lambda: self.update(label, edit)
            )

    def undo(self) -> None:
        if (label := self.snapshot.undo) and self._commit("Undo", self.store.undo):
            self.message = Message("done", f"Undone: {label}")

    def redo(self) -> None:
        if (label := self.snapshot.redo) and self._commit("Redo", self.store.redo):
            self.message = Message("done", f"Redone: {label}")

    def _commit(
        self, label: str, write: Callable[[int], Snapshot], retry: Callable[[], object] | None = None
    ) -> bool:
        with self._lock:
            try:
                self.snapshot = write(self.snapshot.revision)
            except ConflictError:
                self.snapshot = self.store.read()
                lines = (f"This tab now shows that change. Yours was held back: {label}.",)
                self.message = Message("conflict", "Another tab changed the scenario first", lines, retry)
                return False
            return True
