"""The turnover sheet: what has happened since the last briefing, and what the next shift takes over."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from mssm.clock import Clock
from mssm.model.flying import flying_day
from mssm.plan import Flight
from mssm.scenario import Scenario
from mssm.text import counted
from mssm.view import wording
from mssm.view.plan_view import PlanView
from mssm.view.wording import zone_note
from mssm.view.work import WorkItem
from mssm.what_if.baseline import MovedSortie, Since

HOURS_AHEAD = 12
"""Long enough for a shift of any usual roster."""

_UNTIMED = " With no start time, MSSM cannot tell hours that have passed from hours that were gained."


class Section(NamedTuple):
    title: str
    header: tuple[str, ...]
    rows: Sequence[Sequence[str]]


class Part(NamedTuple):
    title: str
    lead: str
    sections: Sequence[Section]
    """None is empty."""


class Sheet(NamedTuple):
    title: str
    note: str
    parts: Sequence[Part]


def sheet(view: PlanView, since: Since | None) -> Sheet:
    """`since` is None if there has been no briefing."""
    clock, plan = view.clock, view.plan
    title = f"Turnover of {view.scenario.name}" + (f", {clock.time(0)}" if clock.start else "")
    unproven = "The plan is not proven best." if plan.status != "optimal" else ""
    first = _since(since) if since else Part("Since the last briefing", "There has been none yet.", ())
    return Sheet(title, f"{zone_note(clock)} {unproven}".strip(), (*_the_day(view), first, _taken_over(view)))


def _the_day(view: PlanView) -> Iterator[Part]:
    """The whole day's answer, the deviations from the print, and the user's notes."""
    if not view.scenario.keeps_record:
        return
    today = flying_day(view.clock.wall(view.clock.at(0)))
    sorties = view.tally.sorties if view.tally and view.scenario.schedule else ()
    deviations = [(s.number, s.tail or "", "; ".join(s.deviations)) for s in sorties if s.deviations]
    notes = [
        (f"{e.at:%H:%M}", e.detail) for e in view.scenario.record if e.event == "Note" and e.day == today
    ]
    sections = (
        Section("Notes", ("Time", "Note"), notes),
        Section("Deviations", ("Sortie", "Tail", "What"), deviations),
    )
    if sorties or notes:
        yield Part(view.headline, view.later_note, [section for section in sections if section.rows])


def _breaks_and_fixes(since: Since) -> tuple[list[tuple[str, ...]], list[tuple[str, ...]]]:
    """The record has their times, and those that came and went. What was typed on Inputs is not in it."""
    clock, entries = since.now.clock, since.entries
    times = {(e.event, e.tail, e.detail): clock.time(clock.hours_to(e.at)) for e in entries}
    broke = {
        (w.aircraft, wording.title(w)): (wording.repair_hours(w), wording.part(w, clock)) for w in since.broke
    }
    for entry in entries:
        if entry.event == "Broke":
            broke.setdefault(
                (entry.tail, entry.detail),
                ("fixed", "") if ("Fixed", entry.tail, entry.detail) in times else ("", ""),
            )
    recorded = Counter((e.tail, e.detail) for e in entries if e.event == "Fixed")
    fixed = (recorded | Counter((w.aircraft, wording.title(w)) for w in since.fixed)).elements()
    return (
        [(*job, *figures, times.get(("Broke", *job), "")) for job, figures in broke.items()],
        [(*job, times.get(("Fixed", *job), "")) for job in fixed],
    )


def _section(title: str, header: tuple[str, ...], rows: Sequence[Sequence[str]]) -> Section:
    """Its last column is left out if no row has anything in it."""
    width = len(header) if any(row[-1] for row in rows) else len(header) - 1
    return Section(title, header[:width], [row[:width] for row in rows])


def _since(since: Since) -> Part:
    clock, then = since.now.clock, since.then.clock
    broke, fixed = _breaks_and_fixes(since)
    timed = bool(clock.start and then.start)
    etics = [
        (
            moved.aircraft,
            moved.before.text(then.brief, "ready"),
            moved.after.text(clock.brief, "ready"),
            wording.slip(moved.hours_sooner) if timed and moved.hours_sooner else "",
            wording.title(moved.after.driver) if moved.after.driver else "",
        )
        for moved in since.etics
    ]
    lines = _lines(since)
    counts = [
        f"{len(fixed):,} fixed",
        counted(len(broke), "new write-up"),
        f"{counted(len(etics), 'ETIC')} {'moved' if timed else 'changed'}",
        f"{counted(len(lines.rows), lines.header[0].lower())} changed",
    ]
    sections = (
        _section("Fixed", ("Tail", "Write-up", "When"), fixed),
        _section("Broke", ("Tail", "Write-up", "Repair", "Part", "When"), broke),
        lines,
        Section(
            "ETICs that moved" if timed else "Hours to go, then and now",
            ("Tail", "Briefed", "Now", "Change", "Held by"),
            etics,
        ),
        Section("Also changed", (), [(change,) for change in since.other_changes]),
    )
    title = "Since the last briefing" + (f", {then.time(0)}" if then.start else "")
    return Part(
        title,
        ", ".join(counts) + "." + ("" if timed else _UNTIMED),
        [section for section in sections if section.rows],
    )


def _lines(since: Since) -> Section:
    if since.then.line_up or since.now.line_up:
        rows = [(m.number, _outcome(m.before, "not scheduled"), _now(m)) for m in since.moved_sorties]
        return Section("Lines that moved", ("Sortie", "Briefed", "Now"), rows)
    moved = (change.aircraft for change in since.tails if change.new_mission)
    missions = [(tail, since.then.duty_of(tail), since.now.duty_of(tail)) for tail in moved]
    return Section("Tails with another mission", ("Tail", "Briefed", "Now"), missions)


def _taken_over(view: PlanView) -> Part:
    scenario, plan, clock = view.scenario, view.plan, view.clock
    work = [
        (crew.label, s.aircraft, _jobs(s), _begins(s, clock), clock.brief(s.finish))
        for crew, own in view.work_lists.items()
        for s in own
        if s.start < HOURS_AHEAD and s.hours
    ]
    missed = [(view.name(f), f.reason or "") for f in plan.lines if not (f.made or f.is_lost)]
    canns = [(cann,) for cann in wording.canns(scenario.detailed_write_ups)]
    sections = (
        Section("Sorties that will be missed", ("Sortie", "Why"), missed),
        Section(f"Work in the next {HOURS_AHEAD} h", ("Crew", "Tail", "Job", "From", "To"), work),
        Section("Waiting", ("Tail", "Write-up", "For"), list(_waiting(scenario))),
        Section("Canns still open", (), canns),
    )
    in_work = sum(w.in_work for w in scenario.detailed_write_ups)
    lead = f"{counted(len(scenario.write_ups), 'open write-up')}, {in_work:,} in work."
    return Part("The next shift takes over", lead, [section for section in sections if section.rows])


def _waiting(scenario: Scenario) -> Iterator[tuple[str, str, str]]:
    """Cures that run, every awaited part, and figures that nobody has yet."""
    clock = scenario.clock
    within_hours = "" if clock.start else "in "
    for w in scenario.write_ups:
        if (wait := w.wait(clock)) is None or w.hours is None:
            awaited = "a date for its part" if wait is None else "an estimate of its hours"
        elif wait:
            awaited = f"its part, due {within_hours}{wording.part(w, clock)}"
        elif not wait and not w.hours and (cure := scenario.cure_of(w)):
            awaited = f"its cure, done {within_hours}{clock.brief(cure)}"
        else:
            continue
        yield w.aircraft, wording.title(w), awaited


def _jobs(item: WorkItem) -> str:
    return "; ".join(map(wording.title, item.write_ups))


def _begins(item: WorkItem, clock: Clock) -> str:
    in_work = not item.start and any(w.in_work for w in item.write_ups)
    return "in work" if in_work else clock.brief(item.start)


def _outcome(flight: Flight | None, absent: str) -> str:
    if flight is None:
        return absent
    return f"covered by tail {flight.aircraft}" if flight.made else "missed"


def _now(moved: MovedSortie) -> str:
    return _outcome(moved.after, f"flown by tail {moved.flown_by}" if moved.flown_by else "off the schedule")
