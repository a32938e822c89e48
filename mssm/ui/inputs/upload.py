"""Uploading a scenario or a part of one, and downloading it."""

from __future__ import annotations

from dataclasses import replace
from functools import partial
from typing import NamedTuple
from uuid import uuid4

import streamlit as st

from mssm import files
from mssm.edits.missions import too_few_aircraft
from mssm.edits.newer_board import NewerBoard
from mssm.files import Reading
from mssm.plan import Plan
from mssm.scenario import Scenario
from mssm.text import counted
from mssm.ui.inputs import asking, board_preview, intake
from mssm.ui.inputs import preview as first_look
from mssm.ui.inputs.intake import Intake
from mssm.ui.state import results, session
from mssm.ui.widgets import controls, html

_OUTCOME, _QUESTIONS, _PREVIEW = "upload-outcome", "upload-questions", "upload-preview"


class _Outcome(NamedTuple):
    intake: Intake
    opened: bool
    revision: int


class _Questions(NamedTuple):
    intake: Intake
    every_sheet: bool
    step: str
    """Gives each round of questions its own widgets."""


class _Preview(NamedTuple):
    intake: Intake
    revision: int
    step: str
    is_board: bool
    """It is a newer board for the fleet at hand."""


def controls_row(scenario: Scenario) -> None:
    with st.container(horizontal=True, vertical_alignment="bottom", key="files"):
        # Any type: files are opened by their content, and one that cannot be is told why.
        st.file_uploader(
            "Drop workbooks or CSVs. One table replaces its part.",
            accept_multiple_files=True,
            key=_uploader(),
            on_change=_read,
        )
        asking.remembered_answers()
        with st.popover("Download", icon=":material/download:"):
            controls.download(
                "Scenario as a workbook", partial(files.scenario_workbook, scenario), scenario.name, "xlsx"
            )
            controls.download("Blank template", files.blank_template, "MSSM template", "xlsx")


def preview(plan: Plan | None) -> None:
    """An upload waits here until it is applied or cancelled. `plan` is the one on the screen."""
    waiting: _Preview | None = st.session_state.get(_PREVIEW)
    if waiting and waiting.revision != session.tab().snapshot.revision:  # Another tab has changed the day.
        _again(waiting.intake)
        st.rerun()
    if waiting and (reading := waiting.intake.review.reading):
        if not waiting.is_board:
            _first_dialog(waiting, reading)
            return
        plan = results.day_plan() if session.is_trial() else plan
        board = NewerBoard(waiting.intake.current, reading.scenario, plan)
        is_later = board.hours_later > 0  # The day's own hours left are then the older figures.
        if plan or not (is_later and board.day.flying):
            _preview_dialog(waiting, replace(board, keep_hours=not is_later))


def report() -> None:
    """What the last upload was read as, until the scenario changes. A refused one waits to be tried again."""
    outcome: _Outcome | None = st.session_state.get(_OUTCOME)
    if outcome is None:
        return
    if stale := outcome.revision != session.tab().snapshot.revision:
        _drop_questions()  # They were about another scenario.
        if outcome.opened:
            return
    taken = outcome.intake
    with st.container(horizontal=True, wrap=False):
        st.html(_note(outcome))
        with st.container(width=220, gap="xsmall"):
            if too_few_aircraft(taken.review.problems):
                hint = "Leaves out the lightest missions, and says which."
                st.button(
                    "Open with fewer missions", on_click=partial(_again, taken, drop_missions=True), help=hint
                )
            if not outcome.opened:
                st.button("Try again", on_click=_again, args=(taken,))
            if taken.review.sheets and not stale:
                st.button(first_look.CHANGE, on_click=partial(_put_questions, taken, every_sheet=True))
        st.button("Close", on_click=_reset)
    if _QUESTIONS in st.session_state:
        _dialog(st.session_state[_QUESTIONS])


def _note(outcome: _Outcome) -> str:
    review = outcome.intake.review
    if outcome.opened and (reading := review.reading):
        skipped = (f"Skipped: {what}" for what in reading.skipped)
        return html.note("done", f"Uploaded {reading.summary}", [*reading.notices, *skipped])
    if review.has_questions:
        return html.note(
            "conflict",
            "Nothing was changed yet: there are questions about the upload",
            map(str, review.problems),
        )
    if review.reading:
        return html.note("notice", "Nothing was changed yet. Try again shows the upload once more.")
    title = f"Nothing was changed: the upload has {counted(len(review.problems), 'problem')}"
    return html.note("refused", title, map(str, review.problems))


def _drop_questions() -> None:
    st.session_state.pop(_QUESTIONS, None)


@st.dialog("How should this be read?", width="large", on_dismiss=_drop_questions)
def _dialog(questions: _Questions) -> None:
    if answered := asking.ask(questions.intake, questions.step, every_sheet=questions.every_sheet):
        _answered(answered)
        st.rerun()


def _answered(taken: Intake) -> None:
    intake.remember(session.tab().store, taken.answers)  # At once, so that they outlast Cancel.
    _take(taken)


def _drop_preview() -> None:
    st.session_state.pop(_PREVIEW, None)
    _reset()


@st.dialog("Check the upload", width="large", on_dismiss=_drop_preview)
def _first_dialog(waiting: _Preview, reading: Reading) -> None:
    if choice := first_look.ask(waiting.intake, reading, waiting.step):
        _chosen(waiting.intake, choice)


@st.dialog("A newer board", width="large", on_dismiss=_drop_preview)
def _preview_dialog(waiting: _Preview, board: NewerBoard) -> None:
    tab, taken = session.tab(), waiting.intake
    if (choice := board_preview.ask(taken, board, waiting.step)) is None:
        return
    if choice == "alone":
        _chosen(replace(taken, over_current=False), "apply")
    elif isinstance(choice, NewerBoard):
        _drop_preview()
        if intake.apply(tab, taken, choice):
            st.session_state[_OUTCOME] = _Outcome(taken, True, tab.snapshot.revision)
        st.rerun()
    else:
        _chosen(taken, choice)


def _chosen(taken: Intake, choice: first_look.Choice) -> None:
    _drop_preview()
    if isinstance(choice, Intake):
        _answered(choice)
    elif choice == "apply":
        _open(taken)
    elif choice == "change":
        st.session_state[_OUTCOME] = _Outcome(taken, False, session.tab().snapshot.revision)
        _put_questions(taken, every_sheet=True)
    st.rerun()


def _read() -> None:
    uploads = [files.Upload(file.name, file.getvalue()) for file in st.session_state[_uploader()]]
    if uploads:
        _take(intake.begin(session.tab(), uploads))
    else:
        _reset()


def _again(taken: Intake, *, drop_missions: bool = False) -> None:
    _take(replace(taken, current=session.day(), drop_missions=drop_missions))


def _take(taken: Intake) -> None:
    _drop_questions()
    st.session_state.pop(_PREVIEW, None)
    board = intake.as_newer_board(taken)
    taken = board or taken
    if taken.review.has_questions or not (board or taken.needs_a_look):
        _open(taken)
    else:
        st.session_state.pop(_OUTCOME, None)
        revision = session.tab().snapshot.revision
        st.session_state[_PREVIEW] = _Preview(taken, revision, uuid4().hex, is_board=board is not None)


def _open(taken: Intake) -> None:
    """Files that are not opened stay in the box, so that a missing table can be added to them."""
    tab, review = session.tab(), taken.review
    opened = intake.finish(tab, taken)
    if review.has_questions:
        _put_questions(taken)
    elif review.reading:
        _reset()
        if not opened:  # Another tab came first, and the page says so.
            return
    st.session_state[_OUTCOME] = _Outcome(taken, opened, tab.snapshot.revision)


def _put_questions(taken: Intake, *, every_sheet: bool = False) -> None:
    st.session_state[_QUESTIONS] = _Questions(taken, every_sheet, uuid4().hex)


def _uploader() -> str:
    return f"uploader-{st.session_state.get('uploads', 0)}"


def _reset() -> None:
    """An uploader can be emptied only by giving it a new key."""
    st.session_state["uploads"] = st.session_state.get("uploads", 0) + 1
    st.session_state.pop(_OUTCOME, None)
