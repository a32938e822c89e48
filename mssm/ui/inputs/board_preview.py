"""What a newer board would change, shown before it is applied."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace
from typing import Literal

import streamlit as st
from markupsafe import Markup

from mssm.edits.newer_board import NewerBoard
from mssm.errors import InputError
from mssm.text import counted
from mssm.ui.inputs import board_notes
from mssm.ui.inputs.intake import Intake
from mssm.ui.widgets import controls, html
from mssm.view import wording
from mssm.what_if.write_up_changes import WriteUpChange, all_write_up_changes

Choice = NewerBoard | Literal["alone", "cancel"] | None

_TONES: dict[str, html.Tone] = {"new": "bad", "closed": "good", "changed": "caution"}


def ask(intake: Intake, board: NewerBoard, step: str) -> Choice:
    """Gives the board to apply once a button is pressed. 'alone' is for the upload with nothing kept."""
    keep_hours = st.session_state.get(f"keep-hours-{step}", board.keep_hours)
    board = board if keep_hours == board.keep_hours else replace(board, keep_hours=keep_hours)
    try:
        changes = all_write_up_changes(board.day, board.scenario)
    except InputError as error:
        st.html(
            html.note("refused", "The board does not fit what the day would keep", map(str, error.problems))
        )
        return _buttons(None, "Use the board alone", step)
    with st.container(horizontal=True, vertical_alignment="center"):
        st.html(html.heading(_counts(changes)))
        choice = _buttons(board, "Open as a new scenario" * intake.is_whole, step)
    st.html(html.bullets(board_notes.notes(board)))
    if warnings := intake.board_warnings:
        st.html(html.note("conflict", f"Check {counted(len(warnings), 'thing')}", warnings))
    if disputed := list(board_notes.disputes(board)):
        label = "Keep the hours left on work under way that the board does not mark"
        st.checkbox(label, board.keep_hours, key=f"keep-hours-{step}")
        st.html(html.bullets(disputed))
    if changes:
        changes.sort(key=lambda change: list(_TONES).index(change.kind))
        st.html(_table(changes[controls.page_of(f"board-{step}", len(changes))]))
    return choice


def _buttons(board: NewerBoard | None, alone: str, step: str) -> Choice:
    choices: dict[str, Choice] = {
        "Apply the board" if board else "": board,
        alone: "alone",
        "Cancel": "cancel",
    }
    with st.container(horizontal=True, width="content"):
        pressed = [
            choice
            for label, choice in choices.items()
            if label
            and st.button(label, key=f"{label}-{step}", type="primary" if choice is board else "secondary")
        ]
    return pressed[0] if pressed else None


def _counts(changes: Sequence[WriteUpChange]) -> str:
    counts = (f"{sum(change.kind == kind for change in changes):,} {kind}" for kind in _TONES)
    return ", ".join(counts) if changes else "No write-up differs"


def _table(changes: Sequence[WriteUpChange]) -> Markup:
    def row(change: WriteUpChange) -> list[str]:
        kind, write_up, details = change
        details = "it was in work" if kind == "closed" and write_up.in_work else details
        return [
            html.badge(kind, _TONES[kind]),
            html.tag("b", write_up.aircraft),
            wording.title(write_up),
            details,
        ]

    return html.table("What the board changes", ("", "Tail", "Write-up", "How"), map(row, changes))
