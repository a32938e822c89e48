"""The switch between the report's rules and the flight line's."""

from __future__ import annotations

from functools import partial

import streamlit as st

from mssm.edits import flight_line, missions
from mssm.errors import InputError
from mssm.model.draft import RULES_NAMES
from mssm.scenario import Rules, Scenario
from mssm.ui.state import session
from mssm.ui.widgets import controls, html

_MEANINGS: dict[Rules, str] = {
    "report": "Identical crews work around the clock, and missions have no take-off times.",
    "flight-line": "Shops work in shifts, and the plan makes as much of the flying schedule as it can.",
}
_REFUSED = "rules-refused"


def switch(scenario: Scenario) -> None:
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
    if not session.change(_label(rules), partial(flight_line.set_rules, rules=rules)):
        st.session_state[_REFUSED] = session.scenario().fingerprint, rules


def _offer_fewer_missions(scenario: Scenario, rules: Rules) -> None:
    """The flight line leaves a line uncovered where the report's rules would refuse the counts."""
    change = partial(missions.fewer_missions, change=partial(flight_line.set_rules, rules=rules))
    try:
        price = f", and drop {missions.dropped(scenario.missions, change(scenario))}"
    except InputError:
        return
    st.button(
        html.literal("Switch" + price),
        on_click=controls.callback(session.change, _label(rules) + price, change),
    )


def _label(rules: Rules) -> str:
    return "Switch to the report's rules" if rules == "report" else "Switch to the flight-line rules"
