"""The forms for quick changes: to a part, a repair, a take-off or a shift's crews."""

from __future__ import annotations

from collections import Counter
from collections.abc import Callable, Sequence
from dataclasses import replace
from datetime import datetime
from functools import partial

import streamlit as st

from mssm import edits
from mssm.clock import Clock
from mssm.edits.duties import add_crews, duties
from mssm.edits.flight_line import edit_sortie
from mssm.files import typed
from mssm.files.layout.values import Understood
from mssm.model.flying import flying_day
from mssm.scenario import Scenario, WriteUp
from mssm.text import counted, date_and_time, day_and_month, duration
from mssm.ui.editing import cells, fields
from mssm.ui.state import session
from mssm.ui.widgets import controls, html
from mssm.view import wording


def part(scenario: Scenario) -> None:
    clock = scenario.clock
    if not (chosen := choose_write_up("Part", scenario.write_ups, lambda w: w.wait(clock) != 0)):
        return
    name, old = chosen
    due = wording.part_due(old, clock)

    def commit(arrival: float | datetime | None) -> bool:
        label = f"Set the part for {name} to {wording.part(replace(old, part=arrival), clock)}"
        return session.change(label, partial(edits.set_part, write_up=old, part=arrival))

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
        return session.change(label, partial(edits.edit_write_up, old=old, new=new))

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
        named[name + (f" #{seen[name]}" if seen[name] > 1 else "")] = write_up
    options = sorted(named, key=lambda name: not likely(named[name]))
    hint = "Choose a write-up" if named else "No write-ups"
    choice = st.selectbox(label, options, None, "Tail {}".format, key=label, placeholder=hint)
    return (f"tail {choice}", named[choice]) if choice in named else None


_SHIFTS_AHEAD = 96.0  # hours: from a Friday to the Monday after


def take_off(scenario: Scenario) -> None:
    clock, left = scenario.clock, [s for s in scenario.flying if not (s.flown_by or s.cancelled)]
    repeats = len({sortie.line for sortie in left}) < len(left)
    sorties = {f"{s.line}, {day_and_month(flying_day(s.take_off))}" if repeats else s.line: s for s in left}
    number = st.selectbox("Sortie", list(sorties), None, key="slip-sortie", placeholder="Choose a sortie")
    if (sortie := sorties.get(number or "")) is None:
        return

    def commit(moment: datetime) -> bool:
        label = f"Move the take-off of {sortie.line} to {clock.time(clock.hours_to(moment))}"
        return session.change(label, partial(edit_sortie, old=sortie, take_off=moment))

    parse = partial(_near, clock=clock, hour=clock.hours_to(sortie.take_off))
    fields.field("Takes off", date_and_time(sortie.take_off), f"take-off-{number}", parse, commit)
    st.html(html.caption("Type a time, such as 0930. The line's other sorties keep theirs."))


def crew(scenario: Scenario) -> None:
    clock = scenario.clock
    coming = [duty for duty in duties(scenario, _SHIFTS_AHEAD) if clock.hours_to(duty.end) > 0]
    shops = list(dict.fromkeys(duty.shop for duty in coming))
    shop = st.selectbox("Shop", shops, None, key="lost-shop", placeholder="Choose a shop")
    shifts = {f"{d.name}, {clock.time(clock.hours_to(d.start))}": d for d in coming if d.shop == shop}
    name = st.selectbox(
        "Shift",
        list(shifts),
        None,
        key=f"lost-shift-{shop}",
        placeholder="Choose a shift",
        disabled=not shifts,
    )
    if (duty := shifts.get(name or "")) is None:
        return
    st.html(html.caption(f"It has {counted(duty.crews, 'crew')}. Only this day's shift changes."))
    with st.container(horizontal=True, gap="xsmall"):
        for verb, more in (("Lose a crew", -1), ("Add a crew", 1)):
            label = f"{verb} on {duty.title}, {duty.times(clock)}"
            change = controls.callback(session.change, label, partial(add_crews, duty=duty, more=more))
            st.button(verb, on_click=change, disabled=duty.crews + more < 0)


def _near(text: str, clock: Clock, hour: float) -> Understood[datetime]:
    return typed.moment_near(cells.required("take-off")(text).value, clock, hour)
