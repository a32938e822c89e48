"""What an upload was understood as, shown before it is applied, so that a wrong day or zone is seen."""

from __future__ import annotations

from collections import Counter, defaultdict
from collections.abc import Callable, Sequence
from dataclasses import replace
from datetime import date
from typing import Literal, TypeVar

import streamlit as st
from markupsafe import Markup

from mssm.errors import InputError, Problem
from mssm.files import Reading, typed
from mssm.files.answers import Corrections
from mssm.files.layout import moments
from mssm.files.reading import digest
from mssm.model.flying import Leg, in_order
from mssm.output.charts.roster import roster
from mssm.scenario import Scenario
from mssm.text import counted, date_and_time, day_and_month, listed
from mssm.ui.editing import start_time
from mssm.ui.inputs.intake import Intake
from mssm.ui.widgets import controls, html
from mssm.view.sorties import BETWEEN_GOES

T = TypeVar("T")
Choice = Intake | Literal["apply", "change", "cancel"] | None
"""An intake is the same upload with corrections."""

CHANGE = "Change how it is read"


def ask(intake: Intake, reading: Reading, step: str) -> Choice:
    """Draw the preview, and give the user's choice once there is one."""
    choices: dict[str, Choice] = {"Apply": "apply", CHANGE: "change", "Cancel": "cancel"}
    st.html(html.heading(reading.summary))
    with st.container(horizontal=True):
        pressed = [
            choice
            for label, choice in choices.items()
            if st.button(label, key=f"{label}-{step}", type="primary" if choice == "apply" else "secondary")
        ]
    if warnings := reading.warnings:
        st.html(html.note("conflict", f"Check {counted(len(warnings), 'thing')}", warnings))
    corrected = understood(intake, reading, step)
    return corrected or next(iter(pressed), None)


def understood(intake: Intake, reading: Reading, step: str) -> Intake | None:
    """Draw the upload's dates, schedule, roster and skipped parts. Gives it anew if a date is corrected."""
    scenario = reading.scenario
    has_schedule = "flying" in intake.tables and bool(scenario.schedule)
    corrected = _corrections(intake, scenario, step, has_schedule=has_schedule)
    if has_schedule:
        st.html(days_and_goes(scenario))
    if "shifts" in intake.tables and scenario.roster:
        controls.chart(roster(scenario), "preview-roster", "Each shop's crews on duty over the next week")
    if lines := [*(f"Skipped: {what}" for what in reading.skipped), *reading.notices]:
        st.html(html.bullets(lines))
    return corrected


def days_and_goes(scenario: Scenario) -> Markup:
    """Return a row for each flying day, with its goes in local time."""
    goes: dict[date | None, list[list[Leg]]] = defaultdict(list)
    cancelled = Counter(leg.day for leg in scenario.legs if leg.state == "cancelled")
    for leg in in_order(scenario.legs):
        own = goes[leg.day]
        if leg.state != "cancelled":
            if not own or (leg.take_off or 0) - (own[-1][-1].take_off or 0) >= BETWEEN_GOES:
                own.append([])
            own[-1].append(leg)

    def go(legs: Sequence[Leg]) -> str:
        times = dict.fromkeys(f"{scenario.clock.at(leg.take_off or 0):%H:%M}" for leg in (legs[0], legs[-1]))
        turns = sum(leg.turns_from is not None for leg in legs)
        return f"{len(legs)} at {' to '.join(times)}" + (f" ({counted(turns, 'turn')})" if turns else "")

    rows = (
        [
            html.tag("b", day_and_month(day) if day else ""),
            html.join(map(go, own), "&emsp;·&emsp;"),
            listed(scenario.spares_printed_for(day)),
            str(cancelled[day] or ""),
        ]
        for day, own in goes.items()
    )
    return html.table("The schedule as it is read", ("Day", "Goes, local time", "Spares", "Cancelled"), rows)


def _corrections(intake: Intake, scenario: Scenario, step: str, *, has_schedule: bool) -> Intake | None:
    clock, upload = scenario.clock, digest(intake.uploads)
    first = min((leg.day for leg in scenario.legs if leg.day), default=None) if has_schedule else None
    shown = {
        "Start": date_and_time(clock.at(0)) if scenario.start else "",
        **({"First flying day": f"{day_and_month(first)} {first.year}"} if first else {}),
        "Time zone of the base": scenario.time_zone,
    }
    with st.container(horizontal=True):  # Not a form, or Apply would pass over what was just typed.
        texts = {
            label: st.text_input(label, text, key=f"{label}-{step}", width=210).strip()
            for label, text in shown.items()
        }
    if texts == shown:
        return None

    def read(label: str, parse: Callable[[str], typed.Understood[T]], before: T | None) -> T | None:
        if texts.get(label) == shown.get(label):
            return before
        try:
            return parse(texts[label]).value if texts[label] else None
        except typed.BadValueError as bad:
            raise InputError(Problem(label, bad.fault, bad.remedy)) from None

    before = intake.answers.corrections(upload)
    try:
        said = Corrections(
            read("Start", lambda text: typed.start(text, clock), before.start),
            read("First flying day", lambda text: moments.day(text, clock), before.first_day),
            read("Time zone of the base", start_time.zone, before.time_zone),
        )
    except InputError as error:
        problems: Sequence[Problem] = error.problems
    else:
        corrected = replace(intake, answers=intake.answers.with_corrections(upload, said))
        if not (problems := corrected.review.problems):
            return corrected
    st.html(html.note("refused", "Not corrected", map(str, problems)))
    return None
