"""Parts of a scenario as rows of cells, and edited rows back as changes. No Streamlit here.

A bad cell is named and keeps its old value; every good one is applied. A change touches only the cells that
differ, by name, so that it can also be made on top of another tab's work.
"""

from __future__ import annotations

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from functools import partial, reduce
from typing import Any, Literal, Protocol

from mssm import changes
from mssm.errors import InputError, Problem
from mssm.files import parse_hours
from mssm.scenario import Scenario
from mssm.text import counted, plain_number

Rows = list[list[Any]]
Change = Callable[[Scenario], Scenario]
Cell = tuple[str, str]
Grid = Literal["repair_hours", "parts_wait"]

GRID_NAMES: dict[Grid, str] = {"repair_hours": "Repair hours (a_ij)", "parts_wait": "Parts wait (rho_ij)"}


@dataclass(frozen=True)
class Edit:
    label: str
    apply: Change
    problems: tuple[Problem, ...] = ()


class Sheet(Protocol):
    def rows(self, scenario: Scenario) -> Rows: ...

    def read(self, scenario: Scenario, rows: Rows) -> Edit: ...


@dataclass(frozen=True)
class HoursGrid:
    """a_ij or rho_ij for some tails. Each row starts with its name. Zeros are blank, so faults stand out."""

    grid: Grid
    tails: tuple[str, ...]
    tails_across: bool

    def header(self, scenario: Scenario) -> tuple[str, ...]:
        return ("Subsystem", *self.tails) if self.tails_across else ("Tail", *scenario.subsystems)

    def rows(self, scenario: Scenario) -> Rows:
        hours = getattr(scenario, self.grid)[[scenario.aircraft_index[tail] for tail in self.tails]]
        names, hours = (scenario.subsystems, hours.T) if self.tails_across else (self.tails, hours)
        return [[name, *map(_text, row)] for name, row in zip(names, hours.tolist(), strict=True)]

    def read(self, scenario: Scenario, rows: Rows) -> Edit:
        typed = _TypedHours(scenario)
        for name, *texts in rows:
            for column, text in zip(self.header(scenario)[1:], texts, strict=True):
                typed.add(self.grid, (column, name) if self.tails_across else (name, column), text)
        return typed.edit()


@dataclass(frozen=True)
class WriteUpList:
    """Both grids for some tails, one write-up a row: tail, subsystem, repair hours, parts wait."""

    tails: tuple[str, ...]

    def rows(self, scenario: Scenario) -> Rows:
        shown = set(self.tails)
        return [
            [tail, subsystem, _text(hours), _text(wait)]
            for tail, *figures in zip(
                scenario.aircraft, scenario.repair_hours, scenario.parts_wait, strict=True
            )
            if tail in shown
            for subsystem, hours, wait in zip(scenario.subsystems, *figures, strict=True)
            if hours or wait
        ]

    def read(self, scenario: Scenario, rows: Rows) -> Edit:
        typed = _TypedHours(scenario)
        entries: dict[Cell, list[list[str | None]]] = {}
        for at, (tail, subsystem, *texts) in enumerate(rows, start=1):
            if tail in scenario.aircraft_index and subsystem in scenario.subsystem_index:
                entries.setdefault((tail, subsystem), []).append(texts)
            elif tail or subsystem or any(texts):
                fault = "its tail or subsystem is missing or unknown."
                typed.problems.append(Problem(f"Write-up {at}", fault, "Choose both from their lists."))
        for tail, subsystem, *_ in self.rows(scenario):
            entries.setdefault((tail, subsystem), [[None, None]])  # A deleted row clears its write-up.
        for cell, (texts, *repeats) in entries.items():
            if repeats:
                place = f"Tail {cell[0]}, {cell[1]}"
                typed.problems.append(Problem(place, "it is listed more than once.", "Keep one of the rows."))
            else:
                for grid, text in zip(GRID_NAMES, texts, strict=True):
                    typed.add(grid, cell, text)
        return typed.edit()


@dataclass(frozen=True)
class Missions:
    """One mission type a row: name, count, weight."""

    def rows(self, scenario: Scenario) -> Rows:
        return [list(mission) for mission in scenario.missions]

    def read(self, scenario: Scenario, rows: Rows) -> Edit:
        wanted = [
            (new - old, name, what, new)
            for (name, *olds), (_, *news) in zip(self.rows(scenario), rows, strict=True)
            for what, old, new in zip(("count", "weight"), olds, (n or 0 for n in news), strict=True)
            if new != old
        ]
        steps, labels, problems = [], [], list[Problem]()
        for _, name, what, value in sorted(wanted):  # Counts that fall make room for those that rise.
            figure: dict[str, Any] = {what: plain_number(value)}
            step: Change = partial(changes.set_mission, name=name, **figure)
            try:
                scenario = step(scenario)
            except InputError as error:
                problems += error.problems
            else:
                steps.append(step)
                labels.append(f"Set the {what} of {name} to {value:g}")
        return Edit(
            _label(labels, "mission figure"),
            partial(reduce, lambda now, step: step(now), steps),
            tuple(problems),
        )


@dataclass(frozen=True)
class Mesl:
    """One subsystem a row: its name, then whether each mission type needs it."""

    def rows(self, scenario: Scenario) -> Rows:
        return [
            [name, *needs] for name, needs in zip(scenario.subsystems, scenario.mesl.tolist(), strict=True)
        ]

    def read(self, scenario: Scenario, rows: Rows) -> Edit:
        needs = {
            (subsystem, mission): bool(new)
            for (subsystem, *olds), (_, *news) in zip(self.rows(scenario), rows, strict=True)
            for mission, old, new in zip(scenario.mission_index, olds, news, strict=True)
            if bool(new) != old
        }
        labels = [f"Change whether {mission} needs {subsystem}" for subsystem, mission in needs]
        return Edit(_label(labels, "MESL cell"), partial(changes.set_needs, needs=needs))


def add_write_up(scenario: Scenario, tail: str, subsystem: str, hours: str, wait: str) -> Scenario:
    """A write-up as it was typed. It must have some hours, and never replaces another."""
    place, typed = f"Tail {tail}, {subsystem}", _TypedHours(scenario)
    cleared = changes.set_write_up(scenario, tail, subsystem, hours=0, wait=0)
    if cleared != scenario:
        raise InputError(Problem(place, "it is already written up.", "Change its hours in the list."))
    for grid, text in zip(GRID_NAMES, (hours, wait), strict=True):
        typed.add(grid, (tail, subsystem), text)
    if typed.problems:
        raise InputError(*typed.problems)
    if (added := typed.edit().apply(scenario)) == scenario:
        raise InputError(Problem(place, "it has no hours.", "Give repair hours, a parts wait, or both."))
    return added


def edited(rows: Rows, edits: Mapping[str, Any], width: int) -> Rows:
    """Lay a Streamlit editor's record of edits over its first rows. Columns are named by position."""
    changed = {int(at): cells for at, cells in edits["edited_rows"].items()}
    deleted = set(edits["deleted_rows"])
    kept = [(row, changed.get(at, {})) for at, row in enumerate(rows) if at not in deleted]
    added = [([None] * width, cells) for cells in edits["added_rows"]]
    return [[cells.get(str(at), value) for at, value in enumerate(row)] for row, cells in kept + added]


@dataclass
class _TypedHours:
    """Collects the typed hours that differ from the scenario's, and those that cannot be read."""

    scenario: Scenario
    cells: dict[Grid, dict[Cell, float]] = field(default_factory=lambda: {grid: {} for grid in GRID_NAMES})
    problems: list[Problem] = field(default_factory=list)

    def add(self, grid: Grid, cell: Cell, text: str | None) -> None:
        tail, subsystem = cell
        at = self.scenario.aircraft_index[tail], self.scenario.subsystem_index[subsystem]
        try:
            hours = parse_hours(text) if text else 0.0
        except InputError as error:
            place = f"{GRID_NAMES[grid]}, tail {tail}, {subsystem}"
            self.problems += (Problem(place, problem.fault, problem.remedy) for problem in error.problems)
        else:
            if hours != getattr(self.scenario, grid)[at]:
                self.cells[grid][cell] = hours

    def edit(self) -> Edit:
        hours, waits = self.cells["repair_hours"], self.cells["parts_wait"]
        labels = [f"Edit tail {tail}'s {subsystem}" for tail, subsystem in hours | waits]
        change = partial(changes.set_cells, hours=hours, waits=waits)
        return Edit(_label(labels, "write-up"), change, tuple(self.problems))


def _text(hours: float) -> str:
    return str(plain_number(hours)) if hours else ""


def _label(labels: Sequence[str], thing: str) -> str:
    return labels[0] if len(labels) == 1 else f"Edit {counted(len(labels), thing)}"
