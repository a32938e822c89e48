"""The scenario's hour zero and time zone."""

from __future__ import annotations

from datetime import datetime
from functools import cache, partial
from zoneinfo import available_timezones

import streamlit as st

from mssm import edits
from mssm.clock import Clock
from mssm.edits.flight_line import about_now, released
from mssm.files import typed
from mssm.files.layout.values import Understood
from mssm.scenario import Scenario
from mssm.store import Workspace
from mssm.text import date_and_time, listed
from mssm.ui.editing import cells, fields
from mssm.ui.state import session
from mssm.ui.widgets import html
from mssm.ui.widgets.controls import callback

_HELP = "The time of hour zero. With one, the clock leads. Move it, and parts keep their times."


def draw(scenario: Scenario) -> None:
    clock = scenario.clock

    def parse(text: str) -> Understood[datetime | None]:
        return Understood(*typed.start(text, clock)) if text else Understood(None, "")

    def commit(start: datetime | None) -> bool:
        label = "Set the start time" if start else "Clear the start time"
        is_no_move = start is None or scenario.start is None  # To show clock times or hours is no what-if.
        before = session.scenario()
        if not session.change(label, partial(edits.set_start, start=start), fact=is_no_move):
            return False
        if dropped := released(before.flying, before.locks, session.scenario()):
            session.tab().news = f"Dropped, as it cannot hold at that time: {listed(dropped)}."
        return True

    shown = date_and_time(clock.local(scenario.start)) if scenario.start else ""
    with st.container(gap="xsmall"):
        with st.container(horizontal=True):
            fields.field(
                "Start date and time",
                shown,
                "start",
                parse,
                commit,
                placeholder="e.g. 22 Dec 0530",
                help=_HELP,
                width=200,
            )
            fields.field(
                "Time zone",
                scenario.time_zone,
                "time-zone",
                partial(zone, own=scenario.time_zone),
                _set_zone,
                help="A city is enough, as in New York.",
                width=200,
            )
        st.html(html.caption(_understood(clock) + _between_tenths(scenario)))
    with st.container(horizontal=True):
        st.button("Start now", on_click=callback(lambda: commit(about_now(scenario))))
        st.button("Hours only", on_click=callback(commit, None), disabled=scenario.start is None)


def zone(text: str, own: str = "UTC") -> Understood[str]:
    """Read a time zone by its name or its city. A scenario's `own` may be one that is not offered."""
    return cells.one_of(sorted({*_zones(), own}), "time zone")(text)


def _understood(clock: Clock) -> str:
    if clock.start is None:
        return "With no start, times are hours from now."
    local, zulu = clock.stamp(0), Clock(clock.local(clock.start), "UTC").stamp(0)
    return f"Hour zero is {local}." if zulu == local else f"Hour zero is {local}, which is {zulu}."


def _between_tenths(scenario: Scenario) -> str:
    start = scenario.start
    if not start or not any((shift.ends.minute - start.minute) % 6 for shift in scenario.roster):
        return ""
    return " Plans count in steps of 6 minutes from it, so a shift change between two steps costs one."


def _set_zone(zone: str) -> bool:
    """The zone is a fact and no what-if, so the baseline goes along. Else every tail would seem to slip."""

    def edit(workspace: Workspace) -> Workspace:
        same = workspace.baseline.time_zone == workspace.working.time_zone
        baseline = edits.set_time_zone(workspace.baseline, zone) if same else workspace.baseline
        standing = workspace.standing and edits.set_time_zone(workspace.standing, zone)
        return Workspace(edits.set_time_zone(workspace.working, zone), baseline, workspace.saved, standing)

    return session.tab().update(f"Set the time zone to {zone}", edit)


@cache
def _zones() -> frozenset[str]:
    """Places, and UTC. The database's other names are old aliases, and offsets whose signs mislead."""
    return frozenset(
        z for z in available_timezones() if z == "UTC" or ("/" in z and not z.startswith("Etc/"))
    )
