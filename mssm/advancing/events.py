"""What can happen to a sortie, or to a job, as the day is flown.

Each event first brings the day up to its time along the plan, and says what that took for granted. Any event
can follow any other, so that a mistake is mended by saying what did happen.
"""

from __future__ import annotations

from dataclasses import replace
from datetime import date, datetime
from functools import partial
from typing import Any, Literal, NamedTuple

from mssm.advancing import reports
from mssm.advancing.outcomes import Correction, State
from mssm.advancing.recording import about, entered
from mssm.advancing.times import tenths_until
from mssm.advancing.update import Update
from mssm.edits.flight_line import changed_sortie, edit_sortie, set_flying, with_what_holds
from mssm.edits.times import with_landed_hours
from mssm.edits.write_ups import add_write_up, with_a_shop
from mssm.errors import InputError, Problem
from mssm.model.flying import Leg, flying_day, in_order
from mssm.model.record import Entry, Event
from mssm.scenario import Scenario, Sortie, Unavailable, WriteUp
from mssm.text import date_and_time, duration
from mssm.view.plan_view import PlanView
from mssm.view.sorties import SortieKey

Code = Literal[1, 2, 3]
Report = Literal["start", "stop", "done", "late"]


class When(NamedTuple):
    """The time of an event, and the time that the day is brought up to. A report may come early or late."""

    at: datetime
    now: datetime


class Happened(NamedTuple):
    """An event's outcome."""

    day: Scenario
    said: str
    """What was recorded, as a sentence without its full stop."""
    update: Update
    """What the plan says had happened by then, which is in `day` too."""


def took_off(view: PlanView, key: SortieKey, when: When, tail: str) -> Happened:
    update, sortie = _up_to(view, key, when)
    day = _changed(update.recorded, sortie, take_off=when.at, flown_by=tail, cancelled="", pinned="")
    return Happened(day, f"{key[1]} took off on {tail} at {when.at:%H:%M}", update)


def landed(
    view: PlanView, key: SortieKey, when: When, tail: str, code: Code, fault: WriteUp | None
) -> Happened:
    """A landing that is reported before it happens is when the jet is due."""
    clock = view.clock
    update, sortie = _up_to(view, key, when, lands=clock.tenths_down(when.at) / 10)
    # Plans are in whole tenths, and so the jet is down from the tenth in which it lands.
    lands = clock.wall(clock.at(clock.tenths_down(when.at) / 10))
    day = _changed(update.recorded, sortie, lands=lands, flown_by=tail, cancelled="", pinned="")
    day = _written_up(_with_entry(day, sortie, "Landed", when.at, tail, f"Code {code}"), fault, when.at)
    lands_or_landed = "lands" if when.at > when.now else "landed"
    return Happened(day, f"{tail} {lands_or_landed} from {key[1]} at {when.at:%H:%M}, Code {code}", update)


def aborted(view: PlanView, key: SortieKey, when: When, tail: str, fault: WriteUp | None) -> Happened:
    """The sortie waits for another tail, if need be past its take-off. This tail is not given it again."""
    update, sortie = _up_to(view, key, when)
    take_off = max(update.result.flying[sortie].take_off, when.at, key=view.clock.hours_to)
    day = _changed(update.recorded, sortie, take_off=take_off, flown_by="", cancelled="", pinned="")
    if day.clock.hours_to(take_off) >= 0:
        window = Unavailable(tail, None, day.clock.after(take_off, 0.1), "Ground abort")
        day = replace(day, unavailable=(*day.unavailable, window))
    entry = Entry(_day_of(day, sortie), when.at, "Aborted", key[1], tail)
    day = _written_up(entered(day, entry), fault, when.at)
    return Happened(day, f"{tail} aborted {key[1]} on the ground at {when.at:%H:%M}", update)


def given_to(view: PlanView, key: SortieKey, when: When, tail: str) -> Happened:
    """Pin a sortie to a tail, or with '' leave it to the plan. Of one that has gone, say who flew it."""
    update, sortie = _up_to(view, key, when, has_gone=True)
    if update.result.flying[sortie].flown_by:
        return Happened(_changed(update.recorded, sortie, flown_by=tail), f"{key[1]} went on {tail}", update)
    day = edit_sortie(update.recorded, update.result.flying[sortie], pinned=tail)
    return Happened(day, f"{key[1]} is pinned to {tail}" if tail else f"{key[1]} is left to the plan", update)


def slipped(view: PlanView, key: SortieKey, when: When, take_off: datetime) -> Happened:
    update, sortie = _up_to(view, key, when)
    if update.clock.hours_to(take_off) < 0:
        fault = f"{date_and_time(take_off)} has passed."
        raise InputError(Problem("New take-off", fault, "Give a later time, or record that it took off."))
    day = _changed(update.recorded, sortie, take_off=take_off, flown_by="", cancelled="")
    return Happened(day, f"{key[1]} now takes off at {take_off:%H:%M}", update)


def cancelled(view: PlanView, key: SortieKey, when: When, cause: str) -> Happened:
    update, sortie = _up_to(view, key, when)
    day = _changed(update.recorded, sortie, cancelled=cause, flown_by="", pinned="")
    why = "another cause" if cause == "Other" else cause.lower()
    return Happened(day, f"{key[1]} is cancelled, for {why}", update)


def added(view: PlanView, when: When, sortie: Sortie) -> Happened:
    update = _brought_to(view, when.now)
    day = set_flying(update.recorded, [*update.result.flying, sortie])
    day = _with_entry(day, len(day.flying) - 1, "Added", when.at)
    return Happened(day, f"{sortie.line} is added, at {sortie.take_off:%H:%M}", update)


def reported(view: PlanView, job: int, now: datetime | None, report: Report, more: float = 0) -> Happened:
    """Word on the write-up at position `job`. Without a `now`, the clock stays where it is."""
    repair = view.repairs[job]
    write_up, update = repair.write_up, _brought_to(view, now)
    words = {
        "start": "is started",
        "stop": "is laid down",
        "done": "is done",
        "late": f"needs {duration(more)} more",
    }
    said = f"Tail {write_up.aircraft}'s {write_up.subsystem} {words[report]}"
    if update.elapsed:
        # Whatever the plan says, a job is not begun before it is started, nor over before it is stopped.
        states: dict[Report, State] = {
            "start": "untouched",
            "stop": "started",
            "done": "done",
            "late": "planned",
        }
        update = _brought_to(
            view, now, corrections={job: Correction(states[report], more if report == "late" else 0)}
        )
        if report in ("done", "late"):
            return Happened(update.recorded, said, update)
        write_up = update.result.write_ups[[old for old, _ in update.open_write_ups].index(job)]
    day = update.recorded
    if report == "start":
        day = reports.start(day, repair._replace(write_up=write_up))
    elif report == "stop":
        day = reports.stop(day, write_up)
    elif report == "late":
        day = reports.running_late(day, write_up, more)
    else:
        day = reports.done(day, write_up)
        if day.keeps_record and len(day.write_ups) < len(update.result.write_ups):
            day = entered(day, about(write_up, "Fixed", now or day.clock.wall(day.clock.at(0))))
    return Happened(day, said, update)


def _brought_to(view: PlanView, now: datetime | None, **corrected: Any) -> Update:
    """The update along the plan. Unlike Update to now, it leaves a sortie that is only now taking off."""
    elapsed = tenths_until(view.scenario, now) if now and view.clock.hours_to(now) > 0 else 0
    update = Update(view.scenario, view.plan, elapsed, **corrected)
    legs, proposed = view.scenario.legs, update.proposed_gone
    return replace(
        update, gone={at: proposed[at] for at in proposed if (legs[at].take_off or 0) * 10 < elapsed - 1e-6}
    )


def _up_to(
    view: PlanView, key: SortieKey, when: When, *, has_gone: bool = False, lands: float | None = None
) -> tuple[Update, int]:
    """Return the update and the sortie's position. It is not taken to have gone, unless `has_gone` allows."""
    at = next((leg.at for leg in view.scenario.legs if (leg.day, leg.number) == key), None)
    if at is None:
        fault = f"{key[1]} is not on the day's schedule."
        raise InputError(Problem("Sortie", fault, "If a trial added it, adopt the trial first."))
    update = _brought_to(view, when.now, landings={} if lands is None else {at: lands})
    gone = {each: tail for each, tail in update.departed.items() if has_gone or each != at}
    return replace(update, gone=gone), at


def _changed(day: Scenario, at: int, **changes: Any) -> Scenario:
    """Change a sortie as a fact: the record keeps its printed take-off, and no pin or lock is in the way."""
    old = day.flying[at]
    new = changed_sortie(old, changes, day.clock)
    flying = [*day.flying[:at], new, *day.flying[at + 1 :]]
    changed = with_what_holds(partial(replace, day), flying, day.locks)
    _refuse_two_at_once(changed, changed.legs[at])
    changed = with_landed_hours(day, changed)
    was, now = (day.legs[at].day, old.line), _day_of(changed, at)
    own = [entry for entry in day.record if (entry.day, entry.line) == was]
    # Its entries follow it if it slips into another day, and a landing stands only while it has gone.
    kept = [
        replace(e, day=now) for e in own if e.event != "Retimed" and (e.event != "Landed" or new.flown_by)
    ]
    printed = next((entry.at for entry in own if entry.event == "Retimed"), old.take_off)
    if printed != changed.flying[at].take_off:
        kept.append(Entry(now, printed, "Retimed", old.line, until=changed.flying[at].take_off))
    return replace(changed, record=(*(entry for entry in day.record if entry not in own), *kept))


def _refuse_two_at_once(day: Scenario, leg: Leg) -> None:
    for other in day.availability[leg.flown_by].flown if leg.flown_by else ():
        earlier, later = in_order([leg, other])
        if other.at != leg.at and (earlier.lands or 0) > (later.take_off or 0):
            landing = day.clock.time(earlier.lands or 0)
            fault = f"it is in the air on {earlier.number} until {landing}, too late for {later.number}."
            remedy = f"Check the time and the tail, or first correct {other.number}."
            raise InputError(Problem(f"Tail {leg.flown_by}", fault, remedy))


def _with_entry(
    day: Scenario, at: int, event: Event, time: datetime, tail: str = "", detail: str = ""
) -> Scenario:
    """Enter what a sortie can have only once, in place of any earlier word of it."""
    entry = Entry(_day_of(day, at), time, event, day.flying[at].line, tail, detail)
    others = (e for e in day.record if (e.day, e.line, e.event) != (entry.day, entry.line, event))
    return replace(day, record=(*others, entry))


def _written_up(day: Scenario, fault: WriteUp | None, at: datetime) -> Scenario:
    return entered(add_write_up(day, with_a_shop(day, fault)), about(fault, "Broke", at)) if fault else day


def _day_of(day: Scenario, at: int) -> date:
    return day.legs[at].day or flying_day(day.flying[at].take_off)
