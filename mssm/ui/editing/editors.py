"""The one editor, which draws any table and commits each edit to the working scenario at once."""

from __future__ import annotations

from collections import Counter
from functools import partial
from pathlib import Path

import streamlit as st

from mssm.scenario import Scenario
from mssm.text import counted, listed
from mssm.ui.editing.ledger import Declare, Ledger
from mssm.ui.editing.table import Table
from mssm.ui.editing.tables import missions as mission_types
from mssm.ui.editing.tables import write_ups
from mssm.ui.state import session
from mssm.ui.widgets import html

_SCRIPTS = ("rows.js", "clipboard.js", "view.js", "cursor.js", "keys.js", "grid.js")
_MOST_NEW = 20


def _asset(name: str) -> str:
    return (Path(__file__).parent / "assets" / name).read_text(encoding="utf-8")


_grid = st.components.v2.component("mssm_grid", css=_asset("grid.css"), js="".join(map(_asset, _SCRIPTS)))


def editor(name: str, declare: Declare) -> None:
    """`declare` gives the table of any scenario, since another tab may change it before an edit comes."""
    key = f"{name}-editor"
    if name not in _ledgers():
        _ledgers()[name] = Ledger(session.tab())
    ledger = _ledgers()[name]

    def take() -> None:
        if message := st.session_state.get(key, {}).get("typed"):  # It goes with its page.
            ledger.take(message, declare)

    _grid(key=key, data=ledger.message(name, declare), on_typed_change=take)


def missions(scenario: Scenario, name: str) -> None:
    """For a narrow column on another page."""
    editor(name, partial(mission_types.table, brief=True))


def new_write_ups(scenario: Scenario, name: str = "quick-write-ups") -> None:
    """A blank row for a new break, under those added since the baseline."""

    def declare(now: Scenario) -> Table:
        seen, added = Counter((w.aircraft, w.subsystem) for w in baseline.write_ups), []
        for write_up in now.write_ups:
            seen[write_up.aircraft, write_up.subsystem] -= 1
            if seen[write_up.aircraft, write_up.subsystem] < 0:
                added.append(write_up)
        return write_ups.table(now, added[-_MOST_NEW:], brief=True)

    workspace = session.workspace()
    baseline = workspace.baseline if workspace.baseline.aircraft else workspace.working
    editor(name, declare)


def report_refused() -> None:
    """For pages that do not show the text, which would otherwise be taken to be in the plan."""
    for ledger in _ledgers().values():
        ledger.follow()
    elsewhere = (each for each in _ledgers().values() if each.held and each.page != session.tab().page)
    if held := [f"{counted(each.held, 'row')} of {each.title} on {each.page}" for each in elsewhere]:
        remedy = f"Mend or discard what is marked red in {listed(held)}."
        st.html(html.note("conflict", "Some of what you typed is not in the plan", [remedy]))


def _ledgers() -> dict[str, Ledger]:
    ledgers: dict[str, Ledger] = st.session_state.setdefault("ledgers", {})
    return ledgers
