"""Single fields. They take text, read it as files are read, and keep what they refuse."""

from __future__ import annotations

from collections.abc import Callable
from datetime import datetime
from functools import partial
from typing import Any, TypeVar

import streamlit as st

from mssm.files import typed
from mssm.files.typed import BadValueError, Understood
from mssm.scenario import Scenario
from mssm.text import date_and_time
from mssm.ui.editing import cells
from mssm.ui.editing.table import said_at
from mssm.ui.state import session
from mssm.ui.widgets import html

T = TypeVar("T")


def field(
    label: str,
    shown: str,
    key: str,
    parse: Callable[[str], Understood[T]],
    commit: Callable[[T], object],
    **look: Any,
) -> None:
    """Commits each edit and then shows `shown`. `commit` returns False if the change was refused."""
    refused = f"{key}-refused"

    def take() -> None:
        st.session_state.pop(refused, None)
        try:
            understood = parse(st.session_state[key].strip())
        except BadValueError as bad:
            st.session_state[refused] = shown, said_at(label, bad)
        else:
            if commit(understood.value) is False:
                st.session_state[refused] = shown, f"{label}: this is not in the plan."
            elif understood.doubt:
                session.tab().news = understood.doubt

    typed_over, why = st.session_state.get(refused, (None, ""))
    if typed_over != shown or key not in st.session_state:
        st.session_state.pop(refused, None)
        why = ""
        if st.session_state.get(key) != shown:
            st.session_state[key] = shown
    with st.container(gap="xsmall", width=look.pop("width", "stretch")):
        st.text_input(label, shown, key=key, on_change=take, autocomplete="off", **look)
        if why:
            st.html(html.note("refused", "Not applied", [why]))


def hours(label: str, value: float, key: str, commit: Callable[[float], object], **look: Any) -> None:
    def parse(text: str) -> Understood[float]:
        cells.required("figure")(text)
        cells.undoubted(typed.hours(text))
        return typed.known_hours(text)

    field(label, cells.hours_text(value, zero="0"), key, parse, commit, **look)


def whole(
    label: str, value: int, key: str, commit: Callable[[int], object], least: int, most: int, **look: Any
) -> None:
    field(label, str(value), key, partial(typed.whole, least=least, most=most), commit, **look)


def moment(
    label: str,
    scenario: Scenario,
    value: datetime,
    key: str,
    commit: Callable[[datetime], object],
    **look: Any,
) -> None:
    field(label, date_and_time(value), key, partial(typed.moment, clock=scenario.clock), commit, **look)
