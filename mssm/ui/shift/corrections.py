"""A row for each write-up: what the plan says of it, and the fields in which to say otherwise."""

from __future__ import annotations

import math
from collections.abc import Sequence

import streamlit as st

from mssm.advancing import wording
from mssm.advancing.outcomes import Correction, RepairSoFar, State
from mssm.advancing.update import Outcome, Update
from mssm.files import typed
from mssm.ui.shift.form import Form, part_parser
from mssm.ui.shift.jobs import name
from mssm.ui.widgets import html

_MOST_WITH_FIELDS = 40


def rows(form: Form, proposal: Update) -> list[int]:
    """The write-ups to list, by position: those that the plan moves on, and those that the user has added."""

    def order(at: int) -> tuple[bool, float]:
        job = proposal.so_far[at]
        return job.as_planned() is not None, job.cleared if job.cleared < math.inf else 0

    moved = [at for at, job in enumerate(proposal.so_far) if _has_news(job)]
    return list(dict.fromkeys([*sorted(moved, key=order), *form.value("others", [])]))


def read(form: Form, proposal: Update, listed: Sequence[int]) -> dict[int, Correction]:
    corrections = {}
    for at in _with_fields(form, listed):
        corrections[at] = correction = Correction(
            form.value(f"state-{at}") or "planned",
            form.read(f"more-{at}", typed.known_hours, 0.0),
            form.read(f"part-{at}", part_parser(proposal.clock), ...),
        )
        awaited = correction.part not in (..., 0)
        if correction.state == "done" and (correction.more or awaited):
            form.faults[f"more-{at}"] = "It cannot be done, and need more hours or a part. Clear one."
        elif correction.state == "started" and awaited:
            form.faults[f"part-{at}"] = "It cannot be in work while its part is awaited. Clear one."
    return corrections


def draw(form: Form, update: Update, listed: Sequence[int]) -> None:
    with_fields = _with_fields(form, listed)
    with st.container(gap=None):
        for at in with_fields:
            _row(form, update, at)
    if rest := [update.outcomes[at] for at in listed if at not in with_fields]:
        cells = ((name(outcome.so_far.write_up), _said(update, outcome)) for outcome in rest)
        st.html(html.table("More write-ups", ("Write-up", "By the plan"), cells))
    write_ups, own = update.scenario.write_ups, form.value("others", [])
    if others := [at for at in range(len(write_ups)) if at in own or at not in with_fields]:
        st.multiselect(
            "Correct another write-up",
            others,
            format_func=lambda at: name(write_ups[at]).striptags(),
            key=form.key("others"),
            placeholder="Correct another write-up: type its tail",
            label_visibility="collapsed",
        )


def _with_fields(form: Form, listed: Sequence[int]) -> list[int]:
    """A long list would be slow to draw. The rest is shown all the same, and gets fields on request."""
    return list(dict.fromkeys([*listed[:_MOST_WITH_FIELDS], *form.value("others", [])]))


def _has_news(job: RepairSoFar) -> bool:
    has_come = job.write_up.wait(job.scenario.clock) and job.untouched().part == 0
    return bool(has_come) or job.as_planned() != job.untouched()


def _said(update: Update, outcome: Outcome) -> str:
    job, after, behind = outcome
    planned = wording.proposal(job, update.clock)
    if after == job.as_planned():
        return planned
    now = wording.state(update.scenario, update.clock, after) if after else "Done"
    why = f", as its crew is still on {behind.aircraft}" if behind else ""
    return html.join([html.tag("s", planned, "mssm-muted"), html.tag("b", now + why)], " ")


def _row(form: Form, update: Update, at: int) -> None:
    outcome = update.outcomes[at]
    write_up = outcome.so_far.write_up
    was_begun = write_up.in_work or write_up.hours == 0
    states: dict[State, str] = {
        "untouched": "No progress" if was_begun else "Not started",
        "started": "In work",
        "done": "Done",
    }
    if wording.only_waits(outcome.so_far):  # If its part has not come, the field for that says so.
        states = {"done": "Done"}
    whose = f"{write_up.aircraft} {write_up.subsystem}"
    with st.container(key=form.key(f"job-{at}"), gap=None):
        with st.container(horizontal=True, vertical_alignment="center", gap="xsmall", wrap=False):
            st.html(name(write_up) + html.tag("div", _said(update, outcome), "mssm-said"))
            st.segmented_control(
                html.literal(f"Instead, {whose} is"),
                list(states),
                format_func=states.__getitem__,
                key=form.key(f"state-{at}"),
                label_visibility="collapsed",
                width=290,
            )
            form.field(f"more-{at}", f"More hours for {whose}", "More hours", 120)
            form.field(
                f"part-{at}", f"Part for {whose}", "Part due" if update.clock.start else "Part wait", 120
            )
        form.remarks(f"more-{at}", f"part-{at}")
