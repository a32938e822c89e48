"""Which part of a large table is on screen."""

from __future__ import annotations

import math
from collections.abc import Sequence

import streamlit as st

from mssm.text import name_key
from mssm.ui.widgets import controls

_MOST_CELLS = 6_000
"""A wing's grid fits, and a browser still answers each key at once."""


def page(key: str, names: Sequence[str], cells_each: float, kind: str) -> Sequence[str]:
    """All the names if their cells fit on one page. Otherwise draws a search and page buttons."""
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
