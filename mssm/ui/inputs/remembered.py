"""The answers that MSSM remembers about uploads, each with a way to forget it."""

from __future__ import annotations

from dataclasses import replace

import streamlit as st

from mssm.files import TABLE_CHOICES, Answers
from mssm.files.answers import NameAnswer, SheetAnswer
from mssm.ui.inputs import intake
from mssm.ui.state import session
from mssm.ui.widgets import controls, html

_PER_PAGE = 10


def draw() -> None:
    """Nothing, until there is an answer."""
    store = session.tab().store
    if not (answers := intake.remembered(store)):
        return
    menu = st.popover("Remembered", key="remembered", on_change="rerun")
    if not menu.open:
        return
    each: list[SheetAnswer | NameAnswer] = [*answers.sheets, *answers.names]
    with menu, st.container(width=560):
        st.html(html.caption("What you said about earlier uploads. Forget an answer to be asked again."))
        for answer in each[controls.page_of("remembered", len(each), _PER_PAGE)]:
            with st.container(horizontal=True, vertical_alignment="center", wrap=False):
                st.html(html.tag("span", _in_words(answer)))
                st.button("Forget", key=f"forget-{answer!r}", on_click=_forget, args=(answer,))
        st.button("Forget all", on_click=intake.remember, args=(store, Answers()))


def _forget(answer: SheetAnswer | NameAnswer) -> None:
    store = session.tab().store
    answers = intake.remembered(store)
    sheets = tuple(each for each in answers.sheets if each != answer)
    names = tuple(each for each in answers.names if each != answer)
    intake.remember(store, replace(answers, sheets=sheets, names=names))


def _in_words(answer: SheetAnswer | NameAnswer) -> str:
    if isinstance(answer, NameAnswer):
        meant = "a new aircraft" if answer.meant == answer.text else answer.meant
        return f"The {answer.kind} '{answer.text}' is {meant}."
    if answer.table not in TABLE_CHOICES:
        return f"A sheet like '{answer.label}' is not used."
    pairs = zip(answer.headings, answer.columns, strict=False)
    columns = ", ".join(
        f"'{heading}' is {column}" for heading, column in pairs if column and column != heading
    )
    return f"A sheet like '{answer.label}' holds: {TABLE_CHOICES[answer.table].title}. {columns}"
