"""How sure the plan is, under overruns that the user can see and change."""

from __future__ import annotations

import math
from datetime import MAXYEAR, datetime
from functools import partial

import streamlit as st

from mssm.analysis.readiness import ready_by
from mssm.analysis.risk import MAX_OVERRUN, MAX_REPLAYS, NOT_REPLAYED, Assumptions, can_replay, replay
from mssm.clock import Clock
from mssm.plan import Plan
from mssm.scenario import Scenario
from mssm.text import counted, percent
from mssm.ui.state import background
from mssm.ui.what_if import tables
from mssm.ui.widgets import controls, html

_DAY = 24.0


def draw(scenario: Scenario, plan: Plan, before: Plan | None) -> None:
    if not can_replay(plan):
        st.html(html.note("notice", NOT_REPLAYED, ["A replay does not follow shops and shifts."]))
        return
    total = len(plan.assignments)
    if not total:
        st.html(html.note("notice", "There are no missions to replay yet"))
        return
    with st.container(horizontal=True, vertical_alignment="bottom"):
        planned = ready_by(plan, _DAY) or total
        missions = st.number_input("Missions ready", 1, total, planned, key=f"promise-{total}", width=140)
        hour = _promised_hour(scenario.clock)
        chance = st.container()
    assumptions = _assumptions()
    with st.container():
        key = ("replay", scenario.fingerprint, plan, assumptions)
        replays = background.run(
            "replay", key, partial(replay, scenario, plan, assumptions), "Replaying the plan"
        )
    if replays is None:
        return
    promise = f"chance of at least {counted(missions, 'mission')} ready by {scenario.clock.when(hour)}"
    chance.html(
        html.tag(
            "p", html.join([html.tag("b", odds(replays.chance(missions, hour))), promise], " "), "mssm-chance"
        )
    )
    st.html(tables.likely_etics(scenario, plan, replays, controls.page_of("likely", total)))


def _promised_hour(clock: Clock) -> float:
    if clock.start is None:
        return st.number_input("By hour", 0.0, None, _DAY, 1.0, "%g", "promise-hour", width=140)
    start = clock.local(clock.start).replace(tzinfo=None)
    tomorrow = clock.at(_DAY).replace(tzinfo=None) if start.year < MAXYEAR else start
    by = st.datetime_input("By", tomorrow, start, datetime.max, key=f"promise-{start}", width=190)
    return clock.hours_to(by or tomorrow)


def odds(chance: float) -> str:
    """Rounded down, so that it reads 100% only if every replay made it."""
    return percent(math.floor(round(chance * 100, 6)) / 100 or chance, 0)


def _assumptions() -> Assumptions:
    usual = Assumptions()

    def whole(label: str, least: int, most: int, value: int, step: int) -> int:
        return st.number_input(label, least, most, value, step, key=label, persist_state="session", width=135)

    def share(label: str, most: float, value: float) -> float:
        return whole(f"{label}, %", 0, round(most * 100), round(value * 100), 5) / 100

    with st.container(border=True, gap="xsmall"):
        with st.container(horizontal=True, vertical_alignment="bottom", gap="xsmall"):
            assumptions = Assumptions(
                repair_chance=share("Repairs overrun", 1, usual.repair_chance),
                repair_overrun=share("Mean overrun", MAX_OVERRUN, usual.repair_overrun),
                parts_chance=share("Parts are late", 1, usual.parts_chance),
                parts_overrun=share("Mean delay", MAX_OVERRUN, usual.parts_overrun),
                replays=whole("Replays", 1, MAX_REPLAYS, usual.replays, 500),
                seed=whole("Seed", 0, 2**32, usual.seed, 1),
            )
        how = (
            "These are assumptions, not records: set them from your own experience. Overruns are random "
            "shares of the planned time. Nothing comes early, and each crew keeps its order."
        )
        st.html(html.caption(how))
    return assumptions
