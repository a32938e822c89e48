"""How sure the plan is, under overruns that the user can see and change."""

from __future__ import annotations

from functools import partial

import streamlit as st

from mssm.files import typed
from mssm.files.typed import Understood
from mssm.plan import Plan
from mssm.scenario import Scenario
from mssm.text import counted
from mssm.ui.editing import fields
from mssm.ui.state import background, results, session
from mssm.ui.what_if import tables
from mssm.ui.widgets import controls, html
from mssm.view.readiness import has_take_offs, made, ready_by
from mssm.what_if.risk import MAX_OVERRUN, MAX_REPLAYS, Assumptions, replay

_DAY = 24.0


def draw(scenario: Scenario, plan: Plan, before: Plan | None) -> None:
    total, flying = len(plan.assignments), has_take_offs(plan)
    if not total:
        st.html(html.note("notice", "No tail has a mission, so there is nothing to replay"))
        return
    with st.container(horizontal=True, vertical_alignment="bottom"):
        if flying:
            count = _whole("Sorties made", made(plan) or 1, 1, len(plan.lines))
        else:
            count = _whole("Missions ready", ready_by(plan, _DAY) or total, 1, total)
            hour = _promised_hour(scenario)
        headline = st.container()
    assumptions = _assumptions(plan)
    with st.container():
        key = ("replay", results.identity(scenario), plan, assumptions)
        replays = background.run(
            "replay", key, partial(replay, scenario, plan, assumptions), "Replaying the plan"
        )
    if replays is None:
        return
    if flying:
        chance = replays.chance_of_sorties(count)
        promise = f"chance of making at least {count:,} of {counted(len(plan.lines), 'sortie')}"
        st.html(tables.sortie_chances(scenario, plan, replays))
    else:
        chance = replays.chance(count, hour)
        promise = f"chance of at least {counted(count, 'mission')} ready by {scenario.clock.when(hour)}"
        st.html(tables.likely_etics(scenario, plan, replays, controls.page_of("likely", total)))
    headline.html(html.tag("p", html.join([html.tag("b", tables.odds(chance)), promise], " "), "mssm-chance"))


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


def _whole(label: str, usual: int, least: int, most: int) -> int:
    """`usual` until another is typed. That one outlasts a visit to another page."""
    kept = f"{label}-of-{most}"
    value: int = st.session_state.get(kept, usual)
    fields.whole(label, value, label, lambda n: st.session_state.update({kept: n}), least, most, width=135)
    return value


def _assumed(label: str, usual: int, least: int, most: int) -> int:
    """A unit's own figure, and so kept over a restart. The store has it by its label."""
    name = f"assumed: {label}"
    value = min(int(session.preference(name) or usual), most)

    def parse(text: str) -> Understood[int]:
        return typed.whole(text.removesuffix("%") if label.endswith("%") else text, least, most)

    fields.field(label, str(value), label, parse, lambda n: session.set_preference(name, str(n)), width=135)
    return value


def _assumptions(plan: Plan) -> Assumptions:
    usual = Assumptions()

    def share(label: str, most: float, value: float) -> float:
        return _assumed(f"{label}, %", round(value * 100), 0, round(most * 100)) / 100

    with st.container(border=True, gap="xsmall"):
        with st.container(horizontal=True, gap="xsmall"):
            assumptions = Assumptions(
                repair_chance=share("Repairs overrun", 1, usual.repair_chance),
                repair_overrun=share("Mean overrun", MAX_OVERRUN, usual.repair_overrun),
                parts_chance=share("Parts are late", 1, usual.parts_chance),
                parts_overrun=share("Mean delay", MAX_OVERRUN, usual.parts_overrun),
                replays=_assumed("Replays", usual.replays, 1, MAX_REPLAYS),
                seed=_assumed("Seed", usual.seed, 0, 2**32),
            )
        kept = "each crew keeps its order"
        if plan.lines:
            kept = "each shop keeps its order through its shifts. No spare steps in, and nothing new breaks"
        how = (
            "These are assumptions, not records: set them from your own experience. Overruns are random "
            f"shares of the planned time. Nothing comes early, and {kept}."
        )
        st.html(html.caption(how))
    return assumptions
