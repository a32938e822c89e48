"""How sure the plan is, under assumptions that the user can see and change."""

from __future__ import annotations

from collections.abc import Callable, Mapping, Sequence
from dataclasses import replace
from functools import partial
from typing import Any

import streamlit as st
from markupsafe import Markup

from mssm.files import typed
from mssm.files.layout.values import Understood
from mssm.scenario import Scenario
from mssm.text import counted, odds
from mssm.ui.editing import fields
from mssm.ui.state import background, results, session
from mssm.ui.widgets import controls, html
from mssm.ui.widgets.cells import NONE, moment, swatches
from mssm.view.answer import DAY, made, ready_by
from mssm.view.plan_view import PlanView
from mssm.view.sorties import SortieRow, sortie_key
from mssm.what_if.baseline import Difference
from mssm.what_if.risk import (
    SURE_ENOUGH,
    Assumptions,
    Outlook,
    Replay,
    assumed,
    day_cells,
    own_rates,
    replay,
)

_EVEN = 0.5


def draw(view: PlanView, since: Difference | None) -> None:
    if not view.plan.assignments:
        st.html(html.note("notice", "No tail has a mission, so there is nothing to replay"))
    else:
        (_outlook if view.line_up else _etics)(view)


def _etics(view: PlanView) -> None:
    scenario, total = view.scenario, len(view.orders)
    with st.container(horizontal=True, vertical_alignment="bottom"):
        count = _whole("Missions ready", ready_by(view.plan, DAY) or total, 1, total)
        hour = _promised_hour(scenario)
        headline = st.container()
    assumptions = _assumptions(view)
    with st.container():
        key = ("replay", results.identity(scenario), view.plan, assumptions)
        replays = background.run("replay", key, partial(replay, view, assumptions), "Replaying the plan")
    if replays:
        st.html(_likely_etics(view, replays, controls.page_of("likely", total)))
        promise = f"at least {counted(count, 'mission')} ready by {scenario.clock.when(hour)}"
        headline.html(_chance_of(promise, replays.chance(count, hour)))


def _outlook(view: PlanView) -> None:
    to_fly = [row for row in view.line_up if not row.flight.is_lost]
    with st.container(horizontal=True, vertical_alignment="bottom"):
        count = _whole("Sorties flown", made(view.today) or 1, 1, len(to_fly))
        headline = st.container()
    assumptions = _assumptions(view)
    with st.container():
        found = results.outlook(view, assumptions)
    if found:
        days = list(map(day_cells, found.days))
        st.html(html.table("Outlook", list(days[0]), (list(day.values()) for day in days), range(1, 6)))
        st.html(_sortie_chances(view, to_fly, found))
        promise = f"flying at least {count:,} of {counted(len(to_fly), 'sortie')}"
        headline.html(_chance_of(promise, found.chance(view.date, count)))


def _chance_of(promise: str, chance: float) -> Markup:
    return html.tag("p", html.join([html.tag("b", odds(chance)), f"chance of {promise}"], " "), "mssm-chance")


def _sortie_chances(view: PlanView, rows: Sequence[SortieRow], found: Outlook) -> Markup:
    """The least likely first."""
    missions = swatches(view.scenario)
    chances = {row.name: float(found.flown[sortie_key(row.flight)].mean()) for row in rows}

    def cells(row: SortieRow) -> list[str]:
        chance = chances[row.name]
        tone: html.Tone = "good" if chance >= SURE_ENOUGH else "caution" if chance >= _EVEN else "bad"
        about = missions[row.flight.mission], row.flight.aircraft or "no aircraft"
        times = row.ready or NONE, row.margin_text or NONE
        return [html.tag("b", row.name), html.badge(odds(chance), tone), *about, *times]

    header = ("Sortie", "Chance", "Mission", "Planned tail", "Planned ready", "Planned margin")
    ranked = sorted(rows, key=lambda row: chances[row.name])
    return html.table("Each sortie's chance", header, map(cells, ranked), numeric=(4, 5))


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


def _assumed(label: str, value: int, least: int, most: int, keep: Callable[[int], object]) -> None:
    def parse(text: str) -> Understood[int]:
        return typed.whole(text.removesuffix("%") if label.endswith("%") else text, least, most)

    fields.field(label, str(value), label, parse, keep, width=112)


def _assumptions(view: PlanView) -> Assumptions:
    with st.container(border=True, gap="xsmall"):
        with st.container(horizontal=True, gap="xsmall"):
            for label, (_, _, least, most) in results.ASSUMED.items():
                _assumed(label, results.assumed(label), least, most, partial(results.assume, label))
            if view.line_up:
                for name, label in (("break_rate", "Land broken, %"), ("abort_rate", "Abort, %")):
                    rate = round(100 * getattr(view.scenario, name))
                    _assumed(label, rate, 0, 100, partial(_set_rate, name))
        order = (
            "each shop keeps its order through its shifts" if view.sorties else "each crew keeps its order"
        )
        how = (
            "These are assumptions, not records: set them from your own experience. Overruns are random "
            f"shares of the planned time. Nothing comes early, and {order}."
        )
        st.html(html.caption(f"{how} {assumed(view.scenario)}" if view.line_up else how))
        if rates := own_rates(view):
            breaks, aborts = (round(rate, 2) for rate in rates)
            own = controls.callback(_set_rates, {"break_rate": breaks, "abort_rate": aborts})
            st.button(f"Use the record's own: {breaks:.0%} land broken, {aborts:.0%} abort", on_click=own)
    return results.assumptions()


def _set_rate(name: str, per_cent: int) -> bool:
    return _set_rates({name: per_cent / 100})


def _set_rates(rates: Mapping[str, Any]) -> bool:
    """They are the squadron's own, and so a fact of the scenario."""
    return session.change("Set the break and abort rates", lambda day: replace(day, **rates), fact=True)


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
