"""What a newer board would change, shown before it is applied."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import replace
from typing import Literal

import streamlit as st
from markupsafe import Markup

from mssm.edits.newer_board import NewerBoard
from mssm.errors import InputError
from mssm.scenario import WriteUp
from mssm.text import counted, duration, listed
from mssm.ui.inputs import preview
from mssm.ui.inputs.intake import Intake
from mssm.ui.widgets import controls, html
from mssm.view import wording
from mssm.what_if.input_changes import WriteUpChange, all_write_up_changes, other_changes

Choice = NewerBoard | Literal["alone"] | preview.Choice

_TONES: dict[str, html.Tone] = {"new": "bad", "closed": "good", "changed": "caution"}


def ask(intake: Intake, board: NewerBoard, step: str) -> Choice:
    """Gives the board to apply once a button is pressed. 'alone' is for the upload with nothing kept."""
    keep_hours = st.session_state.get(f"keep-hours-{step}", board.keep_hours)
    if (how := (keep_hours, st.session_state.get(f"trust-{step}", False))) != (
        board.keep_hours,
        board.trusted,
    ):
        board = replace(board, keep_hours=how[0], trusted=how[1])
    try:
        changes = all_write_up_changes(board.day, board.scenario)
    except InputError as error:
        st.html(
            html.note("refused", "The board does not fit what the day would keep", map(str, error.problems))
        )
        return _buttons(None, "Use the board alone", step)
    with st.container(horizontal=True, vertical_alignment="center"):
        st.html(html.heading(_counts(changes)))
        choice = _buttons(board, "Open as a new scenario" if intake.is_whole else "", step)
    st.html(html.bullets(_notes(board)))
    if warnings := intake.board_warnings:
        st.html(html.note("conflict", f"Check {counted(len(warnings), 'thing')}", warnings))
    if disputed := list(_disputes(board)):
        label = "Keep the hours left on work under way that the board does not mark"
        st.checkbox(label, board.keep_hours, key=f"keep-hours-{step}")
        st.html(html.bullets(disputed))
    if overtaken := list(_overtaken(board)):
        st.checkbox("Open and close write-ups as this older board has them", key=f"trust-{step}")
        st.html(html.bullets([] if board.trusted else overtaken))
    if changes:
        changes.sort(key=lambda change: list(_TONES).index(change.kind))
        st.html(_table(changes[controls.page_of(f"board-{step}", len(changes))]))
    corrected = preview.understood(intake, intake.review.reading, step) if intake.review.reading else None
    return corrected or choice


def _overtaken(board: NewerBoard) -> Iterator[str]:
    for was, now in board.overtaken:
        if now:
            yield f"{_subject(now)} is not in the plan, and may have been done since. It is not opened."
        elif was:
            yield f"{_subject(was)} is not on the board, and may have broken since. It stays open."


def _buttons(board: NewerBoard | None, alone: str, step: str) -> Choice:
    choices: dict[str, Choice] = {
        "Apply the board" if board else "": board,
        alone: "alone",
        preview.CHANGE: "change",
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


def _notes(board: NewerBoard) -> Iterator[str]:
    yield _start(board)
    if gone := [f"{sortie.line} (tail {tail})" for sortie, tail in board.gone.items()]:
        yield f"Gone as planned: {listed(gone, most=len(gone))}. If not, cancel and update the plan first."
    if kept := _kept(board):
        yield f"Kept: {listed(kept)}."
    for was, now in board.as_read:
        if was and not now and board.stays_open(was):
            yield f"{_subject(was)} is not on the board, and stays open."
        elif was and now and board.has_its_cann_first(was, now):
            yield f"{_subject(was)} keeps the cann's part: {wording.part(was, board.scenario.clock)}."
    yield from other_changes(board.day, board.scenario)


def _disputes(board: NewerBoard) -> Iterator[str]:
    for was, now in board.disputed:
        left = wording.repair_hours(was) if was.hours != 0 else f"{duration(was.cure)} of cure"
        yield f"{_subject(now)}: {left} left, and the board says {wording.repair_hours(now)}."


def _start(board: NewerBoard) -> str:
    if board.read.start is None:
        return "The board's hours count from now."
    as_of = f"The board is as of {board.read.clock.time(0)}"
    if board.day.start is None:
        return f"{as_of}, and that becomes the start."
    start = board.day.clock.time(0)
    if board.hours_later > 0:
        return f"{as_of}, so the start moves on from {start}. Its repair hours are those left then."
    if board.hours_later < 0:
        return f"{as_of}, which is older than the plan. The start stays {start}."
    return f"The start stays {start}, and the board's hours count from it."


def _kept(board: NewerBoard) -> list[str]:
    day, now = board.day, board.scenario
    in_work = min(sum(w.in_work for w in each.detailed_write_ups) for each in (day, now))
    canns = len({*wording.canns(day.detailed_write_ups)} & {*wording.canns(now.detailed_write_ups)})
    locks = len({*day.locks} & {*now.locks})
    things = {
        "the roster": now.shifts and now.shifts == day.shifts,
        "the flying schedule": now.flying and board.read.flying == day.flying,
        "the unavailable tails": now.unavailable and now.unavailable == day.unavailable,
        counted(locks, "lock"): locks,
        "the work under way": in_work,
        counted(canns, "cann"): canns,
    }
    return [name for name, there in things.items() if there]


def _subject(write_up: WriteUp) -> str:
    return f"Tail {write_up.aircraft}'s {wording.title(write_up)}"
