"""The working scenario against the baseline: inputs, tails, and both schedules."""

from __future__ import annotations

from dataclasses import replace

import streamlit as st

from mssm.plan import Plan
from mssm.scenario import Scenario
from mssm.text import counted, number
from mssm.ui.state import session
from mssm.ui.what_if import tables
from mssm.ui.what_if.trying import try_out
from mssm.ui.widgets import answer, controls, html, schedule
from mssm.view.readiness import has_take_offs, made, sorties_made
from mssm.what_if.baseline import Difference
from mssm.what_if.input_changes import input_changes

_THE_DAY = "The day as it stands"


def draw(scenario: Scenario, plan: Plan, before: Plan | None) -> None:
    baseline = session.baseline()
    _choose(differs=baseline is not None)
    if baseline is None:
        st.html(
            html.note("notice", "Nothing differs from the baseline yet", ["Make a change, or apply a move."])
        )
        return
    difference = Difference.between(baseline, before, scenario, plan) if before else None
    if difference and has_take_offs(difference.before) and has_take_offs(difference.after):
        _sorties(scenario, difference)
    st.html(
        html.heading("What changed")
        + html.bullets(input_changes(baseline, scenario) or ["Only how the inputs are listed"])
    )
    if before is None or difference is None:
        return
    figures = "TWCT {} → {}".format(*map(number, difference.twcts))
    unproven = (
        "" if before.status == "optimal" else html.badge("the baseline's is not proven best", "caution")
    )
    moved = answer.twct_change(difference)
    st.html(
        html.join([html.tag("b", figures), moved, unproven, difference.counted_from(scenario.clock)], " ")
    )

    changed = difference.tails
    swapped = sum(change.new_mission for change in changed)
    missions = f"{counted(swapped, 'tail')} changed mission" if swapped else "No tail changed mission"
    etics = f"; {len(changed) - swapped:,} only changed ETIC" * (len(changed) > swapped)
    st.html(html.heading(missions + etics))
    if changed:
        shown = changed[controls.page_of("changed", len(changed))]
        st.html(tables.tail_changes(baseline, scenario, difference, shown))
    schedule.draw(
        "what-if",
        "Both plans",
        [schedule.Shown("Baseline", baseline, before), schedule.Shown("Now", scenario, plan)],
    )


def _sorties(scenario: Scenario, difference: Difference) -> None:
    before, after, changed = difference.before, difference.after, difference.sorties
    was = f"{made(before):,} of {len(before.lines):,}"
    same = (made(before), len(before.lines)) == (made(after), len(after.lines))
    lead = sorties_made(after) + (", as in the baseline" if same else f", against {was} in the baseline")
    st.html(html.heading(lead))
    if changed:
        st.html(tables.sortie_changes(scenario, changed[controls.page_of("sorties", len(changed))]))
    else:
        st.html(html.caption("Every sortie has the same tail and the same outcome."))


def _choose(*, differs: bool) -> None:
    workspace, tab = session.workspace(), session.tab()

    def compare_with(name: str) -> None:
        if chosen := workspace.standing if name == _THE_DAY else workspace.find(name):
            tab.update(
                f"Make {chosen.name} the baseline", lambda workspace: replace(workspace, baseline=chosen)
            )

    def make_current() -> None:
        tab.hold_plan()
        tab.update("Make this the baseline", lambda workspace: replace(workspace, baseline=workspace.working))

    with st.container(horizontal=True, vertical_alignment="bottom"):
        name = workspace.baseline.name
        shown = name if workspace.find(name) == workspace.baseline else f"{name}, before your changes"
        shown = (
            _THE_DAY
            if workspace.baseline == workspace.standing and workspace.find(name) != workspace.baseline
            else shown
        )
        options = list(
            dict.fromkeys(
                [shown, *[_THE_DAY] * session.is_trial(), *(saved.name for saved in workspace.saved)]
            )
        )
        hint = "Save a scenario from the menu at the top to have it listed here."
        st.selectbox("Baseline", options, help=hint, **controls.bound("baseline", shown, compare_with))
        if session.is_trial():  # Adopt and Drop do the rest.
            return
        st.button("Make this the baseline", on_click=make_current, disabled=not differs)
        back = controls.callback(
            try_out, "Go back to the baseline", lambda now: replace(workspace.baseline, name=now.name)
        )
        st.button("Go back to the baseline", on_click=back, disabled=not differs)
