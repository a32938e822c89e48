"""The working scenario against the baseline: inputs, tails, and both schedules."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace

import streamlit as st
from markupsafe import Markup

from mssm.plan import Assignment, Flight
from mssm.text import counted, number, sentence
from mssm.ui.state import session
from mssm.ui.widgets import answer, controls, html, schedule
from mssm.ui.widgets.cells import NONE, moment, outcome, swatches
from mssm.view import wording
from mssm.view.answer import made_of, sorties_made
from mssm.view.plan_view import PlanView
from mssm.view.sorties import is_swap
from mssm.view.status import Etic
from mssm.what_if.baseline import Difference, MovedEtic, TailChange
from mssm.what_if.input_changes import input_changes

_THE_DAY = "The day as it stands"


def draw(view: PlanView, since: Difference | None) -> None:
    """`since` is None while the baseline is being planned, or if nothing differs from it."""
    baseline = session.baseline()
    _choose(differs=baseline is not None)
    if baseline is None:
        hint = "Make a change, or apply a move."
        st.html(html.note("notice", "Nothing differs from the baseline yet", [hint]))
        return
    if since and since.in_sorties:
        _sorties(since)
    if since and since.spares_lost:
        st.html(html.note("conflict", "Fewer spares", map(sentence, since.spares_lost.values())))
    changes = input_changes(baseline, view.scenario) or ["Only how the inputs are listed"]
    st.html(html.heading("What changed") + html.bullets(changes))
    if since:
        _tails(since)
        schedule.draw(
            "what-if", "Both plans", [schedule.Shown("Baseline", since.baseline), schedule.Shown("Now", view)]
        )


def _tails(since: Difference) -> None:
    figures = html.tag("b", "TWCT {} → {}".format(*map(number, since.twcts)))
    is_proven = since.baseline.plan.status == "optimal"
    unproven = "" if is_proven else html.badge("the baseline's is not proven best", "caution")
    st.html(html.join([figures, answer.twct_change(since), unproven, since.counted_from], " "))

    changed: list[TailChange | MovedEtic] = [*since.tails, *since.idle_tails]
    swapped = sum(change.new_mission for change in since.tails)
    missions = f"{counted(swapped, 'tail')} changed mission" if swapped else "No tail changed mission"
    etics = f"; {len(changed) - swapped:,} only changed ETIC" if len(changed) > swapped else ""
    st.html(html.heading(missions + etics))
    if changed:
        st.html(_tail_changes(since, changed[controls.page_of("changed", len(changed))]))


def _sorties(difference: Difference) -> None:
    before, after, changed = difference.before, difference.after, difference.sorties
    was = made_of(before)
    lead = sorties_made(after) + (
        ", as in the baseline" if was == made_of(after) else f", against {was} in the baseline"
    )
    st.html(html.heading(lead))
    if changed:
        st.html(_sortie_changes(difference.now, changed[controls.page_of("sorties", len(changed))]))
    else:
        st.html(html.caption("Every sortie has the same tail and the same outcome."))


def _choose(*, differs: bool) -> None:
    workspace, tab = session.workspace(), session.tab()
    saved = workspace.comparable

    def compare_with(name: str) -> None:
        if chosen := workspace.day if name == _THE_DAY else saved.get(name):
            tab.update(
                f"Make {chosen.name} the baseline", lambda workspace: replace(workspace, baseline=chosen)
            )

    def make_current() -> None:
        tab.hold_plan()
        tab.update("Make this the baseline", lambda workspace: replace(workspace, baseline=workspace.working))

    with st.container(horizontal=True, vertical_alignment="bottom"):
        before = workspace.baseline
        alike = (label for label, each in saved.items() if (each, each.name) == (before, before.name))
        own = _THE_DAY if before == workspace.day else f"{before.name}, before your changes"
        shown = next(alike, own)
        options = list(dict.fromkeys([shown, *[_THE_DAY] * session.is_trial(), *saved]))
        hint = (
            "Your other scenarios are listed here. To add this one as it is now, save a copy from the menu."
        )
        st.selectbox("Baseline", options, help=hint, **controls.bound("baseline", shown, compare_with))
        if session.is_trial():  # Adopt and Drop do the rest.
            return
        st.button("Make this the baseline", on_click=make_current, disabled=not differs)
        back = controls.callback(
            session.change, "Go back to the baseline", lambda now: replace(workspace.baseline, name=now.name)
        )
        st.button("Go back to the baseline", on_click=back, disabled=not differs)


def _sortie_changes(view: PlanView, changes: Sequence[tuple[Flight | None, Flight | None]]) -> Markup:
    def side(flight: Flight | None) -> str:
        if flight is None:
            return "not scheduled"
        swap = html.badge("swap", "caution") if is_swap(flight) else ""
        return html.tag(
            "span", html.join([outcome(flight), flight.aircraft or "no aircraft", swap], " "), "mssm-whole"
        )

    def row(was: Flight | None, now: Flight | None) -> list[str]:
        take_off = NONE if now is None or now.take_off is None else view.clock.time(now.take_off)
        number = next(view.name(flight) for flight in (now, was) if flight)
        return [
            html.tag("b", number),
            take_off,
            side(was),
            side(now),
            html.tag("small", (now and now.reason) or ""),
        ]

    header = ("Sortie", "Take-off", "Baseline", "Now", "Why it is missed")
    return html.table("Sorties that changed", header, (row(*change) for change in changes), numeric=(1,))


def _tail_changes(since: Difference, changes: Sequence[TailChange | MovedEtic]) -> Markup:
    """Both sides read on the later plan's clock."""
    missions, clock = swatches(since.then.scenario) | swatches(since.now.scenario), since.now.clock

    def side(view: PlanView, tail: str, etic: Etic | None, zero: float) -> tuple[str, str]:
        duty = missions[view.duty_of(tail)] if tail in view.orders else view.duty_of(tail)
        if etic is None or etic.hours is None:
            return duty, wording.NO_ETIC if etic else NONE
        return duty, html.join(filter(None, [moment(clock, zero + etic.hours), etic.caveat]), " ")

    def row(change: TailChange | MovedEtic) -> list[str]:
        before, after = (
            Etic(s.finish) if isinstance(s, Assignment) else s for s in (change.before, change.after)
        )
        old_duty, old_etic = side(since.then, change.aircraft, before, -since.elapsed)
        new_duty, new_etic = side(since.now, change.aircraft, after, 0)
        duty = new_duty if old_duty == new_duty else html.join([old_duty, new_duty], " → ")
        moved = (
            "" if change.hours_sooner is None else answer.change(-change.hours_sooner, "h later", "h sooner")
        )
        return [html.tag("b", change.aircraft), duty, old_etic, new_etic, moved]

    header = ("Tail", "Mission", "Baseline ETIC", "ETIC now", "Change")
    return html.table("Tails that changed", header, map(row, changes), numeric=(2, 3))
