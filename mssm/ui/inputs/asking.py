"""The questions about an upload that was not plainly understood, and the answers that are remembered."""

from __future__ import annotations

from collections import Counter
from collections.abc import Sequence
from dataclasses import replace

import streamlit as st

from mssm.files import TABLE_CHOICES, Answers, SheetGuess, UnknownName
from mssm.files.answers import AS_HEADED, CORRECTED, NameAnswer, SheetAnswer
from mssm.text import counted, listed
from mssm.ui.inputs import intake
from mssm.ui.inputs.intake import Intake
from mssm.ui.state import session
from mssm.ui.widgets import controls, html

_ABOUT_NAMES = "Say what each name means, and MSSM remembers."
_UNUSED = "Not used"
_NEW = {
    "tail": "A new aircraft",
    "subsystem": "A new subsystem, which every mission needs",
    "mission type": "A new mission type, which needs every subsystem",
}
_UNITS = {
    "": "As the sheet says",
    "hours": "In hours",
    "min": "In minutes",
    "days": "In days",
    "local": "Local",
    "Z": "Zulu",
}
_MOST_ROWS, _MOST_COLUMNS = 4, 40
_MOST_NAMES = 25
_PER_PAGE = 10


def ask(intake: Intake, step: str, *, every_sheet: bool) -> Intake | None:
    """Draws the questions. Gives the intake with their answers once Continue is pressed."""
    review = intake.review
    sheets = [sheet for sheet in review.sheets if sheet.in_doubt or every_sheet]
    if sheets:
        st.html(
            html.caption(
                "Say what each sheet and column holds. MSSM remembers, for files with these headings."
            )
        )
        if review.problems:
            st.html(html.caption(f"{review.problems[0].place}: {review.problems[0].fault}"))
        answers, lacking = _sheets(intake.answers, sheets, step)
    else:
        st.html(html.caption(_ABOUT_NAMES))
        answers, lacking = _names(intake.answers, review.names[:_MOST_NAMES], step)
    # Never disabled: a button that a choice has only just enabled would miss the click that follows it.
    if not st.button("Continue", type="primary", key=f"continue-{step}"):
        return None
    if lacking:
        st.html(html.note("refused", "Not yet", lacking))
        return None
    return replace(intake, answers=answers)


def _sheets(answers: Answers, sheets: Sequence[SheetGuess], step: str) -> tuple[Answers, list[str]]:
    lacking: list[str] = []
    for at, guess in enumerate(sheets):
        with st.container(border=True):
            sheet, table, columns = _sheet(guess, f"{step}-{at}")
        lacking += (f"{sheet.place}: {fault}" for fault in _faults(table, columns))
        if (
            sheet.in_doubt
            or sheet is not guess
            or table != sheet.table
            or (columns and columns != sheet.columns)
        ):
            answers = answers.with_sheet(sheet, table, columns)
    return answers, lacking


def _sheet(sheet: SheetGuess, key: str) -> tuple[SheetGuess, str, tuple[str, ...]]:
    """Ask which table a sheet holds, where its headings are, and what each stands for."""
    tables, rows = [*TABLE_CHOICES, ""], sorted(sheet.other_rows)
    with st.container(horizontal=True):
        table = st.selectbox(
            html.literal(f"{sheet.place} holds"),
            tables,
            tables.index(sheet.table),
            format_func=lambda name: TABLE_CHOICES[name].title if name else _UNUSED,
            key=f"table-{key}",
            width=420,
        )
        choices = TABLE_CHOICES[table].columns if table else ()
        if choices and len(rows) > 1:
            row = st.selectbox(
                "Its headings are in",
                rows,
                rows.index(sheet.row),
                format_func=lambda at: f"Row {at + 1}",
                key=f"row-{key}",
                width=190,
            )
            sheet = sheet if row == sheet.row else sheet.other_rows[row]()
    headings = [heading or f"Column {at}" for at, heading in enumerate(sheet.headings, start=1)]
    preview = [row[:_MOST_COLUMNS] for row in sheet.preview[:_MOST_ROWS]]
    st.html(html.table(sheet.place, headings[:_MOST_COLUMNS], preview))
    if not choices:
        return sheet, table, ()
    columns = []
    with st.container(horizontal=True):
        for at, (heading, guess) in enumerate(zip(headings, sheet.columns_as(table), strict=True)):
            empty = not sheet.headings[at] and not any(row[at] for row in sheet.preview if at < len(row))
            columns.append("" if empty else _column(table, heading, guess, f"{key}-{table}-{sheet.row}-{at}"))
    return sheet, table, tuple(columns)


def _column(table: str, heading: str, guess: str, key: str) -> str:
    """Ask what a column is and, if it holds hours or times, in what."""
    options = ["", AS_HEADED, *TABLE_CHOICES[table].columns]
    name, _, unit = guess.removesuffix(")").partition(" (")
    with st.container(width=190, gap="xsmall"):
        column: str = st.selectbox(
            html.literal(f"'{heading}' is"),
            options,
            options.index(name) if name in options else 0,
            format_func=lambda option: option or _UNUSED,
            key=f"column-{key}",
        )
        if not (units := TABLE_CHOICES[table].units.get(column)):
            return column
        unit = st.selectbox(
            html.literal(f"'{heading}' is given"),
            ["", *units],
            units.index(unit) + 1 if unit in units else 0,
            format_func=_UNITS.__getitem__,
            key=f"unit-{key}-{column}",
            label_visibility="collapsed",
        )
    return f"{column} ({unit})" if unit else column


def _faults(table: str, columns: Sequence[str]) -> list[str]:
    required = TABLE_CHOICES[table].required if table else ()
    columns = [column.partition(" (")[0] for column in columns if column != AS_HEADED]
    missing = [column for column in required if column not in columns]
    twice = [column for column, count in Counter(columns).items() if column and count > 1]
    return [
        *([f"say which column is {listed(missing)}."] if missing else []),
        *(f"only one column can be {column}." for column in twice),
    ]


def _names(answers: Answers, names: Sequence[UnknownName], step: str) -> tuple[Answers, list[str]]:
    open_questions = []
    for at, name in enumerate(names):
        if (meant := _name(name, f"name-{step}-{at}")) is None:
            open_questions.append(f"'{name.text}'")
        else:
            answers = answers.with_name(name.kind, name.text, meant)
    lacking = f"{counted(len(open_questions), 'name')} still to match: {listed(open_questions)}."
    return answers, [lacking] if open_questions else []


def _name(name: UnknownName, key: str) -> str | None:
    """The nearest is one click away, but is never chosen for the user."""
    new = [name.text] if name.kind in _NEW and name.text not in name.known else []
    options = list(dict.fromkeys([*name.nearest, *new, *name.known]))
    with st.container(horizontal=True, vertical_alignment="bottom"):
        meant = st.selectbox(
            html.literal(f"The {name.kind} '{name.text}' is"),
            options,
            index=None,
            format_func=lambda option: _NEW[name.kind] if option in new else option,
            placeholder="Choose, or type a word",
            help=html.literal(name.place),
            key=key,
            width=420,
        )
        for nearest in name.nearest:
            label = html.literal(f"{nearest}?")
            st.button(label, key=f"{key}-{nearest}", on_click=st.session_state.update, args=({key: nearest},))
        if new:
            st.button(
                "It is new", key=f"{key}-is-new", on_click=st.session_state.update, args=({key: name.text},)
            )
    return meant


def remembered_answers() -> None:
    """Draw the answers that are remembered, if any, each with a way to forget it."""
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
        if answer.kind in CORRECTED:
            return f"The {answer.kind} of an upload is {answer.meant}."
        meant = _NEW.get(answer.kind, "new").lower() if answer.meant == answer.text else answer.meant
        return f"The {answer.kind} '{answer.text}' is {meant}."
    if answer.table not in TABLE_CHOICES:
        return f"A sheet like '{answer.label}' is not used."
    pairs = zip(answer.headings, answer.columns, strict=False)
    columns = ", ".join(
        f"'{heading}' is {column}" for heading, column in pairs if column not in ("", AS_HEADED, heading)
    )
    return f"A sheet like '{answer.label}' holds: {TABLE_CHOICES[answer.table].title}. {columns}"
