"""Quick changes to one write-up: when its part comes, and how long its repair takes."""

from __future__ import annotations

from collections import Counter
from collections.abc import Callable, Sequence
from dataclasses import replace
from datetime import datetime
from functools import partial

import streamlit as st

from mssm import edits
from mssm.clock import Clock
from mssm.files import typed
from mssm.files.typed import Understood
from mssm.scenario import Scenario, WriteUp
from mssm.text import date_and_time, duration
from mssm.ui.editing import cells, fields
from mssm.ui.what_if.trying import try_out
from mssm.ui.widgets import html
from mssm.view import wording


def part(scenario: Scenario) -> None:
    clock = scenario.clock
    if not (chosen := choose_write_up("Part", scenario.write_ups, lambda w: w.wait(clock) != 0)):
        return
    name, old = chosen
    due = wording.part_due(old, clock)

    def commit(arrival: float | datetime | None) -> bool:
        label = f"Set the part for {name} to {wording.part(replace(old, part=arrival), clock)}"
        return try_out(label, partial(edits.set_part, write_up=old, part=arrival))

    def parse(text: str) -> Understood[float | datetime | None]:
        return cells.undoubted((typed.part_due if clock.start else typed.part_wait)(text, clock))

    if clock.start:
        shown = date_and_time(clock.at(due)) if due else cells.hours_text(due)
        fields.field("Arrives", shown, f"part-at-{name}", parse, commit, placeholder="Tue 1400, 8 h or TBD")
    else:
        fields.field("Arrives in (hours)", cells.hours_text(due, zero="0"), f"part-{name}", parse, commit)
    st.html(html.caption(f"The part is {_arrival(clock, due)}."))


def repair(scenario: Scenario) -> None:
    if not (chosen := choose_write_up("Repair", scenario.write_ups, lambda w: w.hours != 0)):
        return
    name, old = chosen

    def commit(hours: float | None) -> bool:
        new = replace(old, hours=hours)
        label = f"Set the repair of {name} to {wording.repair_hours(new)}"
        return try_out(label, partial(edits.edit_write_up, old=old, new=new))

    def parse(text: str) -> Understood[float | None]:
        return cells.undoubted(typed.hours(cells.required("figure")(text).value))

    fields.field("Takes (hours)", cells.hours_text(old.hours, zero="0"), f"hours-{name}", parse, commit)


def _arrival(clock: Clock, due: float | None) -> str:
    if not due:
        return wording.TBD if due is None else wording.ON_HAND
    return f"due {clock.when(due)}" if clock.start else f"due in {duration(due)}"


def choose_write_up(
    label: str, candidates: Sequence[WriteUp], likely: Callable[[WriteUp], bool]
) -> tuple[str, WriteUp] | None:
    """Chosen by a name without figures, so that the choice outlasts a change to them."""
    named: dict[str, WriteUp] = {}
    seen: Counter[str] = Counter()
    for write_up in candidates:
        name = f"{write_up.aircraft}: {wording.title(write_up)}"
        seen[name] += 1
        named[name + f" #{seen[name]}" * (seen[name] > 1)] = write_up
    options = sorted(named, key=lambda name: not likely(named[name]))
    hint = "Choose a write-up" if named else "No write-ups"
    choice = st.selectbox(label, options, None, "Tail {}".format, key=label, placeholder=hint)
    return (f"tail {choice}", named[choice]) if choice in named else None
