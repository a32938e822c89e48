"""Widgets that several pages share."""

from __future__ import annotations

import math
import re
from collections.abc import Callable
from typing import Any, TypedDict

import plotly.graph_objects as go
import streamlit as st

from mssm.scenario import Scenario

_MIME = {
    "csv": "text/csv",
    "dat": "text/plain",
    "html": "text/html",
    "xlsx": "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet",
}


class Binding(TypedDict):
    key: str
    on_change: Callable[[], None]


def callback(action: Callable[..., object], *args: object) -> Callable[[], None]:
    """Streamlit's callbacks return nothing, and most changes return whether they were made."""

    def call() -> None:
        action(*args)

    return call


def bound(key: str, value: object, commit: Callable[[Any], object]) -> Binding:
    """Arguments for a widget that commits each edit and always shows `value`, after an undo too.

    Give the widget `value` as its default as well: that is what it shows when it first appears on a page.
    """
    if key not in st.session_state or st.session_state[key] != value:
        st.session_state[key] = value
    return {"key": key, "on_change": if_edited(key, callback(lambda: commit(st.session_state[key])))}


def if_edited(key: str, action: Callable[[], None]) -> Callable[[], None]:
    """An `on_change` that acts only if the widget's value is no longer what it is now.

    A browser can send the value of a widget that has just left the page. Streamlit has forgotten it by then,
    and reports a change, which would carry one scenario's figure into the next.
    """
    known = st.session_state[key]

    def changed() -> None:
        nonlocal known
        if (value := st.session_state[key]) != known:
            known = value
            action()

    return changed


def mission_to_drop(scenario: Scenario, key: str) -> None:
    """Where no other can replace a tail, ask which type loses a mission with it. Else `key` stays unset."""
    if scenario.needs_every_aircraft:
        lightest_first = [m.name for m in sorted(scenario.missions, key=lambda m: m.weight) if m.count]
        st.selectbox("No other tail is free, so drop one mission of", lightest_first, key=key)


def choice(label: str, options: list[str], key: str) -> str:
    """A row of buttons for how something is viewed. The choice outlasts a visit to another page."""
    return st.segmented_control(
        label,
        options,
        default=options[0],
        required=True,
        key=key,
        label_visibility="collapsed",
        persist_state="session",
    )


def page_of(key: str, count: int, per_page: int = 250) -> slice:
    """Page buttons, only where `count` things need more than one page."""
    pages = math.ceil(count / per_page)
    page = st.pagination(pages, key=f"{key}-of-{pages}") if pages > 1 else 1
    return slice((page - 1) * per_page, page * per_page)


def chart(figure: go.Figure, key: str, description: str) -> None:
    with st.container(key=key):
        st.plotly_chart(
            figure, theme=None, config={"displayModeBar": False}, key=f"{key}-plot", alt=description
        )


def download(label: str, make: Callable[[], bytes | str], name: str, extension: str) -> None:
    """The file is made only when it is asked for."""
    stem = re.sub(r"[^\w ().,-]+", "_", name).strip(" .")[:100]  # what Windows allows
    st.download_button(
        label, make, f"{stem}.{extension}", _MIME[extension], on_click="ignore", width="stretch"
    )
