"""A row of text fields that is read as a whole when it is submitted. What was typed stays in view."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Mapping
from contextlib import contextmanager
from typing import TypeVar

import streamlit as st

from mssm.errors import InputError, Problem
from mssm.files.layout.values import BadValueError, Understood
from mssm.ui.widgets import html

T = TypeVar("T")


class Texts:
    """What a form's fields hold, by label."""

    def __init__(self, texts: Mapping[str, str]) -> None:
        self._texts = texts

    def __getitem__(self, label: str) -> str:
        return self._texts[label].strip()

    def read(self, label: str, parse: Callable[[str], Understood[T]]) -> T:
        try:
            return parse(self[label]).value
        except BadValueError as bad:
            raise InputError(Problem(label, bad.fault, bad.remedy)) from None


def form(name: str, examples: Mapping[str, str], buttons: Mapping[str, Callable[[Texts], object]]) -> None:
    """A field for each label in `examples`. Enter presses the first button, which may raise `InputError`."""

    def submit(act: Callable[[Texts], object]) -> None:
        with refusals_kept(name):
            act(Texts({label: st.session_state[f"{name}-{label}"] for label in examples}))

    with st.form(name, border=False):
        with st.container(horizontal=True, vertical_alignment="bottom"):
            for label, example in examples.items():
                st.text_input(
                    label, key=f"{name}-{label}", placeholder=f"e.g. {example}", width=150, autocomplete="off"
                )
            for label, act in buttons.items():
                st.form_submit_button(label, on_click=submit, args=(act,))
        show_refusal(name)


@contextmanager
def refusals_kept(name: str) -> Iterator[None]:
    """For a form's callback. `show_refusal` draws what it raised."""
    st.session_state.pop(f"{name}-refused", None)
    try:
        yield
    except InputError as error:
        st.session_state[f"{name}-refused"] = error.problems


def show_refusal(name: str) -> None:
    if problems := st.session_state.get(f"{name}-refused"):
        st.html(html.note("refused", "Not applied", map(str, problems)))
