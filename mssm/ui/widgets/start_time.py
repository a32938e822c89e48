"""The scenario's hour zero and time zone."""

from __future__ import annotations

from dataclasses import replace
from datetime import datetime
from functools import cache, partial
from zoneinfo import available_timezones

import streamlit as st

from mssm import changes
from mssm.clock import Clock
from mssm.scenario import Scenario
from mssm.store import Desk
from mssm.ui.state import session
from mssm.ui.widgets import html
from mssm.ui.widgets.controls import bound


def draw(scenario: Scenario) -> None:
    def commit(start: datetime | None) -> None:
        label = "Set the start time" if start else "Clear the start time"
        session.change(label, partial(changes.set_start, start=start))

    # The widget cannot hold a time with a zone of its own.
    shown = scenario.start and scenario.clock.local(scenario.start).replace(tzinfo=None)
    st.datetime_input(
        "Start date and time",
        value=shown,
        min_value=datetime.min,
        max_value=datetime.max,
        help="The time of hour zero. With one, the clock leads. Move it, and parts keep their times.",
        **bound("start", shown, commit),
    )
    zones = sorted({*_zones(), scenario.time_zone})
    st.selectbox(
        "Time zone",
        zones,
        zones.index(scenario.time_zone),
        format_func=lambda zone: zone.replace("_", " "),
        **bound("time-zone", scenario.time_zone, _set_zone),
    )
    st.html(html.caption(_understood(scenario.clock)))
    with st.container(horizontal=True):
        st.button("Start now", on_click=lambda: commit(scenario.clock.now()))
        st.button("Hours only", on_click=commit, args=(None,), disabled=scenario.start is None)


def _understood(clock: Clock) -> str:
    if clock.start is None:
        return "With no start, times are hours from now."
    local, zulu = clock.stamp(0), Clock(clock.local(clock.start), "UTC").stamp(0)
    return f"Hour zero is {local}" + f", which is {zulu}" * (zulu != local) + "."


def _set_zone(zone: str) -> None:
    """The zone is a fact and no what-if, so the baseline goes along. Else every tail would seem to slip."""

    def edit(desk: Desk) -> Desk:
        same = desk.baseline.time_zone == desk.working.time_zone
        baseline = changes.set_time_zone(desk.baseline, zone) if same else desk.baseline
        return replace(desk, working=changes.set_time_zone(desk.working, zone), baseline=baseline)

    session.tab().update(f"Set the time zone to {zone}", edit)


@cache
def _zones() -> frozenset[str]:
    """Places, and UTC. The database's other names are old aliases, and offsets whose signs mislead."""
    return frozenset(
        z for z in available_timezones() if z == "UTC" or ("/" in z and not z.startswith("Etc/"))
    )
