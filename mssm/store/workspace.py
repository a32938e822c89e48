"""Everything a user has at hand, as one immutable value. Undo is going back to an earlier one."""

from __future__ import annotations

from collections.abc import Callable
from contextlib import suppress
from dataclasses import dataclass, replace

from mssm.edits.overlay import carry
from mssm.errors import InputError, Problem
from mssm.limits import MAX_NAME_LENGTH
from mssm.scenario import Scenario
from mssm.text import name_key

Edit = Callable[[Scenario], Scenario]


def identical(one: Scenario | None, other: Scenario | None) -> bool:
    """Tell whether two scenarios are equal and have the same name."""
    return one is other or (one is not None and other is not None and (one, one.name) == (other, other.name))


@dataclass(frozen=True, eq=False)
class Workspace:
    working: Scenario
    baseline: Scenario
    """What the working scenario is compared with: itself as it was opened or updated, or before a trial."""
    saved: tuple[Scenario, ...] = ()
    """In order of name. No two names match."""
    standing: Scenario | None = None
    """The day as it stands, while the working scenario is a trial of it."""

    @property
    def day(self) -> Scenario:
        """The day as it stands: the facts, without any trial."""
        return self.standing or self.working

    @property
    def scenarios(self) -> tuple[Scenario, ...]:
        return self.working, self.baseline, self.day, *self.saved

    def find(self, name: str) -> Scenario | None:
        return next((saved for saved in self.saved if name_key(saved.name) == name_key(name)), None)

    def get(self, name: str) -> Scenario:
        if (scenario := self.find(name)) is None:
            raise InputError(
                Problem("Saved scenarios", f"there is no '{name}'.", "Choose one that is listed.")
            )
        return scenario

    @property
    def is_saved(self) -> bool:
        """Whether the working scenario is saved as it now stands."""
        return self.find(self.working.name) == self.working

    def matches(self, other: Workspace) -> bool:
        ours, theirs = self.scenarios, other.scenarios
        return len(ours) == len(theirs) and all(map(identical, ours, theirs))

    def open(self, scenario: Scenario) -> Workspace:
        return Workspace(scenario, scenario, self.saved)

    def try_out(self, scenario: Scenario) -> Workspace:
        """Make a what-if, which opens a trial that is measured against the day."""
        return (self if self.standing else self.measured_from_day()).with_day(self.day, scenario)

    def with_day(self, day: Scenario, working: Scenario) -> Workspace:
        """A trial is open for as long as the two differ. A baseline that is the day beneath one stays so."""
        follows = self.standing is not None and self.baseline == self.standing
        baseline = day if follows else self.baseline
        return Workspace(working, baseline, self.saved, None if day == working else day)

    def measured_from_day(self) -> Workspace:
        """Make the day the baseline, unless another saved scenario was chosen for that."""
        is_other = name_key(self.baseline.name) != name_key(self.working.name)
        is_chosen = is_other and self.find(self.baseline.name) == self.baseline
        return self if is_chosen else replace(self, baseline=self.day)

    def adopt(self) -> Workspace:
        return self.with_day(self.working, self.working)

    def drop(self) -> Workspace:
        return self.with_day(self.day, self.day)

    def save(self, name: str) -> Workspace:
        """Save the working scenario under `name`. Only its own earlier save is ever replaced."""
        named = replace(self.working, name=name.strip())
        others = self._without(name) if name_key(name) == name_key(self.working.name) else self
        return replace(others.add(named), working=named)

    def copy(self, name: str) -> Workspace:
        original = self.get(name)
        return self.add(replace(original, name=self.free_name(original.name, "copy")))

    def free_name(self, name: str, mark: str) -> str:
        """Return a name such as 'Monday copy', or 'Monday copy 2' if that is taken."""
        stem, number = name[: MAX_NAME_LENGTH - len(f" {mark} 9999")], 1
        while self.find(free := f"{stem} {mark}" + (f" {number}" if number > 1 else "")):
            number += 1
        return free

    def rename(self, name: str, new_name: str) -> Workspace:
        """Rename a saved scenario, and with it the working scenario and baseline that came from it."""

        def renamed(scenario: Scenario) -> Scenario:
            matches = name_key(scenario.name) == name_key(name)
            return replace(scenario, name=new_name.strip()) if matches else scenario

        saved = self._without(name).add(renamed(self.get(name))).saved
        return Workspace(
            renamed(self.working), renamed(self.baseline), saved, self.standing and renamed(self.standing)
        )

    def delete(self, name: str) -> Workspace:
        return self._without(self.get(name).name)

    def add(self, scenario: Scenario) -> Workspace:
        if self.find(scenario.name):
            remedy = "Choose another name, or delete that one first."
            raise InputError(Problem("Scenario name", f"'{scenario.name}' is already saved.", remedy))
        return replace(self, saved=tuple(sorted((*self.saved, scenario), key=lambda s: name_key(s.name))))

    def _without(self, name: str) -> Workspace:
        return replace(self, saved=tuple(s for s in self.saved if name_key(s.name) != name_key(name)))


def with_day_recorded(workspace: Workspace, day: Scenario, elapsed: float = 0) -> Workspace:
    """The day has become `day`, from which all is now measured. A trial that no longer fits it ends."""
    working = day
    if workspace.standing:
        with suppress(InputError):
            working = carry(workspace.standing, day, workspace.working, elapsed)
    return workspace.with_day(day, working).measured_from_day()


def with_fact_entered(workspace: Workspace, working: Scenario, edit: Edit) -> Workspace:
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
