"""Typed rows as one change of a scenario: all that can be applied is, and the rest is named."""

from __future__ import annotations

from collections.abc import Collection, Mapping, Sequence
from dataclasses import dataclass, field
from functools import partial

from mssm.edits.missions import dropped, fewer_missions, too_few_aircraft
from mssm.errors import InputError
from mssm.scenario import Scenario
from mssm.text import counted
from mssm.ui.editing.table import Entry, Fault, Table, Typed

_Pending = Sequence[tuple[str, Entry]]


@dataclass
class Verdict:
    """On one row."""

    key: str | None
    faults: list[Fault] = field(default_factory=list)
    offer: str = ""
    """A way to apply the row after all, at a price that the user must accept."""


@dataclass(frozen=True)
class Outcome:
    scenario: Scenario
    label: str
    verdicts: dict[str, Verdict]
    doubts: list[str]


def apply(
    table: Table, scenario: Scenario, rows: Mapping[str, Typed], accepted: Collection[str] = ()
) -> Outcome:
    """`accepted` are the rows whose offer was taken."""
    verdicts = {row: Verdict(typed.key) for row, typed in rows.items()}
    pending: list[tuple[str, Entry]] = []
    for row, typed in rows.items():
        for reading in table.read(typed):
            if isinstance(reading, Fault):
                verdicts[row].faults.append(reading)
            else:
                pending.append((row, reading))

    refused: list[tuple[str, Entry, InputError]] = []
    waiting = pending
    while waiting:  # One entry may make room for another, as when a count falls and the next rises.
        scenario, refused = _write_what_fits(table, scenario, waiting)
        waiting = [(row, entry) for row, entry, _ in refused] if len(refused) < len(waiting) else []

    failed, price = set(), ""
    for row, entry, error in refused:
        smaller = _with_fewer_missions(table, scenario, entry, error)
        if smaller and row in accepted:
            scenario, price = smaller, f", and drop {dropped(scenario.missions, smaller)}"
            continue
        failed.add(id(entry))
        verdicts[row].faults.append(Fault(entry.columns, " ".join(map(str, error.problems))))
        if smaller:
            verdicts[row].offer = f"Apply it, and drop {dropped(scenario.missions, smaller)}"

    done = [(row, entry) for row, entry in pending if id(entry) not in failed]
    for row, entry in done:
        verdicts[row].key = entry.key
    label = done[0][1].label if len(done) == 1 else f"Edit {counted(len(done), table.look.thing)}"
    doubts = dict.fromkeys(entry.doubt for _, entry in done if entry.doubt)
    return Outcome(scenario, label + price, verdicts, list(doubts))


def _write_what_fits(
    table: Table, scenario: Scenario, pending: _Pending
) -> tuple[Scenario, list[tuple[str, Entry, InputError]]]:
    """By halves, so that one bad row in a long paste costs a few checks and not one for each row."""
    try:
        return table.write(scenario, [entry.change for _, entry in pending]), []
    except InputError as error:
        if len(pending) == 1:
            return scenario, [(*pending[0], error)]
    half = len(pending) // 2
    scenario, first = _write_what_fits(table, scenario, pending[:half])
    scenario, second = _write_what_fits(table, scenario, pending[half:])
    return scenario, first + second


def _with_fewer_missions(
    table: Table, scenario: Scenario, entry: Entry, error: InputError
) -> Scenario | None:
    """A fault with no ETIC is a fact, which must not have to wait until the missions are sorted out."""
    if not (table.look.about_faults and too_few_aircraft(error.problems)):
        return None
    try:
        return fewer_missions(scenario, partial(table.write, changes=[entry.change]))
    except InputError:
        return None
