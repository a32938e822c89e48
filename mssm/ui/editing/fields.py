"""Single fields. They take text, read it as files are read, and keep what they refuse."""

from __future__ import annotations

from collections.abc import Callable
from functools import partial
from typing import Any, TypeVar

import streamlit as st
from markupsafe import Markup

from mssm import edits
from mssm.files import typed
from mssm.files.layout.values import BadValueError, Understood
from mssm.limits import MAX_CREWS
from mssm.scenario import Scenario
from mssm.text import counted
from mssm.ui.editing import cells
from mssm.ui.editing.table import said_at
from mssm.ui.state import session
from mssm.ui.widgets import controls, html

T = TypeVar("T")


def field(
    label: str,
    shown: str,
    key: str,
    parse: Callable[[str], Understood[T]],
    commit: Callable[[T], object],
    *,
    beside: Callable[[], None] | None = None,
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
                if (
                    refusal := session.tab().refusal
                ) and not refusal.retry:  # Else another tab's value shows.
                    st.session_state[refused] = shown, "Not applied: see the top of the page."
            elif understood.doubt:
                session.tab().news = understood.doubt

    typed_over, why = st.session_state.get(refused, (None, ""))
    if typed_over != shown or key not in st.session_state:
        st.session_state.pop(refused, None)
        why = ""
        if st.session_state.get(key) != shown:
            st.session_state[key] = shown
    with st.container(gap="xsmall", width=look.pop("width", "stretch")):
        with st.container(horizontal=True, vertical_alignment="bottom", gap=None, wrap=False):
            st.text_input(
                label, shown, key=key, on_change=controls.if_edited(key, take), autocomplete="off", **look
            )
            if beside:
                beside()
        if why:
            st.html(Markup('<p class="mssm-refused" role="alert">{}</p>').format(why))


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


def crews(scenario: Scenario) -> None:
    """Not a number input, in which a browser reads 2,3 as 23. Nothing where the roster gives the crews."""
    if scenario.roster:
        return

    def commit(count: int) -> bool:
        return session.change(f"Plan with {counted(count, 'crew')}", partial(edits.set_crews, crews=count))

    def step(by: int) -> None:
        commit(min(max(session.scenario().crews + by, 1), MAX_CREWS))

    def steppers() -> None:
        st.button("−", key="fewer-crews", on_click=step, args=(-1,), type="tertiary", width=26)
        st.button(html.literal("+"), key="more-crews", on_click=step, args=(1,), type="tertiary", width=26)

    whole("Crews", scenario.crews, "crews", commit, 1, MAX_CREWS, width=130, beside=steppers)
