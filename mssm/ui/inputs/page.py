"""The Inputs page: the plan's answer stays in view above whichever table is being edited."""

from __future__ import annotations

import math
from collections.abc import Callable, Sequence
from functools import partial
from pathlib import Path

import streamlit as st

from mssm.edits import flight_line
from mssm.edits.missions import dropped, fewer_missions
from mssm.edits.write_ups import Grid
from mssm.errors import InputError
from mssm.files.tables.aircraft import AIRCRAFT
from mssm.files.tables.catalogue import FLIGHT_LINE
from mssm.model.draft import RULES_NAMES
from mssm.scenario import Rules, Scenario
from mssm.text import name_key
from mssm.ui import shell
from mssm.ui.editing import editors, fields, start_time
from mssm.ui.editing.table import Table
from mssm.ui.editing.tables import grids, missions, write_ups
from mssm.ui.inputs import flying_day, names, status_board, upload
from mssm.ui.state import results, session
from mssm.ui.widgets import answer, controls, html
from mssm.view.plan_view import PlanView

_WRITE_UP_COLUMNS = 5
_UNCLICKED = "tab"
_MOST_CELLS = 6_000
"""A wing's grid fits, and a browser still answers each key at once."""
_MEANINGS: dict[Rules, str] = {
    "report": "Identical crews work around the clock, and missions have no take-off times.",
    "flight-line": "Shops work in shifts, and the plan makes as much of the flying schedule as it can.",
}
_REFUSED = "rules-refused"


def draw() -> None:
    st.html(Path(__file__).with_name("page.css"))
    scenario = session.scenario()
    left, right = st.columns(2, vertical_alignment="center")
    with right:
        upload.controls_row(scenario)
    with (reports := st.container(key="upload-report")):
        upload.report()
    with left, st.container(key="answer"):
        if plan := results.plan():
            st.html(answer.strip(PlanView(scenario, plan)))
    with reports:
        upload.preview(plan)

    of_the_flight_line = {
        "Flying schedule": flying_day.schedule,
        "Aircraft": _for_a_fleet(_aircraft),
        "Shifts": flying_day.shifts,
        "Shops": flying_day.shops,
    }
    views: dict[str, Callable[[Scenario], None]] = {
        "Status board": _for_a_fleet(partial(status_board.board, plan=plan)),
        "Write-ups": _for_a_fleet(_write_ups),
        **{html.literal(name): _for_a_fleet(partial(_grid, grid)) for grid, name in grids.GRID_NAMES.items()},
        "Missions and crews": _missions,
        **(of_the_flight_line if _has_a_flight_line(scenario) else {}),
        "MESL": _mesl,
        "Add, rename, remove": names.draw,
    }
    _stay_on_tab(list(views))
    tabs = st.tabs(list(views), key="inputs-tab", on_change=_clicked_a_tab)
    for tab, view in zip(tabs, views.values(), strict=True):
        if tab.open:
            with tab:
                if scenario.rules == "report" and view in of_the_flight_line.values():
                    st.html(html.note("notice", "Kept, but not used under the report's rules"))
                view(scenario)


def _stay_on_tab(titles: list[str]) -> None:
    """Streamlit would go back to the first tab whenever the rules add or remove others."""
    wanted = st.session_state.pop(shell.INPUTS_TAB_WANTED, None)
    if "inputs-titles" not in st.session_state:
        wanted = wanted or st.query_params.get(_UNCLICKED)
    elif st.session_state["inputs-titles"] != titles and wanted not in titles:
        chosen = st.session_state.get("inputs-tab")
        wanted = chosen if chosen in titles else titles[0]
    st.session_state["inputs-titles"] = titles
    if wanted in titles:
        # After a restart a browser reports only a tab that was clicked, so the address holds any other.
        st.session_state["inputs-tab"] = st.query_params[_UNCLICKED] = wanted


def _clicked_a_tab() -> None:
    st.query_params.pop(_UNCLICKED, None)


def _has_a_flight_line(scenario: Scenario) -> bool:
    """Tables that the report's rules do not use stay in reach, since they must fit before a switch."""
    return scenario.rules == "flight-line" or any(getattr(scenario, f) for t in FLIGHT_LINE for f in t.fields)


def _for_a_fleet(view: Callable[[Scenario], None]) -> Callable[[Scenario], None]:
    return lambda scenario: view(scenario) if scenario.aircraft else names.first_aircraft()


def _write_ups(scenario: Scenario) -> None:
    # Rounded up to a power of two, so that the pages do not shift with each new write-up.
    each = _WRITE_UP_COLUMNS * 2 ** len(scenario.write_ups).bit_length() / len(scenario.aircraft)
    tails = _on_this_page("write-ups", scenario.aircraft, each, "tail")
    editors.editor("write-ups", lambda now: write_ups.table(now, write_ups.of_tails(now, tails)))


def _aircraft(scenario: Scenario) -> None:
    flying_day.aircraft(scenario, _on_this_page("aircraft", scenario.aircraft, len(AIRCRAFT.columns), "tail"))


def _grid(grid: Grid, scenario: Scenario) -> None:
    with st.container(horizontal=True, vertical_alignment="center"):
        across = controls.choice("Layout", ["Tails across", "Tails down"], "grid-layout") == "Tails across"
        tails = _on_this_page("tails", scenario.aircraft, len(scenario.subsystems), "tail")

    def declare(now: Scenario) -> Table:
        return grids.hours(now, grid, [t for t in tails if t in now.aircraft_index], tails_across=across)

    editors.editor(grid if across else f"{grid}-down", declare)


def _missions(scenario: Scenario) -> None:
    left, right = st.columns(2, gap="large")
    with left:
        editors.editor("missions", missions.table)
    with right:
        _rules_switch(scenario)
        with st.container(horizontal=True, vertical_alignment="bottom"):
            fields.crews(scenario)
            if scenario.rules == "flight-line" and not scenario.shifts:
                st.html(html.caption("In each shop, until there are shifts."))
        start_time.draw(scenario)


def _mesl(scenario: Scenario) -> None:
    names = _on_this_page("mesl", scenario.subsystems, len(scenario.missions), "subsystem")
    editors.editor(
        "mesl", lambda now: grids.mesl(now, [name for name in names if name in now.subsystem_index])
    )


def _on_this_page(key: str, names: Sequence[str], cells_each: float, kind: str) -> Sequence[str]:
    """Return the names that are on screen. If not all fit, draw a search and page buttons."""
    per_page = max(1, math.floor(_MOST_CELLS / max(1, cells_each)))
    with st.container(horizontal=True, vertical_alignment="center"):  # Always there, so that nothing shifts.
        if len(names) <= per_page:
            return names
        label = f"Find a {kind}"
        sought = st.text_input(
            label, key=f"find-{kind}", placeholder=label, label_visibility="collapsed", width=200
        )
        found = [name for name in names if name_key(sought) in name_key(name)] or names
        return found[controls.page_of(key, len(found), per_page)]


def _rules_switch(scenario: Scenario) -> None:
    st.segmented_control(
        "Rules",
        list(RULES_NAMES),
        default=scenario.rules,
        format_func=RULES_NAMES.__getitem__,
        required=True,
        **controls.bound("rules", scenario.rules, _switch),
    )
    st.html(html.caption(f"{_MEANINGS[scenario.rules]} Switching loses nothing."))
    refused_for, rules = st.session_state.get(_REFUSED, (None, None))
    if refused_for == scenario.fingerprint:
        _offer_fewer_missions(scenario, rules)


def _switch(rules: Rules) -> None:
    if not session.change(_switch_label(rules), partial(flight_line.set_rules, rules=rules)):
        st.session_state[_REFUSED] = session.scenario().fingerprint, rules


def _offer_fewer_missions(scenario: Scenario, rules: Rules) -> None:
    """The flight line leaves a line uncovered where the report's rules would refuse the counts."""
    change = partial(fewer_missions, change=partial(flight_line.set_rules, rules=rules))
    try:
        price = f", and drop {dropped(scenario.missions, change(scenario))}"
    except InputError:
        return
    st.button(
        html.literal("Switch" + price),
        on_click=controls.callback(session.change, _switch_label(rules) + price, change),
    )


def _switch_label(rules: Rules) -> str:
    return "Switch to the report's rules" if rules == "report" else "Switch to the flight-line rules"
