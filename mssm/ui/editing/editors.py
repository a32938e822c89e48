"""Editable tables that commit each edit to the working scenario at once."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import Any
from uuid import uuid4

import pandas as pd
import streamlit as st
from streamlit.column_config import CheckboxColumn, NumberColumn, SelectboxColumn, TextColumn

from mssm.errors import Problem
from mssm.scenario import Scenario
from mssm.ui.editing import edits
from mssm.ui.state import session
from mssm.ui.widgets import html

_ROW_HEIGHT = 30
_MOST_ROWS_SHOWN = 15.5  # The header stays in view on a small screen, and a half row shows there are more.
_ICON_WIDTH = 22  # Streamlit marks each editable column
_MOST_PROBLEMS_SHOWN = 50
_DTYPES = {"text": "string", "selectbox": "string", "number": "float64", "checkbox": "bool"}


@dataclass
class _Draft:
    """An editor keeps its first rows and its key through its own edits, and so its cursor and its bad cells.

    Any other change starts a new draft under a new key: Streamlit would lay the old edits over the new data.
    """

    sheet: edits.Sheet
    rows: edits.Rows
    fingerprint: str
    key: str = field(default_factory=lambda: f"draft-{uuid4().hex}")
    problems: tuple[Problem, ...] = ()


def hours_grid(scenario: Scenario, sheet: edits.HoursGrid) -> None:
    first, *others = sheet.header(scenario)
    # Text, so that 1:30 and 1,5 are read as they are in files, and a bad paste is named instead of dropped.
    columns = [TextColumn(name, alignment="center", width=_width([name]) + _ICON_WIDTH) for name in others]
    names = scenario.subsystems if sheet.tails_across else sheet.tails
    _editor(sheet.grid, sheet, [_names(first, names), *columns])


def write_up_list(scenario: Scenario, sheet: edits.WriteUpList) -> None:
    columns = [
        SelectboxColumn("Tail", options=sheet.tails, required=True),
        SelectboxColumn("Subsystem", options=scenario.subsystems, required=True),
        *(TextColumn(name, alignment="right") for name in edits.GRID_NAMES.values()),
    ]
    _editor("write-ups", sheet, columns, resizable=True)


def missions(scenario: Scenario, name: str = "missions") -> None:
    """Each page gives its own `name`, since an editor's edits do not follow it to another page."""
    columns = [
        _names("Type", list(scenario.mission_index)),
        NumberColumn("Count", width=82, help="How many missions of this type must be flown."),
        NumberColumn("Weight", width=82, help="How much an hour's delay to one of them matters: 1 to 1,000."),
    ]
    _editor(name, edits.Missions(), columns)


def mesl(scenario: Scenario) -> None:
    columns = [_names("Subsystem", scenario.subsystems), *map(CheckboxColumn, scenario.mission_index)]
    _editor("mesl", edits.Mesl(), columns)


def _editor(name: str, sheet: edits.Sheet, columns: Sequence[Any], *, resizable: bool = False) -> None:
    draft = _draft(name, sheet)

    def commit() -> None:
        rows = edits.edited(draft.rows, st.session_state[draft.key], len(columns))
        edit = sheet.read(tab.snapshot.desk.working, rows)
        if tab.change(edit.label, edit.apply):
            draft.fingerprint, draft.problems = tab.snapshot.desk.working.fingerprint, edit.problems

    tab = session.tab()
    # Columns go by position, because a tail may be named anything, even `_index`.
    config = {str(at): column for at, column in enumerate(columns)}
    dtypes = {at: _DTYPES[column["type_config"]["type"]] for at, column in config.items()}
    shown = min(len(draft.rows) + 4 * resizable, _MOST_ROWS_SHOWN)
    with st.container(key=f"{name}-problems"):
        if draft.problems:
            title = "Not applied. The plan uses the last good values here, and all your other edits."
            st.html(html.note("refused", title, map(str, draft.problems[:_MOST_PROBLEMS_SHOWN])))
    with st.container(key=f"{name}-editor"):
        st.data_editor(
            pd.DataFrame(draft.rows, columns=list(config)).astype(dtypes),
            column_config=config,
            hide_index=True,
            num_rows="dynamic" if resizable else "fixed",
            row_height=_ROW_HEIGHT,
            height=round(shown * _ROW_HEIGHT) + 38,
            placeholder="",
            key=draft.key,
            on_change=commit,
        )


def _draft(name: str, sheet: edits.Sheet) -> _Draft:
    scenario, slot = session.scenario(), f"{name}-draft"
    draft: _Draft | None = st.session_state.get(slot)
    # Streamlit forgets an editor's edits, and its key, when it leaves the screen.
    if (
        draft is None
        or draft.key not in st.session_state
        or (draft.sheet, draft.fingerprint) != (sheet, scenario.fingerprint)
    ):
        draft = st.session_state[slot] = _Draft(sheet, sheet.rows(scenario), scenario.fingerprint)
    return draft


def _names(title: str, names: Sequence[str]) -> Any:
    return TextColumn(title, disabled=True, pinned=True, width=_width([title, *names]))


def _width(texts: Sequence[str]) -> int:
    """In pixels. Streamlit's own columns are too wide to show a squadron at once."""
    return min(260, 20 + 7 * max(2, *map(len, texts)))
