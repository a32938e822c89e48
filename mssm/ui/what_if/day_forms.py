"""Quick changes to the flying day: a take-off that slips, and a crew lost or gained."""

from __future__ import annotations

from dataclasses import replace
from datetime import datetime
from functools import partial

import streamlit as st

from mssm.clock import Clock
from mssm.edits.duties import add_crews, duties
from mssm.edits.flight_line import set_take_off
from mssm.files import typed
from mssm.files.typed import BadValueError, Understood
from mssm.scenario import Scenario
from mssm.text import counted, date_and_time
from mssm.ui.editing import cells, fields
from mssm.ui.what_if.trying import try_out
from mssm.ui.widgets import controls, html

_SHIFTS_AHEAD = 96.0  # hours: from a Friday to the Monday after


def take_off(scenario: Scenario) -> None:
    clock, sorties = scenario.clock, {s.line: s for s in scenario.flying if not s.flown_by}
    number = st.selectbox("Sortie", list(sorties), None, key="slip-sortie", placeholder="Choose a sortie")
    if (sortie := sorties.get(number or "")) is None:
        return

    def commit(moment: datetime) -> bool:
        label = f"Move the take-off of {sortie.line} to {clock.time(clock.hours_to(moment))}"
        return try_out(label, partial(set_take_off, number=sortie.line, take_off=moment))

    parse = partial(_near, clock=clock, hour=clock.hours_to(sortie.take_off))
    fields.field("Takes off", date_and_time(sortie.take_off), f"take-off-{sortie.line}", parse, commit)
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
            change = controls.callback(try_out, label, partial(add_crews, duty=duty, more=more))
            st.button(verb, on_click=change, disabled=duty.crews + more < 0)


def _near(text: str, clock: Clock, hour: float) -> Understood[datetime]:
    """A bare time is the one nearest to this hour, and not the next after the start."""
    cells.required("take-off")(text)
    try:
        typed.time_of_day(text)
    except BadValueError:
        return typed.moment(text, clock, late=False)
    return typed.moment(text, replace(clock, start=clock.at(hour - 12)), late=False)
