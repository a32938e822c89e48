"""Memory in the place of a file that cannot be used, and the way back into that file."""

from __future__ import annotations

from collections.abc import Mapping

from mssm.plan import Plan
from mssm.store import merging, records
from mssm.store.database import Database, Snapshot
from mssm.store.workspace import Workspace


class MemoryDatabase(Database):
    """Works as the file does, and knows what of it the file lacks."""

    def __init__(self) -> None:
        super().__init__(None)
        self._first_new_step: int | None = None
        self._new_preferences: dict[str, str] = {}
        self._new_plans: dict[str, Plan] = {}

    def begin(self, preferences: Mapping[str, str], plans: Mapping[str, Plan]) -> None:
        """Call once it is filled, with what else is known of the file. All that follows is new."""
        super().set_preferences(preferences)
        super().hold_plans(plans)
        self._base, self._base_preferences = self.read(), self.preferences()

    def write(self, workspace: Workspace, label: str, seen: int) -> Snapshot:
        now = super().write(workspace, label, seen)
        self._first_new_step = min(now.step, self._first_new_step or now.step)
        return now

    def set_preferences(self, values: Mapping[str, str]) -> None:
        super().set_preferences(values)
        self._new_preferences.update(values)

    def hold_plans(self, plans: Mapping[str, Plan]) -> None:
        super().hold_plans(plans)
        self._new_plans.update(plans)

    @property
    def has_news(self) -> bool:
        return bool(self._new_preferences or self._new_plans) or self.read().revision != self._base.revision

    def hand_back(self, file: Database) -> list[str]:
        """Write what is new, in the caller's transaction. Returns what its user must be told."""
        ours, theirs, told = self.read(), file.read(), []
        if theirs.revision == self._base.revision:
            self._repeat_steps(file, ours)
        elif ours.revision != self._base.revision:
            told = self._join_steps(file, ours, theirs)
        file.hold_plans(self._new_plans)
        return told + self._join_preferences(file)

    def _new_steps(self) -> dict[int, str]:
        return self.labels_from(self._first_new_step) if self._first_new_step else {}

    def _repeat_steps(self, file: Database, ours: Snapshot) -> None:
        """Nobody else has written, so the file becomes what it would have been."""
        for step, label in self._new_steps().items():
            file.put(step, self.workspace(step), label)
        file.set_head(ours.step, ours.revision)

    def _join_steps(self, file: Database, ours: Snapshot, theirs: Snapshot) -> list[str]:
        """Our steps follow theirs. If both changed the working scenario, theirs stays, and ours is saved."""
        steps = {step: label for step, label in self._new_steps().items() if step <= ours.step}
        if not steps and not ours.workspace.matches(self._base.workspace):
            steps = {ours.step: "Undo" if ours.step < self._base.step else "Redo"}
        head, joined, told = theirs.step, theirs.workspace, []
        for step, label in steps.items():
            joined = merging.laid_over(theirs.workspace, self.workspace(step), self._base.workspace)
            file.put(head := head + 1, joined, label)
        named = {saved.name for saved in (*theirs.workspace.saved, *ours.workspace.saved)}
        for name in (saved.name for saved in joined.saved if saved.name not in named):
            told.append(f"The file had another scenario under the name that you saved, so yours is '{name}'.")
        if merging.clash(theirs.workspace, ours.workspace, self._base.workspace):
            joined, kept = merging.giving_way(joined, theirs.workspace)
            file.put(head := head + 1, joined, "Return to the file's working scenario")
            told.append(
                f"The file had another working scenario, which is now open. Yours is saved as '{kept.name}', "
                "and Undo goes back through your steps."
            )
        file.set_head(head, max(ours.revision, theirs.revision) + 1)  # one that no tab has seen
        return told

    def _join_preferences(self, file: Database) -> list[str]:
        theirs, ours, told = file.preferences(), dict(self._new_preferences), []
        for name, value in self._new_preferences.items():
            other, old = theirs.get(name), self._base_preferences.get(name)
            if not other or other in (value, old):
                continue
            if both := records.joined(other, value, old):
                ours[name] = both
            else:
                told.append(f"The file had '{other}' as its {name.replace('-', ' ')}. Yours has replaced it.")
        file.set_preferences(ours)
        return told
