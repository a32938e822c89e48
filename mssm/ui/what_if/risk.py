"""How sure the plan is, under overruns that the user can see and change."""

from __future__ import annotations

import math
from functools import partial

import streamlit as st
from markupsafe import Markup

from mssm.files import typed
from mssm.files.layout.values import Understood
from mssm.plan import Plan
from mssm.scenario import Scenario
from mssm.text import counted, percent
from mssm.ui.editing import fields
from mssm.ui.state import background, results, session
from mssm.ui.widgets import controls, html
from mssm.ui.widgets.cells import NONE, moment, swatches
from mssm.view.answer import DAY, made, ready_by
from mssm.view.plan_view import PlanView
from mssm.view.sorties import SortieRow
from mssm.what_if.baseline import Difference
from mssm.what_if.risk import MAX_OVERRUN, MAX_REPLAYS, Assumptions, Replay, replay

_SAFE, _EVEN = 0.9, 0.5


def draw(view: PlanView, since: Difference | None) -> None:
    scenario, plan = view.scenario, view.today
    total, flying = len(plan.assignments), bool(view.line_up)
    if not total:
        st.html(html.note("notice", "No tail has a mission, so there is nothing to replay"))
        return
    with st.container(horizontal=True, vertical_alignment="bottom"):
        if flying:
            count = _whole("Sorties covered", made(plan) or 1, 1, len(plan.lines))
        else:
            count = _whole("Missions ready", ready_by(plan, DAY) or total, 1, total)
            hour = _promised_hour(scenario)
        headline = st.container()
    assumptions = _assumptions(plan)
    with st.container():
        key = ("replay", results.identity(scenario), view.plan, assumptions)
        replays = background.run("replay", key, partial(replay, view, assumptions), "Replaying the plan")
    if replays is None:
        return
    if flying:
        chance = replays.chance_of_sorties(count)
        promise = f"chance of making at least {count:,} of {counted(len(plan.lines), 'sortie')}"
        st.html(_sortie_chances(view, replays))
    else:
        chance = replays.chance(count, hour)
        promise = f"chance of at least {counted(count, 'mission')} ready by {scenario.clock.when(hour)}"
        st.html(_likely_etics(view, replays, controls.page_of("likely", total)))
    headline.html(html.tag("p", html.join([html.tag("b", odds(chance)), promise], " "), "mssm-chance"))


def _promised_hour(scenario: Scenario) -> float:
    """A time on the clock if there is a start. A day ahead, until another is chosen for this start."""
    clock, kept = scenario.clock, f"promised-{scenario.start}"
    hour: float = st.session_state.get(kept, DAY)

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


def _sortie_chances(view: PlanView, replay: Replay) -> Markup:
    """The least likely first."""
    clock, missions = view.clock, swatches(view.scenario)
    sure_by = dict(zip(view.orders, replay.etic(0.9), strict=True))

    def row(sortie: SortieRow, chance: float) -> list[str]:
        flight = sortie.flight
        tone: html.Tone = "good" if chance >= _SAFE else "caution" if chance >= _EVEN else "bad"
        ready = [flight.ready, sure_by.get(flight.aircraft or "")]
        times = [NONE if h is None else clock.time(h) if h else "now" for h in (flight.need_by, *ready)]
        tail = flight.aircraft or "no aircraft"
        return [
            html.tag("b", flight.line),
            html.badge(odds(chance), tone),
            missions[flight.mission],
            tail,
            *times,
            sortie.margin_text or NONE,
        ]

    rows = (sortie for sortie in view.sorties if sortie.flight.date == view.date)
    ranked = sorted(zip(rows, replay.sortie_chances.tolist(), strict=True), key=lambda pair: pair[1])
    header = (
        "Sortie",
        "Chance",
        "Mission",
        "Tail",
        "Needed by",
        "Planned ready",
        "90% sure by",
        "Planned margin",
    )
    return html.table("Each sortie's chance", header, (row(*pair) for pair in ranked), numeric=(4, 5, 6, 7))


def odds(chance: float) -> str:
    """Rounded down, so that it reads 100% only if every replay made it."""
    return percent(math.floor(round(chance * 100, 6)) / 100 or chance, 0)


def _likely_etics(view: PlanView, replay: Replay, shown: slice) -> Markup:
    missions = swatches(view.scenario)
    etics = zip(view.plan.assignments[shown], replay.etic(0.5)[shown], replay.etic(0.9)[shown], strict=True)
    rows = (
        (
            html.tag("b", job.aircraft),
            missions[job.mission],
            *(moment(view.clock, h) for h in (job.finish, median, late)),
        )
        for job, median, late in etics
    )
    header = ("Tail", "Mission", "Planned ETIC", "Median ETIC", "90% sure by")
    return html.table("Likely ETICs", header, rows, numeric=(2, 3, 4))
