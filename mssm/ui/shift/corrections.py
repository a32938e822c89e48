"""The update's rows: what the plan says of each write-up, the fields to say otherwise, and new breaks."""

from __future__ import annotations

import math
from collections.abc import Sequence
from itertools import count, takewhile

import streamlit as st

from mssm.advancing import wording
from mssm.advancing.outcomes import Correction, RepairSoFar, State
from mssm.advancing.update import Outcome, Update
from mssm.clock import Clock
from mssm.edits.write_ups import with_a_shop
from mssm.files import typed
from mssm.model.matching import earlier_positions
from mssm.scenario import Scenario, WriteUp
from mssm.ui.editing import cells
from mssm.ui.shift.form import Form, part_parser
from mssm.ui.shift.jobs import name
from mssm.ui.widgets import html

_MOST_WITH_FIELDS = 40
_FIELDS = ("state", "more", "part")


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


def carry(old: Form, before: Scenario, new: Form, after: Scenario) -> list[WriteUp]:
    """Move what was typed to the form of a day that has changed. Returns the corrected jobs now closed."""
    places = {was: now for now, was in earlier_positions(before.write_ups, after.write_ups).items()}
    corrected = [at for at in range(len(before.write_ups)) if any(old.value(f"{f}-{at}") for f in _FIELDS)]
    kept = [at for at in dict.fromkeys([*old.value("others", []), *corrected]) if at in places]
    new.fill_from(old, {f"{field}-{at}": f"{field}-{places[at]}" for at in kept for field in _FIELDS})
    rows = range(max(_begun(old), default=-1) + 1)
    new.fill_from(old, {field: field for row in rows for field in _names(row)})
    st.session_state[new.key("others")] = [places[at] for at in kept]  # The new plan may not list them.
    return [before.write_ups[at] for at in corrected if at not in places]


def _with_fields(form: Form, listed: Sequence[int]) -> list[int]:
    """A long list would be slow to draw. The rest is shown all the same, and gets fields on request."""
    return list(dict.fromkeys([*listed[:_MOST_WITH_FIELDS], *form.value("others", [])]))


def _has_news(job: RepairSoFar) -> bool:
    has_come = job.write_up.wait(job.scenario.clock) and job.untouched().part == 0
    return bool(has_come) or job.as_planned() != job.untouched()


def _said(update: Update, outcome: Outcome) -> str:
    job, after, _, held_up = outcome
    planned = wording.proposal(job, update.clock)
    if after == job.as_planned():
        return planned
    now = wording.state(update.scenario, update.clock, after) if after else _done(update, outcome)
    why = f", as {held_up}" if held_up else ""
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


_COLUMNS = ("tail", "subsystem", "hours", "part", "words")


def read_breaks(form: Form, day: Scenario, clock: Clock) -> dict[int, WriteUp]:
    """The new breaks that are typed in whole, by their rows. A blank row follows the last."""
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
            found[row] = with_a_shop(day, WriteUp(tail, subsystem, hours, part, form.text(f"words-new{row}")))
    return found


def draw_breaks(form: Form, day: Scenario, clock: Clock, found: dict[int, WriteUp]) -> None:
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
                    st.html(html.caption(html.join([*parts, wording.shop_guessed(new)], " ")))


def _names(row: int) -> list[str]:
    return [f"{column}-new{row}" for column in _COLUMNS]


def _begun(form: Form) -> list[int]:
    drawn = takewhile(lambda row: form.value(f"tail-new{row}") is not None, count())
    return [row for row in drawn if any(map(form.text, _names(row)))]


def _done(update: Update, outcome: Outcome) -> str:
    return f"Done {update.scenario.clock.brief(outcome.cleared)}" if outcome.held_up else "Done"
