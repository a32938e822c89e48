"""The Inputs page: the plan's answer stays in view above whichever table is being edited."""

from __future__ import annotations

from collections.abc import Callable
from functools import partial

import streamlit as st

from mssm.scenario import Scenario
from mssm.ui.editing import editors, edits
from mssm.ui.inputs import names, upload
from mssm.ui.state import results, session
from mssm.ui.widgets import answer, controls, html, start_time, status

_GRID_CAPTIONS: dict[edits.Grid, str] = {
    "repair_hours": "Hours of work on each subsystem.",
    "parts_wait": "Hours from now until each subsystem's parts arrive.",
}


def draw() -> None:
    scenario = session.scenario()
    left, right = st.columns(2, vertical_alignment="center")
    with right:
        upload.controls_row(scenario)
    with st.container(key="upload-report"):
        upload.report()
    with left:
        if plan := results.plan():
            st.html(answer.strip(scenario, plan))

    views: dict[str, Callable[[Scenario], None]] = {
        "Status board": _for_a_fleet(partial(status.board, plan=plan)),
        "Write-ups": _for_a_fleet(_write_ups),
        **{html.literal(name): _for_a_fleet(partial(_grid, grid)) for grid, name in edits.GRID_NAMES.items()},
        "Missions and crews": _missions,
        "MESL": _mesl,
        "Add, rename, remove": names.draw,
    }
    for tab, view in zip(
        st.tabs(list(views), key="inputs-tab", on_change="rerun"), views.values(), strict=True
    ):
        if tab.open:
            with tab:
                view(scenario)


def _for_a_fleet(view: Callable[[Scenario], None]) -> Callable[[Scenario], None]:
    return lambda scenario: view(scenario) if scenario.aircraft else names.first_aircraft()


def _write_ups(scenario: Scenario) -> None:
    left, right = st.columns([5, 2], gap="large")
    with left:
        st.html(
            html.caption("One row for each open fault. To clear one, tick its left edge and press Delete.")
        )
        editors.write_up_list(scenario, edits.WriteUpList(_tails(scenario)))
    with right:
        _new_write_up(scenario)


def _new_write_up(scenario: Scenario) -> None:
    def add() -> None:
        typed = {field: st.session_state[f"new-{field}"] for field in ("tail", "subsystem", "hours", "wait")}
        if session.change(
            f"Write up tail {typed['tail']}", partial(edits.add_write_up, **typed), confirm=True
        ):
            st.session_state.update({"new-hours": "", "new-wait": ""})

    with st.form("new-write-up"):
        st.selectbox("Tail", scenario.aircraft, key="new-tail")
        st.selectbox("Subsystem", scenario.subsystems, key="new-subsystem")
        with st.container(horizontal=True):
            st.text_input("Repair hours", key="new-hours", placeholder="0")
            st.text_input("Parts wait", key="new-wait", placeholder="0")
        st.form_submit_button("Add write-up", type="primary", on_click=add)


def _grid(grid: edits.Grid, scenario: Scenario) -> None:
    with st.container(horizontal=True, vertical_alignment="center"):
        st.html(html.caption(f"{_GRID_CAPTIONS[grid]} Blank is zero. Type 1.5 or 1:30, or paste from Excel."))
        across = controls.choice("Layout", ["Tails across", "Tails down"], "grid-layout") == "Tails across"
    editors.hours_grid(scenario, edits.HoursGrid(grid, _tails(scenario), across))


def _missions(scenario: Scenario) -> None:
    left, right = st.columns([3, 2], gap="large")
    with left:
        available = len(scenario.aircraft) - len(scenario.taken_out)
        fleet = f"Missions to fly: {scenario.mission_count:,}. Aircraft available: {available:,}."
        st.html(html.caption(f"{fleet} A higher weight puts a mission type earlier."))
        editors.missions(scenario)
    with right:
        controls.crews(scenario)
        start_time.draw(scenario)


def _mesl(scenario: Scenario) -> None:
    how = "Minimum Essential Subsystem List: tick what each mission type needs. Other repairs are deferred."
    st.html(html.caption(how))
    editors.mesl(scenario)


def _tails(scenario: Scenario) -> tuple[str, ...]:
    return scenario.aircraft[controls.page_of("tails", len(scenario.aircraft))]
