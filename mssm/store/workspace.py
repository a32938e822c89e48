"""Everything a user has at hand, as one immutable value. Undo is going back to an earlier one.

There is one rule: whatever you leave is kept under its name. A name belongs to one scenario, open or not,
so nothing here replaces a scenario with another. Only `delete` removes one.
"""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator
from contextlib import suppress
from dataclasses import dataclass, replace
from itertools import count
from typing import NamedTuple

from mssm.edits.overlay import carry
from mssm.errors import InputError, Problem
from mssm.limits import MAX_NAME_LENGTH
from mssm.model.matching import same_fleet
from mssm.scenario import Scenario
from mssm.text import name_key

Edit = Callable[[Scenario], Scenario]


class Saved(NamedTuple):
    """What is kept under one name. Like scenarios, two are equal whatever their names."""

    day: Scenario
    trial: Scenario | None = None

    @property
    def name(self) -> str:
        return self.day.name

    def named(self, name: str) -> Saved:
        return Saved(_named(self.day, name), self.trial and _named(self.trial, name))


@dataclass(frozen=True, eq=False)
class Workspace:
    working: Scenario
    baseline: Scenario
    """What the working scenario is compared with: itself as it was opened or updated, or before a trial."""
    saved: tuple[Saved, ...] = ()
    """All but the open one, in order of name."""
    standing: Scenario | None = None
    """The day as it stands, while the working scenario is a trial of it."""

    @property
    def day(self) -> Scenario:
        """The day as it stands: the facts, without any trial."""
        return self.standing or self.working

    @property
    def current(self) -> Saved:
        """The open scenario, as it would be left."""
        return Saved(self.day, self.standing and self.working)

    @property
    def everything(self) -> tuple[Saved, ...]:
        return self.current, *self.saved

    @property
    def names(self) -> list[str]:
        """The open scenario's comes first."""
        return [each.name for each in self.everything]

    @property
    def scenarios(self) -> tuple[Scenario, ...]:
        return self.working, self.baseline, self.day, *self.comparable.values()

    @property
    def comparable(self) -> dict[str, Scenario]:
        """The days and trials that are not open, by what to call them."""
        found: dict[str, Scenario] = {}
        for day, trial in self.saved:
            found |= {day.name: day} | ({f"{day.name}, with its trial": trial} if trial else {})
        return found

    def find(self, name: str) -> Saved | None:
        return next((each for each in self.everything if name_key(each.name) == name_key(name)), None)

    def get(self, name: str) -> Saved:
        if (found := self.find(name)) is None:
            raise InputError(Problem("Scenarios", f"there is no '{name}'.", "Choose one that is listed."))
        return found

    def is_open(self, name: str) -> bool:
        return name_key(name) == name_key(self.day.name)

    def name_since(self, earlier: Workspace) -> str:
        """Return what the scenario that was open in `earlier` is now called. It may have been deleted."""
        old, new = earlier.day, self.day
        is_alike = old.aircraft == new.aircraft or same_fleet(old, new)
        return new.name if is_alike and not self.find(old.name) and not earlier.find(new.name) else old.name

    def has_left(self, earlier: Workspace) -> bool:
        """Tell whether another scenario has been opened since."""
        return not self.is_open(self.name_since(earlier))

    def matches(self, other: Workspace) -> bool:
        return (self.everything, self.names, self.baseline) == (other.everything, other.names, other.baseline)

    def open(self, scenario: Scenario) -> Workspace:
        """Open a sample or an upload beside the others."""
        workspace, name = self.take_in(Saved(scenario))
        return workspace.go_to(name)

    def go_to(self, name: str) -> Workspace:
        """Leave the open scenario for another, which comes back as it was left."""
        if self.is_open(name):
            return self
        day, trial = self.get(name)
        return Workspace(trial or day, day, _in_order([self.current, *self._without(name)]), trial and day)

    def take_in(self, new: Saved, mark: str = "") -> tuple[Workspace, str]:
        """Keep one more, unless it is here already, and say under what name. A name in use gets a number."""
        name = next(name for name in _names_like(new.name, mark) if self.find(name) in (None, new))
        return (self if self.find(name) else self.add(new.named(name))), name

    def take_in_all(self, other: Workspace, mark: str) -> tuple[Workspace, list[str]]:
        """Keep all of another workspace's too. The first of their names is of the one that was open there."""
        workspace, names = self, []
        for each in other.everything:
            workspace, name = workspace.take_in(each, mark)
            names.append(name)
        return workspace, names

    def free_name(self, mark: str) -> str:
        """Return a name such as 'Monday (copy)' for the open scenario."""
        return next(name for name in _names_like(self.day.name, mark) if not self.find(name))

    def add(self, new: Saved) -> Workspace:
        self._refuse_if_taken(new.name)
        return replace(self, saved=_in_order([*self.saved, new]))

    def save_copy(self, name: str) -> Workspace:
        """The copy stays as it is now, and work goes on in the original."""
        return self.add(self.current.named(name.strip()))

    def rename(self, name: str) -> Workspace:
        """Rename the open scenario, and with it a baseline that came from it."""
        if (name := name.strip()) == self.day.name:
            return self
        if not self.is_open(name):
            self._refuse_if_taken(name)
        day, trial = self.current.named(name)
        baseline = _named(self.baseline, name) if self.is_open(self.baseline.name) else self.baseline
        return Workspace(trial or day, baseline, self.saved, trial and day)

    def delete(self, name: str) -> Workspace:
        if self.is_open(name):
            raise InputError(Problem("Scenarios", f"'{name}' is open.", "Open another one first."))
        return replace(self, saved=self._without(self.get(name).name))

    def try_out(self, scenario: Scenario) -> Workspace:
        """Make a what-if, which opens a trial that is measured against the day."""
        return (self if self.standing else self.measured_from_day()).with_day(self.day, scenario)

    def with_day(self, day: Scenario, working: Scenario) -> Workspace:
        """A trial is open for as long as the two differ. A baseline that is the day beneath one stays so."""
        day, working = _named(day, self.day.name), _named(working, self.day.name)
        follows = self.standing is not None and self.baseline == self.standing
        baseline = day if follows else self.baseline
        return Workspace(working, baseline, self.saved, None if day == working else day)

    def measured_from_day(self) -> Workspace:
        """Make the day the baseline, unless another saved scenario was chosen for that."""
        is_chosen = not self.is_open(self.baseline.name) and self.baseline in self.comparable.values()
        return self if is_chosen else replace(self, baseline=self.day)

    def adopt(self) -> Workspace:
        return self.with_day(self.working, self.working)

    def drop(self) -> Workspace:
        return self.with_day(self.day, self.day)

    def _refuse_if_taken(self, name: str) -> None:
        if taken := self.find(name):
            fault = f"'{taken.name}' is already kept under that name."
            raise InputError(Problem("Scenario name", fault, "Choose another name."))

    def _without(self, name: str) -> tuple[Saved, ...]:
        return tuple(each for each in self.saved if name_key(each.name) != name_key(name))


def with_one_scenario_a_name(workspace: Workspace) -> Workspace:
    """In formats 1 and 2 the open scenario could have an older save, and a trial a name of its own."""
    name = workspace.day.name
    older = next((each for each in workspace.saved if workspace.is_open(each.name)), None)
    alone = replace(workspace, working=_named(workspace.working, name), saved=workspace._without(name))
    return alone if older in (None, Saved(workspace.day)) else alone.take_in(older, "as saved")[0]


def only_from(before: Scenario, after: Scenario) -> Edit:
    """Make an edit of an outcome. It is refused for any other scenario, whose changes it would wipe out."""

    def edit(scenario: Scenario) -> Scenario:
        if scenario != before:
            raise InputError(
                Problem("Change", "another tab has changed the day.", "Look at it, and try again.")
            )
        return after

    return edit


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


def _named(scenario: Scenario, name: str) -> Scenario:
    return scenario if scenario.name == name else replace(scenario, name=name)


def _names_like(name: str, mark: str) -> Iterator[str]:
    """Yield 'Monday', 'Monday (2)' and so on, or with a mark 'Monday', 'Monday (copy)', 'Monday (copy 2)'."""
    yield name
    stem = name[: MAX_NAME_LENGTH - len(f" ({mark} 9999)")]
    if mark:
        yield f"{stem} ({mark})"
    for number in count(2):
        yield f"{stem} ({f'{mark} {number}'.strip()})"


def _in_order(saved: Iterable[Saved]) -> tuple[Saved, ...]:
    return tuple(sorted(saved, key=lambda each: name_key(each.name)))
