"""What a click on a sortie opens: all that can happen to it. With no sortie, it adds one."""

from __future__ import annotations

import time
from collections.abc import Callable
from dataclasses import dataclass, field, replace
from datetime import datetime
from functools import partial
from typing import Any
from uuid import uuid4

import streamlit as st
from markupsafe import Markup

from mssm.advancing import events, wording
from mssm.advancing.events import Happened, When
from mssm.clock import Clock
from mssm.edits.write_ups import with_a_shop
from mssm.errors import InputError
from mssm.files import typed
from mssm.files.layout.values import Understood
from mssm.model.draft import CAUSES
from mssm.scenario import Scenario, Sortie, WriteUp
from mssm.text import listed, sentence
from mssm.ui.editing.cells import one_of
from mssm.ui.shift import age, facts
from mssm.ui.shift.form import Form, part_parser
from mssm.ui.state import background, results
from mssm.ui.widgets import cells, controls, html
from mssm.view.plan_view import PlanView
from mssm.view.record import SortieRecord
from mssm.view.sorties import SortieKey, SortieRow, sortie_key
from mssm.what_if.sensitivity import tails_for

_OPEN, _JUST_RECORDED = "sortie-open", "sortie-just-recorded"
_TO_PAINT = 0.15  # seconds
_TOOK_OFF, _LANDED, _ABORT, _OTHER_TAIL, _SLIP, _CANCEL = _ACTIONS = (
    "Took off", "Landed", "Ground abort", "Another tail", "Slip", "Cancel"
)  # fmt: skip


@dataclass
class _Sitting:
    """One opening of the dialog."""

    key: SortieKey | None
    prefix: str = field(default_factory=lambda: f"sortie-{uuid4().hex[:8]}")
    action: str = ""


def begin(key: SortieKey | None) -> None:
    st.session_state[_OPEN] = _Sitting(key)


def is_open() -> bool:
    return _OPEN in st.session_state


def let_the_answer_show() -> None:
    """After an event, pause so that the browser paints what it has been sent before any chart arrives.

    It draws all that it has in one go, and a chart takes longer than the rest of the page together.
    """
    if st.session_state.pop(_JUST_RECORDED, False):
        time.sleep(_TO_PAINT)


def draw(view: PlanView) -> None:
    """`view` is of the day as it stands."""
    sitting: _Sitting = st.session_state[_OPEN]
    scheduled = {(leg.day, leg.number) for leg in view.scenario.legs}
    sortie = next((s for s in view.history if (s.day, s.number) == sitting.key in scheduled), None)
    if sitting.key is None:
        st.dialog("Add a sortie", on_dismiss=_close)(_add)(view, Form(sitting.prefix))
    elif sortie:
        title = html.literal(f"{sortie.number}, {sortie.mission} at {sortie.take_off:%H:%M}")
        st.dialog(title, width="medium", on_dismiss=_close)(_Dialog(view, sortie, sitting).draw)()
    else:
        _close()
        st.html(
            html.note("notice", f"{sitting.key[1]} is no longer on the schedule of the day as it stands.")
        )


def _close() -> None:
    st.session_state.pop(_OPEN, None)


@dataclass
class _Dialog:
    """The dialog of one sortie. Each action that needs to know more has a method that asks for it."""

    view: PlanView
    sortie: SortieRecord
    sitting: _Sitting

    def draw(self) -> None:
        self.form = Form(self.sitting.prefix)
        facts.refusal(self.form)
        with st.container(horizontal=True, vertical_alignment="bottom", wrap=False):
            st.html(html.tag("p", self._state()))
            hint = "Now" if age.now(self.view.scenario) else "As scheduled"
            self.form.field("at", "When it happened", hint, 170, label_visibility="visible")
        self.typed = self.form.read(
            "at", partial(_near, clock=self.view.clock, moment=self.sortie.take_off), None
        )
        self.form.remarks("at")
        with st.container(horizontal=True, gap="xsmall"):
            for action in self._offered():
                kind: Any = "primary" if action == self.sitting.action else "secondary"
                if action == _TOOK_OFF and self.sortie.tail:  # There is nothing more to ask.
                    if st.button(action):
                        self._record(events.took_off, self.sortie.take_off, self.sortie.tail)
                else:
                    st.button(action, type=kind, on_click=setattr, args=(self.sitting, "action", action))
        steps = self._took_off, self._landed, self._abort, self._other_tail, self._slip, self._cancel
        if self.sitting.action:
            steps[_ACTIONS.index(self.sitting.action)]()

    @property
    def _key(self) -> SortieKey:
        return self.sortie.day, self.sortie.number

    @property
    def _row(self) -> SortieRow | None:
        return next((row for row in self.view.sorties if sortie_key(row.flight) == self._key), None)

    def _state(self) -> str:
        sortie, row = self.sortie, self._row
        if sortie.lands and sortie.code:
            return f"Flown by {sortie.tail}. It landed at {sortie.lands:%H:%M}, {sortie.code}."
        if sortie.lands:
            return f"Flown by {sortie.tail}, and due back at {sortie.lands:%H:%M}."
        if row is None:
            return f"Cancelled: {sortie.cause.lower()}."
        if row.flight.made:
            return f"Covered by {sortie.tail}, ready {row.ready}." + (
                " It is pinned." if row.leg.pinned else ""
            )
        return f"{sortie.outcome.capitalize()}. {row.flight.reason}"

    def _offered(self) -> list[str]:
        needs_a_tail = () if self.sortie.tail else (_LANDED, _ABORT)
        is_over = (_OTHER_TAIL,) if self.sortie.state in ("lost", "cancelled") else ()
        return [action for action in _ACTIONS if action not in (*needs_a_tail, *is_over)]

    def _took_off(self) -> None:
        self._any_tail(
            "Which tail flew it?", lambda tail: self._record(events.took_off, self.sortie.take_off, tail)
        )

    def _landed(self) -> None:
        st.html(html.caption("Code 1 is sound. Code 2 and Code 3 need a write-up."))
        fault, leg = (
            self._write_up(),
            next(leg for leg in self.view.scenario.legs if (leg.day, leg.number) == self._key),
        )
        due = self.view.clock.wall(self.view.clock.at(leg.lands or 0))
        with st.container(horizontal=True, gap="xsmall"):
            chosen = [code for code in (1, 2, 3) if st.button(f"Code {code}")]
        if chosen and (chosen[0] == 1) == (fault is None):
            self._record(events.landed, due, self.sortie.tail, chosen[0], fault)
        elif chosen and not self.form.faults:
            _refuse(
                "Code 1 has no write-up. Clear it, or choose Code 2 or 3."
                if fault
                else "Give the subsystem first."
            )

    def _abort(self) -> None:
        st.html(html.caption("The write-up may follow later. With no hours, they are TBD."))
        fault = self._write_up()
        if st.button("Record the abort"):
            self._record(events.aborted, self.sortie.take_off, self.sortie.tail, fault)

    def _other_tail(self) -> None:
        if self.sortie.state == "gone":
            self._any_tail("Which tail really flew it?", partial(self._record, events.given_to, None))
            return
        work = partial(tails_for, self.view, self._key, time_limit=results.time_limit())
        key = "tails", results.identity(self.view.scenario), self.view.plan, self._key
        choices = background.run("tails", key, work, "Trying each tail")
        if choices == []:
            st.html(html.caption("No other tail can be ready for it."))
        for tail, cost in choices or ():
            with st.container(horizontal=True, vertical_alignment="center", wrap=False):
                is_chosen = st.button(html.literal(tail), width=130)
                st.html(html.join([cells.status(self.view.board[tail].tail), sentence(cost)], " "))
            if is_chosen:
                self._record(events.given_to, None, tail)
        if self._row and self._row.leg.pinned and st.button("Leave it to the plan"):
            self._record(events.given_to, None, "")

    def _slip(self) -> None:
        with st.container(horizontal=True, vertical_alignment="bottom"):
            self.form.field("to", "New take-off", "0930", 170, label_visibility="visible")
            is_asked = st.button("Move the take-off")
        take_off = self.form.read(
            "to", partial(_near, clock=self.view.clock, moment=self.sortie.take_off), None
        )
        self.form.remarks("to")
        if is_asked and take_off:
            self._record(events.slipped, None, take_off)
        elif is_asked and not self.form.faults:
            _refuse("Give the new take-off first.")

    def _cancel(self) -> None:
        with st.container(horizontal=True, gap="xsmall"):
            chosen = [cause for cause in CAUSES if st.button(cause)]
        if chosen:
            self._record(events.cancelled, None, chosen[0])

    def _any_tail(self, question: str, chosen: Callable[[str], None]) -> None:
        st.html(html.caption(question))
        flown = (flight.aircraft for flight in self.view.plan.lines if sortie_key(flight) == self._key)
        likely = [*flown, self.sortie.printed_tail, *self.view.cover, *self.view.scenario.aircraft]
        tails = [
            tail
            for tail in dict.fromkeys(likely)
            if tail and tail in self.view.board and tail != self.sortie.tail
        ]
        with st.container(horizontal=True, gap="xsmall"):
            clicked = [
                tail
                for tail in tails[controls.page_of("tails", len(tails), 48)]
                if st.button(html.literal(tail))
            ]
        if clicked:
            chosen(clicked[0])

    def _write_up(self) -> WriteUp | None:
        form, day = self.form, self.view.scenario
        with st.container(horizontal=True, gap="xsmall", wrap=False):
            form.field("subsystem", "Subsystem", "Subsystem", 170)
            form.field("hours", "Repair hours", "Hours", 90)
            form.field("part", "Part", "Part due", 120)
            form.field("words", "Discrepancy", "Discrepancy")
        # A bare time for the part is the next after the event, and a wait counts from it.
        clock = replace(day.clock, start=self.typed or age.now(day) or max(self.sortie.take_off, _start(day)))
        subsystem = form.read("subsystem", one_of(day.subsystems, "subsystem"), "")
        hours, part = form.read("hours", typed.hours, None), form.read("part", part_parser(clock), 0.0)
        if not form.text("subsystem") and any(map(form.text, ("hours", "part", "words"))):
            form.faults["subsystem"] = "A write-up needs its subsystem."
        elif subsystem and hours == part == 0:
            form.faults["hours"] = "It has no hours and no part to wait for. Give either."
        form.remarks("subsystem", "hours", "part")
        if not subsystem:
            return None
        due = clock.wall(clock.at(part)) if isinstance(part, float) and part else part
        return WriteUp(self.sortie.tail, subsystem, hours, due, form.text("words"))

    def _record(self, event: Callable[..., Happened], scheduled: datetime | None, *details: object) -> None:
        """`scheduled` is when it is taken to happen on a day that is not being lived, if no time is typed."""
        day = self.view.scenario
        fault = next((each for each in details if isinstance(each, WriteUp)), None)
        remarks = [wording.shop_guessed(with_a_shop(day, fault))] if fault else []
        _confirm(
            self.view,
            self.form,
            lambda: event(self.view, self._key, _when(day, self.typed, scheduled), *details),
            *remarks,
        )


def _add(view: PlanView, form: Form) -> None:
    facts.refusal(form)
    day = view.scenario
    numbers = [int(s.number) for s in view.history if s.day == view.day_in_hand and s.number.isdecimal()]
    with st.container(horizontal=True, wrap=False):
        form.field(
            "line", "Line", "", 110, value=str(max(numbers, default=100) + 1), label_visibility="visible"
        )
        form.field("mission", "Mission", listed(list(day.mission_index), 2), label_visibility="visible")
        form.field("take-off", "Takes off", "1630", 130, label_visibility="visible")
    when = _when(day, None, None)
    # A bare time is of the day that is being worked, even from the evening before.
    first = next((s.take_off for s in view.history if s.day == view.day_in_hand), when.now)
    clock = replace(day.clock, start=max(when.now, first.replace(hour=4, minute=0)))
    mission = form.read("mission", one_of(list(day.mission_index), "mission type"), "")
    take_off = form.read("take-off", lambda text: typed.moment(text, clock, late=False), None)
    form.remarks("mission", "take-off")
    if st.button("Add it", type="primary"):
        if mission and take_off:
            _confirm(
                view, form, partial(events.added, view, when, Sortie(form.text("line"), mission, take_off))
            )
        elif not form.faults:
            _refuse("Give its mission and its take-off.")


def _when(day: Scenario, typed_time: datetime | None, scheduled: datetime | None) -> When:
    """On a day that is being lived, the clock moves to the present. On any other it moves to the event."""
    if present := age.now(day):
        return When(typed_time or present, present)
    at = typed_time or scheduled or _start(day)
    return When(at, max(at, _start(day), key=day.clock.hours_to))


def _start(day: Scenario) -> datetime:
    return day.clock.wall(day.clock.at(0))


def _near(text: str, clock: Clock, moment: datetime) -> Understood[datetime]:
    return typed.moment_near(text, clock, clock.hours_to(moment))


def _confirm(view: PlanView, form: Form, happen: Callable[[], Happened], *remarks: str) -> None:
    """What is refused stays in the dialog, with all that was typed."""
    if form.faults:
        return
    try:
        happened = happen()
    except InputError as error:
        _refuse(" ".join(map(str, error.problems)))
        return
    if facts.record_from(form, view, happened, *remarks):
        _close()
        st.session_state[_JUST_RECORDED] = True
    st.rerun()


def _refuse(words: str) -> None:
    st.html(Markup('<p class="mssm-refused" role="alert">{}</p>').format(words))
