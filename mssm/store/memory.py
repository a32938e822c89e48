"""Memory in the place of a file that cannot be used, and the way back that loses nobody's work."""

from __future__ import annotations

import json
from collections.abc import Mapping
from dataclasses import replace
from typing import Any

from mssm.plan import Plan
from mssm.store.database import Database, Snapshot
from mssm.store.workspace import Saved, Workspace

_MARK = "recovered"


class MemoryDatabase(Database):
    """A database in memory, which works as the file does and knows what the file lacks."""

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
        """Our steps follow theirs. If both changed the working scenario, theirs stays open."""
        steps = {step: label for step, label in self._new_steps().items() if step <= ours.step}
        if not steps and not ours.workspace.matches(self._base.workspace):
            steps = {ours.step: "Undo" if ours.step < self._base.step else "Redo"}
        head, joined, told = theirs.step, theirs.workspace, []
        for step, label in steps.items():
            joined = _laid_over(theirs.workspace, self.workspace(step), self._base.workspace)
            file.put(head := head + 1, joined, label)
        for name in joined.names:
            if not (theirs.workspace.find(name) or ours.workspace.find(name)):
                told.append(f"The file had another scenario under the same name, so yours is '{name}'.")
        if _clash(theirs.workspace, ours.workspace, self._base.workspace):
            with_theirs, name = joined.take_in(theirs.workspace.current)
            if not joined.is_open(name):
                file.put(head := head + 1, with_theirs.go_to(name), f"Open {name}")
                told.append(f"'{name}' is open, as it was in the file. '{joined.day.name}' is in the menu.")
        file.set_head(head, max(ours.revision, theirs.revision) + 1)  # one that no tab has seen
        return told

    def _join_preferences(self, file: Database) -> list[str]:
        theirs, ours, told = file.preferences(), dict(self._new_preferences), []
        for name, value in self._new_preferences.items():
            other, old = theirs.get(name), self._base_preferences.get(name)
            if not other or other in (value, old):
                continue
            if both := _joined_preference(other, value, old):
                ours[name] = both
            else:
                told.append(f"The file had '{other}' as its {name.replace('-', ' ')}. Yours has replaced it.")
        file.set_preferences(ours)
        return told


def _laid_over(theirs: Workspace, ours: Workspace, base: Workspace) -> Workspace:
    """Return theirs with what we changed since `base`. Where both changed a scenario, ours is renamed."""
    kept: list[Saved] = []
    for each in theirs.everything:
        mine = ours.find(each.name) if each == base.find(each.name) else each
        kept += [mine] if mine else []
    # What is open in theirs stays, even if we deleted it, until it is known what is to be open.
    joined = theirs
    if kept and theirs.is_open(kept[0].name):
        day, trial = kept.pop(0)
        joined = replace(theirs, working=trial or day, standing=trial and day)
    joined = replace(joined, saved=tuple(kept))
    for each in ours.saved:
        if each != base.find(each.name):
            joined, _ = joined.take_in(each, _MARK)
    if _same_work(ours, base):
        return joined
    name = ours.day.name
    if ours.current != base.find(name) or not joined.find(name):
        joined, name = joined.take_in(ours.current, _MARK)
    joined = joined.go_to(name)
    if not ours.find(left := theirs.day.name) and theirs.current == base.find(left):
        joined = joined.delete(left)
    return replace(joined, baseline=ours.baseline)


def _clash(theirs: Workspace, ours: Workspace, base: Workspace) -> bool:
    """Tell whether each has changed the working scenario or the baseline in its own way."""
    return not (_same_work(theirs, base) or _same_work(ours, base) or _same_work(theirs, ours))


def _same_work(one: Workspace, other: Workspace) -> bool:
    return replace(one, saved=()).matches(replace(other, saved=()))


def _joined_preference(theirs: str, ours: str, base: str | None) -> str | None:
    """Join what each has added to or dropped from a list of entries. A plain setting gives None."""
    try:
        return json.dumps(_joined_entries(json.loads(theirs), json.loads(ours), json.loads(base or "null")))
    except ValueError:
        return None


def _joined_entries(theirs: Any, ours: Any, base: Any) -> Any:
    if isinstance(theirs, dict) and isinstance(ours, dict) and theirs.keys() == ours.keys():
        return {name: _joined_entries(theirs[name], ours[name], (base or {}).get(name)) for name in ours}
    if not (_is_entries(theirs) and _is_entries(ours)):
        raise ValueError("not a record")
    old = base or []
    kept = [entry for entry in theirs if entry in ours or entry not in old]
    return kept + [entry for entry in ours if entry not in old and entry not in theirs]


def _is_entries(value: Any) -> bool:
    return isinstance(value, list) and all(isinstance(entry, dict) for entry in value)
