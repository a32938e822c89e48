"""How sure the plan is, under overruns that the user can see and change."""

from __future__ import annotations

import math
from functools import partial

import streamlit as st

from mssm.analysis.readiness import ready_by
from mssm.analysis.risk import MAX_OVERRUN, MAX_REPLAYS, NOT_REPLAYED, Assumptions, can_replay, replay
from mssm.files import typed
from mssm.plan import Plan
from mssm.scenario import Scenario
from mssm.text import counted, percent
from mssm.ui.editing import fields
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
        hour = _promised_hour(scenario)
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


def _promised_hour(scenario: Scenario) -> float:
    """A time on the clock if there is a start. A day ahead, until another is chosen for this start."""
    clock, kept = scenario.clock, f"promised-{scenario.start}"
    hour: float = st.session_state.get(kept, _DAY)

    def keep(hours: float) -> None:
        st.session_state[kept] = hours

    if clock.start is None:
        fields.hours("By hour", hour, "promise-hour", keep, width=140)
    else:
        parse = partial(typed.moment, clock=clock, late=False)
        fields.field(
            "By", clock.time(hour), "promise-time", parse, lambda by: keep(clock.hours_to(by)), width=170
        )
    return hour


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
