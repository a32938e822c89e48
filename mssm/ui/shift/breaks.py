"""New breaks, typed into the update. A blank row follows the last."""

from __future__ import annotations

from itertools import count, takewhile

import streamlit as st

from mssm.advancing import wording
from mssm.clock import Clock
from mssm.files import typed
from mssm.scenario import Scenario, WriteUp
from mssm.ui.editing import cells
from mssm.ui.shift.form import Form, part_parser
from mssm.ui.widgets import html

_COLUMNS = ("tail", "subsystem", "hours", "part", "words")


def read(form: Form, day: Scenario, clock: Clock) -> dict[int, WriteUp]:
    """By row, those that are whole."""
    found = {}
    for row in _begun(form):
        tail = form.read(f"tail-new{row}", cells.one_of(day.aircraft, "tail"), "")
        subsystem = form.read(f"subsystem-new{row}", cells.one_of(day.subsystems, "subsystem"), "")
        hours = form.read(f"hours-new{row}", typed.hours, None)
        part = form.read(f"part-new{row}", part_parser(clock), 0.0)
        if not form.faults.keys().isdisjoint(_names(row)):
            continue
        if not (tail and subsystem and form.text(f"hours-new{row}")):
            form.faults[f"words-new{row}"] = "A new break needs a tail, a subsystem and its hours, or TBD."
        elif hours == part == 0:
            form.faults[f"hours-new{row}"] = "It has no hours and no part to wait for. Give either."
        else:
            found[row] = WriteUp(tail, subsystem, hours, part, form.text(f"words-new{row}"))
    return found


def draw(form: Form, day: Scenario, clock: Clock, found: dict[int, WriteUp]) -> None:
    with st.container(gap="xsmall"):
        st.html(html.tag("b", "New breaks"))
        for row in range(max(_begun(form), default=-1) + 2):
            tail, subsystem, hours, part, words = _names(row)
            with st.container(gap=None):
                with st.container(horizontal=True, gap="xsmall", wrap=False):
                    form.field(tail, f"Tail of new break {row + 1}", "Tail", 110)
                    form.field(subsystem, "Subsystem", "Any word of the subsystem", 230)
                    form.field(hours, "Repair hours", "Hours", 90)
                    form.field(part, "Part", "Part due" if clock.start else "Part wait", 120)
                    form.field(words, "Discrepancy", "Discrepancy")
                form.remarks(*_names(row))
                if new := found.get(row):
                    parts = html.tag("b", new.aircraft), f"{new.subsystem}.", wording.state(day, clock, new)
                    st.html(html.caption(html.join(parts, " ")))


def _names(row: int) -> list[str]:
    return [f"{column}-new{row}" for column in _COLUMNS]


def _begun(form: Form) -> list[int]:
    drawn = takewhile(lambda row: form.value(f"tail-new{row}") is not None, count())
    return [row for row in drawn if any(map(form.text, _names(row)))]
