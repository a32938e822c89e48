"""The flight line's own tabs: the flying schedule, the aircraft, the shifts and the shops."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace
from datetime import date, timedelta
from functools import partial

import streamlit as st

from mssm import limits
from mssm.edits import f16, flight_line
from mssm.errors import InputError, Problem
from mssm.files import typed
from mssm.files.layout import moments
from mssm.files.tables.flying import sortie_hours
from mssm.model.flying import flying_day
from mssm.model.roster import EVERY_DAY
from mssm.output.charts.roster import roster
from mssm.scenario import Scenario
from mssm.text import counted
from mssm.ui.editing import cells, editors, fields, start_time
from mssm.ui.editing.tables import aircraft as aircraft_tables
from mssm.ui.editing.tables import flying
from mssm.ui.editing.tables import roster as roster_tables
from mssm.ui.inputs.forms import Texts, form
from mssm.ui.state import session
from mssm.ui.widgets import controls, html

_FIRST, _SECOND, _DAYS = "First take-off", "Second take-off", "Days, if several"


def schedule(scenario: Scenario) -> None:
    editors.editor("flying", flying.table)
    left, middle, right = st.columns(3, gap="large")
    with left:
        st.html(html.heading("From a turn pattern"))
        examples = {
            "Turn pattern": "10 turn 8",
            "Mission": "TNG",
            _FIRST: "0800",
            _SECOND: "1400",
            _DAYS: "Mon-Thu",
        }
        button = "Replace the schedule" if scenario.flying else "Make the schedule"
        form("turns", examples, {button: _make_schedule})
    with middle:
        st.html(html.heading("For every sortie"))
        _sortie_settings(scenario)
    with right:
        st.html(html.heading("The clock"))
        start_time.draw(scenario)


def aircraft(scenario: Scenario, tails: Sequence[str]) -> None:
    """Draw what limits each of these tails, beside the times in which any tail is unavailable."""
    left, right = st.columns([2, 3], gap="large")
    with left:
        st.html(html.heading("Configuration and phase"))
        editors.editor("aircraft", partial(aircraft_tables.airframes, tails=tails))
    with right:
        st.html(html.heading("Unavailable"))
        editors.editor("unavailable", aircraft_tables.unavailable)


def shifts(scenario: Scenario) -> None:
    with st.container(key="roster"):  # Always there, so that the first shift does not rebuild the editor.
        if scenario.shifts and scenario.start:
            controls.chart(roster(scenario), "roster-chart", "Each shop's crews on duty over the next week")
        elif not scenario.shifts:
            crews = counted(scenario.crews, "crew")
            st.html(html.caption(f"With no shifts, each shop has {crews} around the clock."))
    left, right = st.columns([3, 2], gap="large")
    with left:
        editors.editor("shifts", roster_tables.shifts)
    with right:
        st.html(html.heading("A standard roster") + html.caption("It replaces every shop's weekly shifts."))
        examples = {"First shift begins": "0700", "Working days": "Mon-Fri", "Crews on a shift": "2"}
        form("standard-roster", examples, {name: partial(_make_roster, name) for name in flight_line.ROSTERS})


def shops(scenario: Scenario) -> None:
    left, right = st.columns([3, 2], gap="large")
    with left:
        editors.editor("shops", roster_tables.shops)
    guess = f16.guessed_shops(scenario.subsystems)
    if guess.items() - dict(scenario.shops).items():
        with right:
            offer = "A model-labelled guess from the subsystems' names. Edit it to match your unit."
            st.html(html.heading("The F-16's usual shops") + html.caption(offer))
            st.button(
                "Use the guess",
                on_click=_change,
                args=(
                    "Use the F-16's usual shops",
                    lambda now: flight_line.set_shops(now, flight_line.shops_of(now) | guess),
                ),
            )


def _sortie_settings(scenario: Scenario) -> None:
    def ready_before(hours: float) -> bool:
        return session.change(
            f"Have aircraft ready {hours:g} h before take-off", partial(replace, ready_before=hours)
        )

    def lasting(hours: float) -> bool:
        return session.change(f"Let sorties last {round(hours, 2):g} h", partial(replace, sortie_hours=hours))

    def change_turns(allowed: bool) -> None:
        label = "Let the plan change turns" if allowed else "Keep every turn as printed"
        session.change(label, partial(replace, change_turns=allowed))

    with st.container(horizontal=True):
        label = "Ready before take-off (hours)"
        fields.hours(label, scenario.ready_before, "ready-before", ready_before, width=200)
        fields.field(
            "Sortie hours",
            f"{round(scenario.sortie_hours, 2):g}",
            "sortie-hours",
            lambda text: typed.Understood(sortie_hours(text), text),
            lasting,
            help="How long a sortie lasts if its row gives no landing.",
            width=120,
        )
    st.checkbox(
        "Change turns to save a sortie",
        scenario.change_turns,
        help="Without this, each line is flown as it is printed, by one aircraft.",
        **controls.bound("change-turns", scenario.change_turns, change_turns),
    )


def _make_schedule(texts: Texts) -> None:
    scenario = session.scenario()
    goes = flight_line.goes_in(texts["Turn pattern"])
    mission = texts.read("Mission", partial(cells.mission, scenario))
    if len(goes) > 2:
        remedy = "Make the first two here, and add the other sorties in the table."
        raise InputError(Problem("Turn pattern", f"it has {len(goes)} goes.", remedy))
    clock, take_offs = replace(scenario.clock, start=scenario.start or scenario.clock.now()), []
    for label in (_FIRST, _SECOND)[: max(len(goes), 1 + bool(texts[_SECOND]))]:
        take_offs.append(texts.read(label, partial(flying.take_off, clock=clock)))
        clock = replace(clock, start=take_offs[-1])  # A bare time is the next after the go before.
    sorties = flight_line.turn_pattern(goes, take_offs, mission)
    if texts[_DAYS]:
        sorties = flight_line.on_days(
            sorties, texts.read(_DAYS, partial(_days_from, flying_day(take_offs[0])))
        )
    _change(f"Fly {' turn '.join(map(str, goes))}", partial(flight_line.set_flying, sorties=sorties))


def _days_from(first: date, text: str) -> typed.Understood[list[date]]:
    """Read a number of days in a row, or the weekdays of the week that begins with `first`."""
    count = typed.whole(text, 1, limits.MAX_FLYING_DAYS).value if text.isdecimal() else 7
    weekdays = EVERY_DAY if text.isdecimal() else moments.weekdays(text)
    if not weekdays:
        raise typed.BadValueError(f"'{text}' is neither weekdays nor a number.", "Type Mon-Thu, or 4.")
    days = (first + timedelta(days=step) for step in range(count))
    return typed.Understood([day for day in days if day.weekday() in weekdays], text)


def _make_roster(name: str, texts: Texts) -> None:
    scenario = session.scenario()
    begins = texts.read("First shift begins", typed.time_of_day)
    days = texts.read("Working days", partial(typed.shift_days, clock=scenario.clock))
    crews = texts.read("Crews on a shift", partial(typed.whole, least=1, most=limits.MAX_CREWS))
    if isinstance(days, date):
        raise InputError(Problem("Working days", "a roster repeats weekly.", "Give weekdays, as Mon-Fri."))

    def rostered(now: Scenario) -> Scenario:
        weekly = flight_line.standard_roster(flight_line.ROSTERS[name], now.shop_names, begins, days, crews)
        return flight_line.set_shifts(now, [*weekly, *(s for s in now.shifts if isinstance(s.days, date))])

    _change(f"Roster {name.lower()}", rostered)


def _change(label: str, change: flight_line.Change) -> None:
    before = session.scenario()
    if session.change(label, change) and (said := flight_line.side_effects(before, session.scenario())):
        session.tab().news = " ".join(said)
